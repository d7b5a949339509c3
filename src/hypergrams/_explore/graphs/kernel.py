"""The sieve: reading graph6, and ruling out the graphs that are not contextual.

A set of vertices is a mask, and a graph is the mask of the neighbours of each vertex. Graphs go
through in batches. The last index of an array is the graph's *lane* in its batch, and the innermost
loops run over the lanes, so that the compiler vectorises them.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._base.jit import kernel
from hypergrams._explore.bits_kernel import Ints, lowest, popcount

Bytes = NDArray[np.uint8]

# A tally holds the position of the next line in the data, the number of lines before it, and how
# many graphs were ruled out: in all, and reduced ones.
TALLY_ENTRIES = 4
POSITION, LINES, EXAMINED, REDUCED = range(TALLY_ENTRIES)

LANES = 128
# graph6 gives up to 62 vertices in one letter, and their masks fit in a signed 64-bit integer.
_MOST_VERTICES = 62
_MOST_LETTERS = 316  # For 62 * 61 / 2 pairs of vertices, at six to a letter.
# A kernel of more dimensions has too many vectors to go through here.
_MOST_DIMENSION = 18
# A dependency among contexts that span at most three dimensions is a sum of those with three or
# four contexts. In those the vertices fall into blocks whose products commute, so the sign is even.
_LEAST_DIMENSION = 4
# A letter of graph6 is a value from 0 to 63, plus the code of "?".
_NEWLINE, _RETURN, _ZERO = b"\n\r?"


@kernel
def sieve(data: Bytes, tally: Ints, survivors: Ints) -> int:
    """Go through lines from `tally[POSITION]`, until one is not plain graph6 or `survivors` fills.

    Returns the number of survivors: reduced graphs that are contextual, or have too large a kernel
    to tell here. The row of each holds the index of its line, and the position where that starts.
    """
    letters = np.zeros((_MOST_LETTERS, LANES), np.uint8)
    rows = np.zeros((_MOST_VERTICES, LANES), np.int64)
    echelon = np.zeros((_MOST_VERTICES + 1, LANES), np.int64)
    starts, reduced = np.zeros(LANES, np.int64), np.zeros(LANES, np.int64)
    ranks = np.zeros(LANES, np.int64)
    scratch = np.zeros((3, _MOST_VERTICES), np.int64)
    count = 0
    while tally[POSITION] < len(data) and count + LANES <= len(survivors):
        vertices = data[tally[POSITION]] - _ZERO
        lanes = _read_batch(data, tally, vertices, letters, starts)
        if not lanes:
            break
        _fill_rows(letters, vertices, lanes, rows)
        _mark_reduced(rows, vertices, lanes, reduced)
        _find_ranks(rows, vertices, lanes, echelon, ranks)
        for lane in range(lanes):
            worth_testing = reduced[lane] and vertices - ranks[lane] >= _LEAST_DIMENSION
            if worth_testing and _may_be_contextual(rows[:vertices, lane], scratch):
                survivors[count, 0], survivors[count, 1] = tally[LINES] + lane, starts[lane]
                count += 1
            else:
                tally[EXAMINED] += 1
                tally[REDUCED] += reduced[lane]
        tally[LINES] += lanes
    return count


@kernel
def _read_batch(data: Bytes, tally: Ints, vertices: int, letters: Bytes, starts: Ints) -> int:
    """Copy out the next well-formed lines with this many vertices, and return their number."""
    if not 0 <= vertices <= _MOST_VERTICES:
        return 0
    pairs = vertices * (vertices - 1) // 2
    length = (pairs + 5) // 6
    position, lanes = tally[POSITION], 0
    while lanes < LANES and position + length + 1 < len(data):
        end = position + length + 1
        if data[end] == _RETURN and end + 1 < len(data):
            end += 1
        if data[end] != _NEWLINE or data[position] - _ZERO != vertices:
            break
        # The union of the bits is from 0 to 63 only if every value is, so one test serves for all.
        union = np.int64(0)
        for k in range(length):
            # An unsigned index spares the test for a negative one.
            value = np.int64(data[np.uint64(position + 1 + k)]) - _ZERO
            letters[k, lanes] = value
            union |= value
        if not 0 <= union < 64:
            break
        starts[lanes] = position
        position, lanes = end + 1, lanes + 1
    tally[POSITION] = position
    return lanes


@kernel
def _fill_rows(letters: Bytes, vertices: int, lanes: int, rows: Ints) -> None:
    """graph6 lists the pairs i < j in this order, six to a letter, from the highest bit down."""
    rows[:vertices] = 0
    pair = 0
    for j in range(vertices):
        for i in range(j):
            letter, shift = letters[pair // 6], 5 - pair % 6
            row_i, row_j = rows[i], rows[j]
            for lane in range(lanes):
                edge = (np.int64(letter[lane]) >> shift) & 1
                row_i[lane] |= edge << j
                row_j[lane] |= edge << i
            pair += 1


@kernel
def _mark_reduced(rows: Ints, vertices: int, lanes: int, reduced: Ints) -> None:
    """Set `reduced` to 1 where a graph has rows, and they are distinct and not zero; else to 0."""
    reduced[:] = vertices > 0
    for j in range(vertices):
        for lane in range(lanes):
            reduced[lane] &= rows[j, lane] != 0
        for i in range(j):
            for lane in range(lanes):
                reduced[lane] &= rows[i, lane] != rows[j, lane]


@kernel
def _find_ranks(rows: Ints, vertices: int, lanes: int, echelon: Ints, ranks: Ints) -> None:
    """Gaussian elimination, in which the pivot of a row is its lowest one.

    A row that has become zero keeps its place and changes no other, so all lanes do the same work.
    """
    ranks[:] = 0
    current = echelon[_MOST_VERTICES]
    for j in range(vertices):
        for lane in range(lanes):
            current[lane] = rows[j, lane]
        for i in range(j):
            for lane in range(lanes):
                row = echelon[i, lane]
                current[lane] ^= row if current[lane] & (row & -row) else 0
        for lane in range(lanes):
            echelon[j, lane] = current[lane]
            ranks[lane] += 1 if current[lane] else 0


@kernel
def _may_be_contextual(graph: Ints, scratch: Ints) -> bool:
    """Whether the contexts, as products of observables that anticommute by `graph`, generate -1.

    The contexts are the independent sets in the kernel of the graph. Each is multiplied by earlier
    products, as in Gaussian elimination. If no observable is left, what remains is 1 or -1.
    """
    basis, products, signs = scratch[0], scratch[1], scratch[2]
    # This only borrows `products` and `signs` as working space.
    dimension = _kernel_basis(graph, basis, products, signs)
    if dimension > _MOST_DIMENSION:
        return True
    context = count = 0
    for number in range(1, 1 << dimension):
        # A Gray code reaches each vector of the kernel by adding one of the basis to the last.
        context ^= basis[lowest(number)]
        if not _is_independent(graph, context):
            continue
        rest, sign = context, 0
        for k in range(count):
            if rest & (products[k] & -products[k]):
                sign ^= signs[k] ^ _reordering_sign(graph, rest, products[k])
                rest ^= products[k]
        if rest:
            products[count], signs[count] = rest, sign
            count += 1
        elif sign:
            return True
    return False


@kernel
def _kernel_basis(graph: Ints, basis: Ints, echelon: Ints, summands: Ints) -> int:
    """Fill `basis` with sets of vertices whose rows sum to zero, and return their number."""
    rank = dimension = 0
    for vertex in range(len(graph)):
        row, summed = graph[vertex], 1 << vertex
        for k in range(rank):
            if row & (echelon[k] & -echelon[k]):
                row, summed = row ^ echelon[k], summed ^ summands[k]
        if row:
            echelon[rank], summands[rank] = row, summed
            rank += 1
        else:
            basis[dimension] = summed
            dimension += 1
    return dimension


@kernel
def _is_independent(graph: Ints, members: int) -> bool:
    """Whether no edge joins two of the members."""
    rest = members
    while rest:
        if graph[lowest(rest)] & members:
            return False
        rest &= rest - 1
    return True


@kernel
def _reordering_sign(graph: Ints, left: int, right: int) -> int:
    """The parity of the anticommuting swaps that sort one ordered product times another."""
    swaps = 0
    while left:
        # Each vertex on the left passes the earlier vertices on the right.
        earlier = (left & -left) - 1
        swaps += popcount(graph[lowest(left)] & right & earlier)
        left &= left - 1
    return swaps & 1
