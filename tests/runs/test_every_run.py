"""What every run shares: limits, stopping, checkpoints, resuming and the check."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pytest
import stim
from support import cli

import hypergrams as hg
from hypergrams._experiment.bell.bounds import GroupWork
from hypergrams._io import certificate
from hypergrams._solve import supervise
from hypergrams._solve.schedule import Schedule


class Job(NamedTuple):
    """A source that is settled at once, and one that is not settled in minutes."""

    function: Any
    easy: Any
    hard: Any
    options: dict

    def __call__(self, source, **options):
        return self.function(source, **self.options, **options)


def random_terms():
    """Commuting words: the stabilizers of a random graph state, multiplied in threes."""
    rng = np.random.default_rng(0)
    gram = np.triu(rng.random((60, 60)) < 0.1, 1)
    terms = {tuple(sorted(rng.choice(60, 3, replace=False))) for _ in range(900)}
    generators = [
        stim.PauliString("".join("X" if v == u else "IZ"[int(z)] for v, z in enumerate(row)))
        for u, row in enumerate(gram | gram.T)
    ]
    return [generators[a] * generators[b] * generators[c] for a, b, c in sorted(terms)]


JOBS = {
    "degree": Job(hg.degree, "doily", "lines:6", {}),
    "game": Job(hg.game, "doily", "lines:6", {}),
    "two contexts": Job(hg.game, "square", "lines:3", {"kind": "two-contexts"}),
    "optima": Job(hg.optima, "doily", "elliptic:5", {}),
    "inequality": Job(hg.inequality, "doily", "elliptic:5", {}),
    "terms": Job(hg.bell, ["XZZ", "ZXZ", "ZZX", "-XXX"], random_terms(), {}),
    "group": Job(hg.bell, "ring:6", "ring:17", {}),
}
each_job = pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
LONG = {"time_limit": 300}


def bounds(answer):
    if isinstance(answer, hg.Bell):
        return answer.classical_lower, answer.classical_upper
    result = answer.result if isinstance(answer, hg.Optima) else answer
    return result.lower, result.upper


def proved(path, job, source):
    verdict = hg.verify(path, source)
    assert verdict, verdict.reason
    if job.function is hg.inequality:
        return verdict.tolerated_lower, verdict.tolerated_upper
    if job.function in (hg.degree, hg.optima):
        return verdict.lower, verdict.upper
    return verdict.classical_lower, verdict.classical_upper


class Acting(hg.Monitor):
    """Acts at the first progress that has bounds."""

    def __init__(self, act):
        self.act = act

    def progress(self, progress):
        if progress.upper < math.inf:
            self.act(self)


def interrupt(_):
    raise KeyboardInterrupt


@each_job
def test_a_stopped_run_returns_and_saves_its_best(job):
    found = job(job.hard, **LONG, save="c.json", monitor=Acting(hg.Monitor.stop))
    assert not found.exact
    assert proved("c.json", job, job.hard) == bounds(found)


@each_job
def test_an_interrupted_run_keeps_its_best_until_the_next_run(job):
    with pytest.raises(KeyboardInterrupt):
        job(job.hard, **LONG, save="c.json", monitor=Acting(interrupt))
    kept = hg.best_so_far()
    assert proved("c.json", job, job.hard) == bounds(kept)
    for start in kept, "c.json":
        lower, upper = bounds(job(job.hard, time_limit=0, start=start, threads=1, seed=5))
        assert bounds(kept)[0] <= lower <= upper <= bounds(kept)[1]
    assert hg.best_so_far() is None


@each_job
def test_a_refused_input_leaves_no_earlier_bounds(job):
    with pytest.raises(KeyboardInterrupt):
        hg.degree("lines:6", monitor=Acting(interrupt))
    with pytest.raises(hg.InputError):
        job("missing.txt")
    assert hg.best_so_far() is None


@each_job
def test_a_checkpoint_is_written_during_the_run(job, monkeypatch):
    monkeypatch.setattr(supervise, "_FIRST_CHECKPOINT_SECONDS", 0)
    seen = []

    def look(monitor):
        if Path("c.json").exists():
            seen.append(json.loads(Path("c.json").read_text())["runs"][0]["command"])
            monitor.stop()

    job(job.hard, **LONG, save="c.json", monitor=Acting(look))
    assert seen[0].startswith(f"hypergrams {job.function.__name__} ")


@each_job
def test_an_exact_certificate_is_resumed_with_no_time(job):
    first = job(job.easy, save="c.json")
    again = job(job.easy, start="c.json", save="c.json", time_limit=0)
    assert (again.exact, again.checked, bounds(again)) == (True, True, bounds(first))
    assert len(json.loads(Path("c.json").read_text())["runs"]) == 2
    with pytest.raises(hg.InputError):
        job(job.hard, start="c.json")
    if job.function not in (hg.optima, hg.inequality):  # These never had the older name.
        with pytest.raises(hg.InputError, match="give only one"):
            job(job.easy, save="a.json", certificate="b.json")


@each_job
def test_the_answer_survives_a_failed_write(job, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(certificate, "write", full)
    with pytest.raises(hg.InputError, match="No space") as caught:
        job(job.easy, save="c.json")
    assert caught.value.result.exact
    assert hg.best_so_far() is caught.value.result


@each_job
def test_a_rejected_argument_is_dropped(job, monkeypatch):
    right = job(job.easy)
    for work in Schedule, GroupWork:

        def spoiled(self, result=work.result):
            return replace(result(self), argument={"kind": "trivial"})

        monkeypatch.setattr(work, "result", spoiled)
    with pytest.warns(hg.InputWarning, match="The checker rejects"):
        found = job(job.easy, save="c.json")
    assert (right.exact, found.exact) == (True, False)
    assert proved("c.json", job, job.easy) == bounds(found)


COMMANDS = [
    ["degree", "square"],
    ["game", "square"],
    ["game", "square", "--kind", "two-contexts"],
    ["bell", "ring:5"],
    ["optima", "square"],
    ["inequality", "square"],
    ["structure", "square"],
    ["draw", "square", "-o", "a.svg"],
    ["score", "square", "counts.json"],
]


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_every_command_that_solves_takes_the_same_options(command):
    Path("counts.json").write_text(json.dumps([{"+": 5, "-": 5}] * 6))
    options = ["--threads", 1, "--seed", 3, "--time-limit", 30]
    assert cli(*command, *options, "--save", "a.json").status == 0
    assert cli(*command, *options, "--start", "a.json", "--save", "b.json").status == 0
    assert cli("verify", "b.json", command[1]).status == 0
    log = json.loads(Path("b.json").read_text())["runs"]
    assert log[-1]["command"].endswith("--seed 3 --threads 1 --time-limit 30 --start CERT")


@pytest.mark.parametrize("command", COMMANDS[:6], ids=" ".join)
def test_the_command_prints_the_answer_that_it_cannot_save(command, monkeypatch):
    answer = cli(*command).out.split("\n")[0]
    monkeypatch.setattr(certificate, "write", lambda *_: Path("no/such").write_text(""))
    outcome = cli(*command, "--save", "c.json")
    assert (outcome.status, outcome.out.split("\n")[0]) == (2, answer)


def test_terms_in_another_order_resume_and_share_a_file():
    terms = ["XZZ", "ZXZ", "ZZX", "-XXX"]
    hg.bell(terms, weights=[1, 2, 3, 4], save="c.json")
    again = hg.bell(terms[::-1], weights=[4, 3, 2, 1], start="c.json", save="c.json", time_limit=0)
    assert (again.classical_upper, again.checked) == (8, True)
    assert [path.name for path in Path().iterdir()] == ["c.json"]


def test_a_game_of_mixed_sizes_starts_from_a_certificate_of_the_degree():
    equations = "a + b = 0\nb + c = 0\na + c = 1\na + b + c = 1"
    hg.degree(equations, save="degree.json")
    assert bounds(hg.game(equations, start="degree.json")) == bounds(hg.game(equations))


@pytest.mark.parametrize("size", [18, 20_000])
def test_two_equations_that_contradict_are_refused_at_once(size):
    system = hg.Configuration.from_signs([range(size), range(size)], [1, -1])
    with pytest.raises(hg.InputError, match="no choices"):
        hg.game(system, kind="two-contexts")


def test_a_game_with_a_vast_number_of_conditions_is_refused():
    system = hg.Configuration.from_signs([range(20_000), range(1, 20_001)], [1, -1])
    with pytest.raises(hg.InputError, match="over 1,000,000 conditions"):
        hg.game(system, kind="two-contexts")
