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
from hypergrams._core import listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import tokens
from hypergrams._io.assemble import Listed
from hypergrams._io.literal import line_of
from hypergrams._io.request import Request

_INTEGER = re.compile(r"0|[1-9][0-9]{0,17}")
_MEMBER_KEYS = ("context", "observables", "words", "operators", "paulis", "vertices", "points")
_NOT_QUITE_SIGN = {"signs", "Sign", "parity", "negative", "product", "phase", "value", "rhs"}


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


def contexts(rows: Any, signs: Any, request: Request, *, named: bool = False) -> Listed:
    """The contexts in a list of rows, with the separate list of `signs` if there is one.

    A row is a list or a string. It may end in its sign, unless `named` says that every entry is a
    member.
    """
    rows = list(rows.values()) if isinstance(rows, Mapping) else as_list(rows, "contexts")
    place = places(rows, "context", request)
    stated = [0] * len(rows)
    named = named or signs is not None
    # A last column of 1 and -1 holds signs, since -1 is an unlikely name for a vertex.
    if not named and all(map(_ends_in_one, rows)) and any(row[-1] == -1 for row in rows):
        signs, rows = [row[-1] for row in rows], [row[:-1] for row in rows]

    def unsigned() -> Iterable[Any]:
        for index, row in enumerate(rows):
            try:
                members, stated[index] = _without_sign(row, named)
            except InputError as error:
                raise InputError(f"{place(index)}: {error}") from None
            yield members

    members, hypergraph = _plain(rows, named) or listing.intern(unsigned(), member, place)
    if signs is not None:
        if any(stated):
            raise InputError("The signs are given twice: in the contexts, and in a list.")
        stated = _signs(as_list(signs, "signs"), len(rows), place)
    return Listed(members, hypergraph, place, stated if any(stated) else None)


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


def _without_sign(row: Any, named: bool) -> tuple[Any, int]:
    """The members of a row, and the sign that it states or 0."""
    if isinstance(row, Mapping):
        keys = [key for key in _MEMBER_KEYS if key in row]
        if len(keys) != 1:
            raise InputError('a context is a list, or an object with a list under "context".')
        if unread := _NOT_QUITE_SIGN & row.keys():
            raise InputError(f'the key "{min(unread)}" is not read; give "sign", as 1 or -1.')
        return row[keys[0]], _sign(row["sign"]) if "sign" in row else 0
    if isinstance(row, str):
        row = tokens.in_line(row)
    elif not isinstance(row, list | tuple):
        if not is_list(row):
            raise InputError(f"a context is a list, not '{shorten(row)}'.")
        row = list(row)
    if len(row) < 2 or named:
        return row, 0
    if len(row) == 2:
        for members, sign in (row, row[::-1]):
            if isinstance(members, list | tuple) and not is_list(sign):
                return members, _sign(sign)
    return (row[:-1], _sign(row[-1])) if _ends_in_sign(row[0], row[-1]) else (row, 0)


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


def _signs(values: list[Any], rows: int, place: Place) -> list[int]:
    """A checked list with a sign for each of so many rows."""
    if len(values) != rows:
        raise InputError(f"There are {rows:,} contexts but {len(values):,} signs.")
    if set(map(type, values)) == {int} and set(values) <= {1, -1}:
        return values
    signs = []
    for index, value in enumerate(values):
        try:
            signs.append(_sign(value))
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
    return signs


def _sign(value: object) -> int:
    number = (tokens.sign(value) or tokens.number(value)) if isinstance(value, str) else value
    if not isinstance(number, Real) or isinstance(number, bool) or number not in (1, -1):
        raise InputError(f"a sign is 1 or -1, not {shorten(value)}.")
    return 1 if number == 1 else -1
