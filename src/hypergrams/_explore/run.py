"""The loop that every search shares: steps out to the workers, outcomes back and into the store.

Outcomes are taken in the order in which the steps were planned, so the number of workers cannot
change what is found. A store keeps the outcomes of a search until it ends. Run again after a kill,
the search plans the same steps and reads those outcomes back.
"""

import math
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass

from threadpoolctl import threadpool_limits

from hypergrams._base.compilation import Stopwatch
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.running import COMPILING
from hypergrams._base.workers import Workers, open_workers
from hypergrams._explore.step import Journal, Outcome, Search, Step
from hypergrams._explore.store import Store, step_key

RESUMING = "Resuming: the store holds steps of an unfinished run of this search."
_POLL_SECONDS = 0.05
_TICK_SECONDS = 0.2
# Outcomes without finds are cheap to redo, so they are written together.
_SAVE_SECONDS = 1.0


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Where and how a search runs.

    Attributes:
        window: How many steps are in flight, if that must not depend on the workers.
        journal: If given, outcomes are taken as they come.
    """

    threads: int
    scheduler: str | None
    monitor: Monitor | None
    time_limit: float = math.inf
    window: int | None = None
    journal: Journal | None = None


def run(search: Search, settings: Settings, store: Store | None) -> bool:
    """Run a search. Returns whether it came to its own end."""
    # The limit is global, and proofs on several threads would restore it out of order.
    with threadpool_limits(1), open_workers(settings.threads, settings.scheduler) as workers:
        return _Loop(search, settings, workers, store).run()


@dataclass(frozen=True)
class _Flight:
    step: Step
    key: bytes
    future: Future[Outcome]
    replayed: bool


class _Loop:
    def __init__(
        self, search: Search, settings: Settings, workers: Workers, store: Store | None
    ) -> None:
        self._search, self._settings, self._workers, self._store = search, settings, workers, store
        self._monitor = settings.monitor or Monitor()
        self._watch = Stopwatch()
        self._flights: list[_Flight] = []
        self._unsaved: list[tuple[bytes, Outcome]] = []
        self._keys: set[bytes] = set()
        self._said: set[str] = set()
        self._halted = False
        self._window = self._steps_wanted()
        self._earlier = 0.0  # Seconds that earlier runs of this search used.
        self._ticked = self._saved = 0.0

    def run(self) -> bool:
        """Whether the search came to its own end."""
        self._recall()
        try:
            while not self._monitor.stopped and self._elapsed < self._settings.time_limit:
                self._launch()
                if not self._flights and self._search.exhausted:
                    break
                if flight := self._next_done():
                    self._land(flight)
                if self._watch.elapsed + self._watch.compiling >= self._ticked + _TICK_SECONDS:
                    self._tick()
        finally:
            self._halted = True
            for flight in self._flights:
                flight.future.cancel()
            self._save()
        # Ctrl-C also ends the program that feeds a pipe, so a broken last line is then no fault.
        if self._monitor.stopped:
            return False
        self._search.conclude()
        if self._store is not None:
            self._store.forget(self._keys)
        return True

    @property
    def _elapsed(self) -> float:
        return self._earlier + self._watch.elapsed

    def _recall(self) -> None:
        if self._store is None or (journal := self._settings.journal) is None:
            return
        while kept := self._store.outcome(key := self._next_key(journal)):
            self._say(RESUMING)
            journal.recall(kept)
            self._keys.add(key)
            self._earlier = kept.elapsed

    def _next_key(self, journal: Journal) -> bytes:
        return step_key((*journal.identity, len(self._keys)))

    def _steps_wanted(self) -> int:
        # Spare steps keep the workers busy while the oldest one is slow.
        return self._settings.window or (2 if self._settings.journal else 4) * self._workers.count()

    def _launch(self) -> None:
        should_stop = bool if self._workers.remote else lambda: self._halted
        while len(self._flights) < self._window and (step := self._search.plan()):
            key, kept = b"", None
            if self._store is not None and self._settings.journal is None:
                kept = self._store.outcome(key := step_key(step.identity))
            if kept is None:
                future = self._workers.executor.submit(step.work, should_stop)
            else:
                future = Future()
                future.set_result(kept)
            self._flights.append(_Flight(step, key, future, replayed=kept is not None))

    def _next_done(self) -> _Flight | None:
        awaited = self._flights if self._settings.journal else self._flights[:1]
        done = wait([flight.future for flight in awaited], _POLL_SECONDS, FIRST_COMPLETED).done
        index = next((k for k, flight in enumerate(awaited) if flight.future in done), None)
        return None if index is None else self._flights.pop(index)

    def _land(self, flight: _Flight) -> None:
        outcome = flight.future.result()
        if not flight.step.absorb(outcome) or self._store is None:
            return
        key = self._next_key(self._settings.journal) if self._settings.journal else flight.key
        if key in self._keys:
            return  # The input repeats itself.
        self._keys.add(key)
        if flight.replayed:
            self._say(RESUMING)
            return
        outcome.elapsed = self._elapsed
        self._unsaved.append((key, outcome))
        if outcome.finds:
            self._save()

    def _tick(self) -> None:
        self._ticked = self._watch.elapsed + self._watch.compiling
        self._window = self._steps_wanted()
        if self._watch.compiling:
            self._say(COMPILING)
        if self._watch.elapsed >= self._saved + _SAVE_SECONDS:
            self._save()
        elapsed = self._elapsed
        self._monitor.progress(Progress(elapsed=elapsed, text=self._search.status(elapsed)))

    def _save(self) -> None:
        unsaved, self._unsaved = self._unsaved, []
        if self._store is not None and unsaved:
            self._store.record(unsaved)
        self._saved = self._watch.elapsed

    def _say(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            self._monitor.notice(message)
