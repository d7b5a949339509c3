"""Observables as nodes and contexts as curves, with a key to long labels and a legend."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import shorten
from hypergrams._core.configuration import ConfigurationData
from hypergrams._draw import curves
from hypergrams._draw.canvas import (
    ACCENT,
    INK,
    PAPER,
    SHADE,
    Canvas,
    Disc,
    Mark,
    Stroke,
    Text,
    text_width,
)
from hypergrams._draw.curves import Layout, Points

_LABEL_SIZE, _NOTE_SIZE, _LEGEND_SIZE = 9.0, 7.0, 8.0
_LEADING = 1.5 * _LEGEND_SIZE
_MARGIN = 6.0
_SWATCH = 20.0
_DASH, _LONG_DASH = 4.7, 11.0
_SHORT_DASHES_UP_TO = 30
_NARROWEST = 190.0
_LONGEST_IN_NODE = 6
_LONGEST_IN_KEY = 100
_VALUES_WRITTEN_UP_TO = 30
_BEAD = 1.5
_STRAIGHT_ON = math.cos(math.radians(42))

_Rows = list[tuple[str, float]]
"""Lines of text, each with its size."""


@dataclass(frozen=True, eq=False)
class Subject:
    """Listed contexts, with the vertices that are assigned -1 if an assignment is shown."""

    configuration: ConfigurationData
    minus: Bits | None


def diagram(subject: Subject, layout: Layout, captions: Sequence[str] | None) -> Canvas:
    """There is a legend only if there are captions."""
    labels, key = _labels(subject, layout)
    radius = max(map(_radius, labels))
    low, high = (radius * corner for corner in layout.bounds())
    layout = layout.moved(0, radius)
    marks: list[Mark] = [*_strokes(subject, layout)]
    for vertex, (centre, rows) in enumerate(zip(layout.positions.tolist(), labels, strict=True)):
        shaded = subject.minus is not None and subject.minus[vertex]
        marks += [Disc(centre, radius, SHADE if shaded else PAPER), *_stacked(rows, centre)]
    beads = _beads(layout, radius + _BEAD)
    marks += [Disc(at, _BEAD, INK) for at in beads]
    footer = _Footer(complex((low.real + high.real) / 2, low.imag - 4), (high - low).real)
    footer.key(key)
    if captions is not None:
        footer.legend(_legend(subject) + [(Disc(6, _BEAD, INK), "end of a context")] * bool(beads))
        footer.captions(captions)
    half = max(footer.width, (high - low).real) / 2 + _MARGIN
    return Canvas(
        footer.at - complex(half, _MARGIN - 4 * (not footer.marks)),
        complex(footer.at.real + half, high.imag + _MARGIN),
        marks + footer.marks,
    )


def _labels(subject: Subject, layout: Layout) -> tuple[list[_Rows], list[str]]:
    """What each node says; and the key, which has whatever is too long for the nodes."""
    configuration = subject.configuration
    columns = [
        [shorten(text, _LONGEST_IN_KEY) for text in column]
        for column in (configuration.names, configuration.labels)
        if column is not None and any(text != "" for text in column)
    ]
    inside = [column for column in columns if max(map(len, column)) <= _LONGEST_IN_NODE]
    key = []
    if len(inside) < len(columns) or not columns:
        order = np.arange(configuration.vertices)
        if not inside or inside[0] is not columns[0]:
            # Numbers run as text does, so that the node of an entry is easy to find.
            order = np.lexsort((layout.positions.real, -layout.positions.imag.round(3)))
            columns.insert(0, [str(k + 1) for k in np.argsort(order)])
        inside = columns[:1]
        width = max(map(len, inside[0]))
        entries = ([column[vertex] for column in columns] for vertex in order)
        key = [f"{tag:>{width}}: {' = '.join(rest)}" for tag, *rest in entries if rest]
    sizes = [_NOTE_SIZE, _LABEL_SIZE][-len(inside) :]
    if subject.minus is not None and len(subject.minus) <= _VALUES_WRITTEN_UP_TO:
        inside, sizes = (
            [*inside, ["−1" if m else "+1" for m in subject.minus]],
            [*sizes, _NOTE_SIZE],
        )
    return [list(zip(texts, sizes, strict=True)) for texts in zip(*inside, strict=True)], key


def _stacked(rows: _Rows, centre: complex) -> list[Text]:
    """Capitals are about three quarters of the size of their font."""
    gap = 2.6
    level = (sum(0.73 * size + gap for _, size in rows) - gap) / 2
    texts = []
    for text, size in rows:
        level -= 0.73 * size
        texts.append(Text(centre + 1j * level, text, size, "center", mono=True))
        level -= gap
    return texts


def _radius(rows: _Rows) -> float:
    corners = (
        complex(text_width(row.text, row.size, mono=True) / 2, row.at.imag + top * row.size)
        for row in _stacked(rows, 0)
        for top in (0, 0.73)
    )
    return max(9.5, max(map(abs, corners)) + 1.8)


def _strokes(subject: Subject, layout: Layout) -> list[Stroke]:
    system = subject.configuration.system
    broken = np.zeros(len(system), np.bool_)
    if subject.minus is not None:
        broken = system.unsatisfied(subject.minus)
    dash = _dash(subject)
    strokes = [
        _stroke(curve, negative=bool(negative), dash=dash * unsatisfied)
        for curve, negative, unsatisfied in zip(layout.curves, system.negative, broken, strict=True)
    ]
    # A double line hides what it crosses, so it goes underneath.
    return sorted(strokes, key=lambda stroke: (not stroke.double, stroke.dash))


def _beads(layout: Layout, radius: float) -> list[complex]:
    """The ends of the curves, if any could be taken to go on through its node as another curve."""
    arms: dict[int, list[tuple[complex, bool]]] = defaultdict(list)
    for curve in layout.curves:
        for way in () if curves.is_ring(curve) else (curve, curve[::-1]):
            for start in range(0, len(way) - 1, 3):
                vertex = int(np.argmin(np.abs(layout.positions - way[start])))
                arms[vertex].append((curves.rim(way[start : start + 4], radius), start == 0))
    ends = [(vertex, arm) for vertex, around in arms.items() for arm, is_end in around if is_end]
    if any((arm / other).real < -_STRAIGHT_ON for v, arm in ends for other, _ in arms[v]):
        return [complex(layout.positions[vertex] + arm) for vertex, arm in ends]
    return []


def _dash(subject: Subject) -> float:
    """Where every curve is dashed, long dashes are easier to follow."""
    system = subject.configuration.system
    every = subject.minus is not None and system.violated(subject.minus) == len(system)
    return _LONG_DASH if every and len(system) > _SHORT_DASHES_UP_TO else _DASH


def _stroke(curve: Points, *, negative: bool = False, dash: float = 0) -> Stroke:
    stroke = Stroke(curve, width=0.6 if negative else 0.75, double=negative)
    if dash:
        return replace(stroke, colour=ACCENT, width=stroke.width + 0.2, dash=dash)
    return stroke


def _legend(subject: Subject) -> list[tuple[Stroke | Disc, str]]:
    system, minus = subject.configuration.system, subject.minus
    swatch, dash = curves.straight(np.array([0, _SWATCH - 2], np.complex128)), _dash(subject)
    entries: list[tuple[Stroke | Disc, str]] = []
    if system.negative.any():
        every = minus is not None and bool(system.unsatisfied(minus).all())
        entries.append((_stroke(swatch, negative=True, dash=dash * every), "negative"))
    if minus is not None and system.violated(minus):
        entries.append((_stroke(swatch, dash=dash), "unsatisfied"))
    if minus is not None and len(minus) > _VALUES_WRITTEN_UP_TO:
        entries.append((Disc(4, 4, PAPER), "value +1"))
    if minus is not None and minus.any():
        entries.append((Disc(4, 4, SHADE), "value −1"))
    return entries


class _Footer:
    """Centred rows under the picture. `at` is the middle of the bottom edge so far."""

    def __init__(self, at: complex, room: float) -> None:
        self.at, self.width = at, 0.0
        self.marks: list[Mark] = []
        self._room = max(room, _NARROWEST)

    def key(self, entries: list[str]) -> None:
        if not entries:
            return
        step = max(text_width(entry, _LEGEND_SIZE, mono=True) for entry in entries) + 10
        rows = math.ceil(len(entries) / max(1, int((self._room + 10) // step)))
        for row in range(rows):
            left = self._row(math.ceil(len(entries) / rows) * step - 10, 1.25 * _LEGEND_SIZE)
            for column, entry in enumerate(entries[row::rows]):
                indent = text_width(entry, _LEGEND_SIZE, mono=True) - text_width(
                    entry.lstrip(), _LEGEND_SIZE, mono=True
                )
                at = left + column * step + indent
                self.marks.append(Text(at, entry.lstrip(), _LEGEND_SIZE, mono=True))
        self.at -= 3j

    def legend(self, entries: list[tuple[Stroke | Disc, str]]) -> None:
        if not entries:
            return
        indents = [_SWATCH + 2 if isinstance(mark, Stroke) else 12 for mark, _ in entries]
        widths = [text_width(text, _LEGEND_SIZE) + 8 for _, text in entries]
        at = self._row(sum(indents) + sum(widths) - 8, _LEADING)
        for (mark, text), indent, width in zip(entries, indents, widths, strict=True):
            middle = at + 0.3j * _LEGEND_SIZE
            if isinstance(mark, Stroke):
                self.marks.append(replace(mark, curve=mark.curve + middle))
            else:
                self.marks.append(replace(mark, centre=mark.centre + middle))
            self.marks.append(Text(at + indent, text, _LEGEND_SIZE))
            at += indent + width

    def captions(self, lines: Sequence[str]) -> None:
        for line in lines:
            self._row(text_width(line, _LEGEND_SIZE), _LEADING)
            self.marks.append(Text(self.at, line, _LEGEND_SIZE, "center"))

    def _row(self, width: float, height: float) -> complex:
        """Make room for a row, and give the left end of its baseline."""
        self.at -= 1j * height
        self.width = max(self.width, width)
        return self.at - width / 2
