"""The nonlocal game of a configuration."""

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

_EXHAUSTED_RANK = 22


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
        least = _loss(np.sort(system.sizes)[::-1][: result.lower])
        mixed = system.sizes.min() < system.sizes.max()
        if mixed and least < most and (best := _exhaust(system)) is not None:
            minus = best
            least = most = _loss(system.sizes[system.unsatisfied(minus)])
    count = configuration.context_count
    return ClassicalValue(1 - most / count, 1 - least / count, minus)


def _loss(sizes: gf2.Indices) -> Fraction:
    """In a violated context of k observables, the players disagree on one question in k."""
    counts = enumerate(np.bincount(sizes).tolist())
    return sum((Fraction(count, size) for size, count in counts if count), Fraction())


def _exhaust(system: ParitySystem) -> Bits | None:
    """The assignment with the least loss, by one transform; None if that is out of reach."""
    scale = math.lcm(*np.unique(system.sizes).tolist())
    if scale * len(system) >= 2**61:
        return None
    space = gf2.Echelon()
    for row in system.rows():
        space.add(row)
        if len(space) > _EXHAUSTED_RANK:
            return None
    # The pivot columns span the columns of H, so the other observables can stay at 1.
    pivots = np.array(list(space.pivots)) - 1
    place = np.zeros(system.vertices, np.int64)
    place[pivots] = 1 << np.arange(len(pivots))
    masks = np.bitwise_or.reduceat(place[system.members], system.offsets[:-1])
    weights = np.zeros(1 << len(pivots), np.int64)
    np.add.at(weights, masks, np.where(system.negative, -1, 1) * (scale // system.sizes))
    best: Bits = place & int(np.argmax(walsh_hadamard(weights))) != 0
    return best
