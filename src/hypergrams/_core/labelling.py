"""Pauli labellings of a hypergram's vertices.

A labelling is *separated* if its words are distinct and none is the identity. H is the context
matrix, with a row for each context and a column for each vertex.
"""

from collections.abc import Callable
from itertools import islice

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.symplectic import Relabelling, with_z_qubits
from hypergrams._algebra.words import Words
from hypergrams._core.hypergraph import Hypergraph

_CANDIDATES = 256  # The most basis vectors that are tried for one new qubit.


def collisions(words: Words) -> list[list[int]]:
    """The groups of vertices that share a word, or have the identity."""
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
    return with_z_qubits(words, columns)


def shortest_separated(relabelling: Relabelling, contexts: Callable[[], Hypergraph]) -> Words:
    """A configuration's minimal labels, made distinct on as few further qubits as we can find.

    `contexts` is called only if it is needed, since it may have to list implied lines.
    """
    minimal, faithful = relabelling
    if minimal.are_points():
        return minimal
    # The configuration's own labels separate too, and one further qubit cannot be beaten.
    if faithful.are_points() and faithful.qubits <= minimal.qubits + 1:
        return faithful
    candidates = faithful, separate(minimal, contexts())
    return min(candidates, key=lambda words: (not words.are_points(), words.qubits))


def _splitter(classes: Indices, kernel: gf2.Packed) -> Bits:
    """A kernel vector that splits many pairs within the classes, built greedily; zero if none.

    A *class* is a set of vertices that share a word. A vector *splits* a pair if it holds just one.
    """
    sizes = np.bincount(classes)

    def pairs_split(vector: Bits) -> int:
        inside = np.bincount(classes[vector], minlength=len(sizes))
        return int(inside @ (sizes - inside))

    best, best_split = np.zeros(len(classes), np.bool_), 0
    basis = (gf2.unpack(row, len(classes)) for row in kernel)
    useful = (vector for vector in basis if pairs_split(vector) > 0)
    for vector in islice(useful, _CANDIDATES):
        if (split := pairs_split(best ^ vector)) > best_split:
            best, best_split = best ^ vector, split
    return best
