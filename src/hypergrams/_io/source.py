"""From whatever a user has to a configuration.

The readers are imported only for a source that needs them, so that a name starts quickly.
"""

import io
import os
import re
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeGuard, cast

from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, NotAssignableError, shorten
from hypergrams._base.options import check_type
from hypergrams._base.wording import command, option
from hypergrams._core import building
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.graph import Graph
from hypergrams._core.hypergram import HypergramData
from hypergrams._families.complement import other_lines
from hypergrams._families.inequalities import is_inequality_name
from hypergrams._families.names import is_name, named
from hypergrams._io.subject import NOT_TERMS, Subject, as_configuration, has_graph_error

if TYPE_CHECKING:
    from hypergrams._io.found import Found
    from hypergrams._io.request import Request

_PARTS_SHOWN = 4
_HEAD = 1 << 16  # How much of a file is enough to choose the advice for it.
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


class Entry(NamedTuple):
    """One set of a file that holds several. It is a source too.

    Attributes:
        file: What messages call the file.
        place: The file, and where the set is in it.
    """

    file: str
    place: str
    read: "Callable[[Request], Found]"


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
    if isinstance(source, ConfigurationData) and not source.context_count:
        raise InputError("There are no contexts.")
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
) -> tuple[ConfigurationData | Graph, Reading, Literal["terms", "generators", "settings"]]:
    """A graph; equations; or signed words, as a parity system with each word alone as a context.

    The last value says whether the words are terms, or generate a group, or are only settings.
    """
    from hypergrams._io import sums
    from hypergrams._io.found import Terms

    if is_family_name(source) or isinstance(source, Subject):
        raise InputError(NOT_TERMS)
    request = replace(request_for(source, None, format, _checked_weights(weights)), wants_bare=True)
    with naming(request.name):
        found = _read(source, request)
        terms = found.subject
        if isinstance(terms, Terms):
            found = sums.as_system(terms, request)._replace(format=found.format)
        elif not isinstance(terms, Graph | ParityConfiguration):
            raise InputError(NOT_TERMS)
        subject, reading = _finished(found, request)
    assert not isinstance(subject, HypergramData)
    if not isinstance(terms, Terms):
        return subject, reading, "settings"
    return subject, reading, "generators" if terms.is_group else "terms"


def _checked_weights(weights: object) -> str | list[object] | None:
    """A name, or a list in the order of the rows."""
    check_type("argument weights", weights, Iterable | None, "a name or a list of numbers")
    if isinstance(weights, Mapping | Set):
        raise InputError(
            f"{option('weights')} takes a name, or a list in the order of the rows, and not a"
            f" {type(weights).__name__}."
        )
    is_list = isinstance(weights, Iterable) and not isinstance(weights, str)
    return list(cast(Any, weights)) if is_list else cast(Any, weights)


def _read_weighted(
    source: object,
    complement: bool,
    graph: object,
    rule: Rule | None,
    format: str | None,
    weights: object,
) -> tuple[Subject, Reading | None]:
    """With weights that a column or key holds, or with the user's own list or dictionary."""
    from hypergrams._core.weights import by_context, checked_weight, with_weights

    has_rows = not (is_family_name(source) or isinstance(source, Subject) or complement or rule)
    given = weights if isinstance(weights, Mapping) else _checked_weights(weights)
    if has_rows and not isinstance(given, Mapping):
        return _read_outside(source, graph, rule, format, given)
    if isinstance(given, str):
        these = f"the contexts of {source}" if is_family_name(source) else "these contexts"
        raise InputError(
            f"{option('weights')} names a column or key beside the contexts, and {these} are"
            " not read from a list."
        )
    found, reading = load(source, complement=complement, graph=graph, contexts=rule, format=format)
    listed = by_context(given, found) if isinstance(given, Mapping) else given or []
    values = [checked_weight(value, f"weight {k}") for k, value in enumerate(listed, 1)]
    return with_weights(found, values), reading


def request_for(
    source: object, rule: Rule | None, format: str | None, weights: str | list[object] | None
) -> "Request":
    from hypergrams._io.formats import parse_choices
    from hypergrams._io.request import Request

    choices, name = parse_choices(format), name_of(source)
    asked = Request(name=name, rule=rule, wants_bare=bool(rule), choices=choices, weights=weights)
    return asked.trial()


