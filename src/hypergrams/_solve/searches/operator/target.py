"""The caller's points, as seen from the standard position of their family."""

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.points import anticommute
from hypergrams._algebra.words import product_phase
from hypergrams._core.lines import LineSet
from hypergrams._solve.searches.operator.family import Family
from hypergrams._solve.searches.operator.tables import twisted


class Target:
    """Translates assignments to and from tables, given as bits that are set where negative."""

    def __init__(self, lines: LineSet) -> None:
        qubits, points = lines.qubits, lines.points
        self.family = Family(lines.kind or "subset", qubits)
        # The transvection at w takes P to i W P if they anticommute, and so swaps two quadrics.
        word = np.array([(lines.base or 0) ^ self.family.base])
        moved = anticommute(qubits, points, word)
        phase = product_phase(*np.divmod(word, 1 << qubits), *np.divmod(points, 1 << qubits))
        self._entries = np.where(moved, points ^ word, points)
        self._flips = (moved & (phase == 1)) ^ twisted(qubits, self._entries)
        self.subset = None if lines.kind else self._spread(np.ones(len(points), np.bool_))

    def assignment(self, negative: Bits) -> Bits:
        result: Bits = negative.reshape(-1)[self._entries] ^ self._flips
        return result

    def table(self, minus: Bits) -> Bits:
        return self._spread(minus ^ self._flips)

    def _spread(self, values: Bits) -> Bits:
        size = 1 << self.family.qubits
        table = np.zeros((size, size), np.bool_)
        table.reshape(-1)[self._entries] = values
        return table
