"""The classical pictures: square, pentagram, doily, two-spread and Heawood graph."""

from collections.abc import Callable

import numpy as np

from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.isomorphism import hypergraph_isomorphism
from hypergrams._draw import curves
from hypergrams._draw.curves import Layout, Points

_Template = tuple[Points, list[list[int]]]
"""The positions, in node radii, and each context in the order in which its curve visits them."""

_PENTAGON = 1j * np.exp(2j * np.pi * np.arange(5) / 5)  # With a corner on top.


def classical_layout(contexts: Hypergraph) -> Layout | None:
    """The layout of the classical picture that is isomorphic to this, or None if none is."""
    build = _TEMPLATES.get((contexts.vertices, len(contexts)))
    if build is None:
        return None
    positions, lines = build()
    image = hypergraph_isomorphism(contexts, Hypergraph.from_lists(len(positions), lines))
    if image is None:
        return None
    route = {frozenset(line): positions[line] for line in lines}
    visits = [route[frozenset(image[context].tolist())] for context in contexts]
    drawn = [curves.arc(at) if len(at) == 3 else curves.straight(at) for at in visits]
    return Layout(positions[image], drawn)


def _square() -> _Template:
    grid = np.arange(9).reshape(3, 3)
    positions = 4.6 * np.array([complex(k % 3, -(k // 3)) for k in range(9)])
    return positions, [*grid.tolist(), *grid.T.tolist()]


def _pentagram() -> _Template:
    """The tips are 0 to 4, and crossing 5 + k lies opposite tip k."""
    positions = 8.6 * np.concatenate([_PENTAGON, -_PENTAGON * (3 - np.sqrt(5)) / 2])
    return positions, [[k, 5 + (k + 3) % 5, 5 + (k + 4) % 5, (k + 2) % 5] for k in range(5)]


def _two_spread() -> _Template:
    """The corners are 0 to 4; midpoint 5 + k and inner point 10 + k lie opposite corner k."""
    positions = 8.6 * np.concatenate([_PENTAGON, -np.cos(np.pi / 5) * _PENTAGON, -0.4 * _PENTAGON])
    sides = [[(k + 2) % 5, 5 + k, (k + 3) % 5] for k in range(5)]
    arcs = [[10 + (k - 1) % 5, 5 + k, 10 + (k + 1) % 5] for k in range(5)]
    return positions, sides + arcs


def _doily() -> _Template:
    positions, lines = _two_spread()
    return positions, lines + [[k, 10 + k, 5 + k] for k in range(5)]


def _heawood() -> _Template:
    """A ring of 14 with 7 chords, and the third point of each line in its middle."""
    ring = 18j * np.exp(2j * np.pi * (np.arange(14) + 0.5) / 14)
    edges = [(k, (k + 1) % 14) for k in range(14)] + [(k, (k + 5) % 14) for k in range(0, 14, 2)]
    lines = [[a, 14 + index, b] for index, (a, b) in enumerate(edges)]
    return np.concatenate([ring, ring[edges].mean(axis=1)]), lines


# By the numbers of vertices and of contexts.
_TEMPLATES: dict[tuple[int, int], Callable[[], _Template]] = {
    (9, 6): _square,
    (10, 5): _pentagram,
    (15, 10): _two_spread,
    (15, 15): _doily,
    (35, 21): _heawood,
}
