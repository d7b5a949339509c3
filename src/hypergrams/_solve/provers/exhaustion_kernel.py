"""The best score of all assignments, by Walsh-Hadamard transforms of blocks that fit the cache.

An assignment and a context are both integers with a bit for each variable. The context adds its
sign to the score if they share an even number of bits, and takes it away if not. The bits are in
three groups. The *high* ones are fixed for a block, the middle ones number its rows, and the lowest
`LANE_BITS` number its columns, the *lanes*, which the processor handles several at a time.
"""

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._base.jit import kernel

LANE_BITS = 6
_LANES = 2**LANE_BITS
# A context is added as a row of this matrix, which is its transform over the lanes. That spares the
# transform its shortest loops, which the compiler would not vectorise.
LANE_SIGNS = walsh_hadamard(np.eye(_LANES, dtype=np.int32))


@kernel
def best_score(
    rows: Indices,
    signs: Indices,
    lane_signs: Indices,
    low_bits: int,
    first: int,
    last: int,
    floor: int,
    found: Indices,
) -> tuple[int, int, int]:
    """The best score and its assignment, of those with `first <= assignment >> low_bits < last`.

    The third value counts those that score `floor` or more. They go into `found`, whose last entry
    only takes those for which there is no room.

    `signs` are the signed weights of the contexts. No sum is larger than the total weight, which
    the caller makes their type hold.
    """
    size = 1 << (low_bits - LANE_BITS)
    block = np.empty((size, _LANES), signs.dtype)
    best, best_assignment, count = -(2**62), 0, 0
    for high in range(first, last):
        block[:] = 0
        for context in range(len(rows)):
            row = rows[context]
            # Folding the shared high bits in halves leaves their parity in the lowest bit.
            shared = (row >> low_bits) & high
            for shift in (32, 16, 8, 4, 2, 1):
                shared ^= shared >> shift
            sign = signs.dtype.type(signs[context] * (1 - 2 * (shared & 1)))
            target, source = block[(row >> LANE_BITS) & (size - 1)], lane_signs[row & (_LANES - 1)]
            for lane in range(_LANES):
                target[lane] += sign * source[lane]
        # Transform over the rows. The span of rows up to `end` is joined as soon as both of its
        # halves are transformed, while they are still in the cache.
        for end in range(2, size + 1, 2):
            half = 1
            while end % (2 * half) == 0:
                for index in range(end - 2 * half, end - half):
                    one, other = block[index], block[index + half]
                    for lane in range(_LANES):
                        a, b = one[lane], other[lane]
                        one[lane], other[lane] = a + b, a - b
                half *= 2
        # A loop for the maximum alone is vectorised. Its place is sought only if it is a new best.
        scores = block.reshape(-1)
        top = scores[0]
        for index in range(len(scores)):
            top = max(top, scores[index])
        if top > best or top >= floor:
            best = max(best, top)
            for index in range(len(scores)):
                if scores[index] == best:
                    best_assignment = (high << low_bits) | index
                if scores[index] >= floor:
                    found[min(count, len(found) - 1)] = (high << low_bits) | index
                    count += 1
    return best, best_assignment, count
