"""A configuration relabelled on the fewest qubits, which is what searches and provers work on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.symplectic import transfer_signs
from hypergrams._algebra.words import Words
from hypergrams._base.limits import IMPLIED_QUBITS
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.lines import LineSet

_SMALL_VERTICES = 100
_SMALL_CONTEXTS = 500
_SPLIT_IMPLIED_UP_TO = 200_000
# Counting the lines among points takes 4^n steps, which only this many contexts can repay.
_POINTS_PER_CONTEXT = 256
_ALWAYS_IMPLIED_QUBITS = 8


@dataclass(frozen=True, eq=False)
class Problem:
    """Vertices and contexts are numbered as in `original`; only the labels and signs differ.

    Attributes:
        original: The configuration with the user's labels. Arguments are checked against it.
        words: The labels in use, or None if there are none. They may collide.
        flips: Where to negate an assignment to get one of `original`, or back.
        geometry: If `words` are distinct points and the contexts are lines, all the lines among
            them.
    """

    original: ConfigurationData
    words: Words | None
    flips: Bits
    geometry: LineSet | None

    @staticmethod
    def of(configuration: ConfigurationData) -> "Problem":
        own = configuration.words
        if own is None:
            return Problem.as_given(configuration)
        words, geometry = _relabel(configuration, own)
        flips = np.zeros(len(own), np.bool_) if words.same(own) else transfer_signs(own, words)
        return Problem(configuration, words, flips, geometry)

    @staticmethod
    def as_given(configuration: ConfigurationData) -> "Problem":
        """With the user's own signs, and no use made of any words."""
        return Problem(configuration, None, np.zeros(configuration.vertices, np.bool_), None)

    @property
    def vertices(self) -> int:
        return len(self.flips)

    @cached_property
    def contexts(self) -> int:
        return self.original.context_count

    @property
    def weights(self) -> Indices | None:
        return self.original.weights

    @property
    def lines(self) -> LineSet | None:
        """`geometry`, if every line of it is a context."""
        complete = self.geometry is not None and self.geometry.count == self.contexts
        return self.geometry if complete else None

    @cached_property
    def plane_points(self) -> LineSet | None:
        """The points, if the contexts are affine planes among them: four to each, unweighted."""
        words = self.words
        if words is None or self.weights is not None or self.original.has_only_triples:
            return None
        if words.qubits > IMPLIED_QUBITS or (self.original.system.sizes != 4).any():
            return None
        return LineSet(words.qubits, words.points()) if words.are_points() else None

    @property
    def is_polar_space(self) -> bool:
        """Whether the contexts are all the lines of W_n or of a quadric."""
        return self.lines is not None and self.lines.kind is not None

    @property
    def is_small(self) -> bool:
        """Whether plain numpy may solve it in less time than compiled code takes to load."""
        return self.vertices <= _SMALL_VERTICES and self.contexts <= _SMALL_CONTEXTS

    @cached_property
    def system(self) -> ParitySystem:
        """The contexts with the signs of `words`. Lists implied lines, so mind `contexts` first."""
        system = self.original.system
        return system.flipped(self.flips) if self.flips.any() else system

    def violated(self, minus: Bits) -> int:
        """The weight that an assignment violates. Implied lines are counted without a list."""
        implied = self.is_polar_space or isinstance(self.original, ImpliedConfiguration)
        if self.lines is not None and implied:
            return self.lines.violated(minus)
        return self.system.violated(minus)


def components(configuration: ConfigurationData) -> list[Indices] | None:
    """The contexts of each connected component; None if there is one, or too much to list."""
    implied = isinstance(configuration, ImpliedConfiguration)
    too_many = configuration.context_count > _SPLIT_IMPLIED_UP_TO
    if configuration.is_polar_space or (implied and too_many):
        return None
    found = configuration.system.components()
    return found if len(found) > 1 else None


def _relabel(configuration: ConfigurationData, own: Words) -> tuple[Words, LineSet | None]:
    """Algorithm 1's labels, unless keeping the radical serves the geometry better."""
    implied = configuration.lines if isinstance(configuration, ImpliedConfiguration) else None
    if implied is not None and configuration.minimal_qubits == implied.qubits:
        return implied.words, implied
    assert configuration.relabelling is not None
    # Keeping the user's words, where they are as short, spares a transfer of signs.
    minimal, faithful = (own if w.qubits == own.qubits else w for w in configuration.relabelling)
    # The methods that use the geometry count lines, and know nothing of weights.
    if not configuration.has_only_triples or configuration.weights is not None:
        return minimal, None
    contexts = configuration.context_count
    candidates = [minimal] if minimal.qubits == faithful.qubits else [minimal, faithful]
    geometries = [
        LineSet(words.qubits, words.points())
        for words in candidates
        if _worth_implying(words.qubits, contexts) and words.are_points()
    ]
    if implied is not None:
        geometries.append(implied)
    if not geometries:
        return minimal, None
    # Dropping the radical can merge points or create lines, so test each labelling as it is.
    geometry = next((g for g in geometries if g.count == contexts), geometries[0])
    return geometry.words, geometry


def _worth_implying(qubits: int, contexts: int) -> bool:
    """Whether to count all the lines among the points, which takes 4^n steps."""
    small = qubits <= _ALWAYS_IMPLIED_QUBITS
    return small or (qubits <= IMPLIED_QUBITS and 4**qubits <= _POINTS_PER_CONTEXT * contexts)
