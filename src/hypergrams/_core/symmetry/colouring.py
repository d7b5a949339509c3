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

    Args:
        degrees: A number for each vertex that every map must keep.
        marks: Likewise for each context, such as its weight.
        by_products: Also refine by which words multiply to the identity.

    Attributes:
        cost: The rough work of one refinement, in operations on array entries.
    """

    def __init__(
        self,
        degrees: Indices,
        contexts: Hypergraph | None,
        words: Words | None,
        *,
        marks: Indices | None = None,
        by_products: bool = False,
    ) -> None:
        self.vertices = len(degrees)
        self._degrees, self._contexts, self._words = degrees, contexts, words
        self._marks = None if marks is None else mixed(marks.astype(np.uint64))
        self._vectors = words.vectors() if words is not None and by_products else None
        self._graph = None
        if words is not None and len(words) <= _GRAPH_REFINES_UP_TO:
            self._graph = gf2.unpack(words.gram(), len(words)).astype(np.float64)
        members = 0 if contexts is None else len(contexts.members)
        self.cost = (_FIXED_COST + 10 * len(degrees) + members) * (3 if by_products else 1)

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
        colours = self._stable(colours)
        if self._vectors is None:
            return colours
        return self._stable(colours + _product_colours(self._vectors, colours))

    def _stable(self, colours: Packed) -> Packed:
        """The colours after the first round that splits no cell."""
        cells_before, cells = 0, _count_cells(colours)
        while cells > cells_before:
            hashed = mixed(colours + np.uint64(1))
            colours = mixed(hashed)
            if self._contexts is not None:
                _add_contexts(colours, hashed, self._contexts, mixed, self._marks)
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
    colours: Packed,
    hashed: Packed,
    contexts: Hypergraph,
    hash_of: Callable[[Packed], Packed],
    marks: Packed | None = None,
) -> None:
    """Add to each vertex's colour a hash of each of its contexts, as a set of `hashed` colours."""
    sums = np.add.reduceat(hashed[contexts.members], contexts.offsets[:-1])
    context_colours = hash_of(sums if marks is None else sums + marks)
    np.add.at(colours, contexts.members, np.repeat(context_colours, contexts.sizes))


def _product_colours(vectors: Packed, colours: Packed) -> Packed:
    """A hash of how each word stands to the products of the words that have a colour to themselves.

    Such a product is known by its factors. Any other word is known by the colours of the words that
    differ from it by such a product.
    """
    _, first, sizes = np.unique(colours, return_index=True, return_counts=True)
    alone, hashed = first[sizes == 1], mixed(colours)
    rest, factors = vectors.copy(), np.zeros(len(colours), np.uint64)
    # The elimination goes in the order of the colours, which every isomorphism keeps.
    while len(alone := alone[rest[alone].any(axis=1)]):
        pivot = alone[0]
        rows = gf2.column(rest, gf2.first_one(rest[pivot]) or 0)
        factors[rows] ^= factors[pivot] ^ hashed[pivot]
        rest[rows] ^= rest[pivot].copy()
    cosets = gf2.row_classes(rest)
    coset_colours = np.zeros(len(colours), np.uint64)
    np.add.at(coset_colours, cosets, hashed)
    return mixed(np.where(rest.any(axis=1), coset_colours[cosets], factors))


def _count_cells(colours: Packed) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sort(colours))))


def _digest_hash(values: Packed) -> Packed:
    for _ in range(2):
        values = (values + np.uint64(1)) * np.uint64(0xBF58476D1CE4E5B9)
        values ^= values >> np.uint64(31)
    return values
