"""The automorphisms of a hypergraph: the maps of its vertices that keep its contexts."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Indices, Packed
from hypergrams._core import rules
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.colouring import Colouring
from hypergrams._core.symmetry.matching import counterparts
from hypergrams._core.symmetry.search import GaveUpError, MapSearch

_WORK = 250_000_000  # In the units of `Colouring.cost`.
_FEWEST_REFINEMENTS = 40


@dataclass(frozen=True)
class Group:
    order: int
    generators: list[Indices]


def automorphisms(contexts: Hypergraph, work: int = _WORK) -> Group | None:
    """The group, or None if finding it takes more than `work`."""
    colouring = Colouring(contexts.degrees, contexts, None)
    refinements = max(_FEWEST_REFINEMENTS, work // colouring.cost)
    vertices = np.arange(contexts.vertices)
    search = MapSearch(colouring, colouring, _first_of_smallest_cell, vertices, refinements)
    try:
        return _group(contexts, search)
    except GaveUpError:
        return None


def join_orbits(orbits: Indices, image: Indices) -> Indices:
    """The orbits once the permutation `image` is added. Each is named by its least element."""
    while not np.array_equal(orbits, orbits[image]):
        least = np.arange(len(orbits))
        np.minimum.at(least, orbits, orbits[image])
        np.minimum.at(least, orbits[image], orbits)
        orbits = least[orbits]
    return orbits


def _group(contexts: Hypergraph, search: MapSearch) -> Group:
    """By the orbit-stabiliser theorem, along the vertices that the search singles out.

    The order is the product of their orbits' sizes, each under the maps that fix the earlier ones.
    """
    depths = 0
    while search.level(depths)[1] is not None:
        search.spend_refinement()
        depths += 1
    test = _ContextTest(contexts)
    order, generators = 1, []
    orbits = np.arange(contexts.vertices)
    for depth in reversed(range(depths)):
        colours, base = search.level(depth)
        assert base is not None
        unreachable: list[int] = []
        for vertex in np.flatnonzero(colours == colours[base]).tolist():
            if orbits[vertex] in orbits[[base, *unreachable]]:
                continue
            maps = search.maps(depth + 1, search.single_out(colours, vertex), guess_early=True)
            generator = next(filter(test.keeps_contexts, maps), None)
            if generator is None:
                unreachable.append(vertex)
            else:
                generators.append(generator)
                orbits = join_orbits(orbits, generator)
        order *= int(np.count_nonzero(orbits == orbits[base]))
    return Group(order, generators)


class _ContextTest:
    """Tests many maps of the vertices of one hypergraph."""

    def __init__(self, contexts: Hypergraph) -> None:
        self._contexts = contexts
        hashes = rules.context_hashes(contexts)
        self._hashes, self._by_hash = np.sort(hashes), contexts.select(np.argsort(hashes))

    def keeps_contexts(self, image: Indices) -> bool:
        """Hashes reject most maps, and pair up the contexts of the rest unless two collide."""
        contexts = self._contexts
        moved = Hypergraph(contexts.vertices, contexts.offsets, image[contexts.members])
        hashes = rules.context_hashes(moved)
        if not np.array_equal(np.sort(hashes), self._hashes):
            return False
        if moved.select(np.argsort(hashes)).same(self._by_hash):
            return True
        return counterparts(contexts, contexts, image) is not None


def _first_of_smallest_cell(colours: Packed) -> int | None:
    """The first vertex of the smallest cell that has several, or None if all colours differ."""
    values, sizes = np.unique(colours, return_counts=True)
    if len(values) == len(colours):
        return None
    shared = sizes > 1
    return int(np.argmax(colours == values[shared][np.argmin(sizes[shared])]))
