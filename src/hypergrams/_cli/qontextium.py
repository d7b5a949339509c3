"""`hypergrams qontextium`: takes Qontextium's own flags, and prints the lines its scripts parse."""

import sys
from argparse import ArgumentParser, Namespace
from typing import NoReturn

import typer

from hypergrams._api import export, qontextium
from hypergrams._api.configuration import Configuration
from hypergrams._api.degree import DEFAULT_SECONDS, degree
from hypergrams._api.result import Result
from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._cli.console import print_utf8, tell, watching

_SAT_SECONDS = 60.0
_LEAST_SECONDS = 3.0  # Loading the compiled search can take a second by itself.
_ITERATIONS_A_SECOND = 1000  # Its default of 10,000 iterations then gives our default of 10 s.
_MOST_ITERATIONS = 10**12  # A cap, since an integer of any length may overflow a float.


def command(context: typer.Context) -> None:
    flags = _parser(context.command.help).parse_args(context.args)
    for configuration in qontextium.configurations(flags):
        if configuration.qubits is not None:
            tell(f" number of qubits: {configuration.qubits}")
        if flags.solver == "retrieve":
            _report(qontextium.decoded(configuration, _read_solution_code()), flags.export)
        else:
            _solve(configuration, flags)


class _Parser(ArgumentParser):
    """Parses flags with a varying number of values, such as --hexagon [skew]. Typer cannot."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"hypergrams qontextium: {message}.")


def _parser(description: str | None) -> _Parser:
    parser = _Parser(prog="hypergrams qontextium", description=description, allow_abbrev=False)
    add_source = parser.add_mutually_exclusive_group(required=True).add_argument
    forms = "assignment FILE, hypergram HFILE GFILE, or gram GFILE"
    add_source("--import", dest="files", nargs="+", metavar=("KIND", "FILE"), help=forms)
    add_source("--subspaces", nargs=2, metavar=("K", "N"), help="the K-spaces on N qubits")
    for name in ("affine", *qontextium.FAMILIES):
        add_source(f"--{name}", metavar="N", help="on N qubits")
    add_source("--hexagon", nargs="?", const="classical", choices=["classical", "skew"])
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
    return parser


def _time_limit(flags: Namespace) -> float:
    if flags.time_limit is not None:
        return float(flags.time_limit)
    if flags.solver == "sat":
        return _SAT_SECONDS
    if flags.heuristic_iter is None:
        return DEFAULT_SECONDS
    iterations: int = min(flags.heuristic_iter, _MOST_ITERATIONS)
    return max(_LEAST_SECONDS, iterations / _ITERATIONS_A_SECOND)


def _solve(configuration: Configuration, flags: Namespace) -> None:
    seconds = _time_limit(flags)
    with watching(seconds) as monitor:
        result = degree(configuration, time_limit=seconds, monitor=monitor)
    if result.exact:
        tell(f"Contextuality degree found: {result.upper}")
    else:
        tell(f"Proved so far: {result.lower} <= degree <= {result.upper}")
    _report(result, flags.export)
    monitor.exit_if_stopped()


def _read_solution_code() -> str:
    """The first line of standard input that is not blank."""
    if sys.stdin is None:
        raise InputError("--solver retrieve reads a solution code from standard input.")
    if sys.stdin.isatty():
        tell("Type a solution code, then Enter.")
    longest_line = 4**limits.CODE_QUBITS
    try:
        line = sys.stdin.readline(longest_line)
        while line.isspace():
            line = sys.stdin.readline(longest_line)
    except UnicodeDecodeError:
        raise InputError("A solution code has only the letters a to p.") from None
    return line.strip().removeprefix("solution code:").strip()


def _report(result: Result, exported: str | None) -> None:
    """Print Qontextium's lines for the result's assignment."""
    configuration = result.configuration
    tell(qontextium.code_line(result))
    tell(f"number of contexts:{len(configuration.contexts)}")
    tell(f"number of negative contexts:{configuration.negative_contexts}")
    tell(f"best Hamming distance found: {result.upper}")
    if exported in ("valid", "invalid"):
        configuration = export.chosen(result, satisfied=exported == "valid")
    if exported is not None:
        print_utf8(export.written(configuration, "csv"))
