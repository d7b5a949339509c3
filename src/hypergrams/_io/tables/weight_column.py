"""Taking the column that --weights names out of a table, before the rest is read."""

from hypergrams._base.errors import shorten
from hypergrams._io import markup, tokens
from hypergrams._io.found import Weights
from hypergrams._io.request import Request
from hypergrams._io.tables.header import cells_of, delimiter_of
from hypergrams._io.tables.rows import joined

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
            return joined(rows), weights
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
        weight = cells.pop(place)
        if not request.is_weights(weight):
            weights.append(weight.replace(",", ".") if delimiter == ";" else weight)
        rows[index] = line, delimiter.join(cells)
    return weights
