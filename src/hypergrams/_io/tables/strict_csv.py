"""The format csv, which `export` writes: a context on each line, and nothing to guess."""

import csv
import re

from hypergrams._base.errors import InputError, shorten
from hypergrams._io import markup, tokens
from hypergrams._io.found import Found, Weights
from hypergrams._io.quoting import NAMES_MARK, PLAIN_NAME, WEIGHTS_HEADER
from hypergrams._io.request import Request
from hypergrams._io.tables import gaps, names, word_rows
from hypergrams._io.tables.rows import split

_MARKED = re.compile(rf"{NAMES_MARK}[, ]*\n")  # A spreadsheet pads the line with commas.
_WEIGHTED = re.compile(rf"({_MARKED.pattern})?{WEIGHTS_HEADER}")
_FIRST_COLUMN = re.compile(rf"^((?:#(?:{markup.ERROR_VALUE}))?[^,#\n]*+),", re.M)
_COMMENT = re.compile(rf"^#(?!{markup.ERROR_VALUE}).*", re.M)
_WITHOUT_WORDS = str.maketrans("", "", "IXYZ+-,\n")
_WORD = r" *+(?:[-+]?[IXYZ]++|\"[-+]?[IXYZ]++\") *+"
_ROW_OF_WORDS = rf"{_WORD}(?:,{_WORD})*+(?:, *+(?:[-+]1?|1) *+)?,*+"
_OTHER_ROW = re.compile(rf"^(?!(?:{_ROW_OF_WORDS}|[ ,]*+)$).*", re.M)
_FIRST_CELL = re.compile(r"[^\s,\"]+")
_PLAIN_NAMES = re.compile(rf"(?:(?:{PLAIN_NAME.pattern},)++[-+]\n)++")
_SEPARATOR = re.compile(r"[\s;|&:=()\[\]{}]")


def detect(text: str, request: Request) -> bool:
    if _MARKED.match(text) or text.startswith(WEIGHTS_HEADER) or _PLAIN_NAMES.fullmatch(text):
        return True
    return _is_plain(text) and "," in text and not request.wants_vertices


def read(text: str, request: Request) -> Found:
    weights = None
    if header := _WEIGHTED.match(text):
        text, weights = _without_weights(text, header, request)
    if _MARKED.match(text):
        rows = _rows(text.partition("\n")[2], 2, request)
        return names.from_cells(rows, request.choosing(request.meaning or "hypergraph"), weights)
    text = markup.without(_COMMENT, text, "comment", request) if "#" in text else text
    first = _FIRST_CELL.search(text)
    if request.wants_vertices or (first and not tokens.is_observable(first[0])):
        return _names(text, request, weights)
    if not _is_plain(text) and (other := _OTHER_ROW.search(text)):
        line = text.count("\n", 0, other.start()) + 1
        raise request.error(line, _not_csv(other[0], request))
    words = split(text, weights)
    if not len(words):
        raise InputError("There are no contexts.")
    return word_rows.read(words, request)


def _without_weights(text: str, header: re.Match[str], request: Request) -> tuple[str, Weights]:
    """Without the first column, which the header calls the weights."""
    rows = text[header.end() :]
    return (header[1] or "") + "\n" + _FIRST_COLUMN.sub("", rows), request.exported_weights(
        _FIRST_COLUMN.findall(rows)
    )


def _is_plain(text: str) -> bool:
    """Whether it has only dense words, signs and single commas."""
    return not text[:100].translate(_WITHOUT_WORDS) and not text.translate(_WITHOUT_WORDS)


def _names(text: str, request: Request, weights: Weights) -> Found:
    """Without the mark, a name has no separator in it, and all or none of the names are numbers."""
    rows = _rows(text, 1, request)
    kinds = set()
    for line, row in rows:
        row[:] = gaps.filled([cell.strip() for cell in row], line, request, signed=False)
        members = [cell for cell in row if not tokens.sign(cell)]
        kinds |= {cell.isdigit() for cell in members[:-1] or members}
        has_word = not request.wants_vertices and any(map(tokens.is_observable, row))
        if has_word or len(kinds) > 1 or any(map(_SEPARATOR.search, row)):
            raise request.error(line, _not_csv(",".join(row), request))
    rows = [(line, row) for line, row in rows if row]
    return names.from_cells(rows, request.choosing(request.meaning or "hypergraph"), weights)


def _rows(text: str, first_line: int, request: Request) -> list[tuple[int, list[str]]]:
    """The cells of each row, after the number of its line."""
    reader = csv.reader(text.split("\n"), strict=True)
    rows = []
    try:
        for row in reader:
            line = reader.line_num + first_line - 1
            signed = bool(tokens.sign(gaps.last_cell(row)))
            if cells := gaps.filled(row, line, request, signed=signed):
                rows.append((line, cells))
    except csv.Error as error:
        line = reader.line_num + first_line - 1
        raise request.error(line, f"this is not CSV ({error}).") from None
    return rows


def _not_csv(line: str, request: Request) -> str:
    return (
        f"'{shorten(line)}' is not like the other rows of csv, which hold only words, or only"
        f" names, with commas between them and perhaps a sign. For titles, headers and other"
        f" separators, say {request.advice('table')}."
    )
