"""Excel workbooks: the sheet that holds the data, as tab-separated text."""

import io
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._io import tokens
from hypergrams._io.formats import SHEET
from hypergrams._io.request import Request
from hypergrams._io.source import Subject
from hypergrams._io.text import read_text

_MOST_ROWS = 1 << 20  # Excel's own limit.
_ROWS_TO_JUDGE = 100


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def read(data: bytes, request: Request) -> Subject:
    """Read the sheet that the user chose, or else the only one that holds data."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which hold no data.
            warnings.simplefilter("ignore")
            sheets = _sheets(data, request)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged file raises whatever zipfile, XML or openpyxl meets first.
        raise InputError("This workbook is damaged, or is not .xlsx.") from None
    if request.sheet is not None:
        chosen = [name for name in sheets if name == request.sheet]
    else:
        with_data = [name for name, text in sheets.items() if _holds_data(text)]
        with_text = [name for name, text in sheets.items() if text.strip()]
        chosen = with_data or with_text or list(sheets)[:1]
    if len(chosen) != 1:
        choices = " or ".join(f"--format '{SHEET}{shorten(name)}'" for name in chosen or sheets)
        fault = "Several sheets hold data" if chosen else "There is no such sheet"
        raise InputError(f"{fault}. Choose one with {choices}.")
    return read_text(sheets[chosen[0]], replace(request, unit=f"sheet {shorten(chosen[0])}, row"))


def _sheets(data: bytes, request: Request) -> dict[str, str]:
    """The text of each sheet by its name. Line k of a text is row k."""
    import zipfile

    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise InputError(
                f"Unpacked, this workbook has more than {limits.WORKBOOK_BYTES >> 20} MiB, which is"
                " the limit. Save it as CSV."
            )
    written = load_workbook(io.BytesIO(data), read_only=True)
    computed = None
    texts = {}
    for page in written.worksheets:
        rows = list(_rows(page))
        if any(cell.startswith("=") for row in rows for cell in row):
            if computed is None:
                computed = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas, rows = rows, list(_rows(computed[page.title]))
            _require_values(formulas, rows, page.title, request)
        texts[page.title] = "\n".join(map("\t".join, rows))
    return texts


def _rows(page: Any) -> Iterator[list[str]]:
    # The size that a sheet declares is often wrong.
    page.reset_dimensions()
    for row in islice(page.iter_rows(values_only=True), _MOST_ROWS):
        cells = ["" if value is None else " ".join(str(value).split()) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _require_values(
    formulas: list[list[str]], values: list[list[str]], title: str, request: Request
) -> None:
    """Refuse a row of formulas whose results were never computed."""
    for number, (written, computed) in enumerate(zip(formulas, values, strict=True), 1):
        if any(written) and not any(computed):
            raise InputError(
                f"{request.name}, sheet {shorten(title)}, row {number}: these formulas have no"
                " saved values. Open the workbook in a spreadsheet program, and save it again."
            )


def _holds_data(text: str) -> bool:
    """Whether one of the first rows has a word or two numbers."""
    lines = islice(filter(None, text.split("\n")), _ROWS_TO_JUDGE)
    for row in map(tokens.in_line, lines):
        if any(map(tokens.is_observable, row)) or sum(map(str.isdigit, row)) > 1:
            return True
    return False
