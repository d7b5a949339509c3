"""The arguments that most commands share."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from typer import Argument, Option

from hypergrams._api.configuration import Configuration
from hypergrams._api.source import FORMAT_CHOICES, FORMAT_NAMES, load, subject_of
from hypergrams._base.errors import InputError, shorten
from hypergrams._cli.console import read_watched

_SOURCE_HELP = "A file, - for standard input, or a name from `hypergrams list`."
_FORMAT_HELP = (
    f"The format of the file: {FORMAT_NAMES}. How to read it, alone or after a comma:"
    f" {FORMAT_CHOICES}."
)
_ASSIGNMENT_HELP = (
    "Your own assignment: observables with their values; or only signs or bits, in the order in"
    " which `export --to json` lists the observables."
)

Source = Annotated[str, Argument(metavar="SOURCE", help=_SOURCE_HELP, show_default=False)]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
TableFormat = Annotated[
    str | None, Option("--to", metavar="csv|latex", help="Print only the table, in this format.")
]
Seed = Annotated[int, Option(metavar="N", help="The source of all randomness.")]
Threads = Annotated[
    int | None, Option(metavar="N", help="How many to use; by default, one for each core.")
]
GameKind = Annotated[
    str | None,
    Option(
        "--kind",
        metavar="KIND",
        help="two-contexts: the game in which both get a context. xor: an XOR game.",
    ),
]
SameContext = Annotated[
    str | None, Option(metavar="P", help="In that game, the chance that both get the same one.")
]
Group = Annotated[bool, Option("--group", help="Sum the whole group that the words generate.")]
Readout = Annotated[
    str | None,
    Option(
        metavar="READOUT",
        help="ancillas (the default); or, with fewer gates, one-ancilla for a test and direct for"
        " a game.",
    ),
]
Drawn = Annotated[
    int | None,
    Option("--settings", metavar="N", help="N settings drawn from --seed, in place of each once."),
]
OwnAssignment = Annotated[
    str | None, Option("--assignment", metavar="FILE", help=_ASSIGNMENT_HELP, show_default=False)
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Search on this Dask cluster.")]

_option = partial(Option, rich_help_panel="Reading the source")
Format = Annotated[str | None, _option("--format", metavar="FORMAT", help=_FORMAT_HELP)]
WeightsName = Annotated[
    str | None, _option("--weights", metavar="NAME", help="Take weights from this column or key.")
]


def check_output(table_format: str | None, **flags: bool) -> None:
    """Refuse an unknown format of tables, and more than one choice of what to print."""
    if table_format not in (None, "csv", "latex"):
        raise InputError(f"--to takes csv or latex, not '{shorten(table_format)}'.")
    chosen = [f"--{name}" for name, given in {"to": bool(table_format), **flags}.items() if given]
    if len(chosen) > 1:
        raise InputError(f"{' and '.join(chosen)} each choose what is printed; give only one.")


@dataclass(frozen=True)
class Experiment:
    """The options that say which experiment is meant."""

    kind: Annotated[
        str | None,
        Option(
            metavar="two-contexts|bell",
            help="That game, or a Bell test, in place of a test of contextuality.",
        ),
    ] = None
    same_context: SameContext = None
    group: Group = False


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
    format: Format = None
    weights: WeightsName = None

    def load(self, source: str) -> Configuration:
        return read_watched(partial(load, source, **vars(self)))

    def read(self, source: str) -> Any:
        """The core data of a configuration, a hypergram or a bare graph, before any labelling.

        The functions of `_api` take it as a source, though their public types do not list it.
        """
        return read_watched(partial(subject_of, source, **vars(self)))
