"""What a header says of the columns under it."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise

from hypergrams._base.errors import shorten
from hypergrams._io import tokens
from hypergrams._io.request import Request
from hypergrams._io.tables import gaps
from hypergrams._io.vocabulary import COUNTER, REMARK, SIGN, WEIGHT, is_known

Line = tuple[int, str]  # Its number, and its text.
Cells = tuple[int, list[str]]  # The number of a line, and its cells.

_DELIMITER = re.compile(r"[,;\t|&]")
_NUMBERED = re.compile(r"(.*?)[ _]?[0-9]+")
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"]
_ROWS_TO_JUDGE = 100


def names(header: str) -> list[str]:
    """The names that are not empty, in lower case."""
    if not _DELIMITER.search(header):
        return [name.lower() for name in cells_of(header, delimiter_of(header))]
    return [name for cell in _DELIMITER.split(header) if (name := cell.strip(" \"'").lower())]


def names_vertices(headings: Sequence[str]) -> bool:
    """Whether all the headings belong to a series, such as v1, v2, v3."""
    return len(_in_series(headings)) == len(headings) > 0


def heads_names(header: str, row: str) -> bool:
    """Whether it heads a column of signs, and the row has names where the members should be."""
    delimiter = delimiter_of(header)
    headings, cells = (
        [name.lower() for name in cells_of(header, delimiter)],
        cells_of(row, delimiter),
    )
    if len(cells) != len(headings) or not any(map(SIGN.match, headings)):
        return False
    unknown = {k for k, name in enumerate(headings) if not (is_known(name) or SIGN.match(name))}
    filled = [cells[k] for k in _in_series(headings) or unknown if cells[k]]
    named = [cell for cell in filled if not (_is_number(cell) or _is_list(cell))]
    return len(named) >= 2 and len(filled) - len(named) < 2


def without_other_columns(
    header: Line, rows: list[Line], request: Request, *, of_text_too: bool = False
) -> tuple[list[str], list[Cells]] | None:
    """The headings and cells outside the columns that are no vertices; None if there is none."""
    delimiter = delimiter_of(header[1])
    written = cells_of(header[1], delimiter)
    sample = [cells_of(text, delimiter) for _, text in rows[:_ROWS_TO_JUDGE]]
    others = _other_columns([name.lower() for name in written], sample, request)
    if not of_text_too:
        others = [k for k in others if any(map(_is_number, _column(sample, k)))]
    table = [cells_of(text, delimiter) for _, text in rows] if others else []
    others = [k for k in others if not _may_hold_signs(k, written, table, header[0], request)]
    if not others:
        return None
    for (line, _), cells in zip(rows, table, strict=True):
        _require_aligned(cells, written, others, line, request)
    for k in others:
        _leave_out(written[k], request)

    def kept(cells: list[str]) -> list[str]:
        return [cell for k, cell in enumerate(cells) if k not in others]

    rest = [(line, kept(cells)) for (line, _), cells in zip(rows, table, strict=True)]
    gaps.refuse_cells(rest, request)
    return [name.lower() for name in kept(written) if name], rest


def has_other_columns(header: str, first_rows: list[str], request: Request) -> bool:
    """A quick test, on a few rows, of whether `without_other_columns` has anything to do."""
    delimiter = delimiter_of(header)
    headings = [name.lower() for name in cells_of(header, delimiter)]
    others = _other_columns(headings, [cells_of(row, delimiter) for row in first_rows], request)
    # A first column that numbers the rows is removed without splitting each row again.
    return bool(others) and not (others == [0] and COUNTER.fullmatch(headings[0]))


def delimiter_of(header: str) -> str:
    """What separates the names: a delimiter, or else wide gaps, or else any space."""
    if found := _DELIMITER.search(header):
        return found[0]
    return "  " if "  " in header.strip() else " "


def cells_of(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without the empty ones at its end."""
    if delimiter in (" ", "  "):
        return [cell.strip() for cell in line.split(delimiter) if cell.strip()]
    cells = line.split(delimiter)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    cells = [cell.strip(" '") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _column(table: list[list[str]], k: int) -> list[str]:
    return [row[k] for row in table if k < len(row) and row[k]]


def _other_columns(headings: list[str], sample: list[list[str]], request: Request) -> list[int]:
    """The columns that hold neither vertices nor signs."""
    if request.asks("hypergraph"):
        return []
    named = [k for k, name in enumerate(headings) if name and not SIGN.match(name)]
    # The vertices are together in one cell, or else under a series of headings.
    members = {k for k in named if all(map(_is_list, _column(sample, k) or [""]))}
    if len(members) != 1:
        members = _in_series(headings)
        members = members if len(members) >= (2 if request.wants_graph else 3) else set()
    others = [k for k in named if k not in members]
    # Members do not stand on both sides of the signs.
    signs = [k for k, name in enumerate(headings) if SIGN.match(name)]
    series = _in_series(headings)
    last = signs[0] if signs and series and max(series) < signs[0] else len(headings)
    known = [k for k in others if is_known(headings[k]) or k > last]
    fits = any(len(row) == len(headings) for row in sample)
    if members and fits:
        return others
    # Where no row has as many cells, the line is a title, unless it names a weight.
    return known if fits or any(WEIGHT.fullmatch(headings[k]) for k in known) else []


def _is_list(cell: str) -> bool:
    parts = tokens.parts(cell)
    return len(parts) > 1 and not any(map(tokens.is_prose, parts))


def _is_number(cell: str) -> bool:
    return cell.lstrip("+-−.")[:1].isdigit()


def _in_series(headings: Sequence[str]) -> set[int]:
    """The columns that continue a neighbour's heading, or are continued by one."""
    letters = sorted(map(ord, "".join(headings)))
    if all(len(name) == 1 for name in headings) and all(b == a + 1 for a, b in pairwise(letters)):
        return set(range(len(headings)))  # Such as x, y, z, w.
    neighbours = enumerate(pairwise(name.strip() for name in headings))
    steps = [k for k, (a, b) in neighbours if a and b and _follows(a, b)]
    return {k + side for k in steps for side in (0, 1)}


def _follows(first: str, second: str) -> bool:
    """As v2 follows v1, b follows a, "second point" follows "first point", or a name itself."""
    left, right = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(second)
    if left and right:
        return left[1] == right[1]
    starts = first.split()[0], second.split()[0]
    if starts in pairwise(_ORDINALS) or starts in (("source", "target"), ("from", "to")):
        return True
    return first[:-1] == second[:-1] and ord(second[-1]) - ord(first[-1]) in (0, 1)


def _may_hold_signs(
    k: int, headings: list[str], table: list[list[str]], line: int, request: Request
) -> bool:
    """Whether column k holds the signs, though its heading does not say so."""
    if is_known(headings[k].lower()) or any(SIGN.match(name.lower()) for name in headings):
        return False
    cells = {tokens.normalised(cell) for cell in _column(table, k)}
    if not all(tokens.sign(cell) or tokens.number(cell) in (0, 1) for cell in cells):
        return False
    name = shorten(headings[k])
    if any(map(tokens.sign, cells)):
        request.warn(f"the column '{name}' is read as the signs of the contexts.")
    elif not (request.asks("parities", "signs") and k == len(headings) - 1):
        raise request.error(
            line,
            f"the column '{name}' holds only 0 and 1. If these are parities, call it 'parity';"
            " otherwise remove it.",
        )
    return True


def _require_aligned(
    cells: list[str], headings: list[str], others: list[int], line: int, request: Request
) -> None:
    """Refuse a row in which a vertex could stand in a column that is left out, or the reverse."""
    last = max(others)
    # Remarks at the end may be missing, and a first column is in its place in any row.
    is_short = len(cells) < len(headings) and not all(
        REMARK.match(name.lower()) for name in headings[len(cells) :]
    )
    is_shifted = last < len(cells) < len(headings) and not _is_number(cells[last])
    if last and (len(cells) > len(headings) or is_short or is_shifted):
        raise request.error(
            line,
            f"this row has {len(cells)} cells, and the header has {len(headings)}, so it is unclear"
            f" which is under '{shorten(headings[last])}'.",
        )


def _leave_out(heading: str, request: Request) -> None:
    part = f"the column '{shorten(heading)}'"
    if COUNTER.fullmatch(heading.lower()) or REMARK.match(heading.lower()):
        request.ignore(part)
    else:
        advice = f"If it holds vertices, say {request.advice('hypergraph')}."
        request.leave_out_named(part, heading, advice)
