"""Python objects, and the formats that are parsed into them: json, python and notebook."""

import json
import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from hypergrams._algebra import foreign
from hypergrams._base.errors import InputError, WrongTypeError, shorten
from hypergrams._io import (
    assemble,
    equations,
    graphs,
    markup,
    matrix,
    notation,
    quoting,
    tokens,
    vertex_rows,
)
from hypergrams._io.found import Found
from hypergrams._io.objects import keyed, keys, lists, literal, sets, terms
from hypergrams._io.request import Request

_HEAD = 1 << 16
_MAY_BE_CODE = re.compile(r"^(?:import |from |def |[A-Za-z_][\w, ]*+= *+(?:dict)?[\[({])", re.M)
_TITLE_LINE = re.compile(r"\s*+([^\n\[\](){}=\"'#]++)\n")


def detect(text: str, request: Request) -> bool:
    """Whether it has nested lists, or is a script. The braces of LaTeX do not count."""
    if text.startswith(quoting.LATEX_MARK):
        return False
    if literal.is_literal(text):
        return "\\begin{" not in text or '"' in text
    if notation.is_definition(text):
        return True
    if not _MAY_BE_CODE.search(text, 0, _HEAD):
        return False
    from hypergrams._io.objects import script

    tree = script.tree_of(_without_title(text, request))
    return tree is not None and script.has_code(tree)


def read_json(text: str, request: Request) -> Found:
    return read(_json(text, request), request)


def read_notebook(text: str, request: Request) -> Found:
    from hypergrams._io.objects import notebook

    data = _json(text, request)
    if not notebook.is_notebook(data):
        raise InputError('This is not a notebook, which has the keys "cells" and "nbformat".')
    return read(data, request)


def read_python(text: str, request: Request) -> Found:
    """Read lists or a script. A text that is JSON is reported as that."""
    if request.format is None:
        try:
            data = literal.parse_json(text, request)
        except json.JSONDecodeError:
            pass
        else:
            found = read(data, request)
            return found._replace(format=found.format or "json")
    text = _without_title(notation.as_lists(markup.with_numbered_qubits(text)), request)
    try:
        data = literal.parse(text, request)
    except InputError:
        from hypergrams._io.objects import script

        if (tree := script.tree_of(text)) is None or not _has_statements(tree):
            raise
        data = script.variables(tree, request)
    return read(data, request)


def read(data: Any, request: Request) -> Found:
    """Read an object. Those of NetworkX and scipy are recognised without importing either."""
    if (
        (summed := foreign.terms_of_sum(data)) is not None
        and request.wants_bare
        and not request.rule
    ):
        words, numbers = summed
        place = "term {}".format
        return assemble.from_observables(
            words, lambda k: place(k + 1), request, coefficients=numbers, is_sum=True
        )
    if hasattr(data, "is_multigraph"):
        return Found(graphs.from_networkx(data))
    if foreign.library(data) == "networkx" and np.iterable(data):
        data = list(data)  # A view of edges is a mapping to their attributes.
    if hasattr(data, "tocsr") and len(data.shape) == 2:
        return matrix.from_array(data, request)
    if isinstance(data, Mapping):
        return _mapping(data, request)
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind in "biuf":
        data = np.asarray(data)  # The rows of a `numpy.matrix` would have two dimensions.
        return (
            matrix.from_array(data, request) if _is_matrix(data, request) else _rows(data, request)
        )
    if not lists.is_list(data):
        raise WrongTypeError(
            f"A source is a name, a path, text, a graph or a list of contexts, not {shorten(data)}."
        )
    return _list(lists.as_list(data, "contexts"), request)


def _json(text: str, request: Request) -> Any:
    try:
        return literal.parse_json(text, request)
    except json.JSONDecodeError as error:
        raise request.error(error.lineno, f"this is not JSON ({error.msg}).") from None


def _has_statements(tree: Any) -> bool:
    """Whether it is more than expressions, whose faults the parser of lists names better."""
    return any(type(statement).__name__ != "Expr" for statement in tree.body)


