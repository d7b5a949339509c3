"""Annealing a set of words, scored by all their contexts of some sizes.

The *score* is the estimated degree per context, which is half the tolerated error.
"""

import numpy as np

from hypergrams._base.jit import kernel
from hypergrams._explore.bits_kernel import Ints, lowest, popcount, random_mask
from hypergrams._explore.evolve import X_SHIFT
from hypergrams._explore.evolve.contexts_kernel import contexts_of, list_contexts, update_commuting
from hypergrams._explore.evolve.estimate_kernel import best_of_starts, fill_table, tabu_search

_MOST_CONTEXTS = 1024
_EFFORT = 4000
# This many good assignments are kept, since they mostly stay good when one word changes.
_REMEMBERED = 6
_QUICK_STARTS, _CAREFUL_STARTS = 3, 40
_TRIES_FOR_A_WORD = 20


@kernel
def anneal(words: Ints, qubits: int, sizes: int, turns: int, hot: float, seed: int) -> int:
    """Leave the best set met in `words`, and return how many sets were scored.

    Each turn tries to replace one word. The temperature, in units of the score, falls from `hot`
    to a quarter of that.
    """
    np.random.seed(seed)
    current, commuting = words.copy(), np.zeros(len(words), np.int64)
    contexts, changed = np.zeros(_MOST_CONTEXTS, np.int64), np.zeros(_MOST_CONTEXTS, np.int64)
    table = np.zeros((len(words) + 1, _MOST_CONTEXTS // 64), np.int64)
    remembered = np.zeros(_REMEMBERED, np.int64)
    count = list_contexts(current, commuting, sizes, contexts, _EFFORT)
    if count < 0:
        return 0
    score = best = _score(current, contexts[:count], table, remembered, 0.0, 0.0)
    scored = 1
    for turn in range(turns):
        vertex = np.random.randint(0, len(words))
        old, new = current[vertex], _propose(current, commuting, vertex, qubits, sizes)
        if new == 0:
            continue
        current[vertex] = new
        update_commuting(current, commuting, vertex)
        kept = 0
        for context in contexts[:count]:
            # A context of the old word is overwritten by the next one, which spares a branch.
            changed[kept] = context
            kept += 0 if (context >> vertex) & 1 else 1
        # The mask -1 holds every vertex.
        added = contexts_of(current, commuting, vertex, -1, sizes, changed[kept:], _EFFORT)
        # This is the Metropolis rule, with the least acceptable score drawn first. Most changes
        # then fail at the first assignment that scores below it.
        needed = score + hot * 0.25 ** (turn / turns) * np.log(1 - np.random.random())
        scored += 1
        new_score = -1.0
        # A new word in no context may only replace another such word.
        if added > 0 or (added == 0 and kept == count):
            new_score = _score(current, changed[: kept + added], table, remembered, needed, best)
        if new_score < max(needed, 0):
            current[vertex] = old
            update_commuting(current, commuting, vertex)
            continue
        contexts, changed = changed, contexts
        count, score = kept + added, new_score
        if score > best:
            best = score
            for k in range(len(words)):  # Assigning a slice is slow to compile.
                words[k] = current[k]
    return scored


@kernel
def propose_words(given: Ints, extra: int, qubits: int, sizes: int, seed: int) -> Ints:
    """The given words and up to `extra` more."""
    np.random.seed(seed)
    count, most = len(given), len(given) + extra
    # The places still empty hold the identity, which adds nothing to a product.
    words, commuting = np.zeros(most, np.int64), np.zeros(most, np.int64)
    for vertex in range(count):
        words[vertex] = given[vertex]
        update_commuting(words, commuting, vertex)
    for _ in range(_TRIES_FOR_A_WORD * extra):
        if count < most:
            words[count] = _propose(words, commuting, count, qubits, sizes)
            update_commuting(words, commuting, count)
            count += 1 if words[count] else 0
    return words[:count]


@kernel
def _propose(words: Ints, commuting: Ints, vertex: int, qubits: int, sizes: int) -> int:
    """A new word for this vertex, or 0 if the one drawn is already there.

    Seven times in eight it is the product of some commuting words, and so completes a context.
    """
    word, eligible = 0, ((1 << len(words)) - 1) ^ (1 << vertex)
    for _ in range(_random_member(sizes) - 1):
        if not eligible:
            break
        member = _random_member(eligible)
        word ^= words[member]
        eligible &= commuting[member]
    if np.random.randint(0, 8) == 0:
        word = (random_mask(qubits) << X_SHIFT) | random_mask(qubits)
    for other in words:
        if other == word:
            return 0
    return word


@kernel
def _random_member(mask: int) -> int:
    """The position of a random one of the mask."""
    for _ in range(np.random.randint(0, popcount(mask))):
        mask &= mask - 1
    return lowest(mask)


@kernel
def _score(
    words: Ints, contexts: Ints, table: Ints, remembered: Ints, needed: float, best: float
) -> float:
    """The score, or any value below `needed` if it is. One above `best` is estimated with care."""
    count = len(contexts)
    if count == 0:
        return 0.0
    width, goal = (count + 63) // 64, int(np.ceil(needed * count))
    table[:, :width] = 0
    fill_table(table, words, contexts)
    least = count
    for k in range(len(remembered)):
        violated, remembered[k] = tabu_search(table, width, remembered[k], len(words) // 2, goal)
        least = min(least, violated)
        if least < goal or least == 0:
            return least / count
    for starts in (_QUICK_STARTS, _CAREFUL_STARTS):
        violated, minus = best_of_starts(table, width, starts, goal)
        if violated < least:
            least, remembered[np.random.randint(0, len(remembered))] = violated, minus
        if least / count <= best:
            break
    return least / count
