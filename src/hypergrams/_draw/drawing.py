"""Choosing what can be shown legibly, and drawing it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._analysis.unsatisfied import Filters, point_degrees, vertex_of
from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._base.wording import assignment_text, counted
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.result import ResultData
from hypergrams._draw.canvas import Canvas
from hypergrams._draw.curves import Layout
from hypergrams._draw.diagram import Subject, diagram
from hypergrams._draw.highlight import highlighted_contexts
from hypergrams._draw.labels import title_of
from hypergrams._draw.layout import lay_out
from hypergrams._draw.request import (
    HIGHLIGHT_ADVICE,
    LEGIBLE_IF_SPARSE,
    Request,
    has_classical_layout,
    is_legible,
    require_drawable,
)
from hypergrams._draw.summary import summary

UNSIGNED_NOTE = "signs are those of the unsigned words"


@dataclass(frozen=True, eq=False)
class Drawing:
    """What is to be shown. The layout waits until a format needs it.

    Attributes:
        result: None where the configuration is shown alone.
        chosen: The numbers of the contexts that are drawn; None in a summary.
        notes: Further lines for the caption.
    """

    request: Request
    configuration: ConfigurationData
    result: ResultData | None
    view: str
    chosen: Indices | None
    notes: tuple[str, ...] = ()

    @property
    def headline(self) -> str:
        """The size of the configuration, and what is proved of its degree."""
        size = counted(self.configuration.context_count, "context")
        if self.result is None:
            return f"{size}, {counted(self.configuration.vertices, 'observable')}"
        return f"{size}, {_bounds(self.result)}"

    @property
    def assignment(self) -> str:
        """What the captions call the assignment."""
        assert self.result is not None
        return assignment_text(exact=self.result.exact, own=self.request.own)

    @property
    def caption(self) -> str:
        """The captions on one line, in ASCII but for the name of an observable."""
        return "; ".join(self._captions()).replace("≤", "<=")

    @cached_property
    def highlighted(self) -> Bits | None:
        """Which contexts of the whole configuration are highlighted, if any are."""
        other = self.request.highlight
        return None if other is None else highlighted_contexts(self.configuration, other)

    @cached_property
    def subject(self) -> Subject:
        assert self.chosen is not None
        part, kept = self.configuration.part(self.chosen)
        highlighted = None if self.highlighted is None else self.highlighted[self.chosen]
        if self.result is None:
            return Subject(part, None, highlighted)
        filters = self.request.filters
        by_degree = filters.point_degree is not None or filters.line_type is not None
        degrees = point_degrees(self.result)[kept] if by_degree else None
        return Subject(part, self.result.minus[kept], highlighted, degrees)

    @cached_property
    def layout(self) -> Layout:
        require_drawable(self.subject.configuration)
        system, request = self.subject.configuration.system, self.request
        return lay_out(system, self.subject.unsatisfied, request.seed, request.effort)

    @cached_property
    def canvas(self) -> Canvas:
        legend = self.request.legend
        if self.chosen is not None:
            canvas = diagram(self.subject, self.layout, self._captions() if legend else None)
        else:
            assert self.result is not None
            caption = f"{_bounds(self.result, thousands=',')}, with {self.assignment}"
            canvas = summary(self.result, caption if legend else None)
        return replace(canvas, width=self.request.width)

    def _captions(self) -> list[str]:
        if self.chosen is None:
            return [self.headline, "a summary plot"]
        captions, result = [self.headline], self.result
        if result is not None and self.view == "unsatisfied":
            shown = f"the {result.unsatisfied_count} unsatisfied by {self.assignment}"
            captions.append(f"{len(self.chosen)} of {shown}" if self.request.filters else shown)
        elif result is not None and self.view == "highlighted":
            captions.append(f"{self.assignment} leaves {result.unsatisfied_count} unsatisfied")
        elif result is not None and (self.request.own or not result.exact):
            captions.append(f"with {self.assignment}")
        captions += _filter_captions(self.request.filters, self.configuration)
        if self.highlighted is not None:
            captions.append(self._highlight_caption(self.highlighted))
        captions += self.notes
        negated = self.subject.configuration.negated
        return [*captions, UNSIGNED_NOTE] if negated is not None and negated.any() else captions

    def _highlight_caption(self, highlighted: Bits) -> str:
        total, shown = int(highlighted.sum()), int(highlighted[self.chosen].sum())
        contexts = counted(total, "highlighted context")
        if self.view == "highlighted":
            return f"only the {contexts}"
        return f"with {contexts}" if shown == total else f"with {shown} of the {contexts}"


def choose(
    request: Request, configuration: ConfigurationData, result: ResultData | None, *notes: str
) -> Drawing:
    """The drawing of a result; or of the configuration alone, with `notes` in its caption."""
    automatic = request.view is None and not request.filters
    # A highlight is best seen inside the whole.
    shows_all = is_legible(configuration) or (
        request.highlight is not None and has_classical_layout(configuration)
    )
    # A page has no summary to fall back on where the degree is 0.
    if (
        result is None
        or request.view == "all"
        or (automatic and (shows_all or (request.page and not result.upper)))
    ):
        everything = np.arange(configuration.context_count)
        return Drawing(request, configuration, result, "all", everything, notes)
    chosen = None
    if request.view in (None, "unsatisfied"):
        chosen = _unsatisfied(request, result, only_if_legible=automatic and not request.page)
    view = "summary" if chosen is None else "unsatisfied"
    drawing = Drawing(request, configuration, result, view, chosen)
    marked = drawing.highlighted
    # Unless the user chose the contexts, a picture must show some of the highlighted ones.
    if marked is None or (chosen is not None and (not automatic or marked[chosen].any())):
        return drawing
    drawing = replace(drawing, view="highlighted", chosen=np.flatnonzero(marked))
    if not request.page:
        require_drawable(drawing.subject.configuration, HIGHLIGHT_ADVICE)
    return drawing


def _unsatisfied(request: Request, result: ResultData, *, only_if_legible: bool) -> Indices | None:
    """The unsatisfied contexts that pass the filters; None if a summary is drawn instead."""
    configuration = result.configuration
    unlisted = configuration.context_count > limits.LISTED_CONTEXTS
    if only_if_legible and (unlisted or not 0 < result.unsatisfied_count <= LEGIBLE_IF_SPARSE):
        return None
    chosen = request.filters.select(result)
    if not len(chosen):
        why = "passes the filters" if result.upper else "is left: the degree is 0"
        raise InputError(f"There is nothing to draw, since no unsatisfied context {why}.")
    part = configuration.part(chosen)[0]
    if only_if_legible and not is_legible(part):
        return None
    if not request.page:
        require_drawable(part)
    return chosen


def _filter_captions(filters: Filters, configuration: ConfigurationData) -> list[str]:
    kinds = []
    if filters.observable is not None:
        vertex = vertex_of(configuration, filters.observable)
        kinds.append(f"that hold {title_of(configuration, vertex)}")
    if filters.point_degree is not None:
        kinds.append(f"with a point of degree {filters.point_degree}")
    if filters.line_type is not None:
        kinds.append(f"of line type {','.join(map(str, sorted(filters.line_type)))}")
    if filters.symmetric:
        kinds.append("whose words all have an even number of Y")
    return [f"only those {kind}" for kind in kinds]


def _bounds(result: ResultData, thousands: str = "") -> str:
    """What is proved of the degree, with this separator of thousands."""
    lower, upper = (f"{b:{thousands}}" if isinstance(b, int) else str(b) for b in result.bounds)
    degree = "weighted degree" if result.configuration.is_weighted else "degree"
    return f"{degree} = {lower}" if result.exact else f"{lower} ≤ {degree} ≤ {upper}"
