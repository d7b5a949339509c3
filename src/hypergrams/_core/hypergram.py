"""Hypergrams: the abstract structure that determines the degree."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Packed
from hypergrams._algebra.symplectic import label_graph
from hypergrams._algebra.words import Words
from hypergrams._api.contexts import Context, Contexts
from hypergrams._api.display import Displayed
from hypergrams._api.exported import Exported
from hypergrams._base import limits
from hypergrams._base.errors import InputError, NotAssignableError, shorten
from hypergrams._core import listing, rules
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.labelling import Labelling, describe, separate
from hypergrams._core.listing import Name
from hypergrams._core.rules import Place

_REPR_VERTICES = 64
_BLOCK_WORDS = 1 << 20


class Hypergram(Displayed, Exported):
    """A hypergraph of contexts H and a graph of anticommutations G on the same vertices V.

    Every condition of the paper's Definition 1 is enforced but one: G need not be reduced, since
    the degree is defined all the same. `reduced` tells whether it is.

    Args:
        contexts: Lists of vertex names, which are integers or strings.
        anticommutations: Pairs of vertex names. By default, all that share no context: cplt(H).

    >>> grid = Hypergram([[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9]])
    >>> grid.assignable, grid.minimal_qubits, grid.family
    (True, 2, 1)
    >>> Hypergram([[1, 2, 3], [1, 4, 5]], [[3, 5]]).witness
    (5, (1, 2, 3))
    """

    _names: tuple[Name, ...]
    _hypergraph: Hypergraph
    _gram: Packed

    def __init__(
        self,
        contexts: Iterable[Iterable[Name]],
        anticommutations: Iterable[Iterable[Name]] | None = None,
    ) -> None:
        names, hypergraph = name_vertices(contexts, rules.by_number)
        gram = None if anticommutations is None else gram_from_edges(names, anticommutations)
        self._check(names, hypergraph, gram, rules.by_number)

    @classmethod
    def from_configuration(cls, configuration: Configuration) -> "Hypergram":
        """The hypergram that a configuration labels. Its vertices are the `observables`.

        >>> Hypergram.from_configuration(Configuration([["XI", "IX", "XX"]])).vertices
        ('XI', 'IX', 'XX')
        """
        if configuration._words is None:
            raise InputError("A parity system has no anticommutations, and so no hypergram.")
        limits.require_graph(configuration._vertices)
        self = cls.__new__(cls)
        self._names = configuration.observables
        self._hypergraph = configuration._system
        self._gram = configuration._words.gram()
        return self

    def to_configuration(self) -> Configuration:
        """This hypergram with the labels of `labelling`."""
        return Configuration._labelled(self._hypergraph, self._separated, self._names)

    def labelling(self) -> Labelling:
        """Algorithm 1. Raises NotAssignableError if no labelling exists."""
        return describe(self._names, self._minimal, self._separated)

    @property
    def vertices(self) -> tuple[Name, ...]:
        """V: in increasing order if all are integers, otherwise in order of appearance."""
        return self._names

    @property
    def contexts(self) -> Sequence[Context]:
        """H."""
        return Contexts(len(self._hypergraph), lambda: (self._hypergraph, self._names))

    @property
    def anticommutations(self) -> list[tuple[Name, Name]]:
        """G, as pairs of vertices."""
        return self._edges(self._gram)

    @property
    def complement_graph(self) -> list[tuple[Name, Name]]:
        """cplt(H): the pairs of vertices that share no context."""
        return self._edges(_complement(self._hypergraph))

    @property
    def family(self) -> int:
        """1 if G is all of cplt(H), and 2 if some commuting vertices share no context."""
        return 1 if np.array_equal(self._gram, _complement(self._hypergraph)) else 2

    @property
    def reduced(self) -> bool:
        """Whether G has no isolated vertex, and no two vertices with the same neighbours."""
        return self._minimal.are_points()

    @property
    def minimal_qubits(self) -> int:
        """rank(G) / 2."""
        return self._minimal.qubits

    @property
    def assignable(self) -> bool:
        """The assignability condition HG = 0: whether Pauli observables can label it."""
        return self.witness is None

    @cached_property
    def witness(self) -> tuple[Name, Context] | None:
        """A vertex, and a context in which it has an odd number of neighbours; None if HG = 0."""
        # Algorithm 1's labels sum to zero exactly where the rows of G do, and are shorter.
        vectors = self._minimal.vectors()
        uneven = np.zeros(len(self._hypergraph), np.bool_)
        for block, table in self._hypergraph.tables(_BLOCK_WORDS // vectors.shape[1]):
            uneven[block] = np.bitwise_xor.reduce(vectors[table], axis=1).any(axis=1)
        if not uneven.any():
            return None
        odd = int(np.argmax(uneven))
        row = np.bitwise_xor.reduce(self._gram[self._hypergraph.context(odd)])
        return self._names[gf2.first_one(row) or 0], self.contexts[odd]

    @property
    def vertex_bound(self) -> int:
        """2^dim(ker H) - 1: the most vertices that H allows, if G is reduced and HG = 0."""
        return (1 << len(self._names) - len(gf2.span(self._hypergraph.rows()))) - 1

    def __eq__(self, other: object) -> bool:
        """Whether both have the same vertices, contexts and graph, in the same order."""
        if not isinstance(other, Hypergram):
            return NotImplemented
        return (
            self._names == other._names
            and self._hypergraph.same(other._hypergraph)
            and np.array_equal(self._gram, other._gram)
        )

    def __hash__(self) -> int:
        return hash((self._names, len(self._hypergraph)))

    def __repr__(self) -> str:
        if len(self._names) > _REPR_VERTICES:
            return f"<Hypergram of {len(self.contexts):,} contexts, {len(self._names):,} vertices>"
        graph = "" if self.family == 1 else f", {self.anticommutations}"
        return f"Hypergram({list(self.contexts)}{graph})"

    @classmethod
    def _from_parts(
        cls, names: Sequence[Name], contexts: Hypergraph, gram: Packed | None, place: Place
    ) -> "Hypergram":
        """What readers call. `gram` is a simple graph on `names`, or None for cplt(H)."""
        self = cls.__new__(cls)
        self._check(names, contexts, gram, place)
        return self

    def _check(
        self, names: Sequence[Name], contexts: Hypergraph, gram: Packed | None, place: Place
    ) -> None:
        listing.check_names(names)
        limits.require_graph(len(names))
        rules.check_shape(contexts, lambda vertex: f"vertex {names[vertex]}", place)
        for vertex in np.flatnonzero(contexts.degrees == 0).tolist():
            raise InputError(f"Vertex {shorten(names[vertex])} {IN_NO_CONTEXT}")
        self._names, self._hypergraph = tuple(names), contexts
        self._gram = _complement(contexts) if gram is None else gram
        if gram is not None:
            self._check_contexts_commute(place)
        kept = rules.without_repeats(rules.first_copies(contexts), place)
        if kept is not None:
            self._hypergraph = contexts.select(kept)

    def _check_contexts_commute(self, place: Place) -> None:
        clashes = self._gram & self._hypergraph.adjacency()
        if not clashes.any():
            return
        first = int(np.argmax(clashes.any(axis=1)))
        second = gf2.first_one(clashes[first]) or 0
        owners, members = self._hypergraph.owners(), self._hypergraph.members
        index = int(np.intersect1d(owners[members == first], owners[members == second])[0])
        pair = f"{shorten(self._names[first])} and {shorten(self._names[second])}"
        raise InputError(
            f"{place(index)}: vertices {pair} anticommute, so they cannot share a context."
        )

    @cached_property
    def _minimal(self) -> Words:
        return label_graph(self._gram)

    @cached_property
    def _separated(self) -> Words:
        if self.witness is not None:
            raise NotAssignableError(*self.witness)
        return separate(self._minimal, self._hypergraph)

    def _edges(self, graph: Packed) -> list[tuple[Name, Name]]:
        names = self._names
        return [
            (names[i], names[i + j])
            for i, row in enumerate(gf2.to_ints(graph))
            for j in gf2.ones(row >> i)
        ]


IN_NO_CONTEXT = "is in no context, and a hypergram has no such vertex."


def name_vertices(
    contexts: Iterable[Iterable[Name]], place: Place
) -> tuple[list[Name], Hypergraph]:
    return in_order(*listing.intern(contexts, listing.vertex_name, place))


def in_order(names: list[Name], hypergraph: Hypergraph) -> tuple[list[Name], Hypergraph]:
    """The vertices, in increasing order if all are integers, and the contexts over them."""
    if not all(isinstance(name, int) for name in names):
        return names, hypergraph
    position = {name: vertex for vertex, name in enumerate(sorted(names))}
    members = np.array([position[name] for name in names], np.int32)[hypergraph.members]
    return list(position), Hypergraph(len(names), hypergraph.offsets, members)


def gram_from_edges(
    names: Sequence[Name],
    edges: Iterable[Iterable[Name]],
    place: Place = lambda index: f"anticommutation {index + 1}",
) -> Packed:
    """The adjacency matrix of a simple graph on `names`."""
    limits.require_graph(len(names))
    if isinstance(edges, str | dict) or not isinstance(edges, Iterable):
        raise InputError(f"Anticommutations come as a list of pairs, not as '{shorten(edges)}'.")
    position = {name: vertex for vertex, name in enumerate(names)}
    pairs = []
    for index, edge in enumerate(edges):
        try:
            pairs.append(_edge(edge, position))
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
    gram = np.zeros((len(names), gf2.width(len(names))), np.uint64)
    ends = np.array(pairs, np.int64).reshape(-1, 2)
    gf2.set_bits(gram, ends, ends[:, ::-1])
    return gram


def _edge(edge: Any, position: dict[Name, int]) -> list[int]:
    ends = [] if isinstance(edge, str | dict) or not isinstance(edge, Iterable) else list(edge)
    if len(ends) != 2:
        raise InputError(f"an anticommutation is a pair of vertices, not {shorten(edge)}.")
    for end in map(listing.vertex_name, ends):
        if end not in position:
            raise InputError(f"vertex {shorten(end)} {IN_NO_CONTEXT}")
    if ends[0] == ends[1]:
        raise InputError(f"vertex {shorten(ends[0])} cannot anticommute with itself.")
    return [position[end] for end in ends]


def _complement(contexts: Hypergraph) -> Packed:
    return contexts.adjacency() ^ gf2.pack(np.ones(contexts.vertices, np.bool_))
