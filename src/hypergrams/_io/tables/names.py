"""Hypergraphs, parity systems and edge lists whose vertices have names."""

import re

from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergram import name_vertices
from hypergrams._core.listing import Name
from hypergrams._io import markup, tokens, vertex_rows
from hypergrams._io.found import Found, Listed, Weights
from hypergrams._io.request import Request
from hypergrams._io.tables import gaps, header
from hypergrams._io.tables.header import Line
from hypergrams._io.tables.rows import joined

_SHORT_NAME = re.compile(r"[^\W\d_](?:_?[0-9]++){0,2}|[0-9]{1,18}")
"""A name that no title or mistyped word is likely to be, and so needs no --format."""

_Row = tuple[int, list[str]]  # The number of its line, and its cells.
_NAME = re.compile(r"[^\s,*·]+")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
# What labels a row: "3." or "C1:". Before a sign or a parity, = states the product instead.
_LABEL = re.compile(r"^(?:[0-9]++\.[, ]|[^,;:=\n]*+[:=](?= *+[^\s+\-01]))")
_COLUMN = re.compile(
    r"(?:vertex|source|target|from|to|sign|parity|first|second|third)[ _]?[0-9]*", re.I
)
_OPERATORS = frozenset(["+", "-", "^", "⊕", "≡", "×", "/", "xor", "mod"])


def read(text: str, request: Request, weights: Weights) -> Found:
    """From rows with any separators. No name holds a separator or a space."""
    for message in tokens.merged_names(text):
        request.warn(message)
    text = tokens.normalised(text)
    lines = [(number, row) for number, row in markup.rows(text) if _cells(row)]
    heading, lines = _without_titles(lines, request)
    if rest := header.without_other_columns(heading, lines, request, of_text_too=True):
        heading, lines, text = (heading[0], rest[0]), rest[1], joined(rest[1])
    if any(_LABEL.match(row.strip()) for _, row in lines):
        request.ignore("the labels of the rows")
    rows = [(number, _cells(row)) for number, row in lines]
    if empty := [line for line, row in rows if not row]:
        raise request.error(
            empty[0], "this row has no vertex outside the columns that are left out."
        )
    if not request.wants_vertices:
        _require_short_names(rows, request)
    for line, row in rows:
        if operators := [cell for cell in row[1:-1] if cell.lower() in _OPERATORS]:
            fault = "is no vertex. An equation looks like a + b + c = 0."
            raise request.error(line, f"'{operators[0]}' {fault}")
    if rows:
        signed = any(tokens.sign(row[-1]) or row[-1] in ("0", "1") for _, row in rows)
        gaps.refuse(text, range(rows[0][0], rows[-1][0] + 1), request, signed=signed)
    return from_cells(_unnumbered(rows, request), _as_headed(heading[1], rows, request), weights)


def from_cells(rows: list[_Row], request: Request, weights: Weights) -> Found:
    """From the cells of each row, after the number of its line."""
    if not rows:
        raise InputError("There are no contexts.")
    signs = _take_signs(rows, vertex_rows.LAST, request)
    if signs is None:
        signs = _take_signs(rows, vertex_rows.FIRST, request)
    place = request.places([line for line, _ in rows])
    names, contexts = name_vertices((list(map(_name, row)) for _, row in rows), place)
    return vertex_rows.read(Listed(names, contexts, place, signs, weights), request)


def _cells(row: str) -> list[str]:
    return _NAME.findall(tokens.to_commas(_LABEL.sub("", row.strip())))


def _without_titles(lines: list[Line], request: Request) -> tuple[Line, list[Line]]:
    """The last line above the data, and the lines of the data."""
    if request.wants_vertices:
        start = int(bool(lines) and all(map(_COLUMN.fullmatch, _cells(lines[0][1]))))
    else:
        start = next((k for k, (_, row) in enumerate(lines) if not _is_title(_cells(row))), 0)
    if len(lines) > start + 1 and _is_header(lines[start:], request):
        start += 1
    for number, text in lines[:start]:
        request.skip(number, text)
    return lines[start - 1] if start else (0, ""), lines[start:]


