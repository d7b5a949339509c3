"""Growing small pieces of a parity system, and finding their degrees by exhaustion.

A *mask* is a set of a piece's contexts, as an integer with a bit for each place in the piece. A
*dependency* is a set of contexts whose rows sum to zero over GF(2).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base.jit import helper, in_place

MOST_CONTEXTS = 60  # So a mask is a non-negative 64-bit integer.
_MOST_VERTICES = 32
_TABLE_BITS = 9
_GRAY_BITS = 12
_TOO_LARGE = -1
# Most trials end at the first dependencies that gain nothing, since later ones rarely do.
_FULL_TRIAL_EVERY = 8

Scratch = tuple[Packed, Packed, Indices]


class Incidence(NamedTuple):
    """Context c holds `members[offsets[c] : offsets[c + 1]]`.

    In the same way, vertex v is in the contexts `owners[starts[v] : starts[v + 1]]`.
    """

    offsets: Indices
    members: Indices
    starts: Indices
    owners: Indices


def piece_scratch(rows: Packed) -> Scratch:
    """For `piece_degree`, on pieces of these rows."""
    basis = np.empty((MOST_CONTEXTS, rows.shape[1]), np.uint64)
    return basis, np.empty(MOST_CONTEXTS, np.uint64), np.empty((6, 1 << _TABLE_BITS), np.int64)


@helper
def count_ones(word: int) -> int:
    """The ones of a non-negative integer, summed over pairs of bits, then fours, then bytes."""
    word -= (word >> 1) & 0x5555555555555555
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333)
    word = (word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F
    # The product wraps, and leaves the sum of all the bytes, at most 63, in the top one.
    return (word * 0x0101010101010101) >> 56


@helper
def _coset_weight(
    dependencies: Indices, basis_places: Indices, syndrome: int, columns: Indices, fewest: Indices
) -> int:
    """The fewest contexts that meet each dependency with the parity of its bit in `syndrome`.

    A context's *column* has a bit for each dependency that holds it, so the columns of those
    contexts must sum to the syndrome. Each context outside the basis is in its own dependency
    alone, so its column is a single bit. Returns `_TOO_LARGE` if neither method here is quick.
    The last two arguments are scratch space.
    """
    columns = columns[: len(basis_places)]
    for k in range(len(columns)):
        columns[k] = 0
        for bit in range(len(dependencies)):
            columns[k] |= ((dependencies[bit] >> basis_places[k]) & 1) << bit
    if len(dependencies) <= _TABLE_BITS:
        # The fewest columns for every sum: from single bits, and then with each column allowed.
        fewest = fewest[: 1 << len(dependencies)]
        for total in range(len(fewest)):
            fewest[total] = count_ones(total)
        for column in columns:
            for total in range(len(fewest)):
                fewest[total] = min(fewest[total], fewest[total ^ column] + 1)
        return int(fewest[syndrome])
    if len(columns) > _GRAY_BITS:
        return _TOO_LARGE
    # Try each set of columns, and make up the rest with single bits. In the Gray code, the set at a
    # step is step ^ (step >> 1), and differs from the last at the place of the step's lowest one.
    best = count_ones(syndrome)
    for step in range(1, 1 << len(columns)):
        syndrome ^= columns[count_ones((step & -step) - 1)]
        best = min(best, count_ones(syndrome) + count_ones(step ^ (step >> 1)))
    return best


@helper
def piece_degree(rows: Packed, negative: Bits, piece: Indices, scratch: Scratch) -> tuple[int, int]:
    """The degree of a piece or `_TOO_LARGE`, and the mask of its contexts in some dependency.

    Gaussian elimination finds a basis of the dependencies. The violated contexts meet each with the
    same parity as the negative ones do, and these parities are the bits of the *syndrome*.
    """
    width = rows.shape[1]
    basis, pivot_bits, lists = scratch
    # For each row of the basis: the 64-bit word that holds its pivot, the mask of the contexts that
    # were summed to make it, the place of the last of them, and the pivot as a single bit.
    pivot_words, masks, places, dependencies = lists[0], lists[1], lists[2], lists[3]
    rank = found = negative_mask = used = syndrome = 0
    for place in range(len(piece)):
        mask, row = 1 << place, basis[rank]
        negative_mask |= mask if negative[piece[place]] else 0
        for word in range(width):
            row[word] = rows[piece[place], word]
        for k in range(rank):
            if row[pivot_words[k]] & pivot_bits[k]:
                mask ^= masks[k]
                for word in range(width):
                    row[word] ^= basis[k, word]
        word = 0
        while word < width and not row[word]:
            word += 1
        if word < width:
            pivot_words[rank], masks[rank], places[rank] = word, mask, place
            pivot_bits[rank] = row[word] & ~(row[word] - np.uint64(1))  # The lowest one.
            rank += 1
        elif mask != (1 << place):  # A context with no variable left is a piece of its own.
            dependencies[found] = mask
            syndrome |= (count_ones(mask & negative_mask) & 1) << found
            used |= mask
            found += 1
    if not syndrome:
        return 0, used
    return _coset_weight(dependencies[:found], places[:rank], syndrome, lists[4], lists[5]), used


@helper
def _add_vertices(
    incidence: Incidence, context: int, missing: Indices, inside: Bits, met: Indices, count: int
) -> tuple[int, int]:
    """Bring a context's vertices inside, and append the contexts newly met to `met[:count]`.

    Returns how many vertices were new, and the new count.
    """
    offsets, members, starts, owners = incidence
    added = 0
    for vertex in members[offsets[context] : offsets[context + 1]]:
        if not inside[vertex]:
            inside[vertex] = True
            added += 1
            for other in owners[starts[vertex] : starts[vertex + 1]]:
                if missing[other] == offsets[other + 1] - offsets[other]:
                    met[count] = other
                    count += 1
                missing[other] -= 1
    return added, count


@helper
def _price(prices: NDArray[np.float64], piece: Indices, mask: int) -> float:
    """The price of the contexts in the mask, plus a little for each, which favours small pieces."""
    price = 0.0
    for place in range(len(piece)):
        # Multiplying by the bit spares a branch that the processor cannot predict.
        price += (prices[piece[place]] + 1e-6) * ((mask >> place) & 1)
    return price


def grow(
    incidence: Incidence,
    rows: Packed,
    negative: Bits,
    prices: NDArray[np.float64],
    noise: NDArray[np.float64],
    seeds: Indices,
) -> tuple[Indices, Indices]:
    """From each seed context, keep adding the cheap context that brings the fewest new vertices.

    The piece is all the contexts among the vertices so far. Of the pieces on the way, that with the
    least price for its degree is kept, less its contexts that are in no dependency. Returns a row
    of contexts for each seed, with -1 in the unused places, and the degrees, with 0 for no piece.
    `noise` is read in a cycle, to vary the choices.
    """
    pieces = np.full((len(seeds), MOST_CONTEXTS), -1, np.int64)
    degrees = np.zeros(len(seeds), np.int64)
    # How many of each context's vertices are not inside, or -1 once it is in the piece.
    missing = np.diff(incidence.offsets)
    inside = np.zeros(len(incidence.starts) - 1, np.bool_)
    met = np.empty(len(missing), np.int64)  # The contexts with a vertex inside.
    piece = np.empty(MOST_CONTEXTS, np.int32)
    # The mean price counts as half a new vertex, and no price as much more than one.
    price_scale = 0.5 / (prices.mean() + 1e-9)
    choosing, state = (prices, price_scale, noise), (missing, inside, met, piece)
    _grow(incidence, rows, negative, choosing, seeds, state, piece_scratch(rows), pieces, degrees)
    return pieces, degrees


@in_place
def _grow(
    incidence: Incidence,
    rows: Packed,
    negative: Bits,
    choosing: tuple[NDArray[np.float64], float, NDArray[np.float64]],
    seeds: Indices,
    state: tuple[Indices, Bits, Indices, Indices],
    scratch: Scratch,
    pieces: Indices,
    degrees: Indices,
) -> None:
    offsets, members, _, _ = incidence
    prices, price_scale, noise = choosing
    missing, inside, met, piece = state
    cursor = 0
    for trial in range(len(seeds)):
        context, best_ratio = seeds[trial], np.inf
        size = vertices = met_count = 0
        while context >= 0 and vertices < _MOST_VERTICES and size < MOST_CONTEXTS:
            added, met_count = _add_vertices(incidence, context, missing, inside, met, met_count)
            vertices += added
            context, least_cost, size_before = -1, np.inf, size
            for other in met[:met_count]:
                cursor = cursor + 1 if cursor + 1 < len(noise) else 0
                if missing[other] == 0 and size < MOST_CONTEXTS:
                    piece[size], missing[other] = other, -1
                    size += 1
                elif missing[other] > 0:
                    cost = missing[other] + min(prices[other] * price_scale, 1.2) + noise[cursor]
                    if cost < least_cost:
                        context, least_cost = other, cost
            # A lone new context holds a new vertex, so it makes no new dependency.
            if size < size_before + 2:
                continue
            degree, used = piece_degree(rows, negative, piece[:size], scratch)
            if degree == _TOO_LARGE:
                break
            price = _price(prices, piece[:size], used)
            if degree > 0 and price < best_ratio * degree:
                best_ratio, degrees[trial] = price / degree, degree
                for place in range(size):
                    pieces[trial, place] = piece[place] if (used >> place) & 1 else -1
            elif used and trial % _FULL_TRIAL_EVERY != 0:
                break
        # Reset only what the trial met, so that its cost does not grow with the whole system.
        for other in met[:met_count]:
            missing[other] = offsets[other + 1] - offsets[other]
            for vertex in members[offsets[other] : offsets[other + 1]]:
                inside[vertex] = False
