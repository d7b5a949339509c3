"""Points of W_n: words on few qubits, as the integers `(x << qubits) | z`.

W_n is the symplectic polar space: its points are the words on n qubits other than the identity, and
its lines are the commuting triples whose product is plus or minus the identity.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.words import product_phase


def all_points(qubits: int) -> NDArray[np.int64]:
    """Every word but the identity, in alphabetical order."""
    points = np.zeros(1, np.int64)
    for qubit in range(qubits):
        x, z = 1 << (qubits + qubit), 1 << qubit
        points = (points[:, None] | np.array([0, x, x | z, z])).ravel()
    return points[1:]


def dual(qubits: int, points: Indices) -> Indices:
    """Swap x and z, which turns the symplectic form into the dot product."""
    z_mask = (1 << qubits) - 1
    return ((points & z_mask) << qubits) | (points >> qubits)


def anticommute(qubits: int, points: Indices, others: Indices | int) -> Bits:
    overlap = points & dual(qubits, np.asarray(others))
    result: Bits = (np.bitwise_count(overlap) & 1).view(np.bool_)
    return result


def count_y(qubits: int, points: Indices) -> NDArray[np.uint8]:
    """The number of letters Y in each word."""
    result: NDArray[np.uint8] = np.bitwise_count(points & (points >> qubits))
    return result


def on_quadric(qubits: int, points: Indices, base: int) -> Bits:
    """Whether each point v is on the quadric with this base point: #Y(v) + <base, v> is even."""
    result: Bits = (count_y(qubits, points) & 1) == anticommute(qubits, points, base)
    return result


def negative_lines(qubits: int, first: Indices, second: Indices) -> Bits:
    """Whether the line through two commuting points has the product minus the identity."""
    z_mask = (1 << qubits) - 1
    phase = product_phase(first >> qubits, first & z_mask, second >> qubits, second & z_mask)
    result: Bits = phase == 2
    return result


def transvected(qubits: int, points: Indices, words: Indices) -> tuple[Indices, Bits]:
    """The images of points under the transvections at words, and which images are negated.

    The transvection at W takes P to i W P if they anticommute, and fixes P if not.
    """
    moved = anticommute(qubits, points, words)
    phase = product_phase(*np.divmod(words, 2**qubits), *np.divmod(points, 2**qubits))
    return points ^ (moved * words), moved & (phase == 1)
