"""`hypergrams transfer`."""

from pathlib import Path
from typing import Annotated

import typer

from hypergrams._cli import options
from hypergrams._cli.console import print_json


def command(
    origin: Annotated[Path, typer.Argument(metavar="CERT", help="The certificate to carry over.")],
    target: Annotated[
        str, typer.Argument(metavar="TARGET", help="Another labelling of the same hypergram.")
    ],
    certificate: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Save the target's certificate here.")
    ] = None,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Carry both bounds of a certificate to another labelling of its hypergram."""
    from hypergrams._api.certificates import save_certificate, transfer
    from hypergrams._cli import text

    result = transfer(origin, options.load_source(target, complement, graph, contexts, format))
    if certificate is not None:
        save_certificate(result, certificate)
    if as_json:
        print_json(text.result_data(result))
    else:
        print(text.result_report(result, certificate))
