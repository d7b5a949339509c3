"""Counts as a table: a row for each context, or a row for each outcome of each context."""

import csv
import re
from typing import NamedTuple

from hypergrams._base.errors import InputError, shorten
from hypergrams._io.counts.outcomes import (
    ERROR,
    MEAN,
    RATE,
    Entry,
    is_minus,
    is_product,
    whole_count,
)
from hypergrams._io.counts.unread import TOTALS, warn_left_out
from hypergrams._io.objects import literal
from hypergrams._io.request import Request

_DELIMITERS = "\t", ";", ",", "|", " "
_TITLE_ROWS = 20  # The header is among this many first rows.
# The headings of each kind of column.
_CONTEXT = re.compile("contexts?|question|circuit|line|name|observables")
_TERM = re.compile("term|word|pauli|basis|stabili[sz]er|observable|setting")
PLAYERS = ("alice", "bob"), ("first", "second")
_TALLY = re.compile("counts|tally")  # Each cell is a dictionary of counts.
_MEMBER = re.compile(r"(?:o|obs|observable|word|pauli|p)[ _]?[0-9]+")
_OUTCOME = re.compile("outcome|bitstring|bits|product")
_COUNT = re.compile("counts?|shots")
# Counts as spreadsheets write them: with separators of thousands, or as decimals.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[,'’_\s][0-9]{3})+")
_DECIMAL = re.compile(r"\+?[0-9]{1,19}(?:\.[0-9]+)?(?:[eE][+-]?[0-9]{1,2})?")
_EXAMPLES = {
    "context": "context,product_plus,product_minus or context,outcome,count or context,mean,error",
    "question": "alice,bob,outcome,count or alice,bob,won",
    "term": "term,outcome,count or term,mean,error",
}


class _Columns(NamedTuple):
    """What a header says, with the columns numbered from 0."""

    width: int
    context: list[int]  # These cells together name the context. Without any, its position does.
    counts: dict[int, str]  # The columns of counts, each with the outcome that heads it, if any.
    outcome: int | None = None  # The column of outcomes, if each row has just one.
    are_means: bool = False  # Whether `counts` are a mean or a rate, and its error, instead.
    tally: int | None = None  # The column that holds all the counts of a row.
    is_pair: bool = False  # Whether `context` is Alice's and Bob's, which name a question.


def read(text: str, name: str, noun: str) -> list[Entry]:
    """The rows under the first header that some delimiter gives. Messages call the file `name`.

    `noun` says what the rows are of: a "context", a "question" or a "term".
    """
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if re.search(r"\w", line) and not line.lstrip().startswith(("#", "sep="))
    ]
    for delimiter in _DELIMITERS:
        for index, (_, line) in enumerate(lines[:_TITLE_ROWS]):
            if columns := _header(_cells(line, delimiter), noun):
                totals = _other_columns(_cells(line, delimiter), columns, name)
                return _entries(dict(lines[index + 1 :]), columns, totals, delimiter, name, noun)
    raise InputError(
        f"{name}: a table of counts needs a header such as {_EXAMPLES[noun]}. Other counts come as"
        " JSON, or as a folder of samples."
    )


def _cells(line: str, delimiter: str) -> list[str]:
    """The stripped cells of a line, without the empty ones at its end."""
    line = line.strip() if delimiter == " " else line
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _header(cells: list[str], noun: str) -> _Columns | None:
    """The columns that these cells head, or None if they are not a header."""

    def matching(pattern: re.Pattern[str] | str) -> list[int]:
        return [k for k, cell in enumerate(cells) if re.fullmatch(pattern, cell.lower())]

    products = [k for k, cell in enumerate(cells) if is_product(cell) or cell == "1"]
    bits, outcome, count = matching("[01]{2,}"), matching(_OUTCOME), matching(_COUNT)
    # One column names the context, or else a column for each of its observables does.
    named = matching(_CONTEXT)[:1] or matching(_MEMBER)
    if noun == "term":
        named = matching(_TERM)[:1] or named
    pairs = (matching(first) + matching(second) for first, second in PLAYERS)
    pair = next((own for own in pairs if len(own) == 2), None) if noun == "question" else None
    named = pair or named
    start = _Columns(len(cells), named, {}, is_pair=pair is not None)
    if sorted(is_minus(cells[k]) for k in products) == [False, True]:
        others = [k for k, cell in enumerate(cells) if cell and k not in products]
        return _Columns(len(cells), named or others, {k: cells[k] for k in products})
    if named and outcome and count:
        return start._replace(counts={count[0]: ""}, outcome=outcome[0])
    if named and len(bits) > 1:
        return start._replace(counts={k: cells[k] for k in matching("[01]+")})
    mean, error = matching(RATE if noun == "question" else MEAN), matching(ERROR)
    is_mean = len(mean) == 1 and (len(error) == 1 or (bool(named) and not error))
    if named and (tally := matching(_TALLY)) and (pair or not is_mean):
        return start._replace(tally=tally[0])
    if is_mean:
        return start._replace(counts={k: cells[k] for k in mean + error}, are_means=True)
    return None