def _is_title(row: list[str]) -> bool:
    return 2 * sum(map(tokens.is_prose, row)) >= len(row) and not _sign(row[-1])


def _is_header(lines: list[Line], request: Request) -> bool:
    """Whether the first line names columns, as v1, v2, v3, sign does. A doubt gets a warning."""
    first = [cell.lower() for cell in _cells(lines[0][1])]
    if request.asks("hypergraph") or set(first) & {
        cell.lower() for _, row in lines[1:] for cell in _cells(row)
    }:
        return False
    if any(
        (header.is_known(cell) or header.SIGN.match(cell)) and len(cell) > 1 and not _sign(cell)
        for cell in first
    ):
        return True
    if header.names_vertices(first) and len(lines) > 3:
        request.account.warn(
            f"{request.at(lines[0][0])}: this is read as a context, though it shares no vertex with"
            " the others. If it is a header, start it with #."
        )
    return False


def _as_headed(heading: str, rows: list[_Row], request: Request) -> Request:
    """The request, with what the header calls a last column of zeros and ones."""
    last = "".join(header.names(heading)[-1:])
    ends = {row[-1] for _, row in rows}
    if request.meaning or not header.SIGN.match(last) or not ends <= {"0", "1"}:
        return request
    return request.choosing("parities" if header.PARITY.search(last) or "0" in ends else "signs")


def _require_short_names(rows: list[_Row], request: Request) -> None:
    """Refuse a row that holds a longer name, since anything could be one."""
    for line, row in rows:
        for k, cell in enumerate(row):
            is_sign = k in (0, len(row) - 1) and _sign(cell)
            if is_sign or _SHORT_NAME.fullmatch(cell) or (k and cell.lower() in _OPERATORS):
                continue
            if tokens.is_observable(cell):
                fault = f"{shorten(cell)} is joined to something that is no word."
            else:
                fault = (
                    f"'{shorten(cell)}' is neither a Pauli word nor a number. If it names a vertex,"
                    f" say {request.advice('hypergraph')} or {request.advice('edges')}."
                )
            raise request.error(line, fault)
    if rows and all(len(row) == 1 for _, row in rows):
        line, (cell,) = rows[0]
        raise request.error(line, tokens.not_a_word(cell))


def _unnumbered(rows: list[_Row], request: Request) -> list[_Row]:
    """Without a first column that counts rows of names. Other columns of numbers are refused."""
    if request.asks("hypergraph", "edges") and not request.asks("numbered"):
        return rows
    if len(rows) < 2 or min(len(row) for _, row in rows) < 3:
        return rows
    firsts = [row[0] for _, row in rows]
    if not any(row[1].isdigit() for _, row in rows) and firsts in (
        [str(k + origin) for k in range(len(rows))] for origin in (0, 1)
    ):
        request.ignore("the row numbers")
        rows = [(line, row[1:]) for line, row in rows]
    entries = [[cell for cell in row if not tokens.sign(cell)] for _, row in rows]
    for side in (vertex_rows.FIRST, vertex_rows.LAST) if min(map(len, entries)) > 1 else ():
        column = {row[side] for row in entries}
        is_apart = not any(row[-1 - side].isdigit() for row in entries)
        if is_apart and all(map(str.isdigit, column)) and not column <= {"0", "1"}:
            raise InputError(
                "These rows have names, and a column of numbers. If those are vertices too, say"
                f" {request.advice('hypergraph')}; otherwise name the columns in a header."
            )
    return rows


def _take_signs(rows: list[_Row], side: int, request: Request) -> list[int] | None:
    """Remove and return the signs, if the first or the last column holds them."""
    signs = [_sign(row[side]) for _, row in rows]
    if not any(tokens.sign(row[side]) for _, row in rows):
        # If the other side holds names and no numbers, a column of ones is no vertex.
        named = not any(_INTEGER.fullmatch(row[-1 - side]) for _, row in rows)
        if not (named and all(signs)) or request.asks("parities"):
            return None
        if side == vertex_rows.LAST and request.meaning is None:
            request.warn_of_ambiguous_ones()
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
