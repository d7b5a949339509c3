"""The census: no assignment stays under the bound, since none of its sections can be completed.

A *section* is a set of observables with the lines among them. Each *level* removes a *layer* from
its section, which leaves the next section, and lists a *census* of assignments of that next one.

Going in, each level has a limit: an assignment under the bound has a symmetric image that keeps
within the limit on that level's section, and on all the sections around it. Coming out, the census
of each level is shown to meet every orbit of assignments within that limit, by listing all the
completions of the next census. The outermost census must have no completion at all.
"""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._checker import maxcut
from hypergrams._checker.claim import Claim, Fields, numbers, permutation, require, within
from hypergrams._core.symmetry.matching import counterparts

_Symmetry = tuple[Indices, Bits]
"""Sends the assignment f to `f[image] ^ flips`."""

_LARGEST_SECTION = 64  # So that an assignment of a section fits in one integer.
_LARGEST_ORBITS = 1 << 25
_BATCH = 4096


class _Level(NamedTuple):
    section: Bits
    outside: Bits  # The layer is the part of the section that is in this set.
    limit: int  # The most lines of the section that an assignment may violate.
    symmetries: list[_Symmetry]
    copies: list[_Symmetry]  # Each brings one copy of the next section onto it.
    entries: list[Fields]  # The census of the next section.


def census(claim: Claim, fields: Fields) -> int:
    vertices = claim.configuration.vertices
    require(vertices <= _LARGEST_SECTION + maxcut.LARGEST_SIZE, "there are too many observables")
    require((claim.configuration.system.sizes == 3).all(), "every context must hold three")
    require(claim.context_count < 2**16, "there are too many contexts")
    bound = fields.number("bound", 1, claim.context_count)
    levels: list[_Level] = []
    section, limit = np.ones(vertices, np.bool_), bound - 1
    for depth, data in enumerate(fields.items("levels")):
        with within(f"level {depth}"):
            levels.append(_read_level(claim, Fields(data), section, limit, levels))
            section = section & ~levels[-1].outside
            require(section.sum() <= _LARGEST_SECTION, "the next section is too large")
            limit = _next_limit(claim, levels[-1], section)
    require(levels and not section.any(), "its last level must leave an empty section")
    require(levels[-1].entries, "its last level must list the empty assignment")
    for depth in reversed(range(len(levels))):
        with within(f"level {depth}"):
            _check_complete(claim, levels, depth)
    return bound


def _read_level(
    claim: Claim, fields: Fields, section: Bits, limit: int, around: list[_Level]
) -> _Level:
    system = claim.configuration.system
    outside = fields.subset("outside", system.vertices)
    require(not system.parities(outside).any(), "'outside' must meet every context evenly")
    require(0 < (section & outside).sum() <= maxcut.LARGEST_SIZE, "its layer is empty or too large")
    symmetries = []
    for number, data in enumerate(map(Fields, fields.items("symmetries"))):
        claim.allowance.spend(10_000 * len(system))
        image = permutation(data.get("image"), system.vertices, "image")
        flips = data.subset("negated", system.vertices)
        moved = counterparts(system, system, image)
        kept = moved is not None and (system.unsatisfied(flips) == system.negative[moved]).all()
        require(kept, f"symmetry {number} does not keep the contexts and signs")
        fixed = [section, *(level.section for level in around)]
        require(all((s[image] == s).all() for s in fixed), f"symmetry {number} moves a section")
        symmetries.append((image, flips))
    copies = []
    for sequence in fields.items("copies"):
        image, flips = np.arange(system.vertices), np.zeros(system.vertices, np.bool_)
        for number in numbers(sequence, len(symmetries), "copies").tolist():
            permuted, negated = symmetries[number]
            image, flips = image[permuted], flips[permuted] ^ negated
        claim.allowance.spend(10_000 * len(sequence) + 100 * len(system))
        copies.append((image, flips))
    require(copies, "it must have copies")
    entries = list(map(Fields, fields.items("census")))
    return _Level(section, outside, limit, symmetries, copies, entries)


def _inside(claim: Claim, section: Bits) -> Bits:
    """Which lines lie in the section."""
    return np.asarray(section[claim.configuration.system.members].reshape(-1, 3).all(axis=1))


def _next_limit(claim: Claim, level: _Level, inner: Bits) -> int:
    """The most lines that the best copy of the next section can have violated.

    The copies together hold each violated line at most `overlap` times.
    """
    held = (_inside(claim, inner[np.argsort(image)]) for image, _ in level.copies)
    overlap = int(np.max(sum(held)))
    return level.limit * overlap // len(level.copies)


