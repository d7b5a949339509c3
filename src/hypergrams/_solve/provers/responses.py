"""Trying every assignment of some variables, while the rest respond as well as they can.

The *inner* variables fall into small *blocks*, and no context meets two blocks. Once the *outer*
ones have their values, each block takes its best values alone. In a game of two players the outer
variables are one player's answers, and a block is the other's answer to one question.
"""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._solve.provers.exhaustion import LARGE_RANK, SMALL_RANK, Basis
from hypergrams._solve.provers.interface import Bound, Proving, Task

MOST_VERTICES = 3_000
_MOST_CONTEXTS = 30_000
_LARGEST_BLOCK = 4
_TABLE_ENTRIES = 1 << 17  # Few enough to stay in the cache.
_SLICE_ENTRIES = 1 << 27
_ENTRIES_A_SECOND = 1.5e9
_QUICK_SECONDS = 0.6


@dataclass(frozen=True, eq=False)
class _Split:
    system: ParitySystem
    blocks: list[list[int]]
    outer: Indices

    @property
    def seconds(self) -> float:
        """Roughly, for the solver or for the checker."""
        rows = 1 + len(self.blocks) * 2 ** max(map(len, self.blocks))
        return float(2 ** len(self.outer) * rows / _ENTRIES_A_SECOND)


def prove_quickly(task: Task) -> Proving:
    split = _useful_split(task)
    if split is not None and split.seconds <= _QUICK_SECONDS:
        yield from _prove(split)


def prove(task: Task) -> Proving:
    """Only on dense systems, unless it is chosen, since packing soon settles most sparse ones."""
    split = _useful_split(task)
    if split is None or split.seconds <= _QUICK_SECONDS:
        return
    inner = split.system.vertices - len(split.outer)
    is_dense = 4 * len(split.system) >= inner * len(split.outer)
    if (is_dense or task.chosen is not None) and task.may_search(split.seconds):
        if task.allows("packing"):  # An exhaustion that the time limit cuts short proves nothing.
            from hypergrams._solve.provers.packing.prover import ascend_briefly

            yield from ascend_briefly(task)
        yield from _prove(split)


def _useful_split(task: Task) -> _Split | None:
    """None if there are too many outer variables, or if a plain exhaustion is as quick."""
    problem = task.problem
    if problem.vertices > MOST_VERTICES or problem.contexts > _MOST_CONTEXTS:
        return None
    system = problem.system
    if (blocks := _blocks(system)) is None:
        return None
    split = _Split(system, blocks, np.setdiff1d(np.arange(system.vertices), np.concatenate(blocks)))
    if len(split.outer) > LARGE_RANK:
        return None
    basis = Basis.of(system, LARGE_RANK) if task.allows("exhaustion") else None
    rank = 2 * LARGE_RANK if basis is None else len(basis.vertices)
    return split if rank > SMALL_RANK and split.seconds < 2**rank / _ENTRIES_A_SECOND else None


def _blocks(system: ParitySystem) -> list[list[int]] | None:
    """Vertices that share no context, chosen greedily; then any that meet just one block."""
    adjacent = gf2.unpack(system.adjacency(), system.vertices)
    free, degrees = np.ones(system.vertices, np.bool_), adjacent.sum(axis=1)
    blocks, excluded = [], 0
    while free.any():
        vertex = int(np.argmin(np.where(free, degrees, system.vertices + 1)))
        taken = free & adjacent[vertex]
        free &= ~taken
        degrees -= adjacent[taken].sum(axis=0)
        blocks.append([vertex])
        excluded += max(0, int(taken.sum()) - _LARGEST_BLOCK)
        if excluded > LARGE_RANK:
            return None
    block_of = np.full(system.vertices, -1)
    block_of[np.concatenate(blocks)] = np.arange(len(blocks))
    for vertex in np.flatnonzero(block_of < 0).tolist():
        met = set(block_of[adjacent[vertex]].tolist()) - {-1}
        if len(met) == 1 and len(blocks[number := met.pop()]) < _LARGEST_BLOCK:
            blocks[number].append(vertex)
            block_of[vertex] = number
    return blocks


