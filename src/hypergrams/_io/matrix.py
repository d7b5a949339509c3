"""Matrices of zeros and ones: a graph's adjacencies, or the incidences of contexts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import assemble, graphs, headings, tokens
from hypergrams._io.markup import ROW_BREAK
from hypergrams._io.request import Request

if TYPE_CHECKING:
    from hypergrams._io.request import Found

_ROW = re.compile(f"[^\n{ROW_BREAK}]+|\n")
_NO_SEPARATORS = str.maketrans("", "", tokens.SEPARATORS + " ")
_ROWS_TO_JUDGE = 12
_HEAD = 1024


def is_matrix(text: str) -> bool:
    """Whether most of the first rows hold only bits, and too many to be vertices 0 and 1."""
    head = [row for _, row in islice(_rows(text), _ROWS_TO_JUDGE) if "0" in row or "1" in row]
    return 2 * sum(map(_is_bits, head)) > len(head)


def read(text: str, request: Request) -> "Found":
    everything = list(_rows(text))
    numbered = enumerate(reversed(range(len(everything))))
    start = next((k for k, rest in numbered if not _is_heading(everything[k][1], rest)), None)
    rows = [] if start is None else everything[start:]
    if not rows:
        raise InputError("There is no matrix of zeros and ones.")
    header = _cells(everything[-len(rows) - 1][1]) if len(rows) < len(everything) else []
    labels = [_cells(row[:_HEAD] + ",")[:1] for _, row in rows]
    firsts = [label[0] if label else "" for label in labels]
    named = not _counts(firsts) and len(rows) > 2 and firsts == header[-len(rows) :]
    if named or _counts(firsts):
        rows = [(n, row.partition(first)[2]) for (n, row), first in zip(rows, firsts, strict=True)]
    bits = (_bits(row, line, request) for line, row in rows)
    names = firsts if named else None
    return _from_rows(bits, lambda index: request.at(rows[index][0]), request, names)


def from_array(matrix: Any, request: Request) -> "Found":
    """From a numpy array, a scipy sparse matrix or a list of lists."""

    def place(index: int) -> str:
        return request.within(f"row {index + 1}")

    def bits() -> Iterator[Bits]:
        for index, row in enumerate(_dense_rows(matrix) if hasattr(matrix, "tocsr") else matrix):
            row = np.asarray(row).ravel()
            for value in row[(row != 0) & (row != 1)][:1].tolist():
                raise InputError(f"{place(index)}: {_not_a_bit(value)}")
            yield row == 1

    return _from_rows(bits(), place, request, None)


def _from_rows(
    rows: Iterable[Bits], place: Place, request: Request, names: Sequence[str] | None
) -> "Found":
    packed, width = [], 0
    for index, row in enumerate(rows):
        if not index:
            width = len(row)
            limits.require_graph(width)
        if len(row) != width:
            raise InputError(
                f"{place(index)}: this row has {len(row):,} entries, but the first has {width:,}."
            )
        packed.append(gf2.pack(row))
    if not width:
        raise InputError("This matrix is empty.")
    if request.asks("incidence"):
        ones = (np.flatnonzero(gf2.unpack(row, width)).tolist() for row in packed)
        contexts = Hypergraph.from_lists(width, ones)
        return assemble.vertices(range(1, width + 1), contexts, place, None, request, decided=True)
    if len(packed) != width:
        hint = "" if request.is_graph else " If its rows are contexts, say --format incidence."
        raise InputError(
            f"This matrix has {len(packed):,} rows and {width:,} columns, but that of a graph is"
            f" square.{hint}"
        )
    return graphs.from_matrix(np.array(packed), place, names)


def _dense_rows(matrix: Any) -> Iterator[Any]:
    limits.require_graph(matrix.shape[1])
    limits.require_listable(matrix.shape[0], matrix.nnz)
    matrix = matrix.tocsr()
    for start in range(0, matrix.shape[0], _HEAD):
        yield from matrix[start : start + _HEAD].toarray()


def _rows(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for found in _ROW.finditer(text):
        line += found[0] == "\n"
        if found[0].strip(tokens.SEPARATORS + " \n"):
            yield line, found[0]


def _cells(row: str) -> list[str]:
    return tokens.to_commas(row).replace(",", " ").split()


def _is_bits(row: str) -> bool:
    cells = _cells(row[:_HEAD])
    if 0 < len(cells) < 3:
        return len(cells[-1]) > 4 * len(cells) - 3 and not cells[-1].strip("01")
    # The first cell may be a label. No context repeats a vertex, as three bits must.
    cells = cells[len(cells) > 3 : -1 if len(row) > _HEAD else None]
    return len(cells) > 2 and all(tokens.number(cell) in (0, 1) for cell in set(cells))


def _is_heading(row: str, later_rows: int) -> bool:
    """A title, the names or numbers of the columns, or the size."""
    if _is_bits(row):
        return False
    cells = _cells(row)
    is_size = set(cells) == {str(later_rows)}
    return _counts(cells[-3:], any_start=True) or is_size or not headings.number_fault(row)


def _counts(cells: list[str], *, any_start: bool = False) -> bool:
    numbers = list(map(tokens.number, cells))
    if len(numbers) < 3 or numbers[0] is None or not (any_start or numbers[0] in (0, 1)):
        return False
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _bits(row: str, line: int, request: Request) -> Bits:
    digits = row.translate(_NO_SEPARATORS)
    if digits.count("0") + digits.count("1") == len(digits):
        bits: Bits = np.frombuffer(digits.encode(), np.uint8) == ord("1")
        return bits
    cells = _cells(tokens.normalised(row))
    values = {cell: tokens.number(cell) for cell in dict.fromkeys(cells)}
    for cell, value in values.items():
        if value not in (0, 1):
            raise request.error(line, _not_a_bit(cell.strip("01") if len(cells) == 1 else cell))
    return np.array([values[cell] for cell in cells], np.bool_)


def _not_a_bit(value: object) -> str:
    return f"an entry of the matrix is 0 or 1, not '{shorten(value)}'."
