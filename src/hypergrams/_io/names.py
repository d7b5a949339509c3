"""Hypergraphs, parity systems and edge lists whose vertices have names."""

import csv
import re

from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergram import name_vertices
from hypergrams._core.listing import Name
from hypergrams._io import assemble, gaps, tokens
from hypergrams._io.assemble import Listed
from hypergrams._io.markup import ROW_BREAK
from hypergrams._io.request import Request
from hypergrams._io.source import Subject

_SHORT_NAME = re.compile(r"[^\W\d_](?:_?[0-9]++){0,2}|[0-9]{1,18}")
"""A name that no title or mistyped word is likely to be, and so needs no --format."""

_Row = tuple[int, list[str]]  # The number of its line, and its cells.
_NAME = re.compile(r"[^\s,*·]+")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
# What labels a row: "3." or "C1:". Before a sign, = states the product instead.
_LABEL = re.compile(r"^(?:[0-9]++\.[, ]|[^,;:=\n]*+[:=](?= *+[^\s+\-1]))")
_COLUMN = re.compile(r"(?:vertex|source|target|from|to|sign|first|second|third)[ _]?[0-9]*", re.I)
_NAME_HINT = "If it names a vertex, say --format hypergraph or --format edges."


def read(text: str, request: Request) -> Subject:
    """From rows with any separators. No name holds a separator or a space."""
    rows = [
        (number, found)
        for number, line in enumerate(tokens.normalised(text).split("\n"), 1)
        for row in line.split(ROW_BREAK)
        if (found := _NAME.findall(tokens.to_commas(_LABEL.sub("", row.strip()))))
    ]
    if request.asks("hypergraph", "edges") or request.is_graph:
        if rows and all(map(_COLUMN.fullmatch, rows[0][1])):
            del rows[0]
    else:
        rows = _short_names(rows, request)
    if rows:
        signed = any(tokens.sign(row[-1]) or row[-1] == "1" for _, row in rows)
        gaps.refuse(text, range(rows[0][0], rows[-1][0] + 1), request, signed=signed)
    return _assemble(rows, request)


def read_quoted(text: str, request: Request) -> Subject:
    """From the strict CSV that `export` writes, after its first line, for any other names."""
    reader = csv.reader(text.split("\n")[1:], strict=True)
    try:
        rows = [(reader.line_num + 1, row) for row in reader if row]
    except csv.Error as error:
        raise request.error(reader.line_num + 1, f"this is not CSV ({error}).") from None
    return _assemble(rows, request)


def _short_names(rows: list[_Row], request: Request) -> list[_Row]:
    """Without titles. A row that holds a longer name is refused, since anything could be one."""
    start = next((k for k, (_, row) in enumerate(rows) if not _is_title(row)), 0)
    rows = rows[start:]
    for line, row in rows:
        for k, cell in enumerate(row):
            if _SHORT_NAME.fullmatch(cell) or (k in (0, len(row) - 1) and _sign(cell)):
                continue
            if tokens.is_observable(cell):
                fault = f"{shorten(cell)} is joined to something that is no word."
            else:
                fault = f"'{shorten(cell)}' is neither a Pauli word nor a number. {_NAME_HINT}"
            raise request.error(line, fault)
    if rows and all(len(row) == 1 for _, row in rows):
        line, (cell,) = rows[0]
        raise request.error(line, tokens.not_a_word(cell))
    return rows


def _is_title(row: list[str]) -> bool:
    return 2 * sum(map(tokens.is_prose, row)) >= len(row) and not _sign(row[-1])


def _assemble(rows: list[_Row], request: Request) -> Subject:
    if not rows:
        raise InputError("There are no contexts.")
    signs = _take_signs(rows, -1, request)
    if signs is None:
        signs = _take_signs(rows, 0, request)
    place = request.places([line for line, _ in rows])
    names, contexts = name_vertices((list(map(_name, row)) for _, row in rows), place)
    return assemble.vertices(Listed(names, contexts, place, signs), request)


def _take_signs(rows: list[_Row], side: int, request: Request) -> list[int] | None:
    """Remove and return the signs, if the first (`side` 0) or last (-1) column holds them."""
    signs = [_sign(row[side]) for _, row in rows]
    # If the other side holds names and no numbers, a column of ones is no vertex.
    named = not any(_INTEGER.fullmatch(row[-1 - side]) for _, row in rows)
    if not any(tokens.sign(row[side]) for _, row in rows) and not (named and all(signs)):
        return None
    for (line, row), sign in zip(rows, signs, strict=True):
        if not sign:
            raise request.error(line, tokens.not_a_sign(row[side]))
        row.pop(side)
    return signs


def _sign(cell: str) -> int:
    """As `tokens.sign`, but a plain 1 is a sign too."""
    return 1 if tokens.number(cell) == 1 else tokens.sign(cell)


def _name(cell: str) -> Name:
    # The apostrophe is how a spreadsheet, and so `export`, marks a cell as text.
    return int(cell) if _INTEGER.fullmatch(cell) else cell.removeprefix("'")
