"""Groups of commuting signed words, held by their generators and never listed.

Element a of a group is the product of the generators whose bits are set in a. Its sign is
(-1)^f(a), for a polynomial f over GF(2) of degree at most 3. A *polynomial* here is a set of
monomials, each an integer with a bit for each of its variables.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.symplectic import relabel
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import some_of

Polynomial = frozenset[int]
MOST_GENERATORS = 1024


class Element(NamedTuple):
    """A signed word, with a bit of `x` and of `z` for each qubit."""

    x: int
    z: int
    negative: bool

    def times(self, other: "Element") -> "Element":
        """The product with a word that commutes with it."""
        x, z = self.x ^ other.x, self.z ^ other.z
        # A word is i^|x & z| X^x Z^z, and moving Z past X brings the signs.
        power = (self.x & self.z).bit_count() + (other.x & other.z).bit_count()
        power += 2 * (self.z & other.x).bit_count() - (x & z).bit_count()
        return Element(x, z, self.negative ^ other.negative ^ (power % 4 == 2))

    def text(self, qubits: int) -> str:
        letters = ("IXZY"[(self.x >> q & 1) + 2 * (self.z >> q & 1)] for q in range(qubits))
        return ("-" if self.negative else "+") + "".join(letters)


IDENTITY = Element(0, 0, negative=False)


class Strategy(NamedTuple):
    """A local strategy for a group. It adds to f a linear function, and x z for some qubits.

    Attributes:
        twisted: A bit for each qubit whose values for X, Y and Z multiply to -1.
        linear: A bit for each generator whose sign the values for X and Z reverse.
        score: The sum of all the elements, under it.
    """

    twisted: int
    linear: int
    score: int


@dataclass(frozen=True, eq=False)
class Group:
    """The generators commute and are independent."""

    qubits: int
    generators: list[Element]

    @staticmethod
    def generated(words: Words, negative: Bits) -> "Group":
        """Words that the earlier ones generate are skipped. Refuses any that no state can fit."""
        elements = list(map(Element, gf2.to_ints(words.x), gf2.to_ints(words.z), negative.tolist()))
        _require_commuting(words, elements)
        space, generators = gf2.Echelon(), list[Element]()
        for element in elements:
            new = 1 << len(generators)
            dependency = space.add(element.x << words.qubits | element.z, new)
            if dependency is None:
                generators.append(element)
                continue
            factors = [element, *(generators[k] for k in gf2.ones(dependency ^ new))]
            if product(factors).negative:
                names = some_of([shorten(factor.text(words.qubits)) for factor in factors], 8)
                raise InputError(f"The product of {names} is -I, so no state has them all at +1.")
        return Group(words.qubits, generators)

    @staticmethod
    def of_graph(neighbours: Sequence[int]) -> "Group":
        """The stabilizers of a graph state: X on a vertex, and Z on its neighbours."""
        generators = [Element(1 << v, row, negative=False) for v, row in enumerate(neighbours)]
        return Group(len(neighbours), generators)

    def as_json(self) -> dict[str, Any]:
        """The configuration of its certificate."""
        words = [generator.text(self.qubits) for generator in self.generators]
        return {"bell": "group", "words": words, "identity": 1}

    def __len__(self) -> int:
        """The number of generators."""
        return len(self.generators)

    def element(self, a: int) -> Element:
        return product(self.generators[k] for k in gf2.ones(a))

    @cached_property
    def signs(self) -> Polynomial:
        """f. The coefficient of a monomial is the sum of f over the subsets of its variables."""
        monomials: set[int] = set()
        for degree in (1, 2, 3):
            for variables in combinations([1 << k for k in range(len(self))], degree):
                parts = (sum(s) for size in range(1, degree) for s in combinations(variables, size))
                lower_terms = sum(part in monomials for part in parts)
                if self.element(sum(variables)).negative != lower_terms % 2:
                    monomials.add(sum(variables))
        return frozenset(monomials)

    def parts_at(self, qubit: int) -> tuple[int, int]:
        """The linear functions x and z that give an element's letter on this qubit."""
        x = sum((g.x >> qubit & 1) << k for k, g in enumerate(self.generators))
        z = sum((g.z >> qubit & 1) << k for k, g in enumerate(self.generators))
        return x, z

    def twist(self, qubit: int) -> Polynomial:
        """x z, which is 1 on the elements that have Y on this qubit."""
        x, z = self.parts_at(qubit)
        monomials: set[int] = set()
        for first in gf2.ones(x):
            monomials ^= {1 << first | 1 << second for second in gf2.ones(z)}
        return frozenset(monomials)

    @cached_property
    def twists(self) -> dict[int, Polynomial]:
        """Those of some qubits, which give those of all the others up to linear functions."""
        space, found = gf2.Echelon(), {}
        for qubit in range(self.qubits):
            twist = self.twist(qubit)
            pairs = (tuple(gf2.ones(monomial)) for monomial in twist if monomial.bit_count() == 2)
            if space.add(sum(1 << (first * len(self) + second) for first, second in pairs)) is None:
                found[qubit] = twist
        return found

    def minus_of(self, strategy: Strategy) -> Bits:
        """Which values are -1: those of X, Y and Z on the first qubit, then on the next."""
        parts = [part for qubit in range(self.qubits) for part in self.parts_at(qubit)]
        space = gf2.Echelon()
        for index, part in enumerate(parts):
            space.add(part, 1 << index)
        x, z = gf2.bits(space.reduce(strategy.linear)[1], len(parts)).reshape(-1, 2).T
        return np.column_stack([x, x ^ z ^ gf2.bits(strategy.twisted, self.qubits), z]).ravel()


def product(elements: Iterable[Element]) -> Element:
    return reduce(Element.times, elements, IDENTITY)


def _require_commuting(words: Words, elements: list[Element]) -> None:
    # Algorithm 1 gives the identity to exactly the words that commute with all the others.
    labels = relabel(words).minimal
    if labels.qubits:
        first = int(np.argmin(labels.is_identity()))
        second = int(np.argmax(labels.anticommute(labels[first : first + 1])))
        pair = " and ".join(shorten(elements[k].text(words.qubits)) for k in (first, second))
        raise InputError(f"{pair} anticommute, so no state has both at +1.")
