"""Excel workbooks: the sheet that holds the data, as tab-separated text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._io import headings, tokens
from hypergrams._io.request import SHEET, Request

_MOST_ROWS = 1 << 20  # Excel's own limit.
_ROWS_TO_JUDGE = 100


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def sheet(data: bytes, request: Request) -> tuple[str, str]:
    """The name of the sheet and its text. Line k of the text is row k."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which hold no data.
            warnings.simplefilter("ignore")
            sheets = _sheets(data, request)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged file raises whatever zipfile, XML or openpyxl meets first.
        raise InputError("This workbook is damaged, or is not .xlsx.") from None
    wanted = [choice.removeprefix(SHEET) for choice in request.formats if choice.startswith(SHEET)]
    if wanted:
        chosen = [name for name in sheets if name == wanted[0]]
    else:
        chosen = [name for name, text in sheets.items() if _holds_data(text)]
        chosen = chosen or [name for name, text in sheets.items() if text.strip()] or [*sheets][:1]
    if len(chosen) != 1:
        choices = " or ".join(f"--format '{SHEET}{shorten(name)}'" for name in chosen or sheets)
        fault = "Several sheets hold data" if chosen else "There is no such sheet"
        raise InputError(f"{fault}. Choose one with {choices}.")
    return chosen[0], sheets[chosen[0]]


def _sheets(data: bytes, request: Request) -> dict[str, str]:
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
            computed = computed or load_workbook(io.BytesIO(data), read_only=True, data_only=True)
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
    for number, (written, computed) in enumerate(zip(formulas, values, strict=True), 1):
        if any(written) and not any(computed):
            raise InputError(
                f"{request.name}, sheet {shorten(title)}, row {number}: these formulas have no"
                " saved values. Open the workbook in a spreadsheet program, and save it again."
            )


def _holds_data(text: str) -> bool:
    def is_data(line: str) -> bool:
        cells = [token for cell in headings.cells(line) for token in tokens.split(cell)]
        return any(map(tokens.is_observable, cells)) or sum(map(str.isdigit, cells)) > 1

    return any(map(is_data, islice(filter(None, text.split("\n")), _ROWS_TO_JUDGE)))
