"""How unlikely a score is in a classical theory, with no appeal to a normal approximation.

The sample variance is zero when no shot fails, however few there are, so the distance from the
bound in standard errors proves nothing. These tail bounds hold for any number of shots.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

_LEAST_P_VALUE = 1e-300  # A smaller one could round to 0, which is not an upper bound.


def log_p_value(
    failing: Fraction, least: Fraction, weights: Sequence[int], shots: Sequence[int]
) -> float:
    """A bound on the log of the chance of so few failures, if each setting is run once.

    `failing` is the sum of each weight times its share of failed shots, and its mean is at least
    `least`. Shots are taken to be independent.
    """
    if failing >= least:
        return 0.0
    spread = math.fsum(weight**2 / count for weight, count in zip(weights, shots, strict=True))
    hoeffding = 2 * float(least - failing) ** 2 / spread
    # Over the largest weight, each shot counts between 0 and 1. More shots of a circuit only
    # lower the moment generating function of its share, so Chernoff's bound for equal numbers
    # of shots holds with the least of them.
    most = len(weights) * max(weights)
    divergence = _divergence(float(failing / most), float(least / most))
    return -max(hoeffding, min(shots) * len(weights) * divergence)


def log_p_value_with_memory(failed: Fraction, chance: Fraction, shots: Sequence[int]) -> float:
    """The same for drawn settings, where a device may use all that happened at earlier ones.

    `failed` is the sum of their shares of failed shots. Whatever came before, the mean of the next
    share is at least `chance`. The trials are the settings, since the shots of one share its luck.
    """
    trials = len(shots)
    if failed >= trials * chance:
        return 0.0
    if max(shots) > 1:
        # Chernoff's bound holds for martingales with steps from 0 to 1 (Hoeffding, 1963).
        return -trials * _divergence(float(failed / trials), float(chance))
    # The binomial tail holds against memory too (Elkouss and Wehner, arXiv:1510.07233).
    from scipy.special import gammaln, logsumexp

    lost = np.arange(int(failed) + 1)
    ways = gammaln(trials + 1) - gammaln(lost + 1) - gammaln(trials - lost + 1)
    return float(logsumexp(ways + lost * math.log(chance) + (trials - lost) * math.log1p(-chance)))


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
