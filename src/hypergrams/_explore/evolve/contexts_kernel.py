"""The contexts among a few words, and their signs.

`commuting[v]` is the mask of the other vertices whose words commute with that of v.
"""

import numpy as np

from hypergrams._base.jit import kernel
from hypergrams._explore.bits_kernel import Ints, lowest, popcount
from hypergrams._explore.evolve import X_SHIFT, Z_MASK


@kernel
def update_commuting(words: Ints, commuting: Ints, vertex: int) -> None:
    """Bring the masks of commuting vertices up to date with the word of this vertex."""
    # With x and z swapped in one word, the symplectic product is the parity of the common bits.
    swapped = (words[vertex] >> X_SHIFT) | ((words[vertex] & Z_MASK) << X_SHIFT)
    commuting[vertex] = 0
    for other in range(len(words)):
        commuting[other] &= ~(1 << vertex)
        if other != vertex and (popcount(words[other] & swapped) & 1) == 0:
            commuting[other] |= 1 << vertex
            commuting[vertex] |= 1 << other


@kernel
def is_negative(words: Ints, context: int) -> bool:
    """Whether the product of the context's words is minus the identity."""
    power_of_i = product = 0
    while context:
        word = words[lowest(context)]
        x = word >> X_SHIFT
        # Each Y is iXZ, and moving an X to the left of an earlier Z gives -1. Since x has only low
        # bits, it meets the z of whatever it is masked with.
        power_of_i += popcount(x & word) + 2 * popcount(x & product)
        product ^= word
        context &= context - 1
    return (power_of_i & 3) == 2


@kernel
def contexts_of(
    words: Ints, commuting: Ints, vertex: int, among: int, sizes: int, found: Ints, effort: int
) -> int:
    """Put into `found` the contexts of `vertex` and others from `among`, and return their number.

    The search is depth first, through commuting sets. It returns -1 if `found` fills up, or if
    there are more than `effort` sets to try.
    """
    # Entry k is about the current set of k members: its mask, its product, and who may still join.
    stack = np.empty((3, 64), np.int64)
    members, products, eligible = stack[0], stack[1], stack[2]
    members[1], products[1], eligible[1] = 1 << vertex, words[vertex], commuting[vertex] & among
    size, count = 1, 0
    while size:
        if not eligible[size]:
            size -= 1
            continue
        effort -= 1
        if effort < 0 or count == len(found):
            return -1
        other = lowest(eligible[size])
        eligible[size] &= eligible[size] - 1
        larger, product = members[size] | (1 << other), products[size] ^ words[other]
        if product == 0 and (sizes >> (size + 1)) & 1:
            found[count] = larger
            count += 1
        if sizes >> (size + 2):  # Still larger contexts are wanted.
            members[size + 1], products[size + 1] = larger, product
            eligible[size + 1] = eligible[size] & commuting[other]
            size += 1
    return count


@kernel
def list_contexts(words: Ints, commuting: Ints, sizes: int, found: Ints, effort: int) -> int:
    """Fill `commuting`, and `found` with all the contexts. Returns as `contexts_of` does."""
    for vertex in range(len(words)):
        update_commuting(words, commuting, vertex)
    count = 0
    for vertex in range(len(words)):
        # Each context is found once, at its last vertex.
        earlier = (1 << vertex) - 1
        added = contexts_of(words, commuting, vertex, earlier, sizes, found[count:], effort)
        if added < 0:
            return -1
        count += added
    return count
