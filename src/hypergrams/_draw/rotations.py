"""Automorphisms that a picture can show as a rotation.

A permutation is given as `image`, an array that holds the image of each item.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.automorphisms import automorphisms, join_orbits
from hypergrams._core.symmetry.matching import counterparts
from hypergrams._core.symmetry.structures import of_hypergraph

_ORDERS = range(2, 14)
_TRIALS = 80  # How many random elements of the group are looked at.
_WORK = 12_000_000  # A picture does without symmetry if its group takes more than this to find.


class Orbits:
    """The cycles of one permutation.

    Attributes:
        first: The least item of each item's orbit.
        sizes: The size of each item's orbit.
    """

    def __init__(self, image: Indices) -> None:
        self._image = image
        self.first = join_orbits(np.arange(len(image)), image)
        self.sizes = np.bincount(self.first)[self.first]

    @cached_property
    def turns(self) -> Indices:
        """How many times the permutation is applied to `first[k]` to give item k."""
        turns, items = np.zeros_like(self.first), np.unique(self.first)
        for turn in range(1, self.sizes.max()):
            items = self._image[items]
            turns[items] = turn % self.sizes[items]
        return turns


@dataclass(frozen=True, eq=False)
class Rotation:
    """An automorphism whose orbits all have the size `order`, but for one vertex at the centre."""

    order: int
    vertices: Orbits
    contexts: Orbits


def identity(contexts: Hypergraph) -> Rotation:
    return Rotation(1, Orbits(np.arange(contexts.vertices)), Orbits(np.arange(len(contexts))))


def rotations(contexts: Hypergraph, rng: np.random.Generator) -> list[Rotation]:
    """A rotation of each order that a random walk in the group meets, highest order first."""
    possible = [m for m in _ORDERS if len(contexts) % m == 0 and contexts.vertices % m <= 1]
    group = automorphisms(of_hypergraph(contexts), _WORK) if possible else None
    if group is None or not group.generators:
        return []
    found: dict[int, Rotation] = {}
    element = np.arange(contexts.vertices)
    for _ in range(_TRIALS):
        for index in rng.integers(len(group.generators), size=rng.integers(5, 15)):
            element = group.generators[index][element]
        period = math.lcm(*set(Orbits(element).sizes.tolist()))
        for order in [m for m in possible if m not in found and period % m == 0]:
            rotation = _as_rotation(contexts, _power(element, period // order), order)
            if rotation is not None:
                found[order] = rotation
    return [found[order] for order in sorted(found, reverse=True)]


def _as_rotation(contexts: Hypergraph, image: Indices, order: int) -> Rotation | None:
    """An automorphism of this order as a rotation, or None if it has too many short orbits."""
    of_vertices = Orbits(image)
    if np.count_nonzero(of_vertices.sizes < order) > 1:
        return None
    moved = counterparts(contexts, contexts, image)
    assert moved is not None
    of_contexts = Orbits(moved)
    return Rotation(order, of_vertices, of_contexts) if (of_contexts.sizes == order).all() else None


def _power(image: Indices, exponent: int) -> Indices:
    """The permutation applied `exponent` times, which is at least once. It squares repeatedly."""
    if exponent == 1:
        return image
    even_part = _power(image[image], exponent // 2)
    return image[even_part] if exponent % 2 else even_part
