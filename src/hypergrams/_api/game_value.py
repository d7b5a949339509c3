"""`Game`: the bounds on a game's value, and the strategies that reach them."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from hypergrams._algebra.words import transposed
from hypergrams._api.configuration import (
    Configuration,
    unwrap_configuration,
)
from hypergrams._api.fingerprint import fingerprint_of
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.result import Result
from hypergrams._core.listing import Name
from hypergrams._core.solution import solution_if_any
from hypergrams._experiment.bell.quantum import Quantum, of_settings
from hypergrams._experiment.parties import parties_of

Kind = Literal["context-observable", "two-contexts", "xor"]
Strategy = tuple[Mapping[Name, int], ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Game:
    """`lower <= classical value <= upper`, and the quantum strategy that always wins.

    Alice is asked a random context. She answers 1 or -1 for each of its observables, and her
    answers must multiply to the product of the unsigned words. Bob is asked one observable of it;
    or, in the game of two contexts, a context too. They win if they agree wherever both answer.

    In an XOR game each variable is one player's answer to one question. The players are asked the
    variables of a random context, and win if their answers multiply to its sign.

    Attributes:
        configuration: What the game is played on.
        lower: The chance that the classical strategy of `assignment` or `strategies` wins.
        upper: No classical strategy wins more often than this; proved.
        kind: "context-observable", "two-contexts", "xor", or "arrays" for `game_from_arrays`.
        same_context: In the game of two contexts, the chance that both are asked the same one.
        strategies: In that game, Alice's and Bob's classical answers, for each context in order.
        answers: In a game from arrays, Alice's and Bob's classical answer to each question.
        checked: Whether the checker has confirmed the bounds of the parity system behind these.

    >>> import hypergrams
    >>> doily = hypergrams.game("doily")
    >>> doily.lower, doily.exact, doily.quantum_value, doily.bell_pairs
    (Fraction(14, 15), True, 1, 2)
    """

    configuration: Configuration
    lower: Fraction
    upper: Fraction
    kind: Kind | Literal["arrays"] = "context-observable"
    same_context: Fraction | None = None
    strategies: tuple[Strategy, Strategy] | None = None
    answers: tuple[tuple[int, ...], tuple[int, ...]] | None = None
    checked: bool = False
    _result: Result | None = None  # For the parity system that was solved.

    @cached_property
    def fingerprint(self) -> str | None:
        """That of the parity system, which `verify` gives for this game's certificate."""
        if self._result is None:
            return None
        return fingerprint_of(unwrap_configuration(self._result.configuration))

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @cached_property
    def assignment(self) -> Mapping[Name, int] | None:
        """Bob's classical answers. Alice's too, but for one that she flips if the sign needs it.

        In an XOR game it has every player's answers. It is None where there are `strategies` or
        `answers`.
        """
        has_one = self.strategies is None and self.answers is None
        return self._result.assignment if self._result and has_one else None

    @property
    def quantum_value(self) -> int | float | None:
        """A chance that quantum players reach; None if none is known beyond the classical.

        It is 1 if there are Pauli words. For an XOR game of two players it is Tsirelson's value, in
        floating point.
        """
        if self.kind != "arrays" and (self.lower == 1 or self.alice is not None):
            return 1
        value = self._tsirelson.value
        return None if value is None else (1 + value / self.configuration.total_weight) / 2

    @property
    def quantum_bound(self) -> int | Fraction | None:
        """No quantum players win more often than this, exactly; None if nothing is proved."""
        if (bound := self._tsirelson.bound) is not None:
            return (1 + Fraction(bound) / self.configuration.total_weight) / 2
        return 1 if self.quantum_value == 1 else None

    @property
    def bell_pairs(self) -> int | None:
        """The quantum players share this many copies of |00> + |11>; None without `alice`."""
        return None if self.alice is None else len(next(iter(self.alice.values())).lstrip("-"))

    @cached_property
    def alice(self) -> Mapping[Name, str] | None:
        """The word that Alice measures for each observable.

        For a parity system these are the signed words of `label`, or None if it finds none. They
        are None in an XOR game, and in a game from arrays.
        """
        data = unwrap_configuration(self.configuration)
        if self.kind in ("xor", "arrays"):
            return None
        if data.labels is not None:
            return ReadOnlyDict(zip(data.observables, data.labels, strict=True))
        solution = solution_if_any(data)
        if solution is None:
            return None
        return ReadOnlyDict(zip(data.observables, solution.signed_words(), strict=True))

    @cached_property
    def bob(self) -> Mapping[Name, str] | None:
        """The transposes of `alice`, which Bob measures: each Y brings a minus sign."""
        if self.alice is None:
            return None
        return ReadOnlyDict((name, transposed(word)) for name, word in self.alice.items())

    @cached_property
    def _tsirelson(self) -> Quantum:
        data = unwrap_configuration(self.configuration)
        return of_settings(data, parties_of(data)) if self.kind == "xor" else Quantum(None, None)

    def __repr__(self) -> str:
        if self.exact:
            return f"<Game: classical value {self.lower}>"
        return f"<Game: {self.lower} <= classical value <= {self.upper}>"


def result_of(found: Game) -> Result | None:
    """The bounds on the parity system that was solved."""
    return found._result
