"""Between Pauli coefficients and matrices, in real single-precision arithmetic.

A *table* holds the coefficient of X^x Z^z at [x, z]. That is the coefficient of the Hermitian word
up to the sign given by `twisted`. The real matrix of a table is M = S + K, which stands for the
Hermitian matrix S + iK, with S symmetric and K antisymmetric.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.points import count_y

Table = NDArray[np.float32]
State = NDArray[np.complex64]

_LARGEST_FACTOR = 64


def twisted(qubits: int, points: Indices) -> Bits:
    """Whether a table holds minus the coefficient of the Hermitian word at each point."""
    result: Bits = count_y(qubits, points) & 2 != 0
    return result


def odd_overlaps(size: int) -> NDArray[np.uint8]:
    """The parity of x & z at [x, z]."""
    index = np.arange(size, dtype=np.uint16)
    result: NDArray[np.uint8] = np.bitwise_count(index[:, None] & index) & 1
    return result


def hadamard(size: int) -> Table:
    return 1 - 2 * odd_overlaps(size).astype(np.float32)


class Transform:
    """The Pauli transform at one size. It owns scratch space, so it serves one thread."""

    def __init__(self, qubits: int) -> None:
        self.size = size = 1 << qubits
        # BLAS on two Kronecker factors of the Hadamard matrix beats butterflies in numpy.
        low = size if size <= _LARGEST_FACTOR else 1 << (qubits + 1) // 2
        self._low, self._high = hadamard(low), hadamard(size // low)
        index = np.arange(size)
        self._shuffle = (index[:, None] ^ index) * size + index
        self._scratch = self.empty()

    def empty(self) -> Table:
        return np.empty((self.size, self.size), np.float32)

    def rows(self, table: Table, out: Table) -> Table:
        """The Walsh-Hadamard transform of each row. `out` may be `table`."""
        low, high = len(self._low), len(self._high)
        if high == 1:
            return np.matmul(table, self._low, out=out)
        np.matmul(table.reshape(-1, low), self._low, out=self._scratch.reshape(-1, low))
        np.matmul(self._high, self._scratch.reshape(-1, high, low), out=out.reshape(-1, high, low))
        return out

    def matrix(self, table: Table, out: Table, spare: Table) -> Table:
        """The real matrix of a table. `spare` is overwritten."""
        return self.rows(table, spare).take(self._shuffle, out=out, mode="wrap")

    def table(self, matrix: Table, out: Table) -> Table:
        """The table of a real matrix, times the size."""
        return self.rows(matrix.take(self._shuffle, out=out, mode="wrap"), out)

    def expectations(self, state: State) -> Table:
        """The expectation of every word in a state."""
        parts = state.view(np.float32).reshape(-1, 2)
        return self.table(parts @ (_PACK @ parts.T), self.empty())

    def apply(self, matrix: Table, state: State) -> State:
        """The Hermitian matrix that `matrix` stands for, times a state."""
        parts = state.view(np.float32).reshape(-1, 2)
        image = matrix @ parts @ _PACK.T + matrix.T @ parts @ _PACK
        result: State = image.view(np.complex64).ravel() / 2
        return result


# Right multiplication by this takes (Re, Im) of a number to those of (1 - i) times it.
_PACK = np.array([[1, -1], [1, 1]], np.float32)
