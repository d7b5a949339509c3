"""How long numba has spent loading and compiling, and warnings about its cache.

Nothing here imports numba.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from hypergrams._base.errors import warn

_warned: set[str] = set()


class SharedClock:
    """Adds up the time during which any thread is between `start` and `end`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._since = 0.0
        self._total = 0.0

    def start(self) -> None:
        with self._lock:
            if not self._depth:
                self._since = time.monotonic()
            self._depth += 1

    def end(self) -> None:
        with self._lock:
            self._depth -= 1
            if not self._depth:
                self._total += time.monotonic() - self._since

    @contextmanager
    def running(self) -> Iterator[None]:
        self.start()
        try:
            yield
        finally:
            self.end()

    @property
    def seconds(self) -> float:
        with self._lock:
            return self._total + (time.monotonic() - self._since if self._depth else 0.0)


# The compiler and its cache belong to the process, so their clocks do too.
COMPILE_CLOCK = SharedClock()
NUMBA_CLOCK = SharedClock()  # Importing numba and reading its cache, as well as compiling.


class Stopwatch:
    """Seconds since it was made, without those spent on loading or compiling the inner loops."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._compiled_before = COMPILE_CLOCK.seconds
        self._numba_before = NUMBA_CLOCK.seconds

    @property
    def has_compiled(self) -> bool:
        return COMPILE_CLOCK.seconds > self._compiled_before

    @property
    def elapsed(self) -> float:
        left_out = NUMBA_CLOCK.seconds - self._numba_before
        return max(0.0, time.monotonic() - self._started - left_out)


def warn_of_cache(fault: str, consequence: str, error: Exception | None = None) -> None:
    """Warn once of each fault, however many kernels it affects."""
    if fault not in _warned:
        _warned.add(fault)
        cause = "" if error is None else f" ({type(error).__name__}: {error})"
        warn(f"{fault}{cause}, {consequence}. NUMBA_CACHE_DIR chooses the folder of the cache.")
