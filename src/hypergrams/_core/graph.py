"""Bare graphs of anticommutations, which have no contexts yet."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Packed
from hypergrams._algebra.symplectic import label_graph
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, shorten
from hypergrams._core import building, listing
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.labelling import separate
from hypergrams._core.listing import Name
from hypergrams._core.rules import Place

IN_NO_CONTEXT = "is in no context, and a hypergram has no such vertex."


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph: `gram` is symmetric, with a zero diagonal."""

    names: tuple[Name, ...]
    gram: Packed
    positional: bool = False  # The names only number the rows of a matrix.

    @staticmethod
    def empty() -> "Graph":
        return Graph((), gf2.from_ints([], 0))

    @cached_property
    def minimal(self) -> Words:
        """Algorithm 1's labels, on rank(G) / 2 qubits."""
        return label_graph(self.gram)

    @property
    def separated(self) -> Words:
        """`minimal`, with qubits added to make the labels distinct."""
        return separate(self.minimal, Hypergraph.from_lists(len(self.names), []))

    def with_contexts(self, rule: building.Rule, account: Account = AT_ONCE) -> ConfigurationData:
        """The possible contexts are the independent sets in the kernel of the graph."""
        return building.among_words(self.minimal, rule, self.names, account)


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
    """The two vertices of an edge that is given by their names."""
    ends = [] if isinstance(edge, str | dict) or not isinstance(edge, Iterable) else list(edge)
    if len(ends) != 2:
        raise InputError(f"an anticommutation is a pair of vertices, not {shorten(edge)}.")
    for end in map(listing.vertex_name, ends):
        if end not in position:
            raise InputError(f"vertex {shorten(end)} {IN_NO_CONTEXT}")
    if ends[0] == ends[1]:
        raise InputError(f"vertex {shorten(ends[0])} cannot anticommute with itself.")
    return [position[end] for end in ends]
