"""What an argument is about, and the reading of its untrusted fields."""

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
_EQUATION_BITS = 1 << 32
_LARGEST_NUMBER = 1 << 62


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise CertificateError(f"{otherwise}.")


@contextmanager
def within(place: str) -> Iterator[None]:
    try:
        yield
    except CertificateError as error:
        raise CertificateError(f"{place}: {error}") from None


class Allowance:
    """The work left for one certificate, so that none can keep the checker busy for ever."""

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

    _configuration: ConfigurationData | None
    _equations: list[int] | None
    allowance: Allowance
    _follow: Callable[["Claim", Any], int]

    def proved_by(self, argument: Any) -> int:
        return self._follow(self, argument)

    def about(self, subject: ConfigurationData | list[int]) -> "Claim":
        if isinstance(subject, ConfigurationData):
            return Claim(subject, None, self.allowance, self._follow)
        return Claim(None, subject, self.allowance, self._follow)

    def part(self, contexts: Indices) -> "Claim":
        self.allowance.spend(100_000 + 100 * len(contexts))
        if self._equations is None:
            return self.about(self.configuration.part(contexts)[0])
        return self.about([self._equations[context] for context in contexts.tolist()])

    @property
    def configuration(self) -> ConfigurationData:
        if self._configuration is None:
            raise CertificateError("this kind of argument cannot stand in a case of a branching.")
        return self._configuration

    @property
    def contexts(self) -> int:
        return self.configuration.context_count if self._equations is None else len(self._equations)

    def equations(self) -> list[int]:
        self.allowance.spend(5_000 * self.contexts)
        if self._equations is not None:
            return self._equations
        small = self.contexts * self.configuration.vertices <= _EQUATION_BITS
        require(small, "the configuration is too large for this kind of argument")
        system = self.configuration.system
        signs = system.negative.tolist()
        return [row << 1 | negative for row, negative in zip(system.rows(), signs, strict=True)]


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
        return np.bincount(positions(self.get(key), count, key), minlength=count) > 0


def numbers(data: Any, count: int, key: str) -> Indices:
    valid = isinstance(data, list) and all(type(k) is int and 0 <= k < count for k in data)
    require(valid, f"'{key}' must list integers from 0 to {count - 1}")
    return np.array(data, np.int64)


def positions(data: Any, count: int, key: str) -> Indices:
    found = numbers(data, count, key)
    require(len(set(data)) == len(data), f"'{key}' repeats a position")
    return found


def permutation(data: Any, count: int, key: str) -> Indices:
    found = positions(data, count, key)
    require(len(found) == count, f"'{key}' must give the image of each of {count} observables")
    return found
