"""The last step of an automatic layout: no node touches another, or a curve that is not its own.

The descent only makes that likely. Here the segments that are too near a node are bent, and if that
is not enough, the whole picture is enlarged. Lengths are in node radii.
"""

from itertools import product

import numpy as np

from hypergrams._draw import curves
from hypergrams._draw.curves import Layout, Points, Reals

_CURVE_GAP = 1.4  # From a curve to the centre of a node that is not its own.
_NODE_GAP = 2.8  # Between the centres of two nodes.
_ENLARGEMENT, _MOST_ENLARGEMENTS = 1.15, 24
_SAMPLE_STEP = 0.25
# How far to move each of a segment's two handles sideways, least first.
_SHIFTS = 0, 0.5, -0.5, 1, -1, 2, -2, 3, -3, 4.5, -4.5
_BENDS = np.array(sorted(product(_SHIFTS, repeat=2), key=np.linalg.norm))


def cleared(layout: Layout) -> Layout:
    """The layout with those gaps, as far as a bounded number of enlargements gives them."""
    apart = np.abs(layout.positions[:, None] - layout.positions)
    np.fill_diagonal(apart, np.inf)
    layout = layout.scaled(max(1, _NODE_GAP / max(apart.min(), 0.1)))
    for _ in range(_MOST_ENLARGEMENTS):
        bent = [_bent(curve, layout.positions) for curve in layout.curves]
        if all(clear for _, clear in bent):
            break
        layout = layout.scaled(_ENLARGEMENT)
    return Layout(layout.positions, [curve for curve, _ in bent])


def _bent(curve: Points, positions: Points) -> tuple[Points, bool]:
    """The curve with the least bends that clear the nodes, and whether there are such bends."""
    if curves.is_ring(curve):
        return curve, True
    curve = curve.copy()
    for segment in curves.segments(curve):
        # Only nodes in an ellipse about the two ends can be near; those at the ends do not count.
        reach = np.abs(np.diff(segment)).sum() + 2 * _BENDS.max() + _CURVE_GAP
        to_ends = np.abs(positions[:, None] - segment[[0, 3]])
        others = positions[(to_ends.min(axis=1) > 1e-3) & (to_ends.sum(axis=1) < reach)]
        if not len(others) or _gaps(segment[None], others)[0] >= _CURVE_GAP:
            continue
        choices = np.tile(segment, (len(_BENDS), 1))
        choices[:, 1:3] += _BENDS * 1j * curves.unit(segment[3] - segment[0])
        clear = _gaps(choices, others) >= _CURVE_GAP
        if not clear.any():
            return curve, False
        segment[:] = choices[np.argmax(clear)]
    return curve, True


def _gaps(segments: Points, others: Points) -> Reals:
    """The distance from each segment to the nearest of the nodes."""
    length = np.abs(np.diff(segments)).sum(axis=1).max()
    points = segments @ curves.bernstein(np.linspace(0, 1, 2 + int(length / _SAMPLE_STEP)))
    gaps: Reals = np.abs(points[:, :, None] - others).min(axis=(1, 2))
    return gaps
