"""Between finds and the integers that the kernels work on."""

from typing import NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.words import Words
from hypergrams._core import building
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._explore.bits_kernel import Ints
from hypergrams._explore.evolve import X_SHIFT, Z_MASK
from hypergrams._explore.evolve.contexts_kernel import list_contexts
from hypergrams._explore.find import FindData, unproved

_MOST_CONTEXTS = 4096
_EFFORT = 60_000


class Trial(NamedTuple):
    """Distinct words on this many qubits, and some of the contexts among them."""

    words: Ints
    contexts: Ints
    qubits: int

    @classmethod
    def of(cls, find: FindData) -> "Trial":
        words = Words.parse(find.labels)
        codes = ((words.x[:, 0] << X_SHIFT) | words.z[:, 0]).astype(np.int64)
        return cls(codes, np.fromiter(find.hypergraph.rows(), np.int64), words.qubits)

    def to_find(self) -> FindData:
        """Without the words in no context, on the fewest qubits, with trivial bounds."""
        codes = self.words.astype(np.uint64)[:, None]
        words = Words(self.qubits, codes >> np.uint64(X_SHIFT), codes & np.uint64(Z_MASK))
        members = [list(gf2.ones(context)) for context in self.contexts.tolist()]
        members.sort(key=lambda context: (len(context), context))
        contexts = Hypergraph.from_lists(len(words), members)
        return unproved(building.from_valid_contexts(contexts, words))

    @property
    def sizes(self) -> int:
        """The mask of the sizes that its contexts have."""
        return sum(1 << size for size in set(np.bitwise_count(self.contexts).tolist()))


def with_all_contexts(words: Ints, qubits: int, sizes: int) -> Trial:
    """The words with all their contexts of these sizes; or with none, if those are too many."""
    found = np.zeros(_MOST_CONTEXTS, np.int64)
    count = list_contexts(words, np.zeros_like(words), sizes, found, _EFFORT)
    return Trial(words, found[: max(count, 0)], qubits)
