"""`draw`: choose what can be shown legibly, and make the picture."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Literal

import numpy as np

from hypergrams._analysis.unsatisfied import Filters
from hypergrams._api.degree import degree
from hypergrams._api.picture import Picture, check_suffix
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._cli.text import counted
from hypergrams._core.configuration import Configuration
from hypergrams._core.listing import Name
from hypergrams._core.result import Result
from hypergrams._draw.diagram import Subject, diagram
from hypergrams._draw.layout import THOROUGH, lay_out
from hypergrams._draw.summary import summary
from hypergrams._io.files import PathLike
from hypergrams._io.source import Source, load

_VIEWS = "all", "unsatisfied", "summary"
_LEGIBLE_MEMBERS = 200
_LEGIBLE_DEGREE = 3.5
_LEGIBLE_AT_ANY_DEGREE = 60
_MOST_MEMBERS = 1000


def draw(
    source: Result | Source,
    path: PathLike | None = None,
    *,
    view: Literal["all", "unsatisfied", "summary"] | None = None,
    assignment: bool = True,
    legend: bool = True,
    seed: int = 0,
    point_degree: int | None = None,
    line_type: Sequence[int] | None = None,
    observable: Name | None = None,
    symmetric: bool = False,
) -> Picture:
    """Draw observables as nodes, negative contexts doubled, and unsatisfied ones dashed.

    Args:
        source: A result, or anything that `load` takes, whose degree is then computed.
        path: Where to save the picture, as `Picture.save` does.
        view: "all" the contexts, the "unsatisfied" ones, or a "summary" plot. By default, the first
            of these that is legible.
        assignment: Whether to show the best assignment. Without it, no degree is computed.
        legend: Whether to add the degree and a legend.
        seed: Another one gives another automatic layout.
        point_degree: With the next three, chooses among the unsatisfied contexts as in `structure`.
        line_type: Likewise.
        observable: Likewise.
        symmetric: Likewise.

    >>> draw("doily", "doily.svg")
    <Picture: 15 contexts, degree = 3>
    """
    if path is not None:
        check_suffix(path)
    result = source if isinstance(source, Result) else None
    configuration = load(source) if result is None else result.configuration
    filters = Filters(point_degree, line_type, observable, symmetric)
    request = Request(view, filters, assignment=assignment, legend=legend, seed=seed)
    request.check(configuration)
    result = (result or degree(configuration, seed=seed)) if assignment else None
    picture = request.draw(configuration, result)
    if path is not None:
        picture.save(path)
    return picture


@dataclass(frozen=True)
class Request:
    view: str | None = None
    filters: Filters = field(default_factory=Filters)
    assignment: bool = True
    legend: bool = True
    seed: int = 0
    effort: int = THOROUGH

    def check(self, configuration: Configuration) -> None:
        """Whatever can be refused before a degree is computed."""
        if self.view is not None and self.view not in _VIEWS:
            raise InputError(f"The views are {', '.join(_VIEWS)}; not '{shorten(self.view)}'.")
        if not (isinstance(self.seed, Integral) and self.seed >= 0):
            raise InputError(f"The seed is a whole number from 0 up, not {shorten(self.seed)}.")
        self.filters.check(configuration)
        if self.filters and self.view not in (None, "unsatisfied"):
            raise InputError(f"Filters apply to the view 'unsatisfied', and not to '{self.view}'.")
        if not self.assignment and (self.filters or self.view not in (None, "all")):
            raise InputError("Without the assignment, only all the contexts can be drawn.")
        if self.view == "all" or not self.assignment:
            _require_drawable(configuration)

    def draw(self, configuration: Configuration, result: Result | None, *notes: str) -> Picture:
        whole = counted(len(configuration.contexts), "context")
        if result is None:
            caption = f"{whole}, {counted(configuration._vertices, 'observable')}"
            return self._diagram("all", Subject(configuration, None), [caption, *notes])
        bounds = f"{whole}, {_bounds(result)}"
        whose = "an optimal assignment" if result.exact else "the best assignment found"
        best = [] if result.exact else [f"with {whose}"]
        automatic = self.view is None and not self.filters
        if self.view == "all" or (automatic and is_legible(configuration)):
            return self._diagram("all", Subject(configuration, result._minus), [bounds, *best])
        if self.view != "summary" and (subject := self._unsatisfied(result, automatic)):
            shown = f"{len(subject.configuration.contexts)} of " * bool(self.filters)
            shown += f"the {result.upper} unsatisfied by {whose}"
            return self._diagram("unsatisfied", subject, [bounds, shown])
        canvas = summary(result, [f"{_bounds(result, ',')}, with {whose}"] if self.legend else None)
        return Picture(view="summary", caption=_plain([bounds, "a summary plot"]), _canvas=canvas)

    def _unsatisfied(self, result: Result, automatic: bool) -> Subject | None:
        """None where the choice is ours and a summary is better."""
        configuration = result.configuration
        unlisted = len(configuration.contexts) > limits.LISTED_CONTEXTS
        if automatic and (unlisted or not 0 < result.upper <= _LEGIBLE_MEMBERS):
            return None
        chosen = self.filters.select(result)
        if not len(chosen):
            why = "passes the filters" if result.upper else "is left: the degree is 0"
            raise InputError(f"There is nothing to draw, since no unsatisfied context {why}.")
        part, kept = configuration._part(chosen)
        if automatic and not is_legible(part):
            return None
        _require_drawable(part)
        return Subject(part, result._minus[kept])

    def _diagram(self, view: str, subject: Subject, captions: list[str]) -> Picture:
        configuration = subject.configuration
        if configuration._negated is not None and np.any(configuration._negated):
            captions = [*captions, "signs are those of the unsigned words"]
        layout = lay_out(configuration._system, self.seed, self.effort)
        canvas = diagram(subject, layout, captions if self.legend else None)
        return Picture(view=view, caption=_plain(captions), _canvas=canvas)


def is_legible(configuration: Configuration) -> bool:
    members = _members(configuration)
    sparse = members <= _LEGIBLE_DEGREE * configuration._vertices
    return members <= (_LEGIBLE_MEMBERS if sparse else _LEGIBLE_AT_ANY_DEGREE)


def _members(configuration: Configuration) -> int:
    """How many times a curve would pass through a node."""
    lines = configuration._implied
    return len(configuration._system.members) if lines is None else 3 * lines.count


def _require_drawable(configuration: Configuration) -> None:
    if _members(configuration) > _MOST_MEMBERS:
        raise InputError(
            f"This would draw {counted(len(configuration.contexts), 'context')} with"
            f" {_members(configuration):,} members, and the limit is {_MOST_MEMBERS:,} members."
            " Filter the unsatisfied contexts, or take the view 'summary'."
        )


def _bounds(result: Result, grouping: str = "") -> str:
    if result.exact:
        return f"degree = {result.lower:{grouping}}"
    return f"{result.lower:{grouping}} ≤ degree ≤ {result.upper:{grouping}}"


def _plain(captions: list[str]) -> str:
    return "; ".join(captions).replace("≤", "<=")
