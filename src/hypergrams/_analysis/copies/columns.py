"""What one qubit can hold in a labelling of a pattern. `by_qubits.py` defines the terms."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.subspaces import Subspaces
from hypergrams._algebra.words import product_phase
from hypergrams._analysis.copies.pattern import Pattern
from hypergrams._core import even_sets

MOST_DIMENSION = 7  # There is a table over all forms, which have 21 bits.
_MOST_SYMMETRIES = 1_600


class Columns:
    """Tables with a row for each column.

    An even set is numbered by its terms in a basis: the x bits of the minimal labels, their z bits,
    and the pattern's extra sets. A form has a bit for each two sets of that basis.

    Attributes:
        letterings: In how many ways the column can be written in letters.
        acts: Whether it gives each vertex a letter other than I.
        phases: The power of i in the product of the letters of each context, for one lettering.
        odd: Where that power is odd.
        whole_form: That of G.
        qubits_needed: For each form, the fewest columns whose forms add up to it.
        symmetries: A group of automorphisms, each as a permutation of the columns.
    """

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern
        bits, pairs = pattern.dimension, pattern.minimal.qubits
        basis = pattern.minimal.columns() + pattern.extra
        spaces = [Subspaces(bits, dimension) for dimension in range(min(2, bits) + 1)]
        padded = (np.pad(space.bases, ((0, 0), (0, 2 - k))) for k, space in enumerate(spaces))
        x, z = np.concatenate(list(padded)).T
        self.letterings = np.array([1, 3, 6])[(x > 0).astype(int) + (z > 0)]
        members = gf2.all_sums(even_sets.as_bits(basis, pattern.contexts.vertices))
        self.acts = members[x] | members[z]
        self.phases = _phases(pattern, members[x].view(np.uint8), members[z].view(np.uint8))
        self.odd = gf2.pack(self.phases & 1)
        self.forms = _forms(bits, x, z)
        firsts = 1 << np.arange(pairs)
        self.whole_form = int(np.bitwise_xor.reduce(_forms(bits, firsts, firsts << pairs)))
        self.qubits_needed = _qubits_needed(bits, self.forms)
        actions = (even_sets.action(basis, generator) for generator in pattern.group.generators)
        self.symmetries = _subgroup(len(x), [_permutation(spaces, action) for action in actions])
        # The products of vertices that commute with all: the sums of the extra coordinates.
        central = np.arange(2 ** len(pattern.extra)) << (2 * pairs)
        self._sees = (
            np.bitwise_count(x[:, None] & central) | np.bitwise_count(z[:, None] & central)
        ) & 1
        self._differences = pattern.twin_differences()

    def __len__(self) -> int:
        return len(self.forms)

    def spans_of(self, states: NDArray[np.uint16]) -> tuple[Indices, Bits]:
        """For each row of columns whose forms add up to G: its span, and if its words differ."""
        is_identity = ~self._sees[states].any(axis=1)
        relations = np.bitwise_count(is_identity.sum(axis=1) - 1).astype(np.int64)
        return self.pattern.dimension - relations, ~is_identity[:, self._differences].any(axis=1)


def _forms(bits: int, x: Indices, z: Indices) -> Indices:
    forms = np.zeros(len(x), np.int32)
    for place, (i, j) in enumerate(combinations(range(bits), 2)):
        forms |= ((((x >> i) & (z >> j)) ^ ((x >> j) & (z >> i))) & 1) << place
    return forms


def _qubits_needed(bits: int, forms: Indices) -> NDArray[np.uint8]:
    """Half the rank of each form. Within `MOST_DIMENSION`, that is at most 3."""
    needed = np.full(2 ** (bits * (bits - 1) // 2), 3, np.uint8)
    for form in forms:
        needed[forms ^ form] = 2
    needed[forms], needed[0] = 1, 0
    return needed


def _phases(pattern: Pattern, x: NDArray[np.uint8], z: NDArray[np.uint8]) -> NDArray[np.uint8]:
    phases = np.zeros((len(x), len(pattern.contexts)), np.uint8)
    for block, table in pattern.contexts.tables():
        product_x = product_z = np.zeros((len(x), len(block)), np.uint8)
        for members in table.T:
            phases[:, block] += product_phase(product_x, product_z, x[:, members], z[:, members])
            product_x, product_z = product_x ^ x[:, members], product_z ^ z[:, members]
    phases &= 3
    return phases


def _permutation(spaces: list[Subspaces], action: Indices) -> NDArray[np.uint16]:
    starts = np.cumsum([0, *map(len, spaces)])
    parts = [starts[k] + space.permutation(action) for k, space in enumerate(spaces)]
    return np.concatenate(parts).astype(np.uint16)


def _subgroup(size: int, generators: list[NDArray[np.uint16]]) -> NDArray[np.uint16]:
    """All the elements of a group that some of these generate, as large as the limit allows."""
    used: list[NDArray[np.uint16]] = []
    elements = [np.arange(size, dtype=np.uint16)]
    for generator in generators:
        if larger := _generated(size, [*used, generator]):
            used, elements = [*used, generator], larger
    return np.array(elements)


def _generated(size: int, generators: list[NDArray[np.uint16]]) -> list[NDArray[np.uint16]] | None:
    elements = [np.arange(size, dtype=np.uint16)]
    seen = {elements[0].tobytes()}
    for element in elements:  # The list grows as it is read.
        for generator in generators:
            product = generator.take(element)
            if product.tobytes() not in seen:
                seen.add(product.tobytes())
                elements.append(product)
        if len(elements) > _MOST_SYMMETRIES:
            return None
    return elements
