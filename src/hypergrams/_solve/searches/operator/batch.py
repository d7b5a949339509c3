"""The step of the operator search: a batch of trials in one space, on one thread."""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.running import ShouldStop
from hypergrams._solve.searches.operator import moves, states
from hypergrams._solve.searches.operator.ascent import Ascent
from hypergrams._solve.searches.operator.eigenspace import Eigenspace
from hypergrams._solve.searches.operator.pool import Entry, Invariants
from hypergrams._solve.searches.operator.spaces import LineSpace
from hypergrams._solve.searches.operator.sweep import ScoredSigns, Sweeper
from hypergrams._solve.searches.operator.tables import State, Table
from hypergrams._solve.searches.operator.workspace import StoppedError, Workspace

# The moves that a trial can name beside those of `moves.MOVES`.
FIRST = "first"  # A quick first assignment, from a product state.
RESUME = "resume"  # The signs of the best state in a restored pool.
REANNEAL = "reanneal"  # The best assignment with noise added, annealed again.
SYMMETRIC = "symmetric"  # Ascents within an eigenspace.

ASCENTS_IN_EIGENSPACE = 4
_FIRST_FACTOR_QUBITS = 3
_QUICK_SWEEPS = 3
_ANNEALING_SWEEPS = 24
# Annealing gains a few thousandths of the score at most, except on a subset.
_ANNEALING_MARGIN = 0.005


class Trial(NamedTuple):
    move: str
    parents: tuple[moves.Parent, ...] = ()
    eigenspace_seed: int | None = None


class BestAssignment(NamedTuple):
    """An assignment of the target: its score, and where its table is negative."""

    score: int
    negative: Bits


@dataclass
class Outcome:
    """The entries that a batch found, each after its move, and any assignment above `to_beat`."""

    space: LineSpace
    found: list[tuple[str, Entry]] = field(default_factory=list)
    best: BestAssignment | None = None


@dataclass(frozen=True, kw_only=True)
class TrialBatch:
    """Makes a state for each trial, ascends from it, and scores the optima that are even enough.

    Attributes:
        compiled: Whether to use the compiled ascent, which must import numba.
        known: The optima that the pool already has.
        least_evenness: A state below this is dropped without a score.
        to_beat: The score above which an assignment is wanted; infinite except in the target.
        subset: The members of the space, if it is no polar space.
        to_reanneal: Where the best assignment's table is negative, if a trial needs that.
    """

    space: LineSpace
    trials: tuple[Trial, ...]
    seed: int
    compiled: bool
    known: tuple[Invariants, ...]
    least_evenness: float
    to_beat: float
    subset: Bits | None
    to_reanneal: Bits | None

    def __call__(self, should_stop: ShouldStop) -> Outcome:
        run = _Run(self, should_stop)
        with suppress(StoppedError):
            for trial in self.trials:
                run.attempt(trial)
        return run.outcome


