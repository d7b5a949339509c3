"""Proved bounds for what a search meets."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from hypergrams._api.degree import degree
from hypergrams._base.monitor import Monitor
from hypergrams._explore.find import Find
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers import exhaustion, syndromes

Stopped = Callable[[], bool]

# Work and not time bounds each proof, so that a search gives the same bounds on every run.
_STEPS = 40


def proved(find: Find, stopped: Stopped, rank: int = exhaustion.INSTANT_RANK) -> Find:
    """With the bounds of `degree`, whose set-up is spared where exhaustion is within reach."""
    problem = Problem.of(find.configuration)
    for bound in chain(exhaustion.prove(problem, rank), syndromes.prove(problem)):
        if bound and bound.minus is not None and problem.violated(bound.minus) == bound.value:
            return replace(find, lower=bound.value, upper=bound.value)
        if stopped():
            return find
    result = degree(problem.original, steps=_STEPS, threads=1, monitor=_Relay(stopped))
    return replace(find, lower=result.lower, upper=result.upper)


class _Relay(Monitor):
    def __init__(self, stopped: Stopped) -> None:
        self._ask = stopped

    @property
    def stopped(self) -> bool:
        return self._ask()
