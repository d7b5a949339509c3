"""Inner loops over many pieces. Piece k is `contexts[starts[k]:starts[k + 1]]`."""

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base.jit import in_place
from hypergrams._solve.provers.packing.closures_kernel import (
    MOST_CONTEXTS,
    Scratch,
    piece_degree,
    piece_scratch,
)
from hypergrams._solve.provers.relaxation import Reals


def first_copies(starts: Indices, contexts: Indices, degrees: Indices) -> Bits:
    """Which pieces repeat no earlier one. Two different ones with the same hash only lose one."""
    table = np.zeros(2 * len(degrees) + 1, np.uint64)
    first = np.zeros(len(degrees), np.bool_)
    _mark_first(starts, contexts, degrees, table, first)
    return first


@in_place
def _mark_first(
    starts: Indices, contexts: Indices, degrees: Indices, table: Packed, first: Bits
) -> None:
    for piece in range(len(degrees)):
        key = np.uint64(degrees[piece])
        for context in contexts[starts[piece] : starts[piece + 1]]:
            mixed = np.uint64(context + 1) * np.uint64(0x9E3779B97F4A7C15)
            key += (mixed ^ (mixed >> np.uint64(29))) * (mixed | np.uint64(1))
        slot = np.int64((key >> np.uint64(8)) % np.uint64(len(table)))
        while table[slot] != 0 and table[slot] != key:
            slot = (slot + 1) % len(table)
        first[piece] = table[slot] == 0
        table[slot] = key


@in_place
def project(
    pieces: tuple[Indices, Indices, Indices, Reals], prices: Reals, steps: Reals, floor: float
) -> None:
    """One pass of Hildreth's method: reweigh each piece until it costs its degree, or weighs 0.

    A unit of weight raises the price of context c by `steps[c]`. No price counts as below `floor`.
    """
    starts, contexts, degrees, weights = pieces
    for piece in range(len(degrees)):
        # Unsigned indices spare the test for negative ones.
        first, last = np.uint64(starts[piece]), np.uint64(starts[piece + 1])
        shortfall, slope = float(degrees[piece]), 0.0
        for entry in range(first, last):
            context = np.uint32(contexts[entry])
            shortfall -= max(prices[context], floor)
            slope += steps[context]
        change = max(shortfall / slope, -weights[piece])
        if change != 0:
            weights[piece] += change
            for entry in range(first, last):
                context = np.uint32(contexts[entry])
                prices[context] += change * steps[context]


def ascend(
    pieces: tuple[Indices, Indices, Indices, Reals],
    prices: Reals,
    room: Reals,
    steps: Reals,
    moves: int,
) -> None:
    """Lower each price by its context's spare `room`, restore the pieces' costs, and repeat."""
    _move(pieces, prices, prices - steps * room, steps, moves)


@in_place
def _move(
    pieces: tuple[Indices, Indices, Indices, Reals],
    prices: Reals,
    moved: Reals,
    steps: Reals,
    moves: int,
) -> None:
    for _ in range(moves):
        project(pieces, moved, steps, 0.0)
        project(pieces, moved, steps, 0.0)
        for context in range(len(prices)):
            # The change of price is the step times the new overload, so it is also the next move.
            change = moved[context] - prices[context]
            prices[context] = max(moved[context], 0.0)
            moved[context] = prices[context] + change


@in_place
def fill(
    starts: Indices, contexts: Indices, wanted: Indices, room: Indices, weights: Indices
) -> None:
    """Give each piece in turn up to `wanted` more weight, as far as its contexts have room."""
    for piece in range(len(weights)):
        more = wanted[piece]
        for context in contexts[starts[piece] : starts[piece + 1]]:
            more = min(more, room[context])
        weights[piece] += more
        for context in contexts[starts[piece] : starts[piece + 1]]:
            room[context] -= more


def new_degrees(
    starts: Indices, contexts: Indices, rows: Packed, negative: Bits
) -> tuple[Indices, Bits]:
    """The degree of each piece in these equations or 0, and which of its entries that needs.

    A piece too long for a mask was found as one dependency, and stays one.
    """
    degrees = np.zeros(len(starts) - 1, np.int64)
    needed = np.zeros(len(contexts), np.bool_)
    _fill_degrees(starts, contexts, rows, negative, piece_scratch(rows), degrees, needed)
    return degrees, needed


@in_place
def _fill_degrees(
    starts: Indices,
    contexts: Indices,
    rows: Packed,
    negative: Bits,
    scratch: Scratch,
    degrees: Indices,
    needed: Bits,
) -> None:
    for piece in range(len(degrees)):
        first, last = starts[piece], starts[piece + 1]
        if last - first <= MOST_CONTEXTS:
            degree, mask = piece_degree(rows, negative, contexts[first:last], scratch)
            degrees[piece] = max(degree, 0)
            for entry in range(first, last):
                needed[entry] = (mask >> (entry - first)) & 1
            continue
        for entry in range(first, last):
            for word in rows[contexts[entry]]:
                needed[entry] |= word != 0
            degrees[piece] ^= needed[entry] & negative[contexts[entry]]
