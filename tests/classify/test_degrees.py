"""`degree` on many sources, and on each set of a file."""

import csv
import gzip
import io
import json
import subprocess
import sys
import threading
from itertools import islice
from pathlib import Path

import pytest
from support import cli, core

import hypergrams as hg
from hypergrams._api import batches
from hypergrams._base.errors import warn

SQUARE, DOILY = (list(map(list, hg.load(name).contexts)) for name in ("square", "doily"))
GRID, STAR = "123,456,789,147,258,369.", "1234,1567,8259,863A,479A."
FILES = {
    "JSON Lines": f"{json.dumps(SQUARE)}\n\n# Next\n{json.dumps({'contexts': DOILY})}\n",
    "a JSON list": json.dumps([SQUARE, DOILY], indent=1),
    "keys": json.dumps({"first": SQUARE, "second": DOILY}),
    "nested keys": json.dumps({"sets": [{"contexts": SQUARE}, {"contexts": DOILY}]}, indent=1),
    "a script": f"first = {SQUARE}\nsecond = {DOILY}\n",
}


def rows(*arguments):
    outcome = cli("degree", *arguments, "--json")
    return outcome.status, [json.loads(line) for line in outcome.out.splitlines()]


def each(text, *flags):
    Path("sets").write_bytes(text if isinstance(text, bytes) else text.encode())
    return rows("sets", "--each", *flags)


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
@pytest.mark.parametrize(
    "pack", [str, lambda t: t.encode("utf-16"), lambda t: gzip.compress(t.encode())]
)
@pytest.mark.parametrize("piped", [False, True])
def test_each_set_of_a_file(text, pack, piped, monkeypatch):
    status, found = each(pack(text))
    if piped:
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("sets").read_bytes())))
        status, found = rows("-", "--each")
    assert (status, [row["upper"] for row in found]) == (0, [1, 3])
    assert len({row["source"] for row in found}) == 2


def test_tiny_inputs_start_no_thread_and_are_checked_on_their_own_words(monkeypatch):
    doilies = list(islice(hg.copies("doily", qubits=3), 0, 200, 10))
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread was started"))
    for doily, result in zip(doilies, hg.degrees(doilies, threads=1), strict=True):
        assert (result.degree, result.checked) == (3, True)
        assert set(result.assignment) == set(doily.observables)
        assert len(result.unsatisfied) == 3


def test_lines_of_mmp_and_of_graph6():
    status, found = each(f"{GRID}\n{STAR}\n")
    assert (status, [row["contexts"] for row in found]) == (0, [6, 5])
    graphs = "".join(hg.load(name).to_graph6() for name in ("square", "doily"))
    status, found = each(graphs, "--contexts", "lines")
    assert (status, [row["upper"] for row in found]) == (0, [1, 3])


@pytest.mark.parametrize(
    "text", ["XX,YY,ZZ\nXI,IX,XX\n", json.dumps(SQUARE), f'{{"contexts":\n{json.dumps(SQUARE)}\n}}']
)
def test_a_file_with_one_set_has_one_row(text):
    status, found = each(text)
    assert (status, [row["source"] for row in found]) == (0, ["sets"])


@pytest.mark.parametrize("bad", ['[["XX", "YY"', '[["XI", "ZI"]]', "a note", "[]"])
@pytest.mark.parametrize("place", range(3))
def test_a_bad_entry_does_not_stop_the_others(bad, place):
    lines = [json.dumps(SQUARE)] * 2
    lines.insert(place, bad)
    status, found = each("\n".join(lines))
    assert (status, ["error" in row for row in found]) == (2, [k == place for k in range(3)])
    assert found[place]["error"].startswith(f"sets, line {place + 1}")


def test_several_sources_in_each_format():
    status, found = rows("square", "missing.csv", "doily")
    assert (status, [(row["source"], row.get("lower")) for row in found]) == (
        2,
        [("square", 1), ("missing.csv", None), ("doily", 3)],
    )
    table = list(csv.DictReader(io.StringIO(cli("degree", "doily", "nope", "--to", "csv").out)))
    assert [(row["exact"], bool(row["error"])) for row in table] == [("yes", False), ("", True)]
    assert "doily & 15 & 15 & 2 & 3 & 3 & yes" in cli("degree", "doily", "--to", "latex").out


