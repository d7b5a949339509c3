"""`hypergrams draw`."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any, cast

from typer import Option

from hypergrams._api.degree import DEFAULT_SECONDS
from hypergrams._api.draw import Picture, draw
from hypergrams._base.errors import InputError
from hypergrams._cli.console import to_json
from hypergrams._cli.filters import Filtering
from hypergrams._cli.options import Json, OwnAssignment, Reading, Source
from hypergrams._cli.solving import Saved, Solving, source_or_result

_OUTPUT_HELP = "Ending in .svg, .png, .pdf or .tex; or in .html, for an interactive page."
_WIDTH_HELP = "Such as 8.6cm or 3.4in. By default, TikZ fits a page of LaTeX's article."
_VIEW_HELP = "all, unsatisfied, highlighted or summary; by default, the first that is legible."
_HIGHLIGHT_HELP = "Mark the contexts of this other source, which must all be contexts of SOURCE."


def command(
    source: Source,
    *,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help=_OUTPUT_HELP)],
    view: Annotated[str | None, Option("--view", metavar="VIEW", help=_VIEW_HELP)] = None,
    highlight: Annotated[str | None, Option(metavar="OTHER", help=_HIGHLIGHT_HELP)] = None,
    bare: Annotated[
        bool, Option("--no-assignment", help="Draw the contexts alone; compute no degree.")
    ] = False,
    assignment: OwnAssignment = None,
    no_legend: Annotated[
        bool, Option("--no-legend", help="Leave out the legend and the caption.")
    ] = False,
    width: Annotated[str | None, Option(metavar="LENGTH", help=_WIDTH_HELP)] = None,
    solving: Solving,
    certificate: Saved = None,
    as_json: Json = False,
    filtering: Filtering,
    reading: Reading,
) -> None:
    if bare and (assignment or certificate or solving != Solving(seed=solving.seed)):
        raise InputError(
            "--no-assignment excludes --assignment, --certificate, --save, --start, --time-limit"
            " and --threads."
        )
    filters = filtering.parse()

    def show(picture: Picture) -> None:
        data = {"file": str(output), "view": picture.view, "caption": picture.caption}
        print(to_json(data) if as_json else f"Wrote {output}: {picture.caption}")

    drawing = partial(
        draw,
        **source_or_result(source, certificate, reading),
        path=output,
        view=cast(Any, view),  # `draw` refuses any other.
        highlight=None if highlight is None else Reading().read(highlight),
        assignment=not bare if assignment is None else assignment,
        legend=not no_legend,
        width=width,
        **filters,
    )
    solving.run(drawing, DEFAULT_SECONDS, show)
