"""From what a reader found to a configuration, a hypergram or a graph.

A reader of contexts fills a `Listed`, and passes it to `words`, `indexed` or `vertices`, according
to what the members are. These apply the user's options and check the rules.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.spelling import Spelling, densely, first_qubits, spell_all
from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import graphs
from hypergrams._io.request import Request, two_readings
from hypergrams._io.source import CHOOSE_CONTEXTS, HAS_GRAPH, Subject


@dataclass(frozen=True)
class Listed:
    """Contexts as they were written, not checked yet."""

    members: Sequence[Any]  # The words, numbers or names that `contexts` indexes.
    contexts: Hypergraph
    place: Place  # Where each context was written.
    signs: Any = None  # A list or an array: 1 or -1 for each context, or 0 where none is stated.

    @property
    def member_place(self) -> Place:
        """Where each of `members` first appears."""
        return listing.token_place(self.contexts, self.place)

    def numbers(self) -> Indices:
        """The entries of all contexts in one array, if the members are integers."""
        return np.array(self.members, np.int64)[self.contexts.members]


def words(listed: Listed, request: Request) -> ConfigurationData:
    """The configuration of contexts whose members are Pauli words."""
    if request.rule is not None:
        return bare(listed.members, listed.member_place, request)
    _require_words_wanted(request)
    found = _dense(listed.members, listed.member_place, request)
    try:
        configuration = building.from_tokens(found, listed.contexts, listed.place, listed.signs)
    except InputError as error:
        # One long row of words that do not commute is probably not meant as a context.
        if len(listed.contexts) == 1 and len(found) > 4 and "anticommute" in str(error):
            raise InputError(f"{error} Bare observables need --contexts lines or all.") from None
        raise
    if _is_grid(configuration):
        start = f"{request.name}: the" if request.name else "The"
        warn(
            f"{start} columns of this grid are contexts too, but only its rows are read. For both,"
            " use --contexts all, or add the columns."
        )
    return configuration


def bare(found: Sequence[object], place: Place, request: Request) -> ConfigurationData:
    """The contexts that --contexts finds among observables. `place` takes the index of one."""
    _require_words_wanted(request)
    if not found:
        raise InputError("There are no observables.")
    found = _dense(found, place, request)
    if request.rule is None:
        listing.read_words(found, place)  # A mistyped word is reported first.
        raise InputError(f"These are bare observables, with no contexts. {CHOOSE_CONTEXTS}")
    return building.among_tokens(found, request.rule, place)


def indexed(
    found: Sequence[object], place: Place, origin: int | None, listed: Listed, request: Request
) -> ConfigurationData:
    """The configuration of contexts whose members are indices into the observables `found`.

    `place` takes the index of an observable, and `origin` is the number of the first. If that is
    not known, both 0 and 1 are tried, and exactly one must give valid contexts.
    """
    found = _dense(found, place, request)
    if request.rule is not None:
        return bare(found, place, request)
    if not found or not listed.members:
        missing = "observables" if len(listed.contexts) else "contexts"
        raise InputError(f"There are no {missing}.")
    listing.read_words(found, place)  # A mistyped word is reported at its own place.
    readings, errors = [], []
    for first in origins(listed, len(found), origin):
        members = (listed.numbers() - first).astype(np.int32)
        shifted = Hypergraph(len(found), listed.contexts.offsets, members)
        contexts, kept = shifted.trimmed()
        reading = replace(listed, members=[found[k] for k in kept.tolist()], contexts=contexts)
        try:
            readings.append((words(reading, request), shifted.degrees))
        except InputError as error:
            errors.append(InputError(f"{error} (The indices count from {first}.)"))
    if len(readings) > 1:
        raise undecided_origin()
    if not readings:
        raise errors[-1]
    configuration, degrees = readings[0]
    shown = [word.letters if isinstance(word, Spelling) else word for word in found]
    listing.used_vertices(degrees, lambda index: shorten(shown[index]))
    return configuration


def origins(listed: Listed, count: int, origin: int | None) -> list[int]:
    """The numbers from which these indices into `count` things can count: 0, 1 or both."""
    numbers = listed.numbers()
    if origin is None:
        if numbers.min() > 0 and numbers.max() < count:
            return [0, 1]
        origin = 1 if numbers.min() != 0 and numbers.max() >= count else 0
    outside = (numbers < origin) | (numbers >= origin + count)
    if outside.any():
        entry = int(np.argmax(outside))
        raise InputError(
            f"{listed.place(listed.contexts.owners()[entry])}: there is no observable"
            f" {numbers[entry]}; they are numbered from {origin} to {origin + count - 1}."
        )
    return [origin]


def undecided_origin() -> InputError:
    return two_readings("The indices", from0="counting from 0", from1="counting from 1")


def vertices(listed: Listed, request: Request, *, are_contexts: bool = False) -> Subject:
    """The parity system, graph or hypergram of rows whose members are names of vertices.

    With `are_contexts`, the rows are never taken as edges, even if all are pairs.
    """
    names, contexts, place = listed.members, listed.contexts, listed.place
    if not len(contexts.members):
        rules.check_shape(contexts, str, place)  # Raises the error that fits.
    texts = [vertex for vertex, name in enumerate(names) if isinstance(name, str)]
    if request.name and len(texts) == 1 and len(names) > 3 and contexts.degrees[texts[0]] == 1:
        where = listed.member_place(texts[0])
        warn(f"{where}: '{shorten(names[texts[0]])}' is read as a vertex, among numbered ones.")
    if listed.signs is not None:
        if request.graph is not None or request.is_graph:
            raise InputError("This is a parity system, which has signs in place of a graph.")
        return building.from_signs(names, contexts, listed.signs, place)
    if not are_contexts and not request.wants_hypergraph and _are_edges(contexts, request):
        return graphs.from_pairs(names, contexts, place)
    gram = None if request.graph is None else graphs.aligned(request.graph, names)
    return HypergramData.checked(names, contexts, gram, place)


def _are_edges(rows: Hypergraph, request: Request) -> bool:
    """Whether rows of vertices are edges and not contexts. Raises if they may be either."""
    if len(rows) == len(rows.members):
        raise InputError(
            "Each row has a single entry, so these are neither contexts nor edges. Separate the"
            " vertices with commas or spaces."
        )
    pairs = int((rows.sizes == 2).sum())
    if request.wants_graph:
        return request.is_graph or request.asks("edges") or 2 * pairs > len(rows)
    if pairs == len(rows):
        raise two_readings(
            "Pairs of vertices", edges="the edges of a graph", hypergraph="contexts of two"
        )
    return False


def _require_words_wanted(request: Request) -> None:
    """Refuse the options that make no sense for Pauli words."""
    if request.graph is not None:
        raise InputError(HAS_GRAPH)
    if request.is_graph or request.asks("edges", "matrix", "graph6", "incidence", "numbered"):
        wanted = "a graph" if request.is_graph else f"what --format {request.choices[0]} reads"
        raise InputError(f"These are Pauli words, and not {wanted}.")


def _dense(found: Sequence[object], place: Place, request: Request) -> Sequence[object]:
    """Sparse words spelled out, if --format says from where their qubits count."""
    if request.origin is None:
        return found
    spellings = spell_all(found, place)
    # If the qubits can only count from 0, then from1 may be meant for the indices.
    letters = densely(spellings, 0 if first_qubits(spellings) == (0,) else request.origin)
    return [Spelling(s.power, word) for s, word in zip(spellings, letters, strict=True)]


def _is_grid(configuration: ConfigurationData) -> bool:
    """Whether the rows are disjoint, and the columns are contexts."""
    system, found = configuration.system, configuration.words
    width = len(system.members) // len(system)
    if len(system) < 2 or len(system.members) != system.vertices or (system.sizes != width).any():
        return False
    assert found is not None
    columns = Hypergraph.from_table(system.vertices, system.members.reshape(-1, width).T)
    try:
        rules.checked_signs(columns, found, rules.by_number)
    except InputError:
        return False
    return True
