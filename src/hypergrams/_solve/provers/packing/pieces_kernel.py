"""Growing small pieces of a parity system, and finding their degrees by exhaustion."""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base.jit import kernel

PIECE_CONTEXTS = 60
_PIECE_VERTICES = 32
_TABLE_BITS = 9
_GRAY_BITS = 12
_TOO_LARGE = -1
# Most trials end at the first dependencies that gain nothing, since later ones rarely do.
_PATIENT_EVERY = 8


@kernel
def _weight(word: int) -> int:
    word -= word >> 1 & 0x5555555555555555
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333)
    return ((word + (word >> 4) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56


@kernel
def _coset_weight(columns: Indices, dependencies: int, syndrome: int) -> int:
    """The fewest columns and unit vectors that sum to the syndrome."""
    if dependencies <= _TABLE_BITS:
        table = np.empty(1 << dependencies, np.int64)
        for word in range(len(table)):
            table[word] = _weight(word)
        for column in columns:
            for word in range(len(table)):
                table[word] = min(table[word], table[word ^ column] + 1)
        return int(table[syndrome])
    if len(columns) > _GRAY_BITS:
        return _TOO_LARGE
    best = _weight(syndrome)
    for step in range(1, 1 << len(columns)):
        syndrome ^= columns[_weight((step & -step) - 1)]
        best = min(best, _weight(syndrome) + _weight(step ^ step >> 1))
    return best


@kernel
def weigh(rows: Packed, negative: Bits, piece: Indices) -> tuple[int, int]:
    """The degree of a piece, and the mask of its contexts that are in some dependency."""
    width = rows.shape[1]
    basis = np.empty((len(piece), width), np.uint64)
    # For each row of the basis: its pivot's word and bit, its sum of contexts, and its context.
    words, tags, places = np.empty((3, len(piece)), np.int64)
    pivots = np.empty(len(piece), np.uint64)
    dependencies = np.empty(len(piece), np.int64)
    rank = found = signs = used = syndrome = 0
    for place in range(len(piece)):
        tag, row = 1 << place, basis[rank]
        signs |= tag * negative[piece[place]]
        for word in range(width):
            row[word] = rows[piece[place], word]
        for k in range(rank):
            if row[words[k]] & pivots[k]:
                tag ^= tags[k]
                for word in range(width):
                    row[word] ^= basis[k, word]
        word = 0
        while word < width and not row[word]:
            word += 1
        if word < width:
            words[rank], tags[rank], places[rank] = word, tag, place
            pivots[rank] = row[word] & ~(row[word] - np.uint64(1))
            rank += 1
        elif tag != 1 << place:  # A context with no variable left is a piece of its own.
            dependencies[found] = tag
            syndrome |= (_weight(tag & signs) & 1) << found
            used |= tag
            found += 1
    columns = np.zeros(rank, np.int64)
    for k in range(rank * found):
        columns[k // found] |= (dependencies[k % found] >> places[k // found] & 1) << k % found
    return (_coset_weight(columns, found, syndrome) if syndrome else 0), used


@kernel
def _include(
    structure: tuple[Indices, ...], context: int, missing: Indices, inside: Bits, touched: Indices
) -> int:
    """Add a context's vertices, and count them. `touched[0]` is the end of the list after it."""
    offsets, members, starts, owners = structure
    added = 0
    for vertex in members[offsets[context] : offsets[context + 1]]:
        if not inside[vertex]:
            inside[vertex] = True
            added += 1
            for other in owners[starts[vertex] : starts[vertex + 1]]:
                if missing[other] == offsets[other + 1] - offsets[other]:
                    touched[touched[0]] = other
                    touched[0] += 1
                missing[other] -= 1
    return added


@kernel
def grow(
    structure: tuple[Indices, ...],
    rows: Packed,
    negative: Bits,
    prices: NDArray[np.float64],
    noise: NDArray[np.float64],
    seeds: Indices,
    pieces: Indices,
    degrees: Indices,
) -> None:
    """From each seed, keep adding the cheap context that brings the fewest new vertices.

    Of the pieces on the way, that with the most degree for its price goes into a row of `pieces`.
    """
    offsets, members, starts, _ = structure
    missing = offsets[1:] - offsets[:-1]
    inside = np.zeros(len(starts) - 1, np.bool_)
    touched = np.ones(len(missing) + 1, np.int64)
    piece = np.empty(PIECE_CONTEXTS, np.int64)
    scale, shift = 0.5 / (prices.mean() + 1e-9), 0
    for trial in range(len(seeds)):
        context, size, vertices, best = seeds[trial], 0, 0, np.inf
        while context >= 0 and vertices < _PIECE_VERTICES and size < PIECE_CONTEXTS:
            vertices += _include(structure, context, missing, inside, touched)
            context, least, before = -1, np.inf, size
            for other in touched[1 : touched[0]]:
                shift = shift + 1 if shift + 1 < len(noise) else 0
                if missing[other] == 0 and size < PIECE_CONTEXTS:
                    piece[size], missing[other] = other, -1
                    size += 1
                elif missing[other] > 0:
                    key = missing[other] + min(prices[other] * scale, 1.2) + noise[shift]
                    context, least = (other, key) if key < least else (context, least)
            if size < before + 2:
                continue
            degree, used = weigh(rows, negative, piece[:size])
            if degree == _TOO_LARGE:
                break
            price = 0.0
            for place in range(size):
                price += (prices[piece[place]] + 1e-6) * (used >> place & 1)
            if degree and price < best * degree:
                best, degrees[trial] = price / degree, degree
                for place in range(size):
                    pieces[trial, place] = piece[place] if used >> place & 1 else -1
            elif used and trial % _PATIENT_EVERY:
                break
        for other in touched[1 : touched[0]]:
            missing[other] = offsets[other + 1] - offsets[other]
            for vertex in members[offsets[other] : offsets[other + 1]]:
                inside[vertex] = False
        touched[0] = 1
