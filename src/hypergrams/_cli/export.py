"""`hypergrams export`."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from hypergrams._base.errors import InputError, shorten
from hypergrams._cli import options
from hypergrams._cli.console import tell


def command(
    source: options.Source,
    to: Annotated[
        str,
        typer.Option(
            "--to",
            metavar="FORMAT",
            help="csv, json, hypergraph, gram, graph6, latex, wcnf or xor.",
        ),
    ] = "csv",
    certificate: Annotated[
        Path | None,
        typer.Option("--certificate", metavar="CERT", help="The result that --only refers to."),
    ] = None,
    only: Annotated[
        str | None,
        typer.Option(
            "--only", metavar="satisfied|unsatisfied", help="Write only these contexts of CERT."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")
    ] = None,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Write a configuration, by default one context a line."""
    from hypergrams._io import writers
    from hypergrams._io.source import load, read

    to = writers.checked(to)
    if only not in (None, "satisfied", "unsatisfied"):
        raise InputError(f"--only takes satisfied or unsatisfied, not '{shorten(only)}'.")
    if (only is None) != (certificate is None):
        raise InputError("--certificate CERT and --only satisfied|unsatisfied go together.")
    rule = cast(Any, contexts)
    subject = read(source, complement=complement, graph=graph, contexts=rule, format=format)
    if certificate is not None:
        from hypergrams._api.certificates import load_certificate
        from hypergrams._api.configuration import wrap_configuration
        from hypergrams._api.result import unwrap_result

        result = unwrap_result(load_certificate(certificate, wrap_configuration(load(subject))))
        subject = writers.chosen(result.configuration, result.minus, satisfied=only == "satisfied")
        if not subject.context_count:
            tell(f"No context is {only}.")
    emit(writers.write(subject, to), output)


def emit(pieces: Iterable[str], output: Path | None) -> None:
    """As UTF-8 with line feeds, whatever the locale and the system."""
    encoded = (piece.encode() for piece in pieces)
    if output is None or str(output) == "-":
        try:
            sys.stdout.flush()
            sys.stdout.buffer.writelines(encoded)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise InputError(f"Cannot write to standard output ({error.strerror}).") from None
        return
    from hypergrams._io.files import replacing

    with replacing(output) as stream:
        if output.suffix.lower() != ".gz":
            stream.writelines(encoded)
            return
        import gzip

        with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
            packed.writelines(encoded)
