"""Excel workbooks: the sheet that holds the data, as tab-separated text."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, NoReturn

from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._io import tokens
from hypergrams._io.choices import SHEET
from hypergrams._io.request import Request

_MOST_ROWS = 1 << 20  # Excel's own limit.
_ROWS_TO_JUDGE = 100
_CALCULATE_ON_LOAD = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def refuse_text(text: str, request: Request) -> NoReturn:
    """The reader of a text that the user called xlsx."""
    raise InputError("This is text, and not a workbook.")


def chosen_sheet(data: bytes, request: Request) -> tuple[str, Request]:
    """The sheet that the user chose, or else the only one with data; and the request to read it."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which hold no data.
            warnings.simplefilter("ignore")
            written, saved, is_stale = _opened(data)
            title = _choose(written, saved, request)
            text = _text(written[title], saved[title], is_stale, request)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged file raises whatever zipfile, XML or openpyxl meets first.
        raise InputError("This workbook is damaged, or is not .xlsx.") from None
    return text, replace(
        request,
        line_name=lambda row: f"sheet {shorten(title)}, row {row}",
        choices=tuple(choice for choice in request.choices if choice != "xlsx"),
    )


def _opened(data: bytes) -> tuple[Any, Any, bool]:
    """The workbook with its formulas, and with their saved values; and whether those are stale."""
    import zipfile

    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise InputError(
                f"Unpacked, this workbook has more than {limits.WORKBOOK_BYTES >> 20} MiB, which is"
                " the limit. Save it as CSV."
            )
        # openpyxl takes this to be set even where the file does not say so.
        is_stale = bool(_CALCULATE_ON_LOAD.search(archive.read("xl/workbook.xml")))
    return (
        load_workbook(io.BytesIO(data), read_only=True),
        load_workbook(io.BytesIO(data), read_only=True, data_only=True),
        is_stale,
    )


def _choose(written: Any, saved: Any, request: Request) -> str:
    """The title of the sheet to read. The others are entered as left out."""
    titles = [page.title for page in written.worksheets]
    filled = [title for title in titles if any(_first_lines(written[title]))]
    with_data = [title for title in filled if any(map(_is_data, _first_lines(saved[title])))]
    if request.sheet is None:
        chosen = with_data or filled or titles[:1]
    else:
        chosen = [title for title in titles if title == request.sheet]
    if len(chosen) != 1:
        others = request.without_key()
        choices = " or ".join(others.advice(SHEET + shorten(title)) for title in chosen or titles)
        fault = "Several sheets hold data" if chosen else "There is no such sheet"
        raise InputError(f"{fault}. Choose one with {choices}.")
    for title in filled:
        if title != chosen[0]:
            request.ignore(f"sheet {shorten(title)}")
    return str(chosen[0])


def _text(written: Any, saved: Any, is_stale: bool, request: Request) -> str:
    """Line k is row k. A formula stands for its saved value, and is refused if it has none."""
    saved_rows, lines = enumerate(_rows(saved)), []
    for number, row in enumerate(_rows(written)):
        formulas = [column for column, cell in enumerate(row) if cell.data_type == "f"]
        if formulas:
            # The second copy of the sheet is parsed only as far as the formulas go.
            row = next(values for index, values in saved_rows if index == number)
        for cell in (row[column] for column in formulas):
            # An empty text has the type "str". A program that does not calculate saves a 0.
            if (cell.value is None and cell.data_type != "str") or (is_stale and cell.value == 0):
                place = request.within(f"sheet {shorten(written.title)}, cell {cell.coordinate}")
                raise InputError(
                    f"{place}: this formula has no saved value, or was never calculated. Open the"
                    " workbook in a spreadsheet program, and save it again."
                )
        lines.append(_line(row))
    return "\n".join(lines)


def _rows(page: Any) -> Iterator[tuple[Any, ...]]:
    # The size that a sheet declares is often wrong.
    page.reset_dimensions()
    return islice(page.iter_rows(), _MOST_ROWS)


def _line(row: tuple[Any, ...]) -> str:
    texts = ("" if cell.value is None else " ".join(str(cell.value).split()) for cell in row)
    return "\t".join(texts).rstrip("\t")


def _first_lines(page: Any) -> Iterator[str]:
    return islice(filter(None, map(_line, _rows(page))), _ROWS_TO_JUDGE)


def _is_data(line: str) -> bool:
    """Whether it has a word or two numbers."""
    row = tokens.in_line(line)
    return any(map(tokens.is_observable, row)) or sum(map(str.isdigit, row)) > 1
