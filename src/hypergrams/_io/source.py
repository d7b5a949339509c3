"""From whatever a user has to a configuration.

The readers are imported only for a source that needs them, so that a name starts quickly.
"""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeGuard

from hypergrams._base.errors import InputError, NotAssignableError, shorten, warn
from hypergrams._base.options import check_type
from hypergrams._base.wording import option
from hypergrams._core import building
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.graph import Graph
from hypergrams._core.hypergram import HypergramData
from hypergrams._families.complement import other_lines
from hypergrams._families.names import is_name, named
from hypergrams._io.subject import NOT_TERMS, Subject, as_configuration, has_graph_error

if TYPE_CHECKING:
    from hypergrams._io.request import Request

_PARTS_SHOWN = 4
_CONTEXTS_FOUND = {None: "", "lines": ", with every line", "all": ", with every context"}


class Reading(NamedTuple):
    """How a source was read.

    Attributes:
        format: A value of --format that reads it in the same way; None for a Python object.
        meaning: What its data were taken to be.
        ignored: Each part of it, and of the graph, that was not used.
    """

    format: str | None
    meaning: str
    ignored: tuple[str, ...]

    def __str__(self) -> str:
        more = len(self.ignored) - _PARTS_SHOWN
        parts = [*self.ignored[:_PARTS_SHOWN], *([f"{more:,} more"] if more > 0 else [])]
        left_out = f"Left out: {'; '.join(parts)}" if parts else "Nothing left out"
        return f"{self.format}: {self.meaning}. {left_out}."


def read(
    source: object,
    *,
    complement: bool = False,
    graph: object = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: object = None,
) -> tuple[Subject, Reading | None]:
    """What the source holds, before any labelling; and how it was read, unless it is a name."""
    if contexts not in (None, "lines", "all"):
        raise InputError(f"{option('contexts')} takes 'lines' or 'all', not '{shorten(contexts)}'.")
    if (graph is not None or format is not None) and (
        is_family_name(source) or isinstance(source, Subject)
    ):
        options = f"{option('graph')} and {option('format')}"
        raise InputError(f"{options} apply to a file, and this source is not one.")
    if weights is not None:
        return _read_weighted(source, complement, graph, contexts, format, weights)
    if is_family_name(source):
        if contexts is None:
            return named(source, complement=complement), None
        source = named(source)
    reading = None
    if isinstance(source, Subject):
        found = _with_contexts(source, contexts)
    else:
        found, reading = _read_outside(source, graph, contexts, format)
    return (other_lines(as_configuration(found)) if complement else found), reading