def _prove(split: _Split) -> Proving:
    system, outer = split.system, split.outer
    bits = np.zeros(system.vertices, np.int64)
    bits[outer] = 1 << np.arange(len(outer))
    masks = np.add.reduceat(bits[system.members], system.offsets[:-1])
    signs = _signs_by_response(split)
    best = yield from _best_outer(signs, masks, len(outer))
    minus = np.zeros(system.vertices, np.bool_)
    minus[outer] = gf2.bits(best, len(outer))
    responses = (signs @ _characters(masks, np.array([best])))[..., 0].argmax(axis=0)
    for block, response in zip(split.blocks, responses[1:].tolist(), strict=True):
        minus[block] = gf2.bits(response, _LARGEST_BLOCK)[: len(block)]
    summary = f"exhaustion of 2^{len(outer)} assignments, with the best responses to each"
    yield Bound(
        system.violated(minus), {"kind": "responses", "blocks": split.blocks}, summary, minus
    )


def _signs_by_response(split: _Split) -> NDArray[Any]:
    """For each response, block and context: its signed weight there, or 0 if it is not there.

    Block 0 stands for the contexts that have only outer variables.
    """
    system = split.system
    block_of, bits = np.zeros((2, system.vertices), np.int64)
    for number, block in enumerate(split.blocks, 1):
        block_of[block], bits[block] = number, 1 << np.arange(len(block))
    owners = np.maximum.reduceat(block_of[system.members], system.offsets[:-1])
    patterns = np.add.reduceat(bits[system.members], system.offsets[:-1])
    responses, weights = np.arange(2 ** max(map(len, split.blocks))), system.context_weights()
    # Every sum is at most the total weight in size, so these floats are exact.
    precision = np.float32 if weights.sum() < 2**24 else np.float64
    signs = np.zeros((len(responses), 1 + len(split.blocks), len(system)), precision)
    signed = np.where(system.negative, -weights, weights)
    signs[:, owners, np.arange(len(system))] = _characters(responses, patterns) * signed
    return signs


def _best_outer(signs: NDArray[Any], masks: Indices, count: int) -> Generator[None, None, int]:
    """For each value of the high bits, a table of scores has a column for each of the low bits."""
    rows = signs.shape[0] * signs.shape[1]
    low_bits = min(count, max(4, (_TABLE_ENTRIES // rows).bit_length() - 1))
    high_masks, low_masks = np.divmod(masks, 2**low_bits)
    lows, varies = np.arange(2**low_bits), high_masks > 0
    fixed = signs[..., ~varies] @ _characters(low_masks[~varies], lows).astype(signs.dtype)
    # The contexts that depend on the high bits are summed by their two masks.
    distinct, group = np.unique(low_masks[varies], return_inverse=True)
    patterns, pattern = np.unique(high_masks[varies], return_inverse=True)
    sums = np.zeros((len(patterns), len(distinct), rows), signs.dtype)
    np.add.at(sums, (pattern, group), signs.reshape(rows, -1).T[varies])
    columns, table = _characters(distinct, lows).astype(signs.dtype), np.empty_like(fixed)
    best, step = (-np.inf, 0), max(1, _SLICE_ENTRIES // fixed.size)
    for high in range(2 ** (count - low_bits)):
        factors = np.tensordot(_characters(np.array([high]), patterns)[0], sums, 1).T
        moving = factors if distinct.tolist() == [0] else factors @ columns
        scores = (
            np.add(fixed, moving.reshape(*fixed.shape[:2], -1), out=table).max(axis=0).sum(axis=0)
        )
        best = max(best, (scores.max(), high << low_bits | int(scores.argmax())))
        if high % step == step - 1:
            yield None
    return best[1]


def _characters(first: Indices, second: Indices) -> NDArray[np.int8]:
    """-1 where an entry of the first and one of the second share an odd number of bits, else 1."""
    odd: Bits = np.bitwise_count(first[:, None] & second) % 2 == 1
    return 1 - 2 * odd.view(np.int8)