def _other_columns(cells: list[str], columns: _Columns, name: str) -> list[int]:
    """The columns that total the shots, to be compared with the counts. Warns of the rest."""
    used = {*columns.context, *columns.counts, columns.outcome, columns.tally}
    unused = {k: cell for k, cell in enumerate(cells) if cell and k not in used}
    totals = [k for k, cell in unused.items() if cell.lower() in TOTALS and not columns.are_means]
    warn_left_out([cell for k, cell in unused.items() if k not in totals], "column", name)
    return totals


def _entries(
    rows: dict[int, str], columns: _Columns, totals: list[int], delimiter: str, name: str, noun: str
) -> list[Entry]:
    """From the lines under the header, by their numbers. Skips totals and repeated headers."""
    for number, row in rows.items():
        if row.count('"') % 2 and re.search(f'(^|[{delimiter}])"', row):
            raise InputError(f"{name}, line {number}: a quoted cell is not closed.")
    entries: list[Entry] = []
    by_context: dict[object, dict[str, int | str]] = {}
    stated_by_context: dict[object, list[object]] = {}
    for number, row in rows.items():
        place, cells = f"{name}, line {number}", _cells(row, delimiter)
        can_spread = columns.context and not columns.is_pair and columns.tally is None
        if len(cells) > columns.width and not can_spread:
            raise InputError(f"{place}: this row has more cells than the header.")
        cells = _fitted(cells, columns)
        words = " ".join(" ".join(cells[k] for k in columns.context).split())
        if words.lower() in ("total", "sum") or _header(cells, noun) == columns:
            continue
        if columns.context and not words:
            raise InputError(f"{place}: the {noun} is missing; every row names its own.")
        context = tuple(cells[k] for k in columns.context) if columns.is_pair else words
        stated = [_total(cells[k], delimiter) for k in totals if cells[k]]
        if columns.tally is not None:
            tally = _tally(cells[columns.tally], place)
            entries.append(Entry(place, context, tally, totals=stated))
            continue
        if columns.outcome is None or context not in by_context:
            # The entry shares these two, which later rows of the context may add to.
            by_context[context], stated_by_context[context] = {}, []
            entry = Entry(place, context if columns.context else None, by_context[context])
            entries.append(entry._replace(totals=stated_by_context[context]))
        stated_by_context[context] += stated
        try:
            for column, heading in columns.counts.items():
                key = heading if columns.outcome is None else cells[columns.outcome]
                if key in by_context[context]:
                    raise InputError(f"the outcome '{shorten(key)}' of this {noun} is repeated.")
                cell, decimal_comma = cells[column], delimiter == ";"
                count = cell if columns.are_means else _count(cell, decimal_comma=decimal_comma)
                by_context[context][key] = count
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return entries


def _total(cell: str, delimiter: str) -> int | str:
    """A stated number of shots; or the text, which equals no count and so gets a warning."""
    try:
        return _count(cell, decimal_comma=delimiter == ";")
    except InputError:
        return cell


def _tally(cell: str, place: str) -> object:
    if not cell.startswith("{"):
        raise InputError(
            f"{place}: with no column of outcomes, the counts are a dictionary such as"
            f" \"{{'01': 7, '10': 3}}\"; not '{shorten(cell)}'."
        )
    return literal.parse(cell, Request(name=place))


def _fitted(cells: list[str], columns: _Columns) -> list[str]:
    """A cell for each column. A context that holds the delimiter spreads over several."""
    extra = len(cells) - columns.width
    if extra <= 0:
        return cells + [""] * -extra
    start, end = columns.context[0], columns.context[0] + extra + 1
    return [*cells[:start], " ".join(cells[start:end]), *cells[end:]]


def _count(cell: str, *, decimal_comma: bool) -> int:
    """The count in a cell. One such as 1.000 is refused, since it may be one or a thousand."""
    if not cell:
        raise InputError("a count is missing; write 0 where there were no such shots.")
    decimal_mark = "[.,]" if decimal_comma else "[.]"
    if re.fullmatch("[1-9][0-9]{0,2}" + decimal_mark + "[0-9]{3}", cell):
        raise InputError(f"'{cell}' has two readings; write counts as plain whole numbers.")
    if _GROUPED.fullmatch(cell):
        cell = re.sub(r"\D", "", cell)
    elif decimal_comma:
        cell = cell.replace(",", ".")
    is_float = _DECIMAL.fullmatch(cell) and not cell.isdigit()
    return whole_count(float(cell) if is_float else cell)
