"""The answer: an interval that holds the degree, with the evidence for each end."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._api.contexts import Context
from hypergrams._api.display import Displayed
from hypergrams._core.configuration import Configuration
from hypergrams._core.listing import Name

Argument = dict[str, Any]
"""A proof of a lower bound, as JSON data whose "kind" tells the checker how to follow it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Displayed):
    """`lower <= degree <= upper`. The degree is known when the two meet.

    Attributes:
        configuration: What the result is about.
        lower: A proved lower bound.
        upper: How many contexts `assignment` violates.
        reason: The argument for `lower`, in one line.
        advice: How to narrow the interval, when something in particular would.

    >>> import hypergrams
    >>> result = hypergrams.degree("doily")
    >>> result
    <Result: degree 3>
    >>> result.noncontextual_bound, result.tolerated_error, len(result.unsatisfied)
    (9, Fraction(2, 5), 3)
    """

    configuration: Configuration
    lower: int
    upper: int
    reason: str
    advice: str | None = None
    _minus: Bits
    _argument: Argument
    _search: dict[str, Any] | None = None  # What the search needs to go on from here.
    _runs: list[dict[str, Any]] = field(default_factory=list)  # The runs that led to it.

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @property
    def contextual(self) -> bool | None:
        """Whether the degree is positive; None if the run was stopped before that was settled."""
        return None if self.lower == 0 < self.upper else self.lower > 0

    @property
    def noncontextual_bound(self) -> int:
        """contexts - 2 * lower: proved, and so safe to test an experiment against."""
        return len(self.configuration.contexts) - 2 * self.lower

    @property
    def tolerated_error(self) -> Fraction:
        """2 * lower / contexts: the proved error per context that still violates the bound."""
        return Fraction(2 * self.lower, len(self.configuration.contexts))

    @cached_property
    def assignment(self) -> Mapping[Name, int]:
        """The value, 1 or -1, of each observable."""
        values = np.where(self._minus, -1, 1).tolist()
        return dict(zip(self.configuration.observables, values, strict=True))

    @property
    def satisfied(self) -> list[Context]:
        """The contexts that `assignment` satisfies."""
        return self.configuration._named(~self._unsatisfied)

    @property
    def unsatisfied(self) -> list[Context]:
        """The `upper` contexts that `assignment` violates."""
        return self.configuration._named(self._unsatisfied)

    @property
    def _unsatisfied(self) -> Bits:
        return self.configuration._system.unsatisfied(self._minus)

    def __repr__(self) -> str:
        if self.exact:
            return f"<Result: degree {self.lower}>"
        return f"<Result: {self.lower} <= degree <= {self.upper}>"
