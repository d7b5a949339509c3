"""From whatever a user has to a configuration.

The readers are imported only for a source that needs them, so that a name starts quickly.
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeGuard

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

Subject = ConfigurationData | HypergramData | Graph
"""What a reader returns, and what a writer takes."""

CHOOSE_CONTEXTS = (
    "Choose them with --contexts lines (commuting triples) or --contexts all (commuting sets of"
    " every size)."
)
HAS_GRAPH = "This has its own anticommutations, so --graph does not apply."


def read(
    source: object,
    *,
    complement: bool = False,
    graph: object = None,
    contexts: Rule | None = None,
    format: str | None = None,
) -> Subject:
    """What the source holds, before any labelling."""
    if contexts not in (None, "lines", "all"):
        raise InputError(f"--contexts takes 'lines' or 'all', not '{shorten(contexts)}'.")
    has_file_options = graph is not None or format is not None
    if has_file_options and (is_family_name(source) or isinstance(source, Subject)):
        raise InputError("--graph and --format apply to a file, and this source is not one.")
    if is_family_name(source):
        if contexts is None:
            return named(source, complement=complement)
        source = named(source)
    if isinstance(source, Subject):
        found = _with_contexts(source, contexts)
    else:
        found = _read_outside(source, graph, contexts, format)
    return other_lines(load(found)) if complement else found


def load(
    source: object,
    *,
    complement: bool = False,
    graph: object = None,
    contexts: Rule | None = None,
    format: str | None = None,
) -> ConfigurationData:
    """The configuration that the source stands for. A hypergram gets Algorithm 1's labels."""
    found = read(source, complement=complement, graph=graph, contexts=contexts, format=format)
    if isinstance(found, Graph):
        with _naming(_name(source)):
            raise InputError(f"This is a bare graph, with no contexts. {CHOOSE_CONTEXTS}")
    return as_configuration(found)


def as_configuration(subject: Subject) -> ConfigurationData:
    """A configuration as it is, or a hypergram with Algorithm 1's labels."""
    if isinstance(subject, Graph):
        raise InputError("A bare graph has no contexts; choose them with --contexts lines or all.")
    return subject.to_configuration() if isinstance(subject, HypergramData) else subject


def is_family_name(source: object) -> TypeGuard[str]:
    """Whether the source names a configuration. A file of the same name comes first."""
    # `Path.is_file` would raise on a string that is too long for the name of a file.
    return isinstance(source, str) and is_name(source) and not os.path.isfile(source)  # noqa: PTH113


def _read_outside(source: object, graph: object, rule: Rule | None, format: str | None) -> Subject:
    """Read a file or a Python object of the user's, and apply the options to it."""
    from hypergrams._io.formats import parse_choices
    from hypergrams._io.request import Request

    choices = parse_choices(format)
    edges = None if graph is None else _read_graph(graph, Request(name=_name(graph), is_graph=True))
    request = Request(name=_name(source), rule=rule, choices=choices, graph=edges)
    with _naming(request.name):
        found = _read(source, request)
        if edges is not None and isinstance(found, Graph):
            raise InputError(HAS_GRAPH)
        # A reader of words has applied the rule itself, without checking the rows as contexts.
        done = isinstance(found, ConfigurationData) and found.names is None
        return found if done else _with_contexts(found, rule)


def _read_graph(source: object, request: "Request") -> Graph:
    """Read the argument of --graph."""
    if isinstance(source, list | tuple | set) and not source:
        return Graph.empty()
    with _naming(request.name):
        found = _read(source, request)
        if not isinstance(found, Graph):
            raise InputError("This is not a graph: a matrix, a list of edges or graph6.")
    return found


def _read(source: object, request: "Request") -> Subject:
    if not isinstance(source, str | bytes | os.PathLike) and not hasattr(source, "read"):
        from hypergrams._io import data

        return data.read(source, request)
    from hypergrams._io import decoding, text

    if not _is_path(source):
        return text.read_contents(decoding.bytes_of(source, request.name), request)
    if isinstance(source, str) and source != "-" and not os.path.lexists(source):
        raise InputError("There is no such file, and `hypergrams list` has no such name.")
    return text.read_contents(decoding.read_bytes(source), request)


def _with_contexts(found: Subject, rule: Rule | None) -> Subject:
    """With the contexts that the rule finds, in place of any that it has."""
    if rule is None:
        return found
    if isinstance(found, HypergramData):
        found = Graph(found.names, found.gram)
    if isinstance(found, Graph):
        return found.with_contexts(rule)
    if found.words is None:
        raise InputError("A parity system has no observables among which to find contexts.")
    return building.among_words(found.words, rule, found.names)


def _is_path(source: object) -> TypeGuard[str | os.PathLike[str]]:
    """A string is a path, unless it can only be the text of a file."""
    if not isinstance(source, str):
        return isinstance(source, os.PathLike)
    if os.path.lexists(source):
        return True
    # A row starts with a bracket or a Pauli word, and has no dot or slash as a path would.
    one_row = re.match(r"[\[{]|[-+IXYZixyz_]{2,}[, ]", source) and not re.search(r"[./]", source)
    return not ("\n" in source or one_row)


def _name(source: object) -> str:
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
        if message[1:2].islower() or message[1:2] == " ":
            message = message[0].lower() + message[1:]
        raise InputError(f"{name}: {message}") from None
