"""A flag of sections, each a hyperplane of the one before, with the symmetries that fix them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._solve.provers.census.symmetry import Lines, Symmetry
from hypergrams._solve.provers.census.work import CALL, TooLargeError, Work

SECTION_VERTICES = 64  # An assignment of a proper section is one machine word.
LAYER_VERTICES = 96
_KERNEL_DIMENSION = 12
# So many random elements nearly always generate a stabiliser. If they fall short, the census
# only has more orbits.
GENERATORS = 6
_MIXING_STEPS = 48


@dataclass(frozen=True, eq=False)
class Level:
    """A section, and the next one within it.

    Attributes:
        section: Its vertices.
        outside: A set that meets every line evenly, so that negating it changes nothing. The next
            section is what this one has beside it.
        symmetries: They fix this section and those that hold it.
        words: For each copy of the next section, the symmetries whose product is its mover.
        movers: For each copy, a symmetry that brings the values on it to the next section.
        overlap: The most copies that share a line.
    """

    section: Bits
    outside: Bits
    symmetries: list[Symmetry]
    words: list[list[int]]
    movers: list[Symmetry]
    overlap: int

    @property
    def layer(self) -> Bits:
        return self.section & self.outside

    @property
    def inner(self) -> Bits:
        return self.section & ~self.outside

    def inner_limit(self, limit: int) -> int:
        """With at most `limit` lines of the section violated, some copy has at most this many."""
        return limit * self.overlap // len(self.movers)


def build_flag(lines: Lines, images: list[Indices], rng: np.random.Generator) -> Work[list[Level]]:
    """From the whole down to nothing, always keeping as many lines as a hyperplane can."""
    if len(lines.kernel) > _KERNEL_DIMENSION:
        raise TooLargeError
    even_sets = np.zeros((1, lines.vertices), np.bool_)
    for row in lines.kernel:
        even_sets = np.concatenate([even_sets, even_sets ^ row])
    levels: list[Level] = []
    section = np.ones(lines.vertices, np.bool_)
    while section.any():
        symmetries = list(filter(None, map(lines.symmetry, images)))
        level = _level(lines, section, _largest_hyperplane(lines, section, even_sets), symmetries)
        levels.append(level)
        section, images = level.inner, list(_stabiliser(level, rng))
        yield 4 * len(even_sets) * len(lines.table) + 60 * CALL * (len(level.movers) + GENERATORS)
    return levels


def _largest_hyperplane(lines: Lines, section: Bits, even_sets: Bits) -> Bits:
    inner = section & ~even_sets
    sizes = inner.sum(axis=1)
    layers = section.sum() - sizes
    fitting = np.flatnonzero(
        (sizes <= SECTION_VERTICES) & (layers > 0) & (layers <= LAYER_VERTICES)
    )
    if not len(fitting):
        raise TooLargeError
    kept = lines.inside(inner[fitting]).sum(axis=1)
    outside: Bits = even_sets[fitting[np.lexsort((sizes[fitting], kept))[-1]]]
    return outside


def _level(lines: Lines, section: Bits, outside: Bits, symmetries: list[Symmetry]) -> Level:
    inner = section & ~outside
    movers = [Symmetry.identity(lines.vertices)]
    words: list[list[int]] = [[]]
    seen = {_copy(movers[0].image, inner)}
    for mover, word in zip(movers, words, strict=True):
        for number, symmetry in enumerate(symmetries):
            moved = symmetry.then(mover)
            if (copy := _copy(moved.image, inner)) not in seen:
                seen.add(copy)
                movers.append(moved)
                words.append([number, *word])
    copies = np.array([inner[np.argsort(mover.image)] for mover in movers])
    overlap = int(lines.inside(copies).sum(axis=0).max())
    return Level(section, outside, symmetries, words, movers, overlap)


def _stabiliser(level: Level, rng: np.random.Generator) -> Iterator[Indices]:
    """Random symmetries that fix the next section too, by Schreier's lemma."""
    inner = level.inner
    movers = {_copy(mover.image, inner): mover.image for mover in level.movers}
    for image in _random_products([s.image for s in level.symmetries], len(inner), rng):
        yield np.argsort(movers[_copy(image, inner)])[image]


def _random_products(
    images: list[Indices], vertices: int, rng: np.random.Generator
) -> Iterator[Indices]:
    product = np.arange(vertices)
    # Resting at times keeps the walk from alternating between the cosets of a subgroup.
    steps = [*images, *[product] * (1 + len(images) // 4)]
    for _ in range(GENERATORS):
        for step in rng.integers(len(steps), size=_MIXING_STEPS):
            product = steps[step][product]
        yield product


def _copy(image: Indices, inner: Bits) -> frozenset[int]:
    return frozenset(image[inner].tolist())
