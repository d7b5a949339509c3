"""Dictionaries with contexts, observables, anticommutations or signs under their names."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from hypergrams._algebra import foreign
from hypergrams._algebra.spelling import Spelling
from hypergrams._base.errors import InputError, shorten
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import ConfigurationData, ListedConfiguration
from hypergrams._core.graph import IN_NO_CONTEXT, Graph
from hypergrams._core.hypergram import HypergramData, in_order
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.listing import Name
from hypergrams._io import assemble, equations, graphs, matrix, tokens, vertex_rows, weighing
from hypergrams._io.found import Found, Listed, Weights
from hypergrams._io.objects import keys, lists
from hypergrams._io.objects.literal import Computed
from hypergrams._io.request import Request
from hypergrams._io.subject import has_graph_error


def holds_words(members: Sequence[Any], request: Request) -> bool:
    """Whether these members are meant as Pauli words, and not as names of vertices."""
    if any(isinstance(member, Spelling) or foreign.is_pauli(member) for member in members):
        return True
    if request.wants_vertices:
        return False
    return tokens.are_words([member for member in members if isinstance(member, str)])


def sorted_vertices(listed: Listed) -> Listed:
    """With the members in increasing order, if all are integers."""
    names, contexts = in_order(list(listed.members), listed.contexts)
    return replace(listed, members=names, contexts=contexts)


def read(data: Mapping[Any, Any], request: Request) -> Found:
    """Read a dictionary whose keys say what its values are."""
    data, weights = _without_weights(data, request)
    parts, computed = _plain_parts(data, request)
    if "signs" in parts and "qubits" in data and data["qubits"] is None:
        # This marks a parity system, whose names may look like words.
        request = request.choosing("hypergraph")
    found = _from_parts(parts, request, weights)
    # Words have their own signs and their own graph.
    if computed and getattr(found.subject, "names", None) is not None:
        raise InputError(f"The {computed[0]} are computed, and code is not run.")
    for role in computed:
        request.ignore(f"the {role}, which are computed")
    return found


def from_check_matrix(rows: Any, parities: Any) -> ConfigurationData:
    """The parity system of a 0/1 matrix and a vector of parities."""
    is_sparse = hasattr(rows, "tocsr")
    rows = (
        rows if is_sparse else _matrix_rows(rows.tolist() if isinstance(rows, np.ndarray) else rows)
    )
    # A column vector is as usual as a flat one.
    values = parities.ravel().tolist() if isinstance(parities, np.ndarray) else parities
    values = lists.as_list(values, "parities")
    count = rows.shape[0] if is_sparse else len(rows)
    signs = lists.stated_signs(None, values, count, rules.by_number)
    found = matrix.from_array(rows, Request(), signs).subject
    assert isinstance(found, ConfigurationData)
    return found


def from_sets(vertices: Any, contexts: Any, graph: Any) -> HypergramData:
    """The paper's (V, H, G), whose entries are names even if they look like words."""
    names = _checked_names(lists.as_list(vertices, "vertices"))
    parts = {"observables": names, "contexts": lists.as_list(contexts, "contexts")}
    if graph is not None:
        parts["anticommutations"] = graph
    found = _from_parts(parts, Request(choices=("hypergraph",)), None).subject
    if not isinstance(found, HypergramData):
        raise InputError("The contexts of H hold vertices of V, and no signs.")
    return found


def _from_parts(parts: dict[str, Any], request: Request, weights: Weights) -> Found:
    """Throughout, `known` is the list of observables or vertices, if there is one."""
    graph, known = _graph(parts, request), parts.get("observables")
    if request.is_graph and graph is not None:
        _enter_unused(parts, request, "anticommutations", "gram")
        return Found(graph)
    if "contexts" not in parts:
        return _without_contexts(parts, graph, request, weights)
    # Beside a graph or labels, which give the anticommutations, every entry names a vertex.
    named = graph is not None or isinstance(known, Mapping)
    if named and request.graph is not None:
        raise has_graph_error()
    if len(parts) == 1 and (text := equations.in_list(parts["contexts"], request)):
        return equations.read(text, request, weights)
    if keys.is_bit_matrix(parts["contexts"]):
        return _from_matrix(parts, graph, request, weights)
    signs, parities = parts.get("signs"), parts.get("parities")
    listed = lists.contexts(parts["contexts"], signs, request, named=named, parities=parities)
    listed = listed if weights is None else replace(listed, weights=weights)
    if isinstance(known, Mapping):
        return _agreeing(_labelled(known, listed, request), list(known), graph)
    known = None if known is None else lists.as_list(known, "observables")
    may_be_numbers_as_text = holds_words(known, request) if known else bool(request.name)
    if may_be_numbers_as_text:
        listed = lists.with_integers(listed)
    # Beside a graph, a word in a context is only the name of a vertex.
    if graph is None and holds_words(listed.members, request):
        found = assemble.words(listed, request)
        return found if not known or request.wants_bare else _reordered(found, known, request)
    if known is not None and holds_words(known, request) and _are_integers(listed.members):
        return _indexed(known, listed, graph, request)
    listed = _vertices(listed, known, request)
    if graph is not None and graph.positional and known and len(known) == len(graph.names):
        graph = Graph(tuple(listed.members), graph.gram)  # The rows of the matrix follow the list.
    request = request if graph is None else replace(request, graph=graph)
    if request.asks("parities", "signs", "zero-ended"):
        return vertex_rows.read(listed, request)
    found = assemble.vertices(listed, request, are_contexts=True)
    vertex_rows.suspect(listed, found.subject, request, keyed=True)
    return found


