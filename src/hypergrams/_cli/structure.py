"""`hypergrams structure`."""

from typing import Annotated

import typer

from hypergrams._cli import filters, options, solved
from hypergrams._cli.console import print_json


def command(
    source: options.Source,
    certificate: solved.Certificate = None,
    time_limit: solved.TimeLimit = None,
    seed: options.Seed = 0,
    listed: Annotated[
        bool, typer.Option("--list", help="Show every context and every row, however many.")
    ] = False,
    as_json: options.Json = False,
    point_degree: filters.PointDegree = None,
    line_type: filters.LineType = None,
    observable: filters.Observable = None,
    symmetric: filters.Symmetric = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Describe the geometry of the unsatisfied contexts."""
    from hypergrams._api.configuration import unwrap_configuration
    from hypergrams._api.structure import describe
    from hypergrams._cli.structure_text import structure_data, structure_report

    chosen = filters.parse(point_degree, line_type, observable, symmetric)
    configuration = options.load_source(source, complement, graph, contexts, format)
    chosen.check(unwrap_configuration(configuration))
    with solved.result(configuration, certificate, time_limit, seed) as result:
        found = describe(result, chosen)
        if as_json:
            print_json(structure_data(found, listed=listed))
        else:
            print(structure_report(found, filtered=bool(chosen), listed=listed))
