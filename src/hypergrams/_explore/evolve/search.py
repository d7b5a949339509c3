"""`search_evolve`: which move to try on which finds, and when to stop for a long proof."""

from functools import partial

import numpy as np

from hypergrams._explore.evolve.breed import breed, prove, rank
from hypergrams._explore.evolve.moves import Limits
from hypergrams._explore.evolve.population import Population
from hypergrams._explore.find import FindData, FindingsData, ranked
from hypergrams._explore.step import Outcome, Search, Step, rate

MOST_OBSERVABLES = 63
MOST_QUBITS = 30
_SHARES = {"fresh": 3, "tune": 2, "grow": 4, "prune": 3, "choose": 4, "multiply": 2, "overlay": 1}
# Each move earns the long proofs this many assignments, which gives them about a third of the time.
_ASSIGNMENTS_A_MOVE = 2**25


class Evolution(Search):
    def __init__(self, limits: Limits, seed: int, steps: float, seconds: float) -> None:
        self.examined = 0
        self.population = Population()
        self._limits, self._seed, self._steps = limits, seed, steps
        self.identity = "evolve", limits, seed, steps, seconds
        self._rng = np.random.default_rng(seed)
        self._planned = self._credit = 0
        self._proving: list[FindData] = []

    @property
    def exhausted(self) -> bool:
        return self._planned >= self._steps

    def plan(self) -> Step | None:
        if self.exhausted:
            return None
        self._planned += 1
        identity = *self.identity, self._planned
        if hope := self._due_for_proof():
            self._proving.append(hope)
            return Step(identity, partial(prove, hope), partial(self._absorb, hope))
        self._credit += _ASSIGNMENTS_A_MOVE
        front, seed = self.population.hoped.table, (self._seed, self._planned)
        work = partial(breed, *self._draw_move(), self._limits, front, seed)
        return Step(identity, work, partial(self._absorb, None))

    def status(self, elapsed: float) -> str:
        front = self.population.proved.finds
        best = front[min(front)].tolerated_error if front else 0
        return (
            f"{self.examined:,} configurations, {rate(self.examined, elapsed)},"
            f" {len(front):,} on the front, best {best}"
        )

    def recall(self, outcome: Outcome) -> None:
        self._planned += 1
        self._absorb(None, outcome)

    def findings(self) -> FindingsData:
        return FindingsData(
            examined=self.examined, found=ranked(self.population.proved.finds.values())
        )

    def _absorb(self, hope: FindData | None, outcome: Outcome) -> bool:
        if hope is not None:
            self._proving.remove(hope)
        self.examined += outcome.examined
        self.population.add(outcome.finds, outcome.hopes)
        return True

    def _due_for_proof(self) -> FindData | None:
        hope = next((h for h in self.population.unproved() if h not in self._proving), None)
        if hope is None or (cost := 1 << rank(hope)) > self._credit:
            return None
        self._credit -= cost
        return hope

    def _draw_move(self) -> tuple[str, tuple[FindData, ...]]:
        shares = np.array(list(_SHARES.values()))
        move = str(self._rng.choice(list(_SHARES), p=shares / shares.sum()))
        front = self.population.hoped
        if move == "fresh" or not front.finds:
            return "fresh", ()
        leaders = [front.finds[profile] for profile in front.leaders]
        if move == "multiply":
            pairs = [(a, b) for a in leaders for b in leaders if self._limits.allow_product(a, b)]
            return (move, pairs[self._rng.integers(len(pairs))]) if pairs else ("fresh", ())
        pool = leaders if self._rng.random() < 0.75 else list(front.finds.values())
        picks = self._rng.integers(len(pool), size=2 if move == "overlay" else 1)
        return move, tuple(pool[pick] for pick in picks)
