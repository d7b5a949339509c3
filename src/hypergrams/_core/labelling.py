"""Pauli labellings of a hypergram's vertices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.words import Words
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.listing import Name

_CANDIDATES = 256


@dataclass(frozen=True, kw_only=True)
class Labelling:
    """The output of Algorithm 1.

    Attributes:
        labels: The Pauli word of each vertex.
        qubits: The length of the words.
        minimal_qubits: rank(G) / 2. Any further qubits carry only I and Z, and separate vertices
            that Algorithm 1 gives one label.
        injective: Whether the words are distinct and none is the identity.
        collisions: The groups of vertices to which Algorithm 1 alone gives one label, or the
            identity. There are none exactly when the graph is reduced.
    """

    labels: Mapping[Name, str]
    qubits: int
    minimal_qubits: int
    injective: bool
    collisions: tuple[tuple[Name, ...], ...]


def describe(names: Sequence[Name], minimal: Words, separated: Words) -> Labelling:
    return Labelling(
        labels=dict(zip(names, separated.strings(), strict=True)),
        qubits=separated.qubits,
        minimal_qubits=minimal.qubits,
        injective=separated.are_points(),
        collisions=tuple(tuple(names[v] for v in group) for group in collisions(minimal)),
    )


def collisions(words: Words) -> list[list[int]]:
    classes = gf2.row_classes(words.vectors())
    groups: dict[int, list[int]] = {}
    for vertex in np.flatnonzero((np.bincount(classes)[classes] > 1) | words.is_identity()):
        groups.setdefault(classes[vertex], []).append(int(vertex))
    return list(groups.values())


def separate(words: Words, contexts: Hypergraph) -> Words:
    """Add Z-only qubits until every two vertices that H can tell apart have different words.

    A qubit's Z marks a vector in the kernel of H, so no product and no sign changes.
    """
    if words.are_points():
        return words
    # A last, extra vertex stands for the identity, which the others must also differ from.
    count = len(words) + 1
    kernel = gf2.from_ints(gf2.kernel(contexts.rows(), len(words)), count)
    vectors = words.vectors()
    classes = gf2.row_classes(np.vstack([vectors, np.zeros_like(vectors[:1])]))
    columns = []
    while (column := _splitter(classes, kernel)).any():
        columns.append(column[:-1])
        classes = np.unique(2 * classes + column, return_inverse=True)[1]
    z = np.array(columns, np.bool_).reshape(len(columns), len(words)).T
    return words.tensor(Words.from_bits(np.zeros_like(z), z))


def _splitter(classes: Indices, kernel: gf2.Packed) -> Bits:
    """A kernel vector that splits many pairs within the classes, built greedily; zero if none."""
    sizes = np.bincount(classes)

    def pairs_split(vector: Bits) -> int:
        inside = np.bincount(classes[vector], minlength=len(sizes))
        return int(inside @ (sizes - inside))

    best, score = np.zeros(len(classes), np.bool_), 0
    basis = (gf2.unpack(row, len(classes)) for row in kernel)
    for vector in islice(filter(pairs_split, basis), _CANDIDATES):
        if (gain := pairs_split(best ^ vector)) > score:
            best, score = best ^ vector, gain
    return best
