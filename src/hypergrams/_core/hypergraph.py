"""Listed contexts, as flat index arrays."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices, Packed

_BLOCK_MEMBERS = 1 << 18  # Few enough that the temporary arrays of a block stay small.
_BLOCK_ENTRIES = 1 << 22  # The same, for a block of the matrix H.
_PAIRWISE_SIZE = 16  # Past this size, a context is faster to enter as a row than pair by pair.


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Context k is `members[offsets[k]:offsets[k + 1]]`, among vertices numbered from 0."""

    vertices: int
    offsets: Indices
    members: Indices

    def __post_init__(self) -> None:
        # Parts and relabelled copies share these arrays, so none may change them.
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)

    @staticmethod
    def from_lists(vertices: int, contexts: Iterable[Sequence[int]]) -> "Hypergraph":
        rows = list(contexts)
        offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
        return Hypergraph(vertices, offsets, np.fromiter(chain.from_iterable(rows), np.int32))

    @staticmethod
    def from_table(vertices: int, table: Indices) -> "Hypergraph":
        """From contexts of one size, one to a row."""
        offsets = np.arange(0, table.size + 1, table.shape[1], dtype=np.int64)
        return Hypergraph(vertices, offsets, table.astype(np.int32, copy=False).ravel())

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[list[int]]:
        for start, end in pairwise(self.offsets):
            yield self.members[start:end].tolist()

    def context(self, index: int) -> Indices:
        return self.members[self.offsets[index] : self.offsets[index + 1]]

    @property
    def sizes(self) -> Indices:
        return np.diff(self.offsets)

    @cached_property
    def degrees(self) -> Indices:
        """How many contexts each vertex is in."""
        return np.bincount(self.members, minlength=self.vertices)

    def owners(self) -> Indices:
        """The context of each entry of `members`."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes)

    def incidences(self) -> tuple[Indices, Indices]:
        """`starts` and `contexts`: vertex v is in `contexts[starts[v]:starts[v + 1]]`."""
        order = np.argsort(self.members, kind="stable")
        return np.append(0, np.cumsum(self.degrees)), self.owners()[order]

    def tables(self, budget: int = _BLOCK_MEMBERS) -> Iterator[tuple[Indices, Indices]]:
        """Blocks of contexts of one size: their numbers, and their members one context a row.

        A block has at most `budget` members, unless it is a single context.
        """
        sizes = self.sizes
        for size in np.flatnonzero(np.bincount(sizes)).tolist():
            numbers = np.flatnonzero(sizes == size)
            step = max(1, budget // max(1, size))
            for start in range(0, len(numbers), step):
                block = numbers[start : start + step]
                yield block, self.members[self.offsets[block, None] + np.arange(size)]

    def parities(self, bits: Bits) -> Bits:
        """Whether each context holds an odd number of the marked vertices."""
        result: Bits = np.bitwise_xor.reduceat(bits[self.members], self.offsets[:-1])
        return result

    def rows(self) -> Iterator[int]:
        """The rows of the context matrix H."""
        return (sum(1 << vertex for vertex in context) for context in self)

    def columns(self) -> Iterator[int]:
        """The columns of H. They are made in blocks, since a caller may need only the first."""
        owners, step = self.owners(), max(1, _BLOCK_ENTRIES // max(1, len(self)))
        for start in range(0, self.vertices, step):
            block = np.zeros((min(step, self.vertices - start), len(self)), np.bool_)
            inside = (start <= self.members) & (self.members < start + step)
            block[self.members[inside] - start, owners[inside]] = True
            yield from gf2.to_ints(gf2.pack(block))

    def entries(self, contexts: Indices) -> tuple[Indices, Indices]:
        """The offsets that these contexts would have alone, and their entries in `members`."""
        sizes = self.offsets[contexts + 1] - self.offsets[contexts]
        offsets = np.concatenate([[0], np.cumsum(sizes)])
        shifts = np.repeat(self.offsets[contexts] - offsets[:-1], sizes)
        return offsets, shifts + np.arange(offsets[-1])

    def select(self, contexts: Indices) -> "Hypergraph":
        """These contexts, on the same vertices."""
        offsets, entries = self.entries(contexts)
        return Hypergraph(self.vertices, offsets, self.members[entries])

    def trimmed(self) -> tuple["Hypergraph", Indices]:
        """The same without the vertices that no context holds, and the vertices that are kept."""
        # Sorting a few members is faster than counting over many vertices.
        if self.vertices > 4 * len(self.members):
            kept, members = np.unique(self.members, return_inverse=True)
        else:
            kept = np.flatnonzero(self.degrees)
            members = (np.cumsum(self.degrees > 0) - 1)[self.members]
        return Hypergraph(len(kept), self.offsets, members.astype(np.int32, copy=False)), kept

    def sorted_members(self) -> Indices:
        """`members`, with each context in increasing order."""
        result = np.empty_like(self.members)
        for block, table in self.tables():
            result[self.offsets[block, None] + np.arange(table.shape[1])] = np.sort(table)
        return result

    def same(self, other: "Hypergraph") -> bool:
        """Whether the contexts are equal, position by position."""
        return (
            self.vertices == other.vertices
            and np.array_equal(self.offsets, other.offsets)
            and np.array_equal(self.sorted_members(), other.sorted_members())
        )

    def adjacency(self) -> Packed:
        """Which vertices share a context; each does with itself."""
        result = np.zeros((self.vertices, gf2.width(self.vertices)), np.uint64)
        for _, table in self.tables():
            if table.shape[1] <= _PAIRWISE_SIZE:
                gf2.set_bits(result, table[:, :, None], table[:, None, :])
                continue
            for context in table:
                result[context] |= gf2.pack(np.bincount(context, minlength=self.vertices) > 0)
        return result

    def components(self) -> list[Indices]:
        """The contexts of each connected component."""
        # This is union-find on all contexts at once. The root of a vertex is the least vertex that
        # it is known to be connected to.
        root = np.arange(self.vertices, dtype=np.int32)
        while True:
            # Each root gets as its parent the least root that it shares a context with.
            roots = root[self.members]
            least = np.minimum.reduceat(roots, self.offsets[:-1])
            parent = root.copy()
            np.minimum.at(parent, roots, np.repeat(least, self.sizes))
            if np.array_equal(parent, root):
                order = np.argsort(least, kind="stable")
                return np.split(order, np.flatnonzero(np.diff(least[order])) + 1)
            # Follow the parents until each vertex points to a root again.
            while not np.array_equal(parent, root):
                root, parent = parent, parent[parent]

    def signed(self, negative: Bits) -> "ParitySystem":
        """These contexts with a sign each, and a weight of 1."""
        return ParitySystem(self.vertices, self.offsets, self.members, negative)


@dataclass(frozen=True, eq=False)
class ParitySystem(Hypergraph):
    """Contexts with their signs and weights: all that the degree of a list depends on.

    An assignment is an array `minus` that is True where the value is -1.

    Attributes:
        negative: Which contexts have the sign -1.
        weights: What violating each context costs, as positive integers. None means 1 for each,
            and lets engines take their fast path.
        unit: What a weight of 1 stands for to the user, whose weights need not be whole.
    """

    negative: Bits
    weights: Indices | None = None
    unit: Fraction = Fraction(1)

    def context_weights(self) -> Indices:
        return np.ones(len(self), np.int64) if self.weights is None else self.weights

    def unsatisfied(self, minus: Bits) -> Bits:
        """Which contexts an assignment violates."""
        return self.parities(minus) ^ self.negative

    def violated(self, minus: Bits) -> int:
        """The total weight of the contexts that an assignment violates."""
        unsatisfied = self.unsatisfied(minus)
        if self.weights is None:
            return int(np.count_nonzero(unsatisfied))
        return int(self.weights[unsatisfied].sum())

    def with_signs(self, negative: Bits) -> "ParitySystem":
        """The same contexts and weights, with other signs."""
        return replace(self, negative=negative)

    def flipped(self, flips: Bits) -> "ParitySystem":
        """The same problem after negating some observables."""
        return self.with_signs(self.unsatisfied(flips))

    def part(self, contexts: Indices) -> tuple["ParitySystem", Indices]:
        """These contexts on the vertices that they hold, and those vertices."""
        part, kept = self.select(contexts).trimmed()
        negative = self.negative[contexts]
        weights = None if self.weights is None else self.weights[contexts]
        arrays = part.offsets, part.members, negative, weights
        return ParitySystem(part.vertices, *arrays, self.unit), kept
