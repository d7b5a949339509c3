"""What a search is to the loop that runs it: a source of steps, and a sink for their outcomes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from hypergrams._base.running import ShouldStop
from hypergrams._explore.find import FindData, FindingsData

Line = tuple[int, str]
"""A line of input, with its number."""


@dataclass(kw_only=True)
class Outcome:
    """All that one step did, as plain data that a store can keep.

    Attributes:
        finds: With proved bounds.
        hopes: Configurations whose `upper` is an estimate, and whose proof is left for later steps.
        lines: How many lines of input it went through.
        deferred: The lines that it left for later steps.
        fault: The line that ended it, and what is wrong with that line.
        elapsed: The search's own clock when it took this outcome in.
    """

    examined: int = 0
    reduced: int = 0
    finds: list[FindData] = field(default_factory=list)
    hopes: list[FindData] = field(default_factory=list)
    lines: int = 0
    deferred: list[Line] = field(default_factory=list)
    fault: Line | None = None
    elapsed: float = 0.0


@dataclass(frozen=True)
class Step:
    """A piece of a search.

    Attributes:
        identity: Steps with the same one may stand in for each other.
        work: Runs on a worker, so it is picklable.
        absorb: Takes the outcome into the search, or returns False to discard it.
    """

    identity: tuple[object, ...]
    work: Callable[[ShouldStop], Outcome]
    absorb: Callable[[Outcome], bool]


@dataclass(frozen=True)
class Journal:
    """For a search bounded by the clock, whose steps differ from one run to the next.

    Its outcomes are kept in the order in which they came, and a later run begins with them all.
    """

    identity: tuple[object, ...]
    recall: Callable[[Outcome], None]


class Search(Protocol):
    @property
    def exhausted(self) -> bool:
        """Whether it has no more steps, unless an outcome still to come brings some."""

    def plan(self) -> Step | None:
        """The next step, if one is ready. It may wait for input, but only for a moment."""

    def status(self, elapsed: float) -> str:
        """Its progress and rate, in one line."""

    def findings(self) -> FindingsData:
        """What it has found so far."""

    def conclude(self) -> None:
        """Called after the last step, to raise InputError if its input ended badly."""
        return


def rate(count: int, elapsed: float) -> str:
    return f"{count / max(elapsed, 1e-3):,.0f} a second"
