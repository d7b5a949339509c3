"""The description of the unsatisfied part, against NetworkX, igraph and the known geometries."""

import math
import random
from collections import Counter
from functools import cache
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pytest
from support import cli, core, scrambled

import hypergrams as hg
from hypergrams._analysis.unsatisfied import point_degrees
from hypergrams._api.result import unwrap_result, wrap_result
from hypergrams._core.result import ResultData


@cache
def solved(name, target):
    return hg.degree(name, target=target)


def assigned(configuration, minus):
    """A result with this assignment, however poor."""
    data = core(configuration)
    bounds = {"lower": 0, "upper": data.violated(minus)}
    return wrap_result(
        ResultData(configuration=data, **bounds, reason="", minus=minus, argument={})
    )


def all_unsatisfied(contexts):
    system = hg.Configuration.from_signs(contexts, [-1] * len(contexts))
    return assigned(system, np.zeros(len(system.observables), bool))


def incidence_graph(contexts):
    return nx.Graph((name, frozenset(context)) for context in contexts for name in context)


def group_order(graph):
    colours = [isinstance(node, frozenset) for node in graph]
    return igraph.Graph.from_networkx(graph).count_automorphisms(color=colours)


@pytest.mark.parametrize("qubits", [3, 7])
def test_the_lines_on_three_qubits_leave_the_split_cayley_hexagon(qubits):
    labelling = scrambled(hg.load("lines:3").contexts, qubits)
    found = hg.structure(hg.transfer(solved("lines:3", 63), labelling))
    assert found.shape == "split Cayley hexagon (classical embedding)"
    assert (found.girth, found.automorphisms) == (12, 12096)
    assert (found.degree_counts, found.line_types) == ({3: 63}, {(3, 3, 3): 63})


@pytest.mark.parametrize(
    ("name", "target", "shape", "order"),
    [
        ("elliptic:3", 9, "spread of 9 lines", 6**9 * math.factorial(9)),
        ("hyperbolic:3", 21, "Heawood graph", 336),
        ("hyperbolic:4", 315, "dual polar space DW(5,2)", 1451520),
        ("pentagram", 1, "single context", 24),
    ],
)
def test_known_unsatisfied_parts(name, target, shape, order):
    found = hg.structure(solved(name, target))
    assert (found.shape, found.automorphisms) == (shape, order)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("square", "grid"),
        ("pentagram", "pentagram"),
        ("two-spread", "two-spread"),
        ("doily", "doily"),
        ("perp:XII", "pencil"),
        ("elliptic:3", "generalised quadrangle GQ(2,4)"),
        ("hyperbolic:3", "Klein quadric"),
        ("lines:3", "polar space W(5,2)"),
        ("hexagon:skew", "split Cayley hexagon"),
    ],
)
def test_shapes_are_known_in_any_order(name, shape):
    contexts = scrambled(hg.load(name).contexts, 3)
    found = hg.structure(all_unsatisfied(contexts))
    assert (found.shape, found.automorphisms) == (shape, group_order(incidence_graph(contexts)))


@pytest.mark.parametrize("embedding", ["classical", "skew"])
def test_the_two_embeddings_of_the_hexagon_are_told_apart(embedding):
    perfect = hg.degree(scrambled(hg.load(f"hexagon:{embedding}").contexts, 4))
    found = hg.structure(assigned(perfect.configuration, ~unwrap_result(perfect).minus))
    assert found.shape == f"split Cayley hexagon ({embedding} embedding)"


def test_the_coxeter_graph():
    edges = igraph.Graph.Famous("Coxeter").get_edgelist()
    lines = [[a, b, f"{a}-{b}"] for a, b in edges]
    assert hg.structure(all_unsatisfied(lines)).shape == "Coxeter graph"


@pytest.mark.slow
def test_the_dual_hexagon_has_the_same_numbers_and_is_not_taken_for_it():
    hexagon = hg.load("hexagon:classical")
    dual = [[k for k, c in enumerate(hexagon.contexts) if w in c] for w in hexagon.observables]
    found = hg.structure(all_unsatisfied(dual))
    assert (found.shape, found.girth, found.automorphisms) == (None, 12, 12096)


