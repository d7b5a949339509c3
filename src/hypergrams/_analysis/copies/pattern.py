"""The hypergram whose copies are sought, with its even sets and its automorphisms."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError
from hypergrams._base.supervisor import Heed
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.even_sets import even_basis
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.automorphisms import THOROUGH_WORK, Group, automorphisms
from hypergrams._core.symmetry.structures import Structure, of_configuration
from hypergrams._core.weights import without_weights

_MOST_VERTICES = 5_000
_MOST_CONTEXTS = 2_000_000


@dataclass(frozen=True, eq=False)
class Pattern:
    """Every labelling is `minimal` with some Z-only qubits, moved by a Clifford operator.

    Attributes:
        minimal: Algorithm 1's labels.
        extra: Even sets that complete the columns of `minimal` to a basis of all even sets. The
            words with Z on a further qubit are a sum of these.
    """

    contexts: Hypergraph
    minimal: Words
    extra: list[int]
    group: Group

    @staticmethod
    def of(configuration: ConfigurationData, heed: Heed) -> "Pattern":
        if configuration.words is None or configuration.relabelling is None:
            raise InputError(
                "A parity system has no anticommutations, and so no copies. The pattern is contexts"
                " of Pauli words, or a hypergram."
            )
        vertices, count = configuration.vertices, configuration.context_count
        if vertices > _MOST_VERTICES or count > _MOST_CONTEXTS:
            raise InputError(
                f"This pattern has {vertices:,} observables and {count:,} contexts, and the limits"
                f" are {_MOST_VERTICES:,} and {_MOST_CONTEXTS:,}."
            )
        contexts, minimal = configuration.system, configuration.relabelling.minimal
        known = gf2.span(minimal.columns())
        extra = [even_set for even_set in even_basis(contexts) if known.add(even_set) is None]
        group = whole_group(of_configuration(without_weights(configuration)), heed)
        return Pattern(contexts, minimal, extra, group)

    @property
    def dimension(self) -> int:
        """That of the space of even sets: the largest span that a labelling can have."""
        return 2 * self.minimal.qubits + len(self.extra)

    def twin_differences(self) -> list[int]:
        """For each two vertices with one label in `minimal`, which of `extra` tell them apart.

        The identity counts as a vertex. Bit k of a difference stands for `extra[k]`.
        """
        count = self.contexts.vertices + 1
        marks = np.array(
            gf2.to_ints(gf2.transpose(gf2.from_ints(self.extra, count), count)), object
        )
        vectors = self.minimal.vectors()
        labels = gf2.row_classes(np.vstack([vectors, np.zeros_like(vectors[:1])]))
        differences: set[int] = set()
        for vertex in range(count):
            twins = np.flatnonzero(labels[:vertex] == labels[vertex])
            differences.update(marks[twins] ^ marks[vertex])
        return sorted(differences)


def whole_group(structure: Structure, heed: Heed) -> Group:
    group = automorphisms(structure, THOROUGH_WORK, heed)
    if group is None:
        raise InputError(
            "The search for the symmetries of this pattern gave up, so its copies are not counted."
        )
    return group
