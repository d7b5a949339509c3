"""From whatever a user has to a configuration."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from hypergrams._base.errors import InputError, shorten
from hypergrams._core import building
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.graph import Graph
from hypergrams._core.hypergram import HypergramData
from hypergrams._families.complement import other_lines
from hypergrams._families.names import is_name, named

if TYPE_CHECKING:
    from hypergrams._io.request import Request


def read(
    source: Any,
    *,
    complement: bool = False,
    graph: Any = None,
    contexts: Rule | None = None,
    format: str | None = None,
) -> ConfigurationData | HypergramData | Graph:
    """What the source holds, before any labelling."""
    if contexts not in (None, "lines", "all"):
        raise InputError(f"--contexts takes 'lines' or 'all', not '{shorten(contexts)}'.")
    by_name = is_family_name(source)
    found: ConfigurationData | HypergramData | Graph
    if by_name or isinstance(source, ConfigurationData | HypergramData | Graph):
        if graph is not None or format is not None:
            raise InputError("--graph and --format apply to a file, and this source is not one.")
        if by_name and contexts is None:
            return named(source, complement=complement)
        found = _with_contexts(named(source) if by_name else source, contexts)
    else:
        found = _read_outside(source, graph, contexts, format)
    return other_lines(load(found)) if complement else found


def load(
    source: Any,
    *,
    complement: bool = False,
    graph: Any = None,
    contexts: Rule | None = None,
    format: str | None = None,
) -> ConfigurationData:
    """The configuration that the source stands for. A hypergram gets Algorithm 1's labels."""
    found = read(source, complement=complement, graph=graph, contexts=contexts, format=format)
    if isinstance(found, Graph):
        from hypergrams._io.assemble import CHOOSE_CONTEXTS

        with _naming(_name(source)):
            raise InputError(f"This is a bare graph, with no contexts. {CHOOSE_CONTEXTS}")
    return found.to_configuration() if isinstance(found, HypergramData) else found


def is_family_name(source: Any) -> bool:
    """Whether the source names a configuration. A file of the same name comes first."""
    return isinstance(source, str) and is_name(source) and not _is_file(source)


def _read_outside(
    source: Any, graph: Any, rule: Rule | None, format: str | None
) -> ConfigurationData | HypergramData | Graph:
    from hypergrams._io.assemble import HAS_GRAPH
    from hypergrams._io.request import Request, parse_formats

    formats = parse_formats(format)
    edges = None if graph is None else _read_graph(graph)
    request = Request(name=_name(source), rule=rule, formats=formats, graph=edges)
    with _naming(request.name):
        found = _read(source, request)
        if edges is not None and isinstance(found, Graph):
            raise InputError(HAS_GRAPH)
        # A reader of words has applied the rule itself, without checking the rows as contexts.
        done = isinstance(found, ConfigurationData) and found.names is None
        return found if done else _with_contexts(found, rule)


def _read_graph(source: Any) -> Graph:
    from hypergrams._io.request import Request

    request = Request(name=_name(source), is_graph=True)
    with _naming(request.name):
        if isinstance(source, list | tuple | set) and not source:
            return Graph.empty()
        found = _read(source, request)
        if not isinstance(found, Graph):
            raise InputError("This is not a graph: a matrix, a list of edges or graph6.")
    return found


def _read(source: Any, request: "Request") -> ConfigurationData | HypergramData | Graph:
    if not isinstance(source, str | bytes | os.PathLike) and not hasattr(source, "read"):
        from hypergrams._io import data

        return data.read(source, request)
    from hypergrams._io import decoding, text

    if _is_path(source):
        if isinstance(source, str) and source != "-" and not os.path.lexists(source):
            raise InputError("There is no such file, and `hypergrams list` has no such name.")
        return text.read_contents(decoding.read_bytes(source), request)
    return text.read_contents(decoding.bytes_of(source, request.name), request)


def _with_contexts(
    found: ConfigurationData | HypergramData | Graph, rule: Rule | None
) -> ConfigurationData | HypergramData | Graph:
    if rule is None:
        return found
    if isinstance(found, HypergramData):
        found = Graph(found.names, found.gram)
    if isinstance(found, Graph):
        return found.with_contexts(rule)
    if found.words is None:
        raise InputError("A parity system has no observables among which to find contexts.")
    return building.among_words(found.words, rule, found.names)


def _is_file(text: str) -> bool:
    return os.path.isfile(text)  # noqa: PTH113  Path raises on a string too long for a name.


def _is_path(source: Any) -> bool:
    """A string is a path, unless it can only be the text of a file."""
    if not isinstance(source, str):
        return isinstance(source, os.PathLike)
    if os.path.lexists(source):
        return True
    one_row = re.match(r"[\[{]|[-+IXYZixyz_]{2,}[, ]", source) and not re.search(r"[./]", source)
    return not ("\n" in source or one_row)


def _name(source: Any) -> str:
    """What messages call it."""
    if _is_path(source):
        from hypergrams._io.decoding import display_name

        return display_name(source)
    name = getattr(source, "name", "") if hasattr(source, "read") else ""
    return name if isinstance(name, str) else ""


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """Put the file in front of a message that names no place."""
    try:
        yield
    except RecursionError:
        raise InputError(f"{name or 'The source'}: its lists nest too deeply.") from None
    except InputError as error:
        message = str(error)
        if not name or message.startswith((f"{name}:", f"{name},")):
            raise
        # A sentence continues after the colon, but a word such as XY keeps its case.
        start = message[0].lower() if message[1:2].islower() or message[1:2] == " " else message[0]
        raise InputError(f"{name}: {start}{message[1:]}") from None
