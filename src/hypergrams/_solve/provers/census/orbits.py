"""Keeping one assignment of a section from each orbit of its symmetries."""

from collections.abc import Sequence

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Packed
from hypergrams._solve.provers.census.flag import Level
from hypergrams._solve.provers.census.symmetry import Symmetry
from hypergrams._solve.provers.census.work import CALL, TooLargeError, Work

_LARGEST_ORBIT = 1 << 20
_SORTING = 25  # The cost of sorting or of finding one word.


def normal_forms(levels: Sequence[Level], assignments: Bits) -> Packed:
    """The values on the first section as words, after making the last value of each layer 1."""
    assignments = assignments.copy()
    for level in reversed(levels):
        assignments[assignments[:, np.flatnonzero(level.layer)[-1]]] ^= level.outside
    return gf2.pack(assignments[:, levels[0].section])[:, 0]


class Action:
    """A symmetry as a map of normal forms. That map is affine, so a table serves each byte."""

    def __init__(self, levels: Sequence[Level], symmetry: Symmetry) -> None:
        sources = np.flatnonzero(levels[0].section)
        columns = np.zeros(64, np.uint64)
        columns[: len(sources)] = normal_forms(levels, sources[:, None] == symmetry.image)
        tables = np.zeros((8, 1), np.uint64)
        for bit in range(8):
            tables = np.hstack([tables, tables ^ columns[bit::8, None]])
        tables[0] ^= normal_forms(levels, symmetry.flips[None])
        self._tables = tables[: -(-len(sources) // 8)]

    def __call__(self, words: Packed) -> Packed:
        octets = words.astype("<u8").view(np.uint8).reshape(-1, 8)
        images = np.zeros(len(words), np.uint64)
        for place, table in enumerate(self._tables):
            images ^= table.take(octets[:, place])
        return images


def orbit(word: np.uint64, actions: Sequence[Action]) -> Work[Packed]:
    """In increasing order."""
    found = fresh = np.array([word])
    while len(fresh) and actions:
        images = np.sort(np.concatenate([action(fresh) for action in actions]))
        images = images[np.append(True, images[1:] != images[:-1])]
        yield len(actions) * (12 * CALL + 2 * _SORTING * len(fresh)) + 4 * len(found)
        fresh = images[found[np.searchsorted(found, images) % len(found)] != images]
        found = np.sort(np.concatenate([found, fresh]))
        if len(found) > _LARGEST_ORBIT:
            raise TooLargeError
    return found


def representatives(levels: Sequence[Level], assignments: Bits) -> Work[Bits]:
    """Enough of these assignments of the first section to meet all of their orbits.

    An orbit is never listed whole. Two assignments share one when some mover takes the first into
    the orbit of the second under the stabiliser of the next section, which is far smaller.
    """
    words = normal_forms(levels, assignments)
    yield 4 * assignments.size
    moved = []
    for mover in levels[0].movers:
        moved.append(Action(levels, mover)(words))
        yield 100 * CALL + _SORTING * len(words)
    images, places = np.unique(np.stack(moved, axis=1), return_inverse=True)
    places = places.reshape(len(words), len(moved))
    yield 2 * _SORTING * places.size
    stabiliser = [Action(levels, s) for level in levels[1:2] for s in level.symmetries]
    reached = np.zeros(len(images), np.bool_)
    chosen = []
    pending = np.arange(len(words))
    while len(pending):
        chosen.append(pending[0])
        members = yield from orbit(words[pending[0]], stabiliser)
        nearest = np.searchsorted(images, members) % len(images)
        reached[nearest[images[nearest] == members]] = True
        yield 10 * CALL + _SORTING * len(members) + 3 * len(pending) * len(moved)
        pending = pending[~reached[places[pending]].any(axis=1)]
    return assignments[chosen]
