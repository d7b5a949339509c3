"""What the parts of one step share."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.running import ShouldStop
from hypergrams._solve.searches.operator.family import Family
from hypergrams._solve.searches.operator.tables import Table, Transform

_Matrix = TypeVar("_Matrix", bound=NDArray[Any])
_PANEL = 1 << 31  # multiplications between two polls


class StoppedError(Exception):
    """Unwinds a step that was asked to stop."""


class Arena:
    """One family's points, with a step's own scratch space and random numbers."""

    def __init__(
        self, family: Family, members: Bits, rng: np.random.Generator, should_stop: ShouldStop
    ) -> None:
        self.family = family
        self.qubits = family.qubits
        self.size = 1 << family.qubits
        self.mask: Table = members.astype(np.float32)
        self.points = int(np.count_nonzero(members))
        self.transform = Transform(family.qubits)
        self.rng = rng
        self._stopped = should_stop

    @property
    def real(self) -> bool:
        """Whether every word is a real matrix, so that states can be real too."""
        return self.family.kind == "hyperbolic"

    def poll(self) -> None:
        if self._stopped():
            raise StoppedError

    def multiply(self, left: _Matrix, right: _Matrix, out: _Matrix) -> _Matrix:
        """A matrix product that can be stopped part way."""
        rows = max(1, _PANEL // right.size)
        for start in range(0, len(left), rows):
            self.poll()
            np.matmul(left[start : start + rows], right, out=out[start : start + rows])
        return out
