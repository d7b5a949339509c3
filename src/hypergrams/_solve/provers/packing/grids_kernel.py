"""Finding cheap grids, as in Mermin's square, and the doilies that hold them.

The rows of a grid are (a, b, c), (d, e, f) and (g, h, i). A context (u, v, w) with the number k
gives u the two *arcs* (v, w, k) and (w, v, k). Those of u are the rows of `arcs` from `starts[u]`
to `starts[u + 1]`.
"""

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.jit import helper, in_place
from hypergrams._solve.provers.relaxation import Reals

# A doily has six more points, 0 to 5, and its further line at a holds 0 and 1. Each row here is one
# more line: its point of the grid, with b as 1 and i as 8, and then its two new points.
_DOILY = np.array(
    [[4, 0, 2], [8, 0, 3], [5, 1, 4], [7, 1, 5], [6, 2, 4], [2, 2, 5], [1, 3, 4], [3, 3, 5]]
)
_FIRST_FOUR = 4  # These lines reach a point for the first time.


@helper
def _mark(starts: Indices, arcs: Indices, vertex: int, marks: Indices) -> None:
    """For each neighbour of the vertex, note the arc that leads to it."""
    for arc in range(starts[vertex], starts[vertex + 1]):
        marks[arcs[arc, 0]] = arc


def cheap_grids(
    starts: Indices, arcs: Indices, negative: Bits, prices: Reals, seeds: Indices, limit: float
) -> tuple[Indices, Indices]:
    """For each seed, the cheapest of its grids that is a parity proof and costs less than `limit`.

    A seed is a vertex a, and its arcs for the first row and the first column. Each second column
    then leaves no choice. Returns a row of contexts for each seed, which is -1 where there is no
    such grid, and a row of points.
    """
    grids, points = np.full((len(seeds), 6), -1, np.int64), np.empty((len(seeds), 9), np.int64)
    marks = np.full((3, len(starts) - 1), -1, np.int32)
    _find_grids(starts, arcs, negative, prices, seeds, limit, tuple(marks), grids, points)
    return grids, points


@in_place
def _find_grids(
    starts: Indices,
    arcs: Indices,
    negative: Bits,
    prices: Reals,
    seeds: Indices,
    limit: float,
    marks: tuple[Indices, ...],
    grids: Indices,
    points: Indices,
) -> None:
    from_c, from_d, from_g = marks
    for trial in range(len(seeds)):
        b, c, first_row = arcs[seeds[trial, 1]]
        d, g, first_column = arcs[seeds[trial, 2]]
        _mark(starts, arcs, c, from_c)
        _mark(starts, arcs, d, from_d)
        _mark(starts, arcs, g, from_g)
        best = limit
        for arc in range(starts[b], starts[b + 1]):
            e, h = arcs[arc, 0], arcs[arc, 1]
            to_e, to_h = from_d[e], from_g[h]
            # A mark that an earlier trial left is an arc of another vertex.
            if not (starts[d] <= to_e < starts[d + 1]) & (starts[g] <= to_h < starts[g + 1]):
                continue
            f, i = arcs[to_e, 1], arcs[to_h, 1]
            to_f = from_c[f]
            if not (starts[c] <= to_f < starts[c + 1] and arcs[to_f, 1] == i):
                continue
            rows = first_row, arcs[to_e, 2], arcs[to_h, 2]
            grid = rows + (first_column, arcs[arc, 2], arcs[to_f, 2])  # noqa: RUF005
            price, odd, equal_pairs = 0.0, False, 0
            for context in grid:
                price, odd = price + prices[context], odd ^ negative[context]
                for other in grid:
                    equal_pairs += context == other
            if odd and equal_pairs == len(grid) and price < best:
                best = price
                for place, context in enumerate(grid):
                    grids[trial, place] = context
                for place, point in enumerate((np.int32(seeds[trial, 0]), b, c, d, e, f, g, h, i)):
                    points[trial, place] = point


def further_lines(starts: Indices, arcs: Indices, points: Indices) -> Indices:
    """For the points of each grid, nine contexts that make it a doily, or -1 if none do.

    Some may repeat a context, so the degree of the piece has still to be found.
    """
    lines = np.full((len(points), 9), -1, np.int64)
    marks, new = np.full((9, len(starts) - 1), -1, np.int32), np.empty(6, np.int64)
    _find_lines(starts, arcs, points, marks, new, lines)
    return lines


@in_place
def _find_lines(
    starts: Indices, arcs: Indices, points: Indices, marks: Indices, new: Indices, lines: Indices
) -> None:
    for trial in range(len(points)):
        for place in range(1, 9):
            _mark(starts, arcs, points[trial, place], marks[place])
        for first in range(starts[points[trial, 0]], starts[points[trial, 0] + 1]):
            new[0], new[1], lines[trial, 0] = arcs[first]
            found = 0
            for place, known, other in _DOILY:
                arc, point = marks[place, new[known]], points[trial, place]
                if not starts[point] <= arc < starts[point + 1]:
                    break
                if found >= _FIRST_FOUR and arcs[arc, 1] != new[other]:
                    break
                found += 1
                new[other], lines[trial, found] = arcs[arc, 1], arcs[arc, 2]
            if found == len(_DOILY):
                break
            lines[trial] = -1
