"""Estimating a degree from above, by tabu search on bit sets.

A *table* has a row for each vertex, with a bit for each context that holds it, and a last row for
the negative contexts. Only the first `width` integers of each row are in use. A vertex that has
just been flipped is *tabu*: it may not be flipped back for a few turns.
"""

import numpy as np

from hypergrams._base.jit import kernel
from hypergrams._explore.bits_kernel import Ints, lowest, next_noise, popcount, random_mask
from hypergrams._explore.evolve.contexts_kernel import is_negative

_INFINITE = 1 << 60
_THOROUGH_STARTS = 600


@kernel
def estimate(words: Ints, contexts: Ints, seed: int) -> int:
    """At least the degree, and nearly always equal to it."""
    np.random.seed(seed)
    table = np.zeros((len(words) + 1, (len(contexts) + 63) // 64), np.int64)
    fill_table(table, words, contexts)
    # For plain constants, numba would compile another copy of the function that is called.
    starts, goal = int(np.int64(_THOROUGH_STARTS)), int(np.int64(0))
    return best_of_starts(table, table.shape[1], starts, goal)[0]


@kernel
def fill_table(table: Ints, words: Ints, contexts: Ints) -> None:
    """Put the contexts into a table of zeros."""
    for index in range(len(contexts)):
        toggle(table, index, contexts[index], is_negative(words, contexts[index]))


@kernel
def toggle(table: Ints, index: int, context: int, negative: bool) -> None:
    """Put a context into the table at this index, or take it out again."""
    column, bit = index >> 6, 1 << (index & 63)  # Each integer holds 2^6 contexts.
    table[-1, column] ^= bit if negative else 0
    while context:
        table[lowest(context), column] ^= bit
        context &= context - 1


@kernel
def tabu_search(table: Ints, width: int, start: int, flips: int, goal: int) -> tuple[int, int]:
    """The fewest violations met in this many flips, with its assignment; stops below `goal`."""
    vertices = len(table) - 1
    scratch = np.zeros(width + vertices, np.int64)
    violated, tabu_until = scratch[:width], scratch[width:]
    count = 0
    for k in range(width):
        violated[k] = table[vertices, k]
        for vertex in range(vertices):
            # Negating a bit gives all ones or all zeros, which selects the row without a branch.
            violated[k] ^= table[vertex, k] & -((start >> vertex) & 1)
        count += popcount(violated[k])
    best, best_minus, minus = count, start, start
    noise = random_mask(62)
    for turn in range(flips):
        if best < goal or best == 0:
            break
        noise = next_noise(noise)
        count, vertex = _best_flip(table, violated, tabu_until, turn, (noise >> 40) & 63)
        for k in range(width):
            violated[k] ^= table[vertex, k]
        minus ^= 1 << vertex
        # A random byte makes it tabu for up to a third as many further turns as there are vertices.
        tabu_until[vertex] = turn + 2 + ((noise >> 48) & 255) * vertices // (3 * 256)
        if count < best:
            best, best_minus = count, minus
    return best, best_minus


@kernel
def _best_flip(
    table: Ints, violated: Ints, tabu_until: Ints, turn: int, shuffle: int
) -> tuple[int, int]:
    """The violations after the best flip that is not tabu, and its vertex."""
    best = _INFINITE
    for vertex in range(len(tabu_until)):
        count = 0
        for k in range(len(violated)):
            count += popcount(violated[k] ^ table[vertex, k])
        # One integer holds the count, six bits that break ties at random, and six for the vertex.
        # So a minimum finds the best flip without a branch.
        packed = (count << 12) | ((vertex ^ shuffle) << 6) | vertex
        best = min(best, packed if tabu_until[vertex] <= turn else _INFINITE)
    return best >> 12, best & 63


@kernel
def best_of_starts(table: Ints, width: int, starts: int, goal: int) -> tuple[int, int]:
    """The best of several tabu searches from random assignments; stops below `goal`."""
    vertices = len(table) - 1
    best, best_minus = _INFINITE, 0
    for _ in range(starts):
        count, minus = tabu_search(table, width, random_mask(vertices), 2 * vertices, goal)
        if count < best:
            best, best_minus = count, minus
        if best < goal or best == 0:
            break
    return best, best_minus
