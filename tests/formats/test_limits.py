"""Past a limit, input is refused with a message that gives the limit."""

import gzip
import subprocess
import sys
from pathlib import Path

import pytest
import scipy.sparse
from support import all_words, cli, side_by_side

import hypergrams as hg
from hypergrams import InputError
from hypergrams._base import limits


@pytest.mark.parametrize(
    ("arguments", "limit"),
    [
        (["info", "lines:13"], "from 2 to 12"),
        (["export", "lines:8"], "25,000,000"),
        (["export", "lines:12", "--to", "json"], "25,000,000"),
        (["export", "lines:8", "--to", "gram"], "40,000"),
        (["info", "subspaces:7:3"], "25,000,000"),
        (["info", "lines:4", "--contexts", "all"], "1,000,000"),
        (["info", "lines:7", "--contexts", "all"], "1,000,000"),
    ],
)
def test_names(arguments, limit):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert limit in outcome.err


@pytest.mark.parametrize(
    ("source", "options", "limit"),
    [
        (b"[" * 100_000, {}, "more than 32 deep"),
        (b'{"a":' * 1_000_000, {}, "more than 32 deep"),
        (b"X1 X99999999, Z1\n", {}, "100,000"),
        (b"0" * 50_000 + b"\n", {}, "40,000"),
        (b"\n" * 30_000_001 + b"XX", {}, "30,000,000"),
        ([[k, k + 1, k + 2] for k in range(1, 50_000, 2)], {}, "40,000"),
        (scipy.sparse.coo_array((10**6, 10**6)), {}, "40,000"),
        (all_words(5), {"contexts": "all"}, "1,000,000"),
    ],
    ids=range(8),
)
def test_sources(source, options, limit):
    with pytest.raises(InputError, match=limit):
        hg.load(source, **options)


def test_all_contexts_of_many_squares():
    square = list(hg.load("square").contexts)
    assert len(hg.load(side_by_side(*[square] * 4), contexts="all").contexts) == 7**4 - 1
    with pytest.raises(InputError, match="1,000,000"):
        hg.load(side_by_side(*[square] * 12), contexts="all")


def test_file_size_is_checked_before_reading_or_unpacking(monkeypatch):
    with Path("huge.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="more than 1,024 MiB"):
        hg.load("huge.csv")
    monkeypatch.setattr(limits, "FILE_BYTES", 1 << 20)
    with pytest.raises(InputError, match="more than 1 MiB"):
        hg.load(gzip.compress(bytes(2 << 20)))


def test_the_search_for_contexts_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "ALL_STEPS", 10_000)
    with pytest.raises(InputError, match="more than 10,000 steps"):
        hg.load("lines:3", contexts="all")


def test_too_many_entries_or_clauses(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_CELLS", 44)
    monkeypatch.setattr(limits, "WCNF_CLAUSES", 134)
    with pytest.raises(InputError, match="more than 44 entries"):
        hg.load(hg.load("doily").to_csv())
    with pytest.raises(InputError, match="135 clauses"):
        hg.load("doily").to_wcnf()


def test_a_name_loads_no_reader():
    script = (
        "import sys; from hypergrams._cli.main import run; run(['degree', 'doily']);"
        "print(*[name for name in sys.modules if '_io.' in name])"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    imported = {name.removeprefix("hypergrams._io.") for name in output.splitlines()[-1].split()}
    assert imported == {"source", "subject", "files", "formats", "choices"}
