"""Naming the known geometries, by isomorphism."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.isomorphism import find_matching, hypergraph_isomorphism
from hypergrams._families.names import named

HEXAGON = "split Cayley hexagon"
_FANO = [[k, (k + 1) % 7, (k + 3) % 7] for k in range(7)]


def shape_of(component: ConfigurationData) -> str | None:
    """The name of a connected configuration's hypergraph, if it has one."""
    contexts = component.system
    if len(contexts) == 1:
        return "line" if contexts.vertices == 3 else "single context"
    if np.count_nonzero(contexts.degrees > 1) == 1:
        return "pencil"
    if (contexts.vertices, len(contexts)) not in _SHAPES:
        return None
    name, build = _SHAPES[contexts.vertices, len(contexts)]
    return None if hypergraph_isomorphism(contexts, build()) is None else name


def embedding_of(component: ConfigurationData) -> str | None:
    """Which of its two embeddings a hexagon has. The anticommutations tell them apart."""
    if component.words is not None:
        for name in "classical", "skew":
            if find_matching(component, named(f"hexagon:{name}")) is not None:
                return name
    return None


def _edges_as_lines(vertices: int, edges: list[tuple[int, int]]) -> Hypergraph:
    """A graph in which each edge has a third point of its own."""
    lines = [[*edge, vertices + index] for index, edge in enumerate(edges)]
    return Hypergraph.from_lists(vertices + len(edges), lines)


def _heawood() -> Hypergraph:
    """The incidence graph of the Fano plane."""
    return _edges_as_lines(14, [(point, 7 + k) for k, line in enumerate(_FANO) for point in line])


def _coxeter() -> Hypergraph:
    """The triangles of the Fano plane, joined when they are disjoint."""
    triangles = [set(t) for t in combinations(range(7), 3) if set(t) not in map(set, _FANO)]
    pairs = combinations(range(len(triangles)), 2)
    return _edges_as_lines(28, [(a, b) for a, b in pairs if not triangles[a] & triangles[b]])


def _dual_polar_space() -> Hypergraph:
    """The planes on three qubits as points, and as lines the three planes through each line."""
    planes = [set(plane) for plane in named("subspaces:3:2").written_contexts()]
    lines = named("lines:3").written_contexts()
    through = [[k for k, plane in enumerate(planes) if plane.issuperset(line)] for line in lines]
    return Hypergraph.from_lists(len(planes), through)


# The name of each geometry and how to build it, by its numbers of points and lines.
_SHAPES: dict[tuple[int, int], tuple[str, Callable[[], Hypergraph]]] = {
    (7, 7): ("Fano plane", lambda: Hypergraph.from_lists(7, _FANO)),
    (9, 6): ("grid", lambda: named("square").system),
    (10, 5): ("pentagram", lambda: named("pentagram").system),
    (15, 10): ("two-spread", lambda: named("two-spread").system),
    (15, 15): ("doily", lambda: named("doily").system),
    (27, 45): ("generalised quadrangle GQ(2,4)", lambda: named("elliptic:3").system),
    (35, 21): ("Heawood graph", _heawood),
    (35, 105): ("Klein quadric", lambda: named("hyperbolic:3").system),
    (63, 63): (HEXAGON, lambda: named("hexagon:classical").system),
    (63, 315): ("polar space W(5,2)", lambda: named("lines:3").system),
    (70, 42): ("Coxeter graph", _coxeter),
    (135, 315): ("dual polar space DW(5,2)", _dual_polar_space),
}
