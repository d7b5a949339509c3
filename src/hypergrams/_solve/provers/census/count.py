"""Taking the census of each section from that of the next, up to the whole configuration."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._core.result import Argument
from hypergrams._solve.provers.census.flag import Level
from hypergrams._solve.provers.census.maxcut import Matrix, find_dual, heavy_cuts
from hypergrams._solve.provers.census.orbits import representatives
from hypergrams._solve.provers.census.symmetry import Lines
from hypergrams._solve.provers.census.work import CALL, Work

_MOVED_COMPLETIONS = 1 << 22
_COMPLETIONS = 1 << 18


@dataclass(frozen=True, eq=False)
class Census:
    """For each level, the assignments of its next section, and the dual that completes each."""

    levels: Sequence[Level]
    bound: int
    assignments: list[Bits]
    duals: list[list[Matrix]]

    def argument(self) -> Argument:
        levels = map(_encode, self.levels, self.assignments, self.duals)
        return {"kind": "census", "bound": self.bound, "levels": list(levels)}


def take_census(lines: Lines, levels: Sequence[Level], goal: int) -> Work[Census | Bits]:
    """A proof that every assignment violates `goal` lines, or one that violates fewer."""
    limits = [goal - 1]
    for level in levels[:-1]:
        limits.append(level.inner_limit(limits[-1]))
    census = Census(levels, goal, [], [])
    assignments = np.zeros((1, lines.vertices), np.bool_)
    for depth, level in reversed(list(enumerate(levels))):
        census.assignments.insert(0, assignments)
        census.duals.insert(0, [])
        found = [assignments[:0]]
        room = min(_COMPLETIONS, _MOVED_COMPLETIONS // len(level.movers))
        for minus in assignments:
            dual, completions = yield from complete(lines, level, minus, limits[depth], room)
            if depth == 0 and len(completions):
                best: Bits = min(completions[:1024], key=lambda f: int(lines.unsatisfied(f).sum()))
                return best
            census.duals[0].append(dual)
            found.append(completions)
            room -= len(completions)
        if depth > 0:
            assignments = yield from representatives(levels[depth:], np.concatenate(found))
    return census


def complete(
    lines: Lines, level: Level, minus: Bits, limit: int, most: int
) -> Work[tuple[Matrix, Bits]]:
    """The ways to extend an assignment over the layer, violating at most `limit` of the section.

    A line that meets the layer has two vertices in it, so this is a max-cut problem.
    """
    layer, within = level.layer, lines.inside(level.inner)
    unsatisfied = lines.unsatisfied(minus)
    crossing = lines.inside(level.section) & ~within
    members = lines.table[crossing]
    ends = (np.cumsum(layer) - 1)[members[layer[members]]].reshape(-1, 2)
    weights = np.zeros((layer.sum(), layer.sum()), np.int64)
    np.add.at(weights, tuple(ends.T), np.where(unsatisfied[crossing], -1, 1))
    weights += weights.T
    need = 2 * (len(members) - 2 * (limit - int(unsatisfied[within].sum())))
    yield 30 * CALL + 40 * len(lines.table)
    dual = yield from find_dual(weights, need)
    cuts = yield from heavy_cuts(weights, need, dual, most)
    completions = np.tile(minus, (len(cuts), 1))
    completions[:, layer] = cuts
    return dual, completions


def _encode(level: Level, assignments: Bits, duals: list[Matrix]) -> dict[str, Any]:
    return {
        "outside": np.flatnonzero(level.outside).tolist(),
        "symmetries": [
            {"image": symmetry.image.tolist(), "negated": np.flatnonzero(symmetry.flips).tolist()}
            for symmetry in level.symmetries
        ],
        "copies": level.words,
        "census": [
            {"minus": np.flatnonzero(minus).tolist(), "dual": dual.tolist()}
            for minus, dual in zip(assignments, duals, strict=True)
        ],
    }
