"""The work on the sum of a whole group: a proved bound, and better and better strategies.

Its `Bounds` count the elements that a strategy makes -1, as the certificate does.
"""

from collections.abc import Iterator
from dataclasses import replace
from operator import call

import numpy as np
from threadpoolctl import threadpool_limits

from hypergrams._base.workers import Workers
from hypergrams._core.result import Bounds
from hypergrams._experiment.bell import ranks, strategies
from hypergrams._experiment.bell.group import Group, Strategy
from hypergrams._experiment.bell.ranks import Ceiling
from hypergrams._solve.options import Options

_SCORES_A_SECOND = 2**32 / 20  # On one slow core. Work decides the method, and no clock does.
# What the checker does within its default limits: scores tried, and words of 32 letters recounted.
MOST_CHECKED_SCORES = 2**34
_MOST_CHECKED_WORDS = 2**33


def scores_in(seconds: float) -> float:
    """About how many strategies can be tried in this time."""
    return seconds * _SCORES_A_SECOND


class GroupWork:
    """`run` works on one thread, while another may call `bounds`, `result` and `halt`."""

    def __init__(
        self, group: Group, options: Options, workers: Workers, most_scores: float
    ) -> None:
        """Find the first bounds. The group is exhausted if that tries at most `most_scores`."""
        self.options, self.steps = options, 0
        self._group, self._size, self._halted = group, 2 ** len(group), False
        self._exhausts = strategies.scores_to_exhaust(group) <= most_scores
        no_strategy = np.zeros(0, np.bool_)
        self._best = options.start or Bounds(
            lower=0,
            upper=self._size - 1,
            argument={"kind": "trivial"},
            reason="no term is above 1",
            minus=no_strategy,
        )
        self._strategies: Iterator[Strategy] = iter(())
        if self._best.exact:
            return
        with threadpool_limits(1):
            self._prove(ranks.ceiling(group, workers.executor.map))
            words = self._size * -(-group.qubits // 32)
            if self._exhausts:
                self._strategies = workers.executor.map(call, strategies.exhaustion(group))
            elif len(group) <= strategies.MOST_RECOUNTED and words <= _MOST_CHECKED_WORDS:
                self._strategies = strategies.climb(group, options.seed)
            if (first := next(self._strategies, None)) is not None:
                self._offer(first)

    def halt(self) -> None:
        self._halted = True

    def bounds(self) -> tuple[int, int]:
        return self._best.lower, self._best.upper

    def result(self) -> Bounds:
        return self._best

    def run(self, workers: Workers) -> None:
        with threadpool_limits(1):
            while not (self._halted or self._best.exact):
                if (strategy := next(self._strategies, None)) is not None:
                    self._offer(strategy)
                    continue
                if self._exhausts:
                    tried = len(self._group) + len(self._group.twists)
                    score, reason = (
                        self._size - 2 * self._best.upper,
                        f"exhaustion of 2^{tried} strategies",
                    )
                    self._prove(Ceiling(score, {"kind": "exhaustion"}, reason))
                return

    def _prove(self, ceiling: Ceiling) -> None:
        lower = (self._size - ceiling.score) // 2
        if lower >= self._best.lower:
            self._best = replace(
                self._best, lower=lower, argument=ceiling.argument, reason=ceiling.reason
            )

    def _offer(self, strategy: Strategy) -> None:
        self.steps += 1
        upper = (self._size - strategy.score) // 2
        if upper < self._best.upper:
            self._best = replace(self._best, upper=upper, minus=self._group.minus_of(strategy))
