"""The answer: an interval that holds the degree, with the evidence for both bounds."""

from dataclasses import dataclass
from typing import Any

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.configuration import ConfigurationData, Weight

Argument = dict[str, Any]
"""A proof of a lower bound, as JSON data whose "kind" tells the checker how to follow it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Bounds:
    """`lower <= degree <= upper`, in units of weight.

    Attributes:
        argument: The proof of `lower`.
        reason: That proof in one line.
        minus: An assignment that violates `upper` contexts. A large group may have an empty one.
        advice: How to narrow the interval, when something in particular would.
        search_state: What the search needs to resume, besides the assignment, as JSON data.
        runs: A log of the runs that led here. It is not evidence.
    """

    lower: int
    upper: int
    argument: Argument
    reason: str
    minus: Bits
    advice: str | None = None
    search_state: dict[str, Any] | None = None
    runs: tuple[dict[str, Any], ...] = ()

    def __post_init__(self) -> None:
        self.minus.setflags(write=False)

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True, eq=False, kw_only=True)
class ResultData(Bounds):
    """The bounds, with what they are about."""

    configuration: ConfigurationData

    @property
    def bounds(self) -> tuple[Weight, Weight]:
        """`lower` and `upper`, which are in units of weight, as the user counts them."""
        return self.configuration.scaled(self.lower), self.configuration.scaled(self.upper)

    @property
    def noncontextual_bound(self) -> Weight:
        return self.configuration.scaled(self.configuration.total_weight - 2 * self.lower)

    @property
    def unsatisfied_count(self) -> int:
        return self.upper if self.configuration.weights is None else int(self.unsatisfied.sum())

    @property
    def unsatisfied(self) -> Bits:
        """Which contexts `minus` violates. This lists implied lines."""
        return self.configuration.system.unsatisfied(self.minus)