def _read_outside(
    source: object,
    graph: object,
    rule: Rule | None,
    format: str | None,
    weights: str | list[object] | None = None,
) -> tuple[Subject, Reading]:
    """Read a file or a Python object of the user's, and apply the options to it."""
    from hypergrams._io.found import Terms

    request = request_for(source, rule, format, weights)
    of_graph = replace(request_for(graph, None, None, None), is_graph=True)
    if graph is not None:
        request = replace(request, graph=_read_graph(graph, of_graph))
    with naming(request.name):
        found = _read(source, request)
        subject = found.subject
        if isinstance(subject, Terms):
            from hypergrams._io.sums import without_contexts

            raise without_contexts(subject)
        if graph is not None and isinstance(subject, Graph):
            raise has_graph_error()
        # A reader of words has applied the rule itself, without checking the rows as contexts.
        if not (isinstance(subject, ConfigurationData) and subject.names is None):
            found = found._replace(subject=_with_contexts(subject, rule, request.account))
        of_graph.account.settle()
        for part in of_graph.account.ignored:
            request.ignore(f"in the graph, {part}")
        return _finished(found, request)


def _finished(found: "Found", request: "Request") -> tuple[Subject, Reading]:
    """The subject with its weights, and how it was read. The warnings are given now."""
    from hypergrams._io.formats import READABLE

    subject, meaning = cast(Subject, found.subject), found.meaning
    if request.weights is not None or found.weights is not None:
        from hypergrams._core.weights import with_weights

        if isinstance(subject, Graph):
            raise InputError(f"This is a graph, which has no {option('weights')} to take.")
        subject = with_weights(as_configuration(subject), found.weights or [], request.account)
        meaning += ", with weights"
    request.account.settle()
    start = f"{request.name}, "
    ignored = (
        part.replace(start, "") if request.name else part for part in request.account.ignored
    )
    names = [found.format, *(choice for choice in request.choices if choice not in READABLE)]
    format = ",".join(names) if found.format else None
    return subject, Reading(format, meaning + _CONTEXTS_FOUND[request.rule], tuple(ignored))


def _read_graph(source: object, request: "Request") -> Graph:
    """Read the argument of --graph."""
    if isinstance(source, list | tuple | set) and not source:
        return Graph.empty()
    with naming(request.name):
        found = _read(source, request).subject
        if not isinstance(found, Graph):
            raise InputError("This is not a graph: a matrix, a list of edges or graph6.")
    return found


def _read(source: object, request: "Request") -> "Found":
    if isinstance(source, Entry):
        return source.read(replace(request, is_text=True))
    if not is_text(source):
        from hypergrams._io.objects import data

        if request.format is not None:
            raise InputError(f"{request.format} is a format of files, and this source is not one.")
        with _advising(lambda: reprlib.repr(source), request):
            return data.read(source, request)
    from hypergrams._io import text

    require_file(source)
    request, held = replace(request, is_text=True), [contents(source)]
    head = held[0][:_HEAD]
    with _advising(lambda: head.decode(errors="ignore"), request):
        return text.read_contents(held.pop(), request)  # So that a large file is not held twice.


@contextmanager
def _advising(head: Callable[[], str], request: "Request") -> Iterator[None]:
    """End a refusal with the way forward. `head` gives the start of the source."""
    try:
        yield
    except InputError as error:
        from hypergrams._io.advice import way_forward

        error.args = (f"{error}{way_forward(str(error), head(), request)}",)
        raise


def require_file(source: object) -> None:
    """Refuse a string that could only be a path or a name, and is neither."""
    is_path = isinstance(source, str) and source != "-" and _is_path(source)
    if is_path and not os.path.lexists(cast(str, source)):
        if is_inequality_name(cast(str, source)):
            raise InputError(f"This names a Bell inequality; give it to {command('bell')}.")
        raise InputError("There is no such file, and `hypergrams list` has no such name.")


def is_text(source: object) -> bool:
    """Whether it is a path, a text or an open file."""
    return isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read")


def contents(source: object) -> bytes:
    """The bytes of a source for which `is_text` holds."""
    from hypergrams._io import decoding

    if _is_path(source):
        return decoding.read_bytes(source)
    return decoding.bytes_of(source, name_of(source))


def twice(source: Any) -> tuple[Any, Any]:
    """Two sources with the same contents, even if this one can be read only once."""
    if isinstance(source, Iterator) and not is_text(source):
        return (items := list(source)), items
    if not (hasattr(source, "read") or (isinstance(source, str) and source == "-")):
        return source, source
    held, name = contents(source), name_of(source)
    files: Any = io.BytesIO(held), io.BytesIO(held)
    files[0].name = files[1].name = name
    return files[0], files[1]


def _with_contexts(found: Subject, rule: Rule | None, account: Account = AT_ONCE) -> Subject:
    """With the contexts that the rule finds, in place of any that it has."""
    if rule is None:
        return found
    if isinstance(found, ConfigurationData) and found.is_weighted:
        raise InputError(f"{option('contexts')} would replace these contexts, which have weights.")
    if isinstance(found, HypergramData):
        found = Graph(found.names, found.gram)
    if isinstance(found, Graph):
        return found.with_contexts(rule, account)
    if found.words is None:
        raise InputError("A parity system has no observables among which to find contexts.")
    return building.among_words(found.words, rule, found.names, account)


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
    if isinstance(source, Entry):
        return source.file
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
