import json
from collections import Counter
from itertools import combinations, compress, product
from pathlib import Path

import networkx as nx
import pytest
from support import cli

import hypergrams as hg

GRID = [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8]]
WIDE = [[3 * k, 3 * k + 1, 3 * k + 2] for k in range(4)]


def test_the_two_spread_has_seventeen_reduced_graphs(audit):
    data = cli("search", "gram", "two-spread", "--json").json
    assert (data["dimension"], data["examined"], data["reduced"]) == (6, 64, 17)
    assert (data["sampled"], data["complete"], data["fewest_qubits"]) == (False, True, 2)
    kinds = Counter((find["qubits"], find["lower"]) for find in data["found"])
    assert kinds == {(2, 1): 1, (3, 1): 6, (3, 0): 10}
    assert len({find["graph6"] for find in data["found"]}) == 17
    for find in data["found"]:
        audit(find)


def test_isomorphic_graphs_are_merged():
    found = cli("search", "gram", "two-spread", "--up-to-isomorphism", "--json").json["found"]
    assert [(find["copies"], find["qubits"], find["lower"]) for find in found] == [
        (1, 2, 1),
        (6, 3, 1),
        (10, 3, 0),
    ]


@pytest.mark.parametrize(("name", "degree"), [("square", 1), ("doily", 3), ("pentagram", 1)])
def test_the_classics_are_found_again(name, degree):
    findings = hg.search_gram(name)
    assert [find.lower for find in findings.found] == [degree]
    assert findings.fewest_qubits == hg.load(name).qubits


@pytest.mark.parametrize(
    "contexts",
    [
        [[0, 1, 2], [3, 4, 5]],
        [[0, 1, 2], [0, 3, 4], [1, 3, 5]],
        [[0, 1, 2, 3], [3, 4, 5, 6]],
        [[0, 1, 2], [2, 3, 4], [4, 5, 6]],
        [[0, 1], [2, 3], [4]],
        [[0, 1, 2]],
        [[0]],
    ],
    ids=str,
)
def test_the_space_is_what_trying_every_graph_gives(contexts, graph_of):
    vertices = range(1 + max(map(max, contexts)))
    together = {pair for context in contexts for pair in combinations(context, 2)}
    free = [pair for pair in combinations(vertices, 2) if pair not in together]
    assignable, reduced = 0, set()
    for chosen in product((0, 1), repeat=len(free)):
        edges = frozenset(compress(free, chosen))
        rows = [frozenset(a + b - v for a, b in edges if v in (a, b)) for v in vertices]
        if all(len(row.intersection(c)) % 2 == 0 for row in rows for c in contexts):
            assignable += 1
            if all(rows) and len(set(rows)) == len(rows):
                reduced.add(edges)
    findings = hg.search_gram(hg.Hypergram(contexts))
    assert findings.examined == 2**findings.dimension == assignable
    assert {frozenset(graph_of(find.labels).edges) for find in findings.found} == reduced
    for find in findings.found:
        assert nx.from_graph6_bytes(find.graph6.encode()).edges == graph_of(find.labels).edges


def test_only_the_hypergraph_of_the_source_counts():
    unassignable = {"contexts": GRID, "anticommutations": [[0, 4]]}
    Path("h.json").write_text(json.dumps(unassignable))
    outcome = cli("search", "gram", "h.json")
    assert outcome.status == 0
    assert "Fewest qubits of a reduced graph that makes it contextual: 2." in outcome.out


def test_a_large_space_is_sampled_and_says_so():
    Path("h.json").write_text(json.dumps({"contexts": WIDE}))
    text = cli("search", "gram", "h.json", "--samples", 20).out
    assert "dimension 24. Examined a random sample of 20 graphs" in text
    assert "reduced graph among those examined" in text
    default = hg.search_gram("h.json")
    assert (default.sampled, default.examined) == (True, 1000)
    first, again, other = (
        hg.search_gram("h.json", samples=30, seed=seed, threads=threads)
        for seed, threads in [(1, 1), (1, 3), (2, 1)]
    )
    assert first == again != other
    assert len({find.graph6 for find in first.found}) == first.reduced


@pytest.mark.parametrize(("name", "degree"), [("elliptic:3", 9), ("lines:3", 63)])
def test_larger_finds_get_the_bounds_of_degree(name, degree):
    assert [(find.lower, find.upper) for find in hg.search_gram(name).found] == [(degree, degree)]


@pytest.mark.slow
def test_signs_that_are_alike_share_a_proof_and_no_others_do():
    found = hg.search_gram("hexagon:classical", samples=60).found
    assert len({find.lower for find in found}) > 1
    for find in found:
        result = hg.degree(find.configuration, target=find.upper)
        assert result.lower <= find.lower == find.upper == result.upper


def test_more_samples_than_graphs_walk_the_space():
    assert hg.search_gram("two-spread", samples=64) == hg.search_gram("two-spread")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lines:10"], "takes up to 1,024 and 100,000"),
        (["doily", "--samples", 0], "number of samples is a whole number from 1 up"),
        (["doily", "--seed", -1], "seed is a whole number"),
        (["doily", "--threads", 0], "number of threads"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    outcome = cli("search", "gram", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