def _check_complete(claim: Claim, levels: list[_Level], depth: int) -> None:
    """Each completion of this level's census must be an image of an entry in the level before."""
    level = levels[depth]
    known = _orbits(claim, levels, depth) if depth else np.zeros(0, np.uint64)
    for number, entry in enumerate(level.entries):
        with within(f"assignment {number}"):
            for found in _completions(claim, level, entry):
                require(depth > 0 or len(found) == 0, "a completion of it stays under the bound")
                if len(known) and len(found):
                    for image, flips in level.copies:
                        claim.allowance.spend(10 * found.size + 100_000)
                        keys = _keys(levels[depth:], found.take(image, axis=1) ^ flips)
                        found = found[~_among(keys, known)]
                require(len(found) == 0, f"the census of level {depth - 1} misses an orbit")


def _completions(claim: Claim, level: _Level, entry: Fields) -> Iterator[Bits]:
    """The ways to extend an assignment over the layer within the limit, up to negating the layer.

    `outside` meets each line evenly, so a line of the section has no vertex in the layer, or two.
    """
    system = claim.configuration.system
    layer, inner = level.section & level.outside, level.section & ~level.outside
    minus = entry.subset("minus", system.vertices)
    require(not (minus & ~inner).any(), "'minus' must lie in the next section")
    dual = numbers(entry.get("dual"), maxcut.LARGEST_DUAL, "dual")
    require(len(dual) == layer.sum(), "'dual' must have an entry for each vertex of the layer")
    unsatisfied, settled = system.unsatisfied(minus), _inside(claim, inner)
    crossing = _inside(claim, level.section) & ~settled
    members = system.members.reshape(-1, 3)[crossing]
    # Each crossing line joins two vertices of the layer, which are numbered from 0 within it.
    first, second = (np.cumsum(layer) - 1)[members[layer[members]]].reshape(-1, 2).T
    weights = np.zeros((len(dual), len(dual)), np.int64)
    np.add.at(weights, (first, second), np.where(unsatisfied[crossing], -1, 1))
    spare = level.limit - int(unsatisfied[settled].sum())
    # For signs x on the layer, x'Wx is twice the satisfied crossing lines less the violated.
    need = 2 * (len(members) - 2 * spare)
    for cuts in maxcut.heavy_cuts(weights + weights.T, need, dual, claim.allowance.spend):
        completions = np.tile(minus, (len(cuts), 1))
        completions[:, layer] = cuts
        yield completions


def _keys(levels: list[_Level], assignments: Bits) -> Packed:
    """An integer for each assignment: its values on the section of `levels[0]`.

    Negating a set `outside` changes no context. That is done first, in place, wherever it makes
    the last vertex of a layer 1, so that assignments which differ only in this way share a key.
    """
    for level in reversed(levels):
        last = np.flatnonzero(level.section & level.outside)[-1]
        assignments[assignments[:, last]] ^= level.outside
    return gf2.pack(assignments.compress(levels[0].section, axis=1))[:, 0]


def _among(keys: Packed, ordered: Packed) -> Bits:
    """Which keys are in a sorted array. One past its end is compared with the first, and fails."""
    found: Bits = ordered[np.searchsorted(ordered, keys) % len(ordered)] == keys
    return found


def _orbits(claim: Claim, levels: list[_Level], depth: int) -> Packed:
    """Sorted keys of this section's census, and of its images by the next level's symmetries."""
    section = levels[depth].section
    listed = [entry.subset("minus", len(section)) for entry in levels[depth - 1].entries]
    symmetries = levels[depth + 1].symmetries if depth + 1 < len(levels) else []
    assignments = np.array(listed, np.bool_).reshape(-1, len(section))
    known = fresh = np.unique(_keys(levels[depth:], assignments))
    while len(fresh) and symmetries:
        require(len(known) + len(fresh) * len(symmetries) <= _LARGEST_ORBITS, "too many images")
        claim.allowance.spend(2000 * len(fresh) * len(symmetries) + 10 * len(known))
        images = []
        for batch in np.array_split(fresh, ceil(len(fresh) / _BATCH)):
            values = np.zeros((len(batch), len(section)), np.bool_)
            values[:, section] = gf2.unpack(batch[:, None], int(section.sum()))
            for image, flips in symmetries:
                images.append(_keys(levels[depth:], values.take(image, axis=1) ^ flips))
        fresh = np.sort(np.concatenate(images))
        # Keep the first of each run of equal keys, unless it is known.
        fresh = fresh[np.append(True, fresh[1:] != fresh[:-1]) & ~_among(fresh, known)]
        known = np.sort(np.concatenate([known, fresh]))
    return known
