"""Simulated annealing on listed contexts, restarted with runs of many lengths."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.running import ShouldStop
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.searches import annealing_kernel as kernels
from hypergrams._solve.searches.interface import Step

# Temperatures, in violated contexts per sqrt(contexts per observable).
_MELT = 0.6, 1.25
_REHEAT = 0.3, 0.8
_COLD = 0.15
_SHORTEST_SWEEPS = 24
# Work is counted in members touched, if every visit were a flip.
_STEP_WORK = 40_000_000
_LONGEST_WORK = 200 * _STEP_WORK
_VISIT_WORK = 24
_CHUNK_VISITS = 1 << 16


@dataclass(frozen=True)
class Annealed:
    violated: int
    minus: Bits


@dataclass(frozen=True)
class Annealing:
    """One step: `runs` coolings of `sweeps` sweeps each, from `start` or from random values."""

    system: ParitySystem
    structure: tuple[Indices, Indices, Indices, Indices]
    sweep_work: int
    seed: tuple[int, int]
    runs: int
    sweeps: int
    hot: float
    start: Bits | None

    def __call__(self, should_stop: ShouldStop) -> Annealed:
        rng = np.random.default_rng(self.seed)
        best = self._cool(rng, should_stop)
        for _ in range(self.runs - 1):
            if should_stop():
                break
            best = min(best, self._cool(rng, should_stop), key=lambda found: found.violated)
        return best

    def _cool(self, rng: np.random.Generator, should_stop: ShouldStop) -> Annealed:
        vertices = self.system.vertices
        minus = rng.random(vertices) < 0.5 if self.start is None else self.start.copy()
        unsatisfied = self.system.unsatisfied(minus)
        gains = np.zeros(vertices, np.int32)
        kernels.fill_gains(*self.structure[:2], unsatisfied, gains)
        best, counts = minus.copy(), np.full(2, np.count_nonzero(unsatisfied), np.int64)
        unit = np.sqrt(len(self.system.members) / vertices)
        visits = self.sweeps * vertices
        chunk = max(1, min(_CHUNK_VISITS, _STEP_WORK * vertices // self.sweep_work))
        for done in range(0, visits, chunk):
            age = np.arange(done, min(visits, done + chunk), dtype=np.float32) / visits
            # The last twentieth is a quench, so that each run ends in a local minimum.
            heat = np.where(age < 0.95, self.hot + (_COLD - self.hot) / 0.95 * age, 1e-3) * unit
            uniform = rng.random(len(age), np.float32) + np.float32(1e-9)
            thresholds = (heat * np.log(uniform / (1 - uniform))).astype(np.float32)
            state = minus, unsatisfied, gains, best, counts
            kernels.visit(self.structure, state, done % vertices, thresholds)
            if should_stop() or not counts[1]:
                break
        return Annealed(int(counts[1]), best)


class AnnealingSearch:
    """Fresh runs whose lengths follow the ruler sequence, and reheatings of the best assignment."""

    def __init__(self, system: ParitySystem, seed: int) -> None:
        self._system = system
        self._seed = seed
        self._planned = 0
        self._best: Annealed | None = None
        self._structure = _structure(system)
        self._sweep_work = int(system.sizes @ system.sizes) + _VISIT_WORK * system.vertices

    def plan(self) -> Step:
        if self._best is not None and self._planned % 3 == 2:
            return self.plan_from(self._best.minus)
        return self._next(_MELT, None)

    def plan_from(self, minus: Bits) -> Step:
        """A step that warms an assignment, without melting it, and cools it again."""
        return self._next(_REHEAT, minus)

    def absorb(self, outcome: Annealed) -> Bits | None:
        improved = self._best is None or outcome.violated < self._best.violated
        # An equal count replaces the best too, so that reheating drifts along a plateau.
        if self._best is None or outcome.violated <= self._best.violated:
            self._best = outcome
        return outcome.minus if improved else None

    def adopt(self, minus: Bits) -> None:
        self.absorb(Annealed(self._system.violated(minus), minus))

    def state(self) -> dict[str, Any]:
        return {}

    def restore(self, state: dict[str, Any]) -> None:
        """The best assignment is all that annealing remembers."""

    def _next(self, heats: tuple[float, float], start: Bits | None) -> Step:
        turn = self._planned // 3 + 1
        self._planned += 1
        hot = np.random.default_rng((self._seed, self._planned, 1)).uniform(*heats)
        # Each length gets about the same share of the work, since the right one is unknown.
        shortest = max(_SHORTEST_SWEEPS, _STEP_WORK // self._sweep_work // 4)
        sweeps = min(shortest * (turn & -turn), max(shortest, _LONGEST_WORK // self._sweep_work))
        runs = max(1, _STEP_WORK // (sweeps * self._sweep_work))
        seed = self._seed, self._planned
        return Annealing(
            self._system, self._structure, self._sweep_work, seed, runs, sweeps, hot, start
        )


def _structure(system: ParitySystem) -> tuple[Indices, Indices, Indices, Indices]:
    offsets, members = system.offsets.astype(np.int32), np.array(system.members, np.int32)
    starts = np.concatenate([[0], np.cumsum(system.degrees)]).astype(np.int32)
    owners = np.empty(len(members), np.int32)
    kernels.incidence(offsets, members, starts.copy(), owners)
    return offsets, members, starts, owners
