"""What the keys of a dictionary, or the variables of a script, say of their values."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import some_of
from hypergrams._io import tokens
from hypergrams._io.choices import KEY
from hypergrams._io.objects import lists
from hypergrams._io.objects.literal import Computed, Variables
from hypergrams._io.request import Request

# The role of each key, in any letter case.
_ROLES = {
    **dict.fromkeys(["contexts", "configuration", "hyperedges", "hypergraph", "lines"], "contexts"),
    **dict.fromkeys(["observables", "labels", "points", "vertices"], "observables"),
    **dict.fromkeys(["anticommutations", "edges"], "anticommutations"),
    **dict.fromkeys(["parities", "parity", "rhs"], "parities"),
    "gram": "gram",
    "signs": "signs",
}
_MODULUS_KEYS = ("modulus", "modulo", "mod")
_DIMENSION_KEYS = ("d", "D", "p", "local_dimension")
# The paper's letters, with any subscript. They count only beside an H that is a list of lists.
_LETTER = re.compile(r"([vhg])(?:_\w+|[0-9]*)", re.I)
_LETTER_ROLES = {"v": "observables", "h": "contexts", "g": "anticommutations"}


def roles(data: Mapping[Any, Any]) -> dict[Any, str]:
    """The role of each key that has one."""
    found = {}
    for key, value in data.items():
        role = _ROLES.get(str(key).lower())
        # A count, such as "observables": 15, says nothing that the contexts do not.
        is_count = role in ("contexts", "observables") and isinstance(value, int | str)
        is_record = (
            role == "contexts" and isinstance(value, Mapping) and _holds_lists_of_lists(value)
        )
        if role is not None and value is not None and not is_count and not is_record:
            found[key] = role
    if "hypergraph" in found and is_nested(data.get("graph")):
        found["graph"] = "anticommutations"
    if "edges" in found and "contexts" not in found.values() and _are_hyperedges(data["edges"]):
        found["edges"] = "contexts"
    found |= _letter_roles(data, set(found.values()))
    return found | _vector_b(data, found)


def _letter_roles(data: Mapping[Any, Any], taken: set[str]) -> dict[Any, str]:
    found = {}
    letters = {key: m[1].lower() for key in data if (m := _LETTER.fullmatch(str(key)))}
    hypergraphs = [key for key in data if is_hypergraph_letter(key) and is_nested(data[key])]
    if "contexts" not in taken:
        if len(hypergraphs) != 1 or is_gate(data[hypergraphs[0]]):
            return {}
        found[hypergraphs[0]] = "contexts"
    for key, letter in letters.items():
        if _fits_letter(letter, data[key]) and _LETTER_ROLES[letter] not in taken:
            found[key] = _LETTER_ROLES[letter]
    return found


def _vector_b(data: Mapping[Any, Any], found: dict[Any, str]) -> dict[Any, str]:
    """The role of b, as in H x = b."""
    rows: Any = next((data[key] for key, role in found.items() if role == "contexts"), None)
    if "b" not in data or not is_nested(rows) or {"signs", "parities"} & set(found.values()):
        return {}
    return {"b": "parities"} if is_bit_matrix(rows) or is_vector(data["b"], len(rows)) else {}


def is_hypergraph_letter(key: object) -> bool:
    return bool(_LETTER.fullmatch(str(key))) and str(key)[0] in "Hh"


def identify_contexts(data: Mapping[Any, Any], request: Request) -> bool:
    """Whether the keys say what to read, so that no set of contexts is looked for under others."""
    plain = {role for key, role in roles(data).items() if not isinstance(data[key], Computed)}
    if "contexts" in plain:
        return True
    if plain & {"anticommutations", "gram"}:
        return request.wants_graph or not any(map(starts_with_word, data.values()))
    has_others = any(is_nested(value) or isinstance(value, Mapping) for value in data.values())
    return "observables" in plain and (request.rule is not None or not has_others)


def by_role(data: Mapping[Any, Any], request: Request) -> dict[str, Any]:
    """The values by their roles. Every other key is entered as left out."""
    role_of, parts = roles(data), {}
    for key, role in role_of.items():
        if role in parts:
            raise InputError(f'The key "{shorten(key)}" gives the {role} a second time.')
        parts[role] = data[key]
    others = [key for key in data if key not in role_of]
    for key in (key for key in others if _is_collection(data[key])):
        from difflib import get_close_matches

        close = get_close_matches(str(key).lower()[:40], _ROLES, cutoff=0.75)
        if close and _ROLES[close[0]] not in parts:
            raise InputError(f'The key "{shorten(key)}" is unknown; is it "{close[0]}"?')
        if _may_be_signs(data[key], parts):
            raise unnamed_signs(key)
    leave_out(data, others, request)
    return parts


def without(data: Mapping[Any, Any], key: object) -> Mapping[Any, Any]:
    rest = Variables(item for item in data.items() if item[0] != key)
    rest.used = getattr(data, "used", frozenset())
    return rest


def unnamed_signs(key: object) -> InputError:
    return InputError(
        f"'{shorten(key)}' may belong to the contexts. Call it \"signs\" if it holds 1 and -1, or"
        ' "parities" if it holds 0 and 1; or remove it.'
    )


def _may_be_signs(value: Any, parts: dict[str, Any]) -> bool:
    """Whether it has a sign for each context, and the contexts have nothing that gives signs."""
    rows = parts.get("contexts")
    if not isinstance(rows, list) or parts.keys() - {"contexts"} or starts_with_word(rows):
        return False
    return is_vector(value, len(rows)) and -1 in value


def leave_out(data: Mapping[Any, Any], unused: list[Any], request: Request, path: str = "") -> None:
    """Enter these keys in the account. Collections get a warning, since they could be data."""
    plain = []
    for key in unused:
        value, name = data[key], f"'{shorten(f'{path}{key}')}'"
        _check_modulus(key, value, request)
        if value is None or key in getattr(data, "used", ()):
            continue
        if isinstance(value, Computed) and value.may_be_data:
            place = request.line_name(value.line)
            request.leave_out(f"{name}, which the code on {place} computes", "Code is not run.")
        elif _is_collection(value):
            advice = f"To read it instead, say {request.advice(f'{KEY}{path}{key}')}."
            request.leave_out_named(
                f"the key {name}", key, advice if starts_with_word(value) else ""
            )
        else:
            plain.append(name)
    if plain:
        request.ignore(f"the key{'s' if len(plain) > 1 else ''} {some_of(plain, 20)}")


def _check_modulus(key: object, value: object, request: Request) -> None:
    """A key that says that the variables have more than two values changes the question."""
    number = tokens.number(value) if isinstance(value, str) else value
    if type(number) is not int or number <= 2:
        return
    stated = f"'{shorten(key)}' is {shorten(number)}"
    if str(key).lower() in _MODULUS_KEYS:
        raise InputError(
            f"The key {stated}, but only qubits are supported, so equations are mod 2."
        )
    if str(key) in _DIMENSION_KEYS:
        request.warn(
            f"the key {stated}. If that is a modulus, the result does not apply: it is mod 2."
        )


def of_tuple(items: list[Any]) -> dict[str, Any] | None:
    """The keys for (H, G), (V, H, G), or a matrix with its parities; None for any other list."""
    if len(items) == 2 and is_bit_matrix(items[0]) and is_vector(items[1], len(items[0])):
        return {"contexts": items[0], "parities": items[1]}
    if len(items) not in (2, 3) or not is_nested(items[-2]) or not is_graph(items[-1]):
        return None
    if is_graph(items[-2]) or (len(items) == 3 and is_nested(items[0])):
        return None
    return dict(zip(["vertices", "contexts", "edges"][-len(items) :], items, strict=True))


def is_nested(value: Any) -> bool:
    """Whether it is a list that starts with a list."""
    if isinstance(value, np.ndarray) or hasattr(value, "tocsr"):
        return len(value.shape) == 2
    is_filled = isinstance(value, list | tuple | set | frozenset) and len(value) > 0
    return is_filled and isinstance(next(iter(value)), list | tuple | set | frozenset | np.ndarray)


def is_bit_matrix(value: Any) -> bool:
    """Whether it is a matrix of zeros and ones, with rows too long to be those vertices."""
    if hasattr(value, "tocsr"):
        return True
    if not is_nested(value) or isinstance(value, set | frozenset):
        return False
    return len(value[0]) > 2 and all(_are_among(row, (0, 1)) for row in value)


def is_vector(value: Any, length: int) -> bool:
    """Whether it holds so many parities, or so many signs."""
    is_flat = isinstance(value, list | tuple | np.ndarray) and not is_nested(value)
    return (
        is_flat
        and len(value) == length
        and (_are_among(value, (0, 1)) or _are_among(value, (1, -1)))
    )


def _are_among(row: Any, values: tuple[int, int]) -> bool:
    numbers = int | float | np.number | np.bool_
    return np.iterable(row) and all(isinstance(item, numbers) and item in values for item in row)


def is_graph(value: Any) -> bool:
    """Whether it is a list of pairs, or a square matrix of bits."""
    if is_bit_matrix(value):
        return not hasattr(value, "tocsr") and len(value) == len(value[0])
    return is_nested(value) and all(lists.is_list(row) and len(row) == 2 for row in value)


def _are_hyperedges(value: Any) -> bool:
    is_rows = isinstance(value, list) and is_nested(value) and not is_bit_matrix(value)
    return (
        is_rows
        and all(isinstance(row, list) and len(row) > 2 for row in value)
        and not any(isinstance(row[-1], Mapping | float) for row in value)
    )


def is_gate(value: Any) -> bool:
    """Whether it is a matrix like those of Hadamard, Pauli and CNOT, which scripts often hold."""
    if hasattr(value, "tocsr") or not all(lists.is_list(r) and len(r) == len(value) for r in value):
        return False
    if not all(isinstance(entry, int | float) for row in value for entry in row):
        return False
    entries = [[entry for entry in row if entry] for row in value]
    is_monomial = len(value) in (2, 4, 8) and all(row in ([1], [-1]) for row in entries)
    return is_monomial or entries == [[1, 1], [1, -1]]


def _fits_letter(letter: str, value: Any) -> bool:
    if letter == "g":
        is_empty = isinstance(value, list | tuple | set | dict) and not value
        return is_nested(value) or is_empty or hasattr(value, "is_multigraph")
    return letter == "v" and lists.is_list(value) and not is_nested(value)


def starts_with_word(value: Any) -> bool:
    """Whether it is a list of lists whose first entry is a word."""
    first = (
        next(iter(next(iter(value))), None)
        if isinstance(value, list) and is_nested(value)
        else None
    )
    return isinstance(first, str) and tokens.is_observable(first)


def _is_collection(value: Any) -> bool:
    return lists.is_list(value) or isinstance(value, Mapping)


def _holds_lists_of_lists(data: Mapping[Any, Any]) -> bool:
    return any(is_nested(v) and all(map(lists.is_list, v)) for v in data.values())
