"""Sums of words, such as a Hamiltonian: a word and its coefficient for each term."""

from collections.abc import Mapping
from numbers import Number
from typing import Any

from hypergrams._io import assemble, tokens
from hypergrams._io.found import Found
from hypergrams._io.objects import lists
from hypergrams._io.request import Request


def are_terms(data: Any) -> bool:
    """Whether it maps words to numbers, or lists pairs or objects of a word and a number."""
    items = _items(data)
    if not items or any(_term(item) is None for item in items):
        return False
    words = [term[0] for item in items if (term := _term(item))]
    # A text of several words is a context, with its sign.
    return all(len(tokens.in_line(word)) < 2 for word in words) and tokens.are_words(words)


def read(data: Any, request: Request) -> Found:
    """The words of the terms, as bare observables."""
    items = _items(data)
    words, numbers = zip(*filter(None, map(_term, items)), strict=True)
    place = lists.places(items, "term", request)
    return assemble.from_observables(words, place, request, coefficients=numbers)


def _items(data: Any) -> list[Any]:
    if isinstance(data, Mapping):
        return list(data.items())
    return data if isinstance(data, list) else []


def _term(item: Any) -> tuple[str, Number] | None:
    """The word and the number, in either order."""
    fields = list(item.values()) if isinstance(item, Mapping) else item
    if not isinstance(fields, list | tuple) or len(fields) != 2:
        return None
    for word, number in (fields, fields[::-1]):
        if isinstance(word, str) and isinstance(number, Number):
            return word, number
    return None
