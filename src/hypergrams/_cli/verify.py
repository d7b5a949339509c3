"""`hypergrams verify`."""

from pathlib import Path
from typing import Annotated

import typer

from hypergrams._cli import options
from hypergrams._cli.console import print_json


def command(
    certificate: Annotated[Path, typer.Argument(metavar="CERT", help="The certificate to check.")],
    source: Annotated[
        str | None, typer.Argument(metavar="[SOURCE]", help="What it must be about.")
    ] = None,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Check a certificate, trusting nothing in it."""
    from hypergrams._api.certificates import verify
    from hypergrams._cli import text

    about = None
    if source is not None:
        about = options.load_source(source, complement, graph, contexts, format)
    elif complement or graph or contexts or format:
        raise typer.BadParameter("The options for reading a source need a SOURCE.")
    verdict = verify(certificate, about)
    if as_json:
        print_json({key: getattr(verdict, key) for key in ("valid", "lower", "upper", "reason")})
    else:
        print(text.verdict_report(verdict))
    if not verdict:
        raise typer.Exit(1)
