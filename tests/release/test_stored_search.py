"""The store that commit 7847cbd wrote, with two finished searches and a stopped one."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from support import ROOT

import hypergrams as hg

# id, observables, contexts, qubits, lower, upper
FINDS = [
    (1, 15, 10, 3, 0, 0),
    (2, 15, 10, 3, 1, 1),
    (3, 15, 10, 2, 1, 1),
    (4, 10, 5, 3, 1, 1),
    (5, 27, 30, 3, 6, 6),
    (6, 30, 60, 3, 12, 12),
    (7, 17, 16, 3, 3, 3),
    (8, 15, 15, 2, 3, 3),
]


@pytest.fixture(autouse=True)
def _copy_of_the_store():
    shutil.copy(ROOT / "tests" / "certificate" / "version-1" / "store.db", "store.db")


def stored_finds():
    found = hg.load_finds("store.db").found
    return sorted((f.id, f.observables, f.contexts, f.qubits, f.lower, f.upper) for f in found)


def stored_steps():
    with closing(sqlite3.connect("store.db")) as connection:
        return connection.execute("SELECT count(*) FROM steps").fetchone()[0]


def test_every_find_opens_with_its_degree():
    assert stored_finds() == FINDS
    for find in hg.load_finds("store.db").found:
        assert hg.degree(find.configuration).lower == find.lower


def test_its_finds_are_recognised_when_they_are_met_again():
    for find in hg.load_finds("store.db").found:
        hg.search_gram(find.configuration, store="store.db", samples=64)
    assert stored_finds()[: len(FINDS)] == FINDS
    assert [row[1:] for row in stored_finds()].count((15, 15, 2, 3, 3)) == 1


def test_the_stopped_search_resumes_from_every_stored_step(monkeypatch):
    from hypergrams._explore import store

    replayed = []
    read_outcome = store.Store.outcome

    def recording(self, key):
        outcome = read_outcome(self, key)
        replayed.append(outcome is not None)
        return outcome

    monkeypatch.setattr(store.Store, "outcome", recording)
    assert stored_steps() == 5
    findings = hg.search_evolve(36, qubits=3, max_context=3, steps=12, store="store.db")
    assert findings.complete
    assert (replayed.count(True), stored_steps()) == (5, 0)
    assert stored_finds()[: len(FINDS)] == FINDS
