"""Lists of contexts, as Python objects or parsed from a file."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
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
from hypergrams._io import headings, tokens
from hypergrams._io.literal import line_of
from hypergrams._io.request import Request

_INTEGER = re.compile(r"0|[1-9][0-9]{0,17}")
_MEMBER_KEYS = ("context", "observables", "words", "operators", "paulis", "vertices", "points")
_NOT_QUITE_SIGN = {"signs", "Sign", "parity", "negative", "product", "phase", "value", "rhs"}


@dataclass(frozen=True)
class Listed:
    """`members` holds each distinct member once; `signs` has 0 where a row states none."""

    members: list[Any]
    contexts: Hypergraph
    signs: list[int] | None
    place: Place


def is_list(value: object) -> bool:
    if isinstance(value, list | tuple):
        return True
    single = isinstance(value, str | bytes | Mapping) or foreign.is_pauli(value)
    return not single and bool(np.iterable(value))


def as_list(value: Any, what: str) -> list[Any]:
    if isinstance(value, list):
        return value
    if not is_list(value):
        raise InputError(f"The {what} come as a list, not as '{shorten(value)}'.")
    return list(value)


def places(rows: Sequence[Any], noun: str, request: Request) -> Place:
    def place(index: int) -> str:
        line = line_of(rows[index])
        if line is None:
            return request.within(f"{noun} {index + 1}")
        neighbours = [*rows[max(0, index - 1) : index], *rows[index + 1 : index + 2]]
        shared = line in map(line_of, neighbours)
        return request.at(line) + f", {noun} {index + 1}" * shared

    return place


def members_of(text: str) -> list[str]:
    """A context that is written as one string."""
    return [token for cell in headings.cells(text) for token in tokens.split(cell)]


def contexts(rows: Any, signs: Any, request: Request, *, named: bool = False) -> Listed:
    """A row is a list or a string, and may end in its sign, unless all it holds is `named`."""
    rows = list(rows.values()) if isinstance(rows, Mapping) else as_list(rows, "contexts")
    place = places(rows, "context", request)
    stated = [0] * len(rows)
    named = named or signs is not None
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
    return Listed(members, hypergraph, stated if any(stated) else None, place)


def with_integers(listed: Listed) -> Listed:
    """With numbers for members, if all of them are numbers that were saved as text."""
    if not all(isinstance(m, str) and _INTEGER.fullmatch(m) for m in listed.members):
        return listed
    return replace(listed, members=list(map(int, listed.members)))


def _plain(rows: list[Any], named: bool) -> tuple[list[Any], Hypergraph] | None:
    """Lists of strings or of integers alone, without a Python step for each member."""
    if not all(issubclass(kind, list | tuple) for kind in set(map(type, rows))):
        return None
    if set(map(type, chain.from_iterable(rows))) not in ({str}, {int}):
        return None
    numbers: dict[Any, int] = defaultdict(count().__next__)
    members = np.fromiter(map(numbers.__getitem__, chain.from_iterable(rows)), np.int32)
    if not named and any(isinstance(key, str) and _is_sign(key, "XX") for key in numbers):
        return None
    offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return list(numbers), Hypergraph(len(numbers), offsets, members)


def _ends_in_one(row: Any) -> bool:
    if not isinstance(row, list | tuple) or len(row) < 3:
        return False
    return isinstance(row[-1], Real) and row[-1] in (1, -1)


def _without_sign(row: Any, named: bool) -> tuple[Any, int]:
    if isinstance(row, Mapping):
        keys = [key for key in _MEMBER_KEYS if key in row]
        if len(keys) != 1:
            raise InputError('a context is a list, or an object with a list under "context".')
        for key in _NOT_QUITE_SIGN & row.keys():
            raise InputError(f'the key "{key}" is not read; give "sign", as 1 or -1.')
        return row[keys[0]], _sign(row["sign"]) if "sign" in row else 0
    if isinstance(row, str):
        row = members_of(row)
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
    first, last = row[0], row[-1]
    if isinstance(last, str):
        is_sign = not last.isupper() and (last[:1] in "+-" or last == "1") and _is_sign(last, first)
    else:
        is_sign = isinstance(last, Real) and last in (1, -1) and _is_observable(first)
    return (row[:-1], _sign(last)) if is_sign else (row, 0)


def _is_sign(text: str, first: object) -> bool:
    return text in ("+", "-") or (tokens.number(text) in (1, -1) and _is_observable(first))


def _is_observable(value: object) -> bool:
    return tokens.is_observable(value) if isinstance(value, str) else foreign.is_pauli(value)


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
    number = tokens.sign(value) or tokens.number(value) if isinstance(value, str) else value
    if not isinstance(number, Real) or isinstance(number, bool) or number not in (1, -1):
        raise InputError(f"a sign is 1 or -1, not {shorten(value)}.")
    return 1 if number == 1 else -1
