"""From what a reader found to a configuration, a hypergram or a graph.

A reader of contexts fills a `Listed`, and passes it to `words`, `indexed` or `vertices`, according
to what the members are. These apply the user's options and check the rules.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from hypergrams._algebra.spelling import Spelling, densely, first_qubits, spell_all
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import option
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import graphs, weighing
from hypergrams._io.choices import ORIGINS
from hypergrams._io.found import Found, Listed, Terms
from hypergrams._io.readings import Proposal, Readings, only_fit, undecided
from hypergrams._io.request import Request
from hypergrams._io.subject import NOT_TERMS, choose_contexts, has_graph_error

_ONE_LETTER = re.compile(r"[XYZ]_?[0-9]+")


def words(listed: Listed, request: Request) -> Found:
    """The configuration of contexts whose members are Pauli words."""
    if request.rule is not None:
        if listed.signs is not None:
            request.ignore("the signs of the rows")
        return from_observables(listed.members, listed.member_place, request)
    if request.wants_bare:
        entries = [listed.members[k] for k in listed.contexts.members.tolist()]
        owners, fault = listed.contexts.owners(), None if listed.signs is None else NOT_TERMS
        return from_observables(
            entries,
            lambda k: listed.place(owners[k]),
            request,
            weights=listed.weights,
            not_a_sum=fault,
        )
    _require_words_wanted(request)
    found, weights = _dense(listed.members, listed.member_place, request), None
    if request.weights is not None:
        vertex_of = listing.read_words(found, listed.member_place)[1]
        listed, weights = weighing.merged(replace(listed, members=found), request, vertex_of)
        found = listed.members
    try:
        configuration = building.from_tokens(
            found, listed.contexts, listed.place, listed.signs, request.account
        )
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
        request.warn(
            "the columns of this grid are contexts too, but only its rows are read. For both, use"
            f" {option('contexts', 'all')}, or add the columns."
        )
    return Found(configuration, "contexts of Pauli words", weights)


def from_observables(
    found: Sequence[object], place: Place, request: Request, **beside: Any
) -> Found:
    """The contexts that --contexts finds among observables, or else the observables as `Terms`.

    `place` takes the index of one, and `beside` has the other fields of `Terms`.
    """
    _require_words_wanted(request)
    terms = Terms(spell_all(_dense(found, place, request), place), place, **beside)
    if request.rule is None:
        return Found(terms, "Pauli words")
    if terms.coefficients is not None:
        request.ignore("the coefficients of the words")
    kept = [k for k, word in enumerate(terms.words) if word.letters.strip("I")]
    if kept and len(kept) < len(terms.words):
        request.ignore("the identity, which is in no context")
    if terms.signs is not None:
        request.leave_out("the signs beside the observables", "They would not change the degree.")
    observables = [terms.words[k] for k in kept]
    among = building.among_tokens(
        observables, request.rule, lambda k: place(kept[k]), request.account
    )
    return Found(among, "Pauli words")


def indexed(
    found: Sequence[object], place: Place, origin: int | None, listed: Listed, request: Request
) -> Found:
    """The configuration of contexts whose members are indices into the observables `found`.

    `place` takes the index of an observable, and `origin` is the number of the first. If that is
    not known, both 0 and 1 are tried, and exactly one must give valid contexts.
    """
    found = _dense(found, place, request)
    if request.wants_bare:
        return from_observables(found, place, request, not_a_sum=NOT_TERMS)
    if not found or not listed.members:
        missing = "observables" if len(listed.contexts) else "contexts"
        raise InputError(f"There are no {missing}.")
    listing.read_words(found, place)  # A mistyped word is reported at its own place.
    shown = [word.letters if isinstance(word, Spelling) else word for word in found]

    def counting_from(first: int, request: Request) -> Found:
        members = (listed.numbers() - first).astype(np.int32)
        shifted = Hypergraph(len(found), listed.contexts.offsets, members)
        contexts, kept = shifted.trimmed()
        reading = replace(listed, members=[found[k] for k in kept.tolist()], contexts=contexts)
        try:
            configuration = words(reading, request)
        except InputError as error:
            raise InputError(f"{error} (The indices count from {first}.)") from None
        listing.used_vertices(shifted.degrees, lambda k: shorten(shown[k]), request.account)
        return configuration

    proposals = [
        Proposal((ORIGINS[first],), f"counting from {first}", partial(counting_from, first))
        for first in origins(listed, len(found), origin)
    ]
    return only_fit(proposals, request, "The indices")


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


def vertices(listed: Listed, request: Request, *, are_contexts: bool = False) -> Found:
    """The parity system, graph or hypergram of rows whose members are names of vertices.

    With `are_contexts`, the rows are never taken as edges, even if all are pairs.
    """
    weights = None
    if len(listed.contexts.members):
        listed, weights = weighing.merged(listed, request)
    names, contexts, place = listed.members, listed.contexts, listed.place
    if not len(contexts.members):
        rules.check_shape(contexts, str, place)  # Raises the error that fits.
    texts = [vertex for vertex, name in enumerate(names) if isinstance(name, str)]
    if request.name and len(texts) == 1 and len(names) > 3 and contexts.degrees[texts[0]] == 1:
        where = listed.member_place(texts[0])
        name = shorten(names[texts[0]])
        request.account.warn(f"{where}: '{name}' is read as a vertex, among numbered ones.")
    if listed.signs is not None:
        if request.graph is not None or request.is_graph:
            raise InputError("This is a parity system, which has signs in place of a graph.")
        system = building.from_signs(names, contexts, listed.signs, place, request.account)
        return Found(system, "a parity system", weights)
    if not are_contexts and not request.wants_hypergraph and _are_edges(contexts, request):
        return Found(graphs.from_pairs(names, contexts, place, request))
    with_graph = "G = cplt(H)" if request.graph is None else "its graph G"
    gram = None if request.graph is None else graphs.aligned(request.graph, names)
    hypergram = HypergramData.checked(names, contexts, gram, place, request.account)
    return Found(hypergram, f"a hypergraph H, with {with_graph}", weights)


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
