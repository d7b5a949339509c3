"""The best states found for one family."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hypergrams._solve.searches.operator.tables import State

CAPACITY = 24
_RANK_DECAY = 0.75


class Peak(NamedTuple):
    """Two numbers that no Clifford changes: the score of a state's signs, and its evenness."""

    score: int
    evenness: float

    def resembles(self, other: "Peak") -> bool:
        """Whether the two are likely one peak, up to a Clifford and a few signs."""
        close = abs(self.score - other.score) <= 1e-3 * abs(self.score)
        return self.score == other.score or (close and abs(self.evenness - other.evenness) < 3e-4)


@dataclass
class Entry:
    state: State
    peak: Peak
    uses: int = 0
    symmetry: int | None = None  # The seed of the eigenspace that it was found in.


class Pool:
    """Distinct peaks, best first."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []

    def add(self, entry: Entry) -> int | None:
        """Keep the entry if it earns a place. Returns its rank if it is a new peak."""
        peak = entry.peak
        alike = [other for other in self.entries if peak.resembles(other.peak)]
        if any(other.peak.score > peak.score for other in alike):
            return None
        # An equal score still replaces the old state, so that the pool drifts along plateaus.
        entry.uses = max((other.uses for other in alike), default=0)
        kept = [other for other in self.entries if not peak.resembles(other.peak)]
        rank = sum(other.peak.score > peak.score for other in kept)
        self.entries = [*kept[:rank], entry, *kept[rank:]][:CAPACITY]
        return None if alike or rank >= CAPACITY else rank

    def draw(self, rng: np.random.Generator, *, symmetric: bool = False) -> Entry:
        """By preference a good entry that has been little used."""
        entries = self.symmetric() if symmetric else self.entries
        weights = [_RANK_DECAY**rank / (4 + entry.uses) for rank, entry in enumerate(entries)]
        entry = entries[weighted_choice(weights, rng)]
        entry.uses += 1
        return entry

    def symmetric(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.symmetry is not None]

    def least_evenness(self) -> float:
        """Below this, a state is not worth the sweeps that would score it."""
        values = [entry.peak.evenness for entry in self.entries] or [0.0]
        return max(max(values) - 0.05, min(values) - 0.004 if len(values) == CAPACITY else 0.0)


def weighted_choice(weights: list[float], rng: np.random.Generator) -> int:
    totals = np.cumsum(weights)
    return int(np.searchsorted(totals, rng.random() * totals[-1]))
