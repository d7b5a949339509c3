"""What an argument is about: a list of contexts, all the lines among points, or a group."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from . import costs, pauli
from .budget import Budget
from .errors import require
from .pauli import Array

Context = tuple[int, ...]
"""The numbers of its observables, in increasing order."""

_TABLE_ENTRIES = 2**16


class Listed(NamedTuple):
    """Contexts with their signs. If there are words, the signs are those of their products."""

    observables: int
    contexts: list[Context]
    negative: list[bool]
    words: Array | None = None
    weights: list[int] | None = None  # None stands for 1 each.

    @property
    def size(self) -> int:
        return len(self.contexts)

    def weight(self, context: int) -> int:
        return 1 if self.weights is None else self.weights[context]

    @property
    def total_weight(self) -> int:
        return self.size if self.weights is None else sum(self.weights)

    @property
    def members(self) -> int:
        return sum(map(len, self.contexts))


class Lines(NamedTuple):
    """All the `size` lines among distinct points on a few qubits, which are a relabelling of words.

    The signs are those of the words. They differ from those of the points by negating observables.
    """

    qubits: int
    points: Array
    size: int
    words: Array

    @property
    def observables(self) -> int:
        return len(self.points)


class Group(NamedTuple):
    """A context for each product of some signed generators but the identity, in a Bell inequality.

    Observable 3q + l - 1 is the letter l on qubit q. Element a is the product of the generators
    whose bits are set in a, and is context a - 1.
    """

    qubits: int
    generators: Array
    negative: Array
    words: None = None  # Its observables have none.

    @property
    def observables(self) -> int:
        return 3 * self.qubits

    @property
    def size(self) -> int:
        return int(2 ** len(self.generators) - 1)


System = Listed | Lines | Group


def part(system: Listed, numbers: list[int], budget: Budget) -> Listed:
    """These contexts, in this order, on the observables that they hold, in their old order."""
    require(numbers, "A3", "it must have a context")
    contexts = [system.contexts[number] for number in numbers]
    limbs = 0 if system.words is None else system.words.shape[1]
    budget.charge(costs.part(len(contexts), sum(map(len, contexts)), limbs))
    kept = sorted(set(chain.from_iterable(contexts)))
    renumbered = {old: new for new, old in enumerate(kept)}
    return Listed(
        len(kept),
        [tuple([renumbered[old] for old in context]) for context in contexts],
        [system.negative[number] for number in numbers],
        None if system.words is None else system.words[kept],
        None if system.weights is None else [system.weights[number] for number in numbers],
    )


def without_weights(system: Listed) -> Listed:
    """Weights are at least 1, so leaving them out cannot raise the degree."""
    return system._replace(weights=None)


def as_bits(context: Context) -> int:
    """An integer with bit v set for each observable v of the context."""
    return sum([1 << observable for observable in context])


def flatten(contexts: Sequence[Context]) -> tuple[Array, Array]:
    """The members of all the contexts in one array, and the size of each context."""
    members = np.fromiter(chain.from_iterable(contexts), np.int64)
    return members, np.fromiter(map(len, contexts), np.int64)


def by_size(members: Array, sizes: Array) -> Iterator[tuple[Array, Array]]:
    """For each size in increasing order: the numbers of its contexts, and a row for each."""
    starts = np.cumsum(sizes) - sizes
    order = np.argsort(sizes, kind="stable")
    first_of_each_size = np.flatnonzero(np.diff(sizes[order], prepend=-1))
    for numbers in np.split(order, first_of_each_size)[1:]:
        yield numbers, members[starts[numbers, None] + np.arange(sizes[numbers[0]])]


class Recounter:
    """Says which contexts each of many assignments violates. No context may be empty."""

    def __init__(self, system: Listed, budget: Budget) -> None:
        budget.charge(costs.contexts(system.size, system.members))
        self._members, sizes = flatten(system.contexts)
        self._starts, self._negative = np.cumsum(sizes) - sizes, np.array(system.negative)
        self._weights = np.array(system.weights or [1] * system.size)
        self._budget = budget

    def odd(self, marked: Array) -> Array:
        """Which contexts hold an odd number of the marked observables."""
        self._budget.charge(costs.recount(len(self._starts), len(self._members)))
        return np.asarray(np.logical_xor.reduceat(marked[self._members], self._starts))

    def violated(self, minus: Array) -> Array:
        return np.asarray(self.odd(minus) ^ self._negative)

    def weight(self, minus: Array) -> int:
        return int(self._weights[self.violated(minus)].sum())


def with_signs(contexts: list[Context], words: Array, budget: Budget) -> Listed:
    """Multiply out each context. Its words must commute, and have the product 1 or -1."""
    negative = np.zeros(len(contexts), bool)
    for numbers, table in by_size(*flatten(contexts)):
        step = 1 + _TABLE_ENTRIES // (table.shape[1] * words.shape[1])
        for start in range(0, len(table), step):
            batch = slice(start, start + step)
            budget.charge(costs.signs(len(table[batch]), table.shape[1], words.shape[1]))
            negative[numbers[batch]] = _negative(words[table[batch]], numbers[batch])
    return Listed(len(words), contexts, negative.tolist(), words)


def _negative(factors: Array, numbers: Array) -> Array:
    """`factors[k, j]` is word j of the context with the number `numbers[k]`."""
    clashing = np.zeros(len(factors), bool)
    for j in range(1, factors.shape[1]):
        clashing |= pauli.anticommute(factors[:, :j], factors[:, j, None]).any(axis=1)
    fault = f"two words of context {numbers[clashing.argmax()]} anticommute"
    require(not clashing.any(), "C11", fault)
    products = np.bitwise_xor.accumulate(factors, axis=1)
    unfinished = products[:, -1].any(axis=1)
    fault = f"the product of context {numbers[unfinished.argmax()]} is not 1 or -1"
    require(not unfinished.any(), "C12", fault)
    power = pauli.power_of_i(products[:, :-1], factors[:, 1:]).sum(axis=1)
    return np.asarray(power % 4 == 2)


def listed(system: System, budget: Budget) -> Listed:
    """The same system as a list. Lines come in lexicographic order."""
    if isinstance(system, Listed):
        return system
    if isinstance(system, Group):
        budget.charge(costs.contexts(system.size, system.size * system.qubits))
        words, negative = pauli.all_products(system.generators, system.negative)
        return Listed(
            system.observables, letters_of(words[1:], system.qubits), negative[1:].tolist()
        )
    budget.charge(costs.contexts(system.size, 3 * system.size))
    return with_signs(list_lines(system.points, budget), system.words, budget)


def letters_of(words: Array, qubits: int) -> list[Context]:
    """For each word, the number 3q + l - 1 of each letter l on a qubit q that is not I."""
    digits = np.searchsorted(np.frombuffer(b"IXYZ", np.uint8), pauli.spell(words, qubits))
    return [tuple([3 * q + d - 1 for q, d in enumerate(row) if d]) for row in digits.tolist()]


def list_lines(points: Array, budget: Budget) -> list[Context]:
    """Try each pair of points, and look for their product among the later points."""
    budget.charge(costs.line_search(len(points)))
    order, words = np.argsort(points), pauli.as_words(points)
    ordered = points[order]
    lines: list[Context] = []
    for first in range(len(points)):
        second = first + 1 + np.flatnonzero(~pauli.anticommute(words[first + 1 :], words[first]))
        product = points[first] ^ points[second]
        third = order.take(np.searchsorted(ordered, product), mode="clip")
        found = (points[third] == product) & (third > second)
        pairs = zip(second[found].tolist(), third[found].tolist(), strict=True)
        lines += [(first, *pair) for pair in pairs]
    return lines
