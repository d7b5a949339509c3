"""Every search for assignments, and the problems that it suits.

Each search is imported only when it is chosen, because small problems need none.
"""

from collections.abc import Callable
from typing import NamedTuple

from hypergrams._core.lines import LineSet
from hypergrams._families.subspaces import count_affine_planes
from hypergrams._solve.hyperplanes import most_left
from hypergrams._solve.problem import Problem
from hypergrams._solve.searches.interface import Search

_ANNEAL_UP_TO = 3_000_000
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
    many = problem.lines is not None and problem.contexts > _ANNEAL_UP_TO
    return problem.is_polar_space or many


def _dense_lines(problem: Problem) -> bool:
    geometry = problem.geometry
    if geometry is None or problem.vertices < _GUIDED_FROM_VERTICES:
        return False
    # A sweep of the operator costs 8^n, however few the lines are.
    return bool(problem.contexts >= max(_DENSE_SHARE * geometry.count, 8**geometry.qubits / 256))


def _leaving_lines(problem: Problem) -> bool:
    """Whether they are dense, all leave one hyperplane, and miss at most its centre."""
    geometry = problem.geometry
    if geometry is None or not _dense_lines(problem) or problem.vertices < 4**geometry.qubits - 2:
        return False
    return most_left(geometry, problem.original.degrees)[1] == problem.contexts


def _most_planes(problem: Problem) -> bool:
    if problem.vertices < _GUIDED_FROM_VERTICES or problem.plane_points is None:
        return False
    return 2 * problem.contexts >= count_affine_planes(problem.plane_points.qubits)


def _nearly_equal_weights(problem: Problem) -> bool:
    weights = problem.weights
    return weights is not None and bool(weights.max() <= _LEVEL_RATIO * weights.min())


def _operator(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.operator.search import OperatorSearch

    assert problem.geometry is not None
    return OperatorSearch(problem.geometry, seed)


def _guided(problem: Problem, seed: int) -> Search:
    assert problem.geometry is not None
    return _with_annealing(problem, seed, _operator(problem, seed), problem.geometry)


def _whole_space(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.whole_space import WholeSpaceSearch

    points = problem.geometry or problem.plane_points
    assert points is not None
    hyperplane = most_left(points, problem.original.degrees)[0] if problem.geometry else None
    guide = WholeSpaceSearch(points, hyperplane, seed)
    if problem.contexts > _ANNEAL_UP_TO:
        return guide
    return _with_annealing(problem, seed, guide, points)


def _with_annealing(problem: Problem, seed: int, guide: Search, points: LineSet) -> Search:
    from hypergrams._solve.searches.annealing import AnnealingSearch
    from hypergrams._solve.searches.guided import GuidedSearch

    return GuidedSearch(AnnealingSearch(problem.system, seed), guide, points)


def _levelled(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.levelled import LevelledSearch

    return LevelledSearch(problem.system, seed)


def _annealing(problem: Problem, seed: int) -> Search:
    from hypergrams._solve.searches.annealing import AnnealingSearch

    return AnnealingSearch(problem.system, seed)


SEARCHES = (
    SearchMethod("operator", _all_lines, _operator),
    SearchMethod("leaving", _leaving_lines, _whole_space),
    SearchMethod("planes", _most_planes, _whole_space),
    SearchMethod("guided", _dense_lines, _guided),
    SearchMethod("levelled", _nearly_equal_weights, _levelled),
    SearchMethod("annealing", lambda problem: True, _annealing),
)


def choose_search(problem: Problem) -> SearchMethod:
    """The first that applies."""
    return next(method for method in SEARCHES if method.applies(problem))
