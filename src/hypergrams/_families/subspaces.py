"""Totally isotropic subspaces, affine planes and perp sets of W_n.

A subspace is *totally isotropic* if its points all commute. Its *rank* is the size of a basis, and
its (projective) *dimension* is one less, so a line has the dimension 1.
"""

from itertools import combinations
from math import prod

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.points import all_points, anticommute
from hypergrams._base.limits import require_listable
from hypergrams._core import building
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.lines import LineSet

_PAIRS_AT_ONCE = 1 << 22  # Of a basis and a vector that may extend it.


def count_subspaces(qubits: int, dimension: int) -> int:
    """The number of totally isotropic subspaces of this projective dimension."""
    ranks = range(dimension + 1)
    return prod(4 ** (qubits - i) - 1 for i in ranks) // prod(2 ** (i + 1) - 1 for i in ranks)


def count_affine_planes(qubits: int) -> int:
    return 7 * count_subspaces(qubits, 2)


def subspaces(qubits: int, dimension: int) -> ConfigurationData:
    """A context for each totally isotropic subspace of this dimension."""
    if dimension == 1:
        return ImpliedConfiguration(LineSet.whole(qubits))
    count = count_subspaces(qubits, dimension)
    require_listable(count, count * (2 ** (dimension + 1) - 1))
    return from_point_table(qubits, _spans(qubits, dimension + 1)[:, 1:])


def affine_planes(qubits: int) -> ConfigurationData:
    """Each plane without each of its seven lines."""
    count = count_affine_planes(qubits)
    require_listable(count, 4 * count)
    # In a plane, a line is where a non-zero linear form vanishes.
    off_a_line = [[k for k in range(8) if (k & form).bit_count() & 1] for form in range(1, 8)]
    return from_point_table(qubits, _spans(qubits, 3)[:, off_a_line].reshape(-1, 4))


def perp(qubits: int, centre: int) -> ConfigurationData:
    """The lines through a point."""
    points = all_points(qubits)
    # A line is {centre, p, p ^ centre}, and is taken once, at the lesser of its two other points.
    others = points[~anticommute(qubits, points, centre) & (points < (points ^ centre))]
    table = np.column_stack([np.full_like(others, centre), others, others ^ centre])
    return from_point_table(qubits, table)


def from_point_table(qubits: int, table: Indices) -> ConfigurationData:
    """The configuration with a row of points for each context, in alphabetical order."""
    whole = LineSet.whole(qubits)
    vertices = np.sort(whole.index[table])
    contexts = Hypergraph.from_table(len(whole.points), vertices[np.lexsort(vertices.T[::-1])])
    return building.from_valid_contexts(contexts, whole.words)


def _spans(qubits: int, rank: int) -> Indices:
    """Each subspace once; column k is the sum of the basis vectors that the bits of k choose."""
    all_pivots = combinations(range(2 * qubits), rank)
    bases = np.concatenate([_bases(qubits, pivots) for pivots in all_pivots])
    spans = np.zeros((len(bases), 1), np.int32)
    for vector in bases.T:
        spans = np.hstack([spans, spans ^ vector[:, None]])
    return spans


def _bases(qubits: int, pivots: tuple[int, ...]) -> Indices:
    """The isotropic bases in reduced echelon form with these leading bits."""
    bases = np.zeros((1, 0), np.int32)
    earlier_pivots = 0
    for pivot in pivots:
        # A reduced vector has any bits below its own pivot, but for those of the earlier pivots.
        tails = np.arange(1 << pivot, dtype=np.int32)
        bases = _extended(qubits, bases, tails[(tails & earlier_pivots) == 0] | (1 << pivot))
        earlier_pivots |= 1 << pivot
    return bases


def _extended(qubits: int, bases: Indices, candidates: Indices) -> Indices:
    """Each basis with each candidate that commutes with all of it."""
    extended = []
    for block in np.array_split(bases, 1 + len(bases) * len(candidates) // _PAIRS_AT_ONCE):
        clash = anticommute(qubits, block.T[:, :, None], candidates).any(axis=0)
        rows, columns = np.nonzero(~clash)
        extended.append(np.column_stack([block[rows], candidates[columns]]))
    return np.concatenate(extended)