@pytest.mark.parametrize("seed", range(25))
def test_random_hypergraphs_against_graph_libraries(seed):
    rng = random.Random(seed)
    subsets = [c for size in (2, 3) for c in combinations(range(rng.randint(5, 12)), size)]
    blocks = [rng.sample(subsets, rng.randint(1, 8)) for _ in range(2)]
    contexts = [[100 * k + v for v in c] for k in range(3) for c in blocks[k % 2]]
    found, graph = hg.structure(all_unsatisfied(contexts)), incidence_graph(contexts)
    assert (found.girth or math.inf) == nx.girth(graph)
    assert found.automorphisms == group_order(graph)
    sizes = [c.observables + c.contexts for c in found.components for _ in range(c.copies)]
    assert sorted(sizes) == sorted(map(len, nx.connected_components(graph)))


@pytest.mark.parametrize("source", ["lines:3", "quadric:YXZI", "hyperbolic:3"])
def test_point_degrees_of_implied_lines_match_the_list(source):
    words = hg.load(source).observables
    padded = [word + "Y" * (word[0] in "XY") + "I" * (word[0] in "IZ") for word in words]
    for configuration in hg.load(source), hg.load(padded, contexts="lines"):
        result = assigned(configuration, np.random.default_rng(0).random(len(words)) < 0.5)
        counts = Counter(word for context in result.unsatisfied for word in context)
        assert point_degrees(unwrap_result(result)).tolist() == [
            counts[w] for w in configuration.observables
        ]


def test_filters():
    result = solved("elliptic:4", 315)
    contexts = result.unsatisfied
    degree = Counter(word for context in contexts for word in context)
    least, word = min(degree.values()), contexts[0][0]
    kind = sorted(degree[w] for w in contexts[0])
    for filters, keep in [
        ({"point_degree": least}, lambda c: any(degree[w] == least for w in c)),
        ({"line_type": kind[::-1]}, lambda c: sorted(degree[w] for w in c) == kind),
        ({"observable": word.lower()}, lambda c: word in c),
        ({"symmetric": True}, lambda c: all(w.count("Y") % 2 == 0 for w in c)),
        (
            {"observable": word, "line_type": kind},
            lambda c: word in c and sorted(degree[w] for w in c) == kind,
        ),
    ]:
        expected = list(filter(keep, contexts))
        assert 0 < len(expected) < len(contexts)
        assert list(hg.structure(result, **filters).contexts) == expected


def test_the_command_describes_a_certificate():
    result = solved("hyperbolic:3", 21)
    hg.save_certificate(result, "proof.json")
    command = "structure", "hyperbolic:3", "--certificate", "proof.json"
    data = cli(*command, "--json", "--list").json
    assert data["contexts"] == list(map(list, result.unsatisfied))
    assert data["line_types"] == [{"degrees": [1, 3, 3], "contexts": 21}]
    assert "selected       0 contexts" in cli(*command, "--line-type", "3,3,3").out
    hub = next(word for word, degree in data["point_degrees"].items() if degree == 3)
    for row in cli(*command, "--observable", hub).out.splitlines()[-3:]:
        *words, whole, selected = row.split()
        assert whole == ",".join(str(data["point_degrees"][word]) for word in words)
        assert selected == f"({','.join('3' if word == hub else '1' for word in words)})"
    assert cli("structure", "doily", "--certificate", "proof.json").status == 1


def test_an_interval_is_not_called_optimal():
    hg.degree("affine:3", provers="parity", steps=1, certificate="proof.json")
    report = cli("structure", "affine:3", "--certificate", "proof.json").out
    assert "an interval" in report
    assert "optimal" not in report


def test_degree_0_leaves_nothing():
    found = hg.structure("perp:XII")
    assert (list(found.contexts), found.components, found.shape) == ([], (), None)
    assert "0 of 15 contexts" in cli("structure", "perp:XII").out


def test_lines_too_many_to_list_still_have_point_degrees():
    lines = hg.load("lines:8")
    found = hg.structure(assigned(lines, np.zeros(4**8 - 1, bool)))
    assert found.contexts is None
    assert sum(found.point_degrees.values()) == 3 * lines.negative_contexts


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--observable", "XXX"], "'XXX' is not an observable"),
        (["--line-type", "a,b"], "--line-type takes point degrees"),
        (["--point-degree", "0"], "A point degree is 1 or more"),
    ],
)
def test_bad_filters(flags, message):
    outcome = cli("structure", "doily", *flags)
    assert (outcome.status, message in outcome.err) == (2, True)
