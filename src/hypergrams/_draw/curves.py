"""Smooth curves through points of the plane, which are complex numbers.

A *segment* is a cubic Bezier curve. It has four *control points*: its start, two *handles*, and its
end. A *curve* is a chain of segments, held as its start and then three control points for each.
Layouts are measured in node radii, so they serve labels of any size.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complexfloating]
Reals = NDArray[np.floating]

_RING_RADIUS = 1.45
_SAMPLES = 12  # The points that stand for a segment, where its distance from others is measured.


def bernstein(times: Reals) -> Reals:
    """The matrix from the four control points of a segment to its points at these times."""
    return np.array([c * times**k * (1 - times) ** (3 - k) for k, c in enumerate((1, 3, 3, 1))])


BERNSTEIN = bernstein((np.arange(_SAMPLES) + 0.5) / _SAMPLES).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Layout:
    """A position for each vertex, and a curve for each context."""

    positions: Points
    curves: list[Points]

    def shifted(self, shift: complex) -> "Layout":
        return Layout(self.positions + shift, [curve + shift for curve in self.curves])

    def scaled(self, factor: complex) -> "Layout":
        """Scaled about the origin, and turned by the angle of `factor`."""
        return Layout(self.positions * factor, [curve * factor for curve in self.curves])

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners."""
        nodes = [self.positions + corner for corner in (1 + 1j, -1 - 1j)]
        points = np.concatenate([*nodes, *map(_samples, self.curves)], axis=None)
        x, y = points.real, points.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())


def controls(start: Points, end: Points, leaving: Points, arriving: Points) -> Points:
    """The control points of segments with these unit tangents: arcs of circles, where possible."""
    chord = end - start
    length = np.abs(chord) + 1e-6

    def handle(tangent: Points) -> Points:
        # Without the cap, a tangent that points backwards would have a very long handle.
        cosine = np.maximum((tangent * chord.conj()).real / length, -0.2)
        return tangent * length / (1.5 + 1.5 * cosine)

    return np.stack([start, start + handle(leaving), end - handle(arriving), end], axis=-1)


def through(points: Points, tangents: Points) -> Points:
    """The curve through these points with these unit tangents; or a ring around a single point."""
    if len(points) == 1:
        quarter_turns = 1j ** np.arange(5)
        points, tangents = points[0] + _RING_RADIUS * quarter_turns, 1j * quarter_turns
    chain = controls(points[:-1], points[1:], tangents[:-1], tangents[1:])
    return np.concatenate([points[:1], chain[:, 1:].ravel()])


def straight(points: Points) -> Points:
    """The curve through points that lie in a row."""
    return through(points, np.full(len(points), unit(points[-1] - points[0])))


def line(start: complex, end: complex) -> Points:
    return straight(np.array([start, end], np.complex128))


def arc(points: Points, bends: Sequence[float] = (0, 0, 0)) -> Points:
    """The curve along the circle through three points, which may be a straight line.

    `bends` turns its tangent at each point away from that of the circle, by an angle.
    """
    a, b, c = points
    first, second = unit(b - a), unit(c - b)
    middle = first * second / unit(c - a)
    # The tangents at the two ends of an arc are mirror images in its chord.
    tangents = np.array([first**2 / middle, middle, second**2 / middle])
    return through(points, tangents * np.exp(1j * np.array(bends)))


def loop(points: Points, handle: float) -> Points:
    """The closed curve through points that go anticlockwise around the origin.

    Its handles are at right angles to the radii, and this share of them long.
    """
    starts, ends = points, np.roll(points, -1)
    chain = np.stack([starts * (1 + 1j * handle), ends * (1 - 1j * handle), ends], axis=-1)
    return np.concatenate([points[:1], chain.ravel()])


def is_ring(curve: Points) -> bool:
    """Whether the curve is closed, and so has no ends."""
    return bool(abs(curve[0] - curve[-1]) < 1e-6)


def exit_point(segment: Points, radius: float) -> complex:
    """Where a segment first gets `radius` away from its start, relative to that start."""
    points = segment @ bernstein(np.linspace(0, 1, 100)) - segment[0]
    return complex(radius * unit(points[np.argmax(np.abs(points) >= radius)]))


def segments(curve: Points) -> Points:
    """The four control points of each segment, as a view of the curve."""
    return np.lib.stride_tricks.sliding_window_view(curve, 4, writeable=True)[::3]


def _samples(curve: Points) -> Points:
    """A row of points along each segment."""
    return segments(curve) @ BERNSTEIN


def crossings(drawn: list[Points]) -> float:
    """About how often curves cross between their nodes; at a shallow angle, it counts for more."""
    # Each segment is taken as four straight pieces, between five of its samples.
    samples = np.concatenate([_samples(curve) for curve in drawn])
    corners = samples[:, [0, 3, 6, 8, 11]].astype(np.complex64)
    start, step = corners[:, :-1].ravel(), np.diff(corners).ravel()
    # These are cross products. In row i and column j, the signs of `side` and `side + turn` tell on
    # which sides of piece i the two ends of piece j lie. Pieces cross if each straddles the other.
    side = ((start - start[:, None]) * step[:, None].conj()).imag
    turn = (step * step[:, None].conj()).imag
    straddles = side * (side + turn) < -1e-3
    first, second = np.nonzero(straddles & straddles.T)
    sines = np.abs(turn[first, second] / (step[first] * step[second]))
    return float(np.sum(1 / np.maximum(sines, 0.2))) / 2


def unit(vectors: Points) -> Points:
    result: Points = np.exp(1j * np.angle(vectors))
    return result
