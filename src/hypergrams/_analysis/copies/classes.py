"""The copies on any number of qubits, counted by Clifford class and never listed.

The Z-only qubits of a labelling span a subspace of the sums of `Pattern.extra`. By Witt's theorem,
two labellings differ by a Clifford operator exactly if they have the same subspace. So the classes
of copies are the orbits of these subspaces under the automorphisms.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.subspaces import Subspaces, subspace_count
from hypergrams._algebra.symplectic import with_z_qubits
from hypergrams._algebra.words import Words
from hypergrams._analysis.copies.pattern import Pattern
from hypergrams._base.errors import InputError
from hypergrams._base.supervisor import Heed
from hypergrams._base.wording import roughly
from hypergrams._core import even_sets
from hypergrams._core.symmetry.automorphisms import join_orbits

_MOST_SUBSPACES = 3_000_000  # This also keeps a basis within the 64 bits that `Subspaces` allows.
_MOST_CLASSES = 100_000
_FEWER = "Fewer qubits have fewer."


@dataclass(frozen=True, eq=False)
class CliffordClass:
    """The copies that Clifford operators take to each other.

    Attributes:
        count: How many there are, on the qubits that were asked for.
        span: How many of the words of one are independent.
        words: The labelling of one, on the fewest qubits.
    """

    count: int
    span: int
    words: Words


def clifford_classes(pattern: Pattern, qubits: int, heed: Heed) -> list[CliffordClass]:
    """By increasing span, and then by decreasing count."""
    bits, pairs = len(pattern.extra), pattern.minimal.qubits
    dimensions = range(min(bits, qubits - pairs) + 1)
    differences = pattern.twin_differences() if dimensions else []
    if 0 in differences or (differences and len(dimensions) == 1):
        return []
    total = sum(subspace_count(bits, dimension) for dimension in dimensions)
    if total > _MOST_SUBSPACES:
        raise InputError(
            f"On {qubits:,} qubits, the words of this pattern can multiply in {roughly(total)}"
            f" ways, and the limit for sorting them is {_MOST_SUBSPACES:,}. {_FEWER}"
        )
    classes: list[CliffordClass] = []
    for dimension in dimensions:
        labellings = _labelling_count(qubits, pairs, dimension)
        for words, subspaces in _orbits(pattern, dimension, differences, heed):
            count, left_over = divmod(subspaces * labellings, pattern.group.order)
            assert not left_over, "each copy has as many labellings as there are automorphisms"
            classes.append(CliffordClass(count, 2 * pairs + dimension, words))
    return sorted(classes, key=lambda found: (found.span, -found.count))


def _orbits(
    pattern: Pattern, dimension: int, differences: list[int], heed: Heed
) -> Iterator[tuple[Words, int]]:
    """For each orbit of subspaces that make the words distinct: one labelling, and its size."""
    if dimension == 0:
        yield from [] if differences else [(pattern.minimal, 1)]
        return
    subspaces = Subspaces(len(pattern.extra), dimension)
    orbits = np.arange(len(subspaces))
    for generator in pattern.group.generators:
        heed("sorting the labellings into Clifford classes")
        action = even_sets.action(pattern.extra, generator, modulo=pattern.minimal.columns())
        orbits = join_orbits(orbits, subspaces.permutation(action))
    firsts, sizes = np.unique(orbits, return_counts=True)
    for difference in differences:
        separates = (np.bitwise_count(subspaces.bases[firsts] & difference) & 1).any(axis=1)
        firsts, sizes = firsts[separates], sizes[separates]
    if len(firsts) > _MOST_CLASSES:
        raise InputError(
            f"These copies fall into at least {len(firsts):,} Clifford classes, and the limit is"
            f" {_MOST_CLASSES:,}. {_FEWER}"
        )
    extra = even_sets.as_bits(pattern.extra, pattern.contexts.vertices)
    for basis, size in zip(subspaces.bases[firsts], sizes.tolist(), strict=True):
        heed("labelling an example of each Clifford class")
        yield with_z_qubits(pattern.minimal, _sums(extra, basis)), size


def _sums(rows: gf2.Bits, choices: Indices) -> list[gf2.Bits]:
    return [np.logical_xor.reduce(rows[gf2.bits(int(choice), len(rows))]) for choice in choices]


def _labelling_count(qubits: int, pairs: int, singles: int) -> int:
    """The ways to choose independent words: anticommuting pairs, then singles that commute."""
    of_pairs = prod((4**left - 1) * 4**left // 2 for left in range(qubits - pairs + 1, qubits + 1))
    of_singles = prod(4 ** (qubits - pairs) // 2**k - 2**k for k in range(singles))
    return int(of_pairs * of_singles)
