"""The one mechanism behind the time limit, stopping and progress.

Each long stage of a run works on a thread of its own, while the caller's thread keeps the clock and
reports. So no reader or prover has to look at either, and no long call in one can delay a stop.
"""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import Generic, TypeVar

from hypergrams._base.compilation import Stopwatch
from hypergrams._base.errors import InputError, StoppedError
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.notebook import NotebookMonitor, in_notebook
from hypergrams._base.wording import option

Value = TypeVar("Value")

COMPILING = "Compiling the inner loops for this machine. This happens once."
READING = "reading the source"
TICK_SECONDS = 0.1
# A stage that has no partial result gets at least this long, so that a small input always has one.
LEAST_SECONDS = 2.0
_QUIET_SECONDS = 0.4

IS_INSTANT = ContextVar("IS_INSTANT", default=False)
"""Set for a run known to take about as long as starting its threads would. It then gets none."""

Heed = Callable[[str], None]
"""Long work on the caller's thread calls this often, with what it is doing. It raises on a stop."""


class HaltedError(Exception):
    """What the `Heed` of work that has a best so far raises, once it must end."""


def unheeded(stage: str) -> None:
    """The `Heed` of work that nobody watches."""


class Background(Generic[Value]):
    """A function at work on another thread, which does not keep Python from exiting."""

    def __init__(self, work: Callable[[], Value]) -> None:
        self._failure: BaseException | None = None
        self._ended = threading.Event()
        if IS_INSTANT.get():
            self._run(work)
            return
        # The context holds how messages name options.
        context = copy_context()
        threading.Thread(
            target=context.run, args=(self._run, work), name="hypergrams-stage", daemon=True
        ).start()

    def wait(self, seconds: float) -> bool:
        """Wait at most this long. Returns whether it has ended."""
        return self._ended.wait(seconds)

    def result(self) -> Value:
        """What it returned, once it has ended. Raises what it raised."""
        if self._failure is not None:
            raise self._failure
        return self._value

    def _run(self, work: Callable[[], Value]) -> None:
        try:
            self._value = work()
        except BaseException as error:
            self._failure = error
        self._ended.set()


class Supervisor:
    """Keeps the clock of a run, and passes its progress and notices to a monitor.

    Attributes:
        time_limit: For the whole run, on `watch`.
        bounds: What the progress gives as the bounds on a degree, while a stage has none.
    """

    def __init__(self, monitor: Monitor, time_limit: float = math.inf) -> None:
        self.monitor = monitor
        self.time_limit = time_limit
        self.watch = Stopwatch()
        self.bounds: tuple[int | None, float | None] = None, None
        self._noticed: set[str] = set()
        self._next_report = _QUIET_SECONDS

    def start_clock(self, time_limit: float) -> None:
        """Count from now, up to this limit."""
        self.time_limit, self.watch = time_limit, Stopwatch()

    @property
    def out_of_time(self) -> bool:
        return self.watch.elapsed >= self.time_limit

    def notice_once(self, message: str) -> None:
        if message not in self._noticed:
            self._noticed.add(message)
            self.monitor.notice(message)

    def report(self, progress: Progress) -> None:
        if self.watch.has_compiled:
            self.notice_once(COMPILING)
        self.monitor.progress(progress)

    def heed(self, stage: str) -> None:
        """The `Heed` of work that has no partial result."""
        if self.monitor.stopped:
            raise StoppedError(f"Stopped while {stage}, so there is no result.")
        self.report_at_times(stage)

    def report_at_times(self, text: str) -> None:
        """Report this, unless the last report was a moment ago."""
        if (elapsed := self.watch.elapsed) >= self._next_report:
            self._next_report = elapsed + TICK_SECONDS
            self.report(Progress(elapsed=elapsed, text=text))

    def complete(self, stage: str, work: Callable[[], Value]) -> Value:
        """What `work` returns. `stage` names it, as "reading the source" does.

        It has no partial result, so a stop raises StoppedError, and the time limit InputError.
        """
        background, watch = Background(work), Stopwatch()
        while not background.wait(TICK_SECONDS):
            if watch.elapsed >= LEAST_SECONDS and self.monitor.stopped:
                raise StoppedError(f"Stopped while {stage}, so there is no result.")
            if watch.elapsed >= LEAST_SECONDS and self.out_of_time:
                raise InputError(
                    f"The time limit passed while {stage}, so there is no result."
                    f" Raise {option('time_limit')}, or leave it out."
                )
            if watch.elapsed >= _QUIET_SECONDS:
                lower, upper = self.bounds
                elapsed = self.watch.elapsed
                self.report(Progress(elapsed=elapsed, text=stage, lower=lower, upper=upper))
        return background.result()

    def read(self, source: object, work: Callable[[], Value]) -> Value:
        """`complete`, for work that reads this source."""
        # An iterator, such as the cursor of a database, may be tied to the caller's thread.
        if isinstance(source, Iterator) and not hasattr(source, "read"):
            return work()
        return self.complete(READING, work)


@contextmanager
def supervising(monitor: Monitor | None) -> Iterator[Supervisor]:
    """A supervisor with no time limit yet. Without a monitor, only a notebook shows progress."""
    if monitor is not None or not in_notebook():
        yield Supervisor(monitor or Monitor())
        return
    shown = NotebookMonitor()
    try:
        yield Supervisor(shown)
    finally:
        shown.close()
