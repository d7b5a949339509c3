"""The Walsh-Hadamard and Pauli transforms, in exact arithmetic."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.points import count_y

_SPLIT_FROM = 1 << 10


def walsh_hadamard(values: NDArray[Any]) -> NDArray[Any]:
    """The unnormalised transform along the first axis, in the type of `values`."""
    if values.ndim == 1 and len(values) >= _SPLIT_FROM:
        # Numpy is slow on short rows, so transform the high bits, and then the low ones as if high.
        square = values.reshape(1 << (len(values).bit_length() // 2), -1)
        return walsh_hadamard(walsh_hadamard(square).T).T.ravel()
    result = values.copy()
    half = len(result) // 2
    while half:
        blocks = result.reshape(len(result) // (2 * half), 2, -1)
        low, high = blocks[:, 0], blocks[:, 1]
        # In place, these three steps turn (low, high) into (low + high, low - high).
        low += high
        high *= -2
        high += low
        half //= 2
    return result


def cubic_trace(qubits: int, points: Indices, values: NDArray[Any]) -> int:
    """tr(A^3) for A = sum of values[k] P(points[k]), with values of 1 or -1.

    Write A = S + iK with S symmetric and K antisymmetric, and let M = S + K. Then
    2 tr(A^3) = 3 tr(M M M^T) - tr(M M M), which takes one real product. Up to 12 qubits its sums
    are integers below 2^37, so double precision is exact; the traces are summed in 64-bit integers.
    """
    size = 1 << qubits
    by_z = np.zeros((size, size), np.int32)
    # A word is i^#Y X^x Z^z. M leaves out one factor i where #Y is odd, so only a sign remains.
    signed = np.where(count_y(qubits, points) & 2, -values, values)
    by_z[points & (size - 1), points >> qubits] = signed
    index = np.arange(size, dtype=np.int32)
    # Entry (c, x) of the transform is entry (c ^ x, c) of M, so this is the transpose of M.
    matrix = np.take_along_axis(walsh_hadamard(by_z), index[:, None] ^ index, axis=1)
    real = matrix.astype(np.float64)
    square = (real @ real).astype(np.int64)
    return int(np.sum(square * (3 * matrix - matrix.T))) // 2
