"""Hypergrams: the abstract structure that determines the degree."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Packed
from hypergrams._algebra.symplectic import label_graph
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, NotAssignableError, shorten
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import ConfigurationData, ListedConfiguration
from hypergrams._core.graph import IN_NO_CONTEXT
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.labelling import separate
from hypergrams._core.listing import Name
from hypergrams._core.rules import Place

_BLOCK_WORDS = 1 << 20
_DEFAULT_GRAPH = (
    "G was taken as cplt(H), the largest graph, in which all vertices that share no context"
    " anticommute. A smaller G may fit: give one, or try `hypergrams search gram`."
)


@dataclass(frozen=True, eq=False)
class HypergramData:
    """The paper's (V, H, G): vertex names, contexts, and the matrix of anticommutations.

    Attributes:
        is_default_graph: Whether cplt(H) was taken for G, which was not listed.
    """

    names: tuple[Name, ...]
    contexts: Hypergraph
    gram: Packed
    is_default_graph: bool = False

    @staticmethod
    def of(configuration: ConfigurationData) -> "HypergramData":
        """The hypergram that a configuration labels."""
        if configuration.words is None:
            raise InputError("A parity system has no anticommutations, and so no hypergram.")
        limits.require_graph(configuration.vertices)
        gram = configuration.words.gram()
        return HypergramData(configuration.observables, configuration.system, gram)

    @staticmethod
    def checked(
        names: Sequence[Name],
        contexts: Hypergraph,
        gram: Packed | None,
        place: Place,
        account: Account = AT_ONCE,
    ) -> "HypergramData":
        """From unchecked contexts. `gram` is a simple graph on `names`, or None for cplt(H)."""
        listing.check_names(names)
        limits.require_graph(len(names))
        rules.check_shape(contexts, lambda vertex: f"vertex {names[vertex]}", place)
        if not contexts.degrees.all():
            unused = names[int(np.argmin(contexts.degrees))]
            raise InputError(f"Vertex {shorten(unused)} {IN_NO_CONTEXT}")
        is_default_graph = gram is None
        if gram is None:
            gram = complement_graph(contexts)
        else:
            _check_contexts_commute(names, contexts, gram, place)
        distinct = rules.without_repeats(rules.first_copies(contexts), place, account)
        if distinct is not None:
            contexts = contexts.select(distinct)
        return HypergramData(tuple(names), contexts, gram, is_default_graph)

    @cached_property
    def minimal(self) -> Words:
        """Algorithm 1's labels, on rank(G) / 2 qubits."""
        return label_graph(self.gram)

    @cached_property
    def separated(self) -> Words:
        """`minimal`, made distinct where H allows. Raises NotAssignableError unless HG = 0."""
        if self.witness is not None:
            raise NotAssignableError(*self.witness, _DEFAULT_GRAPH if self.is_default_graph else "")
        return separate(self.minimal, self.contexts)

    @cached_property
    def witness(self) -> tuple[Name, tuple[Name, ...]] | None:
        """A vertex, and a context in which it has an odd number of neighbours; None if HG = 0."""
        # Algorithm 1's labels sum to zero exactly where the rows of G do, and are shorter.
        vectors = self.minimal.vectors()
        failing = np.zeros(len(self.contexts), np.bool_)
        for block, table in self.contexts.tables(_BLOCK_WORDS // vectors.shape[1]):
            failing[block] = np.bitwise_xor.reduce(vectors[table], axis=1).any(axis=1)
        if not failing.any():
            return None
        context = self.contexts.context(int(np.argmax(failing)))
        vertex = gf2.first_one(np.bitwise_xor.reduce(self.gram[context]))
        assert vertex is not None
        return self.names[vertex], tuple(self.names[member] for member in context)

    def to_configuration(self) -> ListedConfiguration:
        return building.from_valid_contexts(self.contexts, self.separated, self.names)


def complement_graph(contexts: Hypergraph) -> Packed:
    """cplt(H): the matrix of the pairs of vertices that share no context."""
    return contexts.adjacency() ^ gf2.pack(np.ones(contexts.vertices, np.bool_))


def name_vertices(
    contexts: Iterable[Iterable[Name]], place: Place
) -> tuple[list[Name], Hypergraph]:
    """The vertices of contexts of names, ordered as by `in_order`, and the contexts over them."""
    return in_order(*listing.intern(contexts, listing.vertex_name, place))


def in_order(names: list[Name], contexts: Hypergraph) -> tuple[list[Name], Hypergraph]:
    """The vertices, in increasing order if all are integers, and the contexts over them."""
    if not all(isinstance(name, int) for name in names):
        return names, contexts
    position = {name: vertex for vertex, name in enumerate(sorted(names))}
    members = np.array([position[name] for name in names], np.int32)[contexts.members]
    return list(position), Hypergraph(len(names), contexts.offsets, members)


def _check_contexts_commute(
    names: Sequence[Name], contexts: Hypergraph, gram: Packed, place: Place
) -> None:
    clashes = gram & contexts.adjacency()
    if not clashes.any():
        return
    first = int(np.argmax(clashes.any(axis=1)))
    second = gf2.first_one(clashes[first])
    assert second is not None
    owners, members = contexts.owners(), contexts.members
    shared = int(np.intersect1d(owners[members == first], owners[members == second])[0])
    pair = f"{shorten(names[first])} and {shorten(names[second])}"
    raise InputError(
        f"{place(shared)}: vertices {pair} anticommute, so they cannot share a context."
    )
