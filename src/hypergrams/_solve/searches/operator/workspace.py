"""What the trials of one batch share."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.running import ShouldStop
from hypergrams._solve.searches.operator.spaces import LineSpace
from hypergrams._solve.searches.operator.tables import Table, Transform

_Matrix = TypeVar("_Matrix", bound=NDArray[Any])
PRODUCTS_BETWEEN_POLLS = 2**31


class StoppedError(Exception):
    """Unwinds a batch that was asked to stop."""


class Workspace:
    """The points of one space, with scratch arrays and random numbers for one thread.

    Attributes:
        size: The dimension D of a state.
        mask: The table that is 1 at the points and 0 elsewhere.
        points: How many points there are.
        real: Whether every word is a real matrix, so that states can be real too.
    """

    def __init__(
        self, space: LineSpace, members: Bits, rng: np.random.Generator, should_stop: ShouldStop
    ) -> None:
        self.space = space
        self.qubits = space.qubits
        self.size = 2**space.qubits
        self.mask: Table = members.astype(np.float32)
        self.points = int(np.count_nonzero(members))
        self.real = space.kind == "hyperbolic"
        self.transform = Transform(space.qubits)
        self.rng = rng
        self.should_stop = should_stop

    def poll(self) -> None:
        """Raise StoppedError if the batch has been asked to stop."""
        if self.should_stop():
            raise StoppedError

    def multiply(self, left: _Matrix, right: _Matrix, out: _Matrix) -> _Matrix:
        """Write the matrix product into `out` and return it, polling between blocks of rows."""
        rows = max(1, PRODUCTS_BETWEEN_POLLS // right.size)
        for start in range(0, len(left), rows):
            self.poll()
            np.matmul(left[start : start + rows], right, out=out[start : start + rows])
        return out
