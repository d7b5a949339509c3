"""Scoring every assignment of a basis of the variables, by Walsh-Hadamard transforms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.interface import Bound, Proving, Task

# These take milliseconds, about a second, and many seconds.
SMALL_RANK = 18
MEDIUM_RANK = 30
LARGE_RANK = 34
_TINY_SIZE = 200  # Vertices, and contexts.
# What the checker can repeat.
_MOST_CONTEXTS = (1 << 24) - 1
_MOST_ENTRIES = 1 << 32
_SLICE_SCORES = 1 << 28
_NO_FLOOR = 1 << 62


@dataclass(frozen=True, eq=False)
class Basis:
    """Vertices whose columns of H are a basis. The others may as well all be 1."""

    system: ParitySystem
    vertices: list[int]

    @staticmethod
    def of(system: ParitySystem, largest: int) -> "Basis | None":
        """None if the rank is above `largest`."""
        if system.vertices > largest * int(system.sizes.max()) or len(system) > _MOST_CONTEXTS:
            return None
        if len(system) * system.vertices > _MOST_ENTRIES:
            return None
        columns, vertices = gf2.Echelon(), []
        for vertex, column in enumerate(system.columns()):
            if columns.add(column) is None:
                vertices.append(vertex)
            if len(vertices) > largest:
                return None
        return Basis(system, vertices)

    def coordinates(self) -> Indices:
        """For each context, an integer with a bit for each vertex of the basis that it holds."""
        bits = np.zeros(self.system.vertices, np.int64)
        bits[self.vertices] = 1 << np.arange(len(self.vertices))
        rows: Indices = np.add.reduceat(bits[self.system.members], self.system.offsets[:-1])
        return rows

    def assignments(self, numbers: Indices) -> Bits:
        """A row for each number, whose bits say which vertices of the basis have the value -1."""
        minus = np.zeros((len(numbers), self.system.vertices), np.bool_)
        minus[:, self.vertices] = gf2.unpack(numbers.astype(np.uint64)[:, None], len(self.vertices))
        return minus


class Slice(NamedTuple):
    """Of some assignments: the best; how many reach a floor; and the first of those."""

    score: int
    best: int
    reaching: int
    found: Indices


def is_tiny(configuration: ConfigurationData) -> bool:
    """Whether `prove_small` settles it in less time than relabelling it takes."""
    if max(configuration.vertices, configuration.context_count) > _TINY_SIZE:
        return False
    return len(gf2.span(configuration.system.rows())) <= SMALL_RANK


def prove_small(task: Task) -> Proving:
    return prove_within(task.problem, 0, SMALL_RANK)


def prove_medium(task: Task) -> Proving:
    return prove_within(task.problem, SMALL_RANK + 1, MEDIUM_RANK, task.may_search)


def prove_large(task: Task) -> Proving:
    return prove_within(task.problem, MEDIUM_RANK + 1, LARGE_RANK, task.may_search)


def prove_within(
    problem: Problem,
    least_rank: int,
    largest_rank: int,
    may_search: Callable[[float], bool] | None = None,
) -> Proving:
    """The exact degree, if the rank of H lies in this range."""
    # The rank is at least a third of the points on lines, so these need not even be listed.
    if problem.geometry is not None and problem.vertices > 3 * largest_rank:
        return
    basis = Basis.of(problem.system, largest_rank)
    if basis is None or len(basis.vertices) < least_rank:
        return
    # As the checker estimates dense systems, which are the slowest: see benchmarks/checking.py.
    nanoseconds = 2 + min(problem.contexts / 10_000, 9) + problem.contexts // 2**20 * 5
    if may_search is None or may_search(2 ** len(basis.vertices) * nanoseconds / 1e9):
        yield from exhaust(basis)


def exhaust(basis: Basis) -> Proving:
    """The degree, from the best score."""
    found = []
    for best in Scores(basis, basis.system.context_weights()).slices():
        found.append(best[:2])
        if len(basis.vertices) > SMALL_RANK:
            yield None
    minus = basis.assignments(np.array([max(found)[1]]))[0]
    summary = f"exhaustion of 2^{len(basis.vertices)} assignments"
    yield Bound(basis.system.violated(minus), {"kind": "exhaustion"}, summary, minus)


class Scores:
    """The transform of the signed weights gives each score: satisfied less violated.

    An assignment is an integer, with a bit set for each vertex of the basis whose value is -1.
    """

    def __init__(self, basis: Basis, weights: Indices) -> None:
        self._rank, self._rows = len(basis.vertices), basis.coordinates()
        # No score, nor twice one, may overflow.
        integers: Any = np.int32 if weights.sum() < 2**30 else np.int64
        self._signs = np.where(basis.system.negative, -weights, weights).astype(integers)

    def slices(self, least: int = 1, floor: int = _NO_FLOOR, room: int = 0) -> Iterator[Slice]:
        """Split the assignments into slices, and at least this many if there are enough."""
        if self._rank > SMALL_RANK:
            yield from self._compiled_slices(least, floor, room)
            return
        scores = np.zeros(1 << self._rank, self._signs.dtype)
        np.add.at(scores, self._rows, self._signs)
        table = walsh_hadamard(scores).reshape(min(least, len(scores)), -1)
        for start, row in zip(range(0, len(scores), table.shape[1]), table, strict=True):
            best = int(np.argmax(row))
            reaching = start + np.flatnonzero(row >= floor) if room else np.zeros(0, np.int64)
            yield Slice(int(row[best]), start + best, len(reaching), reaching[:room])

    def _compiled_slices(self, least: int, floor: int, room: int) -> Iterator[Slice]:
        """One transform over the low bits, for each value of the others."""
        from hypergrams._solve.provers import exhaustion_kernel as kernel

        rank, count = self._rank, len(self._rows)
        # A block is large enough that its transform outweighs spreading the contexts over it.
        low_bits = min(rank, kernel.LANE_BITS + min(max(7, count.bit_length() - 2), 18))
        block_size, blocks = 2**low_bits, 2 ** (rank - low_bits)
        order = np.argsort(self._rows % block_size)
        arrays = self._rows[order], self._signs[order], kernel.LANE_SIGNS
        step = max(
            1, min(blocks // least, _SLICE_SCORES // max(block_size, count << kernel.LANE_BITS))
        )
        found = np.empty(room + 1, np.int64)
        for first in range(0, blocks, step):
            last = min(first + step, blocks)
            score, best, reaching = kernel.best_score(*arrays, low_bits, first, last, floor, found)
            yield Slice(score, best, reaching, found[: min(reaching, room)].copy())
