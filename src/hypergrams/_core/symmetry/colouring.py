"""Colour refinement: telling vertices apart by the structure around them.

A colour is a 64-bit hash of structure alone, so every isomorphism keeps it. Each round mixes into a
vertex's colour the colours of its contexts and of its neighbours in G. A *cell* is the set of
vertices of one colour.
"""

import hashlib
from collections.abc import Callable

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices, Packed
from hypergrams._algebra.words import Words
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import mixed

# Past this many vertices, G is used only one row at a time, when a vertex is singled out.
_GRAPH_REFINES_UP_TO = 1100
_FIXED_COST = 40_000
_DIGEST_ROUNDS = 3


class Colouring:
    """Refines colours by the contexts, by the anticommutations of the words, or by both.

    Attributes:
        cost: The rough work of one refinement, in operations on array entries.
    """

    def __init__(self, degrees: Indices, contexts: Hypergraph | None, words: Words | None) -> None:
        self._degrees, self._contexts, self._words = degrees, contexts, words
        self._graph = None
        if words is not None and len(words) <= _GRAPH_REFINES_UP_TO:
            self._graph = gf2.unpack(words.gram(), len(words)).astype(np.float64)
        members = 0 if contexts is None else len(contexts.members)
        self.cost = _FIXED_COST + 10 * len(degrees) + members

    def initial(self) -> Packed:
        """The colours before any vertex is singled out."""
        return self._refined(self._degrees.astype(np.uint64))

    def single_out(self, colours: Packed, vertex: int) -> Packed:
        """The colours after giving `vertex` one of its own."""
        marks = np.zeros(len(colours), np.uint64)
        if self._words is not None:
            marks += self._words.anticommute(self._words[vertex : vertex + 1])
        marks[vertex] = 2
        return self._refined(mixed(colours) + marks)

    def _refined(self, colours: Packed) -> Packed:
        """The colours after the first round that splits no cell."""
        cells_before, cells = 0, _count_cells(colours)
        while cells > cells_before:
            hashed = mixed(colours + np.uint64(1))
            colours = mixed(hashed)
            if self._contexts is not None:
                _add_contexts(colours, hashed, self._contexts, mixed)
            if self._graph is not None:
                # Hashes of 32 bits keep these sums below 2^53, where double precision is exact.
                colours += (self._graph @ (hashed >> np.uint64(32))).astype(np.uint64)
            cells_before, cells = cells, _count_cells(colours)
        return colours


def digest(contexts: Hypergraph, words: Words) -> str:
    """A hash that isomorphic hypergrams share. Stores hold it, so it must never change."""
    graph = gf2.unpack(words.gram(), len(words)).astype(np.float64)
    together = gf2.unpack(contexts.adjacency(), len(words)).astype(np.float64)
    # Counts of short walks tell apart most of the regular structures that plain refinement cannot.
    pairs = np.zeros(graph.shape, np.uint64)
    for walks in (graph, together, graph @ graph, graph @ together):
        pairs = _digest_hash(pairs + walks.astype(np.uint64))
    colours = contexts.degrees.astype(np.uint64)
    for _ in range(_DIGEST_ROUNDS):
        hashed = _digest_hash(colours)
        colours = hashed + _digest_hash(pairs + hashed).sum(axis=1)
        _add_contexts(colours, hashed, contexts, _digest_hash)
    return hashlib.sha256(np.sort(colours).astype("<u8").tobytes()).hexdigest()[:32]


def _add_contexts(
    colours: Packed, hashed: Packed, contexts: Hypergraph, hash_of: Callable[[Packed], Packed]
) -> None:
    """Add to each vertex's colour a hash of each of its contexts, as a set of `hashed` colours."""
    context_colours = hash_of(np.add.reduceat(hashed[contexts.members], contexts.offsets[:-1]))
    np.add.at(colours, contexts.members, np.repeat(context_colours, contexts.sizes))


def _count_cells(colours: Packed) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sort(colours))))


def _digest_hash(values: Packed) -> Packed:
    for _ in range(2):
        values = (values + np.uint64(1)) * np.uint64(0xBF58476D1CE4E5B9)
        values ^= values >> np.uint64(31)
    return values
