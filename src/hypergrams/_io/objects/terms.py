"""Sums of words, such as a Hamiltonian: a word and its coefficient for each term."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Number
from typing import Any

from hypergrams._base import account
from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._core.weights import exact
from hypergrams._io import assemble, tokens
from hypergrams._io.objects import lists
from hypergrams._io.request import Request
from hypergrams._io.subject import Subject


def are_terms(data: Any) -> bool:
    """Whether it maps words to numbers, or lists pairs or objects of a word and a number."""
    items = _items(data)
    if not items or any(_term(item) is None for item in items):
        return False
    words = [term[0] for item in items if (term := _term(item))]
    # A text of several words is a context, with its sign.
    return all(len(tokens.in_line(word)) < 2 for word in words) and tokens.are_words(words)


def read(data: Any, request: Request) -> Subject:
    """The words of the terms, as bare observables."""
    items = _items(data)
    words = [term[0] for item in items if (term := _term(item))]
    place = lists.places(items, "term", request)
    if not request.wants_terms:
        account.ignore("the coefficients of the words")
        return assemble.bare(words, place, request)
    numbers = [term[1] for item in items if (term := _term(item))]
    coefficients = [
        exact(complex(n).real if isinstance(n, complex) and not n.imag else n) for n in numbers
    ]
    if None in coefficients:
        index = coefficients.index(None)
        raise InputError(f"{place(index)}: a coefficient is a real number, not {numbers[index]}.")
    sizes: list[object] = [abs(coefficient or 0) for coefficient in coefficients]
    if isinstance(request.weights, str):
        request = replace(request, weights=sizes)
    elif set(sizes) != {1}:
        advice = option("weights", "coefficient")
        raise InputError(f"These words have coefficients. To take those as weights, say {advice}.")
    return assemble.bare(words, place, request, [-1 if c and c < 0 else 1 for c in coefficients])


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
