"""The game in which each player is asked a context, as a weighted parity system.

Each answers with values that multiply to the sign of their context. They win if they agree on every
observable that the two contexts share.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ConfigurationData
from hypergrams._experiment.answers import MOST_PRODUCTS, PLAYERS, Factor, Payoff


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
    def _payoff(self) -> Payoff:
        """The chance to win. A bit is a player's answer for one vertex of a context."""
        observables = self.configuration.observables
        payoff = Payoff(lambda bit: f"{PLAYERS[bit[0]]} {bit[1] + 1} {observables[bit[2]]}")
        questions = [question for question in self.questions if self._can_be_won(question)]
        _require_few(sum(2 ** min(len(question.shared), 64) for question in questions))
        for question in questions:
            agreements = [self._agreement(question, vertex) for vertex in question.shared]
            all_agree = (np.arange(2 ** len(agreements)) == 0).astype(np.int64)
            payoff.add_question(agreements, all_agree, question.chance)
        return payoff

    def _agreement(self, question: Question, vertex: int) -> Factor:
        """The product of the two players' answers for a vertex."""
        bits, sign = set(), 1
        for player, number in enumerate(question.contexts):
            *free, last = self.contexts[number]
            # The last answer in a context is fixed by the others and the sign.
            bits |= {(player, number, other) for other in (free if vertex == last else [vertex])}
            if vertex == last and self.configuration.system.negative[number]:
                sign = -sign
        return Factor(frozenset(bits), sign)

    def _can_be_won(self, question: Question) -> bool:
        """False for two contexts with the same observables and opposite signs."""
        first, second = self.configuration.system.negative[list(question.contexts)]
        return bool(first == second) or self.width(question) > 2 * len(question.shared)

    @property
    def system(self) -> ConfigurationData:
        """Its degree is the least chance to lose, less a constant."""
        if not self._payoff.terms:
            raise InputError("The signs fix every answer that counts, so this game has no choices.")
        return self._payoff.system

    def contexts_of_terms(self) -> list[frozenset[int]]:
        """For each context of `system`, the one or two contexts whose answers it multiplies."""
        return [frozenset(number for _, number, _ in bits) for bits in self._payoff.terms]

    def value(self, violated: int | Fraction) -> Fraction:
        """The chance to win, for answers that violate this weight of `system`."""
        return self._payoff.value(violated)

    def strategies(self, minus: Bits) -> list[list[list[int]]]:
        """For each player and context, the answers that an assignment of `system` stands for."""
        minus_bits = self._payoff.minus_bits(minus)
        negative = self.configuration.system.negative.tolist()
        players: list[list[list[int]]] = [[], []]
        for player, answers in enumerate(players):
            for number, context in enumerate(self.contexts):
                bits = [(player, number, vertex) in minus_bits for vertex in context[:-1]]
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
    if products > MOST_PRODUCTS:
        raise InputError(
            f"This game has over {MOST_PRODUCTS:,} conditions, which is the limit. Two contexts"
            " that share k observables give 2^k of them."
        )
