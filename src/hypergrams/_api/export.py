"""The work of `hypergrams export`: a source as text, whole or in part, and its file."""

import gzip
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.result import Result, unwrap_result
from hypergrams._api.source import unwrap_source
from hypergrams._io import formats, writers
from hypergrams._io.files import check_writable, replacing

FORMATS = formats.WRITE_CHOICES


def check_output(format: str, path: Path | None) -> None:
    """Refuse a format or a file that cannot be written, before the source is read."""
    formats.writable(format)
    if path is not None:
        check_writable("file", path)


def chosen(result: Result, *, satisfied: bool) -> Configuration:
    """The contexts that the result's assignment satisfies, or else the others."""
    data = unwrap_configuration(result.configuration)
    part = writers.chosen(data, unwrap_result(result).minus, satisfied=satisfied)
    return wrap_configuration(part)


def written(subject: Any, format: str) -> Iterator[str]:
    """The pieces of the text of a configuration, or of what `subject_of` returns."""
    source: Any = unwrap_source(subject)
    return formats.write(source, format)


def save_text(pieces: Iterable[str], path: Path) -> None:
    """Write a file as UTF-8 with line feeds, compressed if its name ends in .gz."""
    encoded = (piece.encode() for piece in pieces)
    with replacing(path) as stream:
        if path.suffix.lower() == ".gz":
            # With no name and no time in the header, the same text gives the same bytes.
            with gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0) as compressed:
                compressed.writelines(encoded)
        else:
            stream.writelines(encoded)
