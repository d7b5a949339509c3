"""Choosing, among the contexts of fixed words, those that together tolerate the most error.

A *pool* holds good assignments for the contexts now chosen. Contexts that they violate come in,
those that they satisfy go out, and after each change a tabu search looks for a new assignment to
join the pool. The fewest violations in the pool estimate the degree.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.jit import kernel
from hypergrams._explore.bits_kernel import MULTIPLIER, Ints, next_noise, popcount, random_mask
from hypergrams._explore.evolve.contexts_kernel import is_negative
from hypergrams._explore.evolve.estimate_kernel import best_of_starts, tabu_search, toggle

_POOL_SIZE = 192
# The count of an empty place in the pool, which is worse than that of any assignment.
_EMPTY = 1 << 40
# Assignments with this many more violations than the best, or more, get no weight.
_IGNORED_EXCESS = 4
_CAREFUL_STARTS = 60


class Choice(NamedTuple):
    """The state of the search for a choice of contexts.

    Attributes:
        contexts: All that may be chosen. The next four arrays have an entry for each.
        negative: Whether its sign is -1.
        chosen: Whether it is chosen now.
        tabu_until: The first turn at which it may change again.
        rates: The weighted share of the pool that violates it.
        table: The chosen contexts, for the tabu search.
        pool: The assignments. The next three arrays have an entry for each.
        violates: Which contexts it violates, chosen or not.
        digests: A hash of that row.
        counts: How many of the chosen contexts it violates.
    """

    contexts: Ints
    negative: Bits
    chosen: Bits
    tabu_until: Ints
    rates: NDArray[np.float32]
    table: Ints
    pool: Ints
    violates: NDArray[np.uint8]
    digests: Ints
    counts: Ints


def new_choice(words: Ints, contexts: Ints, start: Bits) -> Choice:
    """With the contexts of `start` chosen, and an empty pool."""
    choice = Choice(
        contexts=contexts,
        negative=np.zeros(len(contexts), np.bool_),
        chosen=np.zeros(len(contexts), np.bool_),
        tabu_until=np.zeros(len(contexts), np.int64),
        rates=np.zeros(len(contexts), np.float32),
        table=np.zeros((len(words) + 1, (len(contexts) + 63) // 64), np.int64),
        pool=np.zeros(_POOL_SIZE, np.int64),
        violates=np.zeros((_POOL_SIZE, len(contexts)), np.uint8),
        digests=np.zeros(_POOL_SIZE, np.int64),
        counts=np.full(_POOL_SIZE, _EMPTY),
    )
    _set_up(choice, words, start)
    return choice


@kernel
def _set_up(choice: Choice, words: Ints, start: Bits) -> None:
    for index in range(len(start)):
        choice.negative[index] = is_negative(words, choice.contexts[index])
        if start[index]:
            _switch(choice, index)


@kernel
def improve_choice(choice: Choice, size: int, turns: int, decay: float, seed: int) -> Bits:
    """The best choice met of `size` contexts, or of any number if `size` is 0.

    Each turn adds or removes one context. An assignment weighs `decay` times as much as one that
    violates a context fewer. Nothing is chosen if no choice met is contextual.
    """
    np.random.seed(seed)
    table, count = choice.table, int(choice.chosen.sum())
    vertices, width = len(table) - 1, table.shape[1]
    if size:
        turns += abs(count - size)  # These only reach the size.
    best, best_degree, best_count = np.zeros_like(choice.chosen), 0, 1
    for turn in range(turns):
        start = choice.pool[np.random.randint(0, _POOL_SIZE)] if turn % 2 else random_mask(vertices)
        _offer(choice, tabu_search(table, width, start, vertices, 0))
        # The least degree that would beat the best choice so far, per context.
        goal = best_degree * count // best_count + 1
        if size in (0, count) and _least(choice.counts) >= goal:
            _offer(choice, best_of_starts(table, width, _CAREFUL_STARTS, goal))
            if _least(choice.counts) >= goal:
                best, best_degree, best_count = choice.chosen.copy(), _least(choice.counts), count
        mean_rate = _update_rates(choice, decay) / max(count, 1)
        may_add, may_remove = size == 0 or count <= size, count > max(size, 1)
        index = _best_switch(choice, mean_rate, turn, may_add, may_remove)
        if index >= 0:
            _switch(choice, index)
            count += 1 if choice.chosen[index] else -1
            choice.tabu_until[index] = turn + 2 + np.random.randint(0, 5)
    return best


@kernel
def _least(counts: Ints) -> int:
    """The minimum, by a plain loop, which spares compiling that of NumPy."""
    least = _EMPTY
    for count in counts:
        least = min(least, count)
    return least


@kernel
def _switch(choice: Choice, index: int) -> None:
    """Add this context to the choice, or remove it."""
    choice.chosen[index] = not choice.chosen[index]
    toggle(choice.table, index, choice.contexts[index], choice.negative[index])
    change = 1 if choice.chosen[index] else -1
    for member in range(_POOL_SIZE):
        choice.counts[member] += change * choice.violates[member, index]


@kernel
def _offer(choice: Choice, assignment: tuple[int, int]) -> None:
    """Let an assignment replace the worst in the pool, unless one there violates the same."""
    count, minus = assignment
    contexts, negative = choice.contexts, choice.negative
    digest, worst = 1, np.random.randint(0, _POOL_SIZE)
    for index in range(len(contexts)):
        violated = (popcount(contexts[index] & minus) & 1) ^ negative[index]
        digest = digest * MULTIPLIER + violated  # It overflows, as a hash may.
    for member in range(_POOL_SIZE):
        if choice.digests[member] == digest and choice.counts[member] == count:
            return
        if choice.counts[member] > choice.counts[worst]:
            worst = member
    if count <= choice.counts[worst]:
        choice.pool[worst], choice.digests[worst], choice.counts[worst] = minus, digest, count
        row = choice.violates[worst]
        for index in range(len(contexts)):
            row[index] = (popcount(contexts[index] & minus) & 1) ^ negative[index]


@kernel
def _update_rates(choice: Choice, decay: float) -> float:
    """Compute `rates`, and return the weighted mean of `counts`."""
    rates, least = choice.rates, _least(choice.counts)
    total_weight = weighted_counts = 0.0
    rates[:] = 0
    for member in range(_POOL_SIZE):
        if choice.counts[member] < least + _IGNORED_EXCESS:
            weight = np.float32(decay ** (choice.counts[member] - least))
            total_weight += float(weight)
            weighted_counts += weight * choice.counts[member]
            row = choice.violates[member]
            for index in range(len(rates)):
                rates[index] += weight * np.float32(row[index])
    for index in range(len(rates)):
        rates[index] /= np.float32(total_weight)
    return weighted_counts / total_weight


@kernel
def _best_switch(choice: Choice, mean: float, turn: int, may_add: bool, may_remove: bool) -> int:
    """The context whose change most raises the `mean` rate of those chosen; -1 if none may."""
    best, best_gain = -1, -np.inf
    noise = random_mask(62)
    for index in range(len(choice.rates)):
        noise = next_noise(noise)
        chosen, rate = choice.chosen[index], choice.rates[index]
        # The top ten bits of the noise, with their sign, move the gain by up to 0.02.
        gain = (mean - rate if chosen else rate - mean) + (noise >> 54) * 4e-5
        allowed = may_remove if chosen else may_add
        if gain > best_gain and choice.tabu_until[index] <= turn and allowed:
            best, best_gain = index, gain
    return best
