"""The allowance of time and memory for one certificate.

Costs are estimated from sizes, never read from a clock, so a certificate is refused on every
machine or on none. They never enter a bound: a wrong estimate cannot make a false claim pass.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from .costs import Cost
from .errors import TooCostlyError

DEFAULT_SECONDS = 300.0
DEFAULT_GIGABYTES = 1.5
# A file larger than this gets more time and memory by default, in proportion to its size on disk.
SMALL_FILE_BYTES = 10_000_000


class Budget:
    """Each step is charged before it begins. None stands for the default allowance."""

    def __init__(self, seconds: float | None = None, gigabytes: float | None = None) -> None:
        self.seconds = DEFAULT_SECONDS if seconds is None else seconds
        self.gigabytes = DEFAULT_GIGABYTES if gigabytes is None else gigabytes
        self.seconds_spent = 0.0
        self._time_is_default = seconds is None
        self._memory_is_default = gigabytes is None
        self._bytes_kept = 0.0
        self._bytes_reserved = 0

    def allow_for_file(self, size: int) -> None:
        factor = max(1, size / SMALL_FILE_BYTES)
        if self._time_is_default:
            self.seconds = DEFAULT_SECONDS * factor
        if self._memory_is_default:
            self.gigabytes = DEFAULT_GIGABYTES * factor

    def charge(self, cost: Cost) -> None:
        gigabytes = (self._bytes_reserved + self._bytes_kept + cost.kept + cost.scratch) / 1e9
        if gigabytes > self.gigabytes:
            raise TooCostlyError(
                f"{cost.step} would bring the memory to about {gigabytes:.3g} GB, and the limit is"
                f" {self.gigabytes:.3g} GB. Raise it with --memory GB."
            )
        seconds = self.seconds_spent + cost.nanoseconds / 1e9
        if seconds > self.seconds:
            raise TooCostlyError(
                f"{cost.step} would bring the work to about {seconds:.3g} s, and the allowance is"
                f" {self.seconds:.3g} s. Raise it with --allowance SECONDS."
            )
        self.seconds_spent = seconds
        self._bytes_kept += cost.kept

    def reserve(self, size: int) -> None:
        """Count this many bytes as in use until the very end."""
        self._bytes_reserved += size

    @contextmanager
    def releasing(self) -> Iterator[None]:
        """The memory that is kept within this block is free again after it."""
        before = self._bytes_kept
        yield
        self._bytes_kept = before
