"""Every vector x of signs with x'Wx >= need, from a dual of the semidefinite relaxation.

If diag(d) - W = R'R, then x'Wx = sum(d) - |Rx|^2, so these vectors lie in an ellipsoid. It is empty
when sum(d) < need. Otherwise R is triangular, and each sign fixed adds a square to |Rx|^2.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._solve.provers.census.work import CALL, TooLargeError, Work

Matrix = NDArray[np.int64]

DUAL_UNIT = 1 << 10
_LARGEST_DUAL = 255 * DUAL_UNIT
_FACTOR_UNIT = 1 << 18
_NEWTON_STEPS = 80
# At 1 the dual would give the ellipsoid of least volume; a thinner one has fewer nodes.
_THINNESS = 1.5
_BATCH = 1 << 13


def find_dual(weights: Matrix, need: int) -> Work[Matrix]:
    """A diagonal, in units of 1 / DUAL_UNIT, that leaves a small ellipsoid or none."""
    size = len(weights)
    dual = np.full(size, np.linalg.eigvalsh(weights)[-1] + 0.25)
    for _ in range(_NEWTON_STEPS):
        # Rounding up will add at most two units to each entry.
        gap = dual.sum() + 2 * size / DUAL_UNIT - need
        if gap < 0:
            break
        inverse = np.linalg.inv(np.diag(dual) - weights)
        gradient = _THINNESS * size / gap - inverse.diagonal()
        step = np.linalg.solve(inverse**2, gradient)
        decrement = np.sqrt(max(gradient @ step, 0))
        # A damped step of Newton's method on the log-determinant stays positive definite.
        dual -= step / (1 + decrement)
        yield 20 * CALL + size**3
        if decrement < 0.05 or gap < 4 * size / DUAL_UNIT:
            break
    rounded: Matrix = np.ceil(dual * DUAL_UNIT).astype(np.int64) + 1
    if rounded.max() > _LARGEST_DUAL:
        raise TooLargeError
    return rounded


def heavy_cuts(weights: Matrix, need: int, dual: Matrix, most: int) -> Work[Bits]:
    """The vectors whose last sign is 1, one to a row, True for -1. Exact; at most `most`."""
    size = len(weights)
    factor, radius = _ellipsoid(weights, need, dual)
    yield 40 * CALL + 2 * size**3
    found = [np.zeros((0, size), np.bool_)]
    # A node has the signs from some place on, and what is left of the radius after their squares.
    stack = [(np.ones((1, 1), np.int8), np.array([radius - factor[-1, -1] ** 2]))]
    while stack:
        signs, left = stack.pop()
        row = size - 1 - signs.shape[1]
        yield 15 * CALL + 4 * signs.size
        if row < 0:
            found.append(signs[(signs @ weights * signs).sum(axis=1) >= need] < 0)
            yield size * signs.size
            if (most := most - len(found[-1])) < 0:
                raise TooLargeError
            continue
        terms = (signs @ factor[row, row + 1 :])[:, None] + factor[row, row] * np.array([1, -1])
        left = left[:, None] - terms**2
        parent, negative = np.nonzero(left >= 0)
        signs = np.column_stack([(1 - 2 * negative).astype(np.int8), signs[parent]])
        left = left[parent, negative]
        stack += [
            (signs[k : k + _BATCH], left[k : k + _BATCH]) for k in range(0, len(left), _BATCH)
        ]
    return np.concatenate(found)


def _ellipsoid(weights: Matrix, need: int, dual: Matrix) -> tuple[Matrix, int]:
    """An upper triangular integer matrix R, and a bound on |Rx|^2 for the vectors sought."""
    scale = _FACTOR_UNIT**2 // DUAL_UNIT
    matrix = scale * (np.diag(dual) - DUAL_UNIT * weights)
    factor = np.rint(np.linalg.cholesky(matrix).T).astype(np.int64)
    remainder = matrix - factor.T @ factor
    diagonal = remainder.diagonal()
    least = int(diagonal.sum() + np.abs(diagonal).sum() - np.abs(remainder).sum())
    return factor, scale * (int(dual.sum()) - DUAL_UNIT * need) - least
