"""What `run.py` asks of an exploration: to plan steps for the workers, and absorb the outcomes."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from hypergrams._base.running import ShouldStop
from hypergrams._explore.find import FindData

NumberedText = tuple[int, str]
"""The number of a line of input, with its text or with what is wrong with it."""

# Spare steps keep the workers busy while the oldest one is slow.
_STEPS_PER_WORKER = 4


@dataclass(kw_only=True)
class Outcome:
    """All that one step did, as plain data that a store can keep.

    Attributes:
        examined: How many graphs or configurations it looked at.
        reduced: How many of the graphs were reduced.
        finds: Configurations with proved bounds.
        candidates: Configurations whose `upper` is an estimate, and whose proof is left for later.
        lines: How many lines of input it went through.
        deferred: The lines that it left for later steps.
        fault: The bad line that ended it.
        elapsed: The seconds that the exploration had used when it absorbed this outcome.
    """

    examined: int = 0
    reduced: int = 0
    finds: list[FindData] = field(default_factory=list)
    candidates: list[FindData] = field(default_factory=list)
    lines: int = 0
    deferred: list[NumberedText] = field(default_factory=list)
    fault: NumberedText | None = None
    elapsed: float = 0.0


class PlannedStep(NamedTuple):
    """A piece of work for one worker, with what to do with its outcome.

    Attributes:
        identity: Equal for steps that have the same outcome. A store's key is made from its `repr`.
        run: Runs on a worker, so it is picklable.
        absorb: Takes the outcome into the exploration, or returns False to discard it.
    """

    identity: tuple[object, ...]
    run: Callable[[ShouldStop], Outcome]
    absorb: Callable[[Outcome], bool]


class Journal(NamedTuple):
    """How to resume an exploration bounded by the clock, whose steps differ from run to run.

    Attributes:
        identity: Equal for runs that may continue each other.
        recall: Takes in an outcome of an earlier run.
    """

    identity: tuple[object, ...]
    recall: Callable[[Outcome], None]


class Exploration(Protocol):
    """One call of a `search_*` function. The public `Findings` explains the first four attributes.

    Attributes:
        finds: What it has found so far.
        journal: If there is one, outcomes are absorbed as they come, and not in planned order.
    """

    examined: int = 0
    reduced: int | None = None
    dimension: int | None = None
    sampled: bool = False
    finds: Collection[FindData]
    journal: Journal | None = None

    @property
    def exhausted(self) -> bool:
        """Whether it has no more steps, unless an outcome still to come brings some."""

    def plan(self) -> PlannedStep | None:
        """The next step, if one is ready. It may wait for input, but only for a moment."""

    def status(self, elapsed: float) -> str:
        """Its progress and rate, in one line."""

    def steps_in_flight(self, workers: int) -> int:
        """How many steps to have planned and not yet absorbed."""
        return _STEPS_PER_WORKER * workers

    def conclude(self) -> None:
        """Called after the last step, to raise InputError if its input ended badly."""
        return


def rate(count: int, elapsed: float) -> str:
    return f"{count / max(elapsed, 1e-3):,.0f} a second"
