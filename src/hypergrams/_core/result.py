"""The answer: an interval that holds the degree, with the evidence for both bounds."""

from dataclasses import dataclass
from typing import Any

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.configuration import ConfigurationData

Argument = dict[str, Any]
"""A proof of a lower bound, as JSON data whose "kind" tells the checker how to follow it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ResultData:
    """`lower <= degree <= upper`.

    Attributes:
        argument: The proof of `lower`.
        reason: That proof in one line.
        minus: An assignment that violates `upper` contexts.
        advice: How to narrow the interval, when something in particular would.
        search_state: What the search needs to resume, besides the assignment, as JSON data.
        runs: A log of the runs that led here. It is not evidence.
    """

    configuration: ConfigurationData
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

    @property
    def noncontextual_bound(self) -> int:
        return self.configuration.context_count - 2 * self.lower

    @property
    def unsatisfied(self) -> Bits:
        """Which contexts `minus` violates. This lists implied lines."""
        return self.configuration.system.unsatisfied(self.minus)


def headline(lower: int, upper: int) -> str:
    """The bounds in one line that never passes an interval off as the degree."""
    if lower < upper:
        return f"{lower} <= degree <= {upper}  (an interval, not the exact degree)"
    return f"degree = {lower}  (exact)" if lower else "degree = 0  (exact: not contextual)"
