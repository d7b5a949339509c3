"""The dimension of the face of the noncontextual polytope that the optima span, exactly.

An optimum is here the vector with a 1 for each context that it violates. All have the same weight,
which is not 0, so their affine dimension is their rank less one.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import rational
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._analysis.optima.listing import Listing
from hypergrams._core import rules
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.symmetry.automorphisms import (
    THOROUGH_WORK,
    automorphisms,
    context_orbits,
    orbits_of,
)
from hypergrams._core.symmetry.structures import of_part

_FEW_ENTRIES = 2_000_000
_MOST_ENTRIES = 100_000_000
_MOST_RANK = 800
_MOST_CONTEXT_ORBITS = 30
_MOST_CONTEXTS = 30_000
_MOST_SUBORBITS = 400


def polytope_dimension(configuration: ConfigurationData) -> int:
    """The products of different sets of observables are independent functions."""
    return len(np.unique(rules.first_copies(configuration.system)))


def face_dimension(listings: list[Listing]) -> int | None:
    """That of the optima in these lists; None if they are too large. Components add theirs up."""
    total = 0
    for listing in listings:
        if (rank := _rank(listing)) is None:
            return None
        total += (rank - 1) * len(listing.places)
    return total


def _rank(listing: Listing) -> int | None:
    system = listing.component.system
    violated = np.array([system.unsatisfied(orbit.minus) for orbit in listing.orbits])
    moves = [symmetry.moved_contexts(system) for symmetry in listing.symmetries]
    entries = listing.count * len(system)
    can_list = entries <= _MOST_ENTRIES and min(listing.count, len(system)) <= _MOST_RANK
    rank = None
    if not (can_list and entries <= _FEW_ENTRIES):
        rank = _rank_by_symmetry(listing.component, violated, moves)
    if (
        rank is None
        and can_list
        and (listed := _all_images(violated, moves, listing.count)) is not None
    ):
        rank = rational.rank(listed)
    return rank


def _all_images(violated: Bits, moves: list[Indices], count: int) -> Bits | None:
    """None if they are more than `count`, which is a lower bound where a search gave up."""
    found, seen = [violated], set(map(bytes, np.packbits(violated, axis=1)))
    for newest in found:  # The list grows as it is read.
        for move in moves:
            images = newest[:, move]
            rows = {bytes(key): k for k, key in enumerate(np.packbits(images, axis=1))}
            if new := [k for key, k in rows.items() if key not in seen]:
                seen.update(rows)
                found.append(images[new])
        if len(seen) > count:
            return None
    return np.concatenate(found)


def _rank_by_symmetry(
    component: ConfigurationData, violated: Bits, moves: list[Indices]
) -> int | None:
    """The trace of the projection onto the span, whose diagonal is constant on each orbit.

    The projection of a context's unit vector is fixed by that context's stabiliser. So it lies in
    the span of the optima averaged over the stabiliser, which have one value on each of its orbits,
    the *suborbits*. That is a small problem, however many optima there are.
    """
    system = component.system
    firsts, sizes = np.unique(orbits_of(len(system), moves), return_counts=True)
    is_small = len(firsts) <= _MOST_CONTEXT_ORBITS and len(system) <= _MOST_CONTEXTS
    if not is_small or rules.are_repeated(system).any():
        return None
    trace = 0
    for context, size in zip(firsts.tolist(), sizes.tolist(), strict=True):
        stabiliser = automorphisms(of_part(component, np.array([context])), THOROUGH_WORK)
        if (
            stabiliser is None
            or (suborbits := context_orbits(system, stabiliser.generators)).max() >= _MOST_SUBORBITS
        ):
            return None
        counts = _counts_around(context, suborbits.astype(np.int16), violated, moves)
        trace += size * rational.projection_diagonal(
            counts, np.bincount(suborbits), suborbits[context]
        )
    assert trace == int(trace), "a rank is a whole number"
    return int(trace)


def _counts_around(
    context: int, suborbits: NDArray[np.int16], violated: Bits, moves: list[Indices]
) -> Indices:
    """For each optimum, and each image of the context, how many of each suborbit it violates."""
    inverses = [np.argsort(move) for move in moves]
    chosen, width = [np.flatnonzero(row) for row in violated], int(suborbits.max()) + 1
    reached, waiting = {context}, [(context, suborbits, np.arange(len(suborbits)))]
    counts: set[bytes] = set()
    while waiting:
        # The suborbits around an image are moved from its parent's only when its turn comes.
        here, parents, inverse = waiting.pop()
        around = parents.take(inverse)
        counts.update(np.bincount(around.take(row), minlength=width).tobytes() for row in chosen)
        for move, inverse in zip(moves, inverses, strict=True):
            if (there := int(move[here])) not in reached:
                reached.add(there)
                waiting.append((there, around, inverse))
    return np.frombuffer(b"".join(counts), np.intp).reshape(-1, width)
