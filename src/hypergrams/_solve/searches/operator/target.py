"""The target: the caller's own points, and where they lie in the tables of their space."""

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.points import transvected
from hypergrams._core.lines import LineSet
from hypergrams._solve.searches.operator.spaces import LineSpace
from hypergrams._solve.searches.operator.tables import negated_in_table


class Target:
    """Translates assignments to and from tables of bits, which are True for the sign -1.

    Attributes:
        subset: The members of the space, or None if it is a polar space.
    """

    def __init__(self, lines: LineSet) -> None:
        qubits, points = lines.qubits, lines.points
        self.space = LineSpace(lines.kind or "subset", qubits)
        # The transvection at the sum of two base points swaps their quadrics, here the caller's and
        # the standard.
        word = np.array([(lines.base or 0) ^ self.space.base])
        self._entries, negated = transvected(qubits, points, word)
        self._flips = negated ^ negated_in_table(qubits, self._entries)
        self.subset = None if lines.kind else self._tabulate(np.ones(len(points), np.bool_))

    def assignment(self, negative: Bits) -> Bits:
        """The assignment that a table stands for."""
        result: Bits = negative.reshape(-1)[self._entries] ^ self._flips
        return result

    def table(self, minus: Bits) -> Bits:
        """The inverse of `assignment`."""
        return self._tabulate(minus ^ self._flips)

    def _tabulate(self, values: Bits) -> Bits:
        size = 2**self.space.qubits
        table = np.zeros((size, size), np.bool_)
        table.reshape(-1)[self._entries] = values
        return table
