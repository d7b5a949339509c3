"""The plot for a result too large to draw: its bounds, and how its violations are spread."""

import math
from collections.abc import Sequence

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._analysis.unsatisfied import point_degrees
from hypergrams._core.result import ResultData
from hypergrams._draw import curves
from hypergrams._draw.canvas import ACCENT, INK, RULE, SHADE, Box, Canvas, Mark, Stroke, Text

_WIDTH, _HEIGHT = 290.0, 130.0
_SIZE = 8.0
_MOST_BARS = 60
_LABELLED_BARS = 7
_FEWEST_SLOTS = 6


def summary(result: ResultData, captions: Sequence[str] | None) -> Canvas:
    marks = _histogram(point_degrees(result)) + _bounds(result, _HEIGHT + 56)
    level = -32.0
    for line in captions or ():
        level -= 12
        marks.append(Text(complex(_WIDTH / 2, level), line, _SIZE, "center"))
    return Canvas(complex(-54, level - 6), complex(_WIDTH + 16, _HEIGHT + 86), marks)


def _bounds(result: ResultData, level: float) -> list[Mark]:
    """One bar for all the contexts: the lower bound, the gap to the upper bound, and the rest."""
    total = result.configuration.context_count
    parts = [
        (result.lower, ACCENT, "unsatisfied" if result.exact else "proved lower bound"),
        (result.upper - result.lower, INK, "gap to the best found"),
        (total - result.upper, RULE, "satisfied"),
    ]
    marks: list[Mark] = [Text(1j * (level + 17), f"{total:,} contexts", _SIZE)]
    left = 0.0
    for count, fill, _ in parts:
        right = left + _WIDTH * count / total
        marks.append(Box(complex(left, level), complex(right, level + 11), fill))
        left = right
    shown = [part for part in parts if part[0]]
    for index, (count, fill, name) in enumerate(shown):
        at = complex((0, 0.36, 0.74)[index] * _WIDTH, level - 13)
        marks.append(Box(at, at + 6 + 6j, fill))
        marks.append(Text(at + 9, name, _SIZE))
        marks.append(Text(at + 9 - 10j, f"{count:,}", _SIZE))
        marks.append(Text(at + 9 - 20j, f"{count / total:.1%}", _SIZE))
    return marks


def _histogram(degrees: Indices) -> list[Mark]:
    """A bar for each point degree where they are few, and otherwise for each range of them."""
    values, counts = np.unique(degrees, return_counts=True)
    across = "unsatisfied contexts that hold the observable"
    few = len(values) <= _LABELLED_BARS
    if few:
        ticks = {float(index): value for index, value in enumerate(values.tolist())}
    else:
        least, most = int(values[0]), int(values[-1])
        step = math.ceil((most - least + 1) / _MOST_BARS)
        # Degrees often share their parity, which bars of odd width would turn into stripes.
        step += step > 1 and step % 2
        counts = np.bincount((degrees - least) // step)
        ticks = {(tick - least + 0.5) / step - 0.5: tick for tick in _ticks(least, most)}
        across += f" (in steps of {step})" * (step > 1)
    slots, top = max(len(counts) + 1, _FEWEST_SLOTS), 1.12 * int(counts.max())

    def at(bar: float, count: float) -> complex:
        return complex(
            _WIDTH * (0.5 + (bar - (len(counts) - 1) / 2) / slots), _HEIGHT * count / top
        )

    marks: list[Mark] = []
    for tick in _ticks(0, top):
        left = 1j * at(0, tick).imag
        marks += [
            _rule(left, left + _WIDTH, RULE),
            Text(left - 4 - 2.8j, f"{tick:,}", _SIZE, "right"),
        ]
    for bar in np.flatnonzero(counts).tolist():
        count = int(counts[bar])
        low, high = at(bar - 0.4, 0), at(bar + 0.4, max(count, top / 100))
        marks += [Box(low, high, INK), Box(low + 0.5, high - 0.5 - 0.5j, SHADE)]
        if few:
            marks.append(Text(at(bar, count) + 4j, f"{count:,}", _SIZE - 1, "center"))
    for place, value in ticks.items():
        foot = at(place, 0)
        marks += [_rule(foot, foot - 3j, INK), Text(foot - 12j, f"{value:,}", _SIZE, "center")]
    beside = complex(-14 - 4.6 * len(f"{int(top):,}"), _HEIGHT / 2)
    return [
        *marks,
        _rule(0, _WIDTH, INK),
        Text(_WIDTH / 2 - 25j, across, _SIZE, "center"),
        Text(beside, "observables", _SIZE, "center", upright=False),
    ]


def _ticks(low: float, high: float) -> range:
    """At most six round whole numbers."""
    steps = (digit * 10**power for power in range(13) for digit in (1, 2, 5))
    step = next(step for step in steps if 6 * step > high - low)
    return range(math.ceil(low / step) * step, math.floor(high) + 1, step)


def _rule(start: complex, end: complex, colour: str) -> Stroke:
    return Stroke(curves.straight(np.array([start, end], np.complex128)), colour, 0.5)
