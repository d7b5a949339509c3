"""Solving many configurations: here at first, and then in batches on other processes."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextvars import copy_context
from dataclasses import replace
from itertools import chain, islice
from typing import Any, NamedTuple

from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.degree import degree
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._api.run import Settings
from hypergrams._base.errors import (
    KEPT_WARNINGS,
    CertificateError,
    InputError,
    NotAssignableError,
    StoppedError,
    warn,
)
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.running import POLL_SECONDS
from hypergrams._base.supervisor import IS_INSTANT, Supervisor, supervising
from hypergrams._base.wording import ON_COMMAND_LINE
from hypergrams._base.workers import Workers, checked_threads, open_workers, process_workers
from hypergrams._core.configuration import ConfigurationData
from hypergrams._solve.provers.exhaustion import is_tiny

FAULTS = (InputError, NotAssignableError, CertificateError, MemoryError)
"""What ends the work on one source, and not on the others."""

Outcome = Result | Exception

_LOCAL_SECONDS = 1.0  # Starting the processes takes about this long.
_BATCH_SECONDS = 0.25
_LARGEST_BATCH = 256
_WAITING_BATCHES = 50  # For each worker: those that are done, behind one that is not.


class Job(NamedTuple):
    """A source that is read already, so that no worker needs its file."""

    name: str
    read: Configuration | Exception

    @staticmethod
    def reading(name: str, read: Callable[[], Configuration]) -> "Job":
        try:
            return Job(name, read())
        except FAULTS as error:
            return Job(name, error)


class _Solved(NamedTuple):
    """What a worker returns: the outcome and warnings of the first jobs of a batch."""

    outcomes: Sequence[tuple[Outcome | None, list[str]]]  # None for a source not read.
    seconds: float


def solve_all(
    jobs: Iterator[Job], solving: dict[str, Any], settings: Settings
) -> Generator[tuple[str, Outcome], None, None]:
    """The name and outcome of each job, in order. `solving` has the keywords of `degree`."""
    threads = checked_threads(settings.threads)
    with supervising(settings.monitor) as supervisor:
        watcher, ahead = _Watcher(supervisor), deque[Job]()
        while settings.scheduler is None and not watcher.stopped:
            may_share = threads > 1 and supervisor.watch.elapsed > _LOCAL_SECONDS
            ahead.extend(islice(jobs, max(0, (threads if may_share else 1) - len(ahead))))
            if not ahead:
                return
            if may_share and len(ahead) == threads:
                break
            name, read = ahead.popleft()
            outcome = _outcome(read, solving | {"threads": threads, "monitor": watcher})
            if not isinstance(outcome, StoppedError):
                yield name, outcome
                watcher.count_one()
        if watcher.stopped:
            return
        with open_workers(threads, settings.scheduler, supervisor, process_workers) as workers:
            yield from _in_batches(chain(ahead, jobs), solving, workers, watcher)


class _Watcher(Monitor):
    """Passes on the stop and the notices of the user's monitor, and counts the sources."""

    def __init__(self, supervisor: Supervisor) -> None:
        self._supervisor, self._done = supervisor, 0

    @property
    def stopped(self) -> bool:
        return self._supervisor.monitor.stopped

    def progress(self, progress: Progress) -> None:
        self.report(f"; the next: {progress.text}")

    def notice(self, message: str) -> None:
        self._supervisor.notice_once(message)

    def count_one(self) -> None:
        self._done += 1
        self.report()

    def report(self, more: str = "") -> None:
        self._supervisor.report_at_times(f"{self._done:,} done{more}")


def _in_batches(
    jobs: Iterator[Job], solving: dict[str, Any], workers: Workers, watcher: _Watcher
) -> Iterator[tuple[str, Outcome]]:
    def submit(batch: list[Job]) -> tuple[list[Job], Future[_Solved]]:
        sent = [unwrap_configuration(c) if isinstance(c, Configuration) else None for _, c in batch]
        return batch, workers.executor.submit(_solve_batch, sent, solving, ON_COMMAND_LINE.get())

    pending: deque[tuple[list[Job], Future[_Solved]]] = deque()
    size = 1
    while not watcher.stopped:
        running = [future for _, future in pending if not future.done()]
        has_room = len(pending) < _WAITING_BATCHES * workers.count()
        if has_room and len(running) < 2 * workers.count() and (batch := list(islice(jobs, size))):
            pending.append(submit(batch))
        elif not pending:
            return
        elif not pending[0][1].done():
            workers.check()
            watcher.report()
            wait(running, POLL_SECONDS, FIRST_COMPLETED)
        while pending and pending[0][1].done() and not watcher.stopped:
            batch, future = pending.popleft()
            outcomes, seconds = future.result()
            rest = [submit([job]) for job in batch[len(outcomes) :]]
            pending.extendleft(reversed(rest))
            fitting = int(_BATCH_SECONDS * len(outcomes) / max(seconds, 1e-6))
            size = max(1, min(fitting, 2 * size, _LARGEST_BATCH))
            for job, (outcome, warnings) in zip(batch, outcomes, strict=False):
                for warning in warnings:
                    warn(f"{job.name}: {warning}")
                yield job.name, _about(job.read, outcome)
                watcher.count_one()


def _solve_batch(
    batch: list[ConfigurationData | None], solving: dict[str, Any], on_command_line: bool
) -> _Solved:
    """On a worker. A batch that turns out slow is cut short, so that others can share the rest."""

    def solve(data: ConfigurationData) -> tuple[Outcome, list[str]]:
        warnings: list[str] = []
        KEPT_WARNINGS.set(warnings)
        ON_COMMAND_LINE.set(on_command_line)
        return _outcome(wrap_configuration(data), solving | {"threads": 1}), warnings

    outcomes, started = [], time.monotonic()
    for data in batch:
        outcomes.append((None, []) if data is None else copy_context().run(solve, data))
        if time.monotonic() - started > 4 * _BATCH_SECONDS:
            break
    return _Solved(outcomes, time.monotonic() - started)


def _outcome(read: Configuration | Exception, solving: dict[str, Any]) -> Outcome:
    if not isinstance(read, Configuration):
        return read
    context = copy_context()
    if solving.get("provers") is None and is_tiny(unwrap_configuration(read)):
        context.run(IS_INSTANT.set, True)
    try:
        return context.run(degree, read, **solving)
    except FAULTS as error:
        return error


def _about(read: Configuration | Exception, outcome: Outcome | None) -> Outcome:
    """A worker's outcome, for the user's own object."""
    if not isinstance(read, Configuration):
        return read
    assert outcome is not None
    if not isinstance(outcome, Result):
        return outcome
    data = replace(unwrap_result(outcome), configuration=unwrap_configuration(read))
    return wrap_result(data, read, checked=outcome.checked)
