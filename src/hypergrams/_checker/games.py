"""The classical value of a game on a configuration, from a certificate about a parity system.

The chance to win is a *polynomial* in the answers: a coefficient for each set of their names.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Any, NamedTuple

from . import costs, pauli
from .budget import Budget
from .certificate import Proved
from .configuration import Configuration, read_configuration
from .systems import Listed, listed

Polynomial = dict[frozenset[str], Fraction]
_CONSTANT = frozenset[str]()


class Value(NamedTuple):
    """lower <= the classical value <= upper. `same_context` is None for the first kind of game."""

    lower: Fraction
    upper: Fraction
    same_context: Fraction | None
    is_xor: bool = False


def value_of_xor(proved: Proved) -> Value:
    """Of the XOR game whose questions are the contexts of the certificate's configuration."""
    system = proved.configuration.system
    total = system.total_weight if isinstance(system, Listed) else system.size
    return Value(1 - Fraction(proved.upper, total), 1 - Fraction(proved.lower, total), None, True)


def value_from_degree(proved: Proved) -> Value | None:
    """Of the first game on the certificate's own configuration; None if its sizes are mixed."""
    system = proved.configuration.system
    sizes, total = {3}, system.size
    if isinstance(system, Listed):
        sizes, total = set(map(len, system.contexts)), system.total_weight
    if len(sizes) > 1:
        return None
    questions = sizes.pop() * total
    return Value(1 - Fraction(proved.upper, questions), 1 - Fraction(proved.lower, questions), None)


def value(
    proved: Proved, source: dict[str, Any], same_context: Fraction | None, budget: Budget
) -> Value | None:
    """Of the game on `source`; None if the certificate's system is not that game's."""
    system, names = proved.configuration.system, _names(proved.configuration)
    are_answers = all(name.startswith(("Alice ", "Bob ")) for name in names)
    if not isinstance(system, Listed) or (same_context is not None and not are_answers):
        return None
    configuration = read_configuration(source, budget)
    if same_context is None and configuration.system.size != system.size:
        return None
    played, played_names = listed(configuration.system, budget), _names(configuration)
    if same_context is None:
        chance = _one_observable(played, played_names)
    else:
        # The last answer of a context is the last as it is written.
        rows = played.contexts if source["contexts"] == "lines" else source["contexts"]
        written = [[played_names[v] for v in row] for row in rows]
        chance = _collected(_two_contexts(played, written, same_context, budget))
    constant = chance.pop(_CONSTANT, Fraction())
    score = _collected(_terms(system, names, [system.weight(k) for k in range(system.size)]))
    factor, total = proved.configuration.unit / 2, system.total_weight
    if chance != {monomial: factor * coefficient for monomial, coefficient in score.items()}:
        return None
    lower, upper = (constant + factor * (total - 2 * d) for d in (proved.upper, proved.lower))
    return Value(lower, upper, same_context)


def _names(configuration: Configuration) -> list[str]:
    words = configuration.system.words
    if configuration.names is not None or words is None:
        return configuration.names or []
    return [row.tobytes().decode() for row in pauli.spell(words, configuration.qubits or 0)]


def _terms(
    system: Listed, names: list[str], weights: Sequence[int | Fraction]
) -> Iterator[tuple[frozenset[str], Fraction]]:
    for context, negative, weight in zip(system.contexts, system.negative, weights, strict=True):
        yield frozenset(names[v] for v in context), Fraction(-weight if negative else weight)


def _collected(terms: Iterator[tuple[frozenset[str], Fraction]]) -> Polynomial:
    sums: Polynomial = defaultdict(Fraction)
    for monomial, coefficient in terms:
        sums[monomial] += coefficient
    return {monomial: coefficient for monomial, coefficient in sums.items() if coefficient}


def _one_observable(system: Listed, names: list[str]) -> Polynomial:
    total = system.total_weight
    halves = [Fraction(system.weight(k), 2 * len(c) * total) for k, c in enumerate(system.contexts)]
    return _collected(_terms(system, names, halves)) | {_CONSTANT: 1 - sum(halves, Fraction())}


def _two_contexts(
    system: Listed, contexts: list[list[str]], same_context: Fraction, budget: Budget
) -> Iterator[tuple[frozenset[str], Fraction]]:
    for pair, chance in _questions(system, same_context, budget).items():
        shared = set(contexts[pair[0]]) & set(contexts[pair[1]])
        signs = {system.negative[k] for k in pair}
        if len(signs) == 2 and all(len(contexts[k]) == len(shared) for k in pair):
            continue  # Its terms cancel, since this question is never won.
        subsets, answers = 2 ** len(shared), sum(len(contexts[k]) for k in pair)
        budget.charge(costs.contexts(subsets, subsets * answers))
        for size in range(len(shared) + 1):
            for subset in combinations(shared, size):
                monomial, coefficient = set[str](), chance / subsets
                for player, k in zip(("Alice", "Bob"), pair, strict=True):
                    factors = set(subset)
                    if contexts[k][-1] in factors:
                        factors = set(contexts[k]) - factors
                        coefficient *= -1 if system.negative[k] else 1
                    monomial |= {f"{player} {k + 1} {name}" for name in factors}
                yield frozenset(monomial), coefficient


def _questions(
    system: Listed, same_context: Fraction, budget: Budget
) -> dict[tuple[int, int], Fraction]:
    """The chance of each pair of contexts, where it is not 0."""
    holders = defaultdict(list)
    for k, context in enumerate(system.contexts):
        for observable in context:
            holders[observable].append(k)
    budget.charge(costs.contexts(sum(len(own) ** 2 for own in holders.values()), 0))
    pairs = {pair for own in holders.values() for pair in product(own, own)}
    weights = {(a, b): system.weight(a) * system.weight(b) for a, b in pairs if a != b}
    total, whole = sum(weights.values()), system.total_weight
    chances = {pair: (1 - same_context) * weight / total for pair, weight in weights.items()}
    chances |= {(k, k): same_context * system.weight(k) / whole for k in range(system.size)}
    return {pair: chance for pair, chance in chances.items() if chance}
