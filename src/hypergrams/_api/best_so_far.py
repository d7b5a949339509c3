"""What a run had found when an exception ended it."""

from typing import Any

_kept: Any = None


def best_so_far() -> Any:
    """What the last run had found, if it was interrupted or it failed; otherwise None.

    It is of the kind that the function returns, such as a `Result` after `degree`. In a notebook,
    interrupt the kernel and call this in the next cell.

    >>> import hypergrams
    >>> class Interrupting(hypergrams.Monitor):
    ...     def progress(self, progress):
    ...         raise KeyboardInterrupt
    >>> try:
    ...     hypergrams.degree(hypergrams.load("lines:6"), monitor=Interrupting())
    ... except KeyboardInterrupt:
    ...     print(best_so_far().exact)
    False
    """
    return _kept


def forget() -> None:
    """A new run begins, and an earlier one's bounds must not pass for its own."""
    global _kept
    _kept = None


def keep(found: object, error: BaseException) -> None:
    """Keep what was found before this error, and say so below its traceback."""
    global _kept
    _kept = found
    error.add_note("hypergrams.best_so_far() returns what this run had found.")
