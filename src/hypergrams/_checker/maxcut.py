"""Listing every vector x of signs with x'Wx >= need, from a dual d, in integers alone.

Let M = diag(d) - W. Then x'Mx = sum(d) - x'Wx, so these vectors have x'Mx <= sum(d) - need. Write
M = R'R + E with R upper triangular. Whatever R is, x'Ex is at least the trace of E less the size
of its other entries, which leaves a bound on |Rx|^2. That is a sum of squares, of which the k-th
from the end depends on the last k signs only, so most choices of them can be dropped early.
"""

from collections.abc import Callable, Iterator
from math import isqrt

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import CertificateError

Matrix = NDArray[np.int64]

# Within these limits, and with weights and `need` below 2^20, no integer here passes 2^63.
LARGEST_SIZE = 1 << 7
LARGEST_DUAL = 1 << 18
_LARGEST_ROOT = 1 << 24
# A dual is in units of 2^-10, and M in units of 2^-40.
_ONE = 1 << 40
_DUAL_UNIT = _ONE >> 10
_BATCH = 1 << 13


def heavy_cuts(
    weights: Matrix, need: int, dual: Matrix, spend: Callable[[int], None]
) -> Iterator[Bits]:
    """The vectors, in batches of rows with True for -1. Of x and -x, the one that ends in 1."""
    size = len(weights)
    spend(size * (size**2 + 10_000))
    root, rest = _factor(np.diag(dual) * _DUAL_UNIT - weights * _ONE)
    off_diagonal = np.abs(rest - np.diag(rest.diagonal())).sum()
    # The bound on |Rx|^2.
    radius = dual.sum() * _DUAL_UNIT - need * _ONE - (rest.trace() - off_diagonal)

    def extend(tails: Matrix, left: Matrix) -> Iterator[Bits]:
        """Each row of `tails` holds the last signs of a vector, with `left` of the bound unused."""
        spend(8 * tails.size + 30_000)
        row = size - 1 - tails.shape[1]
        if row < 0:
            yield tails[((tails @ weights) * tails).sum(axis=1) >= need] < 0
            return
        signs = [1] if row == size - 1 else [1, -1]
        tails = np.concatenate([np.insert(tails, 0, sign, axis=1) for sign in signs])
        left = np.tile(left, len(signs)) - (tails @ root[row, row:]) ** 2
        tails, left = tails[left >= 0], left[left >= 0]
        for start in range(0, len(left), _BATCH):
            yield from extend(tails[start : start + _BATCH], left[start : start + _BATCH])

    return extend(np.zeros((1, 0), np.int64), np.array([radius]))


def _factor(matrix: Matrix) -> tuple[Matrix, Matrix]:
    """Cholesky's method, rounding down: R, and the remainder E that makes M = R'R + E exact."""
    root, rest = np.zeros_like(matrix), matrix.copy()
    for k in range(len(matrix)):
        if rest[k, k] > 0:
            root[k, k:] = rest[k, k:] // isqrt(rest[k, k])
        if rest[k, k] <= 0 or np.abs(root[k]).max() > _LARGEST_ROOT:
            raise CertificateError("its dual does not make the matrix positive definite.")
        rest -= np.outer(root[k], root[k])
    return root, rest
