"""Lists of contexts, as Python objects or parsed from a file."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from numbers import Integral, Real
from typing import Any

import numpy as np

from hypergrams._algebra import foreign
from hypergrams._algebra.spelling import spell
from hypergrams._base.errors import InputError, shorten
from hypergrams._core import building, listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import tokens
from hypergrams._io.found import Listed
from hypergrams._io.objects import records
from hypergrams._io.objects.literal import line_of
from hypergrams._io.request import Request
from hypergrams._io.tokens import Kind

_INTEGER = re.compile(r"0|[1-9][0-9]{0,17}")
_OPERATOR = re.compile(r"^\+$|\w\+|[⊕^]$|⊕")
_LETTERS = dict(enumerate("IXYZ"))


def is_list(value: object) -> bool:
    """Whether it is a collection of items. A string or a Pauli object is one item."""
    if isinstance(value, list | tuple):
        return True
    single = isinstance(value, str | bytes | Mapping) or foreign.is_pauli(value)
    return not single and bool(np.iterable(value))


def as_list(value: Any, what: str) -> list[Any]:
    """The value as a list; the error for anything else calls its items `what`."""
    if not is_list(value):
        raise InputError(f"The {what} come as a list, not as '{shorten(value)}'.")
    return value if isinstance(value, list) else list(value)


def places(rows: Sequence[Any], noun: str, request: Request) -> Place:
    """Where each row was written: its line, or its number if no line is its own."""

    def place(index: int) -> str:
        line = line_of(rows[index])
        if line is None:
            return request.within(f"{noun} {index + 1}")
        neighbours = [*rows[max(0, index - 1) : index], *rows[index + 1 : index + 2]]
        shared = line in map(line_of, neighbours)
        return f"{request.at(line)}, {noun} {index + 1}" if shared else request.at(line)

    return place


def contexts(
    rows: Any, signs: Any, request: Request, *, named: bool = False, parities: Any = None
) -> Listed:
    """The contexts in a list of rows, with the separate `signs` or `parities` if there are any.

    A row is a list, a string or a record. It may end in its sign, unless `named` says that every
    entry is a member.
    """
    rows, weights = records.without_weights(rows, request)
    names = list(rows) if isinstance(rows, Mapping) else None
    rows = list(rows.values()) if isinstance(rows, Mapping) else as_list(rows, "contexts")
    place = places(rows, "context", request)
    separate = stated_signs(signs, parities, len(rows), place, names)
    named = named or separate is not None
    # A last column of 1 and -1 holds signs, since -1 is an unlikely name for a vertex.
    if not named and all(map(_ends_in_one, rows)) and any(row[-1] == -1 for row in rows):
        separate, named = [int(row[-1]) for row in rows], True
        rows = [row[:-1] for row in rows]
    if not named and all(map(_ends_in_bit, rows)) and any(int(row[-1]) == 0 for row in rows):
        separate, named = [records.parity_sign(row[-1]) for row in rows], True
        rows = [row[:-1] for row in rows]
    rows = _without_labels(rows, request)
    if found := _plain(rows, named):
        return Listed(*found, place, separate, weights)
    stated = [0] * len(rows)
    if any(map(records.is_record, rows)):
        rows, stated = records.split(rows, place, request)
    rows = _without_vectors(rows, place, request)

    def unsigned() -> Iterable[Any]:
        for index, row in enumerate(rows):
            try:
                members, sign = _without_sign(row, named or stated[index] != 0)
            except InputError as error:
                raise InputError(f"{place(index)}: {error}") from None
            stated[index] = stated[index] or sign
            yield members

    members, hypergraph = listing.intern(unsigned(), member, place)
    if separate is not None and any(stated):
        raise InputError("The signs are given twice: in the contexts, and in a list.")
    return Listed(members, hypergraph, place, stated if any(stated) else separate, weights)


def stated_signs(
    signs: Any, parities: Any, count: int, place: Place, names: list[Any] | None = None
) -> list[int] | None:
    """A checked sign for each of so many contexts. A dictionary gives them by their `names`."""
    if signs is not None and parities is not None:
        raise InputError("Both signs and parities are given.")
    given, what = (signs, "signs") if parities is None else (parities, "parities")
    if given is None:
        return None
    if isinstance(given, Mapping) and names is not None:
        given = by_names(given, names, "sign")
    values = as_list(given, what)
    if len(values) != count:
        raise InputError(f"There are {count:,} contexts but {len(values):,} {what}.")
    are_integers = set(map(type, values)) == {int}
    if are_integers and set(values) <= {1, -1} and what == "signs":
        return values
    found = []
    for index, value in enumerate(values):
        try:
            found.append(records.sign(value) if what == "signs" else records.parity_sign(value))
        except InputError as error:
            hint = ' (0 and 1 go under "parities".)' if what == "signs" and value == 0 else ""
            raise InputError(f"{place(index)}: {error}{hint}") from None
    return found


def by_names(values: Mapping[Any, Any], names: list[Any], noun: str) -> list[Any]:
    """The values of the contexts with these names, in their order."""
    if unmatched := values.keys() ^ set(names):
        raise InputError(
            f"'{shorten(min(unmatched, key=str))}' has a context or a {noun}, but not both."
        )
    return [values[name] for name in names]


def with_integers(listed: Listed) -> Listed:
    """With numbers for members, if all of them are numbers that were saved as text."""
    if not all(isinstance(m, str) and _INTEGER.fullmatch(m) for m in listed.members):
        return listed
    return replace(listed, members=list(map(int, listed.members)))


def _plain(rows: list[Any], named: bool) -> tuple[list[Any], Hypergraph] | None:
    """A fast `listing.intern` for lists of only strings or only integers; None for other rows."""
    if not all(issubclass(kind, list | tuple) for kind in set(map(type, rows))):
        return None
    if set(map(type, chain.from_iterable(rows))) not in ({str}, {int}):
        return None
    numbers: dict[Any, int] = defaultdict(count().__next__)
    members = np.fromiter(map(numbers.__getitem__, chain.from_iterable(rows)), np.int32)
    texts = (key for key in numbers if isinstance(key, str))
    if not named and any(text in ("+", "-") or tokens.number(text) in (1, -1) for text in texts):
        return None  # Some rows may end in a sign.
    offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return list(numbers), Hypergraph(len(numbers), offsets, members)


def _ends_in_one(row: Any) -> bool:
    if not isinstance(row, list | tuple) or len(row) < 3:
        return False
    return isinstance(row[-1], Real) and row[-1] in (1, -1)


def _ends_in_bit(row: Any) -> bool:
    """Whether it is words followed by a parity."""
    if not isinstance(row, list | tuple) or len(row) < 2 or not isinstance(row[-1], Real | str):
        return False
    if row[-1] not in (0, 1, "0", "1"):
        return False
    return tokens.is_observable(row[0]) if isinstance(row[0], str) else foreign.is_pauli(row[0])


def _without_labels(rows: list[Any], request: Request) -> list[Any]:
    """Without a label or a number at the start of every row of words."""

    def is_labelled(row: Any) -> bool:
        if not isinstance(row, list | tuple) or len(row) < 3 or not isinstance(row[1], str):
            return False
        label = str(row[0])
        is_label = tokens.kind(label) in (Kind.TEXT, Kind.NUMBER) and not tokens.is_near_word(label)
        return isinstance(row[0], str | int) and is_label and tokens.is_observable(row[1])

    if len(rows) < 2 or not all(map(is_labelled, rows)):
        return rows
    request.ignore("the labels of the rows")
    return [row[1:] for row in rows]


def _without_vectors(rows: list[Any], place: Place, request: Request) -> list[Any]:
    """With words for observables that are lists of digits, if --format says what those mean."""
    first = rows[0][0] if rows and isinstance(rows[0], list | tuple) and rows[0] else None
    if not isinstance(first, list | tuple) or not all(isinstance(d, int) for d in first):
        return rows
    try:
        words = [["".join(_LETTERS[digit] for digit in v) for v in row] for row in rows]
        if request.asks("digits"):
            return words
        building.from_contexts(words, request.trial().account)
        advice = f" If 0 to 3 stand for I, X, Y and Z, say {request.advice('digits')}."
    except (InputError, KeyError, TypeError):
        advice = ""
    raise InputError(
        f"{place(0)}: the observable {shorten(first)} is a vector of numbers. Only qubits are"
        f" supported, and observables are Pauli words, such as XZ.{advice}"
    )


def _without_sign(row: Any, named: bool) -> tuple[Any, int]:
    """The members of a row, and the sign that it ends in or 0."""
    if isinstance(row, str):
        row = tokens.in_line(row)
        if any(map(_OPERATOR.search, row[:-1])):
            raise InputError("an operator is no vertex. An equation looks like a + b + c = 0.")
    elif not isinstance(row, list | tuple):
        if not is_list(row):
            raise InputError(f"a context is a list, not '{shorten(row)}'.")
        row = list(row)
    if len(row) < 2 or named:
        return row, 0
    return (row[:-1], records.sign(row[-1])) if _ends_in_sign(row[0], row[-1]) else (row, 0)


def _ends_in_sign(first: object, last: object) -> bool:
    """Whether a row's last entry is its sign: + or - in any row, and 1 or -1 after words."""
    if not isinstance(last, str):
        is_one = isinstance(last, Real) and last in (1, -1)
    elif last in ("+", "-"):
        return True
    else:
        # The test for capitals is only a quick way past words.
        is_signed = not last.isupper() and last.startswith(("+", "-"))
        is_one = last == "1" or (is_signed and tokens.sign(last) != 0)
    if not is_one:
        return False
    return tokens.is_observable(first) if isinstance(first, str) else foreign.is_pauli(first)


def member(value: object) -> Hashable:
    """A string, an integer, or the spelling of a Pauli object."""
    if type(value) is str or type(value) is int:
        return value
    if foreign.is_pauli(value):
        return spell(value)
    if isinstance(value, Real) and not isinstance(value, Integral) and float(value) % 1 == 0:
        return int(float(value))
    return listing.vertex_name(value)
