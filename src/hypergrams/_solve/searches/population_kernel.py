"""Annealing 64 assignments at once, each in one bit of every machine word.

A number that differs between them is held as one word for each of its binary digits.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base.jit import helper, in_place

DIGITS = 10  # So a vertex may be in up to 1,023 contexts.
SAMPLES = 2**12
_FEW = 32  # A count below this needs only five digits.


@helper
def _add(a: np.uint64, b: np.uint64, c: np.uint64) -> tuple[np.uint64, np.uint64]:
    """The low and the high digit of the sum of three bits."""
    return a ^ b ^ c, (a & b) | ((a ^ b) & c)


@helper
def _next_random(state: np.uint64) -> np.uint64:
    """Marsaglia's xorshift generator."""
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    return state ^ (state << np.uint64(17))


@in_place
def sweep(
    starts: Indices,
    degrees: Indices,
    owners: NDArray[np.uint32],
    minus: Packed,
    unsatisfied: Packed,
    allowances: NDArray[np.int32],
    sweeps: int,
    seed: Packed,
    high: Packed,
) -> None:
    """Flip each vertex wherever that violates no more new contexts than a random allowance.

    The contexts of vertex v begin at `owners[starts[v]]`, and are padded to a multiple of four with
    one that is never violated. A visit draws two of the `allowances`, and each assignment
    takes one of them at random, so that equal assignments soon differ. `high` is `DIGITS` zeros.
    """
    zero, random = np.uint64(0), seed[0]
    for _ in range(sweeps):
        for vertex in range(len(minus)):
            first, degree = np.uint64(starts[vertex]), degrees[vertex]
            ones = twos = fours = eights = sixteens = zero
            # Unsigned indices spare the test for negative ones.
            for slot in range(first, np.uint64(starts[vertex + 1]), np.uint64(4)):
                a, b = owners[slot], owners[slot + np.uint64(1)]
                c, d = owners[slot + np.uint64(2)], owners[slot + np.uint64(3)]
                ones, one_carry = _add(ones, unsatisfied[a], unsatisfied[b])
                ones, other_carry = _add(ones, unsatisfied[c], unsatisfied[d])
                twos, carry = _add(twos, one_carry, other_carry)
                fours, carry = fours ^ carry, fours & carry
                eights, carry = eights ^ carry, eights & carry
                sixteens, carry = sixteens ^ carry, sixteens & carry
                if degree >= _FEW:
                    for digit in range(5, DIGITS):
                        high[digit], carry = high[digit] ^ carry, high[digit] & carry
            side = _next_random(random)
            random = _next_random(side)
            # A flip turns the count of violated contexts into degree - count.
            one = max(0, (degree - allowances[random & np.uint64(SAMPLES - 1)] + 1) >> 1)
            other = max(
                0,
                (degree - allowances[(random >> np.uint64(32)) & np.uint64(SAMPLES - 1)] + 1) >> 1,
            )
            flips = ~zero  # Where the digits so far of the count reach those of what is needed.
            for digit, count in enumerate((ones, twos, fours, eights, sixteens)):
                flips = _reaches(flips, count, one >> digit, other >> digit, side)
            if degree >= _FEW:
                for digit in range(5, DIGITS):
                    flips = _reaches(flips, high[digit], one >> digit, other >> digit, side)
                    high[digit] = zero
            if flips:
                minus[vertex] ^= flips
                for slot in range(first, first + np.uint64(degree)):
                    unsatisfied[owners[slot]] ^= flips


@helper
def _reaches(
    lower: np.uint64, count: np.uint64, one: int, other: int, side: np.uint64
) -> np.uint64:
    """Compare one more digit. That of the needed count is the lowest of `one` or of `other`."""
    needed = (np.uint64(-(one & 1)) & side) | (np.uint64(-(other & 1)) & ~side)
    return (count & ~needed) | (~(count ^ needed) & lower)


@in_place
def fill_unsatisfied(
    offsets: Indices, members: Indices, negative: Bits, minus: Packed, unsatisfied: Packed
) -> None:
    for context in range(len(negative)):
        word = np.uint64(-np.int64(negative[context]))
        for entry in range(np.uint64(offsets[context]), np.uint64(offsets[context + 1])):
            word ^= minus[np.uint32(members[entry])]
        unsatisfied[context] = word


def count_by_bit(words: Packed) -> Indices:
    """How many of the words have each bit set."""
    counts = np.zeros(64, np.int64)
    _add_by_bit(words, np.zeros(8, np.uint64), counts)
    return counts


@in_place
def _add_by_bit(words: Packed, sums: Packed, counts: Indices) -> None:
    # Each byte of a sum counts one bit, and is emptied before it can overflow.
    for start in range(0, len(words), 255):
        for word in words[start : start + 255]:
            for shift in range(8):
                sums[shift] += (word >> np.uint64(shift)) & np.uint64(0x0101010101010101)
        for bit in range(64):
            counts[bit] += np.int64((sums[bit & 7] >> np.uint64(bit & 56)) & np.uint64(255))
        for shift in range(8):
            sums[shift] = 0
