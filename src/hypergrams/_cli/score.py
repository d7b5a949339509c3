"""`hypergrams score`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from hypergrams._base.errors import InputError
from hypergrams._base.wording import counted
from hypergrams._cli import options, solved
from hypergrams._cli.console import print_json

if TYPE_CHECKING:
    from hypergrams._api.result import Result
    from hypergrams._experiment.score import Score

_SIGNIFICANT_SIGMAS = 3


def command(
    source: options.Source,
    counts: Annotated[
        str,
        typer.Argument(
            metavar="COUNTS",
            help="A JSON file of counts, a table of product counts, or a folder of samples.",
            show_default=False,
        ),
    ],
    certificate: solved.Certificate = None,
    time_limit: solved.TimeLimit = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Test measured counts against the proved noncontextual bound."""
    from hypergrams._api.experiment import read_counts, score_tallies

    if source == counts == "-":
        raise InputError("Only one of SOURCE and COUNTS can come from standard input.")
    configuration = options.load_source(source, complement, graph, contexts, format)
    tallies = read_counts(configuration, counts)
    with solved.result(configuration, certificate, time_limit, seed) as result:
        found = score_tallies(result, tallies)
        if as_json:
            bounds = {"lower": result.lower, "upper": result.upper, "exact": result.exact}
            print_json(asdict(found) | bounds)
        else:
            print(_report(found, result))


def _report(found: "Score", result: "Result") -> str:
    from hypergrams._cli.text import table

    verdict = f"Not violated: chi = {found.chi:.4f} <= {found.noncontextual_bound}"
    if found.violates:
        sure = "Violated" if found.sigmas >= _SIGNIFICANT_SIGMAS else "Exceeded, not significantly"
        verdict = f"{sure}: chi = {found.chi:.4f} > {found.noncontextual_bound}"
    basis = f"degree = {result.lower}" if result.exact else f"the proved degree >= {result.lower}"
    rows = [
        ("chi", f"{found.chi:.4f}, with standard error {found.standard_error:.4f}"),
        ("noncontextual bound", f"{found.noncontextual_bound}, from {basis}"),
        ("quantum bound", str(found.quantum_bound)),
        ("shots", f"{found.shots} in {counted(found.quantum_bound, 'context')}"),
    ]
    if found.violates:
        rows.append(("significance", _significance(found)))
    return f"{verdict}\n\n{table(rows)}"


def _significance(found: "Score") -> str:
    """Both figures are rounded towards the weaker claim."""
    from decimal import ROUND_CEILING, Context

    p_value = Context(prec=2, rounding=ROUND_CEILING).create_decimal(repr(found.p_value))
    return f"p <= {p_value:g}, or at least {int(found.sigmas * 10) / 10} sigma"
