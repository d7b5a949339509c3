"""Taking a file through the stages of `formats.py`. Only what it holds counts, never its name."""

from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._io import formats, markup
from hypergrams._io.decoding import decode
from hypergrams._io.request import Request
from hypergrams._io.source import Subject


def read_contents(data: bytes, request: Request) -> Subject:
    """Read a file from its bytes."""
    if reader := formats.find_reader("bytes", data, request.choices):
        return reader(data, request)
    if request.sheet is not None:
        raise InputError("This is not a workbook, so it has no sheets.")
    text = decode(data, request.name or "the source")
    del data  # A large file is not held twice while it is read.
    return read_text(text, request)


def read_text(text: str, request: Request) -> Subject:
    """Read a decoded file, or a workbook's sheet."""
    if not text or text.isspace():
        raise InputError("This is empty.")
    limits.require_lines(text.count("\n"))
    if reader := formats.find_reader("text", text, request.choices):
        return reader(text, request)
    return read_rows(text.replace(markup.ROW_BREAK, "\N{REPLACEMENT CHARACTER}"), request)


def read_rows(text: str, request: Request) -> Subject:
    """Read rows that end at a line's end or at `markup.ROW_BREAK`."""
    text = markup.plain(markup.without_comments(text))
    default = formats.function(formats.FORMATS["csv"].read)
    reader = formats.find_reader("rows", text, request.choices) or default
    return reader(text, request)
