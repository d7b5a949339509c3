"""The sets of points that have a pool of states."""

from typing import Literal, NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.lines import Kind
from hypergrams._solve.searches.operator.tables import odd_overlaps

KINDS: tuple[Kind, ...] = ("lines", "elliptic", "hyperbolic")


class LineSpace(NamedTuple):
    """A set of points, with all the lines among them.

    It is a polar space (W_n, or the quadric with the standard base point), or else the caller's own
    subset of the points.
    """

    kind: Kind | Literal["subset"]
    qubits: int

    @property
    def base(self) -> int:
        """The standard base point: Y on qubit 0 if elliptic, else the identity."""
        return (1 << self.qubits) | 1 if self.kind == "elliptic" else 0

    def members(self) -> Bits:
        """Whether the word at [x, z] is a point of this polar space."""
        size = 2**self.qubits
        if self.kind == "lines":
            inside = np.ones((size, size), np.bool_)
        else:
            inside = odd_overlaps(size) == 0  # The words with an even number of Y.
        if self.kind == "elliptic":
            # That rule is reversed for the words that anticommute with Y on qubit 0.
            on_qubit_0 = np.arange(size) % 2 == 1
            inside ^= on_qubit_0[:, None] ^ on_qubit_0
        inside[0, 0] = False
        return inside


def polar_spaces(most_qubits: int) -> list[LineSpace]:
    """The polar spaces up to a size, smallest first. One qubit has no elliptic points."""
    every = (LineSpace(kind, qubits) for qubits in range(1, most_qubits + 1) for kind in KINDS)
    return [space for space in every if space != LineSpace("elliptic", 1)]
