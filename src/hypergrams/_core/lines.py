"""Implied contexts: every line among a set of points, never listed unless asked."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import points as geometry
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.transform import cubic_trace, walsh_hadamard
from hypergrams._algebra.words import Words
from hypergrams._base.limits import require_listable
from hypergrams._core import line_counts
from hypergrams._core.hypergraph import Hypergraph, ParitySystem

Kind = Literal["lines", "elliptic", "hyperbolic"]


@dataclass(frozen=True, eq=False)
class LineSet:
    """The lines of W_n among distinct non-zero points; vertex k is `points[k]`."""

    qubits: int
    points: NDArray[np.int64]

    @staticmethod
    def whole(qubits: int) -> "LineSet":
        return LineSet(qubits, geometry.all_points(qubits))

    @staticmethod
    def quadric(qubits: int, base: int) -> "LineSet":
        points = geometry.all_points(qubits)
        return LineSet(qubits, points[geometry.on_quadric(qubits, points, base)])

    @cached_property
    def index(self) -> NDArray[np.int32]:
        """The vertex at each of the 4^n points, or -1."""
        index = np.full(4**self.qubits, -1, np.int32)
        index[self.points] = np.arange(len(self.points), dtype=np.int32)
        return index

    @cached_property
    def words(self) -> Words:
        return Words.from_points(self.qubits, self.points)

    @cached_property
    def base(self) -> int | None:
        """The base point, if the points are exactly those of a quadric."""
        n = self.qubits
        # A word with a single X or Z has no Y, so it tells one bit of the base point.
        absent = self.index[geometry.dual(n, 1 << np.arange(2 * n))] < 0
        base = sum(1 << bit for bit in np.flatnonzero(absent).tolist())
        if len(self.points) != line_counts.quadric_points(
            n, elliptic=line_counts.is_elliptic(n, base)
        ):
            return None
        return base if geometry.on_quadric(n, self.points, base).all() else None

    @cached_property
    def kind(self) -> Kind | None:
        """The family that the points form, recognised from the points alone."""
        if len(self.points) == 4**self.qubits - 1:
            return "lines"
        if self.base is None:
            return None
        return "elliptic" if line_counts.is_elliptic(self.qubits, self.base) else "hyperbolic"

    @cached_property
    def count(self) -> int:
        """The number of lines."""
        if self.kind is None:
            return int(self.degrees.sum()) // 3
        return len(self.points) * self._lines_through_a_point() // 3

    @cached_property
    def degrees(self) -> Indices:
        """How many lines pass through each point."""
        if self.kind is not None:
            return np.broadcast_to(self._lines_through_a_point(), len(self.points))
        # With Q the parity of #Y, a and b commute when Q(a) + Q(b) + Q(a + b) is even.
        signs = 1 - 2 * (geometry.count_y(self.qubits, self.points) & 1).astype(np.int64)
        return (self._self_convolution(1) + signs * self._self_convolution(signs)) // 4

    @cached_property
    def negative_count(self) -> int:
        if self.kind is None:
            return self.violated(np.zeros(len(self.points), np.bool_))
        return (self.count - line_counts.signed_lines(self.qubits, self.base)) // 2

    def violated(self, minus: Bits) -> int:
        """How many lines an assignment violates, exactly."""
        trace = cubic_trace(self.qubits, self.points, 1 - 2 * minus.astype(np.int8))
        return (self.count - trace // (6 << self.qubits)) // 2

    @cached_property
    def system(self) -> ParitySystem:
        """The lines as increasing triples of vertices, in lexicographic order."""
        require_listable(self.count, 3 * self.count)
        table = np.empty((self.count, 3), np.int32)
        negative = np.empty(self.count, np.bool_)
        filled = 0
        for first in np.flatnonzero(self.degrees).tolist():
            second, third = self.lines_from(first)
            rows = slice(filled, filled + len(second))
            table[rows, 0], table[rows, 1], table[rows, 2] = first, second, third
            negative[rows] = geometry.negative_lines(
                self.qubits, self.points[first : first + 1], self.points[second]
            )
            filled = rows.stop
        return Hypergraph.from_table(len(self.points), table).signed(negative)

    def lines_from(self, first: int) -> tuple[Indices, Indices]:
        """The second and third vertices of the lines whose least vertex is `first`."""
        point, later = int(self.points[first]), self.points[first + 1 :]
        second = first + 1 + np.flatnonzero(~geometry.anticommute(self.qubits, later, point))
        third = self.index[self.points[second] ^ point]
        return second[third > second], third[third > second]

    def _lines_through_a_point(self) -> int:
        # They are the points of the same family on one qubit less.
        if self.kind == "lines":
            return (1 << 2 * self.qubits - 2) - 1
        return line_counts.quadric_points(self.qubits - 1, elliptic=self.kind == "elliptic")

    def _self_convolution(self, values: Indices | int) -> Indices:
        function = np.zeros(4**self.qubits, np.int64)
        function[self.points] = values
        scaled: Indices = walsh_hadamard(walsh_hadamard(function) ** 2)[self.points]
        return scaled >> 2 * self.qubits
