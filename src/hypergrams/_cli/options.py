"""The arguments that several commands share."""

from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

if TYPE_CHECKING:
    from hypergrams._api.configuration import Configuration

_SOURCE_PANEL = "Reading the source"

Source = Annotated[
    str,
    typer.Argument(
        metavar="SOURCE",
        help="A file, - for standard input, or a name from `hypergrams list`.",
        show_default=False,
    ),
]
Complement = Annotated[
    bool,
    typer.Option(
        "--complement", help="Take the other lines on these qubits.", rich_help_panel=_SOURCE_PANEL
    ),
]
Graph = Annotated[
    str | None,
    typer.Option(
        "--graph",
        metavar="FILE",
        help="The anticommutations of a bare hypergraph.",
        rich_help_panel=_SOURCE_PANEL,
    ),
]
Contexts = Annotated[
    str | None,
    typer.Option(
        "--contexts",
        metavar="lines|all",
        help="The contexts to give bare observables or a bare graph.",
        rich_help_panel=_SOURCE_PANEL,
    ),
]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="FORMAT",
        help="How to read a file that has two readings.",
        rich_help_panel=_SOURCE_PANEL,
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The source of all randomness.")]
Threads = Annotated[
    int | None,
    typer.Option("--threads", metavar="N", help="How many to use; by default, one for each core."),
]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Search on this Dask cluster."),
]


def load_source(
    source: str, complement: bool, graph: str | None, contexts: str | None, format: str | None
) -> "Configuration":
    from hypergrams._api.source import load

    rule = cast(Any, contexts)
    return load(source, complement=complement, graph=graph, contexts=rule, format=format)
