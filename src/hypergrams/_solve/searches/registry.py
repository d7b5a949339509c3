"""Which search suits a problem, judged from its structure alone."""

from typing import TYPE_CHECKING, Any

from hypergrams._algebra.gf2 import Bits
from hypergrams._solve.problem import Problem
from hypergrams._solve.searches.interface import Search, Step

if TYPE_CHECKING:
    from hypergrams._solve.searches.annealing import AnnealingSearch

_ANNEAL_IMPLIED_UP_TO = 3_000_000
# Below this share of the lines among its points, a list is too sparse to inherit their crystals.
_DENSE_SHARE = 1 / 64
_ANNEALING_ALONE_BELOW = 200


def choose_search(problem: Problem, seed: int) -> Search:
    """Engines are imported here, since small problems need neither."""
    geometry, lines = problem.geometry, problem.lines
    if lines is not None and (lines.kind is not None or lines.count > _ANNEAL_IMPLIED_UP_TO):
        from hypergrams._solve.searches.operator import OperatorSearch

        return OperatorSearch(lines, seed)
    from hypergrams._solve.searches.annealing import AnnealingSearch

    annealing = AnnealingSearch(problem.system, seed)
    if geometry is None or problem.vertices < _ANNEALING_ALONE_BELOW:
        return annealing
    # A sweep of the operator costs 8^n, however few the lines are.
    if problem.contexts < max(_DENSE_SHARE * geometry.count, 8**geometry.qubits / 256):
        return annealing
    from hypergrams._solve.searches.operator import OperatorSearch

    return GuidedSearch(annealing, OperatorSearch(geometry, seed))


class GuidedSearch:
    """Annealing that also starts from good assignments of all the lines among the same points."""

    def __init__(self, annealing: "AnnealingSearch", guide: Search) -> None:
        self._annealing = annealing
        self._guide = guide
        self._planned = 0
        self._lead: Bits | None = None

    def plan(self) -> Step:
        self._planned += 1
        # Steps of the guide are much the shorter, so it gets most of them, and the first ones.
        if self._planned % 8:
            return self._guide.plan()
        if self._lead is not None and self._planned % 32:
            return self._annealing.plan_from(self._lead)
        return self._annealing.plan()

    def absorb(self, outcome: Any) -> Bits | None:
        from hypergrams._solve.searches.annealing import Annealed

        if isinstance(outcome, Annealed):
            return self._annealing.absorb(outcome)
        found = self._guide.absorb(outcome)
        if found is not None:
            self._lead = found
            self._annealing.adopt(found)
        return found

    def adopt(self, minus: Bits) -> None:
        self._annealing.adopt(minus)
        self._guide.adopt(minus)

    def state(self) -> dict[str, Any]:
        return self._guide.state()

    def restore(self, state: dict[str, Any]) -> None:
        self._guide.restore(state)
