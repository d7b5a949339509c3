"""Simulated annealing on listed contexts, restarted with runs of many lengths.

A *sweep* visits each vertex once, and may flip its value. A *run* is a number of sweeps at falling
temperatures, which are in violated contexts per sqrt(contexts per observable).
"""

from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.searches.interface import Annealed, Step
from hypergrams._solve.searches.population import Layout, PopulationAnnealing
from hypergrams._solve.searches.single import SingleAnnealing, structure_of

# The ranges from which a run's first temperature is drawn. From a good assignment it is lower, so
# that this is only partly forgotten.
_SINGLE_FROM_RANDOM, _SINGLE_FROM_GOOD = (0.6, 1.25), (0.3, 0.8)
_POPULATION_FROM_RANDOM = 0.35, 1.25
# Most populations start at such a multiple of the temperature that gave the best run so far.
_NEAR_THE_BEST, _BELOW_THE_BEST = (0.85, 1.15), (0.55, 0.95)
_SHORTEST_SWEEPS = 24
# Work is counted in members touched, if every visit of a single run were a flip.
_STEP_WORK = 40_000_000
_LONGEST_WORK = 200 * _STEP_WORK
_VISIT_WORK = 24
_POPULATION_VISIT_WORK, _POPULATION_MEMBER_WORK = 40, 6
_AGREEING_TIMES = 2
_SETTLED_TIMES = 4
_SETTLED_STEPS = 24


class AnnealingSearch:
    """Two steps in three start from random values, and the third from the best assignment.

    Attributes:
        layout: That of the system for population annealing, if it suits.
        best: The best assignment so far.
    """

    def __init__(self, system: ParitySystem, seed: int) -> None:
        self.layout = Layout.of(system)
        self._system = system
        self._seed = seed
        self._planned = 0
        self.best: Annealed | None = None
        self._best_from_random: Annealed | None = None
        self._times_found = 0  # How many runs from random values have reached the best count.
        self._doubtful_steps = 0
        self._structure = None if self.layout else structure_of(system)

    def plan(self) -> Step:
        if self.best is not None and self._planned % 3 == 2:
            return self.plan_from(self.best.minus)
        return self._population(None) if self.layout else self._single(None)

    def plan_from(self, minus: Bits) -> SingleAnnealing | PopulationAnnealing:
        """A step that starts from this assignment, at a moderate temperature."""
        return self._population(minus) if self.layout else self._single(minus)

    def absorb(self, outcome: Annealed) -> Bits | None:
        improved = self.best is None or outcome.violated < self.best.violated
        # An equal count replaces the best too, so that later runs start from somewhere new.
        if self.best is None or outcome.violated <= self.best.violated:
            self.best = outcome
            self._times_found = (0 if improved else self._times_found) + (outcome.hot is not None)
        earlier = self._best_from_random
        if outcome.hot is not None and (earlier is None or outcome.violated <= earlier.violated):
            self._best_from_random = outcome
        return outcome.minus if improved else None

    def adopt(self, minus: Bits) -> None:
        self.absorb(Annealed(self._system.violated(minus), minus))

    def is_close(self, minus: Bits, ratio: float) -> bool:
        """Whether this violates at most `ratio` times as much as the best assignment."""
        return self.best is None or self._system.violated(minus) <= ratio * self.best.violated

    def is_settled(self) -> bool:
        return self._times_found >= _SETTLED_TIMES and self._planned >= _SETTLED_STEPS

    def state(self) -> dict[str, Any]:
        return {}

    def restore(self, state: dict[str, Any]) -> None:
        """The best assignment is all that annealing remembers."""

    def _begin(self) -> tuple[int, np.random.Generator]:
        """The turn of the next step, which three steps share, and its random numbers."""
        self._planned += 1
        return (self._planned + 2) // 3, np.random.default_rng((self._seed, self._planned, 1))

    def _population(self, start: Bits | None) -> PopulationAnnealing:
        assert self.layout is not None
        system, best, (turn, rng) = self._system, self._best_from_random, self._begin()
        hot = rng.uniform(*_POPULATION_FROM_RANDOM)
        if best is not None and best.hot is not None and start is not None:
            hot = best.hot * rng.uniform(*_BELOW_THE_BEST)
        elif best is not None and best.hot is not None and rng.random() < 0.6:
            hot = best.hot * rng.uniform(*_NEAR_THE_BEST)
        sweep_work = _POPULATION_VISIT_WORK * system.vertices
        sweep_work += _POPULATION_MEMBER_WORK * len(system.members)
        # A population is its own restarts, so runs lengthen until they begin to agree.
        self._doubtful_steps += self._times_found < _AGREEING_TIMES
        work = _STEP_WORK * max(_multiple(turn), self._doubtful_steps // 2)
        sweeps = max(_SHORTEST_SWEEPS, min(work, _LONGEST_WORK) // sweep_work)
        columns = None if start is None else start[:, None]
        return PopulationAnnealing(self.layout, (self._seed, self._planned), sweeps, hot, columns)

    def _single(self, start: Bits | None) -> SingleAnnealing:
        assert self._structure is not None
        system, (turn, rng) = self._system, self._begin()
        hot = rng.uniform(*(_SINGLE_FROM_RANDOM if start is None else _SINGLE_FROM_GOOD))
        sweep_work = int(system.sizes @ system.sizes) + _VISIT_WORK * system.vertices
        shortest = max(_SHORTEST_SWEEPS, _STEP_WORK // sweep_work // 4)
        sweeps = min(shortest * _multiple(turn), max(shortest, _LONGEST_WORK // sweep_work))
        runs = max(1, _STEP_WORK // (sweeps * sweep_work))
        seed = self._seed, self._planned
        return SingleAnnealing(system, self._structure, sweep_work, seed, runs, sweeps, hot, start)


def _multiple(turn: int) -> int:
    """The best length is unknown, so 1, 2, 1, 4, 1, 2, 1, 8, ... gives each about the same work."""
    return turn & -turn
