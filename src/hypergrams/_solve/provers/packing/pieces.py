"""Finding the pieces of a packing, which are the columns of its linear program.

A *piece* is a set of contexts with a proved lower bound on its degree. The *prices* of the contexts
are the solution of the dual program. A piece can raise the bound if its degree exceeds its price.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Packed
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.provers.packing.pieces_kernel import (
    MOST_CONTEXTS,
    Incidence,
    grow,
    piece_degree,
)

Prices = NDArray[np.float64]
Piece = tuple[int, ...]
Pieces = dict[Piece, int]
"""Each piece with the bound on its degree."""

_GROWTH_WORK = 120_000_000  # For one call, in rough operations of the kernel.
_NOISE_LENGTH = 10_007  # A prime, so that the cycle does not fall in step with the trials.


@dataclass(frozen=True, eq=False)
class Equations:
    """The contexts as equations over GF(2), with those that a branching has decided substituted.

    Attributes:
        system: The contexts before any was decided.
        incidence: That of `system`. Pieces grow along it, whatever has been decided since.
        rows: The variables of each equation, as the bits of an integer.
        negative: The right side of each equation.
    """

    system: ParitySystem
    incidence: Incidence
    rows: list[int]
    negative: Bits

    @staticmethod
    def of(system: ParitySystem) -> "Equations":
        arrays = system.offsets, system.members, *system.incidences()
        incidence = Incidence(*(np.array(array, np.int64) for array in arrays))
        return Equations(system, incidence, list(system.rows()), system.negative.copy())

    @cached_property
    def packed(self) -> Packed:
        return gf2.from_ints(self.rows, self.system.vertices)

    def deciding(self, context: int, *, violated: bool) -> "Equations":
        """The equations once a context is known to be violated or not. Its last variable goes."""
        known = self.rows[context]
        holding = gf2.column(self.packed, known.bit_length() - 1)
        rows = list(self.rows)
        for other in np.flatnonzero(holding).tolist():
            rows[other] ^= known
        negative = self.negative ^ (holding & (self.negative[context] != violated))
        return Equations(self.system, self.incidence, rows, negative)

    def with_degrees(self, pieces: list[Piece]) -> Pieces:
        """Those that have a degree in these equations, and each context that must be violated."""
        negative = np.flatnonzero(self.negative).tolist()
        found: Pieces = {(context,): 1 for context in negative if self.rows[context] == 0}
        for piece in pieces:
            if len(piece) <= MOST_CONTEXTS:
                degree, used = piece_degree(self.packed, self.negative, np.array(piece))
                if degree > 0:
                    found[tuple(piece[place] for place in gf2.ones(used))] = degree
        return found

    def grown(self, prices: Prices, most: int, rng: np.random.Generator) -> Pieces:
        """Up to `most` closures of a few cheap contexts, such as grids and doilies."""
        system = self.system
        # A trial scans the contexts at up to 32 vertices, and eliminates rows of this width.
        contexts_met = min(len(system), 32 * int(system.degrees.max()))
        trial_work = 16 * contexts_met + 2000 * (4 + self.packed.shape[1])
        trials = max(1, min(most, _GROWTH_WORK // trial_work))
        # Each trial starts from the cheaper of two random contexts.
        one, other = rng.integers(len(system), size=(2, trials))
        seeds = np.where(prices[one] <= prices[other], one, other)
        noise = 0.4 * rng.random(_NOISE_LENGTH)  # In units of one new vertex.
        table, degrees = grow(self.incidence, self.packed, self.negative, prices, noise, seeds)
        pieces = (tuple(row[row >= 0].tolist()) for row in np.sort(table[degrees > 0]))
        return dict(zip(pieces, degrees[degrees > 0].tolist(), strict=True))

    def circuits(self, prices: Prices, rng: np.random.Generator) -> Pieces:
        """The parity proofs that elimination meets, taking roughly the cheapest contexts first."""
        order = np.argsort(prices + 0.02 * rng.random(len(prices))).tolist()
        space, negative = gf2.Echelon(), gf2.to_ints(gf2.pack(self.negative[None]))[0]
        dependencies = (space.add(self.rows[context], 1 << context) for context in order)
        odd = [tag for tag in dependencies if tag and (tag & negative).bit_count() % 2 == 1]
        return {tuple(gf2.ones(tag)): 1 for tag in odd}
