import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from itertools import combinations
from pathlib import Path
from unittest.mock import Mock

import networkx as nx
import pytest
from support import cli, core, scrambled

import hypergrams as hg
from hypergrams._core.symmetry import isomorphism
from hypergrams._core.symmetry.search import GaveUpError
from hypergrams._explore import classes, store
from hypergrams._explore.find import unproved
from hypergrams._explore.run import RESUMING

VERSION_1 = Path(__file__).parent / "store-version-1.db"
SEARCH = [sys.executable, "-m", "hypergrams", "search"]


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def rows(path):
    assert sql(path, "PRAGMA integrity_check") == [("ok",)]
    return sorted(sql(path, "SELECT invariant, observables, contexts, lower, upper FROM finds"))


def show(*arguments):
    return cli("search", "show", "--store", "s.db", *arguments)


def ids(*arguments):
    return [find["id"] for find in show("--json", *arguments).json["found"]]


@pytest.fixture
def _version_1():
    shutil.copy(VERSION_1, "s.db")


@pytest.mark.usefixtures("_version_1")
def test_a_version_1_store_opens_and_knows_its_classes(audit):
    """The file must never change: every later release has to pass this."""
    before = show("--all", "--json").json
    assert [(f["id"], f["observables"], f["lower"]) for f in before["found"]] == [
        (5, 10, 1),
        (6, 15, 3),
        (4, 9, 1),
        (3, 15, 1),
        (2, 15, 1),
        (1, 15, 0),
    ]
    for find in before["found"]:
        audit(find)
    for name in "two-spread", "square", "pentagram", "doily":
        hg.search_gram(scrambled(hg.load(name).contexts, 5), store="s.db")
    assert show("--all", "--json").json == before


@pytest.mark.usefixtures("_version_1")
def test_show_filters_sorts_and_keeps_to_the_front():
    assert ids() == [5, 6, 4]
    assert ids("--sort", "observables") == [4, 5, 6]
    assert ids("--sort", "contexts") == [5, 4, 6]
    assert ids("--sort", "longest-context") == ids("--sort", "qubits") == [6, 4, 5]
    assert ids("--max-context", 3) == [6, 4]
    assert ids("--observables", 10) == [5, 4]
    assert ids("--qubits", 2, "--all") == [6, 4, 3]
    assert ids("--observables", 8) == []


@pytest.mark.usefixtures("_version_1")
def test_an_exported_find_serves_the_other_commands():
    Path("find.csv").write_text(show("--export", 6).out)
    assert cli("degree", "find.csv", "--json").json["lower"] == 3


@pytest.mark.usefixtures("_version_1")
def test_an_interval_is_not_shown_as_a_degree_and_is_narrowed_later():
    sql("s.db", "UPDATE finds SET lower = 2, upper = 4 WHERE id = 6")
    assert "2 to 4  at least 4/15 (0.266)" in show("--all").out
    assert ids() == [5, 4]
    hg.search_gram("doily", store="s.db")
    assert sql("s.db", "SELECT lower, upper FROM finds WHERE id = 6") == [(3, 3)]


