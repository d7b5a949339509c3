"""Keeping one assignment of a section from each orbit of its symmetries.

Each function takes the levels from that section down. Assignments that differ by an even set
violate the same lines, so they share a *normal form*: the one whose last value on each layer is 1,
with its values on the section as a packed row. Its *key* is that row if it is one machine word, and
otherwise a hash. A collision would drop an orbit, which the checker would see.
"""

from collections.abc import Sequence

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Packed
from hypergrams._core.rules import mixed
from hypergrams._solve.provers.census.chain import Level
from hypergrams._solve.provers.census.symmetry import Symmetry
from hypergrams._solve.provers.census.work import CALL_COST, TooLargeError, Work

LARGEST_ORBIT = 2**20
_SORT_COST = 25  # Of sorting or of finding one normal form.


def normal_forms(levels: Sequence[Level], assignments: Bits) -> Packed:
    """The normal form of each row."""
    assignments = assignments.copy()
    # A level's even set misses the layers within it, so going outwards undoes nothing.
    for level in reversed(levels):
        last_is_minus = assignments[:, np.flatnonzero(level.layer)[-1]]
        assignments[last_is_minus] ^= level.even_set
    return gf2.pack(assignments[:, levels[0].section])


class Action:
    """A symmetry as a map of normal forms.

    That map is affine over GF(2). So an image is the XOR of one entry for each byte, from a table
    of 256 for that byte, and the first table also holds the constant term.
    """

    def __init__(self, levels: Sequence[Level], symmetry: Symmetry) -> None:
        vertices = np.flatnonzero(levels[0].section)
        words = gf2.width(len(vertices))
        bit_images = np.zeros((64 * words, words), np.uint64)
        bit_images[: len(vertices)] = normal_forms(levels, vertices[:, None] == symmetry.image)
        tables = np.zeros((8 * words, 1, words), np.uint64)
        for bit in range(8):
            tables = np.hstack([tables, tables ^ bit_images[bit::8, None]])
        tables[0] ^= normal_forms(levels, symmetry.flips[None])
        self._tables = tables[: (len(vertices) + 7) // 8]

    def __call__(self, forms: Packed) -> Packed:
        octets = forms.astype("<u8").view(np.uint8)
        images = np.zeros_like(forms)
        for place, table in enumerate(self._tables):
            images ^= table.take(octets[:, place], axis=0)
        return images


def orbit(form: Packed, actions: Sequence[Action]) -> Work[Packed]:
    """The keys of the orbit of a normal form, in increasing order, by a breadth-first search."""
    newest = form[None]
    found = _keys(newest)
    while len(newest) and actions:
        images, keys = _by_key(np.concatenate([action(newest) for action in actions]))
        yield len(actions) * (12 * CALL_COST + 2 * _SORT_COST * newest.size) + 4 * len(found)
        is_first = np.append(True, keys[1:] != keys[:-1])
        images, keys = images[is_first], keys[is_first]
        # The modulus keeps in range the place of an image that is above all those found.
        is_new = found[np.searchsorted(found, keys) % len(found)] != keys
        newest, found = images[is_new], np.sort(np.concatenate([found, keys[is_new]]))
        if len(found) > LARGEST_ORBIT:
            raise TooLargeError
    return found


def _keys(forms: Packed) -> Packed:
    keys = forms[:, 0]
    for column in forms.T[1:]:
        keys = mixed(keys) + column
    return keys


def _by_key(forms: Packed) -> tuple[Packed, Packed]:
    """The forms in the order of their keys, and those keys."""
    keys = _keys(forms)
    if forms.shape[1] == 1:  # Sorting values is several times faster than finding their order.
        keys = np.sort(keys)
        return keys[:, None], keys
    order = np.argsort(keys)
    return forms[order], keys[order]


def representatives(levels: Sequence[Level], assignments: Bits) -> Work[Bits]:
    """Enough of these assignments to meet all of their orbits.

    An orbit is never listed whole. Two assignments share one when some symmetry of the transversal
    takes the first into the orbit of the second under the stabiliser of the inner section, which is
    far smaller.
    """
    forms, copies = normal_forms(levels, assignments), levels[0].copies
    yield 4 * assignments.size
    moved = []
    for symmetry in levels[0].transversal:
        moved.append(_keys(Action(levels, symmetry)(forms)))
        yield 100 * CALL_COST + _SORT_COST * len(forms)
    # `places[k]` says where the images of assignment k are in the sorted list of all images.
    images, places = np.unique(np.stack(moved, axis=1), return_inverse=True)
    places = places.reshape(len(forms), copies)
    yield 2 * _SORT_COST * places.size
    generators = levels[1].symmetries if len(levels) > 1 else []
    stabiliser = [Action(levels, symmetry) for symmetry in generators]
    reached = np.zeros(len(images), np.bool_)
    chosen = []
    pending = np.arange(len(forms))
    while len(pending):
        chosen.append(pending[0])
        members = yield from orbit(forms[pending[0]], stabiliser)
        nearest = np.searchsorted(images, members) % len(images)
        reached[nearest[images[nearest] == members]] = True
        yield 10 * CALL_COST + _SORT_COST * len(members) + 3 * len(pending) * copies
        pending = pending[~reached[places[pending]].any(axis=1)]
    return assignments[chosen]
