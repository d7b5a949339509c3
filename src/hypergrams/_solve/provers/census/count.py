"""Taking the census of each section from that of its inner one, up to the whole configuration."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.result import Argument
from hypergrams._solve.provers.census.chain import MOST_INNER_VERTICES, Level
from hypergrams._solve.provers.census.maxcut import Matrix, find_dual, heavy_cuts
from hypergrams._solve.provers.census.orbits import representatives
from hypergrams._solve.provers.census.symmetry import Lines
from hypergrams._solve.provers.census.work import CALL_COST, Work

# At one level. `representatives` holds an image of each completion for each copy.
_MOST_COMPLETIONS = 2**18
_MOST_IMAGES = 2**22
_COUNTEREXAMPLES_COMPARED = 1024
_FEW_COMPLETIONS = 16


@dataclass(frozen=True, eq=False)
class Census:
    """A proof that every assignment under `bound` is, up to symmetry, a completion at level 0.

    Attributes:
        assignments: For each level, one from each orbit of good assignments of its inner section.
        duals: For each of those, the dual that lists its completions.
    """

    levels: Sequence[Level]
    bound: int
    assignments: list[Bits]
    duals: list[list[Matrix]]

    def argument(self) -> Argument:
        levels = map(_encode, self.levels, self.assignments, self.duals)
        return {"kind": "census", "bound": self.bound, "levels": list(levels)}


def take_census(lines: Lines, levels: Sequence[Level], goal: int) -> Work[Census | Bits]:
    """A proof that every assignment violates `goal` lines, or an assignment that violates fewer."""
    census, found = yield from list_within(lines, levels, goal - 1, stop_at_first=True)
    if not len(found):
        return census
    best: Bits = min(found[:_COUNTEREXAMPLES_COMPARED], key=lines.system.violated)
    return best


def list_within(
    lines: Lines, levels: Sequence[Level], limit: int, *, stop_at_first: bool = False
) -> Work[tuple[Census, Bits]]:
    """Assignments that meet every orbit of those that violate at most `limit` lines."""
    # An assignment of a level's section is *good* if it violates no more lines than this limit.
    limits = [limit]
    for level in levels[:-1]:
        limits.append(level.inner_limit(limits[-1]))
    census = Census(levels, limit + 1, [], [])
    assignments = np.zeros((1, lines.vertices), np.bool_)  # The empty section has just one.
    for depth, level in reversed(list(enumerate(levels))):
        duals, found = [], [np.zeros((0, lines.vertices), np.bool_)]
        room = min(_MOST_COMPLETIONS, _MOST_IMAGES // level.copies)
        for minus in assignments:
            dual, completions = yield from complete(lines, level, minus, limits[depth], room)
            if stop_at_first and depth == 0 and len(completions):
                return census, completions
            duals.append(dual)
            found.append(completions)
            room -= len(completions)
        census.assignments.insert(0, assignments)
        census.duals.insert(0, duals)
        assignments = np.concatenate(found)
        # The orbits of a large section are long, and a few completions are quicker to keep.
        is_large = level.section.sum() > MOST_INNER_VERTICES
        if depth > 0 and not (is_large and len(assignments) <= _FEW_COMPLETIONS):
            assignments = yield from representatives(levels[depth:], assignments)
    return census, assignments


def complete(
    lines: Lines, level: Level, minus: Bits, limit: int, most: int
) -> Work[tuple[Matrix, Bits]]:
    """The *completions* of an assignment of the inner section, after the dual that lists them.

    They extend it over the layer, and violate at most `limit` lines of the section. A line that
    meets the layer has two vertices in it, so this is a max-cut problem with those lines as edges.
    `minus` must be False on the layer. More than `most` completions raise TooLargeError.
    """
    layer, within = level.layer, lines.inside(level.inner)
    unsatisfied = lines.system.unsatisfied(minus)
    crossing = lines.inside(level.section) & ~within
    members = lines.table[crossing]
    place_in_layer = np.cumsum(layer) - 1
    edges = place_in_layer[members[layer[members]]].reshape(-1, 2)
    # An edge weighs 1 if equal values at its ends satisfy its line, and -1 if not.
    weights = np.zeros((layer.sum(), layer.sum()), np.int64)
    np.add.at(weights, tuple(edges.T), np.where(unsatisfied[crossing], -1, 1))
    weights += weights.T
    # For the signs x on the layer, x'Wx is twice the satisfied less the violated edges.
    edges_to_spare = limit - int(unsatisfied[within].sum())
    need = 2 * (len(edges) - 2 * edges_to_spare)
    yield 30 * CALL_COST + 40 * len(lines.table)
    dual = yield from find_dual(weights, need)
    cuts = yield from heavy_cuts(weights, need, dual, most)
    completions = np.tile(minus, (len(cuts), 1))
    completions[:, layer] = cuts
    return dual, completions


def _encode(level: Level, assignments: Bits, duals: list[Matrix]) -> dict[str, Any]:
    """One level as a certificate holds it."""
    return {
        "outside": np.flatnonzero(level.even_set).tolist(),
        "symmetries": [
            {"image": symmetry.image.tolist(), "negated": np.flatnonzero(symmetry.flips).tolist()}
            for symmetry in level.symmetries
        ],
        "copies": level.factors,
        "census": [
            {"minus": np.flatnonzero(minus).tolist(), "dual": dual.tolist()}
            for minus, dual in zip(assignments, duals, strict=True)
        ],
    }
