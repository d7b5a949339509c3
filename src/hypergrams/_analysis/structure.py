"""The geometry of the contexts that an assignment leaves unsatisfied.

A *piece* is a connected set of those contexts. A `Component` describes isomorphic pieces.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._analysis import shapes
from hypergrams._analysis.unsatisfied import Filters, tally
from hypergrams._base import limits
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.result import ResultData
from hypergrams._core.symmetry.automorphisms import automorphisms
from hypergrams._core.symmetry.isomorphism import hypergraph_isomorphism
from hypergrams._core.symmetry.structures import of_hypergraph, of_part

# The automorphisms of a piece are not counted if its contexts have more members than this in all.
_SEARCHED_MEMBERS = 2_000_000


@dataclass(frozen=True, kw_only=True)
class Component:
    """A connected piece of the unsatisfied part, and how many pieces are isomorphic to it.

    Attributes:
        copies: How many there are.
        observables: In each copy.
        contexts: In each copy.
        shape: Its name, if it is a known geometry.
        automorphisms: Of one copy; None if counting them would take too long.
    """

    copies: int
    observables: int
    contexts: int
    shape: str | None
    automorphisms: int | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Geometry:
    """What some unsatisfied contexts form. The public `Structure` explains the fields."""

    part: ConfigurationData
    degree_counts: dict[int, int]
    line_types: dict[tuple[int, ...], int]
    components: tuple[Component, ...]
    girth: int | None
    automorphisms: int | None
    symmetries: int | None
    shape: str | None


def geometry_of(result: ResultData, filters: Filters, degrees: Indices) -> Geometry | None:
    """Of the unsatisfied contexts that pass the filters; None if there are too many to list.

    `degrees` has the number of unsatisfied contexts at each vertex.
    """
    configuration = result.configuration
    if configuration.context_count > limits.LISTED_CONTEXTS and not filters:
        return None
    chosen = filters.select(result)
    part, kept = configuration.part(chosen)
    system = part.system
    pieces = system.components() if len(chosen) else []
    components = _components(part, pieces)
    # Two lines share at most one point, so no cycle is shorter than a triangle, of length 6.
    least_girth = 6 if isinstance(configuration, ImpliedConfiguration) else 4
    return Geometry(
        part=part,
        degree_counts=tally(system.degrees),
        line_types=_line_types(system, degrees[kept]),
        components=components,
        girth=_girth(system, pieces, least_girth),
        automorphisms=_automorphisms(components),
        symmetries=_symmetries(configuration, chosen),
        shape=_shape(part, components, covers=len(kept) == configuration.vertices),
    )


def shape_of_part(configuration: ConfigurationData, chosen: Indices) -> str | None:
    """Only the `shape` of the geometry of these contexts."""
    part, kept = configuration.part(chosen)
    components = _components(part, part.system.components() if len(chosen) else [], counted=False)
    return _shape(part, components, covers=len(kept) == configuration.vertices)


def _line_types(contexts: Hypergraph, degrees: Indices) -> dict[tuple[int, ...], int]:
    """How many contexts have each sorted tuple of the degrees of their vertices."""
    types: Counter[tuple[int, ...]] = Counter()
    for _, table in contexts.tables():
        rows = np.sort(degrees[table])
        classes = gf2.row_classes(rows.astype(np.uint64))
        _, first, counts = np.unique(classes, return_index=True, return_counts=True)
        types.update(dict(zip(map(tuple, rows[first].tolist()), counts.tolist(), strict=True)))
    return dict(sorted(types.items()))


def _components(
    part: ConfigurationData, pieces: list[Indices], *, counted: bool = True
) -> tuple[Component, ...]:
    """Group the pieces by isomorphism, the largest first. With `counted`, find their groups."""
    if len(pieces) == 1:
        return (_component(part, 1, counted=counted),)
    # Only pieces with the same sizes and degrees are compared. Each class lists its pieces.
    alike: dict[tuple[bytes, bytes], list[list[Indices]]] = defaultdict(list)
    for piece in pieces:
        contexts = part.system.part(piece)[0]
        classes = alike[np.sort(contexts.sizes).tobytes(), np.sort(contexts.degrees).tobytes()]
        for copies in classes:
            # Single contexts of one size are all isomorphic.
            if len(piece) == 1 or _isomorphic(contexts, part.system.part(copies[0])[0]):
                copies.append(piece)
                break
        else:
            classes.append([piece])
    every_class = (copies for classes in alike.values() for copies in classes)
    found = (
        _component(part.part(copies[0])[0], len(copies), counted=counted) for copies in every_class
    )
    return tuple(sorted(found, key=lambda c: (-c.contexts, -c.observables, -c.copies)))


def _isomorphic(first: Hypergraph, second: Hypergraph) -> bool:
    return hypergraph_isomorphism(first, second) is not None


def _component(piece: ConfigurationData, copies: int, *, counted: bool) -> Component:
    system = piece.system
    order = None
    if len(system) == 1:
        order = math.factorial(system.vertices)
    elif counted and len(system.members) <= _SEARCHED_MEMBERS:
        group = automorphisms(of_hypergraph(system))
        order = None if group is None else group.order
    return Component(
        copies=copies,
        observables=system.vertices,
        contexts=len(system),
        shape=shapes.shape_of(piece),
        automorphisms=order,
    )


def _automorphisms(components: Sequence[Component]) -> int | None:
    """The order of the whole group, which acts within each piece and permutes isomorphic ones."""
    order = 1
    for component in components:
        if component.automorphisms is None:
            return None
        order *= component.automorphisms**component.copies * math.factorial(component.copies)
    return order


def _symmetries(configuration: ConfigurationData, chosen: Indices) -> int | None:
    """How many symmetries of the whole configuration keep the set of chosen contexts."""
    if not len(chosen) or configuration.member_count > _SEARCHED_MEMBERS:
        return None
    group = automorphisms(of_part(configuration, chosen))
    return None if group is None else group.order


def _shape(part: ConfigurationData, components: Sequence[Component], *, covers: bool) -> str | None:
    """The name of the whole, if every piece has one. With `covers`, it holds every observable."""
    if not components or any(component.shape is None for component in components):
        return None
    first, count = components[0], part.context_count
    if first.contexts == 1 and count > 1:
        noun = "lines" if all(c.shape == "line" for c in components) else "contexts"
        return f"spread of {count} {noun}" if covers else f"{count} disjoint {noun}"
    if first.shape == shapes.HEXAGON and first.contexts == count:
        embedding = shapes.embedding_of(part)
        return f"{first.shape} ({embedding} embedding)" if embedding else first.shape
    names = (f"{c.copies} x {c.shape}" if c.copies > 1 else str(c.shape) for c in components)
    return " + ".join(names)


def _girth(contexts: Hypergraph, pieces: list[Indices], least: int) -> int | None:
    """The length of the shortest cycle of the incidence graph, or None if there is no cycle.

    It takes a breadth-first search from each vertex, until a cycle has the `least` possible length.
    """
    # A graph with no cycle has as many edges as nodes, less one for each connected piece.
    if len(contexts.members) == contexts.vertices + len(contexts) - len(pieces):
        return None
    # The search is on side 0, the vertices, at even depths, and on side 1, the contexts, at odd.
    # For each side: its nodes that are next to each node of the other, and the last root that
    # reached each of its nodes.
    neighbours = contexts, Hypergraph(len(contexts), *contexts.incidences())
    reached = np.full(contexts.vertices, -1), np.full(len(contexts), -1)
    best = 2 * len(contexts) + 2  # Longer than any cycle.
    for root in np.flatnonzero(contexts.degrees > 1).tolist():
        front, depth = np.array([root]), 1
        reached[0][root] = root
        while len(front) and 2 * depth < best:
            side = depth % 2
            front = neighbours[side].select(front).members
            front = front[reached[side][front] != root]
            if len(np.unique(front)) < len(front):  # Two paths from the root meet.
                best = 2 * depth
            reached[side][front] = root
            depth += 1
        if best == least:
            break
    return best
