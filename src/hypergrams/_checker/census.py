"""The census: no assignment stays under the bound, since none of its sections can be completed.

A *section* is a set of observables, with the contexts inside it. Each *level* takes a *layer* off
its section, which leaves the next section, and has *entries*: assignments of that next section.

Going inwards, each section gets a limit. An assignment under the bound has a symmetric image that
keeps within every limit. Going outwards, each way to complete an entry over the layer within the
limit must be an image of an entry of the level before. The first level has none before it.

A set of observables is an array of booleans, and so is an assignment, with True for -1.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from . import costs, cuts
from .arguments import Checker
from .budget import Budget
from .errors import require, within
from .fields import Fields, as_integer, as_list, as_numbers, as_object, as_permutation, as_subset
from .isomorphism import counterparts
from .orbits import Orbits, Symmetry
from .pauli import Array
from .systems import Listed, System, listed


class Triples(NamedTuple):
    system: Listed
    table: Array  # A row for each context.
    negative: Array

    def inside(self, section: Array) -> Array:
        """Which contexts lie in the section."""
        return np.asarray(section[self.table].all(axis=1))

    def odd(self, marked: Array) -> Array:
        """Which contexts hold an odd number of the marked observables."""
        return np.asarray(np.logical_xor.reduce(marked[self.table], axis=1))

    def subset(self, value: Any, name: str) -> Array:
        marked = np.zeros(self.system.observables, bool)
        marked[as_subset(value, name, len(marked))] = True
        return marked


class Level(NamedTuple):
    section: Array
    outside: Array  # The layer is the part of the section that is in this set.
    limit: int  # The most contexts of the section that may be violated.
    symmetries: list[Symmetry]
    copies: list[Symmetry]  # Each brings the values on one copy onto the next section.
    entries: list[tuple[Array, list[int]]]  # Each assignment, with its dual.

    @property
    def layer(self) -> Array:
        return np.asarray(self.section & self.outside)

    @property
    def inner(self) -> Array:
        return np.asarray(self.section & ~self.outside)


class Sizes(NamedTuple):
    """The most observables in a layer, and in a section after the first."""

    layer: int
    section: int


def census(system: System, fields: Fields, checker: Checker) -> int:
    triples = as_triples(system, checker.budget)
    bound = as_integer(fields.get("bound"), "'bound'", 1, system.size)
    levels = checked_levels(triples, fields, bound - 1, Sizes(128, 64), checker.budget)
    for found in completions(triples, levels[0], checker.budget):
        require(len(found) == 0, "N15", "an entry of level 0 completes to under the bound")
    return bound


def as_triples(system: System, budget: Budget) -> Triples:
    require(system.size < 2**16, "N1", "there are too many contexts for a census")
    system = listed(system, budget)
    require({len(c) for c in system.contexts} == {3}, "N2", "every context must hold three")
    return Triples(system, np.array(system.contexts), np.array(system.negative))


def checked_levels(
    triples: Triples, fields: Fields, limit: int, sizes: Sizes, budget: Budget
) -> list[Level]:
    """Levels whose moves take any assignment within the limit to a completion at level 0."""
    levels: list[Level] = []
    section = np.ones(triples.system.observables, bool)
    for depth, value in enumerate(as_list(fields.get("levels"), "'levels'")):
        with within(f"level {depth}"):
            level = _level(triples, as_object(value, "it"), section, limit, levels, sizes, budget)
        levels.append(level)
        section, limit = level.inner, _next_limit(triples, level)
    require(not section.any(), "N12", "its last level must leave an empty section")
    require(levels[-1].entries, "N13", "its last level must list the empty assignment")
    for depth in reversed(range(1, len(levels))):
        with within(f"level {depth}"), budget.releasing():
            _require_every_orbit(triples, levels, depth, budget)
    return levels


def _level(
    triples: Triples,
    fields: Fields,
    section: Array,
    limit: int,
    outer: list[Level],
    sizes: Sizes,
    budget: Budget,
) -> Level:
    outside = triples.subset(fields.get("outside"), "'outside'")
    require(not triples.odd(outside).any(), "N3", "'outside' must meet every context evenly")
    layer, inner = int((section & outside).sum()), section & ~outside
    require(0 < layer <= sizes.layer, "N4", "its layer is empty or too large")
    require(inner.sum() <= sizes.section, "N5", "the next section is too large")
    sections = np.array([section, *(level.section for level in outer)])
    symmetries = []
    for number, value in enumerate(as_list(fields.get("symmetries"), "'symmetries'")):
        with within(f"symmetry {number}"):
            symmetries.append(_symmetry(triples, as_object(value, "it"), sections, budget))
    copies = []
    for value in as_list(fields.get("copies"), "'copies'"):
        sequence = as_numbers(value, "a copy", len(symmetries))
        budget.charge(costs.census_step(len(triples.table), len(sequence)))
        copy = Symmetry(np.arange(len(section)), np.zeros(len(section), bool))
        for number in sequence:
            copy = copy.then(symmetries[number])
        copies.append(copy)
    require(copies, "N8", "it must have copies")
    entries = []
    for value in as_list(fields.get("census"), "'census'"):
        budget.charge(costs.census_step(len(triples.table)))
        entry = as_object(value, "an entry")
        minus = triples.subset(entry.get("minus"), "'minus'")
        require(not (minus & ~inner).any(), "N9", "'minus' must lie in the next section")
        dual = as_numbers(entry.get("dual"), "'dual'", cuts.DUAL_LIMIT)
        require(len(dual) == layer, "N10", "'dual' must have a number for each of the layer")
        entries.append((minus, dual))
    return Level(section, outside, limit, symmetries, copies, entries)


def _symmetry(triples: Triples, fields: Fields, sections: Array, budget: Budget) -> Symmetry:
    image = as_permutation(fields.get("image"), "'image'", triples.system.observables)
    negated = triples.subset(fields.get("negated"), "'negated'")
    moved = counterparts(triples.system, triples.system, image, budget)
    signs = triples.negative ^ triples.odd(negated)
    keeps = moved and (signs[list(moved)] == triples.negative[list(moved.values())]).all()
    require(keeps, "N6", "it does not keep the contexts and signs")
    require((sections[:, image] == sections).all(), "N7", "it moves a section")
    return Symmetry(np.array(image), negated)


def _next_limit(triples: Triples, level: Level) -> int:
    """The copies together hold each violated context at most `overlap` times, so one has few."""
    times_held = np.zeros(len(triples.table), np.int64)
    for symmetry in level.copies:
        copy = np.zeros_like(level.section)
        copy[symmetry.image[level.inner]] = True
        times_held += triples.inside(copy)
    overlap = int(times_held.max())
    return level.limit * overlap // len(level.copies)


def _require_every_orbit(triples: Triples, levels: list[Level], depth: int, budget: Budget) -> None:
    """Each completion at this depth must be an image of an entry of the level before."""
    level = levels[depth]
    known = Orbits(level.section, [deeper.outside for deeper in levels[depth:]], budget)
    stabiliser = levels[depth + 1].symmetries if depth + 1 < len(levels) else []
    known.start([minus for minus, _ in levels[depth - 1].entries])
    for found in completions(triples, level, budget):
        met = known.meet_all(found, level.copies)
        if not met and stabiliser:  # The orbits may be long, so they are listed only if needed.
            known.close(stabiliser)
            met, stabiliser = known.meet_all(found, level.copies), []
        require(met, "N14", f"the census of level {depth - 1} misses an orbit")


def completions(triples: Triples, level: Level, budget: Budget) -> Iterator[Array]:
    """The ways to extend each entry over the layer within the limit, up to negating the layer.

    A context of the section has no observable in the layer, or two. Those with two are the *edges*.
    """
    layer, settled = level.layer, triples.inside(level.inner)
    is_edge = triples.inside(level.section) & ~settled
    members = triples.table[is_edge]
    place_in_layer = np.cumsum(layer) - 1
    ends = place_in_layer[members[layer[members]]].reshape(-1, 2)
    for minus, dual in level.entries:
        violated = triples.odd(minus) ^ triples.negative
        # An edge weighs 1 if equal values at its ends satisfy it, and -1 if they violate it.
        weights = np.zeros((len(dual), len(dual)), np.int64)
        np.add.at(weights, (ends[:, 0], ends[:, 1]), np.where(violated[is_edge], -1, 1))
        # For signs x on the layer, x'Wx is twice the satisfied edges less the violated.
        may_violate = level.limit - int(violated[settled].sum())
        need = 2 * (len(ends) - 2 * may_violate)
        for found in cuts.heavy_cuts(weights + weights.T, need, dual, budget):
            completed = np.tile(minus, (len(found), 1))
            completed[:, layer] = found
            yield completed
