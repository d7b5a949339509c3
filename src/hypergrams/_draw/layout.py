"""Where the nodes and the curves of a picture go."""

import math

import numpy as np

from hypergrams._core.hypergraph import Hypergraph
from hypergrams._draw import curves
from hypergrams._draw.classical import classical_layout
from hypergrams._draw.clearance import cleared
from hypergrams._draw.curves import Layout
from hypergrams._draw.relaxation import relax
from hypergrams._draw.rotations import identity, rotations

THOROUGH = 60_000
QUICK = 4_000
_SPACING = 3.8
_GAP = 1.6
_ROTATIONS_TRIED = 2
_SYMMETRY_WORTH = 1.35


def lay_out(contexts: Hypergraph, seed: int, effort: int = THOROUGH) -> Layout:
    """Each connected component by itself, and then all of them in rows."""
    rng = np.random.default_rng(seed)
    pieces = sorted(contexts.components(), key=len, reverse=True)
    parts = [contexts.select(piece).trimmed() for piece in pieces]
    share = effort // max(1, sum(len(piece) > 1 for piece in pieces))
    positions = np.zeros(contexts.vertices, np.complex128)
    drawn: dict[int, curves.Points] = {}
    layouts = _in_rows([_connected(part, rng, share) for part, _ in parts])
    for piece, (_, kept), layout in zip(pieces, parts, layouts, strict=True):
        positions[kept] = layout.positions
        drawn.update(zip(piece.tolist(), layout.curves, strict=True))
    return Layout(positions, [drawn[index] for index in range(len(contexts))])


def _connected(contexts: Hypergraph, rng: np.random.Generator, effort: int) -> Layout:
    if np.count_nonzero(contexts.degrees > 1) <= 1:
        return _pencil(contexts)
    if (known := classical_layout(contexts)) is not None:
        return known
    clutter, best = relax(contexts, identity(contexts), rng, effort)
    clutter, best = clutter * _SYMMETRY_WORTH, _level(best)
    for rotation in rotations(contexts, rng)[:_ROTATIONS_TRIED]:
        other, layout = relax(contexts, rotation, rng, effort)
        if other < clutter:
            clutter, best = other, _upright(layout) if rotation.order > 2 else _level(layout)
    return cleared(best)


def _pencil(contexts: Hypergraph) -> Layout:
    """Rays from the one vertex that the contexts share; or a single context, in a row."""
    count = len(contexts)
    centre = contexts.members[np.argmax(contexts.degrees[contexts.members])]
    # Two opposite rays would look like one context.
    angle = 2 * np.pi / max(count, 3)
    start = -1j * np.exp(-0.5j * angle * (count - 1)) if count > 1 else 1
    inner = max(_SPACING, 2.5 / angle)
    positions = np.zeros(contexts.vertices, np.complex128)
    drawn = []
    for index, context in enumerate(contexts):
        others = [vertex for vertex in context if vertex != centre]
        ray = start * np.exp(1j * angle * index)
        positions[others] = ray * (inner + _SPACING * np.arange(len(others)))
        drawn.append(curves.straight(positions[[centre, *others]]) if others else curves.ring(0))
    return Layout(positions, drawn)


def _level(layout: Layout) -> Layout:
    """With its long axis horizontal."""
    centred = layout.positions - layout.positions.mean()
    return layout.moved(0, np.exp(-0.5j * np.angle(np.sum(centred**2))))


def _upright(layout: Layout) -> Layout:
    """With its outermost node on top."""
    outermost = layout.positions[np.argmax(np.abs(layout.positions))]
    return layout.moved(0, 1j * abs(outermost) / outermost)


def _in_rows(layouts: list[Layout]) -> list[Layout]:
    bounds = [layout.bounds() for layout in layouts]
    sizes = [high - low + _GAP * (1 + 1j) for low, high in bounds]
    area = sum(size.real * size.imag for size in sizes)
    widest = max(size.real for size in sizes)
    width = widest * max(1, round(1.5 * math.sqrt(area) / widest))
    placed, left, top, height = [], 0.0, 0.0, 0.0
    for layout, (low, high), size in zip(layouts, bounds, sizes, strict=True):
        if left + size.real > width + 1e-9:
            left, top, height = 0.0, top - height, 0.0
        placed.append(layout.moved(complex(left - low.real, top - high.imag)))
        left, height = left + size.real, max(height, size.imag)
    return placed
