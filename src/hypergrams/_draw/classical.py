"""The classical pictures of the geometries that have one, which are recognised by isomorphism."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.isomorphism import hypergraph_isomorphism
from hypergrams._draw import curves
from hypergrams._draw.curves import Layout, Points

_PENTAGON = 1j * np.exp(2j * np.pi * np.arange(5) / 5)  # With a corner on top.

_Line = tuple[list[tuple[int, int]], Sequence[float]]
"""The points of a line, each as its orbit and its number of turns; and the line's bends."""

# One point of each of the hexagon's nine orbits. The first seven lie on the vertical axis, and the
# last two are mirror images in it. These places and the bends below keep curves off other nodes.
_HEXAGON_POINTS = np.array(
    [-4.5j, 25j, 9.6j, -8.3j, -25j * np.cos(np.pi / 7), -13.6j, -17.5j, -15.6 - 6.3j, 15.6 - 6.3j]
)
_HEXAGON_LINES: list[_Line] = [
    ([(0, 0), (2, 0), (1, 0)], (0, 0, 0)),
    ([(4, 0), (3, 0), (0, 0)], (0.6, -0.6, 0.6)),
    ([(6, 0), (5, 0), (0, 0)], (0.85, -0.85, 0.85)),
    ([(1, 3), (4, 0), (1, 4)], (0, 0, 0)),
    ([(7, 4), (2, 0), (8, 3)], (0.15, 0, -0.15)),
    ([(6, 2), (2, 0), (6, 5)], (-0.2, 0, 0.2)),
    ([(7, 3), (4, 0), (8, 4)], (0.05, 0, -0.05)),
    ([(3, 1), (5, 0), (3, 6)], (-0.15, 0, 0.15)),
    ([(7, 1), (5, 0), (8, 6)], (-0.45, 0, 0.45)),
]

# GQ(2,4) has three orbits of nine points. These are the points on the vertical axis.
_QUADRANGLE_POINTS = np.array([-11.4j, -6.55j, 19.5j])
_QUADRANGLE_LINES: list[_Line] = [
    ([(0, 0), (1, 0), (2, 0)], (0, 0, 0)),
    ([(0, 8), (1, 0), (0, 1)], (-1.19, 0, 1.19)),
    ([(1, 7), (2, 0), (1, 2)], (0.2, 0, -0.2)),
    ([(2, 5), (0, 0), (2, 4)], (1.4, 0, -1.4)),
]
_QUADRANGLE_HANDLES = 0.49, 0.31, 0.33  # Of the closed curves in each orbit of points.


class _Template(NamedTuple):
    positions: Points  # In node radii.
    lines: list[list[int]]  # Each in the order in which its curve visits its points.
    bends: list[Sequence[float]] | None = None  # For each line, as `curves.arc` takes them.
    loops: Sequence[tuple[list[int], float]] = ()  # Further lines, as `curves.loop` takes them.


def classical_layout(contexts: Hypergraph, marked: Bits | None = None) -> Layout | None:
    """The layout of the classical picture that is isomorphic to this, or None if none is.

    The `marked` contexts become its closed curves, if some isomorphism takes them there.
    """
    build = _TEMPLATES.get((contexts.vertices, len(contexts)))
    if build is None:
        return None
    positions, lines, bends, loops = build()
    curve_of = {frozenset(line): curves.loop(positions[line], handle) for line, handle in loops}
    for line, bend in zip(lines, bends or [(0, 0, 0)] * len(lines), strict=True):
        at = positions[line]
        curve_of[frozenset(line)] = curves.arc(at, bend) if len(at) == 3 else curves.straight(at)
    template = Hypergraph.from_lists(len(positions), map(sorted, curve_of))
    image = None
    if loops and marked is not None and np.count_nonzero(marked) == len(loops):
        closed = np.array([curves.is_ring(curve) for curve in curve_of.values()])
        image = hypergraph_isomorphism(_joined(contexts, marked), _joined(template, closed))
    if image is None:
        image = hypergraph_isomorphism(contexts, template)
    if image is None:
        return None
    drawn = [curve_of[frozenset(image[context].tolist())] for context in contexts]
    return Layout(positions[image[: contexts.vertices]], drawn)


