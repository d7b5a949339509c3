"""What every kind of experiment has: settings, a circuit for each, and a score.

A *setting* is what one circuit measures: a context, a question of a game, or a term of a Bell sum.
Settings are numbered from 0. A shot *fails* if its product is wrong, or if the players lose.
"""

import hashlib
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import ClassVar, Literal, NamedTuple

from hypergrams._base.errors import InputError
from hypergrams._base.wording import option, roughly
from hypergrams._core.experiment import DRAWN, MOST_CIRCUITS, Circuits, circuit_name
from hypergrams._experiment.device.gates import Circuit, Gate, Parity, title

Readout = Literal["ancillas", "one-ancilla", "direct"]


class Draw(NamedTuple):
    """So many settings, each drawn on its own with a chance in proportion to its weight."""

    settings: int
    seed: int

    def below(self, limit: int) -> Iterator[int]:
        """From a hash, so that every release and machine draws the same from one seed."""
        size = (
            limit.bit_length() // 8 + 17
        )  # With 128 spare bits, the remainder is as good as fair.
        for number in range(1, self.settings + 1):
            digest = hashlib.shake_256(f"{self.seed} {number}".encode()).digest(size)
            yield int.from_bytes(digest, "big") % limit


class Experiment(ABC):
    """Its score is `highest`, less `step` times the sum of each weight times its chance to fail.

    Attributes:
        count: How many settings there are.
        weights: A whole number for each setting; None if each is 1.
        draw: None if each setting is run once.
    """

    noun: ClassVar[str]  # What a setting is called.
    cause: ClassVar[str]  # What an outcome depends on where there is signalling.
    count: int
    weights: Sequence[int] | None
    highest: Fraction
    step: Fraction
    draw: Draw | None

    @abstractmethod
    def summary(self, setting: int) -> str:
        """What its circuit measures."""

    @abstractmethod
    def gates(self, setting: int) -> list[Gate]: ...

    @abstractmethod
    def notes(self) -> list[str]:
        """What the qubits and the bits of each circuit are."""

    @abstractmethod
    def conditions(self, setting: int) -> list[Parity]:
        """A shot fails unless all of these are 0."""

    @abstractmethod
    def outcome_name(self, outcome: int) -> str:
        """What messages call an outcome in `Tally.minus`."""

    def correlation(self, failed: Fraction) -> Fraction:
        """What is reported for a circuit with this share of failed shots."""
        return 1 - 2 * failed

    @property
    def total_weight(self) -> int:
        return self.count if self.weights is None else sum(self.weights)

    def least_failing(self, classical: Fraction | int) -> Fraction:
        """The weight that fails, on average, in any theory whose score is at most this."""
        return (self.highest - classical) / self.step

    @cached_property
    def settings(self) -> Sequence[int]:
        """That of each circuit."""
        if self.draw is None:
            return range(self.count)
        places = self.draw.below(self.total_weight)
        if self.weights is None:
            return list(places)
        ends = list(accumulate(self.weights))
        return [bisect_right(ends, place) for place in places]

    @cached_property
    def listed(self) -> Circuits:
        return Circuits(self.settings, self.noun if self.draw is None else DRAWN, self.titles)

    def name(self, circuit: int) -> str:
        return circuit_name(circuit, len(self.settings), self.listed.noun)

    def require_few(self) -> None:
        if self.draw is None and self.count > MOST_CIRCUITS:
            count = f"{self.count:,}" if self.count < 10**15 else roughly(self.count)
            raise InputError(
                f"This would make {count} circuits, and the limit is {MOST_CIRCUITS:,}."
                f" {option('settings')} draws some at random."
            )

    def circuits(self) -> Iterator[Circuit]:
        self.require_few()
        notes = self.notes()
        for number, setting in enumerate(self.settings):
            yield Circuit(self.name(number), self.summary(setting), notes, self.gates(setting))

    def titles(self) -> set[str]:
        """The first comment of each circuit, which tells it from one of another experiment."""
        self.require_few()
        return {title(self.name(k), self.summary(s)) for k, s in enumerate(self.settings)}
