"""The sets of points that have a pool of states."""

from typing import Literal, NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.lines import Kind
from hypergrams._solve.searches.operator.tables import odd_overlaps

KINDS: tuple[Kind, ...] = ("lines", "elliptic", "hyperbolic")


class Family(NamedTuple):
    """All points, a quadric in standard position, or the caller's own subset."""

    kind: Kind | Literal["subset"]
    qubits: int

    @property
    def base(self) -> int:
        """The standard base point: Y on qubit 0 if elliptic, else the identity."""
        return (1 << self.qubits | 1) if self.kind == "elliptic" else 0

    def members(self) -> Bits:
        """Which entries of a table are points of a whole family."""
        size = 1 << self.qubits
        if self.kind == "lines":
            inside = np.ones((size, size), np.bool_)
        else:
            inside = odd_overlaps(size) == 0
        if self.kind == "elliptic":
            odd = np.arange(size) & 1 == 1
            inside ^= odd[:, None] ^ odd
        inside[0, 0] = False
        return inside


def families(qubits: int) -> list[Family]:
    """The whole families up to a size, smallest first. One qubit has no elliptic points."""
    every = (Family(kind, size) for size in range(1, qubits + 1) for kind in KINDS)
    return [family for family in every if family != Family("elliptic", 1)]
