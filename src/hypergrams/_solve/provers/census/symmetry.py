"""Symmetries of a set of signed lines, as they act on assignments."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.hypergraph import ParitySystem


@dataclass(frozen=True, eq=False)
class Symmetry:
    """Sends the assignment f to `f[image] ^ flips`, which permutes the lines that it violates."""

    image: Indices
    flips: Bits

    @staticmethod
    def identity(vertices: int) -> "Symmetry":
        return Symmetry(np.arange(vertices), np.zeros(vertices, np.bool_))

    def then(self, other: "Symmetry") -> "Symmetry":
        return Symmetry(self.image[other.image], self.flips[other.image] ^ other.flips)


class Lines:
    """A parity system whose contexts all hold three vertices."""

    def __init__(self, system: ParitySystem) -> None:
        self.vertices = system.vertices
        self.table = system.members.reshape(-1, 3)
        self.negative = system.negative
        self._order = np.argsort(self._codes(self.table))
        self._sorted = self._codes(self.table)[self._order]
        self._columns = gf2.Echelon()
        columns = gf2.transpose(gf2.from_ints(system.rows(), self.vertices), self.vertices)
        found = [self._columns.add(column, 1 << v) for v, column in enumerate(gf2.to_ints(columns))]
        # A basis of the sets of vertices that meet every line evenly.
        self.kernel = self._unpack([tag for tag in found if tag is not None])

    def inside(self, section: Bits) -> Bits:
        """Which lines lie in a set of vertices, or in each of an array of sets."""
        first, second, third = (section[..., column] for column in self.table.T)
        result: Bits = first & second & third
        return result

    def unsatisfied(self, minus: Bits) -> Bits:
        result: Bits = np.bitwise_xor.reduce(minus[self.table], axis=1) ^ self.negative
        return result

    def symmetry(self, image: Indices) -> Symmetry | None:
        """The flips that make a permutation a symmetry, if it keeps the lines and there are any."""
        codes = self._codes(image[self.table])
        places = np.searchsorted(self._sorted, codes) % len(codes)
        if (self._sorted[places] != codes).any():
            return None
        changed = self.negative ^ self.negative[self._order[places]]
        left, flips = self._columns.reduce(gf2.to_ints(gf2.pack(changed[None]))[0])
        return None if left else Symmetry(image, self._unpack([flips])[0])

    def _codes(self, table: Indices) -> Indices:
        codes: Indices = np.sort(table, axis=1) @ self.vertices ** np.arange(3)
        return codes

    def _unpack(self, sets: list[int]) -> Bits:
        return gf2.unpack(gf2.from_ints(sets, self.vertices), self.vertices)