class _Run:
    """What changes while a batch runs."""

    def __init__(self, batch: TrialBatch, should_stop: ShouldStop) -> None:
        members = batch.space.members() if batch.subset is None else batch.subset
        self.outcome = Outcome(batch.space)
        self._batch = batch
        self._rng = np.random.default_rng(batch.seed)
        self._workspace = Workspace(batch.space, members, self._rng, should_stop)
        self._ascent = Ascent(self._workspace, compiled=batch.compiled)
        self._sweeper = Sweeper(self._workspace)
        self._to_beat = batch.to_beat
        self._known = list(batch.known)

    def attempt(self, trial: Trial) -> None:
        """Add what the trial finds to `outcome`."""
        if trial.move == FIRST:
            self._descend(self._signs(self._product_state()), sweeps=1)
        elif trial.move == RESUME:
            self._descend(self._signs(trial.parents[0].state))
        elif trial.move == REANNEAL:
            self._anneal_to_entry(trial, self._noisy_best(), softness=self._rng.uniform(0.2, 0.9))
        elif trial.eigenspace_seed is not None:
            self._ascend_in_eigenspace(trial, Eigenspace(self._workspace, trial.eigenspace_seed))
        elif self._batch.subset is None:
            self._ascend(trial, moves.starting_state(trial.move, trial.parents, self._workspace))
        else:
            # On a subset the top eigenvalue says less about the score, so sweeps do the most.
            state = moves.starting_state(trial.move, trial.parents, self._workspace)
            if self._rng.random() < 0.5:
                state, _ = self._ascent.maximise(state, self._rng.uniform(1.5, 3.0), idle_rounds=1)
            self._anneal_to_entry(trial, self._signs(state), softness=self._rng.uniform(0.1, 0.7))

    def _product_state(self) -> State:
        """A fair state for any size at once, from small factors and with nothing to compile."""
        state, qubits = np.ones(1, np.complex64), self._workspace.qubits
        for done in range(0, qubits, _FIRST_FACTOR_QUBITS):
            space = LineSpace("lines", min(_FIRST_FACTOR_QUBITS, qubits - done))
            workspace = Workspace(space, space.members(), self._rng, self._workspace.should_stop)
            ascent = Ascent(workspace, compiled=False)
            factor, _ = ascent.maximise(moves.noise(workspace), sharpness=1.5, idle_rounds=1)
            state = np.kron(state, factor)
        return state

    def _noisy_best(self) -> Table:
        """The signs of the best assignment, halved and with noise of a random strength added."""
        assert self._batch.to_reanneal is not None
        mask, rng = self._workspace.mask, self._rng
        noise = rng.uniform(0, 3) * (rng.random(mask.shape, np.float32) - 0.5)
        signs = np.where(self._batch.to_reanneal, -mask, mask)
        noisy: Table = (signs / 2 + noise).clip(-1, 1) * mask
        return noisy

    def _ascend_in_eigenspace(self, trial: Trial, eigenspace: Eigenspace) -> None:
        """Start several times from noise there, plus the parent if the trial has one."""
        for _ in range(ASCENTS_IN_EIGENSPACE):
            state = states.normalised(eigenspace.project(moves.noise(self._workspace)))
            if trial.parents:
                parent = eigenspace.project(trial.parents[0].state)
                state = state + self._rng.uniform(0.2, 1.2) * parent
            self._ascend(trial, state, eigenspace)

    def _ascend(self, trial: Trial, state: State, within: Eigenspace | None = None) -> None:
        """Reach a local optimum from a state. If it is even enough, score it and keep it."""
        rng = self._rng
        # Low sharpness gives the widest basins, but on many qubits it loses the start's structure.
        sharpness = rng.uniform(1.0, 2.0) * max(1.0, self._workspace.qubits / 7)
        idle_rounds = int(rng.geometric(0.6))
        state, evenness = self._ascent.maximise(state, sharpness, idle_rounds, within)
        if evenness < self._batch.least_evenness:
            return
        state, evenness = self._ascent.sharpen(state)
        score, signs = self._descend(self._signs(state), _QUICK_SWEEPS)
        is_new = not any(Invariants(score, evenness).resembles(known) for known in self._known)
        # Anneal where that could beat the best: always at a new optimum, and rarely at a known one.
        if score * (1 + _ANNEALING_MARGIN) > self._to_beat and (is_new or rng.random() < 0.1):
            score = max(score, self._anneal(signs, softness=rng.uniform(0.1, 0.5)).score)
        self._keep(trial, state, Invariants(score, evenness))

    def _anneal_to_entry(self, trial: Trial, table: Table, softness: float) -> None:
        """Anneal a table, and keep the top eigenvector of the result as its state."""
        score, signs = self._anneal(table, softness)
        state = self._sweeper.top_state(signs)
        self._keep(trial, state, Invariants(score, self._ascent.evenness(state)))

    def _keep(self, trial: Trial, state: State, invariants: Invariants) -> None:
        self._known.append(invariants)
        entry = Entry(state, invariants, eigenspace_seed=trial.eigenspace_seed)
        self.outcome.found.append((trial.move, entry))

    def _signs(self, state: State) -> Table:
        return self._sweeper.signs(self._workspace.transform.expectations(state))

    def _anneal(self, table: Table, softness: float) -> ScoredSigns:
        return self._descend(self._sweeper.anneal(table, softness, _ANNEALING_SWEEPS))

    def _descend(self, signs: Table, sweeps: int | None = None) -> ScoredSigns:
        """The best of a descent, or of its first sweeps."""
        best = None
        for scored in islice(self._sweeper.descend(signs), sweeps):
            if best is None or scored.score > best.score:
                best = scored
            # This enters the outcome at once, because the batch may be stopped at any poll.
            if scored.score > self._to_beat:
                self._to_beat = scored.score
                self.outcome.best = BestAssignment(scored.score, scored.signs < 0)
        assert best is not None
        return best
