"""The words that a copy may use, and the contexts that it may have."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.lines import LineSet

MOST_LISTED_QUBITS = 7
_MOST_QUBITS = 31  # A word is then one machine word.
_INDEXED_QUBITS = 10


class Host:
    """Where copies are listed.

    Attributes:
        words: As the user wrote them.
        qubits: The fewest on which words have the same products.
        points: Those shorter words, as integers.
    """

    def __init__(self, words: Words, short: Words, within: ConfigurationData | None) -> None:
        self.words, self.qubits, self.points = words, short.qubits, short.points()
        self._short, self._within = short, within
        self._by_point = np.argsort(self.points)
        self._sorted_points = self.points[self._by_point]
        self._index = None
        if self.qubits <= _INDEXED_QUBITS:
            self._index = LineSet(self.qubits, self.points).index

    @staticmethod
    def everything(qubits: int) -> "Host":
        """Every word on these qubits, and every context among them."""
        words = LineSet.whole(qubits).words
        return Host(words, words, None)

    @staticmethod
    def of(configuration: ConfigurationData) -> "Host":
        if configuration.words is None or configuration.relabelling is None:
            raise InputError("A parity system has no Pauli words, so it holds no copies.")
        limits.require_graph(configuration.vertices)
        if not configuration.words.are_points():
            raise InputError("To hold copies, the words must be distinct, and none the identity.")
        short = configuration.relabelling.faithful
        if short.qubits > _MOST_QUBITS:
            raise InputError(
                f"The words to look among need {short.qubits:,} qubits, and the limit is"
                f" {_MOST_QUBITS}."
            )
        return Host(configuration.words, short, configuration)

    @cached_property
    def anticommuting(self) -> Packed:
        return self._short.gram()

    @cached_property
    def commuting(self) -> Packed:
        return self.anticommuting ^ gf2.pack(np.ones(len(self.points), np.bool_))

    @cached_property
    def may_share_a_context(self) -> Packed:
        return self.commuting if self._listed is None else self._listed.adjacency()

    def vertices_at(self, points: Indices) -> Indices:
        """The number of each of these words, or -1 if it is not there."""
        if self._index is not None:
            return self._index[points]
        vertices = self._by_point[np.searchsorted(self._sorted_points, points) % len(self.points)]
        return np.where(self.points[vertices] == points, vertices, -1)

    def has_contexts(self, table: Indices) -> Bits:
        """Which rows are contexts here, given that each commutes and has the product +-I."""
        size = table.shape[1]
        if self._listed is None or size not in self._keys:
            is_line = size == 3 and self._listed is None
            return np.full(len(table), self._within is None or is_line)
        known, keys = self._keys[size], _keys_of(table)
        found: Bits = known[np.searchsorted(known, keys) % len(known)] == keys
        return found

    @property
    def _listed(self) -> Hypergraph | None:
        if self._within is None or isinstance(self._within, ImpliedConfiguration):
            return None
        return self._within.system

    @cached_property
    def _keys(self) -> dict[int, NDArray[Any]]:
        """The sorted keys of the contexts of each size."""
        assert self._listed is not None
        tables = self._listed.tables(len(self._listed.members))
        return {table.shape[1]: np.sort(_keys_of(table)) for _, table in tables}


def _keys_of(table: Indices) -> NDArray[Any]:
    """Each row as one value, whatever its order. A graph has fewer than 2^16 vertices."""
    rows = np.zeros((len(table), max(4, table.shape[1])), np.uint16)
    rows[:, : table.shape[1]] = np.sort(table, axis=1)
    key = np.uint64 if rows.shape[1] == 4 else np.dtype((np.void, 2 * rows.shape[1]))
    return rows.view(key)[:, 0]
