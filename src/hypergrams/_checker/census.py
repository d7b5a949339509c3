"""The census: no assignment stays under the bound, since none of its sections can be completed.

Going in, each level has a limit: an assignment under the bound has a symmetric image that keeps
within the limit on that level's section, and on all the sections around it. Coming out, the census
of each level is shown to meet every orbit of assignments within that limit, by listing all the
completions of the next census. The outermost census must have no completion at all.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._checker import maxcut
from hypergrams._checker.claim import Claim, Fields, numbers, permutation, require, within
from hypergrams._core.symmetry.matching import counterparts

_Symmetry = tuple[Indices, Bits]
"""Sends the assignment f to `f[image] ^ flips`."""

_LARGEST_SECTION = 64
_LARGEST_ORBITS = 1 << 25


@dataclass(frozen=True)
class _Level:
    section: Bits
    outside: Bits
    limit: int
    symmetries: list[_Symmetry]
    movers: list[_Symmetry]
    entries: list[Fields]


def census(claim: Claim, fields: Fields) -> int:
    vertices = claim.configuration.vertices
    require(vertices <= _LARGEST_SECTION + maxcut.LARGEST_SIZE, "there are too many observables")
    require((claim.configuration.system.sizes == 3).all(), "every context must hold three")
    require(claim.contexts < 1 << 16, "there are too many contexts")
    bound = fields.number("bound", 1, claim.contexts)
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
        signs_kept = moved is not None and (system.unsatisfied(flips) == system.negative[moved])
        require(np.all(signs_kept), f"symmetry {number} does not keep the contexts and signs")
        fixed = [section, *(level.section for level in around)]
        require(all((s[image] == s).all() for s in fixed), f"symmetry {number} moves a section")
        symmetries.append((image, flips))
    movers = []
    for word in fields.items("copies"):
        image, flips = np.arange(system.vertices), np.zeros(system.vertices, np.bool_)
        for number in numbers(word, len(symmetries), "copies").tolist():
            step, negated = symmetries[number]
            image, flips = image[step], flips[step] ^ negated
        claim.allowance.spend(10_000 * len(word) + 100 * len(system))
        movers.append((image, flips))
    require(movers, "it must have copies")
    entries = list(map(Fields, fields.items("census")))
    return _Level(section, outside, limit, symmetries, movers, entries)


def _inside(claim: Claim, section: Bits) -> Bits:
    return np.asarray(section[claim.configuration.system.members].reshape(-1, 3).all(axis=1))


def _next_limit(claim: Claim, level: _Level, inner: Bits) -> int:
    """The copies together hold each violated context at most `overlap` times."""
    copies = (_inside(claim, inner[np.argsort(image)]) for image, _ in level.movers)
    overlap = int(np.max(sum(copies)))
    return level.limit * overlap // len(level.movers)


def _check_complete(claim: Claim, levels: list[_Level], depth: int) -> None:
    level = levels[depth]
    known = _orbits(claim, levels, depth) if depth else np.zeros(0, np.uint64)
    for number, entry in enumerate(level.entries):
        with within(f"assignment {number}"):
            for found in _completions(claim, level, entry):
                require(depth or not len(found), "a completion of it stays under the bound")
                for image, flips in level.movers if len(known) and len(found) else ():
                    claim.allowance.spend(10 * found.size + 100_000)
                    words = _words(levels[depth:], found.take(image, axis=1) ^ flips)
                    found = found[~_among(words, known)]
                require(not len(found), f"the census of level {depth - 1} misses an orbit")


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
    first, second = (np.cumsum(layer) - 1)[members[layer[members]]].reshape(-1, 2).T
    weights = np.zeros((len(dual), len(dual)), np.int64)
    np.add.at(weights, (first, second), np.where(unsatisfied[crossing], -1, 1))
    spare = level.limit - int(unsatisfied[settled].sum())
    need = 2 * (len(members) - 2 * spare)
    for cuts in maxcut.heavy_cuts(weights + weights.T, need, dual, claim.allowance.spend):
        completions = np.tile(minus, (len(cuts), 1))
        completions[:, layer] = cuts
        yield completions


def _words(levels: list[_Level], assignments: Bits) -> Packed:
    """The values on the first section, after negating (in place) sets that change no context."""
    for level in reversed(levels):
        last = np.flatnonzero(level.section & level.outside)[-1]
        assignments[assignments[:, last]] ^= level.outside
    return gf2.pack(assignments.compress(levels[0].section, axis=1))[:, 0]


def _among(words: Packed, ordered: Packed) -> Bits:
    found: Bits = ordered[np.searchsorted(ordered, words) % len(ordered)] == words
    return found


def _orbits(claim: Claim, levels: list[_Level], depth: int) -> Packed:
    """The census of this level's section, and its images under the next level's symmetries."""
    section = levels[depth].section
    listed = [entry.subset("minus", len(section)) for entry in levels[depth - 1].entries]
    symmetries = [symmetry for level in levels[depth + 1 :][:1] for symmetry in level.symmetries]
    known = fresh = np.unique(
        _words(levels[depth:], np.array(listed, np.bool_).reshape(-1, len(section)))
    )
    while len(fresh) and symmetries:
        require(len(known) + len(fresh) * len(symmetries) <= _LARGEST_ORBITS, "too many images")
        claim.allowance.spend(2000 * len(fresh) * len(symmetries) + 10 * len(known))
        images = []
        for batch in np.array_split(fresh, -(-len(fresh) // 4096)):
            values = np.zeros((len(batch), len(section)), np.bool_)
            values[:, section] = gf2.unpack(batch[:, None], int(section.sum()))
            images += [_words(levels[depth:], values.take(i, axis=1) ^ f) for i, f in symmetries]
        fresh = np.sort(np.concatenate(images))
        fresh = fresh[np.append(True, fresh[1:] != fresh[:-1]) & ~_among(fresh, known)]
        known = np.sort(np.concatenate([known, fresh]))
    return known
