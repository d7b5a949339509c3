"""`structure`: the geometry of the contexts that an assignment leaves unsatisfied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from hypergrams._analysis.structure import Component, geometry_of
from hypergrams._analysis.unsatisfied import Filters, point_degrees, tally
from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.contexts import Context
from hypergrams._api.degree import result_for
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.result import Result, unwrap_result
from hypergrams._api.run import Settings
from hypergrams._api.source import Assignment, Source, Weights, configuration_of
from hypergrams._base.monitor import Monitor
from hypergrams._core.building import Rule
from hypergrams._core.listing import Name
from hypergrams._io.files import PathLike


@dataclass(frozen=True, eq=False, kw_only=True)
class Structure:
    """The unsatisfied part of `result`, which is a smallest one only if `result.exact`.

    The degree of a point is the number of unsatisfied contexts that hold it, whatever the filters.
    Everything from `contexts` on describes the contexts that pass the filters, and is None above
    25 million contexts, where filters are refused.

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
        symmetries: How many automorphisms of the whole configuration keep the set of them; also
            None if there is no such context, or counting would take too long.
        shape: The name of the whole, if it is made of known geometries. These are recognised by
            isomorphism: spreads and other disjoint lines, pencils, the grid, pentagram, two-spread,
            doily and Fano plane, the Heawood and Coxeter graphs (with a third point on each edge),
            GQ(2,4), the Klein quadric, W(5,2), DW(5,2), and the split Cayley hexagon with its
            embedding.

    >>> found = structure("elliptic:3")
    >>> found.shape, len(found.contexts), found.degree_counts
    ('spread of 9 lines', 9, {1: 27})
    >>> found.symmetries
    1296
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
    symmetries: int | None = None
    shape: str | None = None


def structure(
    source: Result | Source,
    *,
    point_degree: int | None = None,
    line_type: Sequence[int] | None = None,
    observable: Name | None = None,
    symmetric: bool = False,
    assignment: Assignment | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Result | PathLike | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Structure:
    """Describe the unsatisfied contexts, or those among them that pass every filter given.

    Args:
        source: A result, or anything that `load` takes, whose degree is then computed.
        point_degree: Keep the contexts with a point of this degree.
        line_type: Keep the contexts whose points have these degrees, in any order.
        observable: Keep the contexts that hold it.
        symmetric: Keep the contexts whose words all have an even number of Y.
        assignment: Describe this one, as `info` takes it. No degree is then computed.
        time_limit: With `seed`, `threads`, `save`, `start` and `monitor`, as for `degree`.

    >>> found = structure("doily")
    >>> found.shape, found.degree_counts, found.line_types
    ('3 disjoint lines', {0: 6, 1: 9}, {(1, 1, 1): 3})
    """
    settings = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )
    filters = Filters(point_degree, line_type, observable, symmetric)

    def read() -> Configuration:
        configuration = configuration_of(
            source,
            complement=complement,
            graph=graph,
            contexts=contexts,
            format=format,
            weights=weights,
        )
        filters.check(unwrap_configuration(configuration))
        return configuration

    return _describe(result_for(source, read, settings, assignment), filters)


def _describe(result: Result, filters: Filters) -> Structure:
    data = unwrap_result(result)
    degrees = point_degrees(data)
    by_name = zip(result.configuration.observables, degrees.tolist(), strict=True)
    counts = Structure(
        result=result,
        point_degrees=ReadOnlyDict(by_name),
        degree_counts=ReadOnlyDict(tally(degrees)),
    )
    geometry = geometry_of(data, filters, degrees)
    if geometry is None:
        return counts
    return replace(
        counts,
        contexts=wrap_configuration(geometry.part).contexts,
        selected_degree_counts=ReadOnlyDict(geometry.degree_counts),
        line_types=ReadOnlyDict(geometry.line_types),
        components=geometry.components,
        girth=geometry.girth,
        automorphisms=geometry.automorphisms,
        symmetries=geometry.symmetries,
        shape=geometry.shape,
    )
