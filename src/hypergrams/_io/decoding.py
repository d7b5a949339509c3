"""From a file to its text: compression, encodings and line endings, for every reader."""

import codecs
import io
import os
import re
import sys
from pathlib import Path
from typing import IO, Any

from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._io.files import PathLike

_BLOCK_BYTES = 1 << 24
_HEAD = 4096  # How much of a file is enough to judge whether it is text, and in which encoding.
_GZIP = b"\x1f\x8b"
# The mark of UTF-32 comes first, because it starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .xlsx or .csv",
    b"PK\x03\x04": "a zip archive; unpack it first",
    b"%PDF-": "a PDF; copy the text out of it",
    b"{\\rtf": "rich text; save it as plain text",
    b"\x93NUMPY": "a numpy array; open it with numpy.load, and pass that to hypergrams.load",
    b"\xfd7zXZ": "compressed with xz; unpack it first, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it first, or use gzip",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_LINE_ENDS = ("\r\n", "\r", "\v", "\f", "\x85", "\u2028", "\u2029")


def display_name(path: PathLike) -> str:
    """What messages call the file."""
    return "standard input" if path == "-" else os.fsdecode(path)


def read_text(path: PathLike) -> str:
    """The text of a file or of `-`, gzipped or not, in any encoding, with "\\n" for line ends."""
    return decode(read_bytes(path), display_name(path))


def read_bytes(path: PathLike) -> bytes:
    """The contents of a file, or of standard input for `-`, after unpacking gzip."""
    name = display_name(path)
    try:
        if path == "-":
            data = _standard_input()
        else:
            _require_size(Path(path).stat().st_size, name)
            with Path(path).open("rb") as stream:
                data = _bounded(stream, name)
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder, not a file.") from None
    except InputError:  # It is a ValueError too.
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{name}: cannot read this file ({reason}).") from None
    return _gunzip(data, name) if data.startswith(_GZIP) else data


def bytes_of(source: Any, name: str) -> bytes:
    """The contents of a string, of bytes or of an open file, after unpacking gzip."""
    name = name or "the source"
    try:
        data = source.read(limits.FILE_BYTES + 1) if hasattr(source, "read") else source
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot read this file ({error}).") from None
    _require_size(len(data), name)
    data = data.encode("utf-8", "replace") if isinstance(data, str) else bytes(data)
    return _gunzip(data, name) if data.startswith(_GZIP) else data


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or UTF-32. Bytes that are none of these count as Windows-1252.

    Words and numbers are the same in every legacy code page, so the guess can only change how a
    title or a vertex name looks.
    """
    for magic, kind in _OTHER_FILES.items():
        if data.startswith(magic):
            raise InputError(f"{name}: this is {kind}.")
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{name}: this {encoding.upper()} text is damaged.") from None
        text = data.decode("utf-8", "surrogateescape").translate(_legacy_letters())
    # Text may have two stray control characters, and 2% more.
    if len(_CONTROL.findall(text, 0, _HEAD)) > 2 + min(len(text), _HEAD) // 50:
        raise InputError(f"{name}: this is not a text file.")
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    for ending in _LINE_ENDS:
        text = text.replace(ending, "\n")
    # Padding, and the end-of-file mark of DOS.
    return text.rstrip("\x00\x1a")


def _wide_encoding(data: bytes) -> str | None:
    """The name of the encoding if it is UTF-16 or UTF-32, and otherwise None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = data[0:_HEAD:2], data[1:_HEAD:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 8 * others.count(0) < len(others):
            return encoding
    return None


def _legacy_letters() -> dict[int, str]:
    """The Windows-1252 letter for each byte that "surrogateescape" put at U+DC80 and above."""
    letters = (bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256))
    return dict(enumerate(letters, 0xDC80))


def _standard_input() -> bytes:
    if sys.stdin is None:
        return b""
    if not hasattr(sys.stdin, "buffer"):
        return sys.stdin.read().encode("utf-8", "replace")
    return _bounded(sys.stdin.buffer, "standard input")


def _bounded(stream: IO[bytes] | io.BufferedIOBase, name: str) -> bytes:
    """All of a stream, refused as soon as it passes the limit on size."""
    whole = io.BytesIO()
    while block := stream.read(_BLOCK_BYTES):
        _require_size(whole.tell() + len(block), name)
        whole.write(block)
    return whole.getvalue()


def _gunzip(data: bytes, name: str) -> bytes:
    import gzip
    import zlib

    try:
        # Measure first, so that a small file cannot unpack into all of memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            _require_size(stream.seek(limits.FILE_BYTES + 1), name)
            stream.seek(0)
            return stream.read()
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{name}: this gzip file is damaged or cut short.") from None


def _require_size(size: int, name: str) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(
            f"{name}: this holds more than {limits.FILE_BYTES // 2**20:,} MiB, which is the limit."
        )
