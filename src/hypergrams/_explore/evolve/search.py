"""`search_evolve`: which move to try on which finds, and when to stop for a long proof."""

import math
from functools import partial

import numpy as np

from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_seconds, check_whole
from hypergrams._explore.evolve.breed import breed, prove, rank
from hypergrams._explore.evolve.moves import LEAST_OBSERVABLES, Limits
from hypergrams._explore.evolve.population import Population
from hypergrams._explore.find import Find, Findings, ranked
from hypergrams._explore.run import Settings, run
from hypergrams._explore.step import Journal, Outcome, Search, Step, rate
from hypergrams._io.files import PathLike

DEFAULT_SECONDS = 60.0
MOST_OBSERVABLES = 63
_MOST_QUBITS = 30
_SHARES = {"fresh": 3, "tune": 2, "grow": 4, "prune": 3, "choose": 4, "multiply": 2, "overlay": 1}
# A run bounded by steps keeps this many in flight whatever the workers, so they cannot change it.
_STEPS_IN_FLIGHT = 8
# Each move earns the long proofs this many assignments, which gives them about a third of the time.
_ASSIGNMENTS_A_MOVE = 2**25


def search_evolve(
    observables: int,
    *,
    max_context: int | None = None,
    qubits: int | None = None,
    time_limit: float | None = None,
    steps: int | None = None,
    seed: int = 0,
    store: PathLike | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    monitor: Monitor | None = None,
) -> Findings:
    """Search from nothing for configurations that tolerate much error, and return their front.

    Args:
        observables: The most that a find may have, from 9 to 63.
        max_context: The most observables in one context.
        qubits: The most qubits.
        time_limit: Seconds, not counting one-time compilation. By default 60; none if `steps` is
            given. `math.inf` lifts it.
        steps: Bound the run by work. The same seed then gives the same finds on any number of
            threads, with the same installation on the same kind of processor.
        seed: The source of all randomness.
        store: A SQLite file that keeps the finds, and from which a killed run resumes.
        threads: By default, one for each core.
        scheduler: The address of a Dask scheduler, to search on its workers.
        monitor: Receives progress, and can stop the search.

    >>> search_evolve(15, qubits=2, steps=30).found[0]
    <Find: 15 observables, 15 contexts, 2 qubits, degree 3>
    """
    check_whole("number of observables", observables, LEAST_OBSERVABLES, MOST_OBSERVABLES)
    check_whole("size of the longest context", max_context, 3)
    check_whole("number of qubits", qubits, 2)
    check_whole("number of steps", steps, 0)
    check_whole("seed", seed, 0)
    seconds = seconds_allowed(time_limit, steps)
    limits = Limits(
        int(observables),
        int(min(max_context or observables, observables)),
        int(min(qubits or _MOST_QUBITS, _MOST_QUBITS)),
    )
    evolution = _Evolution(limits, int(seed), math.inf if steps is None else int(steps), seconds)
    settings = Settings(
        store=store,
        threads=threads,
        scheduler=scheduler,
        monitor=monitor,
        time_limit=seconds,
        window=None if steps is None else _STEPS_IN_FLIGHT,
        journal=Journal(evolution.identity, evolution.recall) if steps is None else None,
    )
    return run(evolution, settings)


def seconds_allowed(time_limit: object, steps: int | None) -> float:
    return check_seconds(time_limit, DEFAULT_SECONDS if steps is None else math.inf)


class _Evolution(Search):
    def __init__(self, limits: Limits, seed: int, steps: float, seconds: float) -> None:
        self.examined = 0
        self.population = Population()
        self._limits, self._seed, self._steps = limits, seed, steps
        self.identity = "evolve", limits, seed, steps, seconds
        self._rng = np.random.default_rng(seed)
        self._planned = self._credit = 0
        self._proving: list[Find] = []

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

    def findings(self) -> Findings:
        return Findings(examined=self.examined, found=ranked(self.population.proved.finds.values()))

    def _absorb(self, hope: Find | None, outcome: Outcome) -> bool:
        if hope is not None:
            self._proving.remove(hope)
        self.examined += outcome.examined
        self.population.add(outcome.finds, outcome.hopes)
        return True

    def _due_for_proof(self) -> Find | None:
        hope = next((h for h in self.population.unproved() if h not in self._proving), None)
        if hope is None or (cost := 1 << rank(hope)) > self._credit:
            return None
        self._credit -= cost
        return hope

    def _draw_move(self) -> tuple[str, tuple[Find, ...]]:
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
