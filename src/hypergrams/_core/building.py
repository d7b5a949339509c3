"""Making configurations from contexts or observables, with every rule checked.

A *token* is an observable as the user wrote it: text, or a Pauli of another library. A `place`
turns the index of a context or a token into where it was written, for error messages.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import Literal

import numpy as np

from hypergrams._algebra.spelling import spell
from hypergrams._algebra.symplectic import relabel
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted
from hypergrams._core import among, listing, rules
from hypergrams._core.configuration import (
    ConfigurationData,
    ImpliedConfiguration,
    ListedConfiguration,
    ParityConfiguration,
)
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.labelling import separate
from hypergrams._core.lines import LineSet
from hypergrams._core.listing import Name, pick
from hypergrams._core.rules import Place

Rule = Literal["lines", "all"]
"""Which contexts to find among bare observables: the commuting triples, or sets of every size."""


def from_contexts(
    contexts: Iterable[Iterable[object]], account: Account = AT_ONCE
) -> ListedConfiguration:
    """From contexts that are lists of tokens."""
    tokens, hypergraph = listing.intern(contexts, _hashable_token, rules.by_number)
    return from_tokens(tokens, hypergraph, rules.by_number, None, account)


def from_tokens(
    tokens: Sequence[object],
    contexts: Hypergraph,
    place: Place,
    stated_signs: Sequence[int] | None = None,
    account: Account = AT_ONCE,
) -> ListedConfiguration:
    """From contexts whose members index `tokens`, each of which is used.

    `stated_signs` has 1 or -1 for each context whose sign was written beside it, and otherwise 0.
    """
    if not tokens:
        rules.check_shape(contexts, str, place)
    words, word_of_token, minus = listing.read_words(tokens, listing.token_place(contexts, place))
    negated = minus[contexts.members] if minus.any() else None
    members = contexts.members
    if len(words) < len(tokens):
        members = np.array(word_of_token, np.int32)[members]
    hypergraph = Hypergraph(len(words), contexts.offsets, members)
    rules.check_shape(hypergraph, words.string, place)
    system = hypergraph.signed(rules.checked_signs(hypergraph, words, place))
    if stated_signs is not None:
        listing.check_stated(listing.as_written(system, negated), stated_signs, place)
    configuration = ListedConfiguration(system, words, negated=negated)
    distinct = rules.without_repeats(rules.first_copies(system), place, account)
    return configuration if distinct is None else configuration.part(distinct)[0]


def from_signs(
    names: Sequence[Name],
    contexts: Hypergraph,
    signs: Iterable[int],
    place: Place,
    account: Account = AT_ONCE,
) -> ParityConfiguration:
    """From contexts whose members index `names`, and a sign of 1 or -1 for each.

    A context may come once with each sign. Every assignment then violates one of the two.
    """
    listing.check_names(names)
    rules.check_shape(contexts, names.__getitem__, place)
    values = list(signs) if isinstance(signs, Iterable) else []
    if len(values) != len(contexts):
        raise InputError(f"There are {len(contexts):,} contexts but {len(values):,} signs.")
    for index, sign in enumerate(values):
        if isinstance(sign, bool) or sign not in (1, -1):
            raise InputError(f"{place(index)}: a sign is 1 or -1, not {shorten(sign)}.")
    system = contexts.signed(np.array(values) < 0)
    first_copy = rules.first_copies(system)
    # A copy with the other sign is another context, whose own first copy is found here.
    opposed = np.flatnonzero(system.negative != system.negative[first_copy])
    _, firsts, classes = np.unique(first_copy[opposed], return_index=True, return_inverse=True)
    first_copy[opposed] = opposed[firsts][classes]
    distinct = rules.without_repeats(first_copy, place, account)
    if distinct is not None:
        system = system.part(distinct)[0]
    return ParityConfiguration(system, tuple(names))


def from_valid_contexts(
    contexts: Hypergraph, words: Words, names: Sequence[Name] | None = None
) -> ListedConfiguration:
    """From contexts that are known to obey the rules. Vertices that are in none are left out."""
    contexts, kept = contexts.trimmed()
    words = words[kept]
    system = contexts.signed(rules.context_signs(contexts, words))
    return ListedConfiguration(system, words, pick(names, kept))


def among_tokens(
    tokens: Sequence[object], rule: Rule, place: Place, account: Account = AT_ONCE
) -> ConfigurationData:
    """The contexts among bare observables. A repeated observable counts once, with a warning."""
    if not tokens:
        raise InputError("There are no observables.")
    words, word_of_token, minus = listing.read_words(tokens, place)
    first_tokens = np.unique(word_of_token, return_index=True)[1]
    if len(words) < len(tokens):
        repeat = int(np.setdiff1d(np.arange(len(tokens)), first_tokens)[0])
        word = words.string(word_of_token[repeat])
        account.ignore(
            f"{counted(len(tokens) - len(words), 'repeated observable')}, from {place(repeat)}",
            f"{place(repeat)}: {word} is repeated, and counts once.",
        )
    found = among_words(words, rule, None, account)
    if not minus.any():
        return found
    negated_words = set(words[minus[first_tokens]].strings())
    negated_vertices = np.array([word in negated_words for word in found.observables])
    negated = negated_vertices[found.system.members]
    return ListedConfiguration(found.system, found.words, negated=negated)


def among_words(
    words: Words, rule: Rule, names: Sequence[Name] | None = None, account: Account = AT_ONCE
) -> ListedConfiguration | ImpliedConfiguration:
    """The contexts among words. Named vertices may share a word, or have the identity."""
    if rule not in ("lines", "all"):
        raise InputError(f"The contexts to find are 'lines' or 'all', not '{shorten(rule)}'.")
    name_of = words.string if names is None else names.__getitem__
    faithful = relabel(words).faithful
    if rule == "lines" and faithful.qubits <= limits.IMPLIED_QUBITS and faithful.are_points():
        points = (words if words.qubits == faithful.qubits else faithful).points()
        lines = LineSet(faithful.qubits, points)
        kept = listing.used_vertices(lines.degrees, name_of, account)
        lines = lines.without_unused_points()
        return ImpliedConfiguration.labelled(lines, words[kept], pick(names, kept))
    contexts = among.all_among(faithful) if rule == "all" else among.lines_among(faithful)
    kept = listing.used_vertices(contexts.degrees, name_of, account)
    contexts = contexts.trimmed()[0]
    return from_valid_contexts(contexts, separate(words[kept], contexts), pick(names, kept))


def tensor_product(first: ConfigurationData, second: ConfigurationData) -> ListedConfiguration:
    """The product of two labellings of one hypergram, matched by position."""
    # Algorithm 1's labels depend on G alone, and determine it.
    same_hypergram = (
        first.relabelling is not None
        and second.relabelling is not None
        and first.relabelling.minimal.same(second.relabelling.minimal)
        and first.same_contexts(second)
    )
    if first.words is None or second.words is None or not same_hypergram:
        raise InputError(
            "A tensor product takes two labellings of one hypergram, with their observables"
            " and contexts in the same order."
        )
    system = first.system.with_signs(first.system.negative ^ second.system.negative)
    return ListedConfiguration(system, first.words.tensor(second.words), first.names)


def _hashable_token(token: object) -> Hashable:
    return token if isinstance(token, str) else spell(token)
