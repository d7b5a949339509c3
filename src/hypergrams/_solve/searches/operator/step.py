"""One unit of search: a few trials in one family, on one thread."""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.running import ShouldStop
from hypergrams._solve.searches.operator import moves, states
from hypergrams._solve.searches.operator.arena import Arena, StoppedError
from hypergrams._solve.searches.operator.ascent import Ascent
from hypergrams._solve.searches.operator.family import Family
from hypergrams._solve.searches.operator.pool import Entry, Peak
from hypergrams._solve.searches.operator.sweep import Sweeper
from hypergrams._solve.searches.operator.symmetry import Eigenspace
from hypergrams._solve.searches.operator.tables import State, Table

OPENING = "opening"
REHEAT = "reheat"
REVIVE = "revive"
SYMMETRIC = "symmetric"
RETURN = "return"
CLIMBS_IN_EIGENSPACE = 4

_OPENING_BLOCK = 3
_QUICK_SWEEPS = 3
_POLISH_SWEEPS = 24
# Polishing gains a few thousandths of the score at most, except on a subset.
_POLISH_MARGIN = 0.005


class Trial(NamedTuple):
    move: str
    parents: tuple[moves.Parent, ...] = ()
    symmetry: int | None = None


class Record(NamedTuple):
    """The best assignment of the target: its score, and where its table is negative."""

    score: int
    negative: Bits


@dataclass
class Outcome:
    family: Family
    found: list[tuple[str, Entry]] = field(default_factory=list)
    record: Record | None = None


@dataclass(frozen=True, kw_only=True)
class OperatorStep:
    """Make a start for each trial, climb from it, and score the peaks that promise well."""

    family: Family
    trials: tuple[Trial, ...]
    seed: int
    compiled: bool
    known: tuple[Peak, ...]
    least_evenness: float
    to_beat: float
    """The score above which an assignment is wanted; infinite except in the target."""
    subset: Bits | None = None
    reheated: Bits | None = None

    def __call__(self, should_stop: ShouldStop) -> Outcome:
        run = _Run(self, should_stop)
        with suppress(StoppedError):
            for trial in self.trials:
                run.attempt(trial)
        return run.outcome


class _Run:
    def __init__(self, step: OperatorStep, should_stop: ShouldStop) -> None:
        members = step.family.members() if step.subset is None else step.subset
        self.outcome = Outcome(step.family)
        self._step = step
        self._stopped = should_stop
        self._rng = np.random.default_rng(step.seed)
        self._arena = Arena(step.family, members, self._rng, should_stop)
        self._ascent = Ascent(self._arena, compiled=step.compiled)
        self._sweeper = Sweeper(self._arena)
        self._to_beat = step.to_beat
        self._known = list(step.known)

    def attempt(self, trial: Trial) -> None:
        if trial.move == OPENING:
            self._descend(self._signs(self._product_state()), 1)
            return
        if trial.move == REVIVE:
            self._descend(self._signs(trial.parents[0].state), None)
            return
        if trial.symmetry is not None:
            self._climb_symmetric(trial, Eigenspace(self._arena, trial.symmetry))
        elif trial.move == REHEAT:
            self._keep(trial, self._reheat())
        else:
            state = moves.start(trial.move, trial.parents, self._arena)
            self._keep(
                trial, self._climb(state) if self._step.subset is None else self._relax(state)
            )

    def _keep(self, trial: Trial, entry: Entry | None) -> None:
        if entry is not None:
            entry.symmetry = trial.symmetry
            self._known.append(entry.peak)
            self.outcome.found.append((trial.move, entry))

    def _climb_symmetric(self, trial: Trial, space: Eigenspace) -> None:
        """From noise in the space, or from a blurred peak that was found in it."""
        arena = self._arena
        for _ in range(CLIMBS_IN_EIGENSPACE):
            noise = states.random_state(arena.size, self._rng, real=arena.real)
            state = states.normalised(space.project(noise))
            for parent in trial.parents:
                state = state + self._rng.uniform(0.2, 1.2) * space.project(parent.state)
            self._keep(trial, self._climb(state, space))

    def _product_state(self) -> State:
        """A fair state for any size at once, from small blocks and with nothing to compile."""
        state, qubits = np.ones(1, np.complex64), self._arena.qubits
        for done in range(0, qubits, _OPENING_BLOCK):
            family = Family("lines", min(_OPENING_BLOCK, qubits - done))
            arena = Arena(family, family.members(), self._rng, self._stopped)
            block = states.random_state(arena.size, self._rng)
            state = np.kron(state, Ascent(arena, compiled=False).explore(block, 1.5, 1)[0])
        return state

    def _climb(self, state: State, within: Eigenspace | None = None) -> Entry | None:
        step, rng = self._step, self._rng
        # Smooth landscapes have the widest basins, but on many qubits they melt the start.
        sharpness = rng.uniform(1.0, 2.0) * max(1.0, self._arena.qubits / 7)
        state, evenness = self._ascent.explore(state, sharpness, int(rng.geometric(0.6)), within)
        if evenness < step.least_evenness:
            return None
        state, evenness = self._ascent.settle(state)
        score, signs = self._descend(self._signs(state), _QUICK_SWEEPS)
        familiar = any(Peak(score, evenness).resembles(peak) for peak in self._known)
        if score * (1 + _POLISH_MARGIN) > self._to_beat and (not familiar or rng.random() < 0.1):
            score = max(score, self._polish(signs, rng.uniform(0.1, 0.5))[0])
        return Entry(state, Peak(score, evenness))

    def _relax(self, state: State) -> Entry:
        """On a subset the top eigenvalue says less about the score, so sweeps do the most."""
        if self._rng.random() < 0.5:
            state, _ = self._ascent.explore(state, self._rng.uniform(1.5, 3.0), patience=1)
        return self._entry(*self._polish(self._signs(state), self._rng.uniform(0.1, 0.7)))

    def _reheat(self) -> Entry:
        """Blur the best assignment, and let it freeze again."""
        assert self._step.reheated is not None
        mask, rng = self._arena.mask, self._rng
        noise = rng.uniform(0, 3) * (rng.random(mask.shape, np.float32) - 0.5)
        blurred = (np.where(self._step.reheated, -mask, mask) / 2 + noise).clip(-1, 1) * mask
        return self._entry(*self._polish(blurred, rng.uniform(0.2, 0.9)))

    def _entry(self, score: int, signs: Table) -> Entry:
        state = self._sweeper.top_state(signs)
        return Entry(state, Peak(score, self._ascent.evenness(state)))

    def _signs(self, state: State) -> Table:
        return self._sweeper.signs(self._arena.transform.expectations(state))

    def _polish(self, table: Table, softness: float) -> tuple[int, Table]:
        return self._descend(self._sweeper.anneal(table, softness, _POLISH_SWEEPS), None)

    def _descend(self, signs: Table, sweeps: int | None) -> tuple[int, Table]:
        """The best of a descent. A record is kept at once, in case the step is stopped."""
        best = None
        for score, table in islice(self._sweeper.descend(signs), sweeps):
            if best is None or score > best[0]:
                best = score, table
            if score > self._to_beat:
                self._to_beat = score
                self.outcome.record = Record(score, table < 0)
        assert best is not None
        return best
