"""Contexts that come with other fields, as ("row 1", ["XI", "IX", "XX"], +1) does, or an object."""

from collections import defaultdict
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from hypergrams._algebra import foreign
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.rules import Place
from hypergrams._io import tokens
from hypergrams._io.found import Weights
from hypergrams._io.request import Request
from hypergrams._io.vocabulary import COUNTER, PARITY, SIGN, is_known

Field = str | int  # A key, or a position counted from 1.
_MEMBER_KEYS = ("context", "observables", "words", "operators", "paulis", "vertices", "points")
_SEQUENCES = (list, tuple, set, frozenset)


def is_record(row: Any) -> bool:
    """Whether it is an object, or has one list among entries that are no lists."""
    if isinstance(row, Mapping):
        return True
    is_row = isinstance(row, list | tuple) and len(row) > 1
    return is_row and sum(isinstance(entry, _SEQUENCES) for entry in row) == 1


def split(rows: list[Any], place: Place, request: Request) -> tuple[list[Any], list[int]]:
    """The members of each row, and its sign or 0. The other fields are entered as left out."""
    members, columns = list(rows), defaultdict[Field, dict[int, Any]](dict)
    for index, row in enumerate(rows):
        if is_record(row):
            fields = _fields(row)
            if (member_field := _member_field(fields)) is None:
                fault = 'a context is a list, or an object with a list under "context".'
                raise InputError(f"{place(index)}: {fault}")
            members[index] = fields.pop(member_field)
            for field, value in fields.items():
                columns[field][index] = value
    has_words = _has_words(members[0])
    chosen = _sign_field(columns, has_words)
    signs = [0] * len(rows)
    for field, column in columns.items():
        if field == chosen:
            are_parities = _are_parities(field, list(column.values()), has_words, request)
            for index, value in column.items():
                try:
                    signs[index] = parity_sign(value) if are_parities else sign(value)
                except InputError as error:
                    raise InputError(f"{place(index)}: {error}") from None
        elif _is_label(field, list(column.values())):
            request.ignore(_called(field))
        else:
            request.leave_out_named(_called(field), field)
    return members, signs


def without_weights(rows: Any, request: Request) -> tuple[Any, Weights]:
    """The rows without the field that --weights names by key or position, and its values."""
    listed = list(rows.values()) if isinstance(rows, Mapping) else rows
    if not isinstance(request.weights, str) or not isinstance(listed, list):
        return rows, None
    weights, rest = [], []
    for row in listed:
        fields = _fields(row) if is_record(row) else {}
        weights += [fields.pop(key) for key in list(fields) if request.is_weights(key)]
        rest.append(fields if isinstance(row, Mapping) else list(fields.values()))
    if not weights:
        return rows, None
    rest = [row[0] if isinstance(row, list) and len(row) == 1 else row for row in rest]
    named = dict(zip(rows, rest, strict=True)) if isinstance(rows, Mapping) else rest
    return named, weights


def _fields(row: Any) -> dict[Any, Any]:
    return dict(row) if isinstance(row, Mapping) else dict(enumerate(row, 1))


def sign(value: object) -> int:
    number = (tokens.sign(value) or tokens.number(value)) if isinstance(value, str) else value
    if not isinstance(number, Real) or isinstance(number, bool) or number not in (1, -1):
        raise InputError(f"a sign is 1 or -1, not {shorten(value)}.")
    return 1 if number == 1 else -1


def parity_sign(value: object) -> int:
    """The sign of a context with this parity."""
    number = tokens.number(value) if isinstance(value, str) else value
    if not isinstance(number, Real | np.bool_) or number not in (0, 1):
        raise InputError(f"a parity is 0 or 1, not {shorten(value)}.")
    return -1 if number else 1


def _member_field(fields: dict[Any, Any]) -> Field | None:
    """The field with the members: the only one with a usual name, or else the only list."""
    named = [key for key in _MEMBER_KEYS if key in fields]
    found = named or [key for key, value in fields.items() if isinstance(value, _SEQUENCES)]
    return found[0] if len(found) == 1 else None


def _has_words(members: Any) -> bool:
    first = next(iter(members), None) if isinstance(members, _SEQUENCES) else members
    if isinstance(first, str):
        return any(map(tokens.is_observable, tokens.in_line(first)))
    return foreign.library(first) in ("stim", "cirq", "qiskit") or foreign.is_pauli(first)


def _called(field: Field) -> str:
    return f"entry {field} of each row" if isinstance(field, int) else f"the key '{shorten(field)}'"


def _sign_field(columns: dict[Field, dict[int, Any]], has_words: bool) -> Field | None:
    """The field that its name, or else its values, show to hold the signs."""
    found = [field for field in columns if SIGN.match(str(field).lower())]
    if not found:
        found = [
            field
            for field, column in columns.items()
            if _may_be_signs(field, list(column.values()), only_field=len(columns) == 1)
        ]
        # An object names its fields, so another name is probably not that of the signs.
        if any(isinstance(field, str) for field in found):
            if has_words:  # They have their own signs.
                return None
            raise InputError(
                f'{_called(found[0]).capitalize()} may hold the signs. If so, call it "sign",'
                ' with 1 and -1, or "parity", with 0 and 1; otherwise remove it.'
            )
    if len(found) > 1:
        raise InputError(f"Both {_called(found[0])} and {_called(found[1])} may hold the signs.")
    return found[0] if found else None


def _may_be_signs(field: Field, values: list[Any], *, only_field: bool) -> bool:
    """Whether most of the values are signs or parities. The others are then mistakes."""
    if is_known(str(field).lower()) or _counts(values):
        return False
    numbers = [tokens.sign(v) or tokens.number(v) if isinstance(v, str) else v for v in values]
    fitting = sum(isinstance(number, Real) and number in (0, 1, -1) for number in numbers)
    return fitting == len(values) or (only_field and 2 * fitting > len(values))


def _are_parities(field: Field, values: list[Any], has_words: bool, request: Request) -> bool:
    if request.asks("parities", "signs"):
        return request.asks("parities")
    if any(isinstance(value, str) and tokens.sign(value) for value in values) or -1 in values:
        return False
    if isinstance(field, str) and field.lower() in ("sign", "signs"):
        return False
    if PARITY.search(str(field).lower()) or 0 in values:
        return not any(isinstance(value, bool) for value in values) or isinstance(field, str)
    if not has_words:
        request.warn_of_ambiguous_ones()
    return False


def _counts(values: list[Any]) -> bool:
    return len(values) > 2 and values in (list(range(k, len(values) + k)) for k in (0, 1))


def _is_label(field: Field, values: list[Any]) -> bool:
    is_named = COUNTER.fullmatch(str(field).lower())
    return bool(is_named) or _counts(values) or all(isinstance(value, str) for value in values)
