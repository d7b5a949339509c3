"""Scoring every assignment of a basis of the variables, by Walsh-Hadamard transforms."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.interface import Bound, Proving, Task

# These take milliseconds, about a second, and many seconds.
SMALL_RANK = 18
MEDIUM_RANK = 30
LARGE_RANK = 34
# What the checker can repeat.
_MOST_CONTEXTS = (1 << 24) - 1
_MOST_ENTRIES = 1 << 32
_SLICE_SCORES = 1 << 28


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
        for vertex in range(system.vertices):
            column = system.parities(np.arange(system.vertices) == vertex)
            if columns.add(int.from_bytes(np.packbits(column))) is None:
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
    """The transform of the signed weights gives each score: satisfied less violated."""
    system, rank = basis.system, len(basis.vertices)
    weights = system.context_weights()
    # No score, nor twice one, may overflow.
    integers: Any = np.int32 if weights.sum() < 2**30 else np.int64
    rows, signs = basis.coordinates(), np.where(system.negative, -weights, weights).astype(integers)
    if rank <= SMALL_RANK:
        scores = np.zeros(1 << rank, integers)
        np.add.at(scores, rows, signs)
        best = int(np.argmax(walsh_hadamard(scores)))
    else:
        best = yield from _best_in_blocks(rows, signs, rank)
    minus = np.zeros(system.vertices, np.bool_)
    minus[basis.vertices] = gf2.bits(best, rank)
    summary = f"exhaustion of 2^{rank} assignments"
    yield Bound(system.violated(minus), {"kind": "exhaustion"}, summary, minus)


def _best_in_blocks(rows: Indices, signs: Indices, rank: int) -> Generator[None, None, int]:
    """The best assignment, from one transform over the low bits for each value of the others."""
    from hypergrams._solve.provers import exhaustion_kernel as kernel

    # A block is large enough that its transform outweighs spreading the contexts over it.
    low_bits = min(rank, kernel.LANE_BITS + min(max(7, len(rows).bit_length() - 2), 18))
    block_size, blocks = 2**low_bits, 2 ** (rank - low_bits)
    order = np.argsort(rows % block_size)
    rows, signs = rows[order], signs[order]
    blocks_in_a_slice = max(1, _SLICE_SCORES // max(block_size, len(rows) << kernel.LANE_BITS))
    found = []
    for first in range(0, blocks, blocks_in_a_slice):
        last = min(first + blocks_in_a_slice, blocks)
        found.append(kernel.best_score(rows, signs, kernel.LANE_SIGNS, low_bits, first, last))
        yield None
    _, best = max(found)
    return best
