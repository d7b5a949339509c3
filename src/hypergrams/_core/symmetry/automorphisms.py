"""The automorphisms of a hypergraph: the maps of its vertices that keep its contexts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Indices, Packed
from hypergrams._base.errors import InputError
from hypergrams._core import rules
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.isomorphism import _Colouring, find_matching
from hypergrams._core.symmetry.matching import counterparts

_WORK = 250_000_000
_FEWEST_REFINEMENTS = 40


@dataclass(frozen=True)
class Group:
    order: int
    generators: list[Indices]


def bare(contexts: Hypergraph) -> Configuration:
    """With no words and no signs, so that a matching has only the contexts to keep."""
    unsigned = contexts.signed(np.zeros(len(contexts), np.bool_))
    return Configuration._of(unsigned, None, range(contexts.vertices))


def isomorphism(source: Hypergraph, target: Hypergraph) -> Indices | None:
    """The image of each vertex. Raises InputError if the search gives up."""
    matching = find_matching(bare(source), bare(target))
    return None if matching is None else matching.image


def automorphisms(contexts: Hypergraph, work: int = _WORK) -> Group | None:
    """The group, by orbits and stabilisers; None if that takes more than `work`."""
    try:
        return _Search(contexts, work).group()
    except InputError:
        return None


class _Search:
    def __init__(self, contexts: Hypergraph, work: int) -> None:
        self._contexts = contexts
        self._colouring = _Colouring(bare(contexts), contexts=True, graph=False)
        self._refinements_left = max(_FEWEST_REFINEMENTS, work // self._colouring.node_work)
        hashes = _hashes(contexts)
        self._hashes, self._by_hash = np.sort(hashes), contexts.select(np.argsort(hashes))

    def group(self) -> Group:
        # Each colouring singles out one more vertex, until no two vertices are alike.
        chain = [self._colouring.initial()]
        while len(cell := _smallest_cell(chain[-1])):
            chain.append(self._single_out(chain[-1], cell[0]))
        order, generators = 1, []
        orbits = np.arange(self._contexts.vertices)
        for depth in reversed(range(len(chain) - 1)):
            cell = _smallest_cell(chain[depth])
            elsewhere: list[int] = []
            for vertex in cell[1:].tolist():
                if orbits[vertex] in orbits[[cell[0], *elsewhere]]:
                    continue
                found = self._find(chain[depth + 1 :], self._single_out(chain[depth], vertex))
                if found is None:
                    elsewhere.append(vertex)
                else:
                    generators.append(found)
                    orbits = _joined(orbits, found)
            order *= int(np.count_nonzero(orbits == orbits[cell[0]]))
        return Group(order, generators)

    def _find(self, chain: list[Packed], start: Packed) -> Indices | None:
        """An automorphism that takes the first colouring of the chain to `start`."""
        stack = [iter([start])]
        while stack:
            if (right := next(stack[-1], None)) is None:
                stack.pop()
                continue
            left = chain[len(stack) - 1]
            if not np.array_equal(np.sort(left), np.sort(right)):
                continue
            # Vertices that are still alike are paired in order, which often ends the search early.
            image = np.empty(len(left), np.int64)
            image[np.argsort(left, kind="stable")] = np.argsort(right, kind="stable")
            if self._keeps_contexts(image):
                return image
            if len(cell := _smallest_cell(left)):
                stack.append(self._branches(right, left[cell[0]]))
        return None

    def _keeps_contexts(self, image: Indices) -> bool:
        """Hashes reject most maps, and pair up the contexts of the rest unless two collide."""
        contexts = self._contexts
        moved = Hypergraph(contexts.vertices, contexts.offsets, image[contexts.members])
        hashes = _hashes(moved)
        return np.array_equal(np.sort(hashes), self._hashes) and (
            moved.select(np.argsort(hashes)).same(self._by_hash)
            or counterparts(contexts, contexts, image) is not None
        )

    def _branches(self, colours: Packed, colour: np.uint64) -> Iterator[Packed]:
        return (self._single_out(colours, vertex) for vertex in np.flatnonzero(colours == colour))

    def _single_out(self, colours: Packed, vertex: int | np.integer) -> Packed:
        self._refinements_left -= 1
        if self._refinements_left < 0:
            raise InputError("The search for automorphisms gave up.")
        return self._colouring.single_out(colours, int(vertex))


def _hashes(contexts: Hypergraph) -> Packed:
    """One for each context, whatever the order of its members."""
    salt = rules.mixed(np.arange(1, contexts.vertices + 1, dtype=np.uint64))
    return np.add.reduceat(salt[contexts.members], contexts.offsets[:-1])


def _smallest_cell(colours: Packed) -> Indices:
    """The fewest vertices that share a colour; none if all the colours differ."""
    values, sizes = np.unique(colours, return_counts=True)
    if len(values) == len(colours):
        return np.empty(0, np.int64)
    return np.flatnonzero(colours == values[sizes > 1][np.argmin(sizes[sizes > 1])])


def _joined(orbits: Indices, image: Indices) -> Indices:
    """Each vertex's orbit, named by its least vertex, once `image` is in the group."""
    while not np.array_equal(orbits, orbits[image]):
        least = np.arange(len(orbits))
        np.minimum.at(least, orbits, orbits[image])
        np.minimum.at(least, orbits[image], orbits)
        orbits = least[orbits]
    return orbits
