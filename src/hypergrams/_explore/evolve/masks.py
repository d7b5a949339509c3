"""Between finds and the integers that the kernels work on."""

from typing import NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.words import Words
from hypergrams._core import building
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._explore.evolve.contexts_kernel import Masks, list_contexts
from hypergrams._explore.find import FindData, unproved

_MOST_CONTEXTS = 4096
_EFFORT = 60_000


class Sketch(NamedTuple):
    """Distinct words on this many qubits, and some of the contexts among them."""

    words: Masks
    contexts: Masks
    qubits: int

    @classmethod
    def of(cls, find: FindData) -> "Sketch":
        words = Words.parse(find.labels)
        codes = (words.x[:, 0] << np.uint64(32) | words.z[:, 0]).astype(np.int64)
        return cls(codes, np.fromiter(find.hypergraph.rows(), np.int64), find.qubits)

    def to_find(self) -> FindData:
        """Without the words in no context, on the fewest qubits, with trivial bounds."""
        codes = self.words.astype(np.uint64)[:, None]
        words = Words(self.qubits, codes >> np.uint64(32), codes & np.uint64(0xFFFFFFFF))
        members = [list(gf2.ones(context)) for context in self.contexts.tolist()]
        members.sort(key=lambda context: (len(context), context))
        return unproved(
            building.from_valid_contexts(Hypergraph.from_lists(len(words), members), words)
        )

    @property
    def sizes(self) -> int:
        """Bit k tells whether some context has k members."""
        return sum(1 << size for size in set(np.bitwise_count(self.contexts).tolist()))


def with_all_contexts(words: Masks, qubits: int, sizes: int) -> Sketch:
    """All those of these sizes; or none, if they are too many to list."""
    found = np.zeros(_MOST_CONTEXTS, np.int64)
    count = list_contexts(words, np.zeros_like(words), sizes, found, _EFFORT)
    return Sketch(words, found[: max(count, 0)], qubits)
