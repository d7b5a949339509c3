"""Scoring every assignment of a basis of the variables, by Walsh-Hadamard transforms."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.interface import Bound, Prover

INSTANT_RANK = 18
QUICK_RANK = 30
LARGEST_RANK = 34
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
        bits = np.zeros(self.system.vertices, np.int64)
        bits[self.vertices] = 1 << np.arange(len(self.vertices))
        rows: Indices = np.add.reduceat(bits[self.system.members], self.system.offsets[:-1])
        return rows


def prove(problem: Problem, largest: int, above: int = -1) -> Prover:
    """The exact degree, if the rank lies in this range."""
    # The rank is at least a third of the points on lines, so these need not even be listed.
    if problem.geometry is not None and problem.vertices > 3 * largest:
        return
    basis = Basis.of(problem.system, largest)
    if basis is not None and len(basis.vertices) > above:
        yield from exhaust(basis)


def exhaust(basis: Basis) -> Prover:
    system, rank = basis.system, len(basis.vertices)
    rows, signs = basis.coordinates(), np.where(system.negative, -1, 1).astype(np.int32)
    if rank <= INSTANT_RANK:
        scores = np.zeros(1 << rank, np.int32)
        np.add.at(scores, rows, signs)
        best = int(np.argmax(walsh_hadamard(scores)))
    else:
        from hypergrams._solve.provers import exhaustion_kernel as kernel

        # A block is large enough that its transform outweighs spreading the contexts over it.
        low = min(rank, kernel.LANE_BITS + min(max(7, len(system).bit_length() - 2), 18))
        order = np.argsort(rows & (1 << low) - 1)
        rows, signs = rows[order], signs[order]
        step = max(1, _SLICE_SCORES // max(1 << low, len(system) << kernel.LANE_BITS))
        found = []
        for first in range(0, 1 << rank - low, step):
            last = min(first + step, 1 << rank - low)
            found.append(kernel.best_score(rows, signs, kernel.LANE_SIGNS, low, first, last))
            yield None
        best = max(found)[1]
    minus = np.zeros(system.vertices, np.bool_)
    minus[basis.vertices] = best >> np.arange(rank) & 1
    summary = f"exhaustion of 2^{rank} assignments"
    yield Bound(system.violated(minus), {"kind": "exhaustion"}, summary, minus)
