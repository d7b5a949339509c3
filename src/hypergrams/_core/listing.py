"""From contexts as someone wrote them to checked index arrays.

A *token* is an observable as the user wrote it: text, or a Pauli of another library.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.spelling import densely, spell_all
from hypergrams._algebra.words import Words
from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted, some_of
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._core.rules import Namer, Place

Name = int | str


def pick(names: Sequence[Name] | None, vertices: Indices) -> tuple[Name, ...] | None:
    """The names of these vertices, if there are names."""
    return None if names is None else tuple(names[vertex] for vertex in vertices.tolist())


def intern(
    contexts: Iterable[Iterable[Any]], key: Callable[[Any], Hashable], place: Place
) -> tuple[list[Any], Hypergraph]:
    """The distinct keys of the members in order of appearance, and the contexts over them."""
    if isinstance(contexts, str | bytes) or not isinstance(contexts, Iterable):
        raise InputError(f"Contexts come as a list of lists, not as '{shorten(contexts)}'.")
    numbers: dict[Hashable, int] = {}
    rows = []
    for index, context in enumerate(contexts):
        try:
            if isinstance(context, str | bytes | dict) or not np.iterable(context):
                raise InputError(f"a context is a list, not '{shorten(context)}'.")
            rows.append([numbers.setdefault(key(member), len(numbers)) for member in context])
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
    return list(numbers), Hypergraph.from_lists(len(numbers), rows)


def vertex_name(name: object) -> Name:
    """The name as a plain `str` or `int`. Anything else is refused."""
    if isinstance(name, str):
        return str(name)
    if isinstance(name, Integral) and not isinstance(name, bool):
        return int(name)
    raise InputError(f"a vertex is named by an integer or a string, not by {shorten(name)}.")


def check_names(names: Sequence[Name]) -> None:
    """Refuse names that are not valid and distinct as text, which is how outputs show them."""
    seen: set[str] = set()
    for text in map(str, names):
        if text in seen:
            raise InputError(f"Two different vertices are both named {shorten(text)}.")
        # These code points are lone surrogates, which UTF-8 cannot write.
        if not text.isascii() and any("\ud800" <= c <= "\udfff" for c in text):
            raise InputError(f"The name {shorten(text)} is not valid Unicode.")
        seen.add(text)


def read_words(tokens: Sequence[object], place: Place) -> tuple[Words, list[int], Bits]:
    """The distinct unsigned words, the word of each token, and which tokens have a minus sign.

    `place` takes the index of a token.
    """
    numbers: dict[str, int] = {}
    spellings = spell_all(tokens, place)
    dense = densely(spellings)
    # The odd one out is the mistake, even if it comes first.
    length = Counter(map(len, dense)).most_common(1)[0][0]
    usual = next(word for word in dense if len(word) == length)
    for index, word in enumerate(dense):
        if len(word) != length:
            raise InputError(f"{place(index)}: {_other_length(word, usual)}")
        if not word.strip("I"):
            fault = f"{shorten(word)} is the identity, which is not an observable."
            raise InputError(f"{place(index)}: {fault}")
    word_of_token = [numbers.setdefault(word, len(numbers)) for word in dense]
    minus = np.array([spelling.power == 2 for spelling in spellings], np.bool_)
    return Words.parse(list(numbers)), word_of_token, minus


def read_labels(tokens: Sequence[object], place: Place) -> tuple[Words, Bits]:
    """A word for each token, identities and repeats included, and which have a minus sign."""
    spellings = spell_all(tokens, place)
    dense = densely(spellings)
    for index, word in enumerate(dense):
        if len(word) != len(dense[0]):
            raise InputError(f"{place(index)}: {_other_length(word, dense[0])}")
    return Words.parse(dense), np.array([s.power == 2 for s in spellings], np.bool_)


def token_place(contexts: Hypergraph, place: Place) -> Place:
    """Where a token first appears, given where each context was written."""

    def place_of_token(token: int) -> str:
        entry = np.argmax(contexts.members == token)
        return place(int(np.searchsorted(contexts.offsets, entry, side="right")) - 1)

    return place_of_token


def as_written(system: ParitySystem, negated: Bits | None) -> Bits:
    """Which contexts are negative once the minus signs on their members are counted."""
    if negated is None:
        return system.negative
    negative: Bits = system.negative ^ np.bitwise_xor.reduceat(negated, system.offsets[:-1])
    return negative


def used_vertices(degrees: Indices, name: Namer, account: Account = AT_ONCE) -> Indices:
    """The vertices that are in some context, with a warning of the others."""
    unused = np.flatnonzero(degrees == 0).tolist()
    if len(unused) == len(degrees):
        raise InputError("There are no such contexts among these observables.")
    if unused:
        shown = some_of([shorten(name(vertex)) for vertex in unused])
        account.ignore(f"{shown}, in no context", f"In no context, and so left out: {shown}.")
    return np.flatnonzero(degrees)


def check_stated(negative: Bits, signs: Sequence[int], place: Place) -> None:
    """Refuse the first context that is marked with the wrong sign. A sign of 0 means no mark."""
    stated = np.asarray(signs)
    wrong = (stated != 0) & ((stated < 0) != negative)
    if wrong.any():
        index = int(np.argmax(wrong))
        marked, actual = ("positive", "negative") if negative[index] else ("negative", "positive")
        raise InputError(f"{place(index)}: this context is marked {marked}, but is {actual}.")


def _other_length(word: str, usual: str) -> str:
    return (
        f"{shorten(word)} has {counted(len(word), 'qubit')}, but {shorten(usual)}"
        f" has {len(usual)}; all observables act on the same qubits."
    )
