"""`hypergrams export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from hypergrams._api import export
from hypergrams._api.source import load, with_assignment
from hypergrams._base.errors import InputError, shorten
from hypergrams._cli.console import print_utf8, tell
from hypergrams._cli.options import OwnAssignment, Reading, Source

_TO_HELP = "\n\n".join(f"{name}: {meaning}." for name, meaning in export.FORMATS.items())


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
    output = None if str(output) == "-" else output
    export.check_output(to, output)
    if only not in (None, "satisfied", "unsatisfied"):
        raise InputError(f"--only takes satisfied or unsatisfied, not '{shorten(only)}'.")
    if (certificate is not None) + (assignment is not None) != (only is not None):
        raise InputError(
            "--only satisfied|unsatisfied goes together with either --certificate CERT or"
            " --assignment FILE."
        )
    subject = reading.read(source)
    if only is not None:
        if assignment is not None:
            result = with_assignment(load(subject), assignment)
        elif certificate is not None:
            # Imported here, so that other exports start sooner.
            from hypergrams._api.certificates import load_certificate

            result = load_certificate(certificate, subject)
        subject = export.chosen(result, satisfied=only == "satisfied")
        if not subject.contexts:
            tell(f"No context is {only}.")
    if output is None:
        print_utf8(export.written(subject, to))
    else:
        export.save_text(export.written(subject, to), output)
