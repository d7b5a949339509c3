"""Sorting finds into isomorphism classes. Only finds with the same digest need to be compared.

A canonical form would not do for a store, since it may change with the library that computes it.
"""

from dataclasses import replace

from hypergrams._algebra.words import Words
from hypergrams._core.symmetry.colouring import digest
from hypergrams._core.symmetry.isomorphism import are_isomorphic
from hypergrams._explore.find import FindData


def invariant(find: FindData) -> str:
    """A digest that isomorphic hypergrams share. Stores hold it, so it must never change."""
    return digest(find.hypergraph, Words.parse(find.labels))


def isomorphic(first: FindData, second: FindData) -> bool:
    """Whether a map of vertices keeps both the contexts and the anticommutations."""
    if (first.labels, first.members) == (second.labels, second.members):
        return True
    return are_isomorphic(first.configuration, second.configuration)


def merged(known: FindData, other: FindData) -> FindData:
    """One find for two of the same class, on the fewer qubits and with the better bounds."""
    return replace(
        min(known, other, key=lambda find: (find.profile.qubits, find.graph6 or "")),
        lower=max(known.lower, other.lower),
        upper=min(known.upper, other.upper),
        copies=known.copies + other.copies,
    )


class Classes:
    """One find for each isomorphism class, in order of appearance."""

    def __init__(self) -> None:
        self.finds: list[FindData] = []
        self._indices_by_invariant: dict[str, list[int]] = {}

    def add(self, find: FindData) -> None:
        indices = self._indices_by_invariant.setdefault(invariant(find), [])
        for index in indices:
            if isomorphic(self.finds[index], find):
                self.finds[index] = merged(self.finds[index], find)
                return
        indices.append(len(self.finds))
        self.finds.append(find)
