"""Taking the column that --weights names out of a table, before the rest is read."""

from hypergrams._base.errors import shorten
from hypergrams._io import markup, tokens
from hypergrams._io.found import Weights
from hypergrams._io.request import Request
from hypergrams._io.tables.header import Line, cells_of, delimiter_of

_TITLE_ROWS = 20  # The header is among this many first rows.


def take(text: str, request: Request) -> tuple[str, Weights]:
    """The text without the column, and its entries."""
    if not isinstance(request.weights, str):
        return text, None
    rows = [(number, row) for number, row in markup.rows(text) if tokens.PIECE.search(row)]
    for start, (_, row) in enumerate(rows[:_TITLE_ROWS]):
        delimiter = delimiter_of(row)
        headings = cells_of(row, delimiter)
        if columns := [k for k, name in enumerate(headings) if request.is_weights(name)]:
            weights = _cut(rows, start, delimiter, columns[0], request)
            return _joined(rows), weights
    return text, None


def _cut(
    rows: list[tuple[int, str]], start: int, delimiter: str, column: int, request: Request
) -> list[object]:
    """Remove this column from the header at `start` and the rows under it; return its entries."""
    headings = cells_of(rows[start][1], delimiter)
    # Without delimiters, or beside a single heading, the other cells may be any in number.
    is_last = column == len(headings) - 1 and (" " in delimiter or len(headings) == 2)
    weights: list[object] = []
    for index in range(start, len(rows)):
        line, row = rows[index]
        cells = cells_of(row, delimiter)
        if row.rstrip().endswith(":"):
            continue
        place = max(1, len(cells) - 1) if is_last else column
        overflows = len(cells) > len(headings) and column > 0 and not is_last
        if place >= len(cells) or not cells[place] or overflows:
            raise request.error(line, f"this row has no cell under '{shorten(headings[column])}'.")
        if delimiter == "," and place in (0, len(cells) - 1):
            _check_comma(cells if place == 0 else cells[::-1], len(headings), line, request)
        weight = cells.pop(place)
        if not request.is_weights(weight):
            weights.append(weight.replace(",", ".") if delimiter == ";" else weight)
        rows[index] = line, delimiter.join(cells)
    return weights


def _check_comma(cells: list[str], width: int, line: int, request: Request) -> None:
    """In a row that is longer than the header, the first two cells may be one number: 1,5."""
    if len(cells) <= width or not (cells[0].isdigit() and cells[1].isdigit()):
        return
    fault = "the weight may have a decimal comma. Write 1.5, or give each column a heading."
    if not any(map(str.isdigit, cells[2:-1] or cells[2:])):
        raise request.error(line, fault)
    if width > 2 and not request.account.warnings:
        request.account.warn(f"{request.at(line)}: {fault}")


def _joined(rows: list[Line]) -> str:
    """A text with each row on the line of its number."""
    pieces, line = list[str](), 1
    for number, row in rows:
        pieces += ["\n" * (number - line) if number > line else markup.ROW_BREAK, row]
        line = number
    return "".join(pieces)
