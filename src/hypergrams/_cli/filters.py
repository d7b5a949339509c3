"""The options that choose among the unsatisfied contexts."""

import re
from typing import TYPE_CHECKING, Annotated

import typer

from hypergrams._base.errors import InputError, shorten

if TYPE_CHECKING:
    from hypergrams._analysis.unsatisfied import Filters

_PANEL = "Keeping only some unsatisfied contexts"

PointDegree = Annotated[
    int | None,
    typer.Option(
        "--point-degree",
        metavar="D",
        help="Those with a point that is in D unsatisfied contexts.",
        rich_help_panel=_PANEL,
    ),
]
LineType = Annotated[
    str | None,
    typer.Option(
        "--line-type",
        metavar="D,D,D",
        help="Those whose points have these degrees.",
        rich_help_panel=_PANEL,
    ),
]
Observable = Annotated[
    str | None,
    typer.Option(
        "--observable", metavar="NAME", help="Those that hold it.", rich_help_panel=_PANEL
    ),
]
Symmetric = Annotated[
    bool,
    typer.Option(
        "--symmetric",
        help="Those whose words all have an even number of Y.",
        rich_help_panel=_PANEL,
    ),
]


def parse(
    point_degree: int | None, line_type: str | None, observable: str | None, symmetric: bool
) -> "Filters":
    from hypergrams._analysis.unsatisfied import Filters

    degrees = None
    if line_type is not None:
        parts = re.split(r"[,\s]+", line_type.strip("[]() "))
        if not all(re.fullmatch("[0-9]{1,18}", part) for part in parts):
            raise InputError(
                f"--line-type takes point degrees, such as 3,3,5; not '{shorten(line_type)}'."
            )
        degrees = tuple(map(int, parts))
    return Filters(point_degree, degrees, observable, symmetric)
