"""The moves of the evolution, each from nothing or from earlier finds to some trials."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._explore.bits_kernel import Ints
from hypergrams._explore.evolve import X_SHIFT
from hypergrams._explore.evolve.choice_kernel import improve_choice, new_choice
from hypergrams._explore.evolve.trial import Trial, with_all_contexts
from hypergrams._explore.evolve.words_kernel import anneal, propose_words
from hypergrams._explore.find import Profile

# The magic square and the pentagram have the fewest observables and contexts of any proof.
LEAST_OBSERVABLES = 9
_LEAST_CONTEXTS = 5
# The words of more qubits than this rarely meet in contexts, except within products.
_FRESH_QUBITS = (2, 3, 3, 3, 3, 3, 4, 4)
_LONGEST_DRAWN = 8
_ANNEALING_TURNS = 6000
_CHOICE_TURNS = 600
_MOST_PRODUCT_CONTEXTS = 4096


@dataclass(frozen=True)
class Limits:
    """The most that a find may have. Its `repr` is part of the key of a stored step."""

    observables: int
    longest_context: int
    qubits: int

    def allow(self, *parts: Profile) -> bool:
        """Whether one find is within the limits, or the product of several."""
        return (
            sum(part.observables for part in parts) <= self.observables
            and sum(part.longest_context for part in parts) <= self.longest_context
            and sum(part.qubits for part in parts) <= self.qubits
        )

    def allow_product(self, first: Profile, second: Profile) -> bool:
        contexts = first.contexts * second.contexts
        return contexts <= _MOST_PRODUCT_CONTEXTS and self.allow(first, second)


class Moves:
    """Each move yields its trials, and counts in `examined` the configurations that it scores."""

    def __init__(self, limits: Limits, rng: np.random.Generator) -> None:
        self.examined = 0
        self.limits, self._rng = limits, rng

    def fresh(self) -> Iterator[Trial]:
        """Anneal random words."""
        rng, limits = self._rng, self.limits
        qubits = min(int(rng.choice(_FRESH_QUBITS)), limits.qubits)
        most = min(limits.observables, 4**qubits - 1)
        count = most if rng.random() < 0.5 else int(rng.integers(LEAST_OBSERVABLES, most + 1))
        points = 1 + rng.choice(4**qubits - 1, count, replace=False)
        x, z = np.divmod(points, 2**qubits)
        yield from self._anneal((x << X_SHIFT) | z, qubits, self._draw_sizes(qubits), heat=1.0)

    def tune(self, parent: Trial) -> Iterator[Trial]:
        """Start again from its own words."""
        yield from self._rework(parent.words, parent.qubits, parent)

    def grow(self, parent: Trial) -> Iterator[Trial]:
        """Add words that complete contexts, at times with a new qubit to explore."""
        new_qubits = 1 if self._rng.random() < 0.2 else 0
        qubits = min(parent.qubits + new_qubits, self.limits.qubits)
        room = self.limits.observables - len(parent.words)
        extra = min(room, int(self._rng.geometric(0.4)))
        words = propose_words(parent.words, extra, qubits, parent.sizes, self.kernel_seed())
        yield from self._rework(words, qubits, parent)

    def prune(self, parent: Trial) -> Iterator[Trial]:
        """Drop words, mostly those in few contexts."""
        count = len(parent.words)
        degrees = ((parent.contexts[:, None] >> np.arange(count)) & 1).sum(axis=0)
        order = np.argsort(degrees * self._rng.uniform(0.5, 1, count))
        dropped = min(int(self._rng.geometric(0.5)), count - LEAST_OBSERVABLES)
        yield from self._rework(parent.words[order[dropped:]], parent.qubits, parent)

    def choose(self, parent: Trial) -> Iterator[Trial]:
        """Keep its words, and look for better contexts among them."""
        sizes = parent.sizes
        if self._rng.random() < 0.5:
            sizes |= self._draw_sizes(parent.qubits)
        contexts = with_all_contexts(parent.words, parent.qubits, sizes).contexts
        offered = parent._replace(contexts=np.union1d(contexts, parent.contexts))
        chosen = np.isin(offered.contexts, parent.contexts)
        size = max(_LEAST_CONTEXTS, round(len(parent.contexts) * self._rng.uniform(0.6, 1.2)))
        yield self._choose_among(offered, chosen)
        yield self._choose_among(offered, chosen, min(size, len(chosen)))

    def multiply(self, first: Trial, second: Trial) -> Iterator[Trial]:
        """Side by side on separate qubits, with each union of a context from either."""
        words = np.concatenate([first.words, second.words << first.qubits])
        contexts = first.contexts[:, None] | (second.contexts << len(first.words))
        yield Trial(words, contexts.ravel(), first.qubits + second.qubits)

    def overlay(self, first: Trial, second: Trial) -> Iterator[Trial]:
        """Pool the words of both on the same qubits, as many as may be."""
        others = self._rng.permutation(np.setdiff1d(second.words, first.words))
        words = np.concatenate([first.words, others])[: self.limits.observables]
        yield from self._rework(words, max(first.qubits, second.qubits), first)

    def kernel_seed(self) -> int:
        """A seed for the random numbers inside a kernel."""
        return int(self._rng.integers(2**31))

    def _rework(self, words: Ints, qubits: int, parent: Trial) -> Iterator[Trial]:
        """Give the words contexts, mostly of the parent's sizes, with or without annealing."""
        sizes = parent.sizes if self._rng.random() < 0.7 else self._draw_sizes(qubits)
        if self._rng.random() < 0.5:
            # Annealing scores all the contexts, and so may spoil words that suit a choice of them.
            yield from self._with_choice(with_all_contexts(words, qubits, sizes))
        else:
            yield from self._anneal(words.copy(), qubits, sizes, self._rng.uniform(0.2, 0.8))

    def _anneal(self, words: Ints, qubits: int, sizes: int, heat: float) -> Iterator[Trial]:
        """Anneal the words in place. `heat` scales the temperature, and is 1 for random words."""
        hot = heat * 0.2 / len(words)
        self.examined += anneal(words, qubits, sizes, _ANNEALING_TURNS, hot, self.kernel_seed())
        yield from self._with_choice(with_all_contexts(words, qubits, sizes))

    def _with_choice(self, trial: Trial) -> Iterator[Trial]:
        """The trial as it is, and then with the best choice among its contexts."""
        if len(trial.contexts):
            yield trial
            yield self._choose_among(trial, np.ones(len(trial.contexts), np.bool_))

    def _choose_among(self, offered: Trial, start: Bits, size: int = 0) -> Trial:
        """With the best choice found of `size` of its contexts, or of any number if that is 0."""
        turns = _CHOICE_TURNS * int(self._rng.choice([1, 1, 4]))
        choice = new_choice(offered.words, offered.contexts, start)
        best = improve_choice(choice, size, turns, self._rng.uniform(0.05, 0.5), self.kernel_seed())
        self.examined += turns
        return offered._replace(contexts=offered.contexts[best])

    def _draw_sizes(self, qubits: int) -> int:
        """The mask of all the sizes up to some limit, or of the last one or two of them."""
        most = min(self.limits.longest_context, 2**qubits - 1, _LONGEST_DRAWN)
        longest = min(most, 2 + int(self._rng.geometric(0.3)))
        if self._rng.random() < 0.3:
            longest = min(most, 4)
        shortest = int(self._rng.choice([3, 3, max(3, longest - 1), longest]))
        # No context on three qubits has five or six members, so keep one size that can occur.
        if qubits == 3:
            shortest = min(shortest, 4)
        return sum(1 << size for size in range(shortest, longest + 1))
