"""`search_evolve`: which move to try on which parents, and when to prove a candidate."""

import math
from functools import partial

import numpy as np

from hypergrams._base.running import REPRODUCIBLE_STEPS_IN_FLIGHT
from hypergrams._explore.evolve.moves import Limits, Moves
from hypergrams._explore.evolve.population import Population
from hypergrams._explore.evolve.work import make_move, prove_candidate, rank
from hypergrams._explore.find import FindData
from hypergrams._explore.step import Exploration, Journal, Outcome, PlannedStep, rate

MOST_OBSERVABLES = 63
MOST_QUBITS = 30
# How often each method of `Moves` is drawn, relative to the others.
_SHARES = {"fresh": 3, "tune": 2, "grow": 4, "prune": 3, "choose": 4, "multiply": 2, "overlay": 1}
_LEADING_PARENTS_PROBABILITY = 0.75
# For each move, the proofs of candidates may exhaust this many assignments. That gives them about a
# third of the time.
_ASSIGNMENTS_A_MOVE = 2**25


class Evolution(Exploration):
    """Each step is a move or the proof of a candidate. `steps` or `seconds` may be infinite."""

    def __init__(self, limits: Limits, seed: int, steps: float, seconds: float) -> None:
        self._limits, self._seed, self._steps = limits, seed, steps
        self._identity = "evolve", limits, seed, steps, seconds
        self.journal = Journal(self._identity, self._recall) if steps == math.inf else None
        self._population = Population()
        self.finds = self._population.proved.finds.values()  # A view, which stays current.
        self._rng = np.random.default_rng(seed)
        self._planned = self._assignments_allowed = 0
        self._being_proved: list[FindData] = []

    @property
    def exhausted(self) -> bool:
        return self._planned >= self._steps

    def steps_in_flight(self, workers: int) -> int:
        # With a journal no outcome waits for an older one, so one spare step a worker is enough.
        return REPRODUCIBLE_STEPS_IN_FLIGHT if self.journal is None else 2 * workers

    def plan(self) -> PlannedStep | None:
        if self.exhausted:
            return None
        self._planned += 1
        identity = *self._identity, self._planned
        if candidate := self._take_candidate():
            absorb = partial(self._absorb_proof, candidate)
            return PlannedStep(identity, partial(prove_candidate, candidate), absorb)
        self._assignments_allowed += _ASSIGNMENTS_A_MOVE
        moves = Moves(self._limits, np.random.default_rng((self._seed, self._planned)))
        move, parents = self._draw_move()
        run = partial(make_move, moves, move, parents, self._population.estimated.table)
        return PlannedStep(identity, run, self._absorb)

    def status(self, elapsed: float) -> str:
        best = max((find.tolerated_error for find in self.finds), default=0)
        front = f"{len(self.finds):,} on the front, best {best}"
        return f"{self.examined:,} configurations, {rate(self.examined, elapsed)}, {front}"

    def _absorb(self, outcome: Outcome) -> bool:
        self.examined += outcome.examined
        self._population.add(outcome.finds, outcome.candidates)
        return True

    def _absorb_proof(self, candidate: FindData, outcome: Outcome) -> bool:
        self._being_proved.remove(candidate)
        return self._absorb(outcome)

    def _recall(self, outcome: Outcome) -> None:
        self._planned += 1  # So that new moves get new seeds.
        self._absorb(outcome)

    def _take_candidate(self) -> FindData | None:
        """The next candidate to prove, if the moves so far allow for its exhaustion."""
        candidates = self._population.candidates()
        waiting = next((find for find in candidates if find not in self._being_proved), None)
        if waiting is None or (assignments := 2 ** rank(waiting)) > self._assignments_allowed:
            return None
        self._assignments_allowed -= assignments
        self._being_proved.append(waiting)
        return waiting

    def _draw_move(self) -> tuple[str, list[FindData]]:
        """The name of a move, and its parents. It is "fresh" whenever no parents fit."""
        shares = np.array(list(_SHARES.values()))
        move = str(self._rng.choice(list(_SHARES), p=shares / shares.sum()))
        front = self._population.estimated
        if move == "fresh" or not front.finds:
            return "fresh", []
        leaders = front.leaders
        if move == "multiply":
            pairs = [(a, b) for a in leaders for b in leaders if self._limits.allow_product(a, b)]
            if not pairs:
                return "fresh", []
            return move, [front.finds[profile] for profile in pairs[self._rng.integers(len(pairs))]]
        pool = leaders if self._rng.random() < _LEADING_PARENTS_PROBABILITY else list(front.finds)
        picks = self._rng.integers(len(pool), size=2 if move == "overlay" else 1)
        return move, [front.finds[pool[pick]] for pick in picks]
