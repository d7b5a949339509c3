"""What Qontextium's flags name, and its solution codes."""

from argparse import Namespace
from collections.abc import Iterable
from itertools import islice

from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.result import Result, unwrap_result
from hypergrams._api.source import with_assignment
from hypergrams._base.errors import warn
from hypergrams._core.configuration import ConfigurationData
from hypergrams._families.names import named
from hypergrams._io import qontextium, solution_code

FAMILIES = ("elliptic", "hyperbolic", "perpset")


def configurations(flags: Namespace) -> Iterable[Configuration]:
    """The configurations that the flags name: several with --all, and otherwise one."""
    return map(wrap_configuration, _named_by(flags))


def _named_by(flags: Namespace) -> Iterable[ConfigurationData]:
    count = None if flags.all else 1
    if flags.hexagon is not None:
        return islice(qontextium.hexagons(flags.hexagon, flags.complement), count)
    for kind in FAMILIES:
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


def decoded(configuration: Configuration, code: str) -> Result:
    """The result whose assignment has this solution code."""
    data = unwrap_configuration(configuration)
    if data.names is not None:
        warn("The code is read against our labels for this graph, not Qontextium's.")
    return with_assignment(configuration, 1 - 2 * solution_code.decode(data, code).astype(int))


def code_line(result: Result) -> str:
    """The solution code of its assignment, as Qontextium prints it; or why there is none."""
    data = unwrap_configuration(result.configuration)
    if why_no_code := solution_code.obstacle(data):
        return why_no_code
    if data.names is not None:
        warn("This code is about our labels for the graph; Qontextium's may differ.")
    return f"solution code: {solution_code.encode(data, unwrap_result(result).minus)}"
