"""Annealing on a dense list of lines, helped by the operator search on all the lines."""

from typing import Any

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.lines import LineSet
from hypergrams._solve.searches.annealing import AnnealingSearch
from hypergrams._solve.searches.clifford import CliffordWalk
from hypergrams._solve.searches.interface import Annealed, Search, Step
from hypergrams._solve.searches.population import PopulationAnnealing

# Steps of the guide are much the shorter, so it gets most of them, and the first ones.
_STEPS_PER_ANNEALING = 4
_USEFUL_RATIO = 1.15
_TURNS_PER_GUIDED = 8
_SWEEPS_PER_MOVE = 7  # So the walk takes a little longer than the annealing after it.


class GuidedSearch:
    """Annealing that also starts from good assignments of all the lines among the same points."""

    def __init__(self, annealing: AnnealingSearch, guide: Search, geometry: LineSet) -> None:
        self._annealing = annealing
        self._guide = guide
        self._geometry = geometry
        self._planned = 0
        self._best_of_guide: Bits | None = None

    def plan(self) -> Step:
        self._planned += 1
        annealings, remainder = divmod(self._planned, _STEPS_PER_ANNEALING)
        # On a sparse list, annealing does far better than any assignment of all the lines.
        is_far = self._best_of_guide is not None and not self._annealing.is_close(
            self._best_of_guide, _USEFUL_RATIO
        )
        if is_far and annealings % _TURNS_PER_GUIDED != 0:
            return self._annealing.plan()
        if remainder:
            return self._guide.plan()
        if self._best_of_guide is None or is_far or annealings % 2 == 0:
            return self._annealing.plan()
        polish = self._annealing.plan_from(self._best_of_guide)
        if not isinstance(polish, PopulationAnnealing):
            return polish
        moves = 1 + polish.sweeps // _SWEEPS_PER_MOVE
        return CliffordWalk(self._geometry, self._best_of_guide, moves, polish)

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

    def is_settled(self) -> bool:
        return self._annealing.is_settled()

    def state(self) -> dict[str, Any]:
        return self._guide.state()

    def restore(self, state: dict[str, Any]) -> None:
        self._guide.restore(state)
