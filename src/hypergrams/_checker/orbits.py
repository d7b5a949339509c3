"""The images of some assignments of a section under symmetries."""

from typing import NamedTuple

import numpy as np

from . import costs
from .algebra import among, sorted_set
from .budget import Budget
from .pauli import Array

_BATCH = 2**13


class Symmetry(NamedTuple):
    """Sends the assignment f to the one whose value at v is f[image[v]], negated where marked."""

    image: Array
    negated: Array

    def then(self, other: "Symmetry") -> "Symmetry":
        return Symmetry(self.image[other.image], self.negated[other.image] ^ other.negated)


class Orbits:
    """A set of assignments of a section. Those that differ by negating `even_sets` count as one.

    An assignment is held as its *key*, which has a bit for each observable of the section. That is
    one 64-bit integer, or for a larger section a string of bytes.
    """

    def __init__(self, section: Array, even_sets: list[Array], budget: Budget) -> None:
        self._observables = np.flatnonzero(section)
        self._place = np.cumsum(section) - 1
        self._budget = budget
        self._limbs = max(1, (len(self._observables) + 63) // 64)
        self._type = np.dtype("<u8" if self._limbs == 1 else f"S{8 * self._limbs}")
        self.keys = np.zeros(0, self._type)
        # Each even set, with one bit of its layer, which is what the earlier sets left of it.
        self._even_sets = []
        taken = np.zeros(len(self._observables), bool)
        for even_set in even_sets:
            marked = even_set[self._observables]
            bit = int(np.flatnonzero(marked & ~taken)[-1])
            self._even_sets.append((self._pack(marked[None]), bit))
            taken |= marked

    def start(self, assignments: list[Array]) -> None:
        """Hold just these assignments."""
        self.keys = (
            sorted_set(self._as_keys(np.array(assignments))) if assignments else self.keys[:0]
        )

    def close(self, symmetries: list[Symmetry]) -> None:
        """Add the images under all products of the symmetries."""
        fresh = self.keys
        while len(fresh) and symmetries:
            batches, found = np.split(fresh, range(_BATCH, len(fresh), _BATCH)), fresh[:0]
            for symmetry in symmetries:
                self._charge(len(fresh), len(found) + len(self.keys))
                images = sorted_set(np.concatenate([self._images(b, symmetry) for b in batches]))
                images = images[~among(images, found)]
                found = _merged(found, images[~among(images, self.keys)])
            fresh, self.keys = found, _merged(self.keys, found)
        self._budget.charge(costs.orbit_store(len(self.keys) * self._limbs))

    def meet_all(self, assignments: Array, symmetries: list[Symmetry]) -> bool:
        """Whether each assignment is taken into this set by one of the symmetries."""
        unmet = self._as_keys(assignments)
        for symmetry in symmetries:
            if len(unmet):
                self._charge(len(unmet), 0)
                unmet = unmet[~among(self._images(unmet, symmetry), self.keys)]
        return len(unmet) == 0

    def _charge(self, count: int, known: int) -> None:
        even_sets = len(self._even_sets)
        self._budget.charge(costs.orbit_step(count, known, self._limbs, even_sets))

    def _images(self, keys: Array, symmetry: Symmetry) -> Array:
        values = np.unpackbits(keys.view(np.uint8), bitorder="little").reshape(len(keys), -1)
        moved = values.take(self._place[symmetry.image[self._observables]], axis=1)
        return self._normal(
            self._pack(moved) ^ self._pack(symmetry.negated[None, self._observables])
        )

    def _as_keys(self, assignments: Array) -> Array:
        return self._normal(self._pack(assignments.take(self._observables, axis=1)))

    def _normal(self, rows: Array) -> Array:
        """The keys, after negating even sets until the chosen bit of each layer is 0.

        A set misses the layers within it, so going outwards undoes nothing.
        """
        for even_set, bit in reversed(self._even_sets):
            rows ^= ((rows[:, bit // 64, None] >> bit % 64) & 1) * even_set
        return rows.view(self._type).ravel()

    def _pack(self, values: Array) -> Array:
        """Each row of bits as a row of 64-bit integers."""
        padded = np.zeros((len(values), 64 * self._limbs), np.uint8)
        padded[:, : values.shape[1]] = values
        return np.packbits(padded, bitorder="little").view("<u8").reshape(-1, self._limbs)


def _merged(first: Array, second: Array) -> Array:
    """Of two sorted arrays."""
    return np.insert(first, np.searchsorted(first, second), second)
