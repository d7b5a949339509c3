"""Exhaustion from the other side: with few dependencies, try small sets of violated contexts.

A *dependency* is a set of contexts that holds each vertex evenly. A context's *column* has a bit
for each dependency that it is in, and the *syndrome* is the sum of the negative contexts' columns.
Some assignment violates exactly a given set if and only if that set's columns sum to the syndrome.
Each set is split into two halves, so only sums of half as many columns are listed.
"""

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Packed
from hypergrams._solve.provers.interface import NO_BOUND, Bound, Proving, Task

_DEPENDENCIES = 64
_MOST_CONTEXTS = 20_000
_MOST_SUMS = 1 << 24
_CHECKING_SECONDS_A_SUM = 1e-7


def prove(task: Task) -> Proving:
    """Raise the bound by one in each slice, until some set of that many contexts fits."""
    problem = task.problem
    if problem.contexts > min(problem.vertices + _DEPENDENCIES, _MOST_CONTEXTS):
        return
    system = problem.system
    dependencies = gf2.dependencies(system.rows())
    if not 0 < len(dependencies) <= _DEPENDENCIES:
        return
    columns = gf2.transpose(gf2.from_ints(dependencies, len(system)), len(system))[:, 0]
    syndrome = np.bitwise_xor.reduce(columns[system.negative])
    steps = np.unique(np.append(columns, np.uint64(0)))
    balls = [steps[:1]]  # Ball k holds the sums of at most k columns, in order.
    for size in range(len(dependencies) + 1):
        if size % 2:
            count = len(balls[-1]) * len(steps)
            if count > _MOST_SUMS or not task.may_search(count * _CHECKING_SECONDS_A_SUM):
                return
            sums = np.sort(balls[-1][:, None] ^ steps, axis=None)
            balls.append(sums[np.append(True, sums[1:] != sums[:-1])])
        halves = balls[size // 2] ^ syndrome
        met = halves[_holds(balls[-1], halves)]
        if not len(met):
            yield _bound(size + 1, len(dependencies), None)
            continue
        violated = _summands(met[0], balls, columns) ^ _summands(met[0] ^ syndrome, balls, columns)
        solution = gf2.solve(system.rows(), (system.negative ^ violated).tolist())
        assert solution is not None
        yield _bound(size, len(dependencies), gf2.bits(solution, system.vertices))
        return


def _holds(ball: Packed, words: Packed) -> Bits:
    """Which of the words are in a sorted array."""
    held: Bits = ball[np.searchsorted(ball, words) % len(ball)] == words
    return held


def _summands(word: np.uint64, balls: list[Packed], columns: Packed) -> Bits:
    """The fewest columns with this sum."""
    chosen = np.zeros(len(columns), np.bool_)
    for ball in reversed(balls):
        if not _holds(ball, np.array([word]))[0]:
            column = int(np.argmax(_holds(ball, columns ^ word)))
            chosen[column] ^= True
            word ^= columns[column]
    return chosen


def _bound(value: int, dependencies: int, minus: Bits | None) -> Bound:
    summary = f"exhaustion of the smaller sets of contexts, against {dependencies} dependencies"
    argument = {"kind": "syndromes", "bound": value} if value else NO_BOUND.argument
    return Bound(value, argument, summary, minus)
