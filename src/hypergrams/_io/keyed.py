"""Dictionaries with contexts, observables, anticommutations or signs under their names."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hypergrams._algebra import foreign
from hypergrams._algebra.spelling import Spelling
from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import ConfigurationData, ListedConfiguration
from hypergrams._core.graph import IN_NO_CONTEXT, Graph
from hypergrams._core.hypergram import in_order
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.listing import Name
from hypergrams._io import assemble, graphs, lists, matrix, tokens
from hypergrams._io.lists import Listed
from hypergrams._io.request import Request

if TYPE_CHECKING:
    from hypergrams._io.request import Found

_ROLES = {
    **dict.fromkeys(["contexts", "configuration", "hyperedges", "lines"], "contexts"),
    **dict.fromkeys(["observables", "labels", "points", "vertices"], "observables"),
    **dict.fromkeys(["anticommutations", "edges"], "anticommutations"),
    "gram": "gram",
    "signs": "signs",
}


def has_keys(data: Mapping[Any, Any]) -> bool:
    return any(str(key).lower() in _ROLES for key in data)


def holds_words(members: Sequence[Any], request: Request) -> bool:
    if any(isinstance(member, Spelling) or foreign.is_pauli(member) for member in members):
        return True
    if request.asks("hypergraph", "edges") or request.is_graph:
        return False
    return tokens.are_words([member for member in members if isinstance(member, str)])


def read(data: Mapping[Any, Any], request: Request) -> "Found":
    parts = _by_role(data, request)
    graph, known = _graph(parts, request), parts.get("observables")
    if request.is_graph and graph is not None:
        return graph
    if "contexts" not in parts:
        return _without_contexts(known, graph, request)
    if "signs" in parts and data.get("qubits", 0) is None:
        # This marks a parity system, whose names may look like words.
        request = replace(request, formats=(*request.formats, "hypergraph"))
    named = graph is not None or isinstance(known, Mapping)
    listed = lists.contexts(parts["contexts"], parts.get("signs"), request, named=named)
    if graph is not None and request.graph is not None:
        raise InputError(assemble.HAS_GRAPH)
    if isinstance(known, Mapping):
        return _agreeing(_labelled(known, listed, request), list(known), graph)
    known = None if known is None else lists.as_list(known, "observables")
    if holds_words(known, request) if known else request.name:
        listed = lists.with_integers(listed)
    # Beside a graph, a word in a context is only the name of a vertex.
    if graph is None and holds_words(listed.members, request):
        found = assemble.words(listed.members, listed.contexts, listed.place, listed.signs, request)
        return found if not known or request.rule else _reordered(found, known, request)
    if known is not None and holds_words(known, request) and _are_integers(listed.members):
        return _indexed(known, listed, graph, request)
    names, contexts = _vertices(listed, known, request)
    request = request if graph is None else replace(request, graph=graph)
    return assemble.vertices(names, contexts, listed.place, listed.signs, request, decided=True)


def _by_role(data: Mapping[Any, Any], request: Request) -> dict[str, Any]:
    parts: dict[str, Any] = {}
    for key, value in data.items():
        role = _ROLES.get(str(key).lower())
        # A count, such as "observables": 15, says nothing that the contexts do not.
        if value is None or (isinstance(value, int) and role == "observables"):
            continue
        if role in parts:
            raise InputError(f'The key "{shorten(key)}" gives the {role} a second time.')
        if role is not None:
            parts[role] = value
        elif lists.is_list(value) or isinstance(value, Mapping):
            for close in difflib.get_close_matches(str(key).lower()[:40], _ROLES, 1, 0.75):
                raise InputError(f'The key "{shorten(key)}" is unknown; is it "{close}"?')
            warn(f"{request.within(f'key {shorten(key)!r}')}: this is unknown, and is not read.")
    return parts


def _graph(parts: dict[str, Any], request: Request) -> Graph | None:
    if "gram" in parts and "anticommutations" in parts:
        raise InputError('The graph is given twice, under "gram" and as a list of pairs.')
    if "gram" in parts:
        rows = lists.as_list(parts["gram"], "rows of the matrix")
        for index, row in enumerate(rows):
            if not isinstance(row, list | tuple | np.ndarray) or any(map(lists.is_list, row)):
                raise InputError(f"Row {index + 1} of the matrix is not a list of zeros and ones.")
        found = matrix.from_array(rows, Request(name=request.name, is_graph=True))
        assert isinstance(found, Graph)
        return found
    if "anticommutations" not in parts:
        return None
    edges = lists.as_list(parts["anticommutations"], "anticommutations")
    place = lists.places(edges, "anticommutation", request)
    names, pairs = in_order(*listing.intern(edges, lists.member, place))
    return graphs.from_pairs([listing.vertex_name(name) for name in names], pairs, place)


def _without_contexts(known: Any, graph: Graph | None, request: Request) -> "Found":
    if graph is not None and known is not None and not graph.positional:
        names = [listing.vertex_name(name) for name in lists.as_list(known, "vertices")]
        listing.check_names(names)
        graph = Graph(tuple(names), graphs.aligned(graph, names))
    if graph is not None:
        if not graph.names:
            raise InputError("This graph has no vertices.")
        return graph
    if known is None:
        raise InputError('There is no key "contexts".')
    words = list(known.values()) if isinstance(known, Mapping) else known
    words = lists.as_list(words, "observables")
    return assemble.bare(words, lists.places(words, "observable", request), request)


def _are_integers(members: Sequence[Any]) -> bool:
    return all(isinstance(member, int) and abs(member) < 2**62 for member in members)


def _numbers(listed: Listed) -> Hypergraph:
    members = np.array(listed.members, np.int64)[listed.contexts.members]
    return Hypergraph(0, listed.contexts.offsets, members)


def _indexed(
    known: list[Any], listed: Listed, graph: Graph | None, request: Request
) -> ConfigurationData:
    first = request.first
    if graph is not None and first is None and 0 in graph.names:
        first = 0
    observables = assemble.Observables(known, lists.places(known, "observable", request), first)
    found = assemble.indexed(observables, _numbers(listed), listed.place, listed.signs, request)
    return _agreeing(found, sorted(listed.members), graph)


def _agreeing(
    found: ConfigurationData, names: list[Name], graph: Graph | None
) -> ConfigurationData:
    """A graph beside the words must be theirs."""
    if graph is not None and found.words is not None:
        if len(names) != found.vertices:
            raise InputError("Beside a graph, each observable is listed once, and is in a context.")
        if not np.array_equal(graphs.aligned(graph, names), found.words.gram()):
            raise InputError("The anticommutations given are not those of the observables.")
    return found


def _vertices(
    listed: Listed, known: list[Any] | None, request: Request
) -> tuple[Sequence[Name], Hypergraph]:
    """The contexts name their vertices, or else give their places in the list of them."""
    if known is None or not listed.members:
        return in_order(listed.members, listed.contexts)
    names = [listing.vertex_name(name) for name in known]
    listing.check_names(names)
    by_name = _are_integers(names) or {*map(str, listed.members)} <= {*map(str, names)}
    if _are_integers(listed.members) and not by_name:
        first, *others = assemble.origins(_numbers(listed), len(names), request.first, listed.place)
        if others:
            raise assemble.undecided_origin()
        listed = replace(listed, members=[names[k - first] for k in listed.members])
    contexts = _positions(listed, names, "is not in the list of vertices")
    for vertex in np.flatnonzero(contexts.degrees == 0)[:1].tolist():
        raise InputError(f"Vertex {shorten(names[vertex])} {IN_NO_CONTEXT}")
    return names, contexts


def _positions(listed: Listed, names: Sequence[Name], missing: str) -> Hypergraph:
    position = {str(name): index for index, name in enumerate(names)}
    place = listing.token_place(listed.contexts, listed.place)
    for index, member in enumerate(listed.members):
        if str(member) not in position:
            raise InputError(f"{place(index)}: {shorten(member)} {missing}.")
    lookup = np.array([position[str(member)] for member in listed.members], np.int32)
    return Hypergraph(len(names), listed.contexts.offsets, lookup[listed.contexts.members])


def _labelled(labels: Mapping[Any, Any], listed: Listed, request: Request) -> ConfigurationData:
    """Named vertices with a word each. As in Algorithm 1, words may collide or be the identity."""
    if request.graph is not None:
        raise InputError(assemble.HAS_GRAPH)
    # JSON has only strings for keys, so the contexts tell which names are integers.
    spelled = {str(member): member for member in listed.members}
    names = [listing.vertex_name(spelled.get(str(name), name)) for name in labels]
    listing.check_names(names)
    contexts = _positions(listed, names, "has no label")
    rules.check_shape(contexts, names.__getitem__, listed.place)
    words, minus = listing.read_labels(
        list(labels.values()), lambda index: request.within(f"label of {shorten(names[index])}")
    )
    negative = rules.checked_signs(contexts, words, listed.place) ^ contexts.parities(minus)
    if listed.signs is not None:
        listing.check_stated(negative, listed.signs, listed.place)
    listing.used_vertices(contexts.degrees, names.__getitem__)
    kept = rules.without_repeats(rules.first_copies(contexts), listed.place)
    contexts = contexts if kept is None else contexts.select(kept)
    found = building.from_valid_contexts(contexts, words, names)
    return replace(found, negated=minus[contexts.members] if minus.any() else None)


def _reordered(found: ConfigurationData, known: list[Any], request: Request) -> ConfigurationData:
    """With the observables in the order of their list."""
    words = listing.read_words(known, lists.places(known, "observable", request))[0]
    position = {word: index for index, word in enumerate(words.strings())}
    for word in found.observables:
        if word not in position:
            raise InputError(
                f"{shorten(word)} is in a context, but not in the list of observables."
            )
    system = found.system
    members = np.array([position[str(word)] for word in found.observables], np.int32)[
        system.members
    ]
    contexts = Hypergraph(len(words), system.offsets, members)
    kept = listing.used_vertices(contexts.degrees, words.string)
    ordered = contexts.trimmed()[0].signed(system.negative)
    return ListedConfiguration(ordered, words[kept], negated=found.negated)
