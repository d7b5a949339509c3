"""From what a reader found to a configuration, a hypergram or a graph.

A reader of contexts fills a `Listed`, and passes it to `words`, `indexed` or `vertices`, according
to what the members are. These apply the user's options and check the rules.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.spelling import Spelling, densely, first_qubits, spell_all
from hypergrams._algebra.symplectic import relabel
from hypergrams._base import account
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import command, option
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import graphs, weighing
from hypergrams._io.readings import Readings, undecided
from hypergrams._io.request import Request
from hypergrams._io.subject import NOT_TERMS, Subject, choose_contexts, has_graph_error

_ONE_LETTER = re.compile(r"[XYZ]_?[0-9]+")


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
    if request.wants_terms:
        if listed.signs is not None:
            raise InputError(NOT_TERMS)
        entries = [listed.members[k] for k in listed.contexts.members.tolist()]
        return bare(entries, lambda k: listed.place(listed.contexts.owners()[k]), request)
    if request.rule is not None:
        if listed.signs is not None:
            account.ignore("the signs of the rows")
        return bare(listed.members, listed.member_place, request)
    _require_words_wanted(request)
    account.describe(meaning="contexts of Pauli words")
    found = _dense(listed.members, listed.member_place, request)
    if request.weights is not None:
        vertex_of = listing.read_words(found, listed.member_place)[1]
        listed = weighing.merged(replace(listed, members=found), request, vertex_of)
        found = listed.members
    try:
        configuration = building.from_tokens(found, listed.contexts, listed.place, listed.signs)
    except InputError as error:
        # One long row of words that do not commute is probably not meant as a context.
        if len(listed.contexts) == 1 and len(found) > 4 and "anticommute" in str(error):
            raise InputError(
                f"{error} These may be bare observables. {choose_contexts()}"
            ) from None
        if listed.signs is not None and all(_ONE_LETTER.fullmatch(str(word)) for word in found):
            advice = f"If these letters name variables, say {request.advice('signs')}."
            raise InputError(f"{error} {advice}") from None
        raise
    if _is_grid(configuration):
        request.doubt(
            "the columns of this grid are contexts too, but only its rows are read. For both, use"
            f" {option('contexts', 'all')}, or add the columns."
        )
    return configuration


def bare(
    found: Sequence[object], place: Place, request: Request, signs: Any = None
) -> ConfigurationData:
    """The contexts that --contexts finds among observables. `place` takes the index of one.

    `signs` are those written beside the observables, if any.
    """
    _require_words_wanted(request)
    spellings = spell_all(_dense(found, place, request), place)
    if request.wants_terms:
        return _terms(spellings, place, request, signs)
    kept = [k for k, spelling in enumerate(spellings) if spelling.letters.strip("I")]
    if not kept:
        raise InputError("There are no observables.")
    if len(kept) < len(spellings):
        account.ignore("the identity, which is in no context")
    observables = [spellings[k] for k in kept]
    if request.rule is None:
        raise _without_contexts(observables, lambda k: place(kept[k]), signs is not None)
    if signs is not None:
        request.leave_out("the signs beside the observables", "They would not change the degree.")
    account.describe(meaning="Pauli words")
    return building.among_tokens(observables, request.rule, lambda k: place(kept[k]))


def _terms(
    spellings: list[Spelling], place: Place, request: Request, signs: Any
) -> ConfigurationData:
    """Signed words, as a parity system in which each word alone is a context."""
    if not spellings:
        raise InputError("There are no words.")
    found, minus = listing.read_labels(spellings, place)
    if signs is not None:
        if minus.any() and (np.asarray(signs) < 0).any():
            raise InputError("The signs are given twice: on the words, and beside them.")
        minus = minus | (np.asarray(signs) < 0)
    names, rows = listing.intern(([word] for word in found.strings()), str, place)
    listed = Listed(names, rows, place, np.where(minus, -1, 1).tolist())
    if request.weights is not None:
        listed = weighing.merged(listed, request)
    account.describe(meaning="signed Pauli words")
    return building.from_signs(listed.members, listed.contexts, listed.signs, listed.place)


def _without_contexts(observables: list[Spelling], place: Place, signed: bool) -> InputError:
    """The error for bare observables, with the advice that suits them."""
    found, _, minus = listing.read_words(observables, place)  # A mistyped word is reported first.
    bell = f"For the Bell inequality that sums them, use {command('bell')}."
    all_commute, signed = not relabel(found).minimal.qubits, signed or bool(minus.any())
    if all_commute and signed:
        return InputError(f"These signed words all commute, so they are not contextual. {bell}")
    message = f"These are bare observables, with no contexts. {choose_contexts()}"
    return InputError(f"{message} {bell}" if all_commute or signed else message)


def indexed(
    found: Sequence[object], place: Place, origin: int | None, listed: Listed, request: Request
) -> ConfigurationData:
    """The configuration of contexts whose members are indices into the observables `found`.

    `place` takes the index of an observable, and `origin` is the number of the first. If that is
    not known, both 0 and 1 are tried, and exactly one must give valid contexts.
    """
    found = _dense(found, place, request)
    if request.wants_terms:
        raise InputError(NOT_TERMS)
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
            with account.keeping() as kept_account:
                readings.append((words(reading, request), shifted.degrees, kept_account))
        except InputError as error:
            errors.append(InputError(f"{error} (The indices count from {first}.)"))
    if len(readings) > 1:
        raise undecided_origin(request)
    if not readings:
        raise errors[-1]
    configuration, degrees, kept_account = readings[0]
    account.adopt(kept_account)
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


def undecided_origin(request: Request) -> InputError:
    readings: Readings = {("from0",): "counting from 0", ("from1",): "counting from 1"}
    return undecided("The indices", readings, request)


def doubt_ones(request: Request) -> None:
    """Warn that a column of ones is taken as signs, though it could hold parities."""
    request.doubt(
        f"every row ends in 1, which is read as a positive sign ({request.advice('signs')}). If it"
        f" is a parity, say {request.advice('parities')}."
    )


def vertices(listed: Listed, request: Request, *, are_contexts: bool = False) -> Subject:
    """The parity system, graph or hypergram of rows whose members are names of vertices.

    With `are_contexts`, the rows are never taken as edges, even if all are pairs.
    """
    if request.wants_terms and listed.signs is not None:
        raise InputError(NOT_TERMS)
    if request.weights is not None and len(listed.contexts.members):
        listed = weighing.merged(listed, request)
    names, contexts, place = listed.members, listed.contexts, listed.place
    if not len(contexts.members):
        rules.check_shape(contexts, str, place)  # Raises the error that fits.
    texts = [vertex for vertex, name in enumerate(names) if isinstance(name, str)]
    if request.name and len(texts) == 1 and len(names) > 3 and contexts.degrees[texts[0]] == 1:
        where = listed.member_place(texts[0])
        name = shorten(names[texts[0]])
        account.doubt(f"{where}: '{name}' is read as a vertex, among numbered ones.")
    if listed.signs is not None:
        if request.graph is not None or request.is_graph:
            raise InputError("This is a parity system, which has signs in place of a graph.")
        account.describe(meaning="a parity system")
        return building.from_signs(names, contexts, listed.signs, place)
    if not are_contexts and not request.wants_hypergraph and _are_edges(contexts, request):
        return graphs.from_pairs(names, contexts, place)
    with_graph = "G = cplt(H)" if request.graph is None else "its graph G"
    account.describe(meaning=f"a hypergraph H, with {with_graph}")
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
        readings: Readings = {
            ("edges",): "the edges of a graph",
            ("hypergraph",): "contexts of two",
        }
        raise undecided("Pairs of vertices", readings, request)
    return False


def _require_words_wanted(request: Request) -> None:
    """Refuse the options that make no sense for Pauli words."""
    if request.graph is not None:
        raise has_graph_error()
    if request.is_graph:
        raise InputError("These are Pauli words, and not a graph.")
    for choice in ("edges", "matrix", "gram", "incidence", "augmented", "numbered", "zero-ended"):
        if request.asks(choice):
            wanted = option("format", choice)
            raise InputError(f"These are Pauli words, and not what {wanted} reads.")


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
