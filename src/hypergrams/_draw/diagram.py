"""Observables as nodes and contexts as curves, with a key to long labels and a legend.

Lengths and font sizes are in points.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.configuration import ConfigurationData
from hypergrams._draw import curves
from hypergrams._draw.canvas import Canvas, Colour, Disc, Mark, Stroke, Text, text_width
from hypergrams._draw.curves import Layout, Points
from hypergrams._draw.labels import Labels, labels_of
from hypergrams._draw.orbits import Colouring, colour_by_orbit

FOOTER_SIZE, MARGIN, END_DOT_RADIUS = 8.0, 6.0, 1.5
_FOOTER_GAP, _NARROWEST_KEY = 4.0, 190.0
_SWATCH_LENGTH, _SWATCH_RADIUS = 18, 4
_DASH = 4.7
BAND_WIDTH = 6.5
STRAIGHT_ON = math.cos(math.radians(42))  # A smaller change of direction looks like one curve.
# A *badge* is a small disc on the rim of a node, with its point degree. Its centre is the reach
# beyond that rim, and its text has its baseline the drop below that centre.
BADGE_RADIUS, BADGE_REACH, BADGE_SIZE, BADGE_DROP = 5.8, 3.5, 7.0, 2.5
BADGE_FILLS = Colour.AMBER, Colour.SKY, Colour.ROSE, Colour.MOSS, Colour.RULE

_LegendEntry = tuple[Stroke | Disc, str]
"""A sample of a mark, drawn from the origin, and what it means."""


@dataclass(frozen=True, eq=False)
class Subject:
    """Listed contexts, and what is shown on them.

    Attributes:
        minus: The vertices that are assigned -1, if an assignment is shown.
        highlighted: Which contexts have a band under them, if any do.
        point_degrees: Those of the whole unsatisfied part, if they are shown.
    """

    configuration: ConfigurationData
    minus: Bits | None
    highlighted: Bits | None = None
    point_degrees: Indices | None = None

    @cached_property
    def unsatisfied(self) -> Bits:
        """Which contexts are shown as unsatisfied."""
        if self.minus is None:
            return np.zeros(self.configuration.context_count, np.bool_)
        return self.configuration.system.unsatisfied(self.minus)


def diagram(subject: Subject, layout: Layout, captions: Sequence[str] | None) -> Canvas:
    """The subject in this layout. There is a legend only if there are captions."""
    labels = labels_of(subject.configuration, subject.minus, layout.positions)
    colouring = colouring_of(subject, layout)
    radius = labels.radius
    low, high = (radius * corner for corner in layout.bounds())
    layout = layout.scaled(radius)
    marks: list[Mark] = [*_bands(subject, layout), *_strokes(subject, layout, colouring)]
    for vertex, centre in enumerate(layout.positions.tolist()):
        shaded = subject.minus is not None and subject.minus[vertex]
        marks += [Disc(centre, radius, Colour.SHADE if shaded else Colour.PAPER)]
        marks += [replace(text, at=text.at + centre) for text in labels.texts[vertex]]
    end_dots = _end_dots(layout, radius + END_DOT_RADIUS)
    marks += [Disc(at, END_DOT_RADIUS, Colour.INK) for at in end_dots]
    if subject.point_degrees is not None:
        marks += _badges(subject.point_degrees, layout.positions, radius)

    width = (high - low).real
    footer = _Footer(complex((low.real + high.real) / 2, low.imag - _FOOTER_GAP))
    footer.add_key(list(labels.key.values()), room=max(width, _NARROWEST_KEY))
    if captions is not None:
        footer.add_legend(_legend(subject, labels, colouring, has_end_dots=bool(end_dots)))
        footer.add_captions(captions)
    side = max(footer.width, width) / 2 + MARGIN
    below = MARGIN if footer.marks else MARGIN - _FOOTER_GAP
    top_right = complex(footer.bottom.real + side, high.imag + MARGIN)
    return Canvas(footer.bottom - complex(side, below), top_right, marks + footer.marks)


def colouring_of(subject: Subject, layout: Layout) -> Colouring | None:
    """Colours if all the contexts are unsatisfied, since dashes would then tell nothing."""
    if not subject.unsatisfied.all():
        return None
    return colour_by_orbit(subject.configuration.system, layout.positions)


def context_stroke(
    curve: Points, *, negative: bool, unsatisfied: bool, solid: Colour | None = None
) -> Stroke:
    """An unsatisfied context is dashed, unless it is given a colour in which to be solid."""
    stroke = Stroke(curve, width=0.6 if negative else 0.75, double=negative)
    if not unsatisfied:
        return stroke
    colour, dash = (Colour.ACCENT, _DASH) if solid is None else (solid, 0)
    return replace(stroke, colour=colour, width=stroke.width + 0.2, dash=dash)


def _bands(subject: Subject, layout: Layout) -> list[Stroke]:
    """A wide, pale line for each highlighted context. It needs no colour to be seen."""
    marked = [] if subject.highlighted is None else np.flatnonzero(subject.highlighted).tolist()
    return [Stroke(layout.curves[k], Colour.BAND, BAND_WIDTH) for k in marked]


def _strokes(subject: Subject, layout: Layout, colouring: Colouring | None) -> list[Stroke]:
    """A stroke for each context, in the order of drawing."""
    strokes = [
        context_stroke(
            curve,
            negative=bool(subject.configuration.system.negative[k]),
            unsatisfied=bool(subject.unsatisfied[k]),
            solid=colouring.colours[k] if colouring else None,
        )
        for k, curve in enumerate(layout.curves)
    ]
    # A double line hides what it crosses, so it goes underneath.
    return sorted(strokes, key=lambda stroke: (not stroke.double, stroke.dash))


def _badges(degrees: Indices, positions: Points, radius: float) -> list[Mark]:
    """Each degree has its own fill, as far as those go, so that kinds of point show from afar."""
    centres = positions + (radius + BADGE_REACH) * np.exp(0.25j * np.pi)
    ranks = np.unique(degrees, return_inverse=True)[1]
    marks: list[Mark] = []
    for centre, degree, rank in zip(centres.tolist(), degrees, ranks, strict=True):
        marks.append(Disc(centre, BADGE_RADIUS, BADGE_FILLS[rank % len(BADGE_FILLS)]))
        marks.append(Text(centre - 1j * BADGE_DROP, str(degree), BADGE_SIZE, "center"))
    return marks


def _end_dots(layout: Layout, radius: float) -> list[complex]:
    """Where to mark the ends of the curves; nowhere, unless one seems to go on as another curve.

    An *arm* is the point, relative to a node's centre, at which a curve is `radius` from it.
    """
    arms: dict[int, list[tuple[complex, bool]]] = defaultdict(list)
    for curve in layout.curves:
        if curves.is_ring(curve):
            continue
        for direction in (curve, curve[::-1]):
            for index, segment in enumerate(curves.segments(direction)):
                vertex = int(np.argmin(np.abs(layout.positions - segment[0])))
                arms[vertex].append((curves.exit_point(segment, radius), index == 0))
    ends = [(vertex, arm) for vertex, around in arms.items() for arm, is_end in around if is_end]
    # All arms have one length, so the real part of a ratio is the cosine of the angle between two.
    if any((arm / other).real < -STRAIGHT_ON for vertex, arm in ends for other, _ in arms[vertex]):
        return [complex(layout.positions[vertex] + arm) for vertex, arm in ends]
    return []


def _legend(
    subject: Subject, labels: Labels, colouring: Colouring | None, *, has_end_dots: bool
) -> list[_LegendEntry]:
    """An entry for each kind of mark that the picture has, and that needs explaining."""
    line, minus = curves.line(0, _SWATCH_LENGTH), subject.minus
    solid = Colour.ACCENT if colouring else None
    entries: list[_LegendEntry] = []
    if subject.configuration.system.negative.any():
        sample = context_stroke(line, negative=True, unsatisfied=bool(colouring), solid=solid)
        entries.append((sample, "negative"))
    if subject.unsatisfied.any():
        sample = context_stroke(line, negative=False, unsatisfied=True, solid=solid)
        entries.append((sample, colouring.meaning if colouring else "unsatisfied"))
    if subject.highlighted is not None and subject.highlighted.any():
        entries.append((Stroke(line, Colour.BAND, BAND_WIDTH), "highlighted"))
    if minus is not None and not labels.has_values:
        entries.append((Disc(_SWATCH_RADIUS, _SWATCH_RADIUS, Colour.PAPER), "value +1"))
    if minus is not None and minus.any():
        entries.append((Disc(_SWATCH_RADIUS, _SWATCH_RADIUS, Colour.SHADE), "value −1"))
    if subject.point_degrees is not None:
        entries.append((Disc(_SWATCH_RADIUS, _SWATCH_RADIUS, BADGE_FILLS[0]), "point degree"))
    if has_end_dots:
        entries.append((Disc(_SWATCH_RADIUS + 2, END_DOT_RADIUS, Colour.INK), "end of a context"))
    return entries


class _Footer:
    """Centred rows of text under the picture, added from the top down.

    Attributes:
        bottom: The middle of the bottom edge so far.
        width: That of the widest row so far.
    """

    def __init__(self, top: complex) -> None:
        self.bottom, self.width = top, 0.0
        self.marks: list[Mark] = []

    def add_key(self, entries: list[str], room: float) -> None:
        """The entries run down each column, in as many columns as fit the room."""
        if not entries:
            return
        gap, space = 10, text_width(" ", FOOTER_SIZE, mono=True)
        step = max(text_width(entry, FOOTER_SIZE, mono=True) for entry in entries) + gap
        rows = math.ceil(len(entries) / max(1, int((room + gap) // step)))
        for row in range(rows):
            left = self._add_row(math.ceil(len(entries) / rows) * step - gap, spacing=1.25)
            for column, entry in enumerate(entries[row::rows]):
                # SVG and TeX drop leading spaces, so these become an indent.
                text = entry.lstrip()
                at = left + column * step + space * (len(entry) - len(text))
                self.marks.append(Text(at, text, FOOTER_SIZE, mono=True))
        self.bottom -= 3j

    def add_legend(self, entries: list[_LegendEntry]) -> None:
        """The entries go side by side in one row."""
        if not entries:
            return
        gap, after_line, after_disc = 8, _SWATCH_LENGTH + 4, 2 * _SWATCH_RADIUS + 4
        indents = [after_line if isinstance(mark, Stroke) else after_disc for mark, _ in entries]
        widths = [text_width(text, FOOTER_SIZE) + gap for _, text in entries]
        at = self._add_row(sum(indents) + sum(widths) - gap)
        for (mark, text), indent, width in zip(entries, indents, widths, strict=True):
            middle = at + 0.3j * FOOTER_SIZE
            if isinstance(mark, Stroke):
                self.marks.append(replace(mark, curve=mark.curve + middle))
            else:
                self.marks.append(replace(mark, centre=mark.centre + middle))
            self.marks.append(Text(at + indent, text, FOOTER_SIZE))
            at += indent + width

    def add_captions(self, lines: Sequence[str]) -> None:
        for line in lines:
            self._add_row(text_width(line, FOOTER_SIZE))
            self.marks.append(Text(self.bottom, line, FOOTER_SIZE, "center"))

    def _add_row(self, width: float, spacing: float = 1.5) -> complex:
        """Make room for a row, `spacing` font sizes high, and give the left end of its baseline."""
        self.bottom -= 1j * spacing * FOOTER_SIZE
        self.width = max(self.width, width)
        return self.bottom - width / 2
