"""The Walsh-Hadamard transform, a cache-sized block at a time."""

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._base.jit import kernel

# The lowest variables are transformed as each context is added, so every loop is this wide.
LANE_BITS = 6
_LANES = 1 << LANE_BITS
LANE_SIGNS = walsh_hadamard(np.eye(_LANES, dtype=np.int32))


@kernel
def best_score(
    rows: Indices, signs: Indices, lane_signs: Indices, low: int, first: int, last: int
) -> tuple[int, int]:
    """The best score and its assignment, with the variables above `low` from `first` to `last`."""
    size = 1 << low - LANE_BITS
    block = np.empty((size, _LANES), np.int32)
    best, where = -len(rows) - 1, 0
    for high in range(first, last):
        block[:] = 0
        for context in range(len(rows)):
            row = rows[context]
            odd = row >> low & high
            for shift in (32, 16, 8, 4, 2, 1):
                odd ^= odd >> shift
            sign = np.int32(signs[context] * (1 - 2 * (odd & 1)))
            target, source = block[row >> LANE_BITS & size - 1], lane_signs[row & _LANES - 1]
            for lane in range(_LANES):
                target[lane] += sign * source[lane]
        # Each span is transformed as soon as its halves are, while they are still in the cache.
        for end in range(2, size + 1, 2):
            half = 1
            while end % (2 * half) == 0:
                for index in range(end - 2 * half, end - half):
                    one, other = block[index], block[index + half]
                    for lane in range(_LANES):
                        a, b = one[lane], other[lane]
                        one[lane], other[lane] = a + b, a - b
                half *= 2
        scores = block.reshape(-1)
        top = scores[0]
        for index in range(len(scores)):
            top = max(top, scores[index])
        if top > best:
            best = top
            for index in range(len(scores)):
                if scores[index] == top:
                    where = high << low | index
    return best, where
