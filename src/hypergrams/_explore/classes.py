"""Telling isomorphism classes of finds apart: a digest picks the suspects, and a search decides.

A canonical form would not do for a store, since it may change with the library that computes it.
"""

import hashlib
from dataclasses import replace
from typing import Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Packed
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError
from hypergrams._base.extras import require
from hypergrams._core.symmetry.isomorphism import find_matching
from hypergrams._explore.find import Find

_ROUNDS = 3


def invariant(find: Find) -> str:
    """A digest that isomorphic hypergrams share. Stores hold it, so it must never change."""
    contexts, count = find._hypergraph, find.observables
    graph = _graph(find).astype(np.float64)
    together = gf2.unpack(contexts.adjacency(), count).astype(np.float64)
    # Counts of short walks tell apart most of the regular structures that plain refinement cannot.
    pairs = np.zeros((count, count), np.uint64)
    for walks in (graph, together, graph @ graph, graph @ together):
        pairs = _mixed(pairs + walks.astype(np.uint64))
    colours = contexts.degrees.astype(np.uint64)
    for _ in range(_ROUNDS):
        hashed = _mixed(colours)
        sums = _mixed(np.add.reduceat(hashed[contexts.members], contexts.offsets[:-1]))
        colours = hashed + _mixed(pairs + hashed).sum(axis=1)
        np.add.at(colours, contexts.members, np.repeat(sums, contexts.sizes))
    return hashlib.sha256(np.sort(colours).astype("<u8").tobytes()).hexdigest()[:32]


def isomorphic(first: Find, second: Find) -> bool:
    """Whether a map of vertices keeps both the contexts and the anticommutations."""
    if (first.labels, first._members) == (second.labels, second._members):
        return True
    try:
        return find_matching(first.configuration, second.configuration) is not None
    except InputError:
        # That search does not prune by symmetry, and gave up. BLISS does, but is slow to import.
        (left, left_colours), (right, right_colours) = _coloured(first), _coloured(second)
        return bool(left.isomorphic_bliss(right, color1=left_colours, color2=right_colours))


def merged(known: Find, other: Find) -> Find:
    """One find for two of the same class, with the better of their bounds."""
    return replace(
        min(known, other, key=lambda find: (find.qubits, find.graph6 or "")),
        lower=max(known.lower, other.lower),
        upper=min(known.upper, other.upper),
        copies=known.copies + other.copies,
    )


class Classes:
    """One find for each isomorphism class, in order of appearance."""

    def __init__(self) -> None:
        self.finds: list[Find] = []
        self._suspects: dict[str, list[int]] = {}

    def add(self, find: Find) -> None:
        suspects = self._suspects.setdefault(invariant(find), [])
        for index in suspects:
            if isomorphic(self.finds[index], find):
                self.finds[index] = merged(self.finds[index], find)
                return
        suspects.append(len(self.finds))
        self.finds.append(find)


def _graph(find: Find) -> Bits:
    return gf2.unpack(Words.parse(find.labels).gram(), find.observables)


def _coloured(find: Find) -> tuple[Any, list[int]]:
    """G, and a node of another colour for each context."""
    contexts, count = find._hypergraph, find.observables
    incidences = np.column_stack([contexts.members, count + contexts.owners()])
    edges = np.vstack([np.argwhere(np.triu(_graph(find))), incidences])
    graph = require("igraph", "explore").Graph(count + len(contexts), edges.tolist())
    return graph, [0] * count + [1] * len(contexts)


def _mixed(values: Packed) -> Packed:
    for _ in range(2):
        values = (values + np.uint64(1)) * np.uint64(0xBF58476D1CE4E5B9)
        values ^= values >> np.uint64(31)
    return values
