"""`hypergrams reduce`."""

import sys
from typing import Annotated

import typer

from hypergrams._cli import options
from hypergrams._cli.console import INTERRUPTED, print_json, tell, watching


def command(
    source: options.Source,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="S", help="Seconds to look for a magic set: by default 10."),
    ] = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Print a minimal contextual part, which is a magic set if the source holds one."""
    from hypergrams._api.configuration import unwrap_configuration
    from hypergrams._api.reduce import reduce
    from hypergrams._cli import search_text
    from hypergrams._io.writers import write

    configuration = options.load_source(source, complement, graph, contexts, format)
    with watching() as monitor:
        reduction = reduce(configuration, time_limit=time_limit, seed=seed, monitor=monitor)
    if as_json:
        print_json(search_text.reduction_data(reduction))
    else:
        # The part alone goes to standard output, so that it can be piped to other commands.
        tell(search_text.reduction_summary(reduction))
        if reduction.part is not None:
            # Comma-separated contexts cannot hold both a vertex's name and its word.
            part = unwrap_configuration(reduction.part)
            sys.stdout.writelines(write(part, "csv" if part.names is None else "json"))
    if monitor.stopped:
        raise typer.Exit(INTERRUPTED)
    if reduction.part is None:
        raise typer.Exit(1)
