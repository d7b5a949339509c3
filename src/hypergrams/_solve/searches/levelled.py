"""Annealing with weights that are nearly equal, mostly as if they were equal.

Population annealing is much the stronger, but takes no weights.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.running import ShouldStop
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.searches.annealing import AnnealingSearch
from hypergrams._solve.searches.interface import Annealed, Step

_STEPS_PER_WEIGHTED = 4


class _Weighed(NamedTuple):
    """The outcome of a step that heeded the weights."""

    annealed: Annealed


@dataclass(frozen=True)
class _WeightedStep:
    step: Step

    def __call__(self, should_stop: ShouldStop) -> _Weighed:
        return _Weighed(self.step(should_stop))


class LevelledSearch:
    """Most steps ignore the weights. The others heed them, and start from the best assignment."""

    def __init__(self, system: ParitySystem, seed: int) -> None:
        self._level = AnnealingSearch(system.signed(system.negative), seed)
        self._weighted = AnnealingSearch(system, seed)
        self._planned = 0

    def plan(self) -> Step:
        self._planned += 1
        best = self._weighted.best
        if best is None or self._planned % _STEPS_PER_WEIGHTED:
            return self._level.plan()
        return _WeightedStep(self._weighted.plan_from(best.minus))

    def absorb(self, outcome: Annealed | _Weighed) -> Bits | None:
        if isinstance(outcome, _Weighed):
            return self._weighted.absorb(outcome.annealed)
        self._level.absorb(outcome)
        self._weighted.adopt(outcome.minus)
        return outcome.minus

    def adopt(self, minus: Bits) -> None:
        self._level.adopt(minus)
        self._weighted.adopt(minus)

    def is_settled(self) -> bool:
        return self._level.is_settled()

    def state(self) -> dict[str, Any]:
        return {}

    def restore(self, state: dict[str, Any]) -> None:
        """The best assignment is all that annealing remembers."""
