"""`symmetry`: the automorphisms and hyperplanes of one source, or the equivalence of two."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, overload

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._analysis import hyperplanes as geometry
from hypergrams._analysis.equivalence import compare
from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.source import Source, Weights, load
from hypergrams._api.table import Cell, Table
from hypergrams._base.errors import InputError, warn
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_watchers
from hypergrams._base.supervisor import Heed, supervising
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.listing import Name
from hypergrams._core.symmetry import automorphisms as groups
from hypergrams._core.symmetry.automorphisms import Group
from hypergrams._core.symmetry.structures import of_configuration, same_products
from hypergrams._io.source import is_family_name

Permutation = Mapping[Name, Name]


@dataclass(frozen=True, kw_only=True)
class HyperplaneOrbit:
    """The geometric hyperplanes that automorphisms take to each other.

    Attributes:
        count: How many there are.
        observables: How many points each has.
        example: The lines within one of them. It has no context if there are none.
        points: All the points of that one, with those that are on none of its lines.
    """

    count: int
    observables: int
    example: Configuration = field(repr=False)
    points: tuple[Name, ...] = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Symmetry:
    """The permutations of the observables that keep the contexts, their weights, and G.

    For a parity system they keep the signs instead of G, up to negating variables. The fields of a
    group are None if the search for it gave up, which comes with a warning.

    Attributes:
        configuration: What they are about.
        automorphisms: How many there are.
        generators: Some whose products are all of them. Each maps every observable to its image.
        observable_orbits: The sizes of the orbits of observables, the largest first.
        context_orbits: Likewise for the contexts.
        clifford_automorphisms: How many come from Clifford operators; None for a parity system.
        clifford_generators: As `generators`, for those.
        clifford_observable_orbits: Likewise.
        clifford_context_orbits: Likewise.
        hyperplanes: If they were asked for, the orbits of geometric hyperplanes. Each has its
            `count` and its number of `observables`; and of one, the `points` and, as `example`,
            the lines.

    >>> found = symmetry("doily", hyperplanes=True)
    >>> found.automorphisms, [(orbit.observables, orbit.count) for orbit in found.hyperplanes]
    (720, [(5, 6), (7, 15), (9, 10)])
    """

    configuration: Configuration = field(repr=False)
    automorphisms: int | None = None
    generators: tuple[Permutation, ...] | None = field(default=None, repr=False)
    observable_orbits: tuple[int, ...] | None = None
    context_orbits: tuple[int, ...] | None = None
    clifford_automorphisms: int | None = None
    clifford_generators: tuple[Permutation, ...] | None = field(default=None, repr=False)
    clifford_observable_orbits: tuple[int, ...] | None = field(default=None, repr=False)
    clifford_context_orbits: tuple[int, ...] | None = field(default=None, repr=False)
    hyperplanes: tuple[HyperplaneOrbit, ...] | None = field(default=None, repr=False)

    def to_csv(self) -> str:
        """The table of the orbits of hyperplanes."""
        return table_of(self).to_csv()

    def to_latex(self) -> str:
        """The same table, as a LaTeX `tabular`."""
        return table_of(self).to_latex()


@dataclass(frozen=True, eq=False, kw_only=True)
class Equivalence:
    """How alike two configurations are. Signs of words are ignored, and shorter words get more I.

    A verdict is None if the search gave up, which comes with a warning. The last two are also None
    for a parity system.

    Attributes:
        configuration: The first.
        other: The second.
        isomorphic: Whether they have the same hypergram, with the same weights.
        clifford_equivalent: Whether a Clifford operator takes the first to the second.
        locally_equivalent: Whether gates on single qubits and swaps of qubits do.
        clifford: Such an operator as the text of a Stim circuit, which is local if one is. It has
            been checked on every word.
        mapping: The image of each observable: under `clifford`, or else under an isomorphism.

    >>> found = symmetry("hexagon:classical", "hexagon:skew")
    >>> found.isomorphic, found.clifford
    (False, None)
    """

    configuration: Configuration = field(repr=False)
    other: Configuration = field(repr=False)
    isomorphic: bool | None
    clifford_equivalent: bool | None
    locally_equivalent: bool | None
    clifford: str | None = field(repr=False)
    mapping: Permutation | None = field(repr=False)


@overload
def symmetry(source: Source, other: None = None, **options: Any) -> Symmetry: ...


@overload
def symmetry(source: Source, other: Source, **options: Any) -> Equivalence: ...


def symmetry(  # type: ignore[misc]
    source: Source,
    other: Source | None = None,
    *,
    hyperplanes: bool = False,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Symmetry | Equivalence:
    """The `Symmetry` of one source, or the `Equivalence` of two.

    Args:
        source: Anything that `load` takes.
        other: A second source. The options of `load` are for both, but `format` and `graph` pass
            over one that is a name or a `Configuration`.
        hyperplanes: Also sort the geometric hyperplanes into orbits: the proper sets of points
            that meet each line in one or in three.
        monitor: Receives progress. If it stops the work, there is no result.

    >>> found = symmetry("elliptic:3")
    >>> found.automorphisms, found.context_orbits
    (51840, (45,))
    >>> symmetry([["XX", "YY", "ZZ"]], [["ZI", "IZ", "ZZ"]])
    Equivalence(isomorphic=True, clifford_equivalent=True, locally_equivalent=False)
    """
    check_watchers(monitor)
    if hyperplanes and other is not None:
        raise InputError(f"{option('hyperplanes')} is for one source, and here there are two.")
    sources = [source] if other is None else [source, other]
    are_files = [not (is_family_name(one) or isinstance(one, Configuration)) for one in sources]
    read = partial(load, complement=complement, contexts=contexts, weights=weights)
    with supervising(monitor) as supervisor:
        loaded = []
        for one, is_file in zip(sources, are_files, strict=True):
            reader = (
                partial(read, format=format, graph=graph) if is_file == any(are_files) else read
            )
            loaded.append(supervisor.read(one, partial(reader, one)))
        if other is None:
            return _symmetry(loaded[0], supervisor.heed, with_hyperplanes=hyperplanes)
        return _equivalence(loaded[0], loaded[1], supervisor.heed)


def table_of(found: Symmetry) -> Table:
    if found.hyperplanes is None:
        raise InputError(f"The table is that of the hyperplanes, so give {option('hyperplanes')}.")
    rows: list[tuple[Cell, ...]] = [
        (number, orbit.observables, len(orbit.example.contexts), orbit.count)
        for number, orbit in enumerate(found.hyperplanes, 1)
    ]
    return Table(("orbit", "observables", "lines", "count"), rows)


def _symmetry(configuration: Configuration, heed: Heed, *, with_hyperplanes: bool) -> Symmetry:
    data = unwrap_configuration(configuration)
    basis = geometry.checked_basis(data) if with_hyperplanes else None
    group = groups.automorphisms(of_configuration(data), groups.THOROUGH_WORK, heed)
    if group is None:
        if with_hyperplanes:
            raise InputError("The search for automorphisms gave up, so no hyperplanes are sorted.")
        warn("The search for automorphisms gave up, so they are not counted.")
        return Symmetry(configuration=configuration)
    fields = _group_fields(data, group, heed)
    if (cliffords := _clifford_group(data, group, heed)) is not None:
        own = fields if cliffords is group else _group_fields(data, cliffords, heed)
        fields = fields | {f"clifford_{name}": value for name, value in own.items()}
    if basis is not None:
        orbits = []
        for points, count in geometry.hyperplane_orbits(data, basis, group.generators, heed):
            heed("listing a hyperplane of each orbit")
            names = tuple(data.observables[vertex] for vertex in np.flatnonzero(points).tolist())
            lines = wrap_configuration(geometry.lines_within(data, points))
            orbits.append(
                HyperplaneOrbit(count=count, observables=len(names), example=lines, points=names)
            )
        fields["hyperplanes"] = tuple(orbits)
    return Symmetry(configuration=configuration, **fields)


def _clifford_group(data: ConfigurationData, whole: Group, heed: Heed) -> Group | None:
    words = data.words
    if words is None:
        return None
    if all(same_products(words, words[generator]) for generator in whole.generators):
        return whole
    structure = of_configuration(data, by_products=True)
    group = groups.automorphisms(structure, groups.THOROUGH_WORK, heed)
    if group is None:
        warn("The search for the automorphisms that come from Cliffords gave up.")
    return group


def _group_fields(data: ConfigurationData, group: Group, heed: Heed) -> dict[str, Any]:
    heed("finding the orbits")
    of_observables = _sizes(groups.orbits_of(data.vertices, group.generators))
    # By Witt's theorem, all the lines of a polar space are alike, so they need not be listed.
    of_contexts: tuple[int, ...] = (data.context_count,)
    if not data.is_polar_space:
        of_contexts = _sizes(groups.context_orbits(data.system, group.generators))
    return {
        "automorphisms": group.order,
        "generators": tuple(_by_name(data, data, image) for image in group.generators),
        "observable_orbits": of_observables,
        "context_orbits": of_contexts,
    }


def _equivalence(first: Configuration, second: Configuration, heed: Heed) -> Equivalence:
    source, target = unwrap_configuration(first), unwrap_configuration(second)
    found = compare(source, target, heed)
    return Equivalence(
        configuration=first,
        other=second,
        isomorphic=found.isomorphic,
        clifford_equivalent=found.clifford_equivalent,
        locally_equivalent=found.locally_equivalent,
        clifford=found.circuit,
        mapping=None if found.image is None else _by_name(source, target, found.image),
    )


def _sizes(orbits: Indices) -> tuple[int, ...]:
    return tuple(sorted(np.unique(orbits, return_counts=True)[1].tolist(), reverse=True))


def _by_name(source: ConfigurationData, target: ConfigurationData, image: Indices) -> Permutation:
    names = target.observables
    return ReadOnlyDict(zip(source.observables, (names[v] for v in image.tolist()), strict=True))
