"""The geometry of the contexts that an assignment leaves unsatisfied."""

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
    components = _classify(part, pieces)
    # Two lines share at most one point, so their shortest cycle is a triangle.
    least_girth = 6 if isinstance(configuration, ImpliedConfiguration) else 4
    return Geometry(
        part=part,
        degree_counts=tally(system.degrees),
        line_types=_line_types(system, degrees[kept]),
        components=components,
        girth=_girth(system, pieces, least_girth),
        automorphisms=_automorphisms(components),
        shape=_shape(part, components, covers=len(kept) == configuration.vertices),
    )


def _line_types(contexts: Hypergraph, degrees: Indices) -> dict[tuple[int, ...], int]:
    types: Counter[tuple[int, ...]] = Counter()
    for _, table in contexts.tables():
        rows = np.sort(degrees[table])
        classes = gf2.row_classes(rows.astype(np.uint64))
        _, first, counts = np.unique(classes, return_index=True, return_counts=True)
        types.update(dict(zip(map(tuple, rows[first].tolist()), counts.tolist(), strict=True)))
    return dict(sorted(types.items()))


def _classify(part: ConfigurationData, pieces: list[Indices]) -> tuple[Component, ...]:
    """Group the pieces by isomorphism."""
    system = part.system
    alike: dict[tuple[bytes, bytes], list[list[Indices]]] = defaultdict(list)
    for piece in pieces:
        contexts = system if len(pieces) == 1 else system.part(piece)[0]
        classes = alike[np.sort(contexts.sizes).tobytes(), np.sort(contexts.degrees).tobytes()]
        for copies in classes:
            if len(piece) == 1 or _isomorphic(contexts, system.part(copies[0])[0]):
                copies.append(piece)
                break
        else:
            classes.append([piece])
    found = [
        _component(part if len(pieces) == 1 else part.part(copies[0])[0], len(copies))
        for classes in alike.values()
        for copies in classes
    ]
    return tuple(sorted(found, key=lambda c: (-c.contexts, -c.observables, -c.copies)))


def _isomorphic(first: Hypergraph, second: Hypergraph) -> bool:
    return hypergraph_isomorphism(first, second) is not None


def _component(piece: ConfigurationData, copies: int) -> Component:
    system = piece.system
    order = None
    if len(system) == 1:
        order = math.factorial(system.vertices)
    elif len(system.members) <= _SEARCHED_MEMBERS and (group := automorphisms(system)):
        order = group.order
    return Component(
        copies=copies,
        observables=system.vertices,
        contexts=len(system),
        shape=shapes.shape_of(piece),
        automorphisms=order,
    )


def _automorphisms(components: Sequence[Component]) -> int | None:
    order = 1
    for component in components:
        if component.automorphisms is None:
            return None
        order *= component.automorphisms**component.copies * math.factorial(component.copies)
    return order


def _shape(part: ConfigurationData, components: Sequence[Component], *, covers: bool) -> str | None:
    if not components or any(component.shape is None for component in components):
        return None
    first, count = components[0], part.context_count
    if first.contexts == 1 and count > 1:
        noun = "lines" if all(c.shape == "line" for c in components) else "contexts"
        return f"spread of {count} {noun}" if covers else f"{count} disjoint {noun}"
    if first.shape == shapes.HEXAGON and first.contexts == count:
        embedding = shapes.embedding_of(part)
        return first.shape + (f" ({embedding} embedding)" if embedding else "")
    return " + ".join(f"{c.copies} x " * (c.copies > 1) + str(c.shape) for c in components)


def _girth(contexts: Hypergraph, pieces: list[Indices], least: int) -> int | None:
    """By a breadth-first search from each vertex, until a cycle is as short as any can be."""
    if len(contexts.members) == contexts.vertices + len(contexts) - len(pieces):
        return None
    sides = contexts, Hypergraph(len(contexts), *contexts.incidences())
    # The last root that reached each vertex, and each context.
    reached = np.full(contexts.vertices, -1), np.full(len(contexts), -1)
    best = 2 * len(contexts) + 2
    for root in np.flatnonzero(contexts.degrees > 1).tolist():
        front, depth = np.array([root]), 1
        reached[0][root] = root
        while len(front) and 2 * depth < best:
            front = sides[depth % 2].select(front).members
            front = front[reached[depth % 2][front] != root]
            if len(np.unique(front)) < len(front):
                best = 2 * depth
            reached[depth % 2][front] = root
            depth += 1
        if best == least:
            break
    return best