def _joined(contexts: Hypergraph, marked: Bits) -> Hypergraph:
    """With one more vertex in all the marked contexts, so that an isomorphism keeps those."""
    extra = contexts.vertices
    rows = ([*row, extra] if mark else row for row, mark in zip(contexts, marked, strict=True))
    return Hypergraph.from_lists(extra + 1, rows)


def _fano() -> _Template:
    """The corners are 0 to 2, midpoint 3 + k lies opposite corner k, and 6 is the centre."""
    corners = 9j * np.exp(2j * np.pi * np.arange(3) / 3)
    sides = [[(k + 1) % 3, 3 + k, (k + 2) % 3] for k in range(3)]
    medians = [[k, 6, 3 + k] for k in range(3)]
    return _Template(np.concatenate([corners, -corners / 2, [0]]), [*sides, *medians, [4, 3, 5]])


def _square() -> _Template:
    grid = np.arange(9).reshape(3, 3)
    positions = 4.6 * np.array([complex(k % 3, -(k // 3)) for k in range(9)])
    return _Template(positions, [*grid.tolist(), *grid.T.tolist()])


def _pentagram() -> _Template:
    """The tips are 0 to 4, and crossing 5 + k lies opposite tip k."""
    positions = 8.6 * np.concatenate([_PENTAGON, -_PENTAGON * (3 - np.sqrt(5)) / 2])
    lines = [[k, 5 + (k + 3) % 5, 5 + (k + 4) % 5, (k + 2) % 5] for k in range(5)]
    return _Template(positions, lines)


def _two_spread() -> _Template:
    """The corners are 0 to 4; midpoint 5 + k and inner point 10 + k lie opposite corner k."""
    positions = 8.6 * np.concatenate([_PENTAGON, -np.cos(np.pi / 5) * _PENTAGON, -0.4 * _PENTAGON])
    sides = [[(k + 2) % 5, 5 + k, (k + 3) % 5] for k in range(5)]
    arcs = [[10 + (k - 1) % 5, 5 + k, 10 + (k + 1) % 5] for k in range(5)]
    return _Template(positions, sides + arcs)


def _doily() -> _Template:
    positions, lines, *_ = _two_spread()
    return _Template(positions, lines + [[k, 10 + k, 5 + k] for k in range(5)])


def _heawood() -> _Template:
    """A ring of 14 with 7 chords, and the third point of each line in its middle."""
    ring = 18j * np.exp(2j * np.pi * (np.arange(14) + 0.5) / 14)
    edges = [(k, (k + 1) % 14) for k in range(14)] + [(k, (k + 5) % 14) for k in range(0, 14, 2)]
    lines = [[a, 14 + index, b] for index, (a, b) in enumerate(edges)]
    return _Template(np.concatenate([ring, ring[edges].mean(axis=1)]), lines)


def _hexagon() -> _Template:
    """The split Cayley hexagon, as a heptagon whose turns and mirrors are automorphisms."""
    return _turned(_HEXAGON_POINTS, _HEXAGON_LINES, 7)


def _quadrangle() -> _Template:
    """GQ(2,4), as a nonagon whose turns and mirrors are automorphisms.

    A third of a full turn keeps each line of a spread, so those nine are closed curves.
    """
    loops = [
        ([9 * orbit + first + turns for turns in (0, 3, 6)], handle)
        for orbit, handle in enumerate(_QUADRANGLE_HANDLES)
        for first in range(3)
    ]
    return _turned(_QUADRANGLE_POINTS, _QUADRANGLE_LINES, 9)._replace(loops=loops)


def _turned(points: Points, lines: Sequence[_Line], order: int) -> _Template:
    """The whole picture, from one point and one line of each orbit of its rotation."""
    positions = np.outer(points, np.exp(2j * np.pi * np.arange(order) / order)).ravel()
    copies = [
        [order * orbit + (turns + turn) % order for orbit, turns in members]
        for members, _ in lines
        for turn in range(order)
    ]
    return _Template(positions, copies, [bends for _, bends in lines for _ in range(order)])


# By the numbers of vertices and of contexts.
_TEMPLATES: dict[tuple[int, int], Callable[[], _Template]] = {
    (7, 7): _fano,
    (9, 6): _square,
    (10, 5): _pentagram,
    (15, 10): _two_spread,
    (15, 15): _doily,
    (27, 45): _quadrangle,
    (35, 21): _heawood,
    (63, 63): _hexagon,
}