def test_an_interval_is_shown_as_one():
    outcome = cli("degree", "square", "doily", "--provers", "parity", "--steps", 2)
    assert "1 to 3  doily" in outcome.out


@pytest.mark.parametrize("flag", ["--save out.json", "--start in.json", "--proof"])
def test_options_for_one_source_are_refused(flag):
    outcome = cli("degree", "square", "doily", *flag.split())
    assert (outcome.status, "is for one source" in outcome.err) == (2, True)


def test_in_python_an_error_is_raised_or_yielded():
    results = hg.degrees(["square", "nope", "doily"])
    assert next(results).degree == 1
    with pytest.raises(hg.InputError, match="no such file"):
        next(results)
    found = list(hg.degrees(["square", "nope", "doily"], return_errors=True))
    assert [type(outcome) for outcome in found] == [hg.Result, hg.InputError, hg.Result]


def test_processes_give_the_same_results_in_order(monkeypatch):
    monkeypatch.setattr(batches, "_LOCAL_SECONDS", -1)
    sources = [*hg.copies("square", qubits=2), "nope", hg.load("doily"), hg.load("pentagram")] * 3
    found = list(hg.degrees(sources, threads=2, return_errors=True))
    assert [getattr(outcome, "upper", None) for outcome in found] == ([1] * 10 + [None, 3, 1]) * 3
    for source, result in zip(sources, found, strict=True):
        if source != "nope":
            assert result.configuration is source
            assert (source.violations(result.assignment), result.checked) == (result.upper, True)


def test_a_worker_returns_its_warnings_and_cuts_a_slow_batch_short(monkeypatch):

    monkeypatch.setattr(batches, "degree", lambda *_, **__: warn("a doubt"))
    monkeypatch.setattr(batches, "_BATCH_SECONDS", -1)
    solved = batches._solve_batch([core("square")] * 3, {}, False)
    assert solved.outcomes == [(None, ["a doubt"])]


def test_a_stop_ends_the_results_early():
    monitor = hg.Monitor()
    results = hg.degrees(["square"] * 5, monitor=monitor)
    next(results)
    monitor.stop()
    assert list(results) == []


@pytest.mark.slow
def test_a_cluster_takes_the_sources():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1}
    with distributed.LocalCluster(**options) as cluster:
        found = hg.degrees(["square", "doily"] * 20, scheduler=cluster.scheduler_address)
        assert [result.degree for result in found] == [1, 3] * 20


@pytest.mark.slow
def test_copies_are_piped_into_degree():
    program = f"{sys.executable} -m hypergrams"
    pipe = f"{program} copies doily --qubits 3 --list | {program} degree - --each --json"
    run = subprocess.run(pipe, shell=True, capture_output=True, text=True, check=True)
    assert [json.loads(line)["lower"] for line in run.stdout.splitlines()] == [3] * 1344
    assert "Traceback" not in run.stderr


def test_a_row_says_what_changed_its_question():
    assert (
        "elliptic:3 --complement"
        in cli("degree", "elliptic:3", "--complement", "--steps", 1, "--to", "csv").out
    )
    Path("w.csv").write_text(hg.load("square", weights=[2] * 6).to_csv())
    assert "w.csv (total weight 12)" in cli("degree", "w.csv", "w.csv", "--weights", "weight").out


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["a closed pipe", "a kill"])
def test_no_worker_outlives_the_command(ending):
    Path("many").write_text(f"{json.dumps(DOILY)}\n" * 20_000)
    command = [sys.executable, "-m", "hypergrams", "degree", "many", "--each", "--threads", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        for _ in range(1500):
            run.stdout.readline()
        if ending == "a kill":
            run.kill()
        run.stdout.close()
        # The workers share this pipe, so it ends only once they have.
        assert b"Traceback" not in run.communicate(timeout=60)[1]
    assert run.returncode == (141 if ending == "a closed pipe" else -9)
