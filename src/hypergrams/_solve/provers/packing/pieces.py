"""Finding pieces that are cheap at given prices of the contexts: the columns of the program."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.provers.packing import pieces_kernel as kernels

Prices = NDArray[np.float64]
Piece = tuple[int, ...]
Pieces = dict[Piece, int]
"""Sets of contexts, each with a proved lower bound on its degree."""

_GROWTH_WORK = 120_000_000
_NOISE = 0.4


@dataclass(frozen=True, eq=False)
class Equations:
    """The contexts of a system, after any that a branching has decided were substituted.

    Attributes:
        system: Pieces grow along its incidences, whatever has been decided since.
        structure: Those incidences, for the kernel.
        rows: The vertices of each context, as an integer.
    """

    system: ParitySystem
    structure: tuple[Indices, ...]
    rows: list[int]
    negative: Bits

    @staticmethod
    def of(system: ParitySystem) -> "Equations":
        arrays = system.offsets, system.members, *system.incidences()
        structure = tuple(np.array(array, np.int64) for array in arrays)
        return Equations(system, structure, list(system.rows()), system.negative.copy())

    @cached_property
    def packed(self) -> Packed:
        return gf2.from_ints(self.rows, self.system.vertices)

    def deciding(self, context: int, *, violated: bool) -> "Equations":
        known = self.rows[context]
        holding = gf2.column(self.packed, known.bit_length() - 1)
        rows = [row ^ known * held for row, held in zip(self.rows, holding.tolist(), strict=True)]
        negative = self.negative ^ (holding & (self.negative[context] != violated))
        return Equations(self.system, self.structure, rows, negative)

    def reweighed(self, pieces: list[Piece]) -> Pieces:
        """Those that still have a degree, and the contexts that are now violated for certain."""
        found: Pieces = {
            (k,): 1 for k in np.flatnonzero(self.negative).tolist() if not self.rows[k]
        }
        for piece in pieces:
            if len(piece) <= kernels.PIECE_CONTEXTS:
                degree, used = kernels.weigh(self.packed, self.negative, np.array(piece))
                if degree > 0:
                    found[tuple(piece[place] for place in gf2.ones(used))] = degree
        return found

    def grown(self, prices: Prices, most: int, rng: np.random.Generator) -> Pieces:
        """Closures of a few cheap contexts, such as grids and doilies."""
        system = self.system
        around = min(len(system), 32 * int(system.degrees.max()))
        trial_work = 16 * around + 2000 * (4 + self.packed.shape[1])
        trials = max(1, min(most, _GROWTH_WORK // trial_work))
        one, other = rng.integers(len(system), size=(2, trials))
        seeds = np.where(prices[one] <= prices[other], one, other)
        table = np.full((trials, kernels.PIECE_CONTEXTS), -1, np.int64)
        degrees = np.zeros(trials, np.int64)
        noise = _NOISE * rng.random(10_007)
        kernels.grow(
            self.structure, self.packed, self.negative, prices, noise, seeds, table, degrees
        )
        table = np.sort(table[degrees > 0])
        pieces = (tuple(row[row >= 0].tolist()) for row in table)
        return dict(zip(pieces, degrees[degrees > 0].tolist(), strict=True))

    def circuits(self, prices: Prices, rng: np.random.Generator) -> Pieces:
        """The odd dependencies that elimination meets, taking the cheapest contexts first."""
        order = np.argsort(prices + 0.02 * rng.random(len(prices))).tolist()
        space, signs = gf2.Echelon(), gf2.to_ints(gf2.pack(self.negative[None]))[0]
        found = (space.add(self.rows[context], 1 << context) for context in order)
        odd = [tag for tag in found if tag and (tag & signs).bit_count() & 1]
        return {tuple(gf2.ones(tag)): 1 for tag in odd}
