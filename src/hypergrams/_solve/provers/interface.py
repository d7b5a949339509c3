"""What a prover is given, and what it gives back."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.result import Argument
from hypergrams._solve.problem import Problem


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


class Stage(Enum):
    """When a prover runs."""

    AT_ONCE = auto()  # Before any search. It answers in moments, and imports nothing slow.
    BESIDE_SEARCH = auto()  # In slices, until it ends.
    UNTIL_STOPPED = auto()  # In slices, after all others. It need not end, so parts never get it.


@dataclass(frozen=True, eq=False)
class Task:
    """What a prover is given.

    Attributes:
        problem: What to bound.
        standing: Its bounds so far, which may improve between two slices.
        chosen: The names of the provers that the user chose, or None for all.
        is_part: Whether another prover asked for this bound, on a part of its own problem.
        stage: When the prover is being run.
    """

    problem: Problem
    standing: Standing
    chosen: frozenset[str] | None = None
    is_part: bool = False
    stage: Stage = Stage.AT_ONCE


Proving = Iterator[Bound | None]
"""What a prover's `prove(task)` returns. It yields after each slice of work, with any new bound.

A slice is short, and is measured in work rather than by the clock, so that a run bounded by steps
is reproducible. The schedule stops a prover by dropping it.
"""
