"""Listing every vector x of signs with x'Wx >= need, in exact integers (Lemma 4).

For any diagonal d, let M = diag(d) - W. Those vectors have x'Mx <= sum(d) - need. Write
M = R'R + E with R upper triangular. Then |Rx|^2 <= sum(d) - need + sum|E|, whatever R is. The last
k entries of Rx depend only on the last k signs, so most choices of them can be dropped early.
"""

from collections.abc import Iterator
from math import isqrt

import numpy as np

from . import costs
from .budget import Budget
from .errors import require
from .pauli import Array

# Within these limits, and with W below 2^16 and `need` below 2^20, no integer here reaches 2^63.
MOST_SIGNS = 2**9
DUAL_LIMIT = 2**18
_ROOT_LIMIT = 2**24
# M is held in units of 2^-40, and d is given in units of 2^-10.
_ONE = 2**40
_DUAL_UNIT = 2**30
_BATCH = 2**11
_WAITING_SIGNS = 2**25  # In the batches at all depths together.


def heavy_cuts(weights: Array, need: int, dual: list[int], budget: Budget) -> Iterator[Array]:
    """The vectors, as batches of rows with True for -1. Of x and -x, the one that ends in 1."""
    size = len(weights)
    budget.charge(costs.factoring(size))
    root, remainder = _cholesky(np.diag(dual) * _DUAL_UNIT - weights * _ONE)
    radius = sum(dual) * _DUAL_UNIT - need * _ONE + int(np.abs(remainder).sum())
    # Each row of a batch has its signs after `place` chosen, and 0 for the others. It comes with
    # what the squares of those entries of Rx have left of the radius. Signs are held as doubles,
    # whose sums here are integers below 2^34, and so exact.
    batches = [(size - 1, np.zeros((1, size)), np.array([radius]))]
    step = min(_BATCH, _WAITING_SIGNS // size**2)
    while batches:
        place, signs, left = batches.pop()
        budget.charge(costs.cuts(len(signs), size))
        if place < 0:
            yield signs[((signs @ weights) * signs).sum(axis=1) >= need] < 0
            continue
        choices = np.array([1] if place == size - 1 else [1, -1])
        entries = (signs @ root[place]).astype(np.int64)[:, None] + root[place, place] * choices
        # An entry of 2^31 is past any radius already, and a larger one would overflow.
        left = left[:, None] - np.minimum(np.abs(entries), 2**31) ** 2
        rows, chosen = np.nonzero(left >= 0)
        signs, left = signs.take(rows, axis=0), left[rows, chosen]
        signs[:, place] = choices[chosen]
        for start in range(0, len(signs), step):
            batches.append((place - 1, signs[start : start + step], left[start : start + step]))


def _cholesky(matrix: Array) -> tuple[Array, Array]:
    """Cholesky's method, rounding down: R, and the remainder E that makes M = R'R + E exact."""
    root, remainder = np.zeros_like(matrix), matrix.copy()
    for k in range(len(matrix)):
        pivot = isqrt(max(0, int(remainder[k, k])))
        usable = np.abs(remainder[k, k:]).max() < pivot * _ROOT_LIMIT
        require(usable, "N11", "its dual does not make the matrix positive definite")
        root[k, k:] = remainder[k, k:] // pivot
        remainder[k:, k:] -= np.outer(root[k, k:], root[k, k:])
    return root, remainder
