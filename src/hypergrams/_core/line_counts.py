"""Closed forms for the lines of W_n and of its quadrics.

The quadric with a given base point is where Q(v) = #Y(v) + <base, v> is even.
"""

from itertools import product
from math import prod

import numpy as np

from hypergrams._algebra.words import product_phase


def is_elliptic(qubits: int, base: int) -> bool:
    """Whether the base point has an odd number of Y. If not, its quadric is hyperbolic."""
    return (base & (base >> qubits)).bit_count() % 2 == 1


def quadric_points(qubits: int, *, elliptic: bool) -> int:
    """The number of points on a quadric."""
    sign = -1 if elliptic else 1
    return ((1 << (2 * qubits)) + sign * (1 << qubits)) // 2 - 1


def signed_lines(qubits: int, base: int | None) -> int:
    """Positive minus negative lines, in W_n or on the quadric with this base point.

    Sum the phase of P_a P_b over all pairs of vectors. Anticommuting pairs cancel, each line counts
    six times, and the rest have a, b or a + b zero. The sum is a product over the qubits, and stays
    one under the factors (1 + (-1)^Q) / 2 that keep a and b on the quadric.
    """
    if base is None:
        points = 4**qubits - 1
        total = _one_qubit(0, 0, 0, 0) ** qubits
    else:
        points = quadric_points(qubits, elliptic=is_elliptic(qubits, base))
        letters = [((base >> (qubits + q)) & 1, (base >> q) & 1) for q in range(qubits)]
        terms = product((0, 1), repeat=2)
        total = sum(prod(_one_qubit(s, t, x, z) for x, z in letters) for s, t in terms) // 4
    return int(total - 3 * points - 1) // 6


def _one_qubit(s: int, t: int, base_x: int, base_z: int) -> int:
    """The sum of phase(a, b) (-1)^(s Q(a) + t Q(b)) over the 16 pairs of letters."""
    x1, z1, x2, z2 = np.indices((2, 2, 2, 2)).reshape(4, -1)
    form_a, form_b = ((x & z) ^ (x & base_z) ^ (z & base_x) for x, z in ((x1, z1), (x2, z2)))
    powers = (product_phase(x1, z1, x2, z2) + 2 * (s * form_a + t * form_b)) % 4
    return int(np.sum(powers == 0) - np.sum(powers == 2))
