"""How unlikely a score is in a noncontextual theory, with no appeal to a normal approximation.

The sample variance is zero when no shot fails, however few there are, so the distance from the
bound in standard errors proves nothing. These tail bounds hold for any number of shots.
"""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from hypergrams._core.experiment import Tally

_LEAST_P_VALUE = 1e-300  # A smaller one could round to 0, which is not an upper bound.


class Failures:
    """The sum over some circuits of a whole weight times the share of the shots that failed."""

    def __init__(self, tallies: Sequence[Tally], weights: Sequence[int]) -> None:
        self._terms = list(zip(weights, tallies, strict=True))
        failed_by_shots: Counter[int] = Counter()
        for weight, tally in self._terms:
            failed_by_shots[tally.shots] += weight * tally.failed
        # In fractions, so that rounding never decides whether a bound is exceeded.
        self.total = sum((Fraction(f, shots) for shots, f in failed_by_shots.items()), Fraction())

    @property
    def standard_error(self) -> float:
        variances = (w**2 * failed * (n - failed) / n**3 for w, (n, failed, *_) in self._terms)
        return math.sqrt(math.fsum(variances))

    def log_p_value(self, least: int | Fraction) -> float:
        """A bound on the log of the chance of so low a total, if its mean is at least `least`.

        Shots are taken to be independent.
        """
        if self.total >= least:
            return 0.0
        spread = math.fsum(weight**2 / tally.shots for weight, tally in self._terms)
        hoeffding = 2 * float(least - self.total) ** 2 / spread
        # Over the largest weight, each shot counts between 0 and 1. More shots of a circuit only
        # lower the moment generating function of its share, so Chernoff's bound for equal numbers
        # of shots holds with the least of them.
        circuits, shots = len(self._terms), min(tally.shots for _, tally in self._terms)
        most = circuits * max(weight for weight, _ in self._terms)
        chernoff = shots * circuits * _divergence(float(self.total / most), float(least / most))
        return -max(hoeffding, chernoff)


def p_value(log_p: float) -> float:
    return max(math.exp(log_p), _LEAST_P_VALUE)


def sigmas(log_p: float) -> float:
    """The number of standard deviations with this one-sided normal tail; never negative."""
    from scipy.special import ndtri_exp

    return max(0.0, -float(ndtri_exp(log_p)))


def _divergence(seen: float, expected: float) -> float:
    """The Kullback-Leibler divergence between two coins."""
    pairs = (seen, expected), (1 - seen, 1 - expected)
    return sum(p * math.log(p / q) for p, q in pairs if p)
