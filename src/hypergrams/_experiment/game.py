"""The nonlocal game of a configuration.

One player is asked a context, and the other one observable in it. The *loss* of an assignment is
the sum over the contexts of the chance that players who follow it lose when that context is asked.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._core.configuration import ImpliedConfiguration
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.result import ResultData

_LARGEST_RANK = 22  # Of H, for trying every assignment.


class ClassicalValue(NamedTuple):
    """The strategy `minus` wins with chance `lower`, and no strategy beats `upper`."""

    lower: Fraction
    upper: Fraction
    minus: Bits


def classical_value(result: ResultData) -> ClassicalValue:
    """Bounds on the chance that classical players win, from the bounds on the degree."""
    configuration, minus = result.configuration, result.minus
    if isinstance(configuration, ImpliedConfiguration):
        most, least = Fraction(result.upper, 3), Fraction(result.lower, 3)
    else:
        system = configuration.system
        most = _loss(system.sizes[system.unsatisfied(minus)])
        # At least `lower` contexts are violated, and the largest ones lose least.
        least = _loss(np.sort(system.sizes)[::-1][: result.lower])
        # With mixed sizes, the fewest violated contexts need not give the least loss.
        mixed = system.sizes.min() < system.sizes.max()
        best = _exhaust(system) if mixed and least < most else None
        if best is not None:
            minus = best
            least = most = _loss(system.sizes[system.unsatisfied(minus)])
    count = configuration.context_count
    return ClassicalValue(1 - most / count, 1 - least / count, minus)


def _loss(sizes: gf2.Indices) -> Fraction:
    """The loss from violated contexts of these sizes: one question in k for a context of k."""
    counts = enumerate(np.bincount(sizes).tolist())
    return sum((Fraction(count, size) for size, count in counts if count), Fraction())


def _exhaust(system: ParitySystem) -> Bits | None:
    """The assignment with the least loss, by one transform; None if that is out of reach."""
    # In units of 1 / scale every loss is whole. The transform's sums must fit in 64 bits.
    scale = math.lcm(*np.unique(system.sizes).tolist())
    if scale * len(system) >= 2**61:
        return None
    space = gf2.Echelon()
    for row in system.rows():
        space.add(row)
        if len(space) > _LARGEST_RANK:
            return None
    # The pivot columns span the columns of H, so the other observables can stay at 1.
    pivots = np.array(list(space.pivots)) - 1
    bit_of = np.zeros(system.vertices, np.int64)
    bit_of[pivots] = 1 << np.arange(len(pivots))
    masks = np.bitwise_or.reduceat(bit_of[system.members], system.offsets[:-1])
    weights = np.zeros(1 << len(pivots), np.int64)
    np.add.at(weights, masks, np.where(system.negative, -1, 1) * (scale // system.sizes))
    # Entry a of the transform is the satisfied weight less the violated, for -1 on the bits of a.
    best = int(np.argmax(walsh_hadamard(weights)))
    return (bit_of & best).astype(np.bool_)
