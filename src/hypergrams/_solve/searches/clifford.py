"""The images of an assignment under the Clifford group, for a dense list of lines.

A Clifford operator permutes the lines among the points, so every image violates equally many of all
the lines. But it violates different ones, so a list of only some lines prefers some images. The
*transvection* by a word h fixes the words that commute with h, and takes any other word P to ihP.
Transvections generate the group.
"""

from dataclasses import dataclass, replace

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.points import transvected
from hypergrams._base.running import ShouldStop
from hypergrams._core.lines import LineSet
from hypergrams._solve.searches.interface import Annealed
from hypergrams._solve.searches.population import SIZE, PopulationAnnealing

_MOST_TRANSVECTIONS = 1024
_MIXING_MOVES = 40


@dataclass(frozen=True, eq=False)
class Transvections:
    """Number t gives vertex v the value of `sources[v, t]`, negated if `negated[v, t]`."""

    sources: Indices
    negated: Bits

    @staticmethod
    def of(geometry: LineSet, rng: np.random.Generator) -> "Transvections | None":
        """Some of those that keep the points; None if too few do."""
        qubits, points = geometry.qubits, geometry.points[:, None].astype(np.int64)
        words = 1 + rng.permutation(4**qubits - 1)[:_MOST_TRANSVECTIONS]
        images, negated = transvected(qubits, points, words)
        sources = geometry.index[images]
        kept = (sources >= 0).all(axis=0)
        if kept.sum() < SIZE:
            return None
        return Transvections(sources.compress(kept, axis=1), negated.compress(kept, axis=1))

    def images(self, minus: Bits) -> Bits:
        """A column for each transvection."""
        return minus.take(self.sources) ^ self.negated

    def random_image(self, minus: Bits, rng: np.random.Generator) -> Bits:
        for chosen in rng.integers(self.sources.shape[1], size=_MIXING_MOVES):
            minus = minus[self.sources[:, chosen]] ^ self.negated[:, chosen]
        return minus


@dataclass(frozen=True)
class CliffordWalk:
    """One step: from a random image, keep moving to the best neighbour. Polish the best met."""

    geometry: LineSet
    start: Bits
    moves: int
    polish: PopulationAnnealing

    def __call__(self, should_stop: ShouldStop) -> Annealed:
        rng = np.random.default_rng((*self.polish.seed, 2))
        transvections = Transvections.of(self.geometry, rng)
        if transvections is None:
            return self.polish(should_stop)
        minus = transvections.random_image(self.start, rng)
        met: dict[bytes, tuple[int, Bits]] = {}
        while len(met) < self.moves and not should_stop():
            violated, minus = self._best_image(transvections, minus, met)
            if (key := self._key(minus)) in met:
                break
            met[key] = violated, minus
        best = [minus for _, minus in sorted(met.values(), key=lambda entry: entry[0])[:SIZE]]
        return replace(self.polish, start=np.column_stack(best or [minus]))(should_stop)

    def _key(self, minus: Bits) -> bytes:
        """What it violates. A transvection made twice changes values, but restores this."""
        return np.packbits(
            self.polish.layout.unsatisfied(minus.astype(np.uint64)) & 1 == 1
        ).tobytes()

    def _best_image(
        self, transvections: Transvections, minus: Bits, met: dict[bytes, tuple[int, Bits]]
    ) -> tuple[int, Bits]:
        """The best that has not been met, if there is one. So the walk does not turn back."""
        images = transvections.images(minus)
        populations = np.ascontiguousarray(gf2.pack(images).T)
        counts = np.concatenate([self.polish.layout.violated(p) for p in populations])
        order = np.argsort(counts[: images.shape[1]], kind="stable").tolist()
        best = next((k for k in order if self._key(images[:, k]) not in met), order[0])
        return int(counts[best]), images[:, best].copy()
