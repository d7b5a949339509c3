"""Matrices over GF(2).

A row is held in one of three ways: as `Bits`, with a boolean for each column; `Packed` into 64-bit
machine words; or as one Python integer. In the last two, column 0 is the lowest bit.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.bool_]
Packed = NDArray[np.uint64]
Indices = NDArray[np.signedinteger[Any]]

_TRANSPOSE_ROWS = 512  # A multiple of 64, so that each block fills whole machine words.


def width(columns: int) -> int:
    """The number of machine words in a packed row."""
    return max(1, (columns + 63) // 64)


def pack(bits: NDArray[Any]) -> Packed:
    """Pack the last axis of an array of zeros and ones."""
    octets = np.zeros((*bits.shape[:-1], 8 * width(bits.shape[-1])), np.uint8)
    octets[..., : (bits.shape[-1] + 7) // 8] = np.packbits(bits, axis=-1, bitorder="little")
    return octets.view(np.uint64)


def unpack(rows: Packed, columns: int) -> Bits:
    octets = np.ascontiguousarray(rows).view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=columns, bitorder="little").view(np.bool_)


def transpose(rows: Packed, columns: int) -> Packed:
    result = np.zeros((columns, width(len(rows))), np.uint64)
    for start in range(0, len(rows), _TRANSPOSE_ROWS):
        block = unpack(rows[start : start + _TRANSPOSE_ROWS], columns)
        packed = pack(np.ascontiguousarray(block.T))
        result[:, start // 64 : start // 64 + packed.shape[1]] = packed
    return result


def column(rows: Packed, index: int) -> Bits:
    return ((rows[:, index // 64] >> np.uint64(index % 64)) & np.uint64(1)).astype(np.bool_)


def set_bits(rows: Packed, row: Indices, index: Indices) -> None:
    """Set the entries (row[k], index[k]) to one."""
    # The shift and the mask are `index // 64` and `index % 64`, which numpy computes more slowly.
    np.bitwise_or.at(rows, (row, index >> 6), np.uint64(1) << (index & 63).astype(np.uint64))


def weights(rows: Packed) -> NDArray[np.int64]:
    """The number of ones in each row."""
    counts: NDArray[np.int64] = np.bitwise_count(rows).sum(axis=-1, dtype=np.int64)
    return counts


def first_one(row: Packed) -> int | None:
    """The first column in which a row has a one, or None for a zero row."""
    word = int(np.argmax(row != 0))
    return 64 * word + lowest_bit(int(row[word])) if row[word] else None


def row_classes(rows: Packed) -> Indices:
    """Number the distinct rows, and give each row its number."""
    if rows.shape[1] == 1:
        return np.unique(rows[:, 0], return_inverse=True)[1]
    # Viewed as one opaque value, a whole row is compared at once.
    keys = np.ascontiguousarray(rows).view(np.dtype((np.void, 8 * rows.shape[1])))
    return np.unique(keys[:, 0], return_inverse=True)[1]


def to_ints(rows: Packed) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def from_ints(rows: Iterable[int], columns: int) -> Packed:
    data = bytearray().join(row.to_bytes(8 * width(columns), "little") for row in rows)
    return np.frombuffer(data, np.uint64).reshape(-1, width(columns))


def bits(row: int, columns: int) -> Bits:
    """An integer row as booleans."""
    result: Bits = unpack(from_ints([row], columns), columns)[0]
    return result


def lowest_bit(row: int) -> int:
    """The position of the lowest one, which is the only bit that `row` and `-row` share."""
    return (row & -row).bit_length() - 1


def ones(row: int) -> Iterator[int]:
    """The positions of the ones, in increasing order."""
    while row:
        yield lowest_bit(row)
        row &= row - 1  # This clears the lowest one.


class Echelon:
    """A row space that grows, and knows how each of its vectors was combined.

    Every row carries a tag, and tags are added as the rows are. With `1 << k` as the tag of the
    k-th row, a tag lists the rows that were summed. `pivots` maps the `bit_length` of each row of
    the basis to that row and its tag.

    >>> space = Echelon()
    >>> space.add(0b011, 1), space.add(0b110, 2), space.add(0b101, 4)
    (None, None, 7)
    """

    def __init__(self) -> None:
        self.pivots: dict[int, tuple[int, int]] = {}

    def __len__(self) -> int:
        return len(self.pivots)

    def reduce(self, row: int, tag: int = 0) -> tuple[int, int]:
        """Cancel leading ones while the basis can. The row left is zero if it is in the space."""
        while pivot := self.pivots.get(row.bit_length()):
            row ^= pivot[0]
            tag ^= pivot[1]
        return row, tag

    def add(self, row: int, tag: int = 0) -> int | None:
        """Insert an independent row; for a dependent one, return the tag of the dependency."""
        row, tag = self.reduce(row, tag)
        if not row:
            return tag
        self.pivots[row.bit_length()] = row, tag
        return None

    def complete(self, vector: int, *, tagged: bool = False) -> int:
        """Set the pivot bits of `vector` so that each row's product with it is 0, or its tag."""
        for length, (row, tag) in sorted(self.pivots.items()):
            wanted = tag & 1 if tagged else 0
            if (row & vector).bit_count() % 2 != wanted:
                vector ^= 1 << (length - 1)
        return vector


def span(rows: Iterable[int]) -> Echelon:
    space = Echelon()
    for row in rows:
        space.add(row)
    return space


def dependencies(rows: Iterable[int]) -> list[int]:
    """A basis of the sets of rows that sum to zero."""
    space = Echelon()
    found = (space.add(row, 1 << k) for k, row in enumerate(rows))
    return [tag for tag in found if tag is not None]


def kernel(rows: Iterable[int], columns: int) -> list[int]:
    """A basis of the vectors orthogonal to every row."""
    basis = [row for row, _ in span(rows).pivots.values()]
    return dependencies(to_ints(transpose(from_ints(basis, columns), columns)))


def solve(rows: Iterable[int], right: Iterable[bool]) -> int | None:
    """A vector whose products with the rows are `right`, if there is one."""
    space = Echelon()
    for row, value in zip(rows, right, strict=True):
        # A dependency with the tag 1 says that 0 = 1.
        if space.add(row, int(value)) == 1:
            return None
    return space.complete(0, tagged=True)


def all_sums(rows: NDArray[Any]) -> NDArray[Any]:
    """Entry k is the sum of the rows whose bits are set in k.

    >>> all_sums(np.array([1, 6])).tolist()
    [0, 1, 6, 7]
    """
    sums = np.zeros((1, *rows.shape[1:]), rows.dtype)
    for row in rows:
        sums = np.concatenate([sums, sums ^ row])
    return sums
