"""Dictionaries with contexts, observables, anticommutations or signs under their names."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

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
from hypergrams._io.assemble import Listed
from hypergrams._io.request import Request
from hypergrams._io.source import HAS_GRAPH, Subject

# What each key gives.
_ROLES = {
    **dict.fromkeys(["contexts", "configuration", "hyperedges", "lines"], "contexts"),
    **dict.fromkeys(["observables", "labels", "points", "vertices"], "observables"),
    **dict.fromkeys(["anticommutations", "edges"], "anticommutations"),
    "gram": "gram",
    "signs": "signs",
}


def has_keys(data: Mapping[Any, Any]) -> bool:
    """Whether any key is one that `read` knows."""
    return any(str(key).lower() in _ROLES for key in data)


def holds_words(members: Sequence[Any], request: Request) -> bool:
    """Whether these members are meant as Pauli words, and not as names of vertices."""
    if any(isinstance(member, Spelling) or foreign.is_pauli(member) for member in members):
        return True
    if request.asks("hypergraph", "edges") or request.is_graph:
        return False
    return tokens.are_words([member for member in members if isinstance(member, str)])


def sorted_vertices(listed: Listed) -> Listed:
    """With the members in increasing order, if all are integers."""
    names, contexts = in_order(list(listed.members), listed.contexts)
    return replace(listed, members=names, contexts=contexts)


def read(data: Mapping[Any, Any], request: Request) -> Subject:
    """Read a dictionary. Throughout, `known` is its list of observables or vertices, if any."""
    parts = _by_role(data, request)
    graph, known = _graph(parts, request), parts.get("observables")
    if request.is_graph and graph is not None:
        return graph
    if "contexts" not in parts:
        return _without_contexts(known, graph, request)
    if "signs" in parts and "qubits" in data and data["qubits"] is None:
        # This marks a parity system, whose names may look like words.
        request = replace(request, choices=(*request.choices, "hypergraph"))
    # Beside a graph or labels, which give the anticommutations, every entry names a vertex.
    named = graph is not None or isinstance(known, Mapping)
    listed = lists.contexts(parts["contexts"], parts.get("signs"), request, named=named)
    if named and request.graph is not None:
        raise InputError(HAS_GRAPH)
    if isinstance(known, Mapping):
        return _agreeing(_labelled(known, listed, request), list(known), graph)
    known = None if known is None else lists.as_list(known, "observables")
    may_be_numbers_as_text = holds_words(known, request) if known else bool(request.name)
    if may_be_numbers_as_text:
        listed = lists.with_integers(listed)
    # Beside a graph, a word in a context is only the name of a vertex.
    if graph is None and holds_words(listed.members, request):
        found = assemble.words(listed, request)
        return found if not known or request.rule else _reordered(found, known, request)
    if known is not None and holds_words(known, request) and _are_integers(listed.members):
        return _indexed(known, listed, graph, request)
    request = request if graph is None else replace(request, graph=graph)
    return assemble.vertices(_vertices(listed, known, request), request, are_contexts=True)


def _by_role(data: Mapping[Any, Any], request: Request) -> dict[str, Any]:
    """The values by what they give. A list under an unknown key is never passed over in silence."""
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
            if close := difflib.get_close_matches(str(key).lower()[:40], _ROLES, cutoff=0.75):
                raise InputError(f'The key "{shorten(key)}" is unknown; is it "{close[0]}"?')
            warn(f"{request.within(f'key {shorten(key)!r}')}: this is unknown, and is not read.")
    return parts


def _graph(parts: dict[str, Any], request: Request) -> Graph | None:
    """The graph that is given as a matrix or as pairs, if any."""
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


def _without_contexts(known: Any, graph: Graph | None, request: Request) -> Subject:
    """A bare graph, or bare observables."""
    if graph is not None:
        if known is not None and not graph.positional:
            names = _checked_names(lists.as_list(known, "vertices"))
            graph = Graph(tuple(names), graphs.aligned(graph, names))
        if not graph.names:
            raise InputError("This graph has no vertices.")
        return graph
    if known is None:
        raise InputError('There is no key "contexts".')
    words = list(known.values()) if isinstance(known, Mapping) else known
    words = lists.as_list(words, "observables")
    return assemble.bare(words, lists.places(words, "observable", request), request)


def _are_integers(members: Sequence[Any]) -> bool:
    """Whether all are integers, and small enough for arithmetic in 64 bits."""
    return all(isinstance(member, int) and abs(member) < 2**62 for member in members)


def _checked_names(values: Iterable[object]) -> list[Name]:
    names = [listing.vertex_name(value) for value in values]
    listing.check_names(names)
    return names


def _indexed(known: list[Any], listed: Listed, graph: Graph | None, request: Request) -> Subject:
    """Contexts that give the numbers of words in the list."""
    origin = request.origin
    if graph is not None and origin is None and 0 in graph.names:
        origin = 0
    place = lists.places(known, "observable", request)
    found = assemble.indexed(known, place, origin, listed, request)
    return _agreeing(found, sorted(listed.members), graph)


def _agreeing(found: ConfigurationData, names: list[Name], graph: Graph | None) -> Subject:
    """Return the configuration, after checking that a graph beside the words is theirs."""
    if graph is not None and found.words is not None:
        if len(names) != found.vertices:
            raise InputError("Beside a graph, each observable is listed once, and is in a context.")
        if not np.array_equal(graphs.aligned(graph, names), found.words.gram()):
            raise InputError("The anticommutations given are not those of the observables.")
    return found


def _vertices(listed: Listed, known: list[Any] | None, request: Request) -> Listed:
    """The contexts over the list of vertices, which they give by name or else by index."""
    if known is None or not listed.members:
        return sorted_vertices(listed)
    names = _checked_names(known)
    by_name = _are_integers(names) or set(map(str, listed.members)) <= set(map(str, names))
    if _are_integers(listed.members) and not by_name:
        origins = assemble.origins(listed, len(names), request.origin)
        if len(origins) > 1:
            raise assemble.undecided_origin()
        listed = replace(listed, members=[names[k - origins[0]] for k in listed.members])
    contexts = _positions(listed, names, "is not in the list of vertices")
    if not contexts.degrees.all():
        raise InputError(f"Vertex {shorten(names[np.argmin(contexts.degrees)])} {IN_NO_CONTEXT}")
    return replace(listed, members=names, contexts=contexts)


def _positions(listed: Listed, names: Sequence[Name], missing: str) -> Hypergraph:
    """The contexts as indices into `names`. `missing` ends the error for any other member."""
    position = {str(name): index for index, name in enumerate(names)}
    for index, member in enumerate(listed.members):
        if str(member) not in position:
            raise InputError(f"{listed.member_place(index)}: {shorten(member)} {missing}.")
    lookup = np.array([position[str(member)] for member in listed.members], np.int32)
    return Hypergraph(len(names), listed.contexts.offsets, lookup[listed.contexts.members])


def _labelled(labels: Mapping[Any, Any], listed: Listed, request: Request) -> ConfigurationData:
    """Named vertices with a word each. As in Algorithm 1, words may collide or be the identity."""
    # JSON has only strings for keys, so the contexts tell which names are integers.
    spelled = {str(member): member for member in listed.members}
    names = _checked_names(spelled.get(str(name), name) for name in labels)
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
            fault = "is in a context, but not in the list of observables."
            raise InputError(f"{shorten(word)} {fault}")
    lookup = np.array([position[str(word)] for word in found.observables], np.int32)
    contexts = Hypergraph(len(words), found.system.offsets, lookup[found.system.members])
    kept = listing.used_vertices(contexts.degrees, words.string)
    ordered = contexts.trimmed()[0].signed(found.system.negative)
    return ListedConfiguration(ordered, words[kept], negated=found.negated)
