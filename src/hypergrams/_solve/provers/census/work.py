"""Computations that report their cost as they go, so that they can be sliced and abandoned."""

from collections.abc import Generator
from typing import TypeAlias, TypeVar

_Value = TypeVar("_Value")

Work: TypeAlias = Generator[int, None, _Value]
"""Yields the cost of each step, in operations on array entries, and returns the result.

The costs are rough estimates from sizes alone, so that no clock decides what is proved.
"""

CALL_COST = 2_000
"""The cost of one call to numpy, whatever the size of its arrays."""


class TooLargeError(Exception):
    """The computation has outgrown the memory or the work that it may use."""
