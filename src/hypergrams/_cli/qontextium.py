"""`hypergrams qontextium`: Qontextium's own flags in, and the lines that its scripts parse out."""

import sys
from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn

import typer

from hypergrams._base.errors import InputError, warn
from hypergrams._cli.console import INTERRUPTED, tell, watching
from hypergrams._cli.export import emit

if TYPE_CHECKING:
    from hypergrams._algebra.gf2 import Bits
    from hypergrams._core.configuration import ConfigurationData

_SAT_SECONDS = 60.0
_LEAST_SECONDS = 3.0  # Loading the compiled search can take a second by itself.
_ITERATIONS_A_SECOND = 1000  # Its default of 10,000 iterations then gives our default of 10 s.
_FAMILIES = ("elliptic", "hyperbolic", "perpset")


def register(app: typer.Typer) -> None:
    settings = {"allow_extra_args": True, "ignore_unknown_options": True}
    app.command("qontextium", context_settings=settings, add_help_option=False)(command)


def command(context: typer.Context) -> None:
    """Take Qontextium's flags, and print the lines that its scripts read."""
    flags = _parse(context.args)
    for configuration in _configurations(flags):
        if configuration.qubits is not None:
            tell(f" number of qubits: {configuration.qubits}")
        if flags.solver == "retrieve":
            if configuration.names is not None:
                warn("The code is read against our labels for this graph, not Qontextium's.")
            _report(configuration, _retrieve(configuration), flags.export)
        else:
            _solve(configuration, flags)


def _parse(arguments: list[str]) -> Any:
    # Flags with a varying number of values, such as --hexagon [skew], are beyond typer.
    import argparse

    class Parser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            raise InputError(f"hypergrams qontextium: {message}.")

    parser = Parser(prog="hypergrams qontextium", description=command.__doc__, allow_abbrev=False)
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    forms = "assignment FILE, hypergram HFILE GFILE, or gram GFILE"
    source("--import", dest="files", nargs="+", metavar=("KIND", "FILE"), help=forms)
    source("--subspaces", nargs=2, metavar=("K", "N"), help="the K-spaces on N qubits")
    for name in ("affine", *_FAMILIES):
        source(f"--{name}", metavar="N", help="on N qubits")
    source("--hexagon", nargs="?", const="classical", choices=["classical", "skew"])
    add = parser.add_argument
    add("--complement", action="store_true", help="of a quadric, a perp set or a hexagon")
    add("--all", action="store_true", help="every such quadric, perp set or hexagon in turn")
    add("--solver", choices=["sat", "heuristic", "retrieve"])
    add("--heuristic-iter", type=int, metavar="N", help="search for N / 1000 seconds")
    add("--heuristic-threshold", type=float, metavar="X", help="has no effect")
    add("--heuristic-flip-prob", type=float, metavar="X", help="has no effect")
    add("--export", choices=["all", "valid", "invalid"], help="write these contexts as CSV")
    add("--no-interaction", action="store_true", help="nothing is asked in any case")
    add("--time-limit", type=float, metavar="S", help="seconds for each configuration")
    return parser.parse_args(arguments)


def _configurations(flags: Any) -> "Iterable[ConfigurationData]":
    from hypergrams._families.names import named
    from hypergrams._io import qontextium

    count = None if flags.all else 1
    if flags.hexagon is not None:
        return islice(qontextium.hexagons(flags.hexagon, flags.complement), count)
    for kind in _FAMILIES:
        if (size := getattr(flags, kind)) is not None:
            return islice(qontextium.family(kind, size, flags.complement), count)
    if flags.all or flags.complement:
        warn("--all and --complement apply only to quadrics, perp sets and hexagons.")
    if flags.files is not None:
        return [qontextium.imported(*flags.files)]
    if flags.affine is not None:
        return [named(f"affine:{flags.affine}")]
    return [named("subspaces:{1}:{0}".format(*flags.subspaces))]


def _seconds(flags: Any) -> float:
    from hypergrams._api.degree import DEFAULT_SECONDS

    if flags.time_limit is not None:
        return float(flags.time_limit)
    if flags.solver == "sat":
        return _SAT_SECONDS
    if flags.heuristic_iter is None:
        return DEFAULT_SECONDS
    return float(max(_LEAST_SECONDS, min(flags.heuristic_iter, 10**12) / _ITERATIONS_A_SECOND))


def _solve(configuration: "ConfigurationData", flags: Any) -> None:
    from hypergrams._api.configuration import wrap_configuration
    from hypergrams._api.degree import degree
    from hypergrams._api.result import unwrap_result

    seconds = _seconds(flags)
    with watching(seconds) as monitor:
        result = degree(wrap_configuration(configuration), time_limit=seconds, monitor=monitor)
    if result.exact:
        tell(f"Contextuality degree found: {result.upper}")
    else:
        tell(f"Proved so far: {result.lower} <= degree <= {result.upper}")
    _report(configuration, unwrap_result(result).minus, flags.export)
    if monitor.stopped:
        raise typer.Exit(INTERRUPTED)


def _retrieve(configuration: "ConfigurationData") -> "Bits":
    from hypergrams._base import limits
    from hypergrams._io import solution_code

    if sys.stdin is None:
        raise InputError("--solver retrieve reads a solution code from standard input.")
    if sys.stdin.isatty():
        tell("Type a solution code, then Enter.")
    try:
        lines = iter(lambda: sys.stdin.readline(4**limits.CODE_QUBITS), "")
        code = next(filter(str.strip, lines), "")
    except UnicodeDecodeError:
        raise InputError("A solution code has only the letters a to p.") from None
    return solution_code.decode(configuration, code.strip().removeprefix("solution code:").strip())


def _report(configuration: "ConfigurationData", minus: "Bits", export: str | None) -> None:
    from hypergrams._io import solution_code, writers

    obstacle = solution_code.obstacle(configuration)
    tell(obstacle or f"solution code: {solution_code.encode(configuration, minus)}")
    tell(f"number of contexts:{configuration.context_count}")
    tell(f"number of negative contexts:{configuration.negative_contexts}")
    tell(f"best Hamming distance found: {configuration.violated(minus)}")
    if export in ("valid", "invalid"):
        configuration = writers.chosen(configuration, minus, satisfied=export == "valid")
    if export is not None:
        emit(writers.write(configuration, "csv"), None)