def load(
    source: object,
    *,
    complement: bool = False,
    graph: object = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: object = None,
) -> tuple[ConfigurationData, Reading | None]:
    """As `read`, but always a configuration. A hypergram gets Algorithm 1's labels."""
    found, reading = read(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    try:
        with naming(name_of(source) if isinstance(found, Graph) else ""):
            return as_configuration(found), reading
    except NotAssignableError as error:
        if reading is not None and reading.format is not None:
            error.add_note(str(reading))  # This verdict too is only about what was read.
        raise


def is_family_name(source: object) -> TypeGuard[str]:
    """Whether the source names a configuration. A file of the same name comes first."""
    # `Path.is_file` would raise on a string that is too long for the name of a file.
    return isinstance(source, str) and is_name(source) and not os.path.isfile(source)  # noqa: PTH113


def read_terms(
    source: object, format: str | None, weights: object
) -> tuple[ConfigurationData | Graph, Reading]:
    """A graph; or signed words, as a parity system in which each word alone is a context."""
    check_type("argument weights", weights, Iterable | None, "a name or a list of numbers")
    if is_family_name(source) or isinstance(source, Subject):
        raise InputError(NOT_TERMS)
    given = (
        list(weights) if isinstance(weights, Iterable) and not isinstance(weights, str) else weights
    )
    found, reading = _read_outside(source, None, None, format, given, wants_terms=True)
    if isinstance(found, HypergramData):
        raise InputError(NOT_TERMS)
    return found, reading


def _read_weighted(
    source: object,
    complement: bool,
    graph: object,
    rule: Rule | None,
    format: str | None,
    weights: object,
) -> tuple[Subject, Reading | None]:
    """With weights that a column or key holds, or with a list of them in the contexts' order."""
    from hypergrams._core.weights import checked_weight, with_weights

    check_type("argument weights", weights, Iterable, "a name or a list of numbers")
    assert isinstance(weights, Iterable)
    has_rows = not (is_family_name(source) or isinstance(source, Subject) or complement or rule)
    if has_rows:
        given = weights if isinstance(weights, str) else list(weights)
        return _read_outside(source, graph, rule, format, given)
    if isinstance(weights, str):
        raise InputError(
            f"{option('weights')} names a column or key beside the contexts, and these contexts are"
            " not read from a list."
        )
    found, reading = load(source, complement=complement, graph=graph, contexts=rule, format=format)
    values = [checked_weight(value, f"weight {k}") for k, value in enumerate(weights, 1)]
    return with_weights(found, values), reading


def _read_outside(
    source: object,
    graph: object,
    rule: Rule | None,
    format: str | None,
    weights: Any = None,
    *,
    wants_terms: bool = False,
) -> tuple[Subject, Reading]:
    """Read a file or a Python object of the user's, and apply the options to it."""
    from hypergrams._base import account
    from hypergrams._io.formats import READABLE, parse_choices
    from hypergrams._io.request import Request

    choices = parse_choices(format)
    with account.keeping() as of_graph:
        edges = (
            None
            if graph is None
            else _read_graph(graph, Request(name=name_of(graph), is_graph=True))
        )
    request = Request(
        name=name_of(source),
        rule=rule,
        choices=choices,
        graph=edges,
        weights=weights,
        wants_terms=wants_terms,
    )
    with account.keeping() as kept, naming(request.name):
        found = _read(source, request)
        if edges is not None and isinstance(found, Graph):
            raise has_graph_error()
        # A reader of words has applied the rule itself, without checking the rows as contexts.
        if not (isinstance(found, ConfigurationData) and found.names is None):
            found = _with_contexts(found, rule)
        if weights is not None:
            from hypergrams._core.weights import with_weights

            if isinstance(found, Graph):
                raise InputError(f"This is a graph, which has no {option('weights')} to take.")
            found = with_weights(as_configuration(found), kept.weights or [])
            kept.meaning += ", with weights"
    for message in [*of_graph.warnings, *kept.warnings]:
        warn(message)
    ignored = [
        part.replace(f"{request.name}, ", "") if request.name else part for part in kept.ignored
    ]
    ignored += [f"in the graph, {part}" for part in of_graph.ignored]
    names = [kept.format, *(choice for choice in choices if choice not in READABLE)]
    meaning = kept.meaning + _CONTEXTS_FOUND[rule]
    return found, Reading(",".join(names) if kept.format else None, meaning, tuple(ignored))


def _read_graph(source: object, request: "Request") -> Graph:
    """Read the argument of --graph."""
    if isinstance(source, list | tuple | set) and not source:
        return Graph.empty()
    with naming(request.name):
        found = _read(source, request)
        if not isinstance(found, Graph):
            raise InputError("This is not a graph: a matrix, a list of edges or graph6.")
    return found


def _read(source: object, request: "Request") -> Subject:
    if not is_text(source):
        from hypergrams._io.objects import data

        if request.format is not None:
            raise InputError(f"{request.format} is a format of files, and this source is not one.")
        return data.read(source, request)
    from hypergrams._io import text

    if (
        isinstance(source, str)
        and source != "-"
        and _is_path(source)
        and not os.path.lexists(source)
    ):
        raise InputError("There is no such file, and `hypergrams list` has no such name.")
    return text.read_contents(contents(source), replace(request, is_text=True))


def is_text(source: object) -> bool:
    """Whether it is a path, a text or an open file."""
    return isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read")


def contents(source: object) -> bytes:
    """The bytes of a source for which `is_text` holds."""
    from hypergrams._io import decoding

    if _is_path(source):
        return decoding.read_bytes(source)
    return decoding.bytes_of(source, name_of(source))


def _with_contexts(found: Subject, rule: Rule | None) -> Subject:
    """With the contexts that the rule finds, in place of any that it has."""
    if rule is None:
        return found
    if isinstance(found, ConfigurationData) and found.is_weighted:
        raise InputError(f"{option('contexts')} would replace these contexts, which have weights.")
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


def name_of(source: object) -> str:
    """What messages call it."""
    if _is_path(source):
        from hypergrams._io.decoding import display_name

        return display_name(source)
    name = getattr(source, "name", "") if hasattr(source, "read") else ""
    return name if isinstance(name, str) else ""


@contextmanager
def naming(name: str) -> Iterator[None]:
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