def _without_weights(
    data: Mapping[Any, Any], request: Request
) -> tuple[Mapping[Any, Any], Weights]:
    """The data without the key that --weights names, and the values under it."""
    key = next((key for key in data if request.is_weights(key)), None)
    if key is None:
        return data, None
    weights, rest = data[key], keys.without(data, key)
    if isinstance(weights, Computed):
        raise request.error(weights.line, "the weights are computed, and code is not run.")
    named = [data[key] for key, role in keys.roles(rest).items() if role == "contexts"]
    if isinstance(weights, Mapping) and named and isinstance(named[0], Mapping):
        weights = lists.by_names(weights, list(named[0]), "weight")
    return rest, list(lists.as_list(weights, "weights"))


def _enter_unused(parts: dict[str, Any], request: Request, *used: str) -> None:
    for role in sorted(parts.keys() - set(used)):
        request.ignore(f"the {role}")


def _plain_parts(data: Mapping[Any, Any], request: Request) -> tuple[dict[str, Any], list[str]]:
    """The values by their roles, and the roles whose values only a script's code would give."""
    parts = keys.by_role(data, request)
    computed = [role for role, value in parts.items() if isinstance(value, Computed)]
    if "contexts" in computed:
        raise request.error(parts["contexts"].line, "the contexts are computed; code is not run.")
    parities: Any = parts.get("parities")
    values = parities.values() if isinstance(parities, Mapping) else parities
    if (
        "signs" not in parts
        and isinstance(values, Collection)
        and any(isinstance(v, Real) and v == -1 for v in values)
    ):
        parts["signs"] = parts.pop("parities")  # Some call 1 and -1 parities too.
    return {role: value for role, value in parts.items() if role not in computed}, computed


def _graph(parts: dict[str, Any], request: Request) -> Graph | None:
    """The graph that is given as a matrix or as pairs, if any."""
    if "gram" in parts and "anticommutations" in parts:
        raise InputError('The graph is given twice, under "gram" and as a list of pairs.')
    given = parts.get("gram", parts.get("anticommutations"))
    if given is None:
        return None
    if hasattr(given, "is_multigraph"):
        return graphs.from_networkx(given)
    if "gram" in parts or keys.is_bit_matrix(given):
        rows = given if hasattr(given, "tocsr") else _matrix_rows(given)
        found = matrix.from_array(rows, request.for_graph()).subject
        assert isinstance(found, Graph)
        return found
    edges = [] if given == {} else lists.as_list(given, "anticommutations")
    place = lists.places(edges, "anticommutation", request)
    names, pairs = in_order(*listing.intern(edges, lists.member, place))
    return graphs.from_pairs([listing.vertex_name(name) for name in names], pairs, place, request)


def _matrix_rows(given: Any) -> list[Any]:
    rows = lists.as_list(given, "rows of the matrix")
    for index, row in enumerate(rows):
        if not isinstance(row, list | tuple | np.ndarray) or any(map(lists.is_list, row)):
            raise InputError(f"Row {index + 1} of the matrix is not a list of zeros and ones.")
    return rows


