"""Totally isotropic subspaces, affine planes and perp sets of W_n."""

from collections.abc import Iterator
from itertools import combinations
from math import prod

import numpy as np

from hypergrams._algebra import points as geometry
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.words import Words
from hypergrams._base.limits import require_listable
from hypergrams._core import building
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.lines import LineSet

_BLOCK = 1 << 22


def count_subspaces(qubits: int, dimension: int) -> int:
    """The number of totally isotropic subspaces of this projective dimension."""
    ranks = range(dimension + 1)
    return prod((1 << 2 * (qubits - i)) - 1 for i in ranks) // prod((2 << i) - 1 for i in ranks)


def subspaces(qubits: int, dimension: int) -> ConfigurationData:
    if dimension == 1:
        return ImpliedConfiguration(LineSet.whole(qubits))
    count = count_subspaces(qubits, dimension)
    require_listable(count, count * ((2 << dimension) - 1))
    return from_point_table(qubits, _spans(qubits, dimension + 1)[:, 1:])


def affine_planes(qubits: int) -> ConfigurationData:
    """Each plane without each of its seven lines."""
    count = 7 * count_subspaces(qubits, 2)
    require_listable(count, 4 * count)
    off_a_line = [[k for k in range(8) if (k & form).bit_count() & 1] for form in range(1, 8)]
    return from_point_table(qubits, _spans(qubits, 3)[:, off_a_line].reshape(-1, 4))


def perp(qubits: int, centre: int) -> ConfigurationData:
    """The lines through a point."""
    others = perp_points(qubits, centre)
    others = others[others < others ^ centre]
    table = np.column_stack([np.full_like(others, centre), others, others ^ centre])
    return from_point_table(qubits, table)


def perp_points(qubits: int, centre: int) -> Indices:
    points = geometry.all_points(qubits)
    return points[~geometry.anticommute(qubits, points, centre)]


def from_point_table(qubits: int, table: Indices) -> ConfigurationData:
    """The configuration with a row of points for each context, in alphabetical order."""
    whole = LineSet.whole(qubits)
    vertices = np.sort(whole.index[table])
    contexts = Hypergraph.from_table(len(whole.points), vertices[np.lexsort(vertices.T[::-1])])
    return building.from_valid_contexts(contexts, Words.from_points(qubits, whole.points))


def _spans(qubits: int, rank: int) -> Indices:
    """Each subspace once; column k is the sum of the basis vectors that the bits of k choose."""
    bases = np.concatenate(
        [_bases(qubits, pivots) for pivots in combinations(range(2 * qubits), rank)]
    )
    spans = np.zeros((len(bases), 1), np.int32)
    for vector in bases.T:
        spans = np.hstack([spans, spans ^ vector[:, None]])
    return spans


def _bases(qubits: int, pivots: tuple[int, ...]) -> Indices:
    """The isotropic bases in reduced echelon form with these leading bits."""
    bases = np.zeros((1, 0), np.int32)
    taken = 0
    for pivot in pivots:
        tails = np.arange(1 << pivot, dtype=np.int32)
        candidates = tails[tails & taken == 0] | 1 << pivot
        empty = np.zeros((0, bases.shape[1] + 1), np.int32)
        bases = np.concatenate([empty, *_extend(qubits, bases, candidates)])
        taken |= 1 << pivot
    return bases


def _extend(qubits: int, bases: Indices, candidates: Indices) -> Iterator[Indices]:
    step = max(1, _BLOCK // len(candidates))
    for start in range(0, len(bases), step):
        block = bases[start : start + step]
        clash = geometry.anticommute(qubits, block.T[:, :, None], candidates).any(axis=0)
        rows, columns = np.nonzero(~clash)
        yield np.column_stack([block[rows], candidates[columns]])
