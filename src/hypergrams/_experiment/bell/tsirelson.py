"""Tsirelson's bound on a sum of correlations between two parties.

Any quantum strategy gives a unit vector to each setting, and one to the identity, whose inner
products are the correlations. So the sum is at most the optimum of a semidefinite program. Without
terms of one party alone, some strategy reaches that optimum.
"""

from fractions import Fraction
from math import ceil, isqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import rational
from hypergrams._algebra.gf2 import Indices
from hypergrams._core.hypergraph import ParitySystem

Floats = NDArray[np.float64]

MOST_SETTINGS = 1_000
_GAP = 1e-10  # Between the two values, as a share of the total weight.
_MOST_OPERATIONS = 2e10
_MOST_SWEEPS = 50_000
_FACTOR_UNIT = 2**28
_DIGITS = 9


class Tsirelson(NamedTuple):
    """In units of weight.

    Attributes:
        ceiling: Proved, in exact arithmetic.
        reached: In floating point; None if there are terms of one party.
    """

    ceiling: Fraction
    reached: float | None


def tsirelson(system: ParitySystem, parties: Indices) -> Tsirelson:
    """Each context has at most one setting of each of the parties 0 and 1."""
    identity, weights = system.vertices, system.context_weights()
    first = system.members[system.offsets[:-1]]
    second = np.where(system.sizes == 2, system.members[system.offsets[1:] - 1], identity)
    matrix = np.zeros((identity + 1, identity + 1), np.int64)
    np.add.at(matrix, (first, second), np.where(system.negative, -weights, weights))
    matrix += matrix.T  # The sum is half of its inner product with the correlations.
    total = int(weights.sum())
    value, dual = _ascend(matrix / total, np.append(parties, 2))
    ceiling = min(Fraction(total), _proved(matrix, total, dual))
    return Tsirelson(ceiling, value * total if (system.sizes == 2).all() else None)


def rounded_up(value: Fraction) -> Fraction:
    """To a few significant digits, so that it can be printed."""
    unit = Fraction(10) ** (int(np.floor(np.log10(float(value) or 1))) - _DIGITS)
    return ceil(value / unit) * unit


def _ascend(matrix: Floats, parties: Indices) -> tuple[float, Floats]:
    """The value of good vectors, and a diagonal that exceeds the matrix.

    In turn, each party's vectors become the best response to the others'. The lengths of those
    responses approach the optimal diagonal, which is the dual of the program.
    """
    size = len(matrix)
    vectors = np.random.default_rng(0).normal(size=(size, isqrt(2 * size) + 2))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    sides = [np.flatnonzero(parties == party) for party in range(3)]
    rows = [matrix[side] for side in sides]
    most = min(_MOST_SWEEPS, int(_MOST_OPERATIONS / (size * vectors.size)))
    done, sweeps = 0, 20
    while True:
        for _ in range(sweeps):
            for side, own in zip(sides, rows, strict=True):
                pulls = own @ vectors
                lengths = np.linalg.norm(pulls, axis=1, keepdims=True)
                vectors[side] = np.where(
                    lengths > 0, pulls / np.maximum(lengths, 1e-300), vectors[side]
                )
        done += sweeps
        dual = (matrix @ vectors * vectors).sum(axis=1)
        shift = max(0.0, -float(np.linalg.eigvalsh(np.diag(dual) - matrix)[0]))
        if shift * size < _GAP or done >= most:
            return float(dual.sum() / 2), dual + shift + _GAP / size
        sweeps = min(done, most - done)


def _proved(matrix: NDArray[np.int64], total: int, dual: Floats) -> Fraction:
    """A ceiling that holds whatever R is, with R'R close to the diagonal less the matrix.

    The inner product of R'R with the correlations is not negative, and no correlation exceeds 1.
    So the sum is at most half the sum of the sizes of the entries of matrix + R'R.
    """
    values, axes = np.linalg.eigh(np.diag(dual) - matrix / total)
    scale = _FACTOR_UNIT**2
    factor = np.sqrt(np.maximum(values, 0))[:, None] * axes.T * scale
    sums = matrix.astype(object) * scale**2 + total * rational.column_products(
        factor.astype(np.int64)
    )
    return Fraction(int(np.abs(sums).sum()), 2 * scale**2)
