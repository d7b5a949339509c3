"""Observables as nodes and contexts as curves, with a key to long labels and a legend.

Lengths and font sizes are in points.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import shorten
from hypergrams._core.configuration import ConfigurationData
from hypergrams._draw import curves
from hypergrams._draw.canvas import Canvas, Colour, Disc, Mark, Stroke, Text, text_width
from hypergrams._draw.curves import Layout, Points

_LABEL_SIZE, _NOTE_SIZE, _FOOTER_SIZE = 9.0, 7.0, 8.0
_CAPITAL_HEIGHT = 0.73  # As a share of the font size.
_SMALLEST_RADIUS, _NODE_PADDING, _ROW_GAP = 9.5, 1.8, 2.6
_MARGIN, _FOOTER_GAP, _NARROWEST_KEY = 6.0, 4.0, 190.0
_SWATCH_LENGTH, _SWATCH_RADIUS, _END_DOT_RADIUS = 18, 4, 1.5
_DASH, _LONG_DASH, _SHORT_DASHES_UP_TO = 4.7, 11.0, 30
_LONGEST_IN_NODE, _LONGEST_IN_KEY = 6, 100  # In characters.
_VALUES_WRITTEN_UP_TO = 30  # With more nodes than this, only the shade shows a value.
_STRAIGHT_ON = math.cos(math.radians(42))  # A smaller change of direction looks like one curve.

_Rows = list[tuple[str, float]]
"""The lines of text in a node, each with its font size."""

_LegendEntry = tuple[Stroke | Disc, str]
"""A sample of a mark, drawn from the origin, and what it means."""


@dataclass(frozen=True, eq=False)
class Subject:
    """Listed contexts, with the vertices that are assigned -1 if an assignment is shown."""

    configuration: ConfigurationData
    minus: Bits | None

    @cached_property
    def unsatisfied(self) -> Bits:
        """Which contexts are shown as unsatisfied."""
        if self.minus is None:
            return np.zeros(self.configuration.context_count, np.bool_)
        return self.configuration.system.unsatisfied(self.minus)


def diagram(subject: Subject, layout: Layout, captions: Sequence[str] | None) -> Canvas:
    """The subject in this layout. There is a legend only if there are captions."""
    columns, key = _columns_and_key(subject.configuration, layout.positions)
    labels = _node_rows(columns, subject.minus)
    radius = max(map(_radius, labels))
    low, high = (radius * corner for corner in layout.bounds())
    layout = layout.scaled(radius)
    marks: list[Mark] = [*_strokes(subject, layout)]
    for vertex, (centre, rows) in enumerate(zip(layout.positions.tolist(), labels, strict=True)):
        shaded = subject.minus is not None and subject.minus[vertex]
        marks += [Disc(centre, radius, Colour.SHADE if shaded else Colour.PAPER)]
        marks += _stacked(rows, centre)
    end_dots = _end_dots(layout, radius + _END_DOT_RADIUS)
    marks += [Disc(at, _END_DOT_RADIUS, Colour.INK) for at in end_dots]

    width = (high - low).real
    footer = _Footer(complex((low.real + high.real) / 2, low.imag - _FOOTER_GAP))
    footer.add_key(key, room=max(width, _NARROWEST_KEY))
    if captions is not None:
        footer.add_legend(_legend(subject, has_end_dots=bool(end_dots)))
        footer.add_captions(captions)
    side = max(footer.width, width) / 2 + _MARGIN
    below = _MARGIN if footer.marks else _MARGIN - _FOOTER_GAP
    top_right = complex(footer.bottom.real + side, high.imag + _MARGIN)
    return Canvas(footer.bottom - complex(side, below), top_right, marks + footer.marks)


def _columns_and_key(
    configuration: ConfigurationData, positions: Points
) -> tuple[list[list[str]], list[str]]:
    """The columns of text for the nodes, and the key, which has whatever is too long for them.

    A *column* has a text for each vertex: its name, its word, or its number in the key.
    """
    columns = [
        [shorten(text, _LONGEST_IN_KEY) for text in column]
        for column in (configuration.names, configuration.labels)
        if column is not None and any(text != "" for text in column)
    ]
    fits = [max(map(len, column)) <= _LONGEST_IN_NODE for column in columns]
    if columns and all(fits):
        return columns, []
    order = np.arange(configuration.vertices)
    if not columns or not fits[0]:
        # Numbers run in reading order, so that the node of an entry is easy to find.
        order = np.lexsort((positions.real, -positions.imag.round(3)))
        columns.insert(0, [str(k + 1) for k in np.argsort(order)])
    width = max(map(len, columns[0]))
    entries = ([column[vertex] for column in columns] for vertex in order)
    return columns[:1], [f"{tag:>{width}}: {' = '.join(rest)}" for tag, *rest in entries if rest]


def _node_rows(columns: list[list[str]], minus: Bits | None) -> list[_Rows]:
    """What each node says: its label, any name in small type above it, and any value below."""
    sizes = [_LABEL_SIZE] if len(columns) == 1 else [_NOTE_SIZE, _LABEL_SIZE]
    if minus is not None and len(minus) <= _VALUES_WRITTEN_UP_TO:
        columns = [*columns, ["−1" if is_minus else "+1" for is_minus in minus]]
        sizes.append(_NOTE_SIZE)
    return [list(zip(texts, sizes, strict=True)) for texts in zip(*columns, strict=True)]


def _stacked(rows: _Rows, centre: complex) -> list[Text]:
    """The rows one above another, centred on a point."""
    level = (sum(_CAPITAL_HEIGHT * size + _ROW_GAP for _, size in rows) - _ROW_GAP) / 2
    texts = []
    for text, size in rows:
        level -= _CAPITAL_HEIGHT * size
        texts.append(Text(centre + 1j * level, text, size, "center", mono=True))
        level -= _ROW_GAP
    return texts


def _radius(rows: _Rows) -> float:
    """The radius of a node that holds the corners of all these rows."""
    corners = (
        complex(text_width(row.text, row.size, mono=True) / 2, row.at.imag + height * row.size)
        for row in _stacked(rows, 0)
        for height in (0, _CAPITAL_HEIGHT)
    )
    return max(_SMALLEST_RADIUS, max(map(abs, corners)) + _NODE_PADDING)


def _strokes(subject: Subject, layout: Layout) -> list[Stroke]:
    """A stroke for each context, in the order of drawing."""
    negative, unsatisfied = subject.configuration.system.negative, subject.unsatisfied
    strokes = [
        _stroke(subject, curve, negative=bool(negative[k]), dashed=bool(unsatisfied[k]))
        for k, curve in enumerate(layout.curves)
    ]
    # A double line hides what it crosses, so it goes underneath.
    return sorted(strokes, key=lambda stroke: (not stroke.double, stroke.dash))


def _stroke(subject: Subject, curve: Points, *, negative: bool, dashed: bool) -> Stroke:
    stroke = Stroke(curve, width=0.6 if negative else 0.75, double=negative)
    if not dashed:
        return stroke
    # Where many curves are all dashed, long dashes are easier to follow.
    crowded = len(subject.unsatisfied) > _SHORT_DASHES_UP_TO and subject.unsatisfied.all()
    dash = _LONG_DASH if crowded else _DASH
    return replace(stroke, colour=Colour.ACCENT, width=stroke.width + 0.2, dash=dash)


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
    if any((arm / other).real < -_STRAIGHT_ON for vertex, arm in ends for other, _ in arms[vertex]):
        return [complex(layout.positions[vertex] + arm) for vertex, arm in ends]
    return []


def _legend(subject: Subject, *, has_end_dots: bool) -> list[_LegendEntry]:
    """An entry for each kind of mark that the picture has, and that needs explaining."""
    line, minus = curves.line(0, _SWATCH_LENGTH), subject.minus
    entries: list[_LegendEntry] = []
    if subject.configuration.system.negative.any():
        all_dashed = bool(subject.unsatisfied.all())
        entries.append((_stroke(subject, line, negative=True, dashed=all_dashed), "negative"))
    if subject.unsatisfied.any():
        entries.append((_stroke(subject, line, negative=False, dashed=True), "unsatisfied"))
    if minus is not None and len(minus) > _VALUES_WRITTEN_UP_TO:
        entries.append((Disc(_SWATCH_RADIUS, _SWATCH_RADIUS, Colour.PAPER), "value +1"))
    if minus is not None and minus.any():
        entries.append((Disc(_SWATCH_RADIUS, _SWATCH_RADIUS, Colour.SHADE), "value −1"))
    if has_end_dots:
        entries.append((Disc(_SWATCH_RADIUS + 2, _END_DOT_RADIUS, Colour.INK), "end of a context"))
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
        gap, space = 10, text_width(" ", _FOOTER_SIZE, mono=True)
        step = max(text_width(entry, _FOOTER_SIZE, mono=True) for entry in entries) + gap
        rows = math.ceil(len(entries) / max(1, int((room + gap) // step)))
        for row in range(rows):
            left = self._add_row(math.ceil(len(entries) / rows) * step - gap, spacing=1.25)
            for column, entry in enumerate(entries[row::rows]):
                # SVG and TeX drop leading spaces, so these become an indent.
                text = entry.lstrip()
                at = left + column * step + space * (len(entry) - len(text))
                self.marks.append(Text(at, text, _FOOTER_SIZE, mono=True))
        self.bottom -= 3j

    def add_legend(self, entries: list[_LegendEntry]) -> None:
        """The entries go side by side in one row."""
        if not entries:
            return
        gap, after_line, after_disc = 8, _SWATCH_LENGTH + 4, 2 * _SWATCH_RADIUS + 4
        indents = [after_line if isinstance(mark, Stroke) else after_disc for mark, _ in entries]
        widths = [text_width(text, _FOOTER_SIZE) + gap for _, text in entries]
        at = self._add_row(sum(indents) + sum(widths) - gap)
        for (mark, text), indent, width in zip(entries, indents, widths, strict=True):
            middle = at + 0.3j * _FOOTER_SIZE
            if isinstance(mark, Stroke):
                self.marks.append(replace(mark, curve=mark.curve + middle))
            else:
                self.marks.append(replace(mark, centre=mark.centre + middle))
            self.marks.append(Text(at + indent, text, _FOOTER_SIZE))
            at += indent + width

    def add_captions(self, lines: Sequence[str]) -> None:
        for line in lines:
            self._add_row(text_width(line, _FOOTER_SIZE))
            self.marks.append(Text(self.bottom, line, _FOOTER_SIZE, "center"))

    def _add_row(self, width: float, spacing: float = 1.5) -> complex:
        """Make room for a row, `spacing` font sizes high, and give the left end of its baseline."""
        self.bottom -= 1j * spacing * _FOOTER_SIZE
        self.width = max(self.width, width)
        return self.bottom - width / 2
