"""What an argument is about, and the reading of its untrusted fields.

Each check takes a `Claim` and the `Fields` of an argument. It returns the lower bound that they
prove, or raises CertificateError.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import CertificateError
from hypergrams._core.configuration import ConfigurationData

_OPERATIONS = 1 << 41
# Enough to exhaust each of many components, at the largest rank.
_OPERATIONS_AN_OBSERVABLE = 1 << 33
_OBSERVABLES_ALLOWED_FOR = 1 << 14
_EQUATION_BITS = 1 << 32  # The contexts times the observables.
_LARGEST_NUMBER = 1 << 62


def require(holds: object, otherwise: str) -> None:
    """Reject the certificate with the message `otherwise`, unless the condition holds."""
    if not holds:
        raise CertificateError(f"{otherwise}.")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put this place in front of the message of any rejection."""
    try:
        yield
    except CertificateError as error:
        raise CertificateError(f"{place}: {error}") from None


class Allowance:
    """The work left for one certificate, so that none can keep the checker busy for ever.

    The numbers in the calls of `spend` are rough costs in machine operations. They never enter a
    bound, and decide only which certificates are refused as too much work.
    """

    def __init__(self, observables: int) -> None:
        allowed = min(observables, _OBSERVABLES_ALLOWED_FOR)
        self._left = _OPERATIONS + _OPERATIONS_AN_OBSERVABLE * allowed

    def spend(self, operations: int) -> None:
        self._left -= operations
        require(self._left >= 0, "it takes more work to check than any certificate may")


@dataclass(frozen=True)
class Claim:
    """A configuration; or, inside a case of a branching, the equations that remain of one.

    An equation is an integer: bit 0 is set for a negative context, and bit v + 1 for vertex v.
    """

    _subject: ConfigurationData | list[int]
    allowance: Allowance
    _check: Callable[["Claim", Any], int]

    def proved_by(self, argument: Any) -> int:
        """The lower bound that an argument of any kind proves."""
        return self._check(self, argument)

    def about(self, subject: ConfigurationData | list[int]) -> "Claim":
        """A claim about something else, which spends from the same allowance."""
        return Claim(subject, self.allowance, self._check)

    def part(self, contexts: Indices) -> "Claim":
        """The claim about these contexts alone."""
        self.allowance.spend(100_000 + 100 * len(contexts))
        if isinstance(self._subject, list):
            return self.about([self._subject[context] for context in contexts.tolist()])
        return self.about(self._subject.part(contexts)[0])

    @property
    def configuration(self) -> ConfigurationData:
        if isinstance(self._subject, list):
            raise CertificateError("this kind of argument cannot stand in a case of a branching.")
        return self._subject

    @property
    def context_count(self) -> int:
        subject = self._subject
        return len(subject) if isinstance(subject, list) else subject.context_count

    def equations(self) -> list[int]:
        self.allowance.spend(5_000 * self.context_count)
        if isinstance(self._subject, list):
            return self._subject
        small = self.context_count * self._subject.vertices <= _EQUATION_BITS
        require(small, "the configuration is too large for this kind of argument")
        system = self._subject.system
        signs = system.negative.tolist()
        return [(row << 1) | negative for row, negative in zip(system.rows(), signs, strict=True)]


class Fields:
    """A JSON object, whose values are given out only once they have the right type and range."""

    def __init__(self, data: Any) -> None:
        require(isinstance(data, dict), "it must be an object")
        self.get: Callable[..., Any] = data.get

    def number(self, key: str, least: int = 0, most: int = _LARGEST_NUMBER) -> int:
        value: int = self.get(key)
        valid = type(value) is int and least <= value <= most
        require(valid, f"'{key}' must be an integer from {least} to {most}")
        return value

    def items(self, key: str) -> list[Any]:
        value: list[Any] = self.get(key)
        require(isinstance(value, list), f"'{key}' must be a list")
        return value

    def subset(self, key: str, count: int) -> Bits:
        """Which of the positions below `count` are listed under this key."""
        return np.bincount(positions(self.get(key), count, key), minlength=count) > 0


def numbers(data: Any, count: int, key: str) -> Indices:
    """A list of integers from 0 and below `count`. `key` names it in a message."""
    valid = isinstance(data, list) and all(type(k) is int and 0 <= k < count for k in data)
    require(valid, f"'{key}' must list integers from 0 to {count - 1}")
    return np.array(data, np.int64)


def positions(data: Any, count: int, key: str) -> Indices:
    """As `numbers`, with none repeated."""
    found = numbers(data, count, key)
    require(len(set(data)) == len(data), f"'{key}' repeats a position")
    return found


def permutation(data: Any, count: int, key: str) -> Indices:
    """As `positions`, with none missing."""
    found = positions(data, count, key)
    require(len(found) == count, f"'{key}' must give the image of each of {count} observables")
    return found
