"""What a prover is given, and what it gives back."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeVar

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.result import Argument
from hypergrams._solve.problem import Problem

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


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


@dataclass(eq=False)
class Effort:
    """What a prover that runs until it is stopped reports, so that time can go to the best one.

    Attributes:
        work: How much it has done. The unit is about a second, but no clock is read.
        estimate: The bound that it has reached, in floating point. This proves nothing.
        ceiling: About the most that it can reach.
    """

    work: float = 0.0
    estimate: float = -math.inf
    ceiling: float = math.inf


@dataclass(eq=False)
class Cores:
    """The threads that a slice may use. Only its speed may depend on how many they are.

    Attributes:
        are_wanted: Whether a prover has had work for several. Those that come first have none.
    """

    count: int = 1
    are_wanted: bool = False

    def map(self, function: Callable[[Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
        self.are_wanted |= len(items) > 1
        threads = min(self.count, len(items))
        if threads <= 1:
            return [function(item) for item in items]
        with ThreadPoolExecutor(threads, "hypergrams-prover") as pool:
            futures = [pool.submit(copy_context().run, function, item) for item in items]
            return [future.result() for future in futures]


@dataclass(eq=False)
class Repeats:
    """The searches that the checker would have to repeat, summed over the components of a run.

    Attributes:
        seconds_left: Of the checker's default allowance, less a share for all its other work.
    """

    seconds_left: float = 200.0

    def take(self, seconds: float) -> bool:
        """Whether a search with this estimate still fits. If so, it is counted."""
        fits = seconds <= self.seconds_left
        self.seconds_left -= seconds if fits else 0
        return fits


class Stage(Enum):
    """When a prover runs."""

    AT_ONCE = auto()  # Before any search. It answers in moments, and imports nothing slow.
    BESIDE_SEARCH = auto()  # In slices, until it ends.
    UNTIL_STOPPED = auto()  # Last, in turn with the others of this stage. Parts never get it.


@dataclass(frozen=True, eq=False)
class Task:
    """What a prover is given.

    Attributes:
        problem: What to bound.
        standing: Its bounds so far, which may improve between two slices.
        chosen: The names of the provers that the user chose, or None for all.
        is_part: Whether another prover asked for this bound, on a part of its own problem.
        stage: When the prover is being run.
        cores: What it may use in this slice.
        effort: Where it reports its progress.
        repeats: What the checker can still repeat.
    """

    problem: Problem
    standing: Standing
    chosen: frozenset[str] | None = None
    is_part: bool = False
    stage: Stage = Stage.AT_ONCE
    cores: Cores = field(default_factory=Cores)
    effort: Effort = field(default_factory=Effort)
    repeats: Repeats = field(default_factory=Repeats)

    def allows(self, prover: str) -> bool:
        return self.chosen is None or prover in self.chosen

    def may_search(self, seconds: float) -> bool:
        """Whether to make a search that the checker will take about this long to repeat."""
        if self.chosen is not None or self.repeats.take(seconds):
            return True
        self.standing.advice = (
            "An exhaustion was left out, since `verify` could not repeat it within its default"
            " limits. Choosing the provers by name lifts that rule."
        )
        return False


Proving = Iterator[Bound | None]
"""What a prover's `prove(task)` returns. It yields after each slice of work, with any new bound.

A slice is short, and is measured in work rather than by the clock, so that a run bounded by steps
is reproducible. The schedule stops a prover by dropping it.
"""
