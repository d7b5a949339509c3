"""`hypergrams circuits`."""

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from hypergrams._cli import options
from hypergrams._cli.console import print_json


def command(
    source: options.Source,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write them to.")
    ],
    to: Annotated[str, typer.Option(metavar="stim|qasm2|qasm3", help="Their language.")] = "stim",
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Write a circuit for each context, which measures its observables in sequence."""
    from hypergrams._api.experiment import save_circuits

    configuration = options.load_source(source, complement, graph, contexts, format)
    paths = save_circuits(configuration, output, to=cast(Any, to))
    if as_json:
        print_json({"files": list(map(str, paths))})
    elif len(paths) == 1:
        print(f"Wrote 1 circuit: {paths[0]}")
    else:
        print(f"Wrote {len(paths)} circuits: {paths[0]} to {paths[-1]}")
