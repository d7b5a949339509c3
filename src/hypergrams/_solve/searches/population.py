"""Population annealing: 64 assignments cool together, and the better ones replace the worse.

Each is one bit of every machine word, so a sweep of all 64 takes about as long as two or three of a
single one. A *population* is an array with such a word for each vertex.
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base.running import ShouldStop
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.searches import population_kernel as kernels
from hypergrams._solve.searches.interface import Annealed
from hypergrams._solve.searches.opening import temperature_unit

SIZE = 64
_MOST_MEMBERS = 1_500_000  # Past this, one assignment gets too few sweeps already.
_COOLING = 2.5  # The ratio of the first temperature to the last.
_STAGES = 16, 100  # The fewest and the most temperatures in a run.
_SWEEPS_A_STAGE = 40
# After cooling, a run spends a tenth as long at these shares of its last temperature.
_QUENCH = 0.85, 0.7, 0.55, 0.4, 0.0


@dataclass(frozen=True, eq=False)
class Layout:
    """An unweighted system, with the contexts of each vertex as `kernels.sweep` takes them."""

    system: ParitySystem
    starts: Indices
    degrees: Indices
    owners: NDArray[np.uint32]

    @staticmethod
    def of(system: ParitySystem) -> "Layout | None":
        """None if the system does not suit."""
        if system.weights is not None or len(system.members) > _MOST_MEMBERS:
            return None
        degrees = system.degrees.astype(np.int64)
        if degrees.max() >= 2**kernels.DIGITS:
            return None
        unpadded, contexts = system.incidences()
        starts = np.append(0, np.cumsum((degrees + 3) // 4 * 4))
        owners = np.full(starts[-1], len(system), np.uint32)
        shifts = np.repeat(starts[:-1] - unpadded[:-1], degrees)
        owners[shifts + np.arange(len(contexts))] = contexts
        return Layout(system, starts, degrees, owners)

    def unsatisfied(self, population: Packed) -> Packed:
        """A word for each context, and a last one of zeros for the padding."""
        system, words = self.system, np.zeros(len(self.system) + 1, np.uint64)
        kernels.fill_unsatisfied(system.offsets, system.members, system.negative, population, words)
        return words

    def violated(self, population: Packed) -> Indices:
        return kernels.count_by_bit(self.unsatisfied(population))


@dataclass(frozen=True)
class PopulationAnnealing:
    """One step: a cooling from `hot`. `start` has a column for each assignment, or one for all."""

    layout: Layout
    seed: tuple[int, int]
    sweeps: int
    hot: float
    start: Bits | None

    def __call__(self, should_stop: ShouldStop) -> Annealed:
        rng, system = np.random.default_rng(self.seed), self.layout.system
        if self.start is None:
            population = rng.integers(2**64, size=system.vertices, dtype=np.uint64)
        else:
            population = population_of(self.start)
        stages = int(np.clip(self.sweeps // _SWEEPS_A_STAGE, *_STAGES))
        hot = self.hot * temperature_unit(system)
        temperatures = np.linspace(hot, hot / _COOLING, stages + 1)
        for temperature, following in pairwise(temperatures):
            counts = self._sweep(population, temperature, self.sweeps // stages, rng)
            if should_stop() or not counts.min():
                break
            population = _resampled(population, counts, 1 / following - 1 / temperature, rng)
        best = _best_of(population, self.layout.violated(population))
        for share in _QUENCH:
            sweeps = 2 if should_stop() else self.sweeps // (10 * len(_QUENCH))
            counts = self._sweep(population, share * temperatures[-1], sweeps, rng)
            best = min(best, _best_of(population, counts), key=lambda found: found.violated)
        return Annealed(best.violated, best.minus, self.hot if self.start is None else None)

    def _sweep(
        self, population: Packed, temperature: float, sweeps: int, rng: np.random.Generator
    ) -> Indices:
        """Sweep it in place, at least once. Returns how many contexts each assignment violates."""
        layout, unsatisfied = self.layout, self.layout.unsatisfied(population)
        allowances = (np.float32(temperature) * _exponential_quantiles()).astype(np.int32)
        arrays = layout.starts, layout.degrees, layout.owners, population, unsatisfied, allowances
        seed = rng.integers(1, 2**64, size=1, dtype=np.uint64)
        kernels.sweep(*arrays, max(1, sweeps), seed, np.zeros(kernels.DIGITS, np.uint64))
        return kernels.count_by_bit(unsatisfied)


def population_of(assignments: Bits) -> Packed:
    """From up to 64 columns, which are repeated to make 64."""
    return gf2.pack(assignments.take(np.arange(SIZE), axis=1, mode="wrap"))[:, 0]


@cache
def _exponential_quantiles() -> NDArray[np.float32]:
    """Metropolis' rule accepts a flip that loses at most the temperature times one of these."""
    shares = (np.arange(kernels.SAMPLES) + 0.5) / kernels.SAMPLES
    return -np.log(shares).astype(np.float32)


def _resampled(
    population: Packed, counts: Indices, cooling: float, rng: np.random.Generator
) -> Packed:
    """Copy each assignment in proportion to its Boltzmann factor for this rise of 1/T."""
    shares = np.cumsum(np.exp(-cooling * (counts - counts.min())))
    marks = (np.arange(SIZE) + rng.random()) / SIZE * shares[-1]
    parents = np.minimum(np.searchsorted(shares, marks), SIZE - 1)
    return population_of(gf2.unpack(population[:, None], SIZE)[:, parents])


def _best_of(population: Packed, counts: Indices) -> Annealed:
    best = int(np.argmin(counts))
    return Annealed(int(counts[best]), gf2.column(population[:, None], best))
