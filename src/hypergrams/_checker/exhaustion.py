"""The exact degree, from the best *score*: the satisfied contexts less the violated ones.

An assignment is an integer x, with a bit set for each variable whose value is -1. A context with
the bits `mask` adds its sign to the score, negated if x and `mask` share an odd number of bits.
With weights, it adds its sign times its weight. Every number here is a signed sum of weights, which
single precision holds exactly if their total is below 2^24, and double precision otherwise.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from . import costs
from .algebra import characters, echelon, hadamard, sorted_set
from .arguments import Checker
from .bell import independent_letters, negative_elements
from .budget import Budget
from .errors import require
from .fields import Fields
from .pauli import Array
from .systems import Group, Listed, System, as_bits, listed

MOST_RANK = 34
_BATCH_SCORES = 2**17


def exhaustion(system: System, fields: Fields, checker: Checker) -> int:
    masks, signs, rank, total = _scored(system, checker.budget)
    best, key = -total, masks.tobytes() + signs.tobytes()
    if key in checker.best_scores:
        return (total - checker.best_scores[key]) // 2

    def floor() -> int:
        return best

    for scores in _scores_above(floor, masks, signs, rank, checker.budget):
        best = max(best, int(scores.max()))
    if not _is_small(masks, rank):
        checker.budget.reserve(len(key))
        checker.best_scores[key] = best
    return (total - best) // 2


def count_classes(system: Listed, violated: int, budget: Budget) -> int:
    """How many sets of contexts of this weight are violated by some assignment."""
    masks, signs, rank, total = _scored(system, budget)
    wanted = total - 2 * violated
    tables = _scores_above(lambda: wanted - 1, masks, signs, rank, budget)
    return sum(int(np.count_nonzero(scores == wanted)) for scores in tables)


def _scored(system: System, budget: Budget) -> tuple[Array, Array, int, int]:
    """The masks, the signed weights as floats, the rank and the total weight."""
    require(system.size < 2**24, "X1", "there are too many contexts for an exhaustion")
    if isinstance(system, Group):
        masks, rank, weights = _of_group(system, budget)
    else:
        masks, rank, weights = _of_list(listed(system, budget), budget)
    require(rank <= MOST_RANK, "X2", f"the rank is above {MOST_RANK}")
    total = int(np.abs(weights).sum())
    precision: Any = np.float32 if total < 2**24 else np.float64
    return masks, weights.astype(precision), rank, total


def _is_small(masks: Array, rank: int) -> bool:
    return bool(2**rank <= max(2**20, 16 * len(masks)))


def _of_list(system: Listed, budget: Budget) -> tuple[Array, int, Array]:
    """The mask of each context, the rank, and the signed weights."""
    budget.charge(costs.equations(2 * system.size, 2 * system.members, system.observables))
    rows = map(as_bits, system.contexts)
    basis = echelon(rows, system.size, system.observables, budget, enough=MOST_RANK + 1)
    # The variables are the last observables of the basis. All others can be given the value 1.
    bit = {observable: 1 << k for k, observable in enumerate(sorted(basis))}
    masks = np.array([sum([bit.get(v, 0) for v in context]) for context in system.contexts])
    return masks, len(basis), np.where(system.negative, -1, 1) * (system.weights or 1)


def _of_group(group: Group, budget: Budget) -> tuple[Array, int, Array]:
    """The same for a group, with the same variables."""
    letters = independent_letters(group, budget, enough=MOST_RANK + 1)
    masks = np.zeros(group.size, np.int64)
    for k, holds in enumerate(letters):
        masks[holds] += 1 << k
    return masks, len(letters), np.where(negative_elements(group, budget), -1, 1)


def _scores_above(
    floor: Callable[[], int], masks: Array, signs: Array, rank: int, budget: Budget
) -> Iterator[Array]:
    """Tables of scores, with each assignment at most once, and each that is above the floor.

    Each assignment of the outer variables is tried, and the inner ones only where they may gain.
    The contexts with the same inner variables form a *group*. The inner values can only negate the
    sum of a group, so the score is at most the sum of the sizes of those sums.
    """
    if _is_small(masks, rank):
        budget.charge(costs.scores(2**rank * signs.itemsize // 4))
        yield hadamard(np.bincount(masks, signs, 2**rank).astype(signs.dtype))
        return
    inner, side_bits = _layout(masks, rank)
    order = np.argsort(masks % 2**inner)
    outer, patterns = np.divmod(masks[order], 2**inner)
    patterns, starts = np.unique(patterns, return_index=True)
    groups = [slice(*ends) for ends in zip(starts, [*starts[1:], len(masks)], strict=True)]
    # The outer variables are split in three: for a row, for a column, and for a block of those.
    side, blocks = 2**side_bits, 2 ** (rank - inner - 2 * side_bits)
    doubled = signs.itemsize // 4
    budget.charge(costs.exhaustion(doubled * len(masks), doubled * len(groups), side, blocks))
    by_row = characters(outer, np.arange(side)) * signs[order, None]
    by_column = characters(outer // side, np.arange(side)).astype(signs.dtype)
    sums, sizes = np.empty((2, len(groups), side, side), signs.dtype)
    for block in range(blocks):
        in_block = by_row * characters(outer // side**2, np.array([block]))
        for number, group in enumerate(groups):
            np.dot(in_block[group].T, by_column[group], out=sums[number])
        ceilings = np.abs(sums, out=sizes).sum(axis=0).ravel()
        untried = np.flatnonzero(ceilings > floor())
        while len(untried):
            batch, untried = np.split(untried, [_BATCH_SCORES >> inner])
            budget.charge(costs.scores(len(batch) << inner))
            table = np.zeros((2**inner, len(batch)), signs.dtype)
            table[patterns] = sums.reshape(len(groups), -1)[:, batch]
            yield hadamard(table)
            untried = untried[ceilings[untried] > floor()]


def _layout(masks: Array, rank: int) -> tuple[int, int]:
    """How many variables are inner, and how many choose a row. Only the speed depends on this."""
    inner = min(14, rank - 14)
    while (groups := len(sorted_set(masks % 2**inner))) > max(40, len(masks) // 32):
        inner -= 1
    # Two tables have a row for each context, and three a square for each group.
    by_contexts = max(5, 25 - len(masks).bit_length())
    return inner, min(7, by_contexts, (24 - groups.bit_length()) // 2 + 1)
