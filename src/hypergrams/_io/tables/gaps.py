"""Mistakes that splitting on every separator would hide: an empty cell, and (1) for -1.

In rows of words the product reveals these. Rows of vertices have no such check.
"""

import re

from hypergrams._io import tokens
from hypergrams._io.request import Request

_EMPTY_CELL = "a cell is empty, so a vertex may be missing from this row."
_BRACKETED_ONE = "(1) may be 1 or -1; write a negative sign as -1."

# Spreadsheets in accounting style write -1 as (1).
_ACCOUNTING = re.compile(r"\((?<=[,;\t \"].)1(?:\.0+)?\)[ \"]*+(?:\n|$)")
_LEADING = re.compile(r"\n *+(?:\"\")?[,;\t][ \"]*+\w")
# The same separator twice between two cells.
_GAP = r"([,;\t|&])(?<=[\w\" ].) *+(?:\"\")?\1[ \"]*+\w"
# Short rows are padded up to a column of signs, so there a gap counts only before the last cell.
_GAP_BEFORE_SIGNS = _GAP + r"[^\n,;\t|&]*+\1[^\w\n+-]*+[\w+-]"


def starts_empty(line: str) -> bool:
    return bool(_LEADING.match("\n" + line))


def last_cell(row: list[str]) -> str:
    """The last cell that is not empty."""
    return next(filter(None, reversed(row)), "")


def filled(row: list[str], line: int, request: Request, *, signed: bool) -> list[str]:
    """The cells that are not empty. A short row may be padded at its end, or up to its sign."""
    cells = [cell for cell in row if cell]
    members = cells[:-1] if signed else cells
    if row[: len(members)] != members:
        raise request.error(line, _EMPTY_CELL)
    return cells


def refuse_cells(rows: list[tuple[int, list[str]]], request: Request) -> None:
    """As `refuse`, for rows of cells."""
    indented = 2 * sum(not cells[0] for _, cells in rows if cells) >= len(rows)
    for line, row in rows:
        last, start = last_cell(row), int(indented and not any(row[:1]))
        filled(row[start:], line, request, signed=bool(tokens.sign(last)) or last in ("0", "1"))
        if last == "(1)":
            raise request.error(line, _BRACKETED_ONE)


def refuse(text: str, lines: range, request: Request, *, signed: bool) -> None:
    """Refuse an empty cell among the vertices on these lines, and (1) as a sign."""
    leading = [found.start() for found in _LEADING.finditer("\n" + text)]
    # If most rows start with one, the table is only indented.
    gaps = leading if 2 * len(leading) < len(lines) else []
    # Runs of tabs only align the columns.
    aligned = "\t\t" in text and "," not in text and ";" not in text
    if not aligned:
        gaps += [gap.start() for gap in re.finditer(_GAP_BEFORE_SIGNS if signed else _GAP, text)]
    line, position = 1, 0
    for gap in sorted(gaps):
        line, position = line + text.count("\n", position, gap), gap
        if line in lines:
            raise request.error(line, _EMPTY_CELL)
    if signed and (found := _ACCOUNTING.search(text)):
        line = text.count("\n", 0, found.start()) + 1
        raise request.error(line, _BRACKETED_ONE)
