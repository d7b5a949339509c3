"""The last step of an automatic layout: no node touches another, or a curve that is not its own.

The descent only makes that likely. What it leaves is mended here, first by bending the offending
segments and then by spreading the whole picture.
"""

from itertools import product

import numpy as np

from hypergrams._draw import curves
from hypergrams._draw.curves import Layout, Points, Reals

_CURVE_GAP = 1.4
_NODE_GAP = 2.8
_SPREAD = 1.15
_ROUNDS = 24
_SAMPLE_STEP = 0.25
# How far to move each of a segment's two handles sideways, least first.
_BENDS = np.array(
    sorted(product([0, 0.5, -0.5, 1, -1, 2, -2, 3, -3, 4.5, -4.5], repeat=2), key=np.linalg.norm)
)


def cleared(layout: Layout) -> Layout:
    apart = np.abs(layout.positions[:, None] - layout.positions)
    np.fill_diagonal(apart, np.inf)
    layout = layout.moved(0, max(1, _NODE_GAP / max(apart.min(), 0.1)))
    for _ in range(_ROUNDS):
        mended = [_mended(curve, layout.positions) for curve in layout.curves]
        if all(clear for _, clear in mended):
            break
        layout = layout.moved(0, _SPREAD)
    return Layout(layout.positions, [curve for curve, _ in mended])


def _mended(curve: Points, positions: Points) -> tuple[Points, bool]:
    """The curve with the least bends that clear the nodes, and whether there are such bends."""
    if curves.is_ring(curve):
        return curve, True
    curve = curve.copy()
    for start in range(0, len(curve) - 1, 3):
        segment = curve[start : start + 4]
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
    """From each segment to the nearest of the nodes."""
    length = np.abs(np.diff(segments)).sum(axis=1).max()
    points = segments @ curves.bernstein(np.linspace(0, 1, 2 + int(length / _SAMPLE_STEP)))
    gaps: Reals = np.abs(points[:, :, None] - others).min(axis=(1, 2))
    return gaps
