"""Telling titles and headers from data, erring on the side of data."""

from collections.abc import Callable

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import shorten
from hypergrams._io import tokens
from hypergrams._io.request import Request
from hypergrams._io.tables.header import Line
from hypergrams._io.tables.rows import Rows
from hypergrams._io.tokens import Kind

Fault = Callable[[str], str | None]
"""What is wrong with a line that looks like data; None if it does not look like data."""

_MOST_WARNINGS = 3
_NUMERIC = (*tokens.NUMBERS, Kind.SIGN)


def word_fault(line: str, qubits: int) -> str | None:
    """The `Fault` of a line with too few words to be a row of them, on so many qubits."""

    def is_near(piece: str) -> bool:
        same_shape = len(piece) == qubits > 1 and piece.isalpha() and piece.isupper()
        return tokens.is_near_word(piece) or (same_shape and piece != "ID")

    cells = tokens.cells(line)
    pieces = [p for cell in cells for p in cell.split() if tokens.kind(p) not in _NUMERIC]
    # II counts only as a whole cell, since "Table II" is a title.
    near = [p for p in pieces if is_near(p) and (p in cells or p.strip("Ii"))]
    prose = [p for p in pieces if tokens.is_prose(p) and p not in near]
    mostly = 2 * len(near) >= len(pieces) and len(near) > len(prose)
    if not mostly and not any(map(tokens.is_observable, cells)):
        return None
    wrong = [piece for piece in [*near, *pieces] if tokens.kind(piece) == Kind.TEXT]
    return tokens.not_a_word(wrong[0] if wrong else line.strip())


def skip(rows: Rows, data: Bits, fault: Fault, request: Request, *, strict: bool) -> Line:
    """Check that the rows outside `data` are headings, and return the last one above the data.

    With `strict`, a row of data can be a single cell, so only a colon marks a later heading.
    """
    first = int(np.argmax(data))
    header, warnings = (0, ""), 0
    others = np.flatnonzero(~data).tolist()
    for row, written in zip(others, rows.texts(others), strict=True):
        line, text = int(rows.lines[row]), written.strip()
        if (message := fault(text)) is not None:
            hint = " (A title can start with #.)" if row < first else ""
            raise request.error(line, message + hint)
        if not tokens.PIECE.search(text):  # A rule.
            continue
        request.skip(line, text)
        has_word = any(map(tokens.is_observable, tokens.PIECE.findall(text)))
        if row < first:
            header = line, written
        # These need no warning: a heading with a colon, and the header or a repeat of it.
        if text.endswith(":") or (text == header[1].strip() and not has_word):
            continue
        if row > first and (strict or len(tokens.cells(text)) > 1):
            message = f"'{shorten(text)}' is not data like the rows above."
            raise request.error(line, f"{message} (A comment starts with #.)")
        warnings += 1
        if warnings <= _MOST_WARNINGS:
            request.account.warn(
                f"{request.at(line)}: '{shorten(text)}' is taken as a heading, and skipped."
            )
    return header
