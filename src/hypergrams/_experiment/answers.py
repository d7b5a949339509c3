"""A game of two players as a weighted parity system on the bits of their answers.

A bit is 1 or -1. By the Walsh-Hadamard transform, the payoff of a question is a sum of products of
bits. So the expected payoff is a constant plus a weighted sum of such products.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.weights import with_weights

PLAYERS = "Alice", "Bob"
MOST_PRODUCTS = 1_000_000

Bit = tuple[int, int, int]  # A player, one of their questions, and a number for the bit.


class Factor(NamedTuple):
    """A product of bits, with a sign."""

    bits: frozenset[Bit]
    sign: int = 1


class Payoff:
    """The expected payoff. Add every question before using it."""

    def __init__(self, name: Callable[[Bit], str]) -> None:
        self._name = name
        self._coefficients: dict[frozenset[Bit], Fraction] = defaultdict(Fraction)

    def add_question(
        self, factors: Sequence[Factor], payoffs: NDArray[Any], unit: Fraction
    ) -> None:
        """It pays `payoffs[k]` units where bit j of k says whether factor j is -1."""
        products = [Factor(frozenset())]
        for bits, sign in factors:
            products += [Factor(known.bits ^ bits, known.sign * sign) for known in products]
        scale = unit / len(payoffs)
        for (bits, sign), total in zip(products, walsh_hadamard(payoffs).tolist(), strict=True):
            if total:
                self._coefficients[bits] += sign * total * scale

    @cached_property
    def terms(self) -> dict[frozenset[Bit], Fraction]:
        """The coefficient of each product of one or more bits."""
        return {bits: value for bits, value in self._coefficients.items() if bits and value}

    @cached_property
    def bits(self) -> list[Bit]:
        """The variables of `system`."""
        return sorted(frozenset().union(*self.terms))

    @cached_property
    def system(self) -> ConfigurationData:
        """Its degree is the least payoff that is lost, from `value(0)`. There must be terms."""
        position = {bit: index for index, bit in enumerate(self.bits)}
        rows = [sorted(position[bit] for bit in bits) for bits in self.terms]
        negative = np.array([value < 0 for value in self.terms.values()])
        names = tuple(map(self._name, self.bits))
        plain = ParityConfiguration(Hypergraph.from_lists(len(names), rows).signed(negative), names)
        return with_weights(plain, [2 * abs(value) for value in self.terms.values()])

    def value(self, violated: int | Fraction) -> Fraction:
        """The expected payoff of answers that violate this weight of `system`."""
        return self._highest - violated

    def minus_bits(self, minus: Bits) -> set[Bit]:
        """The bits that an assignment of `system` makes -1."""
        return {self.bits[vertex] for vertex in np.flatnonzero(minus).tolist()}

    @cached_property
    def _highest(self) -> Fraction:
        return sum(map(abs, self.terms.values()), self._coefficients[frozenset()])
