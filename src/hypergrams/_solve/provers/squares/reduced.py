"""The moment matrix of a symmetric system: one block for each orbit of labels.

As in `blocks.py`, a monomial is a pair of variables, and a last variable stands for the constant 1.
Each entry is then a product of four variables. Those that symmetries exchange share one unknown.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.even_sets import as_bits, even_basis
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.symmetry.automorphisms import orbits_of
from hypergrams._core.symmetry.matching import Matching

_MOST_LABELS = 8_192
_MOST_ENTRIES = 600_000
_LEAST_REDUCTION = 20  # Of the number of entries.
# The checker lists every orbit, with about one product for every six entries of the whole matrix.
_MOST_WHOLE_ENTRIES = 150_000_000
_MOST_UNKNOWNS = 2_000
_STABILISERS = 6


@dataclass(frozen=True, eq=False)
class Reduced:
    """Arrays of entries hold one square block after another.

    Attributes:
        pairs: The monomials of each block, as rows of two variables.
        copies: For each entry, the number of blocks that its own stands for.
        unknown: The number of each entry's unknown.
        sign: The entry is its unknown times this. It is 0 on diagonals, and where the mean is 0.
        score: The coefficient of each unknown in the score.
    """

    pairs: list[Indices]
    copies: Indices
    unknown: Indices
    sign: Indices
    score: Indices

    def blocks(self, entries: np.ndarray) -> list[np.ndarray]:
        """Views of the entries, as matrices."""
        sides = np.array([len(pairs) for pairs in self.pairs])
        parts = np.split(entries, np.cumsum(sides**2)[:-1])
        return [part.reshape(side, side) for part, side in zip(parts, sides, strict=True)]


def reduced(system: ParitySystem, symmetries: list[Matching]) -> Reduced | None:
    """For contexts of three or four. None if the matrix stays large, or two labels are equal."""
    held = np.pad(as_bits(even_basis(system) or [0], system.vertices), ((0, 0), (0, 1)))
    own = gf2.pack(held.T)
    if gf2.row_classes(own).max() < system.vertices or own.shape[1] > 1:
        return None
    label = gf2.row_classes((own ^ own.T).reshape(-1, 1)).reshape(len(own), -1)
    if label.max() >= _MOST_LABELS:
        return None
    maps = [np.append(2 * each.image + each.flips, 2 * system.vertices) for each in symmetries]
    layout = _Layout(label, maps)
    kept, whole = layout.entries, int((layout.sides**2).sum())
    if not 0 < kept <= min(_MOST_ENTRIES, whole / _LEAST_REDUCTION) or whole > _MOST_WHOLE_ENTRIES:
        return None
    unknown, sign = _unknowns(layout, maps)
    if unknown.max() >= _MOST_UNKNOWNS:
        return None
    score = np.zeros(unknown.max() + 1, np.int64)
    for numbers, table in system.tables():
        four = np.pad(table, ((0, 0), (0, 4 - table.shape[1])), constant_values=system.vertices)
        entry, negated = layout.find(2 * four.T)
        signs = np.where(negated ^ system.negative[numbers], -1, 1)
        np.add.at(score, unknown[entry], signs * sign[entry])
    copies = np.bincount(layout.leader)[layout.leaders]
    sizes = layout.sides[layout.leaders] ** 2
    return Reduced(layout.pairs, np.repeat(copies, sizes), unknown, sign, score)


class _Layout:
    """Where each product of four stands in the blocks that are kept, those of the `leaders`.

    A *signed variable* is twice its number, plus 1 if it is negated. A *map* has the signed image
    of each variable.
    """

    def __init__(self, label: Indices, maps: list[Indices]) -> None:
        self.label, count = label, int(label.max()) + 1
        self.sides = np.bincount(label[np.triu_indices(len(label), 1)], minlength=count)
        first, second = np.divmod(np.unique(label, return_index=True)[1], len(label))
        moves = [label[each[first] >> 1, each[second] >> 1] for each in maps]
        self.leader = orbits_of(count, moves)
        self.leaders = np.flatnonzero((self.leader == np.arange(count)) & (self.sides > 1))
        self.entries = int((self.sides[self.leaders] ** 2).sum())
        self._maps, self._moves = maps, moves

    def prepare(self) -> None:
        """List the pairs of the leaders, and find a map from each label to its leader."""
        shape = len(self.sides), len(self.label)
        self._to_leader, self._place = np.zeros(shape, np.int32), np.zeros(shape, np.int32)
        self._start = np.zeros(len(self.sides), np.int64)
        self._start[self.leaders[1:]] = np.cumsum(self.sides[self.leaders[:-1]] ** 2)
        self.pairs = [np.argwhere(np.triu(self.label == each, 1)) for each in self.leaders]
        for leader, pairs in zip(self.leaders, self.pairs, strict=True):
            self._place[leader, pairs] = np.arange(len(pairs))[:, None]
        self._to_leader[self.leaders] = 2 * np.arange(len(self.label))
        origins = [np.argsort(move) for move in self._moves]
        reached = self.leaders.tolist()
        seen = set(reached)
        for there in reached:
            for each, origin in zip(self._maps, origins, strict=True):
                if (here := int(origin[there])) not in seen:
                    self._to_leader[here] = _moved(self._to_leader[there], each)
                    seen.add(here)
                    reached.append(here)

    def find(self, four: Indices) -> tuple[Indices, Bits]:
        """For columns of four signed variables: an entry of the same orbit, and the sign."""
        label = self.label[four[0] >> 1, four[1] >> 1]
        moved, leader = self._to_leader[label, four >> 1] ^ (four & 1), self.leader[label]
        row, column = self._place[leader, moved[[0, 2]] >> 1]
        entry = self._start[leader] + row * self.sides[leader] + column
        return entry, np.bitwise_xor.reduce(moved) & 1 == 1


def _moved(one_map: Indices, signed: Indices) -> Indices:
    images: Indices = one_map[signed >> 1] ^ (signed & 1)
    return images


def _unknowns(layout: _Layout, maps: list[Indices]) -> tuple[Indices, Indices]:
    """Join each entry to its other pairings, and to its images under some random symmetries.

    Those may miss a part of an orbit. That can only weaken the bound.
    """
    layout.prepare()
    tables = [np.hstack([np.repeat(p, len(p), 0), np.tile(p, (len(p), 1))]) for p in layout.pairs]
    four = 2 * np.vstack(tables).T
    entries = np.flatnonzero(four[0] != four[2])
    four, count, rng = four[:, entries], layout.entries, np.random.default_rng(0)
    found = [layout.find(four[order]) for order in ([2, 3, 0, 1], [0, 2, 1, 3], [0, 3, 1, 2])]
    walk = maps[0]
    for _ in range(_STABILISERS):
        for chosen in rng.integers(len(maps), size=rng.integers(20, 40)):
            walk = _moved(maps[chosen], walk)
        found.append(layout.find(_moved(walk, four)))
    # Node e stands for entry e, and node e + count for its negative.
    ones = np.tile(entries, len(found))
    others = np.concatenate([entry + count * negated for entry, negated in found])
    edges = np.append(ones, ones + count), np.append(others, (others + count) % (2 * count))
    graph = coo_array((np.ones(len(edges[0]), np.bool_), edges), shape=(2 * count, 2 * count))
    plus, minus = connected_components(graph, directed=False)[1].reshape(2, -1)
    sign = np.zeros(count, np.int64)
    sign[entries] = np.sign(plus - minus)[entries]
    unknown = np.unique(np.where(sign, np.minimum(plus, minus), -1), return_inverse=True)[1]
    return unknown, sign
