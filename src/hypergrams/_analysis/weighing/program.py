"""The linear program for the best weights, over the assignments that are known so far."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import rational
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.symmetry.automorphisms import context_orbits
from hypergrams._core.weights import MOST_UNITS

Floats = NDArray[np.float64]

TOLERANCE = 1e-7  # That of the solver of linear programs, for weights whose mean is 1.
_ROUNDED_MIXTURE = 2**30
_SMALL_DENOMINATOR = 2**16
_MOST_EXACT = 600  # Unknowns in a system that is solved in fractions.


class FailedError(Exception):
    """The solver of linear programs gave no solution."""


class Solution(NamedTuple):
    """In floating point.

    Attributes:
        weights: One for each orbit. Their mean over the contexts is 1.
        degree: The least weight that a known assignment violates.
        mixture: The dual: a share for each known assignment.
    """

    weights: Floats
    degree: float
    mixture: Floats


class Mixture(NamedTuple):
    """Assignments with whole weights, which violate no orbit of `symmetries` at over `rate`."""

    assignments: Bits
    weights: list[int]
    rate: Fraction
    symmetries: list[Indices]


class Program:
    """It has an unknown weight for each orbit of contexts, and a row for each known assignment.

    Attributes:
        orbits: The number of each context's orbit.
        rows: How many contexts of each orbit each of `assignments` violates.
    """

    def __init__(self, system: ParitySystem, symmetries: list[Indices]) -> None:
        orbits = context_orbits(system, symmetries) if symmetries else np.arange(len(system))
        self._system, self._symmetries = system, symmetries
        self.orbits, self.sizes = orbits, np.bincount(orbits)
        self.assignments = np.zeros((0, system.vertices), np.bool_)
        self.rows = np.zeros((0, len(self.sizes)), np.int64)
        self._by_orbit = np.argsort(orbits)
        self._degree_when_pruned = np.inf

    def counts(self, assignments: Bits) -> Indices:
        """The rows that these would have."""
        system = self._system
        odd = np.bitwise_xor.reduceat(assignments[:, system.members], system.offsets[:-1], axis=1)
        violated = (odd ^ system.negative)[:, self._by_orbit]
        counts: Indices = np.add.reduceat(
            violated, np.cumsum(self.sizes) - self.sizes, axis=1, dtype=np.int64
        )
        return counts

    def add(self, assignments: Bits) -> None:
        rows = np.vstack([self.rows, self.counts(assignments)])
        kept = np.sort(np.unique(rows, axis=0, return_index=True)[1])
        self.rows, self.assignments = rows[kept], np.vstack([self.assignments, assignments])[kept]

    def add_those_below(self, assignments: Bits, solution: Solution) -> bool:
        """Add the ones that rule this solution out, the worst first; and say if there are any."""
        values = self.counts(assignments) @ solution.weights
        below = np.flatnonzero(values < solution.degree - 10 * TOLERANCE)
        if len(below):
            self._prune(solution)
            before = len(self.rows)
            self.add(assignments[below[np.argsort(values[below])][: 20 + len(self.sizes)]])
            return len(self.rows) > before
        return False

    def without_symmetries(self) -> "Program":
        program = Program(self._system, [])
        program.add(self.assignments)
        return program

    def solve(self) -> Solution:
        """The weights under which the least of the known assignments violates most."""
        objective = np.append(np.zeros(len(self.sizes)), -1)
        return self._solved(objective, (0, None))

    def heaviest(self, orbit: int, degree: float) -> Solution:
        """Among the weights that reach this degree, those that put most on one orbit."""
        objective = -(np.arange(len(self.sizes) + 1) == orbit).astype(np.float64)
        return self._solved(objective, (degree, degree))

    def whole_weights(self, solution: Solution, rate: Fraction | None = None) -> Indices | None:
        """The same vertex exactly, from its tight rows; None if its weights would be too large.

        A solution of `heaviest` also has its `rate` fixed.
        """
        used = solution.weights > TOLERANCE
        tight = self.rows[self.rows @ solution.weights < solution.degree + 10 * TOLERANCE][:, used]
        equations = np.column_stack([tight, np.full(len(tight), -1)])
        if rate is not None and rate.denominator * int(self.sizes.max()) < _SMALL_DENOMINATOR:
            of_rate = np.append(rate.numerator * self.sizes[used], -rate.denominator)
            equations = np.vstack([equations, of_rate])
        vector = _positive_solution(equations)
        if vector is None or sum(vector) * int(self.sizes.max()) >= MOST_UNITS:
            return None
        weights = np.zeros(len(used), np.int64)
        weights[used] = vector[:-1]
        reduced: Indices = weights // np.gcd.reduce(weights)
        return reduced

    def rate(self, weights: Indices) -> Fraction:
        """As far as the known assignments show."""
        return Fraction(int((self.rows @ weights).min()), int(self.sizes @ weights))

    def mixture(self, solution: Solution, *, exactly: bool) -> Mixture:
        """The dual in whole numbers: rounded, or else the same vertex if that can be found."""
        used = np.flatnonzero(solution.mixture > TOLERANCE / 100)
        shares, rows = solution.mixture[used], self.rows[used]
        rounded = self._mixed(used, np.ceil(shares * _ROUNDED_MIXTURE).astype(np.int64).tolist())
        rates = shares @ rows / self.sizes
        tight = rates > rates.max() - TOLERANCE / 10
        vector = None
        if exactly:
            vector = _positive_solution(np.column_stack([rows.T, -self.sizes])[tight])
        if vector is None:
            return rounded
        return min(self._mixed(used, vector[:-1]), rounded, key=lambda mixture: mixture.rate)

    def alone(self, minus: Bits) -> Mixture:
        """The mixture of one assignment."""
        rates = map(Fraction, self.counts(minus[None])[0].tolist(), self.sizes.tolist())
        return Mixture(minus[None], [1], max(rates), self._symmetries)

    def _mixed(self, used: Indices, weights: list[int]) -> Mixture:
        loads = np.array(weights, object) @ self.rows[used].astype(object)
        rate = max(map(Fraction, loads.tolist(), self.sizes.tolist())) / sum(weights)
        kept = [k for k, weight in enumerate(weights) if weight]
        return Mixture(
            self.assignments[used[kept]], [weights[k] for k in kept], rate, self._symmetries
        )

    def _prune(self, solution: Solution) -> None:
        """Drop the slackest rows of a large program; only after progress, so it cannot cycle."""
        most = 50 + 2 * len(self.sizes)
        if len(self.rows) > most and solution.degree < self._degree_when_pruned - TOLERANCE:
            slack = self.rows @ solution.weights - solution.degree
            kept = slack <= max(10 * TOLERANCE, np.partition(slack, most)[most])
            self.rows, self.assignments = self.rows[kept], self.assignments[kept]
            self._degree_when_pruned = solution.degree

    def _solved(self, objective: Floats, degree: tuple[float, float | None]) -> Solution:
        """The unknowns are the weights, and then the degree."""
        from scipy.optimize import linprog

        for method in "highs-ds", "highs-ipm":
            found = linprog(
                objective,
                A_ub=np.column_stack([-self.rows, np.ones(len(self.rows))]),
                b_ub=np.zeros(len(self.rows)),
                A_eq=np.append(self.sizes, 0)[None],
                b_eq=[self.sizes.sum()],
                bounds=[*[(0, None)] * len(self.sizes), degree],
                method=method,
                options={"presolve": False},
            )
            if found.success:
                return Solution(np.maximum(found.x[:-1], 0), found.x[-1], -found.ineqlin.marginals)
        raise FailedError(found.message)


def rounded_weights(weights: Floats, sizes: Indices, total: int) -> Indices:
    """Whole weights in about these proportions, which add up to about `total`."""
    whole = np.rint(weights * total / (weights @ sizes)).astype(np.int64)
    reduced: Indices = whole // np.gcd.reduce(whole)
    return reduced


def _positive_solution(matrix: Indices) -> list[int] | None:
    vector = rational.kernel_vector(matrix) if matrix.shape[1] <= _MOST_EXACT else None
    return vector if vector is not None and min(vector) >= 0 and any(vector[:-1]) else None
