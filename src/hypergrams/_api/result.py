"""The answer: an interval that holds the degree, with the evidence for both bounds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from hypergrams._api.configuration import (
    Configuration,
    named_contexts,
    unwrap_configuration,
    wrap_configuration,
)
from hypergrams._api.contexts import Context
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._core.configuration import Weight, whole_if_possible
from hypergrams._core.listing import Name
from hypergrams._core.result import ResultData


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """`lower <= degree <= upper`. The degree is known when the two meet.

    Where the contexts have weights, each count of contexts here is their total weight instead.

    Attributes:
        configuration: What the result is about.
        lower: A proved lower bound.
        upper: How many contexts `assignment` violates.
        reason: The argument for `lower`, in one line.
        advice: How to narrow the interval, when something in particular would.
        checked: Whether the checker, which shares no code with the solver, has confirmed both
            bounds. `degree` has it do so where that is cheap, and `load_certificate` always.

    >>> import hypergrams
    >>> result = hypergrams.degree("doily")
    >>> result
    <Result: degree 3>
    >>> result.noncontextual_bound, result.tolerated_error, len(result.unsatisfied)
    (9, Fraction(2, 5), 3)
    """

    configuration: Configuration
    lower: Weight
    upper: Weight
    reason: str
    advice: str | None = None
    checked: bool = False
    _data: ResultData

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @property
    def degree(self) -> Weight:
        """The contextuality degree. Raises ValueError unless the bounds meet."""
        if not self.exact:
            raise ValueError(
                f"The degree is not known: {self.lower} <= degree <= {self.upper}. Use `lower` and"
                " `upper`, or run longer."
            )
        return self.lower

    @property
    def contextual(self) -> bool | None:
        """Whether the degree is positive; None if the run was stopped before that was settled."""
        return None if self.lower == 0 < self.upper else self.lower > 0

    @property
    def noncontextual_bound(self) -> Weight:
        """contexts - 2 * lower: proved, and so safe to test an experiment against."""
        return whole_if_possible(Fraction(self.configuration.total_weight - 2 * self.lower))

    @property
    def tolerated_error(self) -> Fraction:
        """2 * lower / contexts: any smaller error per context still violates the bound.

        The error is measured from a strategy that satisfies every context. Pauli words give one,
        but a parity system may have none.
        """
        return Fraction(2 * self.lower, self.configuration.total_weight)

    @cached_property
    def assignment(self) -> Mapping[Name, int]:
        """The value, 1 or -1, of each observable."""
        return ReadOnlyDict(self._data.configuration.assignment_of(self._data.minus))

    @property
    def satisfied(self) -> list[Context]:
        """The contexts that `assignment` satisfies."""
        return named_contexts(self._data.configuration, ~self._data.unsatisfied)

    @property
    def unsatisfied(self) -> list[Context]:
        """The `upper` contexts that `assignment` violates."""
        return named_contexts(self._data.configuration, self._data.unsatisfied)

    def __repr__(self) -> str:
        if self.exact:
            return f"<Result: degree {self.lower}>"
        return f"<Result: {self.lower} <= degree <= {self.upper}>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        from hypergrams._draw.notebook import show_result

        return {"text/plain": repr(self), **show_result(unwrap_result(self))}


def wrap_result(
    data: ResultData, configuration: Configuration | None = None, *, checked: bool = False
) -> Result:
    """The public face of core data. Pass the user's own `configuration` if there is one."""
    return Result(
        configuration=configuration or wrap_configuration(data.configuration),
        lower=data.bounds[0],
        upper=data.bounds[1],
        reason=data.reason,
        advice=data.advice,
        checked=checked,
        _data=data,
    )


def unwrap_result(result: Result) -> ResultData:
    """The core data, with any field that the user changed by `dataclasses.replace`."""
    configuration = unwrap_configuration(result.configuration)
    return replace(
        result._data,
        configuration=configuration,
        lower=int(result.lower / configuration.unit),
        upper=int(result.upper / configuration.unit),
        reason=result.reason,
        advice=result.advice,
    )
