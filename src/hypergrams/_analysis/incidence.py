"""How observables meet: the paper's family 1 or 2, and the conditions of a magic set."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2, points
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph

# From this many words, one transform counts the commuting pairs faster than comparing them does.
_TRANSFORM_FROM = 2000


@dataclass(frozen=True, kw_only=True)
class MagicConditions:
    """The three conditions of a magic set. True if all hold, which proves contextuality.

    A parity system can meet them and yet have no quantum solution, as CHSH does.

    Attributes:
        parity: Every observable is in an even number of contexts.
        oddness: The number of negative contexts is odd.
        incidence: Two observables share at most one context.
    """

    parity: bool
    oddness: bool
    incidence: bool

    def __bool__(self) -> bool:
        return self.parity and self.oddness and self.incidence


def classify(configuration: ConfigurationData) -> tuple[int | None, MagicConditions]:
    """The paper's family (None for a parity system), and the conditions of a magic set."""
    # `adjacent` counts the pairs that share a context, and `in_contexts` each once a context.
    if isinstance(configuration, ImpliedConfiguration):
        negative = configuration.negative_contexts
        adjacent = in_contexts = 3 * configuration.context_count
    else:
        system = configuration.system
        # The unsigned words decide: a minus sign on one member alone proves nothing.
        negative = int(system.negative.sum())
        adjacent = _adjacent_pairs(system)
        in_contexts = int(system.sizes @ (system.sizes - 1)) // 2
    parity, oddness = not (configuration.degrees % 2).any(), negative % 2 == 1
    magic = MagicConditions(parity=parity, oddness=oddness, incidence=adjacent == in_contexts)
    if configuration.is_polar_space:
        # Two commuting points of a quadric, or of W_n, span a line of it.
        return 1, magic
    if configuration.relabelling is None:
        return None, magic
    # In family 1, any two observables that commute share a context.
    family = 1 if adjacent == _commuting_pairs(configuration.relabelling.minimal) else 2
    return family, magic


def _adjacent_pairs(contexts: Hypergraph) -> int:
    """How many pairs of vertices share a context."""
    if contexts.vertices <= limits.GRAPH_VERTICES:
        return (int(gf2.weights(contexts.adjacency()).sum()) - contexts.vertices) // 2
    from scipy.sparse import csr_array

    matrix = csr_array((np.ones(len(contexts.members), bool), contexts.members, contexts.offsets))
    return (int((matrix.T @ matrix).nnz) - contexts.vertices) // 2


def _commuting_pairs(words: Words) -> int:
    count, qubits = len(words), words.qubits
    if count >= _TRANSFORM_FROM and qubits <= limits.IMPLIED_QUBITS:
        spectrum = walsh_hadamard(np.bincount(words.points(), minlength=4**qubits))
        # Over the ordered pairs, equal ones included: the commuting less the anticommuting.
        balance = int(spectrum[points.dual(qubits, words.points())].sum())
        return ((count * count + balance) // 2 - count) // 2
    if count <= limits.GRAPH_VERTICES:
        return (count * (count - 1) - int(gf2.weights(words.gram()).sum())) // 2
    return sum(int((~words[:k].anticommute(words[k : k + 1])).sum()) for k in range(count))
