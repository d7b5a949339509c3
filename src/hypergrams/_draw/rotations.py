"""Automorphisms that a picture can show as a rotation."""

import math
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry import automorphisms as symmetry
from hypergrams._core.symmetry.matching import counterparts

_ORDERS = range(2, 14)
_TRIALS = 80
_WORK = 12_000_000


@dataclass(frozen=True, eq=False)
class Orbits:
    """Item k is item `first[k]` after `turns[k]` turns."""

    first: Indices
    turns: Indices

    @staticmethod
    def of(image: Indices) -> "Orbits":
        first, turns, successor = np.full(len(image), -1), np.zeros_like(image), image.tolist()
        for start in range(len(image)):
            item, turn = start, 0
            while first[item] < 0:
                first[item], turns[item] = start, turn
                item, turn = successor[item], turn + 1
        return Orbits(first, turns)

    @property
    def sizes(self) -> Indices:
        """Of each item's orbit."""
        return np.bincount(self.first)[self.first]


@dataclass(frozen=True, eq=False)
class Rotation:
    """It moves every context, and every vertex but the centre, through `order` places."""

    order: int
    vertices: Orbits
    contexts: Orbits


def identity(contexts: Hypergraph) -> Rotation:
    return Rotation(1, Orbits.of(np.arange(contexts.vertices)), Orbits.of(np.arange(len(contexts))))


def rotations(contexts: Hypergraph, rng: np.random.Generator) -> list[Rotation]:
    """One of each order that a random walk in the group meets, highest order first."""
    wanted = [m for m in _ORDERS if len(contexts) % m == 0 and contexts.vertices % m < 2]
    group = symmetry.automorphisms(contexts, _WORK) if wanted else None
    if group is None or not group.generators:
        return []
    found: dict[int, Rotation] = {}
    element = np.arange(contexts.vertices)
    for _ in range(_TRIALS):
        for index in rng.integers(len(group.generators), size=rng.integers(5, 15)):
            element = group.generators[index][element]
        period = math.lcm(*set(Orbits.of(element).sizes.tolist()))
        for order in (m for m in wanted if m not in found and period % m == 0):
            if rotation := _as_rotation(contexts, _power(element, period // order), order):
                found[order] = rotation
    return [found[order] for order in sorted(found, reverse=True)]


def _as_rotation(contexts: Hypergraph, image: Indices, order: int) -> Rotation | None:
    vertices = Orbits.of(image)
    if np.count_nonzero(vertices.sizes < order) > 1:
        return None
    moved = counterparts(contexts, contexts, image)
    assert moved is not None
    lines = Orbits.of(moved)
    return Rotation(order, vertices, lines) if (lines.sizes == order).all() else None


def _power(image: Indices, exponent: int) -> Indices:
    result = np.arange(len(image))
    while exponent:
        result = image[result] if exponent & 1 else result
        image, exponent = image[image], exponent >> 1
    return result
