"""graph6: a simple graph as one line of printable characters."""

import re
from collections.abc import Iterator

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Packed
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten

HEADER = ">>graph6<<"
_LINE = re.compile(r"[?-~]+")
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
    values = np.frombuffer(line.encode(), np.uint8)[start:] - 63
    lower = np.zeros((vertices, gf2.width(vertices)), np.uint64)
    for rows, below in _blocks(vertices):
        first, last = _pairs(rows.start), _pairs(rows.stop)
        bits = np.unpackbits(values[first // 6 : -(-last // 6), None], axis=1)[:, 2:].ravel()
        block = np.zeros(below.shape, np.bool_)
        block[below] = bits[first % 6 :][: last - first]
        lower[rows] = gf2.pack(block)
    return lower | gf2.transpose(lower, vertices)


def write(gram: Packed) -> Iterator[str]:
    """The line, in pieces."""
    vertices = len(gram)
    digits = [vertices] if vertices < 63 else [63, *(vertices >> s & 63 for s in (12, 6, 0))]
    yield "".join(chr(63 + digit) for digit in digits)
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
    return ((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + 63).tobytes().decode()


def _size(line: str) -> tuple[int, int]:
    """The number of vertices, and how many characters give it."""
    first, end = (2, 8) if line.startswith("~~") else (1, 4) if line[0] == "~" else (0, 1)
    vertices = 0
    for character in line[first:end]:
        vertices = vertices << 6 | ord(character) - 63
    return vertices, end


def _pairs(vertices: int) -> int:
    return vertices * (vertices - 1) // 2


def _characters(vertices: int) -> int:
    return -(-_pairs(vertices) // 6)
