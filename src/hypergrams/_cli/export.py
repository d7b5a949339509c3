"""`hypergrams export`."""

import gzip
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from typer import Option

from hypergrams._api.result import unwrap_result
from hypergrams._api.source import load
from hypergrams._base.errors import InputError, shorten
from hypergrams._cli.console import print_utf8, tell
from hypergrams._cli.options import OwnAssignment, Reading, Source
from hypergrams._io import formats, writers
from hypergrams._io.files import check_writable, replacing
from hypergrams._io.formats import WRITE_CHOICES

_TO_HELP = "\n\n".join(f"{name}: {meaning}." for name, meaning in WRITE_CHOICES.items())


def command(
    source: Source,
    *,
    to: Annotated[str, Option(metavar="FORMAT", help=_TO_HELP)] = "csv",
    certificate: Annotated[
        Path | None, Option(metavar="CERT", help="The result that --only refers to.")
    ] = None,
    assignment: OwnAssignment = None,
    only: Annotated[
        str | None,
        Option(metavar="satisfied|unsatisfied", help="Write only these contexts."),
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write to this file.")
    ] = None,
    reading: Reading,
) -> None:
    to = formats.writable(to)
    if only not in (None, "satisfied", "unsatisfied"):
        raise InputError(f"--only takes satisfied or unsatisfied, not '{shorten(only)}'.")
    if (certificate is not None) + (assignment is not None) != (only is not None):
        raise InputError(
            "--only satisfied|unsatisfied goes together with either --certificate CERT or"
            " --assignment FILE."
        )
    if output is not None and str(output) != "-":
        check_writable("file", output)
    subject = reading.read(source)
    if only is not None:
        from hypergrams._cli.solving import Solving  # Here, so that other exports start sooner.

        with Solving(certificate).result(load(subject), assignment) as shown:
            result = unwrap_result(shown)
        subject = writers.chosen(result.configuration, result.minus, satisfied=only == "satisfied")
        if subject.context_count == 0:
            tell(f"No context is {only}.")
    if output is None or str(output) == "-":
        print_utf8(formats.write(subject, to))
    else:
        _save(formats.write(subject, to), output)


def _save(pieces: Iterable[str], path: Path) -> None:
    """Write a file as UTF-8 with line feeds, compressed if its name ends in .gz."""
    encoded = (piece.encode() for piece in pieces)
    with replacing(path) as stream:
        if path.suffix.lower() == ".gz":
            # With no name and no time in the header, the same text gives the same bytes.
            with gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0) as compressed:
                compressed.writelines(encoded)
        else:
            stream.writelines(encoded)
