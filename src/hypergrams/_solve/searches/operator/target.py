"""The target: the caller's own points, and where they lie in the tables of their space."""

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.points import anticommute
from hypergrams._algebra.words import product_phase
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
        # The transvection at the word W takes P to i W P if they anticommute, and fixes P if not.
        # At the sum of two base points it swaps their quadrics, here the caller's and the standard.
        word = np.array([(lines.base or 0) ^ self.space.base])
        moved = anticommute(qubits, points, word)
        phase = product_phase(*np.divmod(word, 2**qubits), *np.divmod(points, 2**qubits))
        self._entries = np.where(moved, points ^ word, points)
        self._flips = (moved & (phase == 1)) ^ negated_in_table(qubits, self._entries)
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
