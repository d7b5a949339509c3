"""Python objects, and the lists and dictionaries that a file was parsed into."""

from collections.abc import Mapping
from itertools import chain
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from hypergrams._algebra import foreign
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergram import in_order
from hypergrams._io import assemble, graphs, keyed, lists, matrix, tokens
from hypergrams._io.request import Request

if TYPE_CHECKING:
    from hypergrams._io.request import Found


def read(data: Any, request: Request) -> "Found":
    if hasattr(data, "is_multigraph"):
        return graphs.from_networkx(data)
    if foreign.library(data) == "networkx" and np.iterable(data):
        data = list(data)  # A view of edges is a mapping to their attributes.
    if hasattr(data, "tocsr") and len(data.shape) == 2:
        return matrix.from_array(data, request)
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind in "biuf":
        data = np.asarray(data)
        return (
            matrix.from_array(data, request) if _is_matrix(data, request) else _rows(data, request)
        )
    if isinstance(data, Mapping):
        return _mapping(data, request)
    if not lists.is_list(data):
        raise InputError(
            f"A source is a name, a path, text, a graph or a list of contexts, not {shorten(data)}."
        )
    items = lists.as_list(data, "contexts")
    if items and all(map(_is_single, items)):
        return assemble.bare(items, lists.places(items, "observable", request), request)
    return (
        matrix.from_array(items, request) if _is_matrix(items, request) else _rows(items, request)
    )


def _mapping(data: Mapping[Any, Any], request: Request) -> "Found":
    if data.get("format") == "hypergrams certificate":
        raise InputError("This is a certificate, not a source; `hypergrams verify` reads it.")
    if keyed.has_keys(data):
        return keyed.read(data, request)
    values = [
        value for value in data.values() if lists.is_list(value) or isinstance(value, Mapping)
    ]
    if len(values) == 1:
        return read(values[0], request)
    if values and len(values) == len(data) and not request.wants_graph:
        # Either a context under each name, or groups of contexts such as rows and columns.
        grouped = all(isinstance(v, list) and v and isinstance(v[0], list) for v in values)
        return _rows(list(chain.from_iterable(values)) if grouped else values, request)
    shown = ", ".join(f'"{shorten(key, 20)}"' for key in list(data)[:5]) or "none"
    raise InputError(f'There is no key "contexts"; the keys are {shown}.')


def _rows(rows: Any, request: Request) -> "Found":
    listed = lists.contexts(rows.tolist() if isinstance(rows, np.ndarray) else rows, None, request)
    listed = lists.with_integers(listed) if request.name else listed
    if keyed.holds_words(listed.members, request):
        return assemble.words(listed.members, listed.contexts, listed.place, listed.signs, request)
    names, contexts = in_order(listed.members, listed.contexts)
    return assemble.vertices(names, contexts, listed.place, listed.signs, request)


def _is_single(item: object) -> bool:
    """Whether it is one observable, or a mistyped one, and not a context."""
    if isinstance(item, str):
        return tokens.kind(item) <= tokens.Kind.LETTER or len(lists.members_of(item)) < 2
    return foreign.is_pauli(item)


def _is_matrix(rows: Any, request: Request) -> bool:
    """Whether the first row has more bits than a context could have vertices 0 and 1."""
    if request.asks("matrix", "incidence"):
        return all(_holds_numbers(row) for row in rows)
    if not len(rows) or not _holds_numbers(rows[0]) or request.asks("edges", "hypergraph"):
        return False
    first = np.asarray(rows[0])
    enough = len(first) > 2 or len(rows) == len(first)
    return enough and _mostly_bits(first) and all(_holds_numbers(row) for row in rows)


def _mostly_bits(row: Any) -> bool:
    return int(((row == 0) | (row == 1)).sum()) >= min(3, max(1, len(row)))


def _holds_numbers(row: Any) -> bool:
    if isinstance(row, np.ndarray):
        return row.ndim == 1 and row.dtype.kind in "biuf"
    return isinstance(row, list | tuple) and all(issubclass(t, Real) for t in set(map(type, row)))
