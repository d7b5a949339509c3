"""All the subspaces of one dimension in a small vector space over GF(2)."""

from itertools import combinations

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices, Packed


def subspace_count(bits: int, dimension: int) -> int:
    """The Gaussian binomial coefficient.

    >>> subspace_count(4, 2)
    35
    """
    count = 1
    for k in range(dimension):
        count = count * (2 ** (bits - k) - 1) // (2 ** (k + 1) - 1)
    return count


class Subspaces:
    """Vectors are integers of `bits` bits, and `bits * dimension` is at most 64.

    Attributes:
        bases: A row for each subspace: its reduced echelon basis, in increasing order.
    """

    def __init__(self, bits: int, dimension: int) -> None:
        self._bits = bits
        bases = np.concatenate(list(map(_with_pivots, combinations(range(bits), dimension))))
        keys = self._keys_of(bases)
        self.bases, self._keys = bases[np.argsort(keys)], np.sort(keys)

    def __len__(self) -> int:
        return len(self.bases)

    def permutation(self, images: Indices) -> Indices:
        """Where each subspace goes under the invertible linear map that takes v to `images[v]`."""
        vectors = list(images[self.bases.T])
        for k in range(len(vectors)):
            pivot = vectors[k]
            # Adding the pivot makes a vector smaller exactly if it has the pivot's highest bit.
            vectors = [np.minimum(vector, vector ^ pivot) for vector in vectors]
            vectors[k] = pivot
        reduced = np.array(vectors, np.int64).reshape(len(vectors), len(self)).T
        return np.searchsorted(self._keys, self._keys_of(np.sort(reduced, axis=1)))

    def _keys_of(self, bases: Indices) -> Packed:
        shifts = self._bits * np.arange(bases.shape[1], dtype=np.uint64)
        keys: Packed = (bases.astype(np.uint64) << shifts).sum(axis=1)
        return keys


def _with_pivots(pivots: tuple[int, ...]) -> Indices:
    """The reduced bases whose vectors have these highest bits."""
    bases = np.zeros((1, 0), np.int64)
    for pivot in pivots:
        free = np.array([1 << bit for bit in range(pivot) if bit not in pivots], np.int64)
        vectors = (1 << pivot) + gf2.all_sums(free)
        bases = np.column_stack([bases.repeat(len(vectors), axis=0), np.tile(vectors, len(bases))])
    return bases
