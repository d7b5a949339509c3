"""Smooth curves through points of the plane, which are complex numbers.

A curve is a chain of cubic Bezier segments: its start, then two handles and an end for each.
Layouts are measured in node radii, so they serve labels of any size.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complexfloating]
Reals = NDArray[np.floating]

_SAMPLES = 12


def bernstein(times: Reals) -> Reals:
    """From the four control points of a segment to its points at these times."""
    return np.array([c * times**k * (1 - times) ** (3 - k) for k, c in enumerate((1, 3, 3, 1))])


BERNSTEIN = bernstein((np.arange(_SAMPLES) + 0.5) / _SAMPLES).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Layout:
    """A position for each vertex, and a curve for each context."""

    positions: Points
    curves: list[Points]

    def moved(self, shift: complex, factor: complex = 1) -> "Layout":
        return Layout(self.positions * factor + shift, [c * factor + shift for c in self.curves])

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners."""
        nodes = [self.positions + corner for corner in (1 + 1j, -1 - 1j)]
        points = np.concatenate([*nodes, *map(samples, self.curves)])
        low, high = (complex(end(points.real), end(points.imag)) for end in (np.min, np.max))
        return low, high


def controls(start: Points, end: Points, leaving: Points, arriving: Points) -> Points:
    """The segments with these unit tangents: arcs of circles, where the tangents allow it."""
    chord = end - start
    length = np.abs(chord) + 1e-6
    first, second = (
        # The cap keeps a tangent that points backwards from throwing the handle far away.
        tangent * length / (1.5 + 1.5 * np.maximum((tangent * chord.conj()).real / length, -0.2))
        for tangent in (leaving, arriving)
    )
    return np.stack([start, start + first, end - second, end], axis=-1)


def through(points: Points, tangents: Points) -> Points:
    segments = controls(points[:-1], points[1:], tangents[:-1], tangents[1:])
    return np.concatenate([points[:1], segments[:, 1:].ravel()])


def straight(points: Points) -> Points:
    return through(points, np.full(len(points), unit(points[-1] - points[0])))


def arc(points: Points) -> Points:
    """Along the circle through three points, which may be a straight line."""
    a, b, c = points
    first, second = unit(b - a), unit(c - b)
    middle = first * second / unit(c - a)
    return through(points, np.array([first**2 / middle, middle, second**2 / middle]))


def ring(centre: complex) -> Points:
    """Around a node that is a context by itself."""
    turns = 1j ** np.arange(5)
    return through(centre + 1.45 * turns, 1j * turns)


def is_ring(curve: Points) -> bool:
    return bool(abs(curve[0] - curve[-1]) < 1e-6)


def rim(segment: Points, radius: float) -> complex:
    """Where a segment comes out of the node that it starts at, seen from the node's centre."""
    points = segment @ bernstein(np.linspace(0, 1, 100)) - segment[0]
    return complex(radius * unit(points[np.argmax(np.abs(points) >= radius)]))


def samples(curve: Points) -> Points:
    segments = np.lib.stride_tricks.sliding_window_view(curve, 4)[::3]
    result: Points = (segments @ BERNSTEIN).ravel()
    return result


def crossings(drawn: list[Points]) -> float:
    """About how often curves cross between their nodes; at a shallow angle, it counts for more."""
    segments = np.concatenate([samples(curve).reshape(-1, _SAMPLES) for curve in drawn])
    corners = segments[:, [0, 3, 6, 8, 11]].astype(np.complex64)
    start, step = corners[:, :-1].ravel(), np.diff(corners).ravel()
    near = ((start - start[:, None]) * step[:, None].conj()).imag
    turn = (step * step[:, None].conj()).imag
    straddles = near * (near + turn) < -1e-3
    first, second = np.nonzero(straddles & straddles.T)
    sines = np.abs(turn[first, second] / (step[first] * step[second]))
    return float(np.sum(1 / np.maximum(sines, 0.2))) / 2


def unit(vectors: Points) -> Points:
    result: Points = np.exp(1j * np.angle(vectors))
    return result
