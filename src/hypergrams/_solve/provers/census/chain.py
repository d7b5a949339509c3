"""A chain of sections, each within the one before, with the symmetries that fix them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._solve.provers.census.symmetry import Lines, Symmetry
from hypergrams._solve.provers.census.work import CALL_COST, TooLargeError, Work

MOST_INNER_VERTICES = 64
MOST_LAYER_VERTICES = 96
MOST_TIGHT_VERTICES = 500  # In each of the two, at a tight level, where few assignments are good.
_MOST_EVEN_BASIS = 12  # Every even set is listed.
# So many random elements nearly always generate a stabiliser. If they fall short, the census
# only has more orbits.
GENERATORS = 6
_MIXING_STEPS = 48


@dataclass(frozen=True, eq=False)
class Level:
    """A section, split by an even set into a *layer* and the next section, the *inner* one.

    The *copies* are the images of the inner section under the symmetries.

    Attributes:
        section: Its vertices.
        even_set: It holds the layer, and none of the inner section.
        symmetries: They fix this section and those that hold it.
        transversal: For each copy, a symmetry that brings the values on it to the inner section.
        factors: For each copy, the numbers of the `symmetries` whose product that is.
        overlap: The most copies that share a line.
    """

    section: Bits
    even_set: Bits
    symmetries: list[Symmetry]
    transversal: list[Symmetry]
    factors: list[list[int]]
    overlap: int

    @property
    def layer(self) -> Bits:
        return self.section & self.even_set

    @property
    def inner(self) -> Bits:
        return self.section & ~self.even_set

    @property
    def copies(self) -> int:
        return len(self.transversal)

    def inner_limit(self, limit: int) -> int:
        """With at most `limit` lines of the section violated, some copy has at most this many."""
        return limit * self.overlap // self.copies


def build_chain(
    lines: Lines, images: list[Indices], rng: np.random.Generator, optimal: Bits | None = None
) -> Work[list[Level]]:
    """The levels from the whole down to nothing. `images` generate the symmetries of the whole.

    With an `optimal` assignment, a section that is too large may be split at a tight level.
    """
    if len(lines.even_basis) > _MOST_EVEN_BASIS:
        raise TooLargeError
    even_sets = np.zeros((1, lines.vertices), np.bool_)
    for row in lines.even_basis:
        even_sets = np.concatenate([even_sets, even_sets ^ row])
    levels: list[Level] = []
    section = np.ones(lines.vertices, np.bool_)
    while section.any():
        symmetries = [found for found in map(lines.symmetry, images) if found is not None]
        try:
            even_set = choose_even_set(lines, section, even_sets)
        except TooLargeError:
            if optimal is None:
                raise
            even_set = _tight_even_set(lines, section, even_sets, optimal)
        level = _level(lines, section, even_set, symmetries)
        levels.append(level)
        section, images = level.inner, list(_stabiliser(level, rng))
        yield 4 * len(even_sets) * len(lines.table) + 60 * CALL_COST * (level.copies + GENERATORS)
    return levels


def choose_even_set(lines: Lines, section: Bits, even_sets: Bits) -> Bits:
    """Within the limits of size, the one whose inner section has most lines, then most vertices."""
    inner = section & ~even_sets
    sizes = inner.sum(axis=1)
    layer_sizes = section.sum() - sizes
    layer_fits = (layer_sizes > 0) & (layer_sizes <= MOST_LAYER_VERTICES)
    fitting = np.flatnonzero(layer_fits & (sizes <= MOST_INNER_VERTICES))
    if not len(fitting):
        raise TooLargeError
    lines_kept = lines.inside(inner[fitting]).sum(axis=1)
    chosen: Bits = even_sets[fitting[np.lexsort((sizes[fitting], lines_kept))[-1]]]
    return chosen


def _tight_even_set(lines: Lines, section: Bits, even_sets: Bits, optimal: Bits) -> Bits:
    """One for a *tight* level: all inner sections of its size have the same share of violations.

    Their limit is then just that share, which is often their degree.
    """
    inner = section & ~even_sets
    kept, violated = lines.inside(inner), lines.system.unsatisfied(optimal)
    sizes, counts, violations = inner.sum(axis=1), kept.sum(axis=1), kept[:, violated].sum(axis=1)
    whole = lines.inside(section)
    has_share = violations * whole.sum() == counts * (whole & violated).sum()
    fits = (counts > 0) & (counts < whole.sum())
    fits &= np.maximum(sizes, section.sum() - sizes) <= MOST_TIGHT_VERTICES
    for count in np.unique(counts[fits])[::-1]:
        if has_share[counts == count].all():
            chosen: Bits = even_sets[np.argmax(fits & (counts == count))]
            return chosen
    raise TooLargeError


def _level(lines: Lines, section: Bits, even_set: Bits, symmetries: list[Symmetry]) -> Level:
    """Finds the copies by a breadth-first search, in which both lists grow as they are read."""
    inner = section & ~even_set
    transversal = [Symmetry(np.arange(lines.vertices), np.zeros(lines.vertices, np.bool_))]
    factors: list[list[int]] = [[]]
    seen = {_copy(transversal[0].image, inner)}
    for known, known_factors in zip(transversal, factors, strict=True):
        for number, symmetry in enumerate(symmetries):
            product = symmetry.then(known)
            if (copy := _copy(product.image, inner)) not in seen:
                seen.add(copy)
                transversal.append(product)
                factors.append([number, *known_factors])
    copies = np.array([inner[np.argsort(symmetry.image)] for symmetry in transversal])
    overlap = int(lines.inside(copies).sum(axis=0).max())
    return Level(section, even_set, symmetries, transversal, factors, overlap)


def _stabiliser(level: Level, rng: np.random.Generator) -> Iterator[Indices]:
    """Random permutations that fix the inner section too, by Schreier's lemma.

    Each is a random product of the symmetries, with its copy brought back by the transversal.
    """
    inner = level.inner
    to_copy = {_copy(symmetry.image, inner): symmetry.image for symmetry in level.transversal}
    product = identity = np.arange(len(inner))
    # Steps by the identity keep the walk from alternating between the cosets of a subgroup.
    steps = [symmetry.image for symmetry in level.symmetries]
    steps += [identity] * (1 + len(steps) // 4)
    for _ in range(GENERATORS):
        for step in rng.integers(len(steps), size=_MIXING_STEPS):
            product = steps[step][product]
        yield np.argsort(to_copy[_copy(product, inner)])[product]


def _copy(image: Indices, inner: Bits) -> frozenset[int]:
    """The vertices of the copy that a permutation takes the inner section to."""
    return frozenset(image[inner].tolist())