@pytest.mark.usefixtures("_version_1")
@pytest.mark.parametrize(
    ("damage", "arguments", "message"),
    [
        ("PRAGMA user_version = 2", [], "schema version 2"),
        ("PRAGMA application_id = 1", [], "not a store of finds"),
        ("UPDATE finds SET configuration = '[[\"X\"]]' WHERE id = 4", [], "find 4: its conf"),
        ("UPDATE finds SET lower = 0.5 WHERE id = 4", [], "find 4: its bounds"),
        ("DROP TABLE finds", [], "cannot use this file as a store"),
        ("SELECT 1", ["--export", 99], "no find 99"),
        ("SELECT 1", ["--sort", "size"], "--sort takes one of"),
        ("SELECT 1", ["--qubits", 0], "number of qubits"),
    ],
)
def test_show_explains_what_is_wrong(damage, arguments, message):
    sql("s.db", damage)
    outcome = show(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_files_that_are_not_stores_are_left_as_they_were():
    assert "no such store" in show().err
    assert not Path("s.db").exists()
    Path("notes.txt").write_text("XI,IX,XX\n" * 50)
    sql("other.db", "CREATE TABLE t (x)")
    shutil.copy(VERSION_1, "later.db")
    sql("later.db", "PRAGMA user_version = 2")
    for path in map(Path, ["notes.txt", "other.db", "later.db"]):
        before = path.read_bytes()
        outcome = cli("search", "gram", "doily", "--store", path)
        assert (outcome.status, outcome.out) == (2, "")
        assert outcome.err.startswith(f"{path}: ")
        assert path.read_bytes() == before


def test_what_is_found_does_not_depend_on_the_store(rich_graphs):
    hg.search_graphs(rich_graphs[20:], store="s.db")
    assert hg.search_graphs(rich_graphs[:30], store="s.db") == hg.search_graphs(rich_graphs[:30])
    assert sql("s.db", "SELECT count(*) FROM steps") == [(0,)]


@pytest.mark.parametrize("bliss", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_rows_are_the_isomorphism_classes_even_if_digests_collide(
    bliss, rich_graphs, graph_of, monkeypatch
):
    def coloured(find):
        graph = graph_of(find.labels)
        graph.add_nodes_from(find._members, context=True)
        graph.add_edges_from((context, v) for context in find._members for v in context)
        return graph

    expected = hg.search_graphs(rich_graphs[:30]).found
    monkeypatch.setattr(store, "invariant", lambda _: "")
    if bliss:
        monkeypatch.setattr(isomorphism, "find_matching", Mock(side_effect=GaveUpError("gave up")))
    for line in rich_graphs[:30]:
        hg.search_graphs([line], store="s.db")
    held = hg.load_finds("s.db").found
    assert len(held) == len(expected) < sum(find.copies for find in expected)
    for first, second in combinations(map(coloured, held), 2):
        assert not nx.vf2pp_is_isomorphic(first, second, "context", False)


def test_one_hypergraph_with_two_graphs_makes_two_classes():
    first, second = (unproved(core(f"two-spread{end}")) for end in ("", "-noncontextual"))
    assert classes.isomorphic(first, unproved(core(scrambled(first.written_contexts, 6))))
    assert not classes.isomorphic(first, second)


@pytest.mark.parametrize("finds", [1, pytest.param(12, marks=pytest.mark.slow)])
def test_a_killed_scan_resumes_with_nothing_lost_or_doubled(finds, rich_graphs, wait_for_finds):
    Path("g.g6").write_text("\n".join(rich_graphs) + "\n")
    expected = cli("search", "graphs", "g.g6", "--store", "whole.db", "--json").json
    # The pipe stays open, so the search cannot end before the kill.
    command = [*SEARCH, "graphs", "-", "--store", "s.db"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.write(Path("g.g6").read_bytes())
        process.stdin.flush()
        wait_for_finds("s.db", process, finds)
        process.kill()
    kept = sql("s.db", "SELECT id, invariant FROM finds")
    resumed = cli("search", "graphs", "g.g6", "--store", "s.db", "--json")
    assert RESUMING in resumed.err
    assert resumed.json == expected
    assert rows("s.db") == rows("whole.db")
    assert set(kept) <= set(sql("s.db", "SELECT id, invariant FROM finds"))


@pytest.mark.slow
def test_a_killed_evolution_resumes_to_the_same_front(wait_for_finds):
    arguments = ["evolve", "--observables", "16", "--steps", "120", "--threads", "1", "--json"]
    expected = cli("search", *arguments, "--store", "whole.db").json
    with subprocess.Popen([*SEARCH, *arguments, "--store", "s.db"]) as process:
        wait_for_finds("s.db", process)
        process.kill()
    resumed = cli("search", *arguments, "--store", "s.db")
    assert RESUMING in resumed.err
    assert resumed.json == expected
    assert rows("s.db") == rows("whole.db")


def test_an_evolution_resumes_with_the_time_it_had_used():
    class Content(hg.Monitor):
        def progress(self, progress):
            if not progress.text.endswith("best 0"):
                self.stop()

    first = hg.search_evolve(12, time_limit=1e6, store="s.db", monitor=Content())
    ((last,),) = sql("s.db", "SELECT max(rowid) FROM steps")
    late = "json_set(outcome, '$.elapsed', 1e6)"
    sql("s.db", f"UPDATE steps SET outcome = {late} WHERE rowid = {last}")
    second = hg.search_evolve(12, time_limit=1e6, store="s.db")
    assert second.complete
    assert second.examined >= first.examined
    assert second.found[0].tolerated_error >= first.found[0].tolerated_error
    assert sql("s.db", "SELECT count(*) FROM steps") == [(0,)]


def test_two_searches_share_a_new_store(rich_graphs):
    halves = {"a.g6": rich_graphs[:24], "b.g6": rich_graphs[32:8:-1]}
    for name, lines in halves.items():
        Path(name).write_text("\n".join(lines))
    processes = [
        subprocess.Popen(
            [*SEARCH, "graphs", name, "--store", "s.db", "--json"], stdout=subprocess.PIPE
        )
        for name in halves
    ]
    for name, process in zip(halves, processes, strict=True):
        alone = cli("search", "graphs", name, "--store", "turns.db", "--json").json
        assert json.loads(process.communicate()[0]) == alone
    assert rows("s.db") == rows("turns.db")
