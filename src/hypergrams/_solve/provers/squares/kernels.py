"""Inner loops over the blocks. `blocks.py` says how their monomials and entries are laid out."""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Indices, Packed
from hypergrams._base.jit import in_place, kernel
from hypergrams._solve.provers.relaxation import Reals

Singles = NDArray[np.float32]


def pairs_of_entries(starts: Indices) -> tuple[Indices, Indices]:
    """The two monomials of each entry."""
    rows = np.arange(starts[-1], dtype=np.int32)
    lengths = rows + 1 - np.repeat(starts[:-1], np.diff(starts))
    # A row's last entry is on the diagonal.
    shifts = (np.cumsum(lengths) - 1 - rows).astype(np.int32)
    first = np.repeat(rows, lengths)
    return first, np.arange(len(first), dtype=np.int32) - np.repeat(shifts, lengths)


def number_products(rows: Packed, first: Indices, second: Indices) -> Indices:
    """Number the distinct products of these pairs of rows, in the order in which they come.

    A hash only chooses where to look in the table. The products themselves are compared.
    """
    numbers = np.empty(len(first), np.int32)
    _number(rows, first, second, np.full(2 * len(first) + 1, -1, np.int32), numbers)
    return numbers


@in_place
def _number(
    rows: Packed, first: Indices, second: Indices, table: Indices, numbers: Indices
) -> None:
    count = 0
    for pair in range(len(first)):
        one, other, key = rows[first[pair]], rows[second[pair]], np.uint64(0)
        for word in range(len(one)):
            key = (key ^ one[word] ^ other[word]) * np.uint64(0x9E3779B97F4A7C15)
            key ^= key >> np.uint64(32)
        slot = np.int64(key % np.uint64(len(table)))
        while table[slot] >= 0:
            earlier, differs = table[slot], False
            for word in range(len(one)):
                product = rows[first[earlier], word] ^ rows[second[earlier], word]
                differs |= product != one[word] ^ other[word]
            if not differs:
                break
            slot = (slot + 1) % len(table)
        if table[slot] < 0:
            table[slot], numbers[pair], count = pair, count, count + 1
        else:
            numbers[pair] = numbers[table[slot]]


@kernel
def negative_parts(starts: Indices, entries: Singles, parts: Singles) -> None:
    """For each block, the least semidefinite matrix that makes it semidefinite when added."""
    entry = 0
    for block in range(len(starts) - 1):
        side = starts[block + 1] - starts[block]
        matrix, first = np.empty((side, side), np.float32), entry
        for row in range(side):
            for column in range(row + 1):
                matrix[row, column] = matrix[column, row] = entries[entry]
                entry += 1
        values, vectors = np.linalg.eigh(matrix)
        negative = 1  # At least one, so that the factor is not empty.
        while negative < side and values[negative] < 0:
            negative += 1
        factor = np.empty((negative, side), np.float32)
        for k in range(len(factor)):
            length = np.sqrt(max(-values[k], 0))
            for row in range(side):
                factor[k, row] = length * vectors[row, k]
        matrix = np.dot(factor.T, factor, matrix)
        for row in range(side):
            for column in range(row + 1):
                parts[first] = matrix[row, column]
                first += 1


@in_place
def add_by_moment(moment_of_entry: Indices, entries: Singles, scale: float, sums: Reals) -> None:
    for entry in range(len(entries)):
        sums[np.uint32(moment_of_entry[entry])] += scale * entries[entry]


def violated_triangles(
    starts: Indices, moment_of_entry: Indices, moments: Reals, least: float
) -> tuple[Indices, Singles]:
    """Signed monomials a, b and c with ab + bc + ca < -1 - `least` in the mean, and by how much.

    Each entry offers the worst triangle on it, if its moment is large enough to be the greatest of
    a violated one. Monomials are counted from 1, so that their numbers can carry the signs.
    """
    corners = np.empty((len(moment_of_entry), 3), np.int32)
    excesses, side = np.empty(len(corners), np.float32), np.diff(starts).max()
    matrix = np.empty((side, side), np.float32)
    found = _find_triangles(starts, moment_of_entry, moments, least, matrix, corners, excesses)
    return corners[:found], excesses[:found]


@in_place
def _find_triangles(
    starts: Indices,
    moment_of_entry: Indices,
    moments: Reals,
    least: float,
    matrix: Singles,
    corners: Indices,
    excesses: Singles,
) -> int:
    entry = found = 0
    for block in range(len(starts) - 1):
        side, offset = starts[block + 1] - starts[block], starts[block] + 1
        for row in range(side):
            for column in range(row + 1):
                matrix[row, column] = matrix[column, row] = moments[moment_of_entry[entry]]
                entry += 1
        for a in range(side):
            for b in range(a):
                if 3 * abs(matrix[a, b]) <= 1:
                    continue
                sign_b, worst, best_c = -1 if matrix[a, b] > 0 else 1, 0.0, 0
                for c in range(side):
                    if abs(matrix[a, c] + sign_b * matrix[b, c]) > worst:
                        worst, best_c = abs(matrix[a, c] + sign_b * matrix[b, c]), c
                excesses[found] = abs(matrix[a, b]) + worst - 1
                if excesses[found] > least and best_c != a and best_c != b:
                    sign_c = -1 if matrix[a, best_c] + sign_b * matrix[b, best_c] > 0 else 1
                    corners[found, 0], corners[found, 1] = offset + a, sign_b * (offset + b)
                    corners[found, 2] = sign_c * (offset + best_c)
                    found += 1
    return found


@in_place
def project_on_triangles(
    sides: Indices, signs: NDArray[np.int8], weights: Reals, moments: Reals, steps: Reals
) -> None:
    """One pass of Hildreth's method, for 1 + the signed sum of each triangle's three moments >= 0.

    A unit of weight moves moment j by `steps[j]`.
    """
    for triangle in range(len(weights)):
        shortfall, slope = -1.0, 1e-9
        for side in range(3):
            shortfall -= signs[triangle, side] * moments[np.uint32(sides[triangle, side])]
            slope += steps[np.uint32(sides[triangle, side])]
        change = max(shortfall / slope, -weights[triangle])
        weights[triangle] += change
        for side in range(3):
            moment = np.uint32(sides[triangle, side])
            moments[moment] += change * signs[triangle, side] * steps[moment]
