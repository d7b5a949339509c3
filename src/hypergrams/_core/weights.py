"""Giving contexts weights, which are exact. The solver sees them as whole multiples of a unit."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np

from hypergrams._algebra.spelling import MINUS_SIGNS
from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted
from hypergrams._core.configuration import (
    ConfigurationData,
    ListedConfiguration,
    ParityConfiguration,
)

MOST_UNITS = 2**53  # The checker adds weights in double precision.
_NUMBER = re.compile(
    r"[-+]?(?:[0-9]{1,40}/0*[1-9][0-9]{0,40}|(?:[0-9]{1,40}\.?|\.(?=[0-9]))[0-9]{0,40}"
    r"(?:[eE][-+]?[0-9]{1,2})?)"
)
_MIXED = re.compile(r"([0-9]{1,40}) +([0-9]+ */ *[0-9]+)")
# Beside a sign or a slash, or between groups of three digits.
_HARMLESS_SPACE = re.compile(r"(?<=[-+/]) +| +(?=/|[0-9]{3}(?![0-9]))")


def exact(value: object) -> Fraction | None:
    """A finite number as it is written, so that 0.1 is a tenth; None for anything else.

    >>> exact(0.1), exact("1/3"), exact("1 1/2"), exact("nan")
    (Fraction(1, 10), Fraction(1, 3), Fraction(3, 2), None)
    """
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        return None
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = re.sub(f"[{MINUS_SIGNS}]", "-", str(value)).strip()
    if (mixed := _MIXED.fullmatch(text)) and (part := exact(mixed[2])) is not None:
        return int(mixed[1]) + part
    text = _HARMLESS_SPACE.sub("", text)
    return Fraction(text) if _NUMBER.fullmatch(text) else None


def checked_weight(value: object, place: str) -> Fraction:
    weight = exact(value)
    if weight is None or weight < 0:
        fault = f"a weight is a finite number, 0 or more; not '{shorten(value)}'."
        raise InputError(f"{place}: {fault}")
    return weight


def by_context(weights: Mapping[Any, object], configuration: ConfigurationData) -> list[object]:
    """The values in the order of the contexts. Each key is a context, as a tuple in any order."""
    names = configuration.observables
    contexts = [frozenset(str(names[v]) for v in context) for context in configuration.system]
    wanted, found = set(contexts), {}
    for key, value in weights.items():
        members = frozenset(map(str, key)) if isinstance(key, tuple | frozenset) else None
        if members not in wanted or members in found:
            raise InputError(
                f"The keys of a dictionary of weights are the contexts, each once, as tuples;"
                f" {shorten(repr(key))} is not one. Or give a list, in the order of the contexts."
            )
        found[members] = value
    if len(found) < len(contexts):
        raise InputError(
            f"There are {len(contexts):,} contexts but {counted(len(found), 'weight')}."
        )
    return [found[context] for context in contexts]


def with_weights(
    configuration: ConfigurationData, weights: Sequence[Fraction], account: Account = AT_ONCE
) -> ConfigurationData:
    """With these weights in place of any that it has. A context of weight 0 is left out."""
    if len(weights) != configuration.context_count:
        contexts = counted(configuration.context_count, "context")
        raise InputError(f"There are {contexts} but {counted(len(weights), 'weight')}.")
    kept = np.flatnonzero([weight > 0 for weight in weights])
    if not len(kept):
        raise InputError("Every weight is 0, so there are no contexts.")
    if len(kept) < len(weights):
        account.ignore(f"{counted(len(weights) - len(kept), 'context')} of weight 0")
    part = configuration.part(kept)[0]
    assert isinstance(part, ListedConfiguration | ParityConfiguration)
    units, unit = in_units([weight for weight in weights if weight])
    whole = None if max(units) == 1 else np.array(units, np.int64)
    return replace(part, system=replace(part.system, weights=whole, unit=unit))


def without_weights(configuration: ConfigurationData) -> ConfigurationData:
    if not configuration.is_weighted:
        return configuration
    assert isinstance(configuration, ListedConfiguration | ParityConfiguration)
    system = configuration.system
    return replace(configuration, system=system.signed(system.negative))


def in_units(weights: Sequence[Fraction]) -> tuple[list[int], Fraction]:
    """The weights as multiples of the largest unit that makes them all whole, and that unit."""
    denominator = 1
    for other in {weight.denominator for weight in weights}:
        denominator = math.lcm(denominator, other)
        if denominator.bit_length() > 512:
            raise _too_fine()
    whole = [weight.numerator * (denominator // weight.denominator) for weight in weights]
    common = math.gcd(*whole)
    if sum(whole) // common >= MOST_UNITS:
        raise _too_fine()
    return [value // common for value in whole], Fraction(common, denominator)


def _too_fine() -> InputError:
    return InputError(
        "As whole multiples of one unit, these weights add up to over 2^53, which is the limit."
        " Round them to fewer digits, or write them as fractions such as 1/3."
    )
