"""The terminal: results on standard output; progress and notices on standard error; Ctrl-C."""

import math
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, TypeVar

import typer

from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.supervisor import READING, Supervisor

Value = TypeVar("Value")

INTERRUPTED = 130  # The exit status that shells use for Ctrl-C.
_LOG_SECONDS = 30.0
_QUIET_SECONDS = 0.4  # A shorter run shows no progress.


def to_json(data: dict[str, Any]) -> str:
    import json  # Here, so that a run without --json starts sooner.

    return json.dumps(data)


def tell(message: object) -> None:
    """Print to standard error. If that fails there is nowhere to say so, and the run goes on."""
    with suppress(OSError):
        print(message, file=sys.stderr)


def print_utf8(pieces: Iterable[str]) -> None:
    """Write to standard output as UTF-8 with line feeds, whatever the locale and the system."""
    sys.stdout.flush()
    sys.stdout.buffer.writelines(piece.encode() for piece in pieces)


class ConsoleMonitor(Monitor):
    """Shows progress: as a live line on a terminal, and elsewhere as a line every `log_seconds`."""

    def __init__(self, time_limit: float, log_seconds: float, on_interrupt: str) -> None:
        self._on_interrupt = on_interrupt
        self._time_limit = time_limit
        self._log_seconds = log_seconds
        self._next_log = log_seconds
        self._live_line: Any = None

    def progress(self, progress: Progress) -> None:
        if sys.stderr.isatty():
            if progress.elapsed >= _QUIET_SECONDS:
                self._update_live_line(progress)
        elif progress.elapsed >= self._next_log:
            self._next_log = progress.elapsed + self._log_seconds
            tell(f"{progress.elapsed:.0f} s: {progress.text}")

    def _update_live_line(self, progress: Progress) -> None:
        from rich.console import Console
        from rich.text import Text

        limit = f" of {self._time_limit:g}" if 0 < self._time_limit < math.inf else ""
        line = Text(f"{progress.text}   ")
        line.append(f"{progress.elapsed:.0f}{limit} s, Ctrl-C {self._on_interrupt}", "dim")
        if self._live_line is None:
            self._live_line = Console(stderr=True).status(line, refresh_per_second=5)
            self._live_line.start()
        self._live_line.update(line)

    def notice(self, message: str) -> None:
        tell(message)

    def close(self) -> None:
        if self._live_line is not None:
            self._live_line.stop()
            self._live_line = None

    def exit_if_stopped(self) -> None:
        """End the command if Ctrl-C stopped the run. Call it once the best so far is printed."""
        if self.stopped:
            raise typer.Exit(INTERRUPTED)


@contextmanager
def watching(
    limit: float = math.inf,
    log_seconds: float = math.inf,
    on_interrupt: str = "keeps the best so far",
) -> Iterator[ConsoleMonitor]:
    """A monitor for a run with this time limit. One Ctrl-C stops it; a second ends the command."""
    monitor = ConsoleMonitor(limit, log_seconds, on_interrupt)

    def interrupt(*_: object) -> None:
        if monitor.stopped:
            raise KeyboardInterrupt
        monitor.stop()

    # Python lets only the main thread handle signals.
    on_main_thread = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, interrupt) if on_main_thread else None
    try:
        yield monitor
    finally:
        monitor.close()
        if on_main_thread:
            signal.signal(signal.SIGINT, previous)


def watching_to_the_end() -> AbstractContextManager[ConsoleMonitor]:
    """As `watching`, for work that has no time limit and no best so far."""
    return watching(log_seconds=_LOG_SECONDS, on_interrupt="stops")


def read_watched(read: Callable[[], Value], time_limit: float = math.inf) -> Value:
    """What `read` returns. Meanwhile progress is shown, and Ctrl-C and the limit are heeded."""
    with watching(time_limit, on_interrupt="stops") as monitor:
        value = Supervisor(monitor, time_limit).complete(READING, read)
    monitor.exit_if_stopped()
    return value
