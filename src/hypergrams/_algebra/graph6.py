"""graph6: a simple graph as one line of printable characters.

Each character is a *digit* of six bits, plus 63. The first digits give the number of vertices. The
rest hold the entries below the diagonal of the adjacency matrix, row by row, highest bit first.
"""

import re
from collections.abc import Iterator
from math import comb

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Packed
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten

HEADER = ">>graph6<<"
_LINE = re.compile(r"[?-~]+")
_ZERO = ord("?")  # The character of the digit 0.
_ROWS_AT_ONCE = 512


def is_graph6(line: str) -> bool:
    """Whether the characters and the length are those of a graph."""
    line = line.strip().removeprefix(HEADER)
    if not _LINE.fullmatch(line):
        return False
    vertices, start = _size(line)
    return len(line) == start + _characters(vertices)


def parse(line: str) -> Packed:
    """The adjacency matrix. The error does not name the place; the caller knows it.

    >>> gf2.to_ints(parse("Bg"))
    [2, 5, 2]
    """
    line = line.strip().removeprefix(HEADER)
    if not _LINE.fullmatch(line):
        raise InputError(f"'{shorten(line)}' is not graph6, whose characters run from ? to ~.")
    vertices, start = _size(line)
    if len(line) != start + _characters(vertices):
        raise InputError(
            f"a graph6 line for {vertices:,} vertices has {start + _characters(vertices):,}"
            f" characters, and this one has {len(line):,}."
        )
    limits.require_graph(vertices)
    digits = np.frombuffer(line.encode(), np.uint8)[start:] - _ZERO
    lower = np.zeros((vertices, gf2.width(vertices)), np.uint64)
    for rows, below in _blocks(vertices):
        # These rows have the bits from `first` to `end`, which need not be whole digits.
        first, end = comb(rows.start, 2), comb(rows.stop, 2)
        octets = np.unpackbits(digits[first // 6 : _characters(rows.stop), None], axis=1)
        block = np.zeros(below.shape, np.bool_)
        block[below] = octets[:, 2:].ravel()[first % 6 :][: end - first]
        lower[rows] = gf2.pack(block)
    return lower | gf2.transpose(lower, vertices)


def write(gram: Packed) -> Iterator[str]:
    """The line, in pieces."""
    vertices = len(gram)
    size = [vertices] if vertices < 63 else [63, *(vertices // 64**k % 64 for k in (2, 1, 0))]
    yield "".join(chr(_ZERO + digit) for digit in size)
    bits = np.zeros(0, np.bool_)
    for rows, below in _blocks(vertices):
        bits = np.concatenate([bits, gf2.unpack(gram[rows], vertices)[below]])
        whole = len(bits) - len(bits) % 6
        yield _text(bits[:whole])
        bits = bits[whole:]
    yield _text(np.pad(bits, (0, -len(bits) % 6))) + "\n"


def _blocks(vertices: int) -> Iterator[tuple[slice, gf2.Bits]]:
    """Some rows, and their entries below the diagonal, which graph6 lists in this order."""
    for start in range(0, vertices, _ROWS_AT_ONCE):
        stop = min(vertices, start + _ROWS_AT_ONCE)
        yield slice(start, stop), np.tri(stop - start, vertices, start - 1, np.bool_)


def _text(bits: gf2.Bits) -> str:
    """The characters of whole digits. `packbits` fills bytes from the top, hence the shift."""
    return ((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + _ZERO).tobytes().decode()


def _size(line: str) -> tuple[int, int]:
    """The number of vertices, and how many characters give it."""
    # The number has one digit; or three after one ~; or six after two.
    marks = min(2, len(line) - len(line.lstrip("~")))
    end = marks + (1, 3, 6)[marks]
    vertices = 0
    for character in line[marks:end]:
        vertices = 64 * vertices + ord(character) - _ZERO
    return vertices, end


def _characters(vertices: int) -> int:
    """How many characters hold the edges among this many vertices."""
    return (comb(vertices, 2) + 5) // 6
