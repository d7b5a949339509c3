"""Sorting all the copies into types without listing them, by adding one qubit at a time.

The letters of a labelling on one qubit are two even sets: the words with the x bit, and those with
the z bit. Up to renaming the letters, only their span matters, which is here called a *column*.
Each column has a *form*: the pairs of words that anticommute on it. Columns make a labelling when
their forms add up to G and their words are distinct.

A *state* is a multiset of columns. The states that an automorphism takes to each other are merged,
and carry the number of *ways* to write them as letters in any order of the qubits.
"""

from collections import Counter
from collections.abc import Iterator
from math import comb, factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._analysis.copies.columns import Columns
from hypergrams._analysis.copies.types import Type, distinct_rows, weight_counts
from hypergrams._base.supervisor import Heed
from hypergrams._core.rules import mixed

MOST_STATES = 15_000_000
MOST_OPERATIONS = 200_000_000_000
_BATCH_ENTRIES = 1 << 21
_CACHED_ENTRIES = 1 << 16
_MERGED_AT_ONCE = 2_000_000


class _States(NamedTuple):
    columns: NDArray[np.uint16]  # A sorted row for each state.
    ways: Indices

    def select(self, chosen: slice | gf2.Bits) -> "_States":
        return _States(self.columns[chosen], self.ways[chosen])


def estimate(columns: Columns, qubits: int, *, signed: bool) -> tuple[int, int]:
    """About how many states it holds at most, and how many operations it takes."""
    states = []
    # With three qubits to come, any form can still be completed, so earlier states are fewer.
    for left in range(min(4, qubits), -1, -1):
        multisets = comb(len(columns) + qubits - left - 1, qubits - left)
        possible = int(np.count_nonzero(columns.qubits_needed <= left))
        states.append(
            multisets * possible // (len(columns.qubits_needed) * len(columns.symmetries))
        )
    merging = max(states) * qubits * len(columns.symmetries) + 4 * max(states) * len(columns)
    signs = 8 * columns.odd.shape[1] * max(1, states[-1]) * 2 ** (qubits - 1) if signed else 0
    return max(states), merging + signs


def types_by_qubits(columns: Columns, qubits: int, heed: Heed, *, signed: bool) -> Counter[Type]:
    """How many copies have each type."""
    fits = len(columns.symmetries) * factorial(qubits) * 6**qubits < 2**63
    states = _States(np.zeros((1, 0), np.uint16), np.ones(1, np.int64 if fits else object))
    for qubit in range(1, qubits + 1):
        parts: list[_States] = []
        for done, part in _with_one_more(columns, states, qubits - qubit):
            heed(f"sorting the copies: qubit {qubit} of {qubits}, {done:.0%}")
            parts.append(part)
            if sum(len(part.ways) for part in parts[1:]) > max(_MERGED_AT_ONCE, len(parts[0].ways)):
                parts = [_merged(parts)]
        states = _merged(parts)
    patterns = 2 ** (qubits - 1) if signed else 1
    totals: Counter[Type] = Counter()
    size = max(1, _BATCH_ENTRIES // max(patterns, qubits * columns.acts.shape[1]))
    for start in range(0, len(states.ways), size):
        heed(f"sorting the copies: weights and signs, {start / len(states.ways):.0%}")
        batch = states.select(slice(start, start + size))
        _add_types(totals, columns, batch, signed=signed)
    per_copy = patterns * columns.pattern.group.order
    assert not any(total % per_copy for total in totals.values()), "copies come in whole numbers"
    return Counter({found: total // per_copy for found, total in totals.items()})


def _with_one_more(columns: Columns, states: _States, left: int) -> Iterator[tuple[float, _States]]:
    """The states with a further column, from which `left` more can reach G; and the share done."""
    hashes = mixed(columns.symmetries.T.astype(np.uint64, order="C") + np.uint64(1)).astype(
        np.uint32
    )
    size = max(1, _BATCH_ENTRIES // max(16 * len(columns), len(columns.symmetries)))
    for start in range(0, len(states.ways), size):
        old, ways = states.select(slice(start, start + size))
        owed = columns.whole_form ^ np.bitwise_xor.reduce(columns.forms[old], axis=1)
        rows, new = np.nonzero(columns.qubits_needed[owed[:, None] ^ columns.forms] <= left)
        # Each state is moved by the symmetry that gives it the least hash. If two hashes collide,
        # fewer states are merged, and the counts are still right.
        old_hashes = hashes[old].sum(axis=1, dtype=np.uint32)
        best = np.empty(len(rows), np.int64)
        step = max(1, _CACHED_ENTRIES // len(columns.symmetries))
        for first in range(0, len(rows), step):
            block = slice(first, first + step)
            best[block] = (old_hashes[rows[block]] + hashes[new[block]]).argmin(axis=1)
        moved = columns.symmetries[best[:, None], np.column_stack([old[rows], new])]
        part = _States(np.sort(moved, axis=1), ways[rows] * columns.letterings[new])
        yield start / len(states.ways), part


def _merged(parts: list[_States]) -> _States:
    rows, ways = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    if not len(ways):
        return _States(rows, ways)
    hashes = np.zeros(len(rows), np.uint64)
    for column in rows.T:
        hashes = mixed(hashes + column + np.uint64(1))
    order = np.argsort(hashes)
    rows = rows[order]
    starts = np.flatnonzero(np.append(True, (rows[1:] != rows[:-1]).any(axis=1)))
    return _States(rows[starts], np.add.reduceat(ways[order], starts))


def _add_types(totals: Counter[Type], columns: Columns, states: _States, *, signed: bool) -> None:
    """Add the ways of each state that is a labelling, once for each of its patterns of signs."""
    spans, are_distinct = columns.spans_of(states.columns)
    (rows, ways), spans = states.select(are_distinct), spans[are_distinct]
    if not len(rows):
        return
    weights = weight_counts(columns.acts[rows].sum(axis=1, dtype=np.int64), rows.shape[1])
    values, value_of_row = np.unique(ways, return_inverse=True)
    kinds, kind_of_row = distinct_rows(np.column_stack([weights, spans, value_of_row]))
    negative = _negative_counts(columns, rows) if signed else np.zeros((len(rows), 1), np.int64)
    width = len(columns.pattern.contexts) + 1
    cells, counts = np.unique(kind_of_row[:, None] * width + negative, return_counts=True)
    listed, amounts = kinds.tolist(), values.tolist()
    for cell, count in zip(cells.tolist(), counts.tolist(), strict=True):
        *of_weight, span, value = listed[cell // width]
        totals[Type(tuple(of_weight), span, cell % width)] += count * amounts[value]


def _negative_counts(columns: Columns, rows: NDArray[np.uint16]) -> Indices:
    """The number of negative contexts, for each state and each of its patterns of signs.

    Half of the letterings of a qubit conjugate its phases, which reverses the contexts where they
    are odd. Conjugating all the qubits changes no sign, so the first is left alone.
    """
    phases = columns.phases[rows].sum(axis=1, dtype=np.uint8)
    reversals = gf2.all_sums(columns.odd[rows[:, 1:].T])
    return gf2.weights(reversals ^ gf2.pack(phases & 2)).T