def _without_title(text: str, request: Request) -> str:
    start = 0
    while (line := _TITLE_LINE.match(text, start)) and tokens.is_title(line[1]):
        if line[1].startswith(("import ", "from ", "class ")):
            break
        request.ignore(f"the title '{shorten(line[1].strip())}'")
        start = line.end()
    return "\n" * text.count("\n", 0, start) + text[start:] if start else text


def _list(items: list[Any], request: Request) -> Found:
    if request.key is not None or sets.are_sets(items):
        return read(sets.one_of(items, request), request.without_key())
    if (parts := keys.of_tuple(items)) is not None:
        return keyed.read(parts, request)
    if (text := equations.in_list(items, request)) is not None:
        return equations.read(text, request)
    if terms.are_terms(items):
        return terms.read(items, request)
    if items and all(map(_is_single, items)):
        return assemble.from_observables(items, lists.places(items, "observable", request), request)
    if items and all(isinstance(item, int) for item in items):
        raise InputError(vertex_rows.CODED_POINTS)
    return (
        matrix.from_array(items, request) if _is_matrix(items, request) else _rows(items, request)
    )


def _mapping(data: Mapping[Any, Any], request: Request) -> Found:
    """Read a dictionary by its keys, or else by the one set of contexts in it."""
    if data.get("format") == "hypergrams certificate":
        from hypergrams._io.objects import certified

        return certified.read(data, request)
    if "nbformat" in data and "cells" in data:
        return _notebook(data, request)
    if terms.are_terms(data) and request.key is None:
        return terms.read(data, request)
    if request.key is None and keys.identify_contexts(data, request):
        return keyed.read(data, request)
    chosen, request = sets.one_of(data, request), request.without_key()
    if isinstance(chosen, Mapping) and keys.identify_contexts(chosen, request):
        return keyed.read(chosen, request)
    return _rows(chosen, request) if sets.is_named_contexts(chosen) else read(chosen, request)


def _notebook(data: Mapping[Any, Any], request: Request) -> Found:
    from hypergrams._io.objects import notebook, script

    if not notebook.is_notebook(data):
        raise InputError("The cells of this notebook are not a list.")
    code, request = notebook.code_of(data, request)
    tree = script.tree_of(markup.with_numbered_qubits(code))
    if tree is None:
        raise InputError("The code of this notebook is too long to search for data.")
    return read(script.variables(tree, request), request)._replace(format="notebook")


def _rows(rows: Any, request: Request) -> Found:
    listed = lists.contexts(rows.tolist() if isinstance(rows, np.ndarray) else rows, None, request)
    listed = lists.with_integers(listed) if request.name else listed
    if keyed.holds_words(listed.members, request):
        return assemble.words(listed, request)
    return vertex_rows.read(keyed.sorted_vertices(listed), request, nested=True)


def _is_single(item: object) -> bool:
    """Whether it is one observable, or a mistyped one, and not a context."""
    if isinstance(item, str):
        return tokens.kind(item) in tokens.WORDS or len(tokens.in_line(item)) < 2
    return foreign.is_pauli(item)


def _is_matrix(rows: Any, request: Request) -> bool:
    """Whether the first row has more bits than a context could have vertices 0 and 1."""
    if request.asks(*matrix.MEANINGS):
        return all(map(_holds_numbers, rows))
    if not len(rows) or not _holds_numbers(rows[0]) or request.meaning is not None:
        return False
    first = np.asarray(rows[0])
    # A short row has to be all bits, and the matrix square.
    bits = int(((first == 0) | (first == 1)).sum())
    looks_like_one = (bits >= 3 and 2 * bits > len(first) + 2) or bits == len(first) > 2
    return (looks_like_one or bits == len(first) == len(rows)) and all(map(_holds_numbers, rows))


def _holds_numbers(row: Any) -> bool:
    if isinstance(row, np.ndarray):
        return row.ndim == 1 and row.dtype.kind in "biuf"
    return isinstance(row, list | tuple) and all(issubclass(t, Real) for t in set(map(type, row)))
