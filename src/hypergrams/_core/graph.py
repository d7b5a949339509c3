"""Bare graphs of anticommutations, which have no contexts yet."""

from dataclasses import dataclass

from hypergrams._algebra.gf2 import Packed, from_ints
from hypergrams._algebra.symplectic import label_graph
from hypergrams._core.configuration import Configuration, Rule
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.labelling import Labelling, describe, separate
from hypergrams._core.listing import Name


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph: `gram` is symmetric, with a zero diagonal."""

    names: tuple[Name, ...]
    gram: Packed
    positional: bool = False  # The names only number the rows of a matrix.

    @staticmethod
    def empty() -> "Graph":
        return Graph((), from_ints([], 0))

    def labelling(self) -> Labelling:
        minimal = label_graph(self.gram)
        no_contexts = Hypergraph.from_lists(len(self.names), [])
        return describe(self.names, minimal, separate(minimal, no_contexts))

    def with_contexts(self, rule: Rule) -> Configuration:
        """The possible contexts are the independent sets in the kernel of the graph."""
        return Configuration._among(label_graph(self.gram), rule, self.names)
