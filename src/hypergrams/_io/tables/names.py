"""Hypergraphs, parity systems and edge lists whose vertices have names."""

import re
from collections.abc import Sequence

from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergram import name_vertices
from hypergrams._core.listing import Name
from hypergrams._io import markup, tokens, vertex_rows
from hypergrams._io.found import Found, Listed, Weights
from hypergrams._io.request import Request
from hypergrams._io.tables import gaps, header
from hypergrams._io.tables.header import Cells, Line
from hypergrams._io.tables.roles import roles
from hypergrams._io.tables.rows import from_tokens
from hypergrams._io.tokens import Kind
from hypergrams._io.vocabulary import PARITY, SIGN, is_known

_SHORT_NAME = re.compile(r"[^\W\d_](?:_?[0-9]++){0,2}|[0-9]{1,18}")
"""A name that no title or mistyped word is likely to be, and so needs no --format."""

_NAME = re.compile(r"[^\s,*·]+")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
# What labels a row: "3." or "C1:". Before a sign or a parity, = states the product instead.
_LABEL = re.compile(r"^(?:[0-9]++\.[, ]|[^,;:=\n]*+[:=](?= *+[^\s+\-01]))")
_COLUMN = re.compile(
    r"(?:vertex|source|target|from|to|sign|parity|first|second|third)[ _]?[0-9]*", re.I
)
_BITS = ("0", "1", "true", "false")
_OPERATORS = frozenset(["+", "-", "^", "⊕", "≡", "×", "/", "xor", "mod"])


def read(text: str, request: Request, weights: Weights) -> Found:
    """From rows with any separators. No name holds a separator or a space."""
    for message in tokens.merged_names(text):
        request.warn(message)
    text = tokens.normalised(text)
    lines = [(number, row) for number, row in markup.rows(text) if _cells(row)]
    heading, lines = _without_titles(lines, request)
    if not lines:
        raise InputError("There are no contexts.")
    if rest := header.without_other_columns(heading, lines, request, of_text_too=True):
        headings, table = rest
    else:
        headings, table = header.names(heading[1]), [(line, [row]) for line, row in lines]
    if any(_label(cells) for _, cells in table):
        request.ignore("the labels of the rows")
    rows = [(line, _names_in(cells)) for line, cells in table]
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
    if rest is None:
        signed = any(tokens.sign(row[-1]) or row[-1] in ("0", "1") for _, row in rows)
        gaps.refuse(text, range(rows[0][0], rows[-1][0] + 1), request, signed=signed)
    # What --format says of the columns comes before what the header says.
    return from_cells(rows, request, weights, () if request.meaning else headings)


def from_cells(
    cells: list[Cells], request: Request, weights: Weights, headings: Sequence[str] = ()
) -> Found:
    """From rows in which each cell is a name, a number or a sign."""
    if not cells:
        raise InputError("There are no contexts.")
    rows = from_tokens(cells, _kind, weights)
    members, signs, *_ = roles(rows, list(headings), "names", request)
    place, names = request.places(rows.lines), list(map(_name, rows.tokens))
    vertices, contexts = name_vertices(([names[k] for k in row] for row in members), place)
    listed = Listed(vertices, contexts, place, None if signs is None else signs.tolist(), weights)
    is_headed = signs is not None and any(map(SIGN.match, headings))
    return vertex_rows.read(listed, request.choosing("signs") if is_headed else request)


def _kind(cell: str) -> Kind:
    if tokens.sign(cell):
        return Kind.SIGN
    is_number = cell[0].isdigit() and tokens.number(cell) is not None
    return Kind.NUMBER if is_number else Kind.TEXT


def _cells(row: str) -> list[str]:
    return _names_in([row])


def _names_in(cells: list[str]) -> list[str]:
    """The names, numbers and signs in the cells of a row, without its label."""
    unlabelled = [cell.strip().removeprefix(_label(cells)) for cell in cells[:1]] + cells[1:]
    return [name for cell in unlabelled for name in _NAME.findall(tokens.to_commas(cell))]


def _label(cells: list[str]) -> str:
    """The start of the first cell, if it labels the row. It may be all of that cell."""
    first = cells[0].strip() if cells else ""
    found = _LABEL.match(first + ("," if len(cells) > 1 else ""))
    return first[: found.end()] if found else ""


def _without_titles(lines: list[Line], request: Request) -> tuple[Line, list[Line]]:
    """The last line above the data, and the lines of the data."""
    if request.wants_vertices:
        start = int(bool(lines) and all(map(_COLUMN.fullmatch, _cells(lines[0][1]))))
    else:
        start = next((k for k, (_, row) in enumerate(lines) if not _is_title(_cells(row))), 0)
    if len(lines) > start and _is_header(lines[start:], request):
        start += 1
    for number, text in lines[:start]:
        request.skip(number, text)
    return lines[start - 1] if start else (0, ""), lines[start:]


def _is_title(row: list[str]) -> bool:
    return 2 * sum(map(tokens.is_prose, row)) >= len(row) and not _sign(row[-1])


def _is_header(lines: list[Line], request: Request) -> bool:
    """Whether the first line names columns, as v1, v2, v3, sign does. A doubt gets a warning."""
    first = [cell.lower() for cell in _cells(lines[0][1])]
    if request.asks("hypergraph"):
        return False
    rest = [_cells(row) for _, row in lines[1:]]
    # "negative" and "odd" are signs too, but not above parities, nor in the only row.
    if PARITY.fullmatch(first[-1]) and all(row[-1].lower() in _BITS for row in rest):
        return True
    if not rest or set(first) & {cell.lower() for row in rest for cell in row}:
        return False
    if any(
        (is_known(cell) or SIGN.match(cell)) and len(cell) > 1 and not _sign(cell) for cell in first
    ):
        return True
    if header.names_vertices(first) and len(lines) > 3:
        request.account.warn(
            f"{request.at(lines[0][0])}: this is read as a context, though it shares no vertex with"
            " the others. If it is a header, start it with #."
        )
    return False


def _require_short_names(rows: list[Cells], request: Request) -> None:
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


def _sign(cell: str) -> int:
    """As `tokens.sign`, but a plain 1 is a sign too."""
    return 1 if tokens.number(cell) == 1 else tokens.sign(cell)


def _name(cell: str) -> Name:
    # The apostrophe is how a spreadsheet, and so `export`, marks a cell as text.
    return int(cell) if _INTEGER.fullmatch(cell) else cell.removeprefix("'")
