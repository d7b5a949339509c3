"""Matrices of zeros and ones: a graph's adjacencies, or the incidences of contexts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Packed
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._core import listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import assemble, graphs, tokens
from hypergrams._io.found import Found, Listed, Weights
from hypergrams._io.markup import ROW_BREAK
from hypergrams._io.request import Request

MEANINGS = ("matrix", "gram", "incidence", "augmented")

_ROW = re.compile(f"[^\n{ROW_BREAK}]+|\n")
_NO_SEPARATORS = str.maketrans("", "", tokens.SEPARATORS + " ")
# A last column of parities is set apart by a bar, or by another separator than the others.
_AUGMENTED = re.compile(r"(?:[^|]++\||[01](?: ++[01])++ *+[,;:=\t])[ ,;\t]*+[01][^\w|]*+")
_ROWS_TO_JUDGE = 12
_HEAD = 1024  # How many characters of a row are enough to judge it.
_BLOCK_ROWS = 1024


def is_matrix(text: str) -> bool:
    """Whether most of the first rows hold only bits, and too many to be vertices 0 and 1."""
    head = [row for _, row in islice(_rows(text), _ROWS_TO_JUDGE) if "0" in row or "1" in row]
    return 2 * sum(map(_is_bits, head)) > len(head)


def read(text: str, request: Request, weights: Weights = None) -> Found:
    """Read a matrix, whose rows and columns may be numbered or named."""
    rows = list(_rows(text))
    is_heading = (_is_heading(row, len(rows) - k - 1) for k, (_, row) in enumerate(rows))
    start = next((k for k, heading in enumerate(is_heading) if not heading), None)
    if start is None:
        raise InputError("There is no matrix of zeros and ones.")
    for line, row in rows[:start]:
        request.skip(line, row)
    header = tokens.parts(rows[start - 1][1]) if start else []
    rows = rows[start:]
    firsts = [next(iter(tokens.parts(row[:_HEAD])), "") for _, row in rows]
    numbered = _counts_up(firsts)
    named = not numbered and len(rows) > 2 and firsts == header[-len(rows) :]
    if named or numbered:
        rows = [(n, row.partition(first)[2]) for (n, row), first in zip(rows, firsts, strict=True)]
    if numbered:
        request.ignore("the row numbers")
    has_parities = all(_AUGMENTED.fullmatch(row.strip()) for _, row in rows)
    if request.meaning is None and (has_parities or header[-1:] == ["parity"]):
        request = request.choosing("augmented")
    bits = (_bits(row, line, request) for line, row in rows)
    place = request.places([line for line, _ in rows])
    return _from_rows(bits, place, request, firsts if named else None, None, weights)


def from_array(
    matrix: Any, request: Request, signs: list[int] | None = None, weights: Weights = None
) -> Found:
    """From a numpy array, a scipy sparse matrix or a list of lists. `signs` make it a system."""

    def place(index: int) -> str:
        return request.within(f"row {index + 1}")

    def bits() -> Iterator[Bits]:
        for index, row in enumerate(_dense_rows(matrix) if hasattr(matrix, "tocsr") else matrix):
            row = np.asarray(row).ravel()
            if others := row[(row != 0) & (row != 1)].tolist():
                raise InputError(f"{place(index)}: {_not_a_bit(others[0])}")
            yield row == 1

    return _from_rows(bits(), place, request, None, signs, weights)


def _from_rows(
    rows: Iterable[Bits],
    place: Place,
    request: Request,
    names: Sequence[str] | None,
    signs: list[int] | None,
    weights: Weights,
) -> Found:
    """The graph of these rows; or, if the request says so, the contexts that they mark."""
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
    if signs is not None or request.asks("incidence", "augmented"):
        return _contexts(np.array(packed), width, place, request, signs, weights)
    hint = "" if request.is_graph else _hint(request)
    if len(packed) != width:
        raise InputError(
            f"This matrix has {len(packed):,} rows and {width:,} columns, but that of a graph is"
            f" square.{hint}"
        )
    try:
        return Found(graphs.from_matrix(np.array(packed), place, names))
    except InputError as error:
        raise InputError(f"{error}{hint}") from None


def _hint(request: Request) -> str:
    return (
        f" If its rows are contexts, say {request.advice('incidence')}; or, if its last column"
        f" holds their parities, {request.advice('augmented')}."
    )


def _contexts(
    packed: Packed,
    width: int,
    place: Place,
    request: Request,
    signs: list[int] | None,
    weights: Weights,
) -> Found:
    """The contexts that the rows mark. The vertices are the columns, numbered from 1."""
    rows = [np.flatnonzero(gf2.unpack(row, width)).tolist() for row in packed]
    if signs is None and request.asks("augmented"):
        width -= 1
        signs = [-1 if width in row else 1 for row in rows]
        rows = [[vertex for vertex in row if vertex < width] for row in rows]
    contexts, names = Hypergraph.from_lists(width, rows), list(range(1, width + 1))
    if signs is not None and len(contexts.members):
        kept = listing.used_vertices(
            contexts.degrees, lambda vertex: f"column {vertex + 1}", request.account
        )
        contexts, names = contexts.trimmed()[0], (kept + 1).tolist()
    return assemble.vertices(
        Listed(names, contexts, place, signs, weights), request, are_contexts=True
    )


def _dense_rows(matrix: Any) -> Iterator[Any]:
    """The rows of a sparse matrix, a block at a time."""
    limits.require_graph(matrix.shape[1])
    limits.require_listable(matrix.shape[0], matrix.nnz)
    matrix = matrix.tocsr()
    for start in range(0, matrix.shape[0], _BLOCK_ROWS):
        yield from matrix[start : start + _BLOCK_ROWS].toarray()


def _rows(text: str) -> Iterator[tuple[int, str]]:
    """Each row that is not empty, after the number of its line."""
    line = 1
    for found in _ROW.finditer(text):
        if found[0] == "\n":
            line += 1
        elif found[0].strip(tokens.SEPARATORS + " "):
            yield line, found[0]


def _is_bits(row: str) -> bool:
    """Whether the row can only be one of a matrix."""
    cells = tokens.parts(row[:_HEAD])
    if len(cells) in (1, 2):
        # Bits with no separators. After a label or another number, 101 could still be a vertex.
        fewest_bits = 2 if len(cells) == 1 else 6
        return len(cells[-1]) >= fewest_bits and not cells[-1].strip("01")
    # The first cell may be a label, and the last may have been cut.
    start = 1 if len(cells) > 3 else 0
    cells = cells[start:-1] if len(row) > _HEAD else cells[start:]
    # No context repeats a vertex, as three bits must.
    return len(cells) > 2 and all(tokens.number(cell) in (0, 1) for cell in set(cells))


def _is_heading(row: str, later_rows: int) -> bool:
    """Whether it is a title, the names or numbers of the columns, or the size."""
    if _is_bits(row):
        return False
    cells = tokens.parts(row)
    is_size = 0 < len(cells) < 3 and str(later_rows) in cells and all(map(str.isdigit, cells))
    return _counts_up(cells[-3:], any_start=True) or is_size or not tokens.number_fault(row)


def _counts_up(cells: list[str], *, any_start: bool = False) -> bool:
    """Whether these are three or more consecutive numbers, by default from 0 or 1."""
    numbers = list(map(tokens.number, cells))
    if len(numbers) < 3 or numbers[0] is None or not (any_start or numbers[0] in (0, 1)):
        return False
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _bits(row: str, line: int, request: Request) -> Bits:
    """The entries of a row, which may also be written as 1.0 and 0.0."""
    digits = row.translate(_NO_SEPARATORS)
    if digits.count("0") + digits.count("1") == len(digits):
        return np.equal(np.frombuffer(digits.encode(), np.uint8), ord("1"))
    cells = tokens.parts(tokens.normalised(row))
    values = {cell: tokens.number(cell) for cell in dict.fromkeys(cells)}
    for cell, value in values.items():
        if value not in (0, 1):
            raise request.error(line, _not_a_bit(cell.strip("01") if len(cells) == 1 else cell))
    return np.array([values[cell] for cell in cells], np.bool_)


def _not_a_bit(value: object) -> str:
    return f"an entry of the matrix is 0 or 1, not '{shorten(value)}'."
