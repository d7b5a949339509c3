"""The hyperplanes of W_n, which are its perp sets and quadrics.

A line lies in a hyperplane, or *leaves* it, and then has exactly two points outside.
"""

from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.points import anticommute, count_y, dual, on_quadric
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._core.lines import LineSet


class Hyperplane(NamedTuple):
    """The quadric with the base point `word`, or the points that commute with `word`."""

    word: int
    is_quadric: bool

    def outside(self, lines: LineSet) -> Bits:
        if self.is_quadric:
            return ~on_quadric(lines.qubits, lines.points, self.word)
        return anticommute(lines.qubits, lines.points, self.word)


def sums_outside(lines: LineSet, values: Indices, *, quadrics: bool) -> Indices:
    """For each word, the sum of the values of the points outside its quadric or its perp set."""
    n, values = lines.qubits, values.astype(np.int64)
    odd = (count_y(n, lines.points) & 1).astype(np.bool_)
    table = np.zeros(4**n, np.int64)
    table[dual(n, lines.points)] = np.where(odd & quadrics, -values, values)
    # The transform is the sum inside less the sum outside.
    sums: Indices = (values.sum() - walsh_hadamard(table)) // 2
    return sums


def most_left(lines: LineSet, degrees: Indices) -> tuple[Hyperplane, int]:
    """The hyperplane that most of some lines leave, and how many do.

    `degrees` says how many of those lines pass through each point.
    """
    sums = np.stack([sums_outside(lines, degrees, quadrics=kind) for kind in (False, True)])
    is_quadric, word = divmod(int(sums.argmax()), sums.shape[1])
    return Hyperplane(word, bool(is_quadric)), int(sums.max()) // 2
