"""`draw` and `structure` pass the number of threads on to the solver."""

import json
from pathlib import Path

import pytest
from support import cli

import hypergrams as hg
from hypergrams._api import run

COMMANDS = [["structure", "doily"], ["draw", "doily", "-o", "a.svg"]]


@pytest.fixture
def asked(monkeypatch):
    """The number of threads of each run."""
    counts, options = [], run.Options

    def recording(**fields):
        counts.append(fields["threads"])
        return options(**fields)

    monkeypatch.setattr(run, "Options", recording)
    return counts


@pytest.mark.parametrize("function", [hg.structure, hg.draw])
def test_in_python(function, asked):
    function("doily", threads=3)
    assert asked == [3]
    with pytest.raises(hg.InputError, match="threads"):
        function("doily", threads=0, assignment=[1] * 15)


@pytest.mark.parametrize("command", COMMANDS)
def test_on_the_command_line(command, asked):
    assert cli(*command, "--threads", 3).status == 0
    assert asked == [3]
    assert "threads is a whole number" in cli(*command, "--threads", 0).err
    Path("mine.json").write_text(json.dumps([-1] * 15))
    outcome = cli(*command, "--threads", 1, "--assignment", "mine.json")
    assert "--threads has no effect" in outcome.err


@pytest.mark.parametrize("function", [hg.structure, hg.draw])
def test_threads_that_compute_nothing_get_a_warning(function):
    for source, options in (hg.degree("doily"), {}), ("doily", {"assignment": [-1] * 15}):
        with pytest.warns(hg.InputWarning, match="threads= has no effect"):
            function(source, threads=2, **options)


def test_so_do_those_of_a_picture_without_an_assignment():
    with pytest.warns(hg.InputWarning, match="threads= has no effect"):
        hg.draw("doily", assignment=False, threads=2)
