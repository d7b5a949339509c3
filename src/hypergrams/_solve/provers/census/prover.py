"""The census as a prover: when it applies, what it aims at, and how long it tries."""

from collections.abc import Callable, Generator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from hypergrams._core.symmetry.isomorphism import random_symmetry
from hypergrams._solve.provers.census.count import Census, take_census
from hypergrams._solve.provers.census.flag import (
    GENERATORS,
    LAYER_VERTICES,
    SECTION_VERTICES,
    build_flag,
)
from hypergrams._solve.provers.census.symmetry import Lines
from hypergrams._solve.provers.census.work import TooLargeError, Work
from hypergrams._solve.provers.interface import NO_BOUND, Bound, Proving, Standing, Task

_Value = TypeVar("_Value")

_SLICE = 75_000_000
# One attempt. The checker's own limits lie well beyond what this much work can produce.
_BUDGET = 40 * _SLICE
_ADVICE = "A longer time limit should give the exact degree: its proof by census was under way."


def prove(task: Task) -> Proving:
    """Aim at the upper bound. If that census is too large, bisect for the best that is not."""
    problem, standing = task.problem, task.standing
    if problem.vertices > SECTION_VERTICES + LAYER_VERTICES:
        return
    lines = Lines(problem.original.system)
    rng = np.random.default_rng(0)
    generators = [random_symmetry(problem.original, rng) for _ in range(GENERATORS)]
    levels = yield from _in_slices(build_flag(lines, generators, rng))
    # Unless its copies share the violations out, a section has no fewer than the whole.
    if levels is None or levels[0].overlap == len(levels[0].movers):
        return
    proved, ceiling, bisecting = 0, standing.upper, False
    while (proved := max(proved, standing.lower)) < (ceiling := min(ceiling, standing.upper)):
        goal = (proved + ceiling + 1) // 2 if bisecting else ceiling
        outcome = yield from _attempt(take_census(lines, levels, goal), goal, standing, bisecting)
        if isinstance(outcome, Census):
            proved = goal
            yield Bound(goal, outcome.argument(), _summary(outcome))
        elif outcome is not None:
            ceiling, bisecting = int(lines.unsatisfied(outcome).sum()), False
            yield replace(NO_BOUND, minus=outcome ^ problem.flips)
        elif goal <= standing.upper:
            ceiling, bisecting = goal - 1, True


def _attempt(
    work: Work[_Value], goal: int, standing: Standing, bisecting: bool
) -> Generator[None, None, _Value | None]:
    if not bisecting:
        standing.advice = _ADVICE
    outcome = yield from _in_slices(work, lambda: standing.lower < goal <= standing.upper)
    if standing.advice == _ADVICE:
        standing.advice = None
    return outcome


def _in_slices(
    work: Work[_Value], wanted: Callable[[], bool] = lambda: True
) -> Generator[None, None, _Value | None]:
    """The result; None if it costs too much, or stops being wanted."""
    spent = pause = 0
    try:
        while spent < _BUDGET:
            spent += next(work)
            if spent - pause >= _SLICE:
                pause = spent
                yield None
                if not wanted():
                    break
    except StopIteration as end:
        result: _Value = end.value
        return result
    except TooLargeError:
        pass
    return None


def _summary(census: Census) -> str:
    section, orbits = int(census.levels[0].inner.sum()), len(census.assignments[0])
    counted = f"{orbits:,} orbit{'s' * (orbits != 1)}"
    return f"a census of sections of {section} observables ({counted}), completed by max-cut"
