"""Finding an isomorphism between two configurations, or a random symmetry of one."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.points import anticommute
from hypergrams._base.extras import require
from hypergrams._base.supervisor import Heed, unheeded
from hypergrams._core.configuration import (
    ConfigurationData,
    ImpliedConfiguration,
    ListedConfiguration,
    ParityConfiguration,
)
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.lines import LineSet
from hypergrams._core.symmetry.automorphisms import orbits_keeping
from hypergrams._core.symmetry.matching import Matching, match, match_by_name
from hypergrams._core.symmetry.search import (
    Allowance,
    GaveUpError,
    MapSearch,
    first_of_largest_cell,
)
from hypergrams._core.symmetry.structures import Structure, of_configuration, shuffled

Found = TypeVar("Found")

# In the units of `Colouring.cost`.
_ISOMORPHISM_WORK = 2_000_000_000
_SYMMETRY_WORK = 40_000_000
# However large the input, an isomorphism gets 256 refinements, and a symmetry 32.
_HIGHEST_COST = _ISOMORPHISM_WORK // 256
_FEWEST_REFINEMENTS = 32


def find_matching(
    source: ConfigurationData, target: ConfigurationData, heed: Heed = unheeded
) -> Matching | None:
    """An isomorphism: by position where that fits, then by name, then by search.

    Returns None if there is none, and raises GaveUpError if the search cannot tell.
    """
    if (source.vertices, source.context_count) != (target.vertices, target.context_count):
        return None
    for image in _by_position(source, target):
        if matching := match(source, target, image):
            return matching
    if matching := match_by_name(source, target) or _by_geometry(source, target):
        return matching
    ours, theirs = of_configuration(source, target), of_configuration(target, source)
    return find_map(ours, theirs, partial(match, source, target), heed)


def hypergraph_isomorphism(source: Hypergraph, target: Hypergraph) -> Indices | None:
    """The image of each vertex under a map that keeps the contexts, or None if there is none."""
    unsigned = ParityConfiguration.unsigned
    matching = find_matching(unsigned(source), unsigned(target))
    return None if matching is None else matching.image


def are_isomorphic(first: ListedConfiguration, second: ListedConfiguration) -> bool:
    """Whether the two have the same hypergram. Unlike `find_matching`, this never gives up."""
    try:
        return find_matching(first, second) is not None
    except GaveUpError:
        # BLISS prunes more than our search does, but is slow to import.
        (left, left_colours), (right, right_colours) = _as_igraph(first), _as_igraph(second)
        return bool(left.isomorphic_bliss(right, color1=left_colours, color2=right_colours))


def random_symmetry(configuration: ConfigurationData, rng: np.random.Generator) -> Indices:
    """A map of the vertices that keeps the hypergram; the identity if a short search fails."""
    orders = rng.permutation(configuration.vertices), rng.permutation(configuration.vertices)
    structure = of_configuration(configuration)
    colouring = structure.colouring
    allowance = Allowance(max(_FEWEST_REFINEMENTS, _SYMMETRY_WORK // colouring.cost))
    choose_vertex = partial(first_of_largest_cell, orders[0])
    search = MapSearch(colouring, colouring, choose_vertex, orders[1], allowance)
    identity = np.arange(configuration.vertices)
    try:
        return next(filter(structure.keeps, search.maps(0, search.level(0)[0])), identity)
    except GaveUpError:
        return identity


def _by_position(source: ConfigurationData, target: ConfigurationData) -> Iterator[Indices]:
    """The map that pairs the members of the contexts as they are written, then the identity."""
    implied = isinstance(source, ImpliedConfiguration) and isinstance(target, ImpliedConfiguration)
    if not implied and np.array_equal(source.system.offsets, target.system.offsets):
        image = np.empty(source.vertices, np.int64)
        image[source.system.members] = target.system.members
        yield image
    yield np.arange(source.vertices)


def _by_geometry(source: ConfigurationData, target: ConfigurationData) -> Matching | None:
    """Two copies of W_n match point by point, and two quadrics of a kind by one transvection."""
    ours, theirs = _polar_space(source), _polar_space(target)
    if ours is None or theirs is None or (ours.kind, ours.qubits) != (theirs.kind, theirs.qubits):
        return None
    centre = (ours.base or 0) ^ (theirs.base or 0)
    moves = anticommute(ours.qubits, ours.points, centre)
    return match(source, target, theirs.index[np.where(moves, ours.points ^ centre, ours.points)])


def _polar_space(configuration: ConfigurationData) -> LineSet | None:
    """Algorithm 1's labels as points, if they are all those of W_n or of a quadric."""
    if configuration.relabelling is None:
        return None
    words = configuration.relabelling.minimal
    # A quadric with lines holds at least a third of all the words.
    if 3 * len(words) < 4**words.qubits or not words.are_points():
        return None
    lines = LineSet(words.qubits, words.points())
    return None if lines.kind is None else lines


def find_map(
    source: Structure, target: Structure, accept: Callable[[Indices], Found | None], heed: Heed
) -> Found | None:
    """What `accept` gives for a map of one structure onto another. Raises GaveUpError if unsure.

    If `accept` rejects a map, it must reject its product with any symmetry of the target.
    """
    ours, theirs = source.colouring, target.colouring
    allowance = Allowance(_ISOMORPHISM_WORK // min(ours.cost, _HIGHEST_COST), heed)
    search = MapSearch(
        ours,
        theirs,
        source.choose_vertex,
        shuffled(theirs.vertices),
        allowance,
        target_orbits=partial(orbits_keeping, target, allowance),
    )
    accepted = map(accept, search.maps(0, theirs.initial()))
    return next((found for found in accepted if found is not None), None)


def _as_igraph(configuration: ListedConfiguration) -> tuple[Any, list[int]]:
    """G with a further node for each context, and the colours that tell the two sorts apart."""
    contexts, vertices = configuration.system, configuration.vertices
    anticommutations = np.argwhere(np.triu(gf2.unpack(configuration.words.gram(), vertices)))
    incidences = np.column_stack([contexts.members, vertices + contexts.owners()])
    edges = np.vstack([anticommutations, incidences]).tolist()
    graph = require("igraph", "explore").Graph(vertices + len(contexts), edges)
    return graph, [0] * vertices + [1] * len(contexts)
