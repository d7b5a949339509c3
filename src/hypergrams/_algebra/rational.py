"""Exact linear algebra over the rationals, by FLINT, which is imported only when it is needed."""

from fractions import Fraction
from math import gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Indices

_BLOCK_ROWS = 1 << 12


def rank(matrix: NDArray[Any]) -> int:
    """That of a matrix of small whole numbers.

    >>> rank(np.array([[1, 2], [2, 4], [3, 6]]))
    1
    """
    return int(_gram(matrix if len(matrix) >= matrix.shape[1] else matrix.T).rank())


def kernel_vector(matrix: Indices) -> list[int] | None:
    """The shortest whole vector in the kernel with a sum of at least 0, if the kernel is a line.

    >>> kernel_vector(np.array([[2, -4], [-1, 2]]))
    [2, 1]
    """
    basis, dimension = _gram(matrix).nullspace()
    if dimension != 1:
        return None
    vector = [int(basis[row, 0]) for row in range(matrix.shape[1])]
    divisor = gcd(*vector) if sum(vector) >= 0 else -gcd(*vector)
    return [entry // divisor for entry in vector]


def projection_diagonal(sums: Indices, sizes: Indices, single: int) -> Fraction:
    """One entry on the diagonal of the orthogonal projection onto a span of vectors.

    The coordinates fall into classes of these sizes, and the vectors are constant on each. A row of
    `sums` has one vector's sum over each class. The entry is that of the class `single`, of size 1.
    """
    from flint import fmpq, fmpq_mat

    reduced, count = fmpq_mat(_gram(sums)).rref()
    rows = reduced.tolist()[:count]
    means = [
        [entry * fmpq(1, int(size)) for entry, size in zip(row, sizes, strict=True)] for row in rows
    ]
    products = fmpq_mat(rows) * fmpq_mat(means).transpose()
    overlaps = fmpq_mat([[row[single]] for row in rows])
    entry = (overlaps.transpose() * products.solve(overlaps))[0, 0]
    return Fraction(int(entry.p), int(entry.q))


def column_products(matrix: Indices) -> NDArray[np.object_]:
    """The inner product of each two columns, as Python's integers, however large."""
    from flint import fmpz_mat

    exact = fmpz_mat(matrix.tolist())
    products = list(map(int, (exact.transpose() * exact).entries()))
    return np.array(products, object).reshape(matrix.shape[1], -1)


def _gram(matrix: NDArray[Any]) -> Any:
    """The products of the columns, as a matrix of FLINT. It has the same kernel and row space."""
    from flint import fmpz_mat

    assert len(matrix) * int(np.abs(matrix).max(initial=0)) ** 2 < 2**53, "floats must be exact"
    gram = np.zeros((matrix.shape[1], matrix.shape[1]))
    for start in range(0, len(matrix), _BLOCK_ROWS):
        block = matrix[start : start + _BLOCK_ROWS].astype(np.float64)
        gram += block.T @ block
    return fmpz_mat(gram.astype(np.int64).tolist())
