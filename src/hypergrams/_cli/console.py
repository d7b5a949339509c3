"""The terminal: results on standard output, and progress, notices and Ctrl-C beside them."""

import json
import math
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hypergrams._base.monitor import Monitor, Progress

INTERRUPTED = 130
_QUIET_SECONDS = 0.4


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data))


def tell(message: object) -> None:
    print(message, file=sys.stderr)


class TerminalMonitor(Monitor):
    """A live line on a terminal, once a run has lasted long enough to need one."""

    def __init__(self, limit: float) -> None:
        self._limit = limit
        self._status: Any = None

    def progress(self, progress: Progress) -> None:
        if progress.elapsed < _QUIET_SECONDS or not sys.stderr.isatty():
            return
        from rich.console import Console
        from rich.text import Text

        limit = f" of {self._limit:g}" if 0 < self._limit < math.inf else ""
        line = Text(f"{progress.text}   ")
        line.append(f"{progress.elapsed:.0f}{limit} s, Ctrl-C keeps the best so far", "dim")
        if self._status is None:
            self._status = Console(stderr=True).status(line, refresh_per_second=5)
            self._status.start()
        self._status.update(line)

    def notice(self, message: str) -> None:
        tell(message)

    def close(self) -> None:
        if self._status is not None:
            self._status.stop()


@contextmanager
def watching(limit: float = math.inf) -> Iterator[Monitor]:
    """A monitor that shows progress, and that the first Ctrl-C stops."""
    monitor = TerminalMonitor(limit)

    def interrupt(*_: object) -> None:
        if monitor.stopped:
            raise KeyboardInterrupt
        monitor.stop()

    on_main_thread = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, interrupt) if on_main_thread else None
    try:
        yield monitor
    finally:
        monitor.close()
        if on_main_thread:
            signal.signal(signal.SIGINT, previous)
