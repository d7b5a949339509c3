"""The linear program: weights on pieces, with at most 1 on each context, for the most degree."""

import warnings
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, OptimizeWarning, linprog
from scipy.sparse import csc_array

from hypergrams._algebra.gf2 import Indices
from hypergrams._core.result import Argument
from hypergrams._solve.provers.packing.pieces import Piece, Pieces, Prices

_UNIT = 1 << 24
_GAIN = 1e-5
_NEGLIGIBLE = 1e-5
_SIMPLEX_ROWS = 150


@dataclass(frozen=True)
class Packing:
    """Integer weights over a denominator. No float of the solver's is left in it."""

    weights: dict[Piece, int]
    degrees: Pieces
    denominator: int

    @property
    def total(self) -> int:
        return sum(weight * self.degrees[piece] for piece, weight in self.weights.items())

    @property
    def value(self) -> int:
        return -(-self.total // self.denominator)

    def argument(self, proofs: dict[Piece, Argument] | None = None) -> Argument:
        pieces: list[dict[str, Any]] = []
        for piece, weight in self.weights.items():
            pieces.append(
                {"contexts": list(piece), "weight": weight, "degree": self.degrees[piece]}
            )
            if proofs and piece in proofs:
                pieces[-1]["argument"] = proofs[piece]
        return {"kind": "packing", "denominator": self.denominator, "pieces": pieces}


class Program:
    """It has a row for each orbit of contexts, since a piece stands for all of its images."""

    def __init__(self, orbit: Indices) -> None:
        self._orbit, self._room = orbit, np.bincount(orbit)
        self._pieces: Pieces = {}
        self.prices: Prices = np.zeros(len(orbit))
        self.packing = Packing({}, {}, 1)
        self.optimum = 0.0

    @property
    def rows(self) -> int:
        return len(self._room)

    def offer(self, pieces: Pieces, most: int) -> int:
        """Take the pieces that gain most at the current prices, and count them."""
        fresh = [piece for piece in pieces if pieces[piece] > self._pieces.get(piece, 0)]
        if not fresh:
            return 0
        contexts, starts = _flat(fresh)
        degrees = np.array([pieces[piece] for piece in fresh])
        costs = np.add.reduceat(self.prices[contexts] + _GAIN / 100, starts[:-1]) / degrees
        best = np.argsort(costs, kind="stable")[: min(most, np.count_nonzero(costs < 1 - _GAIN))]
        self._pieces |= {fresh[k]: pieces[fresh[k]] for k in best.tolist()}
        return len(best)

    def solve(self) -> None:
        pieces = list(self._pieces)
        contexts, starts = _flat(pieces)
        ones = np.ones(len(contexts), np.int64)
        loads = csc_array((ones, self._orbit[contexts], starts), (self.rows, len(pieces)))
        loads.sum_duplicates()
        degrees = np.array(list(self._pieces.values()))
        solved = _maximise(degrees, loads, self._room)
        if solved.status:
            return
        prices = np.maximum(-solved.ineqlin.marginals, 0)
        self.prices, self.optimum = prices[self._orbit], -solved.fun
        weights = np.where(solved.x > _NEGLIGIBLE, solved.x * _UNIT, 0).astype(np.int64)
        # The denominator is whatever makes the rounded weights fit, exactly.
        denominator = max(1, int(np.max(-(-(loads @ weights) // self._room))))
        common = int(np.gcd.reduce(weights, initial=denominator))
        used = {pieces[k]: int(weights[k]) // common for k in np.flatnonzero(weights).tolist()}
        self.packing = Packing(used, {p: self._pieces[p] for p in used}, denominator // common)
        # Dropping the dearest pieces keeps the next program small.
        costs = np.where(weights > 0, 0, prices @ loads / degrees)
        kept = np.sort(np.argsort(costs, kind="stable")[: len(used) + 3 * self.rows + 100])
        self._pieces = {pieces[k]: int(degrees[k]) for k in kept.tolist()}


def _maximise(degrees: Indices, loads: csc_array, room: Indices) -> OptimizeResult:
    if len(room) <= _SIMPLEX_ROWS:
        return linprog(-degrees, A_ub=loads, b_ub=room, method="highs-ds")
    # On programs this degenerate, reaching a vertex costs far more than the optimum does, and
    # central prices make better columns. SciPy warns as it hands the option on to HiGHS.
    warnings.filterwarnings("ignore", "Unrecognized options.*run_crossover", OptimizeWarning)
    options = {"run_crossover": "off", "ipm_optimality_tolerance": 1e-6}
    return linprog(-degrees, A_ub=loads, b_ub=room, method="highs-ipm", options=options)


def _flat(pieces: list[Piece]) -> tuple[Indices, Indices]:
    return np.fromiter(chain.from_iterable(pieces), np.int64), np.cumsum([0, *map(len, pieces)])
