"""The *heavy cuts*: every vector x of signs with x'Wx >= need, for a symmetric matrix W of weights.

A *dual* is a diagonal d with diag(d) - W positive definite, as in the semidefinite relaxation of
max-cut. If diag(d) - W = R'R, then x'Wx = sum(d) - |Rx|^2, so the heavy cuts lie in an ellipsoid.
It is empty when sum(d) < need. Otherwise R is triangular, and each sign fixed adds a square to
|Rx|^2. Floats only choose d and R; the listing is in integers.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._solve.provers.census.work import CALL_COST, TooLargeError, Work

Matrix = NDArray[np.int64]

# d and R are held as integers over these denominators. With d below 2^8, the entries of R are below
# 2^22. A layer has fewer than 2^9 vertices, so an entry of Rx is below 2^31, and its square fits.
_DUAL_UNIT = 2**10
_FACTOR_UNIT = 2**18
_LARGEST_DUAL = 255 * _DUAL_UNIT
_NEWTON_STEPS = 80
# At 1 the dual would give the ellipsoid of least volume; a thinner one is quicker to list.
_THINNESS = 1.5
_BATCH = 2**13


def find_dual(weights: Matrix, need: int) -> Work[Matrix]:
    """A dual, times `_DUAL_UNIT`, that leaves a small ellipsoid or none."""
    size = len(weights)
    dual = np.full(size, np.linalg.eigvalsh(weights)[-1] + 0.25)
    for _ in range(_NEWTON_STEPS):
        # The squared radius, once rounding up has added at most two units to each entry.
        gap = dual.sum() + 2 * size / _DUAL_UNIT - need
        if gap < 0:
            break
        # Minimise _THINNESS * size * log(gap) - log det(diag(d) - W), by Newton's method with the
        # Hessian of the second term. A step damped by the Newton decrement stays positive definite.
        inverse = np.linalg.inv(np.diag(dual) - weights)
        gradient = _THINNESS * size / gap - inverse.diagonal()
        step = np.linalg.solve(inverse**2, gradient)
        decrement = np.sqrt(max(gradient @ step, 0))
        dual -= step / (1 + decrement)
        yield 20 * CALL_COST + size**3
        # Stop near the minimum, or once rounding would undo any further gain.
        if decrement < 0.05 or gap < 4 * size / _DUAL_UNIT:
            break
    rounded: Matrix = np.ceil(dual * _DUAL_UNIT).astype(np.int64) + 1
    if rounded.max() > _LARGEST_DUAL:
        raise TooLargeError
    return rounded


def heavy_cuts(weights: Matrix, need: int, dual: Matrix, most: int) -> Work[Bits]:
    """The heavy cuts whose last sign is 1, one to a row, with True for -1.

    The list is exact. More than `most` of them raise TooLargeError.
    """
    size = len(weights)
    factor, squared_radius = _ellipsoid(weights, need, dual)
    yield 40 * CALL_COST + 2 * size**3
    found = [np.zeros((0, size), np.bool_)]
    # A depth-first search, from the last sign to the first, on batches of partial vectors. Each
    # comes with its slack: the squared radius less the squares that its signs have fixed.
    stack = [(np.ones((1, 1), np.int8), np.array([squared_radius - factor[-1, -1] ** 2]))]
    while stack:
        signs, slack = stack.pop()
        row = size - 1 - signs.shape[1]
        yield 15 * CALL_COST + 4 * signs.size
        if row < 0:
            # The rounded ellipsoid is a little too large, so test each whole vector.
            heavy = ((signs @ weights) * signs).sum(axis=1) >= need
            found.append(signs[heavy] < 0)
            yield size * signs.size
            most -= len(found[-1])
            if most < 0:
                raise TooLargeError
            continue
        # This row's entry of Rx, with a column for each value of the next sign.
        entries = (signs @ factor[row, row + 1 :])[:, None] + factor[row, row] * np.array([1, -1])
        slack = slack[:, None] - entries**2
        parent, column = np.nonzero(slack >= 0)
        signs = np.column_stack([(1 - 2 * column).astype(np.int8), signs[parent]])
        slack = slack[parent, column]
        for start in range(0, len(slack), _BATCH):
            stack.append((signs[start : start + _BATCH], slack[start : start + _BATCH]))
    return np.concatenate(found)


def _ellipsoid(weights: Matrix, need: int, dual: Matrix) -> tuple[Matrix, int]:
    """An upper triangular integer matrix R, and a bound on |Rx|^2 for the heavy cuts."""
    scale = _FACTOR_UNIT**2 // _DUAL_UNIT
    matrix = scale * (np.diag(dual) - _DUAL_UNIT * weights)
    factor = np.rint(np.linalg.cholesky(matrix).T).astype(np.int64)
    # Rounding leaves a remainder E. For any signs, x'Ex is at least the trace of E less the sizes
    # of its other entries.
    remainder = matrix - factor.T @ factor
    off_diagonal = np.abs(remainder).sum() - np.abs(remainder.diagonal()).sum()
    least = int(remainder.trace() - off_diagonal)
    return factor, scale * (int(dual.sum()) - _DUAL_UNIT * need) - least