def _from_matrix(
    parts: dict[str, Any], graph: Graph | None, request: Request, weights: Weights
) -> Found:
    """Contexts that are the rows of a 0/1 matrix, with their signs, their graph or neither."""
    rows, known = parts["contexts"], parts.get("observables")
    count = rows.shape[0] if hasattr(rows, "tocsr") else len(rows)
    signs = lists.stated_signs(parts.get("signs"), parts.get("parities"), count, rules.by_number)
    if known is not None:  # The columns are these, in their order.
        known = lists.as_list(known, "observables")
        if hasattr(rows, "tocsr") or any(len(row) != len(known) for row in rows):
            raise InputError(
                f"Each row of the matrix has an entry for each of {len(known)} vertices."
            )
        named = [[name for name, bit in zip(known, row, strict=True) if bit] for row in rows]
        return _from_parts(parts | {"contexts": named}, request, weights)
    request = replace(request.choosing("incidence"), graph=graph or request.graph)
    return matrix.from_array(rows, request, signs, weights)


def _without_contexts(
    parts: dict[str, Any], graph: Graph | None, request: Request, weights: Weights
) -> Found:
    """A bare graph, or bare observables."""
    known = parts.get("observables")
    if graph is not None:
        _enter_unused(parts, request, "anticommutations", "gram", "observables")
        if known is not None and not graph.positional:
            names = _checked_names(lists.as_list(known, "vertices"))
            graph = Graph(tuple(names), graphs.aligned(graph, names))
        if not graph.names:
            raise InputError("This graph has no vertices.")
        return Found(graph)
    if known is None:
        raise InputError('There is no key "contexts".')
    words = list(known.values()) if isinstance(known, Mapping) else known
    words = lists.as_list(words, "observables")
    place = lists.places(words, "observable", request)
    signs, parities = parts.get("signs"), parts.get("parities")
    if request.rule is None:  # A rule has no use for them, and they may belong to something else.
        signs = lists.stated_signs(signs, parities, len(words), place)
    else:
        signs = parities if signs is None else signs
    return assemble.from_observables(words, place, request, signs=signs, weights=weights)


def _are_integers(members: Sequence[Any]) -> bool:
    """Whether all are integers, and small enough for arithmetic in 64 bits."""
    return all(isinstance(member, int) and abs(member) < 2**62 for member in members)


def _checked_names(values: Iterable[object]) -> list[Name]:
    names = [listing.vertex_name(value) for value in values]
    listing.check_names(names)
    return names


def _indexed(known: list[Any], listed: Listed, graph: Graph | None, request: Request) -> Found:
    """Contexts that give the numbers of words in the list."""
    origin = request.origin
    if graph is not None and origin is None and 0 in graph.names:
        origin = 0
    place = lists.places(known, "observable", request)
    found = assemble.indexed(known, place, origin, listed, request)
    return _agreeing(found, sorted(listed.members), graph)


def _agreeing(found: Found, names: list[Name], graph: Graph | None) -> Found:
    """Return the configuration, after checking that a graph beside the words is theirs."""
    words = getattr(found.subject, "words", None)
    if graph is not None and words is not None:
        if len(names) != len(words):
            raise InputError("Beside a graph, each observable is listed once, and is in a context.")
        if not np.array_equal(graphs.aligned(graph, names), words.gram()):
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
            raise assemble.undecided_origin(request)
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


def _labelled(labels: Mapping[Any, Any], listed: Listed, request: Request) -> Found:
    """Named vertices with a word each. As in Algorithm 1, words may collide or be the identity."""
    listed, weights = weighing.merged(listed, request)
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
    listing.used_vertices(contexts.degrees, names.__getitem__, request.account)
    kept = rules.without_repeats(rules.first_copies(contexts), listed.place, request.account)
    contexts = contexts if kept is None else contexts.select(kept)
    found = building.from_valid_contexts(contexts, words, names)
    found = replace(found, negated=minus[contexts.members] if minus.any() else None)
    return Found(found, "vertices labelled with Pauli words", weights)


def _reordered(read: Found, known: list[Any], request: Request) -> Found:
    """With the observables in the order of their list."""
    found = read.subject
    assert isinstance(found, ConfigurationData)
    words = listing.read_words(known, lists.places(known, "observable", request))[0]
    position = {word: index for index, word in enumerate(words.strings())}
    for word in found.observables:
        if word not in position:
            fault = "is in a context, but not in the list of observables."
            raise InputError(f"{shorten(word)} {fault}")
    lookup = np.array([position[str(word)] for word in found.observables], np.int32)
    contexts = Hypergraph(len(words), found.system.offsets, lookup[found.system.members])
    kept = listing.used_vertices(contexts.degrees, words.string, request.account)
    ordered = contexts.trimmed()[0].signed(found.system.negative)
    return read._replace(subject=ListedConfiguration(ordered, words[kept], negated=found.negated))
