"""The moves of the evolution, each from nothing or from earlier finds to some new sketches."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._explore.evolve.choice_kernel import new_game, play
from hypergrams._explore.evolve.contexts_kernel import Masks
from hypergrams._explore.evolve.masks import Sketch, with_all_contexts
from hypergrams._explore.evolve.words_kernel import anneal, propose_words
from hypergrams._explore.find import FindData

LEAST_OBSERVABLES = 9
# The words of more qubits than this rarely meet in contexts, except within products.
_FRESH_QUBITS = (2, 3, 3, 3, 3, 3, 4, 4)
_LONGEST_DRAWN = 8
_ANNEALING_MOVES = 6000
_TURNS = 600
_MOST_PRODUCT_CONTEXTS = 4096


@dataclass(frozen=True)
class Limits:
    """The most that a find may have."""

    observables: int
    longest_context: int
    qubits: int

    def allow(self, observables: int, longest_context: int, qubits: int) -> bool:
        return (
            observables <= self.observables
            and longest_context <= self.longest_context
            and qubits <= self.qubits
        )

    def allow_product(self, first: FindData, second: FindData) -> bool:
        return first.contexts * second.contexts <= _MOST_PRODUCT_CONTEXTS and self.allow(
            first.observables + second.observables,
            first.longest_context + second.longest_context,
            first.qubits + second.qubits,
        )


class Moves:
    """Each move yields its sketches, and counts in `examined` the configurations that it scores."""

    def __init__(self, limits: Limits, rng: np.random.Generator) -> None:
        self.examined = 0
        self._limits, self._rng = limits, rng

    def fresh(self) -> Iterator[Sketch]:
        """Anneal random words."""
        rng, limits = self._rng, self._limits
        qubits = min(int(rng.choice(_FRESH_QUBITS)), limits.qubits)
        most = min(limits.observables, 4**qubits - 1)
        count = most if rng.random() < 0.5 else int(rng.integers(LEAST_OBSERVABLES, most + 1))
        points = 1 + rng.choice(4**qubits - 1, count, replace=False)
        words = points >> qubits << 32 | points & (1 << qubits) - 1
        yield from self._anneal(words, qubits, self._some_sizes(qubits), heat=1.0)

    def tune(self, parent: Sketch) -> Iterator[Sketch]:
        """Anneal its words gently."""
        yield from self._rework(parent.words, parent.qubits, parent)

    def grow(self, parent: Sketch) -> Iterator[Sketch]:
        """Add words that complete contexts, at times with a new qubit to explore."""
        qubits = min(parent.qubits + (self._rng.random() < 0.2), self._limits.qubits)
        room = self._limits.observables - len(parent.words)
        extra = min(room, int(self._rng.geometric(0.4)))
        words = propose_words(parent.words, extra, qubits, parent.sizes, self._seed())
        yield from self._rework(words, qubits, parent)

    def prune(self, parent: Sketch) -> Iterator[Sketch]:
        """Drop words, mostly those in few contexts."""
        count = len(parent.words)
        degrees = (parent.contexts[:, None] >> np.arange(count) & 1).sum(axis=0)
        order = np.argsort(degrees * self._rng.uniform(0.5, 1, count))
        dropped = min(int(self._rng.geometric(0.5)), count - LEAST_OBSERVABLES)
        yield from self._rework(parent.words[order[dropped:]], parent.qubits, parent)

    def choose(self, parent: Sketch) -> Iterator[Sketch]:
        """Keep its words, and look for better contexts among them."""
        sizes = parent.sizes
        if self._rng.random() < 0.5:
            sizes |= self._some_sizes(parent.qubits)
        contexts = with_all_contexts(parent.words, parent.qubits, sizes).contexts
        offered = parent._replace(contexts=np.union1d(contexts, parent.contexts))
        chosen = np.isin(offered.contexts, parent.contexts)
        size = max(5, round(len(parent.contexts) * self._rng.uniform(0.6, 1.2)))
        yield self._play(offered, chosen, 0)
        yield self._play(offered, chosen, min(size, len(chosen)))

    def multiply(self, first: Sketch, second: Sketch) -> Iterator[Sketch]:
        """Side by side on separate qubits, with each union of a context from either."""
        words = np.concatenate([first.words, second.words << first.qubits])
        contexts = first.contexts[:, None] | second.contexts << len(first.words)
        yield Sketch(words, contexts.ravel(), first.qubits + second.qubits)

    def overlay(self, first: Sketch, second: Sketch) -> Iterator[Sketch]:
        """Pool the words of both on the same qubits, as many as may be."""
        others = self._rng.permutation(np.setdiff1d(second.words, first.words))
        words = np.concatenate([first.words, others])[: self._limits.observables]
        yield from self._rework(words, max(first.qubits, second.qubits), first)

    def _rework(self, words: Masks, qubits: int, parent: Sketch) -> Iterator[Sketch]:
        sizes = parent.sizes if self._rng.random() < 0.7 else self._some_sizes(qubits)
        if self._rng.random() < 0.5:
            # Annealing scores all the contexts, and so may spoil words that suit a choice of them.
            yield from self._with_choice(with_all_contexts(words, qubits, sizes))
        else:
            yield from self._anneal(words.copy(), qubits, sizes, self._rng.uniform(0.2, 0.8))

    def _anneal(self, words: Masks, qubits: int, sizes: int, heat: float) -> Iterator[Sketch]:
        hot = heat * 0.2 / len(words)
        self.examined += anneal(words, qubits, sizes, _ANNEALING_MOVES, hot, hot / 4, self._seed())
        yield from self._with_choice(with_all_contexts(words, qubits, sizes))

    def _with_choice(self, sketch: Sketch) -> Iterator[Sketch]:
        if len(sketch.contexts):
            yield sketch
            yield self._play(sketch, np.ones(len(sketch.contexts), np.bool_), 0)

    def _play(self, offered: Sketch, chosen: Bits, size: int) -> Sketch:
        best = np.zeros_like(chosen)
        turns = _TURNS * int(self._rng.choice([1, 1, 4]))
        game = new_game(offered.words, offered.contexts, chosen)
        play(game, size, turns, self._rng.uniform(0.05, 0.5), self._seed(), best)
        self.examined += turns
        return offered._replace(contexts=offered.contexts[best])

    def _some_sizes(self, qubits: int) -> int:
        """All the sizes up to some limit, or the last one or two of them."""
        most = min(self._limits.longest_context, 2**qubits - 1, _LONGEST_DRAWN)
        longest = min(most, 2 + int(self._rng.geometric(0.3)))
        if self._rng.random() < 0.3:
            longest = min(most, 4)
        shortest = int(self._rng.choice([3, 3, max(3, longest - 1), longest]))
        # No context on three qubits has five or six members, so keep one size that can occur.
        return (2 << longest) - (1 << min(shortest, 4 if qubits == 3 else shortest))

    def _seed(self) -> int:
        return int(self._rng.integers(2**31))
