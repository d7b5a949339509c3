"""The nonlocal game of a configuration."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._api.degree import degree
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.listing import Name
from hypergrams._core.result import Result
from hypergrams._io.source import Source

_EXHAUSTED_RANK = 22


@dataclass(frozen=True, eq=False, kw_only=True)
class Game:
    """`lower <= classical value <= upper`, and the quantum strategy that always wins.

    Alice is asked a uniformly random context, and Bob a uniformly random observable of it. She
    answers 1 or -1 for each of its observables, and he for his. They win if her answers multiply
    to the product of the unsigned words, and agree with his.

    Attributes:
        configuration: What the game is played on.
        lower: The chance that the classical strategy of `assignment` wins.
        upper: No classical strategy wins more often than this; proved.
    """

    configuration: Configuration
    lower: Fraction
    upper: Fraction
    _minus: Bits

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @cached_property
    def assignment(self) -> Mapping[Name, int]:
        """Bob's classical answers. Alice's too, but for one that she flips if the sign needs it."""
        values = np.where(self._minus, -1, 1).tolist()
        return dict(zip(self.configuration.observables, values, strict=True))

    @property
    def quantum_value(self) -> int | None:
        """1; or None, unknown, for a parity system that no classical strategy always wins."""
        return None if self.bell_pairs is None and self.lower < 1 else 1

    @property
    def bell_pairs(self) -> int | None:
        """The quantum players share this many copies of |00> + |11>; None for a parity system."""
        return self.configuration.qubits

    @cached_property
    def alice(self) -> Mapping[Name, str] | None:
        """The word that Alice measures for each observable; None for a parity system."""
        labels = self.configuration.labels
        if labels is None:
            return None
        return dict(zip(self.configuration.observables, labels, strict=True))

    @cached_property
    def bob(self) -> Mapping[Name, str] | None:
        """The transposes of `alice`, which Bob measures: each Y brings a minus sign."""
        if self.alice is None:
            return None
        return {name: "-" * (word.count("Y") % 2) + word for name, word in self.alice.items()}

    def __repr__(self) -> str:
        if self.exact:
            return f"<Game: classical value {self.lower}>"
        return f"<Game: {self.lower} <= classical value <= {self.upper}>"


def game(source: Result | Source) -> Game:
    """The nonlocal game on a result, or on anything that `load` takes.

    With contexts of k observables, the classical value is 1 - degree / (k * contexts). With mixed
    sizes a short context costs more than a long one, so the degree only bounds the value; it is
    then found by exhaustion if the rank of H is at most 22.

    >>> square = game("square")
    >>> square, square.quantum_value, square.alice["YY"], square.bob["YY"]
    (<Game: classical value 17/18>, 1, 'YY', 'YY')
    """
    result = source if isinstance(source, Result) else degree(source)
    configuration, minus = result.configuration, result._minus
    if configuration._implied is not None:
        most, least = Fraction(result.upper, 3), Fraction(result.lower, 3)
    else:
        system = configuration._system
        most = _loss(system.sizes[system.unsatisfied(minus)])
        least = _loss(np.sort(system.sizes)[::-1][: result.lower])
        mixed = system.sizes.min() < system.sizes.max()
        if mixed and least < most and (best := _exhaust(system)) is not None:
            minus = best
            least = most = _loss(system.sizes[system.unsatisfied(minus)])
    count = len(configuration.contexts)
    return Game(
        configuration=configuration, lower=1 - most / count, upper=1 - least / count, _minus=minus
    )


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
