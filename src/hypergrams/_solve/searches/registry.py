"""Every search for assignments, and the problems that it suits.

Each search is imported only when it is chosen, because small problems need none.
"""

from collections.abc import Callable
from typing import NamedTuple

from hypergrams._solve.problem import Problem
from hypergrams._solve.searches.interface import Search

_ANNEAL_IMPLIED_UP_TO = 3_000_000
# Below this share of the lines among its points, their good assignments are no help to a list.
_DENSE_SHARE = 1 / 64
_GUIDED_FROM_VERTICES = 200
_LEVEL_RATIO = 1.1  # The greatest weight over the least.


class SearchMethod(NamedTuple):
    """A row of the registry. `start` takes the problem and the seed."""

    name: str
    applies: Callable[[Problem], bool]
    start: Callable[[Problem, int], Search]


def _all_lines(problem: Problem) -> bool:
    many = problem.lines is not None and problem.contexts > _ANNEAL_IMPLIED_UP_TO
    return problem.is_polar_space or many


def _dense_lines(problem: Problem) -> bool:
    geometry = problem.geometry
    if geometry is None or problem.vertices < _GUIDED_FROM_VERTICES:
        return False
    # A sweep of the operator costs 8^n, however few the lines are.
    return bool(problem.contexts >= max(_DENSE_SHARE * geometry.count, 8**geometry.qubits / 256))


def _nearly_equal_weights(problem: Problem) -> bool:
    weights = problem.weights
    return weights is not None and bool(weights.max() <= _LEVEL_RATIO * weights.min())


def _operator(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.operator.search import OperatorSearch

    assert problem.geometry is not None
    return OperatorSearch(problem.geometry, seed)


def _guided(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.annealing import AnnealingSearch
    from hypergrams._solve.searches.guided import GuidedSearch

    assert problem.geometry is not None
    annealing = AnnealingSearch(problem.system, seed)
    return GuidedSearch(annealing, _operator(problem, seed), problem.geometry)


def _levelled(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.levelled import LevelledSearch

    return LevelledSearch(problem.system, seed)


def _annealing(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.annealing import AnnealingSearch

    return AnnealingSearch(problem.system, seed)


SEARCHES = (
    SearchMethod("operator", _all_lines, _operator),
    SearchMethod("guided", _dense_lines, _guided),
    SearchMethod("levelled", _nearly_equal_weights, _levelled),
    SearchMethod("annealing", lambda problem: True, _annealing),
)


def choose_search(problem: Problem) -> SearchMethod:
    """The first that applies."""
    return next(method for method in SEARCHES if method.applies(problem))
