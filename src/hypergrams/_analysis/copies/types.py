"""The *type* of a copy: the weights of its words, its span and its number of negative contexts."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.words import Words
from hypergrams._core import rules
from hypergrams._core.hypergraph import Hypergraph

_BLOCK_MEMBERS = 1 << 20


class Type(NamedTuple):
    """A field is None if the copies are not sorted by it.

    Attributes:
        weights: How many words have 1, 2, ... letters other than I.
    """

    weights: tuple[int, ...] | None
    span: int | None
    negative: int | None

    def only(self, keys: tuple[str, ...]) -> "Type":
        return self._replace(**{key: None for key in self._fields if key not in keys})


def weight_counts(weights: Indices, qubits: int) -> Indices:
    """From a row of the weights of its words for each copy, the rows of `Type.weights`."""
    cells = weights + (qubits + 1) * np.arange(len(weights))[:, None]
    counts = np.bincount(cells.ravel(), minlength=(qubits + 1) * len(weights))
    return counts.reshape(-1, qubits + 1)[:, 1:]


def distinct_rows(table: Indices) -> tuple[Indices, Indices]:
    """The distinct rows, and which of them each row is."""
    classes = gf2.row_classes(table.astype(np.uint64))
    return table[np.unique(classes, return_index=True)[1]], classes


def types_of(
    contexts: Hypergraph, words: Words, labellings: Indices, span: int, *, signed: bool
) -> Counter[Type]:
    """How many labellings have each type. Each is a row of numbers of `words`."""
    types: Counter[Type] = Counter()
    letters = gf2.weights(words.x | words.z)
    size = max(1, _BLOCK_MEMBERS // max(len(contexts.members), words.qubits))
    for start in range(0, len(labellings), size):
        block = labellings[start : start + size]
        negative = _negative_counts(contexts, words, block) if signed else np.zeros(len(block), int)
        weights = weight_counts(letters[block], words.qubits)
        rows, classes = distinct_rows(np.column_stack([weights, negative]))
        for row, count in zip(rows.tolist(), np.bincount(classes).tolist(), strict=True):
            types[Type(tuple(row[:-1]), span, row[-1])] += count
    return types


def _negative_counts(contexts: Hypergraph, words: Words, labellings: Indices) -> Indices:
    offsets = np.append(0, np.cumsum(np.tile(contexts.sizes, len(labellings))))
    together = Hypergraph(len(words), offsets, labellings[:, contexts.members].ravel())
    counts: Indices = rules.context_signs(together, words).reshape(len(labellings), -1).sum(axis=1)
    return counts
