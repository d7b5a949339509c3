"""The arguments that most commands share."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from typer import Argument, Option

from hypergrams._api.configuration import Configuration
from hypergrams._api.source import load
from hypergrams._io.formats import READ_CHOICES, SHEET
from hypergrams._io.source import read

_SOURCE_HELP = "A file, - for standard input, or a name from `hypergrams list`."
_FORMAT_HELP = f"How to read a file that has two readings: {', '.join(READ_CHOICES)}, {SHEET}NAME."

Source = Annotated[str, Argument(metavar="SOURCE", help=_SOURCE_HELP, show_default=False)]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Seed = Annotated[int, Option(metavar="N", help="The source of all randomness.")]
Threads = Annotated[
    int | None, Option(metavar="N", help="How many to use; by default, one for each core.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Search on this Dask cluster.")]

_option = partial(Option, rich_help_panel="Reading the source")


@dataclass(frozen=True)
class Reading:
    """The options that say how to read a source. Each field is a keyword of `load` and `read`."""

    complement: Annotated[
        bool, _option("--complement", help="Take the other lines on these qubits.")
    ] = False
    graph: Annotated[
        str | None, _option(metavar="FILE", help="The anticommutations of a bare hypergraph.")
    ] = None
    contexts: Annotated[
        str | None,
        _option(metavar="lines|all", help="The contexts to give bare observables or a bare graph."),
    ] = None
    format: Annotated[str | None, _option("--format", metavar="FORMAT", help=_FORMAT_HELP)] = None

    def load(self, source: str) -> Configuration:
        return load(source, **vars(self))

    def read(self, source: str) -> Any:
        """The core data of a configuration, a hypergram or a bare graph, before any labelling.

        The functions of `_api` take it as a source, though their public types do not list it.
        """
        return read(source, **vars(self))
