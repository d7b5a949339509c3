"""The options that choose among the unsatisfied contexts."""

import re
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from typer import Option

from hypergrams._base.errors import InputError, shorten

_option = partial(Option, rich_help_panel="Keeping only some unsatisfied contexts")


@dataclass(frozen=True)
class Filtering:
    """The filters as they are typed."""

    point_degree: Annotated[
        int | None,
        _option(metavar="D", help="Those with a point that is in D unsatisfied contexts."),
    ] = None
    line_type: Annotated[
        str | None, _option(metavar="D,D,D", help="Those whose points have these degrees.")
    ] = None
    observable: Annotated[str | None, _option(metavar="NAME", help="Those that hold it.")] = None
    symmetric: Annotated[
        bool, _option("--symmetric", help="Those whose words all have an even number of Y.")
    ] = False

    def parse(self) -> dict[str, Any]:
        """The keywords of `structure` and `draw`."""
        line_type = None if self.line_type is None else _parse_line_type(self.line_type)
        return {**vars(self), "line_type": line_type}


def _parse_line_type(text: str) -> tuple[int, ...]:
    parts = re.split(r"[,\s]+", text.strip("[]() "))
    # Any number of up to 18 digits fits in numpy's 64-bit integers.
    if not all(re.fullmatch("[0-9]{1,18}", part) for part in parts):
        raise InputError(f"--line-type takes point degrees, such as 3,3,5; not '{shorten(text)}'.")
    return tuple(map(int, parts))
