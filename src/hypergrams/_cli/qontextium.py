"""`hypergrams qontextium`: takes Qontextium's own flags, and prints the lines its scripts parse."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from itertools import islice
from typing import NoReturn

import typer

from hypergrams._algebra.gf2 import Bits
from hypergrams._api.configuration import wrap_configuration
from hypergrams._api.degree import DEFAULT_SECONDS, degree
from hypergrams._api.result import unwrap_result
from hypergrams._base import limits
from hypergrams._base.errors import InputError, warn
from hypergrams._cli.console import print_utf8, tell, watching
from hypergrams._core.configuration import ConfigurationData
from hypergrams._families.names import named
from hypergrams._io import formats, qontextium, solution_code, writers

_SAT_SECONDS = 60.0
_LEAST_SECONDS = 3.0  # Loading the compiled search can take a second by itself.
_ITERATIONS_A_SECOND = 1000  # Its default of 10,000 iterations then gives our default of 10 s.
_MOST_ITERATIONS = 10**12  # A cap, since an integer of any length may overflow a float.
_FAMILIES = ("elliptic", "hyperbolic", "perpset")


def command(context: typer.Context) -> None:
    flags = _parser(context.command.help).parse_args(context.args)
    for configuration in _configurations(flags):
        if configuration.qubits is not None:
            tell(f" number of qubits: {configuration.qubits}")
        if flags.solver == "retrieve":
            _report(configuration, _read_solution_code(configuration), flags.export)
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
    for name in ("affine", *_FAMILIES):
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


def _configurations(flags: Namespace) -> Iterable[ConfigurationData]:
    """The configurations that the flags name: several with --all, and otherwise one."""
    count = None if flags.all else 1
    if flags.hexagon is not None:
        return islice(qontextium.hexagons(flags.hexagon, flags.complement), count)
    for kind in _FAMILIES:
        qubits = getattr(flags, kind)
        if qubits is not None:
            return islice(qontextium.family(kind, qubits, flags.complement), count)
    if flags.all or flags.complement:
        warn("--all and --complement apply only to quadrics, perp sets and hexagons.")
    if flags.files is not None:
        return [qontextium.imported(*flags.files)]
    if flags.affine is not None:
        return [named(f"affine:{flags.affine}")]
    dimension, qubits = flags.subspaces
    return [named(f"subspaces:{qubits}:{dimension}")]


def _time_limit(flags: Namespace) -> float:
    if flags.time_limit is not None:
        return float(flags.time_limit)
    if flags.solver == "sat":
        return _SAT_SECONDS
    if flags.heuristic_iter is None:
        return DEFAULT_SECONDS
    iterations: int = min(flags.heuristic_iter, _MOST_ITERATIONS)
    return max(_LEAST_SECONDS, iterations / _ITERATIONS_A_SECOND)


def _solve(configuration: ConfigurationData, flags: Namespace) -> None:
    seconds = _time_limit(flags)
    with watching(seconds) as monitor:
        result = degree(wrap_configuration(configuration), time_limit=seconds, monitor=monitor)
    if result.exact:
        tell(f"Contextuality degree found: {result.upper}")
    else:
        tell(f"Proved so far: {result.lower} <= degree <= {result.upper}")
    _report(configuration, unwrap_result(result).minus, flags.export)
    monitor.exit_if_stopped()


def _read_solution_code(configuration: ConfigurationData) -> Bits:
    """The assignment whose code is the first line of standard input that is not blank."""
    if configuration.names is not None:
        warn("The code is read against our labels for this graph, not Qontextium's.")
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
    return solution_code.decode(configuration, line.strip().removeprefix("solution code:").strip())


def _report(configuration: ConfigurationData, minus: Bits, export: str | None) -> None:
    """Print Qontextium's lines for the assignment that gives -1 to the vertices in `minus`."""
    why_no_code = solution_code.obstacle(configuration)
    if why_no_code:
        tell(why_no_code)
    else:
        tell(f"solution code: {solution_code.encode(configuration, minus)}")
        if configuration.names is not None:
            warn("This code is about our labels for the graph; Qontextium's may differ.")
    tell(f"number of contexts:{configuration.context_count}")
    tell(f"number of negative contexts:{configuration.negative_contexts}")
    tell(f"best Hamming distance found: {configuration.violated(minus)}")
    if export in ("valid", "invalid"):
        configuration = writers.chosen(configuration, minus, satisfied=export == "valid")
    if export is not None:
        print_utf8(formats.write(configuration, "csv"))
