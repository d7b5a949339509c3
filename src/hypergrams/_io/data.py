"""Python objects, and the lists and dictionaries that a file was parsed into."""

from collections.abc import Mapping
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from hypergrams._algebra import foreign
from hypergrams._base.errors import InputError, shorten
from hypergrams._io import assemble, graphs, keyed, lists, literal, matrix, tokens
from hypergrams._io.request import Request
from hypergrams._io.source import Subject


def read_literal(text: str, request: Request) -> Subject:
    return read(literal.parse(text, request), request)


def read(data: Any, request: Request) -> Subject:
    """Read an object. Those of NetworkX and scipy are recognised without importing either."""
    if hasattr(data, "is_multigraph"):
        return graphs.from_networkx(data)
    if foreign.library(data) == "networkx" and np.iterable(data):
        data = list(data)  # A view of edges is a mapping to their attributes.
    if hasattr(data, "tocsr") and len(data.shape) == 2:
        return matrix.from_array(data, request)
    if isinstance(data, Mapping):
        return _mapping(data, request)
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind in "biuf":
        data = np.asarray(data)  # The rows of a `numpy.matrix` would have two dimensions.
    elif not lists.is_list(data):
        raise InputError(
            f"A source is a name, a path, text, a graph or a list of contexts, not {shorten(data)}."
        )
    else:
        data = lists.as_list(data, "contexts")
        if data and all(map(_is_single, data)):
            return assemble.bare(data, lists.places(data, "observable", request), request)
    return matrix.from_array(data, request) if _is_matrix(data, request) else _rows(data, request)


def _mapping(data: Mapping[Any, Any], request: Request) -> Subject:
    """Read a dictionary by its keys, or else by the lists in it."""
    if data.get("format") == "hypergrams certificate":
        raise InputError("This is a certificate, not a source; `hypergrams verify` reads it.")
    if keyed.has_keys(data):
        return keyed.read(data, request)
    values = [v for v in data.values() if lists.is_list(v) or isinstance(v, Mapping)]
    if len(values) == 1:
        return read(values[0], request)
    if values and len(values) == len(data) and not request.wants_graph:
        # Either a context under each name, or groups of contexts such as rows and columns.
        grouped = all(isinstance(v, list) and v and isinstance(v[0], list) for v in values)
        return _rows(list(chain.from_iterable(values)) if grouped else values, request)
    shown = ", ".join(f'"{shorten(key, 20)}"' for key in list(data)[:5]) or "none"
    raise InputError(f'There is no key "contexts"; the keys are {shown}.')


def _rows(rows: Any, request: Request) -> Subject:
    listed = lists.contexts(rows.tolist() if isinstance(rows, np.ndarray) else rows, None, request)
    listed = lists.with_integers(listed) if request.name else listed
    if keyed.holds_words(listed.members, request):
        return assemble.words(listed, request)
    return assemble.vertices(keyed.sorted_vertices(listed), request)


def _is_single(item: object) -> bool:
    """Whether it is one observable, or a mistyped one, and not a context."""
    if isinstance(item, str):
        return tokens.kind(item) in tokens.WORDS or len(tokens.in_line(item)) < 2
    return foreign.is_pauli(item)


def _is_matrix(rows: Any, request: Request) -> bool:
    """Whether the first row has more bits than a context could have vertices 0 and 1."""
    if request.asks("matrix", "incidence"):
        return all(map(_holds_numbers, rows))
    if not len(rows) or not _holds_numbers(rows[0]) or request.asks("edges", "hypergraph"):
        return False
    first = np.asarray(rows[0])
    # A short row has to be all bits, and the matrix square.
    bits = int(((first == 0) | (first == 1)).sum())
    looks_like_one = bits >= 3 or bits == len(first) == len(rows)
    return looks_like_one and all(map(_holds_numbers, rows))


def _holds_numbers(row: Any) -> bool:
    if isinstance(row, np.ndarray):
        return row.ndim == 1 and row.dtype.kind in "biuf"
    return isinstance(row, list | tuple) and all(issubclass(t, Real) for t in set(map(type, row)))
