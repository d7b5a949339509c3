"""Finding cheap parity proofs by Gaussian elimination."""

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base.jit import helper, in_place
from hypergrams._solve.provers.packing.closures_kernel import count_ones
from hypergrams._solve.provers.relaxation import Reals


@helper
def _lowest_bit(word: np.uint64) -> int:
    return count_ones(int(np.int64(~word & (word - np.uint64(1)))))


def cheap_circuits(
    rows: Packed, negative: Bits, prices: Reals, order: Indices
) -> tuple[Indices, Indices]:
    """Take the contexts in order. One that depends on earlier ones makes a *circuit* with them.

    Returns the sizes and the contexts of the odd circuits that cost less than 1.
    """
    width = rows.shape[1]
    # Row v writes variable v as a sum of free variables, and then of contexts of the basis. Such a
    # context has the number of the variable that it removed.
    sums = np.zeros((64 * width, 2 * width), np.uint64)
    basis, row = np.empty(len(sums), np.int64), np.empty(2 * width, np.uint64)
    sizes = np.zeros(len(order), np.int64)
    contexts = np.empty(64 * len(order) + len(sums), np.int32)
    found, end = _eliminate(rows, negative, prices, order, (sums, basis, row), sizes, contexts)
    return sizes[:found], contexts[:end]


@in_place
def _eliminate(
    rows: Packed,
    negative: Bits,
    prices: Reals,
    order: Indices,
    scratch: tuple[Packed, Indices, Packed],
    sizes: Indices,
    contexts: Indices,
) -> tuple[int, int]:
    """Returns how much of `sizes` and of `contexts` it has filled."""
    sums, basis, row = scratch
    width, one = rows.shape[1], np.uint64(1)
    for variable in range(len(sums)):
        sums[variable, variable >> 6] = one << np.uint64(variable & 63)
    found = end = 0
    for context in order:
        for word in range(2 * width):
            row[word] = 0
        for word in range(width):
            rest = rows[context, word]
            while rest:
                variable, rest = 64 * word + _lowest_bit(rest), rest & (rest - one)
                for other in range(2 * width):
                    row[other] ^= sums[variable, other]
        word = 0
        while word < width and not row[word]:
            word += 1
        if word < width:
            basis[_remove_variable(sums, row, word)] = context
            continue
        price, odd, size, contexts[end] = prices[context], negative[context], 1, context
        for word in range(width):
            rest = row[width + word]
            while rest and price < 1:
                member, rest = basis[64 * word + _lowest_bit(rest)], rest & (rest - one)
                price, odd = price + prices[member], odd ^ negative[member]
                contexts[end + size], size = member, size + 1
        if odd and price < 1 and end + size < 64 * len(order):
            sizes[found], found, end = size, found + 1, end + size
    return found, end


@helper
def _remove_variable(sums: Packed, row: Packed, word: int) -> int:
    """Solve a new context's `row` for its first free variable, substitute that, and return it."""
    place = _lowest_bit(row[word])
    bit = np.uint64(1) << np.uint64(place)
    row[len(row) // 2 + word] ^= bit
    for variable in range(len(sums)):
        if sums[variable, word] & bit:
            for other in range(len(row)):
                sums[variable, other] ^= row[other]
    return 64 * word + place
