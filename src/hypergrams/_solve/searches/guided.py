"""Annealing on a dense list of lines, helped by the operator search on all the lines."""

from typing import Any

from hypergrams._algebra.gf2 import Bits
from hypergrams._solve.searches.annealing import Annealed, AnnealingSearch
from hypergrams._solve.searches.interface import Search, Step

# Steps of the guide are much the shorter, so it gets most of them, and the first ones.
_STEPS_PER_ANNEALING = 8
_STEPS_PER_UNGUIDED_ANNEALING = 32


class GuidedSearch:
    """Annealing that also starts from good assignments of all the lines among the same points."""

    def __init__(self, annealing: AnnealingSearch, guide: Search) -> None:
        self._annealing = annealing
        self._guide = guide
        self._planned = 0
        self._best_of_guide: Bits | None = None

    def plan(self) -> Step:
        self._planned += 1
        if self._planned % _STEPS_PER_ANNEALING != 0:
            return self._guide.plan()
        if self._best_of_guide is not None and self._planned % _STEPS_PER_UNGUIDED_ANNEALING != 0:
            return self._annealing.plan_from(self._best_of_guide)
        return self._annealing.plan()

    def absorb(self, outcome: Any) -> Bits | None:
        if isinstance(outcome, Annealed):
            return self._annealing.absorb(outcome)
        found = self._guide.absorb(outcome)
        if found is not None:
            self._best_of_guide = found
            self._annealing.adopt(found)
        return found

    def adopt(self, minus: Bits) -> None:
        self._annealing.adopt(minus)
        self._guide.adopt(minus)

    def state(self) -> dict[str, Any]:
        return self._guide.state()

    def restore(self, state: dict[str, Any]) -> None:
        self._guide.restore(state)
