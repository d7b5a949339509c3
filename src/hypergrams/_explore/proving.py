"""Proved bounds for what a search meets."""

from dataclasses import replace
from itertools import chain

from hypergrams._base.monitor import Monitor
from hypergrams._base.running import ShouldStop
from hypergrams._explore.find import FindData
from hypergrams._solve.options import Options
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers import exhaustion, syndromes
from hypergrams._solve.provers.interface import Standing, Task
from hypergrams._solve.schedule import Schedule
from hypergrams._solve.supervise import supervise

# Work and not time bounds each proof, so that a search gives the same bounds on every run.
_STEPS = 40


def proved(find: FindData, should_stop: ShouldStop, rank: int = exhaustion.SMALL_RANK) -> FindData:
    """With the bounds of `degree`, whose set-up is spared where exhaustion is within reach."""
    problem = Problem.of(find.configuration)
    task = Task(problem, Standing(0, problem.contexts, problem.flips))
    for bound in chain(exhaustion.prove_within(problem, 0, rank), syndromes.prove(task)):
        if bound and bound.minus is not None and problem.violated(bound.minus) == bound.value:
            return replace(find, lower=bound.value, upper=bound.value)
        if should_stop():
            return find
    schedule = Schedule(problem.original, Options(steps=_STEPS))
    supervise(schedule, _Relay(should_stop))
    result = schedule.result()
    return replace(find, lower=result.lower, upper=result.upper)


class _Relay(Monitor):
    def __init__(self, should_stop: ShouldStop) -> None:
        self._ask = should_stop

    @property
    def stopped(self) -> bool:
        return self._ask()
