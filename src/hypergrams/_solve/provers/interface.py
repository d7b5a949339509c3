"""What a prover is given, and what it gives back."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.configuration import Configuration
from hypergrams._core.result import Argument


@dataclass(frozen=True, eq=False)
class Bound:
    """A proved lower bound.

    Attributes:
        value: Exactly what the checker derives from `argument`.
        argument: The proof, about `Problem.original`.
        summary: The proof in a few words, such as "exhaustion of 2^10 assignments".
        minus: An assignment for the problem that the prover met on its way, if a good one.
    """

    value: int
    argument: Argument
    summary: str
    minus: Bits | None = None


NO_BOUND = Bound(0, {"kind": "trivial"}, "no count is below zero")


@dataclass(eq=False)
class Standing:
    """Where the work on one problem stands. The schedule keeps it current.

    Attributes:
        lower: The best bound proved so far.
        upper: How many contexts `minus` violates.
        minus: The best assignment so far, for the problem's labels.
        advice: A hint for the user, shown if the bounds do not meet.
    """

    lower: int
    upper: int
    minus: Bits
    advice: str | None = None


Prover = Iterator[Bound | None]
"""Yields after each slice of work, with a bound when it has a new one.

A slice is short, and is measured in work rather than by the clock, so that a run bounded by steps
is reproducible. The schedule stops a prover by dropping it.
"""

Subprover = Callable[[Configuration, Standing], Generator[None, None, Bound]]
"""Bounds a part of the problem with this standing. Its `minus` is for the part's own labels."""
