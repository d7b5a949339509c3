"""The census as a prover: when it applies, what it aims at, and how long it tries."""

from collections.abc import Generator
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from hypergrams._base.running import ShouldStop, never
from hypergrams._base.wording import plural
from hypergrams._core.symmetry.isomorphism import random_symmetry
from hypergrams._solve.provers.census import chain
from hypergrams._solve.provers.census.count import Census, take_census
from hypergrams._solve.provers.census.symmetry import Lines
from hypergrams._solve.provers.census.work import TooLargeError, Work
from hypergrams._solve.provers.interface import NO_BOUND, Bound, Proving, Standing, Task

_Value = TypeVar("_Value")

_SLICE_COST = 75_000_000
# For one attempt. The checker's own limits lie well beyond what this much work can produce.
_MOST_COST = 40 * _SLICE_COST
_ADVICE = "A longer time limit should give the exact degree: its proof by census was under way."


def prove(task: Task) -> Proving:
    """Aim at the upper bound. If that census is too large, bisect for the best that is not."""
    problem, standing = task.problem, task.standing
    if problem.vertices > chain.MOST_INNER_VERTICES + chain.MOST_LAYER_VERTICES:
        return
    lines = Lines(problem.original.system)
    rng = np.random.default_rng(0)
    generators = [random_symmetry(problem.original, rng) for _ in range(chain.GENERATORS)]
    levels = yield from _in_slices(chain.build_chain(lines, generators, rng), never)
    # If some line is in every copy, the inner section gets no lower limit than the whole.
    if levels is None or levels[0].overlap == levels[0].copies:
        return
    proved, highest_goal, bisecting = standing.lower, standing.upper, False
    while proved < highest_goal:
        goal = (proved + highest_goal + 1) // 2 if bisecting else highest_goal
        if not bisecting:
            standing.advice = _ADVICE
        work = take_census(lines, levels, goal)
        outcome = yield from _in_slices(work, partial(_is_settled, goal, standing))
        if standing.advice == _ADVICE:
            standing.advice = None
        if isinstance(outcome, Census):
            proved = goal
            yield Bound(goal, outcome.argument(), _summary(outcome))
        elif outcome is not None:  # An assignment that violates fewer lines than the goal.
            highest_goal, bisecting = lines.system.violated(outcome), False
            yield replace(NO_BOUND, minus=outcome ^ problem.flips)
        elif goal <= standing.upper:
            highest_goal, bisecting = goal - 1, True
        proved, highest_goal = max(proved, standing.lower), min(highest_goal, standing.upper)


def _is_settled(goal: int, standing: Standing) -> bool:
    """Whether the goal has been proved or refuted by other means."""
    return not standing.lower < goal <= standing.upper


def _in_slices(work: Work[_Value], should_stop: ShouldStop) -> Generator[None, None, _Value | None]:
    """Do the work, yielding after each slice. Returns None if it is too large or is stopped."""
    spent = spent_before_slice = 0
    try:
        while spent < _MOST_COST:
            spent += next(work)
            if spent - spent_before_slice >= _SLICE_COST:
                spent_before_slice = spent
                yield None
                if should_stop():
                    break
    except StopIteration as end:
        result: _Value = end.value
        return result
    except TooLargeError:
        pass
    return None


def _summary(census: Census) -> str:
    section, orbits = int(census.levels[0].inner.sum()), len(census.assignments[0])
    counted = f"{orbits:,} {plural('orbit', orbits)}"
    return f"a census of sections of {section} observables ({counted}), completed by max-cut"
