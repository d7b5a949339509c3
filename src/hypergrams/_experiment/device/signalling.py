"""Whether the mean of an outcome depends on what else was measured, which no bound allows for.

The outcome's mean in each circuit is compared with its mean in all the others, by Hoeffding's
inequality. The level is shared equally among the comparisons, so it holds for them all together.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

LEVEL = 0.01  # At most this is the chance of finding a dependence where there is none.


class Marginal(NamedTuple):
    """In how many of the shots of one circuit an outcome was -1."""

    circuit: int
    shots: int
    minus: int


class Comparison(NamedTuple):
    """The mean of an outcome in one circuit and in the others, and the log of a p-value."""

    log_p: float
    outcome: str
    circuit: int
    mean: float
    elsewhere: float


def strongest(outcomes: Iterable[tuple[str, list[Marginal]]]) -> Comparison | None:
    """The clearest dependence, with its p-value corrected for the number of comparisons.

    It is None if no outcome was seen in two circuits.
    """
    found = []
    for outcome, marginals in outcomes:
        shots, minus = sum(m.shots for m in marginals), sum(m.minus for m in marginals)
        # Of two circuits, each is the other's comparison.
        for own in marginals if len(marginals) > 2 else marginals[1:]:
            others = shots - own.shots
            mean, elsewhere = 1 - 2 * own.minus / own.shots, 1 - 2 * (minus - own.minus) / others
            log_p = math.log(2) - (mean - elsewhere) ** 2 / (2 / own.shots + 2 / others)
            found.append(Comparison(log_p, outcome, own.circuit, mean, elsewhere))
    if not found:
        return None
    best = min(found)
    return best._replace(log_p=best.log_p + math.log(len(found)))


def is_significant(comparison: Comparison) -> bool:
    return comparison.log_p <= math.log(LEVEL)
