"""Any game of two players, from the chance of each question and the payoff of each answer."""

from fractions import Fraction
from functools import cached_property
from math import lcm
from numbers import Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import InputError, warn
from hypergrams._experiment.answers import MOST_PRODUCTS, PLAYERS, Factor, Payoff

_LARGEST_DENOMINATOR = 10**6
_FLOAT_ERROR = 1e-15
_MOST_UNITS = 2**40  # Of the largest payoffs of all the questions together.
_TOLERANCE = 1e-6


class TableGame:
    """`chances[x, y]` is that of questions x and y, and `payoffs[a, b, x, y]` is for answers.

    Attributes:
        gains: Their products, as whole multiples of `unit`.
    """

    def __init__(self, chances: Any, payoffs: Any) -> None:
        chances, payoffs = _checked("probabilities", chances, 2), _checked("payoffs", payoffs, 4)
        if payoffs.shape[2:] != chances.shape:
            raise InputError(
                f"The probabilities have the shape {chances.shape}, but the payoffs"
                f" {payoffs.shape}."
                " The axes of the payoffs are Alice's answer, Bob's answer, Alice's question"
                " and Bob's question."
            )
        rule = "Probabilities are 0 or more, and add up to 1"
        if chances.min() < 0:
            raise InputError(f"{rule}; entry {np.argwhere(chances < 0)[0].tolist()} is negative.")
        if abs(chances.sum() - 1) > _TOLERANCE:
            raise InputError(f"{rule}; these add up to {float(chances.sum()):g}.")
        self._widths = [(count - 1).bit_length() for count in payoffs.shape[:2]]
        if chances.size << sum(self._widths) > MOST_PRODUCTS:
            raise InputError(
                f"This game has over {MOST_PRODUCTS:,} conditions, which is the limit."
            )
        self.gains, self.unit = _in_units(_as_fractions(payoffs) * _as_fractions(chances))

    @cached_property
    def payoff(self) -> Payoff:
        """An answer is written in bits. The last answer fills the codes that are left over."""
        payoff = Payoff(lambda bit: f"{PLAYERS[bit[0]]} {bit[1] + 1} bit {bit[2]}")
        alice, bob = (
            self._answers(player, np.arange(2**width)) for player, width in enumerate(self._widths)
        )
        for x, y in np.ndindex(self.gains.shape[2:]):
            questions = enumerate(zip((x, y), self._widths, strict=True))
            factors = [
                Factor(frozenset([(p, q, k)])) for p, (q, width) in questions for k in range(width)
            ]
            payoff.add_question(factors, self.gains[alice, bob[:, None], x, y].ravel(), self.unit)
        return payoff

    def strategies(self, minus: Bits) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Each player's answer to each question, from an assignment of the payoff's system."""
        codes = [np.zeros(count, np.int64) for count in self.gains.shape[2:]]
        for player, question, place in self.payoff.minus_bits(minus):
            codes[player][question] += 1 << place
        return tuple(self._answers(0, codes[0]).tolist()), tuple(
            self._answers(1, codes[1]).tolist()
        )

    def played(self, alice: tuple[int, ...], bob: tuple[int, ...]) -> Fraction:
        """The expected payoff of these answers, counted question by question."""
        questions = np.ndindex(self.gains.shape[2:])
        return self.unit * sum(int(self.gains[alice[x], bob[y], x, y]) for x, y in questions)

    def _answers(self, player: int, codes: NDArray[np.int64]) -> NDArray[np.int64]:
        answers: NDArray[np.int64] = np.minimum(codes, self.gains.shape[player] - 1)
        return answers


def _checked(name: str, values: Any, axes: int) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.zeros(0)
    is_real = array.dtype.kind in "biuf" or all(isinstance(v, Real) for v in array.ravel().tolist())
    if (
        array.ndim != axes
        or not array.size
        or not is_real
        or not np.isfinite(array.astype(float)).all()
    ):
        raise InputError(f"The {name} are an array of finite real numbers, with {axes} axes.")
    return array


def _as_fractions(array: NDArray[Any]) -> NDArray[np.object_]:
    """A float stands for the simple fraction that it rounds, if there is one: 0.111... for 1/9."""
    values, places = np.unique(array.ravel(), return_inverse=True)
    error = np.finfo(array.dtype).eps if array.dtype.kind == "f" else _FLOAT_ERROR
    fractions = []
    for value in values.tolist():
        exact = Fraction(value if isinstance(value, Rational) else float(value))
        simple = exact.limit_denominator(_LARGEST_DENOMINATOR if error < 1e-10 else 1000)
        is_near = not isinstance(value, Rational) and abs(simple - exact) <= 4 * error * abs(value)
        fractions.append(simple if is_near else exact)
    return np.array(fractions, object)[places].reshape(array.shape)


def _in_units(gains: NDArray[np.object_]) -> tuple[NDArray[np.int64], Fraction]:
    """As whole multiples of a unit. They are rounded, with a warning, if that is too fine."""
    total, denominator = np.abs(gains).max(axis=(0, 1)).sum() or 1, 1
    for other in {gain.denominator for gain in gains.ravel()}:
        denominator = lcm(denominator, other)
        if total * denominator > _MOST_UNITS:
            break
    unit = Fraction(1, denominator)
    if total * denominator > _MOST_UNITS:
        unit = Fraction(2) ** int(np.ceil(np.log2(float(total) / _MOST_UNITS)))
        change = float(unit) * gains[0, 0].size / 2
        warn(
            f"These numbers are no simple fractions, and are rounded. The value changes by"
            f" under {1.1 * change:.1e}."
        )
    return np.array([round(gain / unit) for gain in gains.ravel()], np.int64).reshape(
        gains.shape
    ), unit
