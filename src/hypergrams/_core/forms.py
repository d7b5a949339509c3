"""Every graph of anticommutations that makes a hypergraph assignable.

HG = 0 says that G is an alternating form on the vertices modulo the contexts. That contexts commute
is linear in the form too, so the graphs are a vector space.
"""

from itertools import combinations

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._core import even_sets
from hypergrams._core.hypergraph import Hypergraph

MOST_DIMENSION = 200
_BLOCK_ENTRIES = 1 << 22


class FormSpace:
    """A *form* is an integer, with a bit for each entry below the diagonal of its matrix.

    Attributes:
        coordinates: Row v is vertex v modulo the contexts. It has a column for each even set.
    """

    def __init__(self, contexts: Hypergraph, even_basis: list[int]) -> None:
        self.contexts = contexts
        self.coordinates = even_sets.as_bits(even_basis, contexts.vertices).T

    def basis(self) -> list[int]:
        """A basis of the forms in which the members of each context commute."""
        i, j = np.tril_indices(self.coordinates.shape[1], -1)
        equations = gf2.Echelon()
        for _, table in self.contexts.tables(max(1, _BLOCK_ENTRIES // max(1, len(i)))):
            # The last member of a context is the sum of the others, and commutes if they do.
            for first, second in combinations(table.T[:-1], 2):
                a, b = self.coordinates[first], self.coordinates[second]
                # The form's value on a and b is the sum of its entries times these coefficients.
                for row in gf2.to_ints(gf2.pack((a[:, i] & b[:, j]) ^ (a[:, j] & b[:, i]))):
                    equations.add(row)
        return gf2.kernel((row for row, _ in equations.pivots.values()), len(i))

    def matrix(self, form: int) -> gf2.Bits:
        """The value of the form on each two coordinates."""
        size = self.coordinates.shape[1]
        lower = np.zeros((size, size), np.bool_)
        lower[np.tri(size, k=-1, dtype=bool)] = gf2.bits(form, size * (size - 1) // 2)
        return lower | lower.T

    def graph(self, form: int) -> gf2.Packed:
        """The adjacency matrix: the value of the form on each pair of vertices."""
        # Products of floats are fast, and exact here: no sum exceeds 200 * 200, far below 2^24.
        coordinates, matrix = self.coordinates.astype(np.float32), self.matrix(form)
        return gf2.pack(
            (coordinates @ matrix.astype(np.float32) @ coordinates.T).astype(np.int32) & 1
        )
