"""`hypergrams draw`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hypergrams._cli import filters, options, solved
from hypergrams._cli.console import print_json

if TYPE_CHECKING:
    from hypergrams._api.result import Result


def command(
    source: options.Source,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="Ending in .svg, .png, .pdf or .tex."),
    ],
    view: Annotated[
        str | None,
        typer.Option(
            "--view",
            metavar="VIEW",
            help="all, unsatisfied or summary; by default, the first that is legible.",
        ),
    ] = None,
    bare: Annotated[
        bool, typer.Option("--no-assignment", help="Draw the contexts alone; compute no degree.")
    ] = False,
    no_legend: Annotated[
        bool, typer.Option("--no-legend", help="Leave out the legend and the caption.")
    ] = False,
    certificate: solved.Certificate = None,
    time_limit: solved.TimeLimit = None,
    seed: options.Seed = 0,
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
    """Draw a configuration, its best assignment and the unsatisfied contexts."""
    from hypergrams._api.configuration import unwrap_configuration
    from hypergrams._api.draw import check_suffix, draw_request
    from hypergrams._draw.request import Request

    check_suffix(output)
    chosen = filters.parse(point_degree, line_type, observable, symmetric)
    configuration = options.load_source(source, complement, graph, contexts, format)
    request = Request(view, chosen, assignment=not bare, legend=not no_legend, seed=seed)
    request.check(unwrap_configuration(configuration))

    def save(result: "Result | None") -> None:
        picture = draw_request(request, configuration, result)
        picture.save(output)
        if as_json:
            print_json({"file": str(output), "view": picture.view, "caption": picture.caption})
        else:
            print(f"Wrote {output}: {picture.caption}")

    if bare:
        save(None)
    else:
        with solved.result(configuration, certificate, time_limit, seed) as result:
            save(result)
