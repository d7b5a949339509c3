"""The best states found for one space."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hypergrams._solve.searches.operator.tables import State

CAPACITY = 24
_RANK_DECAY = 0.75


class Invariants(NamedTuple):
    """Two numbers that no Clifford changes: the score of a state's signs, and its evenness."""

    score: int
    evenness: float

    def resembles(self, other: "Invariants") -> bool:
        """Whether the two are likely one local optimum, up to a Clifford and a few signs."""
        close = abs(self.score - other.score) <= 1e-3 * abs(self.score)
        return self.score == other.score or (close and abs(self.evenness - other.evenness) < 3e-4)


@dataclass
class Entry:
    """A state at a local optimum.

    Attributes:
        uses: How often it has been drawn as a parent.
        eigenspace_seed: The seed of the eigenspace that it was found in, if any.
    """

    state: State
    invariants: Invariants
    uses: int = 0
    eigenspace_seed: int | None = None


class Pool:
    """Distinct local optima, best first. An entry's *rank* is its place in that order, from 0."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []

    def add(self, entry: Entry) -> int | None:
        """Keep the entry if it is among the best. Returns its rank if it is kept and is new."""
        new = entry.invariants
        alike = [other for other in self.entries if new.resembles(other.invariants)]
        if any(other.invariants.score > new.score for other in alike):
            return None
        # An equal score still replaces the old state, so that the pool can move among equal optima.
        entry.uses = max((other.uses for other in alike), default=0)
        kept = [other for other in self.entries if not new.resembles(other.invariants)]
        rank = sum(other.invariants.score > new.score for other in kept)
        self.entries = [*kept[:rank], entry, *kept[rank:]][:CAPACITY]
        return None if alike or rank >= CAPACITY else rank

    def least_evenness(self) -> float:
        """The evenness below which a state is not worth the sweeps that would score it."""
        values = [entry.invariants.evenness for entry in self.entries]
        near_worst = min(values) - 0.004 if len(values) == CAPACITY else 0.0
        return max(max(values, default=0.0) - 0.05, near_worst)


def draw_entry(entries: list[Entry], rng: np.random.Generator) -> Entry:
    """A random entry, by preference an early one that has been little used. Counts the use."""
    weights = [_RANK_DECAY**rank / (4 + entry.uses) for rank, entry in enumerate(entries)]
    entry = entries[weighted_choice(weights, rng)]
    entry.uses += 1
    return entry


def weighted_choice(weights: list[float], rng: np.random.Generator) -> int:
    """A random index, with probability in proportion to its weight."""
    totals = np.cumsum(weights)
    return int(np.searchsorted(totals, rng.random() * totals[-1]))
