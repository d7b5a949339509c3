"""The answer: an interval that holds the degree, with the evidence for both bounds."""

from dataclasses import dataclass, field, replace
from typing import Any

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.configuration import ConfigurationData, Weight

Argument = dict[str, Any]
"""A proof of a lower bound, as JSON data whose "kind" tells the checker how to follow it."""

CLAIMS = ("optima", "found", "weighting")


@dataclass(frozen=True, eq=False, kw_only=True)
class Bounds:
    """`lower <= degree <= upper`, in units of weight.

    Attributes:
        argument: The proof of `lower`.
        reason: That proof in one line.
        minus: An assignment that violates `upper` contexts. A large group may have an empty one.
        advice: How to narrow the interval, when something in particular would.
        search_state: What the search needs to resume, besides the assignment, as JSON data.
        claims: The further keys of a certificate: "optima", "found" or "weighting". They hold only
            for this order of the vertices and contexts.
        runs: A log of the runs that led here. It is not evidence.
    """

    lower: int
    upper: int
    argument: Argument
    reason: str
    minus: Bits
    advice: str | None = None
    search_state: dict[str, Any] | None = None
    claims: dict[str, Any] = field(default_factory=dict)
    runs: tuple[dict[str, Any], ...] = ()

    def __post_init__(self) -> None:
        self.minus.setflags(write=False)

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


def best_of(held: Bounds, new: Bounds) -> Bounds:
    """The better of each bound with its evidence, the new one in a tie, and the rest of both."""
    best_lower = new if new.lower >= held.lower else held
    best_upper = new if new.upper <= held.upper else held
    claims = held.claims | new.claims
    if isinstance(held.claims.get("found"), list) and "found" in new.claims:
        found = map(str, [*held.claims["found"], *new.claims["found"]])
        claims["found"] = list(dict.fromkeys(found))
    return replace(
        best_upper,
        lower=best_lower.lower,
        reason=best_lower.reason,
        argument=best_lower.argument,
        search_state=best_upper.search_state or held.search_state or new.search_state,
        claims={
            key: claim for key, claim in claims.items() if key != "found" or "optima" not in claims
        },
        runs=runs_of_both(held, new),
    )


def runs_of_both(held: Bounds, new: Bounds) -> tuple[dict[str, Any], ...]:
    """A checkpoint of the current run outdates its earlier ones, which share its start."""
    current = {run["started"] for run in new.runs}
    return *(run for run in held.runs if run["started"] not in current), *new.runs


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
