"""Where the nodes and the curves of a picture go. Lengths are in node radii."""

import math

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._draw import curves
from hypergrams._draw.classical import classical_layout
from hypergrams._draw.clearance import cleared
from hypergrams._draw.curves import Layout
from hypergrams._draw.relaxation import relax
from hypergrams._draw.rotations import identity, rotations

THOROUGH, QUICK = 60_000, 4_000  # Values of `effort`, as `relax` takes it.
_SPACING = 3.8  # Between the nodes on a ray.
_GAP = 1.6  # Between two components.
_SPIRAL_AREA = 16.0  # For each node.
_ROTATIONS_TRIED = 2
# Clutter is divided by this power of a rotation's order, so that more symmetry excuses more of it.
_SYMMETRY_EXPONENT = 0.5


def lay_out(contexts: Hypergraph, marked: Bits, seed: int, effort: int = THOROUGH) -> Layout:
    """Each connected component by itself, and then all of them in rows.

    `marked` is as for `classical_layout`.
    """
    rng = np.random.default_rng(seed)
    components = sorted(contexts.components(), key=len, reverse=True)
    parts = [contexts.select(component).trimmed() for component in components]
    # A single context needs no search, so the other components share the effort.
    share = effort // max(1, sum(len(component) > 1 for component in components))
    positions = np.zeros(contexts.vertices, np.complex128)
    drawn: dict[int, curves.Points] = {}
    layouts = _in_rows(
        [
            _connected(part, marked[component], rng, share)
            for component, (part, _) in zip(components, parts, strict=True)
        ]
    )
    for component, (_, vertices), layout in zip(components, parts, layouts, strict=True):
        positions[vertices] = layout.positions
        drawn.update(zip(component.tolist(), layout.curves, strict=True))
    return Layout(positions, [drawn[index] for index in range(len(contexts))])


def spiral(count: int, inner_radius: float) -> curves.Points:
    """Evenly spread positions about the origin and beyond a radius, for nodes with no layout."""
    # Each point adds the same area, and is turned from the last by the golden angle.
    steps = np.arange(count) + 0.5
    radii = np.sqrt(inner_radius**2 + steps * _SPIRAL_AREA / np.pi)
    positions: curves.Points = radii * np.exp(1j * np.pi * (3 - math.sqrt(5)) * steps)
    return positions


def _connected(contexts: Hypergraph, marked: Bits, rng: np.random.Generator, effort: int) -> Layout:
    """A fixed layout where one is known, and otherwise the automatic one of least clutter."""
    if np.count_nonzero(contexts.degrees > 1) <= 1:
        return _pencil(contexts)
    if (known := classical_layout(contexts, marked)) is not None:
        return known
    clutter, layout = relax(contexts, identity(contexts), rng, effort)
    least, best = clutter, _level(layout)
    for rotation in rotations(contexts, rng)[:_ROTATIONS_TRIED]:
        clutter, layout = relax(contexts, rotation, rng, effort)
        clutter /= rotation.order**_SYMMETRY_EXPONENT
        if clutter < least:
            least = clutter
            best = _upright(layout) if rotation.order > 2 else _level(layout)
    return cleared(best)


def _pencil(contexts: Hypergraph) -> Layout:
    """Rays from the one vertex that the contexts share; or a single context, in a row."""
    count = len(contexts)
    centre = contexts.members[np.argmax(contexts.degrees[contexts.members])]
    # Two opposite rays would look like one context.
    angle = 2 * np.pi / max(count, 3)
    # Several rays are symmetric about the downward direction. A single one runs to the right.
    first_ray = -1j * np.exp(-0.5j * angle * (count - 1)) if count > 1 else 1
    innermost = max(_SPACING, 2.5 / angle)  # Far enough out to keep neighbouring rays apart.
    positions = np.zeros(contexts.vertices, np.complex128)
    drawn = []
    for index, context in enumerate(contexts):
        others = [vertex for vertex in context if vertex != centre]
        ray = first_ray * np.exp(1j * angle * index)
        positions[others] = ray * (innermost + _SPACING * np.arange(len(others)))
        drawn.append(curves.straight(positions[[centre, *others]]))
    return Layout(positions, drawn)


def _level(layout: Layout) -> Layout:
    """The layout turned so that its long axis is horizontal."""
    centred = layout.positions - layout.positions.mean()
    # The sum of the squares has twice the angle of that axis.
    return layout.scaled(np.exp(-0.5j * np.angle(np.sum(centred**2))))


def _upright(layout: Layout) -> Layout:
    """The layout turned so that its outermost node is on top."""
    outermost = layout.positions[np.argmax(np.abs(layout.positions))]
    return layout.scaled(1j * abs(outermost) / outermost)


def _in_rows(layouts: list[Layout]) -> list[Layout]:
    """The layouts side by side, in rows that make a picture somewhat wider than it is high."""
    bounds = [layout.bounds() for layout in layouts]
    sizes = [high - low + _GAP * (1 + 1j) for low, high in bounds]
    area = sum(size.real * size.imag for size in sizes)
    widest = max(size.real for size in sizes)
    width = widest * max(1, round(1.5 * math.sqrt(area) / widest))
    placed = []
    left = top = height = 0.0  # Where the next one goes, and the height of its row so far.
    for layout, (low, high), size in zip(layouts, bounds, sizes, strict=True):
        if left + size.real > width + 1e-9:
            left, top, height = 0.0, top - height, 0.0
        placed.append(layout.shifted(complex(left - low.real, top - high.imag)))
        left, height = left + size.real, max(height, size.imag)
    return placed
