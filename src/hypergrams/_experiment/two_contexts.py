"""The game in which each player is asked a context, as a weighted parity system.

Each answers with values that multiply to the sign of their context. They win if they agree on every
observable that the two contexts share. That k products are all 1 is the mean of the 2^k products of
their subsets, so the chance to win is a constant plus a weighted sum of products of answers.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import prod
from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.weights import with_weights

PLAYERS = "Alice", "Bob"
_MOST_PRODUCTS = 1_000_000

Answer = tuple[int, int, int]  # A player, a context, and a vertex of it.


class Question(NamedTuple):
    """The context that each player is asked, the vertices that these share, and its chance."""

    contexts: tuple[int, int]
    shared: list[int]
    chance: Fraction


@dataclass(frozen=True, eq=False)
class TwoContexts:
    """With chance `same_context` both get one context; otherwise, two that share an observable.

    A context is chosen in proportion to its weight, and a pair to the product of their weights.
    """

    configuration: ConfigurationData
    same_context: Fraction

    @cached_property
    def contexts(self) -> list[list[int]]:
        return list(self.configuration.system)

    @cached_property
    def questions(self) -> list[Question]:
        degrees = self.configuration.degrees.astype(np.float64)
        _require_few(int(degrees @ degrees))
        weights = self.configuration.system.context_weights().tolist()
        holding, shared = defaultdict(list), defaultdict(list)
        for number, context in enumerate(self.contexts):
            for vertex in context:
                holding[vertex].append(number)
        for vertex, numbers in holding.items():
            for pair in ((first, second) for first in numbers for second in numbers):
                shared[pair].append(vertex)
        totals = {
            True: sum(weights),
            False: sum(weights[a] * weights[b] for a, b in shared if a != b),
        }
        if self.same_context < 1 and not totals[False]:
            raise InputError("No two contexts share an observable, so this game has no questions.")
        questions = []
        for (a, b), vertices in sorted(shared.items()):
            share = self.same_context if a == b else (1 - self.same_context) * weights[b]
            if share:
                questions.append(Question((a, b), vertices, share * weights[a] / totals[a == b]))
        return questions

    @cached_property
    def _products(self) -> dict[frozenset[Answer], Fraction]:
        """The coefficient of each product of free answers, in the chance to win."""
        questions = [question for question in self.questions if self._can_be_won(question)]
        _require_few(sum(2 ** min(len(question.shared), 64) for question in questions))
        negative = self.configuration.system.negative.tolist()
        coefficients: dict[frozenset[Answer], Fraction] = defaultdict(Fraction)
        for question in questions:
            shared, coefficient = question.shared, question.chance / 2 ** len(question.shared)
            for subset in (
                s for size in range(len(shared) + 1) for s in combinations(shared, size)
            ):
                answers, sign = [], 1
                for player, number in enumerate(question.contexts):
                    vertices = set(subset)
                    # The last answer in a context is fixed by the others and the sign.
                    if self.contexts[number][-1] in vertices:
                        vertices ^= set(self.contexts[number])
                        sign = -sign if negative[number] else sign
                    answers += [(player, number, vertex) for vertex in vertices]
                coefficients[frozenset(answers)] += sign * coefficient
        return {answers: value for answers, value in coefficients.items() if value}

    def _can_be_won(self, question: Question) -> bool:
        """False for two contexts with the same observables and opposite signs."""
        first, second = self.configuration.system.negative[list(question.contexts)]
        return bool(first == second) or self.width(question) > 2 * len(question.shared)

    @cached_property
    def _answers(self) -> list[Answer]:
        """The variables of `system`."""
        return sorted(frozenset().union(*self._products))

    @cached_property
    def system(self) -> ConfigurationData:
        """Its degree is the least chance to lose, less a constant."""
        terms = {answers: value for answers, value in self._products.items() if answers}
        if not terms:
            raise InputError("The signs fix every answer that counts, so this game has no choices.")
        position = {answer: index for index, answer in enumerate(self._answers)}
        rows = [sorted(position[answer] for answer in answers) for answers in terms]
        negative = np.array([value < 0 for value in terms.values()])
        observables = self.configuration.observables
        names = tuple(f"{PLAYERS[p]} {c + 1} {observables[v]}" for p, c, v in self._answers)
        plain = ParityConfiguration(Hypergraph.from_lists(len(names), rows).signed(negative), names)
        return with_weights(plain, [2 * abs(value) for value in terms.values()])

    def contexts_of_terms(self) -> list[frozenset[int]]:
        """For each context of `system`, the one or two contexts whose answers it multiplies."""
        return [frozenset(self._answers[k][1] for k in row) for row in self.system.system]

    def value(self, violated: int | Fraction) -> Fraction:
        """The chance to win, for answers that violate this weight of `system`."""
        terms = self._products.items()
        return sum((abs(c) if answers else c for answers, c in terms), Fraction()) - violated

    def strategies(self, minus: Bits) -> list[list[list[int]]]:
        """For each player and context, the answers that an assignment of `system` stands for."""
        is_minus = dict(zip(self._answers, minus.tolist(), strict=True))
        negative = self.configuration.system.negative.tolist()
        players: list[list[list[int]]] = [[], []]
        for player, answers in enumerate(players):
            for number, context in enumerate(self.contexts):
                bits = [is_minus.get((player, number, vertex), False) for vertex in context[:-1]]
                bits.append((sum(bits) + negative[number]) % 2 == 1)
                answers.append([-1 if bit else 1 for bit in bits])
        return players

    def played(self, strategies: list[list[list[int]]]) -> Fraction:
        """The chance that these answers win, counted question by question."""
        alice, bob = strategies
        won = (
            q.chance
            for q in self.questions
            if self.wins(q, alice[q.contexts[0]] + bob[q.contexts[1]])
        )
        return sum(won, Fraction())

    def wins(self, question: Question, answers: list[int]) -> bool:
        """Whether Alice's answers, followed by Bob's, keep the rules."""
        first, second = (self.contexts[number] for number in question.contexts)
        alice = dict(zip(first, answers[: len(first)], strict=True))
        bob = dict(zip(second, answers[len(first) :], strict=True))
        for number, own in zip(question.contexts, (alice, bob), strict=True):
            if (prod(own.values()) < 0) != self.configuration.system.negative[number]:
                return False
        return all(alice[vertex] == bob[vertex] for vertex in question.shared)

    def width(self, question: Question) -> int:
        """How many answers it has."""
        return sum(len(self.contexts[number]) for number in question.contexts)


def _require_few(products: int) -> None:
    if products > _MOST_PRODUCTS:
        raise InputError(
            f"This game has over {_MOST_PRODUCTS:,} conditions, which is the limit. Two contexts"
            " that share k observables give 2^k of them."
        )
