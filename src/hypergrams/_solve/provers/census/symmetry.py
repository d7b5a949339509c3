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

    def then(self, other: "Symmetry") -> "Symmetry":
        """The symmetry that applies this one to an assignment, and then the other."""
        return Symmetry(self.image[other.image], self.flips[other.image] ^ other.flips)


class Lines:
    """A parity system whose contexts all hold three vertices.

    Attributes:
        table: The vertices of each line, one line a row.
        even_basis: A basis of the even sets, one set a row.
    """

    def __init__(self, system: ParitySystem) -> None:
        self.system = system
        self.vertices = system.vertices
        self.table = system.members.reshape(-1, 3)
        # Finding lines by their codes is several times quicker than the general `counterparts`.
        codes = self._codes(self.table)
        self._by_code, self._sorted_codes = np.argsort(codes), np.sort(codes)
        # The columns of H, each tagged with its vertex. A dependency among them is an even set.
        self._columns = gf2.Echelon()
        columns = gf2.transpose(gf2.from_ints(system.rows(), self.vertices), self.vertices)
        tags = [self._columns.add(column, 1 << v) for v, column in enumerate(gf2.to_ints(columns))]
        self.even_basis = [gf2.bits(tag, self.vertices) for tag in tags if tag is not None]

    def inside(self, section: Bits) -> Bits:
        """Which lines lie in a set of vertices, or in each of an array of sets."""
        first, second, third = (section[..., column] for column in self.table.T)
        result: Bits = first & second & third
        return result

    def symmetry(self, image: Indices) -> Symmetry | None:
        """A permutation with flips that restore the signs; None if it breaks a line or has none."""
        codes = self._codes(image[self.table])
        places = np.searchsorted(self._sorted_codes, codes) % len(codes)
        if (self._sorted_codes[places] != codes).any():
            return None
        changed = self.system.negative ^ self.system.negative[self._by_code[places]]
        remainder, flips = self._columns.reduce(gf2.to_ints(gf2.pack(changed[None]))[0])
        return None if remainder else Symmetry(image, gf2.bits(flips, self.vertices))

    def _codes(self, table: Indices) -> Indices:
        """A number for each line: its sorted vertices, as digits in the base `vertices`."""
        codes: Indices = np.sort(table, axis=1) @ (self.vertices ** np.arange(3))
        return codes
