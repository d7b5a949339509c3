"""Closed forms for the lines of W_n and of its quadrics."""

from itertools import product
from math import prod

import numpy as np

from hypergrams._algebra.words import product_phase


def is_elliptic(qubits: int, base: int) -> bool:
    return bool((base & base >> qubits).bit_count() & 1)


def quadric_points(qubits: int, *, elliptic: bool) -> int:
    half = 1 << qubits
    return (half * half + (-half if elliptic else half)) // 2 - 1


def signed_lines(qubits: int, base: int | None) -> int:
    """Positive minus negative lines, in W_n or on the quadric with this base point.

    Sum the phase of P_a P_b over all pairs of vectors. Anticommuting pairs cancel, each line counts
    six times, and the rest have a, b or a + b zero. The sum is a product over the qubits, and stays
    one under the factors (1 + (-1)^Q) / 2 that keep a and b on the quadric.
    """
    if base is None:
        return (int(_one_qubit(0, 0, 0, 0) ** qubits) - 3 * (1 << 2 * qubits) + 2) // 6
    letters = [(base >> qubits + q & 1, base >> q & 1) for q in range(qubits)]
    total = sum(
        prod(_one_qubit(s, t, x, z) for x, z in letters) for s, t in product((0, 1), repeat=2)
    )
    points = quadric_points(qubits, elliptic=is_elliptic(qubits, base))
    return (total // 4 - 3 * points - 1) // 6


def _one_qubit(s: int, t: int, base_x: int, base_z: int) -> int:
    """The sum of phase(a, b) (-1)^(s Q(a) + t Q(b)) over the 16 pairs of letters."""
    x1, z1, x2, z2 = np.indices((2, 2, 2, 2)).reshape(4, -1)
    form_a, form_b = (x & z ^ x & base_z ^ z & base_x for x, z in ((x1, z1), (x2, z2)))
    powers = (product_phase(x1, z1, x2, z2) + 2 * (s * form_a + t * form_b)) % 4
    return int(np.sum(powers == 0) - np.sum(powers == 2))
