"""Between Pauli coefficients and matrices, in real single-precision arithmetic.

A *table* holds a coefficient for each word, at [x, z]. Its *real matrix* M is the sum of these
coefficients times X^x Z^z. Write M = S + K, with S symmetric and K antisymmetric. Then M stands for
the Hermitian matrix S + iK, in half the memory.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.points import count_y

Table = NDArray[np.float32]
State = NDArray[np.complex64]

_LARGEST_UNFACTORED = 64
# Right multiplication by this takes (Re, Im) of a number to those of (1 - i) times it.
_ONE_MINUS_I = np.array([[1, -1], [1, 1]], np.float32)


def negated_in_table(qubits: int, points: Indices) -> Bits:
    """Whether a table holds minus the coefficient of the Hermitian word at each point.

    That word is i^(#Y) X^x Z^z, and S + iK supplies only the factor 1 or i.
    """
    result: Bits = (count_y(qubits, points) & 2) != 0
    return result


def odd_overlaps(size: int) -> NDArray[np.uint8]:
    """The parity of x & z at [x, z]."""
    index = np.arange(size, dtype=np.uint16)
    result: NDArray[np.uint8] = np.bitwise_count(index[:, None] & index) & 1
    return result


def hadamard(size: int) -> Table:
    """The matrix of the unnormalised Walsh-Hadamard transform."""
    return 1 - 2 * odd_overlaps(size).astype(np.float32)


class Transform:
    """The Pauli transform at one size. It owns scratch space, so it serves one thread.

    X^x Z^z has the entry (-1)^(z.c) at [x ^ c, c]. So a table becomes its real matrix by a
    Walsh-Hadamard transform of each row, and then a shuffle of [x, c] to [x ^ c, c]. The shuffle is
    its own inverse. Its indices are all in range, and mode="wrap" only spares `take` a copy.
    """

    def __init__(self, qubits: int) -> None:
        self.size = size = 2**qubits
        # BLAS on two Kronecker factors of the Hadamard matrix beats butterflies in numpy.
        low = size if size <= _LARGEST_UNFACTORED else 2 ** ((qubits + 1) // 2)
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
        """The table of the expectation of every word in a state."""
        parts = state.view(np.float32).reshape(-1, 2)
        # This product is the real matrix of the projector onto the state.
        return self.table(parts @ (_ONE_MINUS_I @ parts.T), self.empty())

    def apply(self, matrix: Table, state: State) -> State:
        """S + iK times a state. In terms of the real matrix, that is ((1+i) M + (1-i) M^T) / 2."""
        parts = state.view(np.float32).reshape(-1, 2)
        image = matrix @ parts @ _ONE_MINUS_I.T + matrix.T @ parts @ _ONE_MINUS_I
        result: State = image.view(np.complex64).ravel() / 2
        return result
