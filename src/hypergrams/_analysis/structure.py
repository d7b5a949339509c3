"""`structure`: the geometry of the contexts that an assignment leaves unsatisfied."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._analysis import shapes
from hypergrams._analysis.unsatisfied import Filters, point_degrees, tally
from hypergrams._api.contexts import Context, Contexts
from hypergrams._api.degree import degree
from hypergrams._base import limits
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.listing import Name
from hypergrams._core.result import Result
from hypergrams._core.symmetry import automorphisms as symmetry
from hypergrams._io.source import Source, load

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
class Structure:
    """The unsatisfied part of `result`, which is a smallest one only if `result.exact`.

    The degree of a point is the number of unsatisfied contexts that hold it, whatever the filters.
    Everything from `contexts` on describes the contexts that pass the filters, and is None where
    the configuration is too large to list.

    Attributes:
        result: The bounds, and the assignment that is described.
        point_degrees: The degree of each observable.
        degree_counts: How many observables have each degree.
        contexts: The unsatisfied contexts.
        selected_degree_counts: How many of their observables are in each number of them.
        line_types: How many contexts have each sorted tuple of point degrees.
        components: The connected pieces, largest first.
        girth: The shortest cycle of the incidence graph, twice the sides of the shortest polygon;
            also None if there is no cycle.
        automorphisms: How many permutations of their observables keep the contexts; also None if
            counting them would take too long.
        shape: The name of the whole, if it is made of known geometries.
    """

    result: Result
    point_degrees: Mapping[Name, int] = field(repr=False)
    degree_counts: Mapping[int, int]
    contexts: Sequence[Context] | None = field(default=None, repr=False)
    selected_degree_counts: Mapping[int, int] | None = field(default=None, repr=False)
    line_types: Mapping[tuple[int, ...], int] | None = field(default=None, repr=False)
    components: tuple[Component, ...] | None = field(default=None, repr=False)
    girth: int | None = None
    automorphisms: int | None = None
    shape: str | None = None


def structure(
    source: Result | Source,
    *,
    point_degree: int | None = None,
    line_type: Sequence[int] | None = None,
    observable: Name | None = None,
    symmetric: bool = False,
) -> Structure:
    """Describe the unsatisfied contexts, or those among them that pass every filter given.

    Args:
        source: A result, or anything that `load` takes, whose degree is then computed.
        point_degree: Keep the contexts with a point of this degree.
        line_type: Keep the contexts whose points have these degrees, in any order.
        observable: Keep the contexts that hold it.
        symmetric: Keep the contexts whose words all have an even number of Y.

    >>> found = structure("doily")
    >>> found.shape, found.degree_counts, found.line_types
    ('3 disjoint lines', {0: 6, 1: 9}, {(1, 1, 1): 3})
    """
    filters = Filters(point_degree, line_type, observable, symmetric)
    return describe(result_for(source, filters), filters)


def result_for(source: Result | Source, filters: Filters) -> Result:
    if isinstance(source, Result):
        return source
    configuration = load(source)
    filters.check(configuration)
    return degree(configuration)


def describe(result: Result, filters: Filters) -> Structure:
    configuration = result.configuration
    degrees = point_degrees(result)
    by_name = dict(zip(configuration.observables, degrees.tolist(), strict=True))
    if len(configuration.contexts) > limits.LISTED_CONTEXTS and not filters:
        return Structure(result=result, point_degrees=by_name, degree_counts=tally(degrees))
    chosen = filters.select(result)
    part, kept = configuration._part(chosen)
    system = part._system
    pieces = system.components() if len(chosen) else []
    components = _classify(part, pieces)
    return Structure(
        result=result,
        point_degrees=by_name,
        degree_counts=tally(degrees),
        contexts=Contexts(len(system), lambda: (system, part.observables)),
        selected_degree_counts=tally(system.degrees),
        line_types=_line_types(system, degrees[kept]),
        components=components,
        girth=_girth(system, pieces, least=4 if configuration._implied is None else 6),
        automorphisms=_automorphisms(components),
        shape=_shape(part, components, covers=len(kept) == configuration._vertices),
    )


def _line_types(contexts: Hypergraph, degrees: Indices) -> dict[tuple[int, ...], int]:
    types: Counter[tuple[int, ...]] = Counter()
    for _, table in contexts.tables():
        rows = np.sort(degrees[table])
        classes = gf2.row_classes(rows.astype(np.uint64))
        _, first, counts = np.unique(classes, return_index=True, return_counts=True)
        types.update(dict(zip(map(tuple, rows[first].tolist()), counts.tolist(), strict=True)))
    return dict(sorted(types.items()))


def _classify(part: Configuration, pieces: list[Indices]) -> tuple[Component, ...]:
    """Group the pieces by isomorphism."""
    system = part._system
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
        _component(part if len(pieces) == 1 else part._part(copies[0])[0], len(copies))
        for classes in alike.values()
        for copies in classes
    ]
    return tuple(sorted(found, key=lambda c: (-c.contexts, -c.observables, -c.copies)))


def _isomorphic(first: Hypergraph, second: Hypergraph) -> bool:
    return symmetry.isomorphism(first, second) is not None


def _component(piece: Configuration, copies: int) -> Component:
    system = piece._system
    order = None
    if len(system) == 1:
        order = math.factorial(system.vertices)
    elif len(system.members) <= _SEARCHED_MEMBERS and (group := symmetry.automorphisms(system)):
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


def _shape(part: Configuration, components: Sequence[Component], *, covers: bool) -> str | None:
    if not components or any(component.shape is None for component in components):
        return None
    first, count = components[0], len(part.contexts)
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
