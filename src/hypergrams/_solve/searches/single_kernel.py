"""The inner loop of annealing one assignment."""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.jit import in_place


@in_place
def incidence(offsets: Indices, members: Indices, starts: Indices, owners: Indices) -> None:
    """Fill `owners` with the contexts of each vertex, advancing `starts` past them."""
    for context in range(len(offsets) - 1):
        for entry in range(offsets[context], offsets[context + 1]):
            owners[starts[members[entry]]] = context
            starts[members[entry]] += 1


@in_place
def fill_gains(
    offsets: Indices, members: Indices, weights: Indices | None, unsatisfied: Bits, gains: Indices
) -> None:
    """How much less weight would be violated after flipping each vertex."""
    for context in range(len(offsets) - 1):
        gain = 2 * int(unsatisfied[context]) - 1
        if weights is not None:
            gain *= weights[context]
        for entry in range(offsets[context], offsets[context + 1]):
            gains[members[entry]] += gain


@in_place
def visit(
    structure: tuple[Indices, Indices, Indices, Indices],
    weights: Indices | None,
    state: tuple[Bits, Bits, Indices, Bits, Indices],
    vertex: int,
    thresholds: NDArray[np.float32],
) -> None:
    """Visit the vertices in turn from `vertex` on, flipping each whose gain beats its threshold.

    The last of `state` holds the current count and the best one; the best assignment is kept at the
    end of each sweep.
    """
    offsets, members, starts, owners = structure
    minus, unsatisfied, gains, best, counts = state
    for threshold in thresholds:
        if gains[vertex] > threshold:
            counts[0] -= gains[vertex]
            minus[vertex] = not minus[vertex]
            # Unsigned indices spare the test for negative ones, in the loop that takes the time.
            for slot in range(np.uint32(starts[vertex]), np.uint32(starts[vertex + 1])):
                context = np.uint32(owners[slot])
                change = 2 - 4 * np.int32(unsatisfied[context])
                if weights is not None:  # Numba compiles this test away.
                    change *= weights[context]
                unsatisfied[context] = not unsatisfied[context]
                for entry in range(np.uint32(offsets[context]), np.uint32(offsets[context + 1])):
                    gains[np.uint32(members[entry])] += change
        vertex += 1
        if vertex == len(minus):
            vertex = 0
            if counts[0] < counts[1]:
                counts[1] = counts[0]
                for k in range(len(minus)):
                    best[k] = minus[k]
