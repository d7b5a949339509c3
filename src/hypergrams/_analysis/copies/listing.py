"""Listing the copies of one Clifford class, by backtracking on many partial labellings at once.

A *basis* is a list of vertices with independent words. Each step chooses the word of the next,
which fixes the words of the vertices that are products of those so far. Nothing is remembered, so
the memory does not grow with the list.

Of the labellings of one copy, exactly one gives each vertex of the basis a lower word than the rest
of its orbit under the automorphisms that fix the earlier ones. Only that one is listed. The rule is
from Grochow and Kellis's search for subgraphs (RECOMB 2007).
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.words import Words
from hypergrams._analysis.copies.host import Host
from hypergrams._analysis.copies.pattern import whole_group
from hypergrams._base.supervisor import Heed
from hypergrams._core.building import from_valid_contexts
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.search import first_not_alone
from hypergrams._core.symmetry.structures import of_configuration

_BATCH_ENTRIES = 1 << 20


@dataclass(frozen=True)
class _Step:
    """Choosing the word of one vertex of the basis.

    Attributes:
        products: Each other vertex that this fixes, with the earlier vertices of the basis that it
            is the product of, beside this one.
        contexts: Those whose last vertex this fixes.
        orbit_size: That of the vertex, under the automorphisms that fix the earlier ones.
    """

    vertex: int
    products: list[tuple[int, list[int]]]
    contexts: list[list[int]]
    orbit_size: int = 1


class Lister:
    """The copies in a host that are Clifford equivalent to these labelled contexts.

    A labelling is a row with the host's vertex for each of the pattern's.
    """

    def __init__(self, contexts: Hypergraph, words: Words, host: Host, heed: Heed) -> None:
        self._host, self._vertices = host, contexts.vertices
        self._adjacent = gf2.unpack(contexts.adjacency(), contexts.vertices)
        self._anticommuting = gf2.unpack(words.gram(), contexts.vertices)
        steps = _steps(contexts, words, self._adjacent)
        self._basis = [step.vertex for step in steps]
        structure = of_configuration(from_valid_contexts(contexts, words), by_products=True)
        order = np.concatenate([self._basis, np.arange(contexts.vertices)])
        in_order = replace(structure, choose_vertex=partial(first_not_alone, order))
        orbits = dict(whole_group(in_order, heed).chain)
        self._steps = [replace(s, orbit_size=len(orbits.get(s.vertex, [0]))) for s in steps]
        # Each vertex needs a higher word than this one has. Later orbits lie within earlier ones.
        self._above: dict[int, int] = {}
        for base, orbit in orbits.items():
            self._above.update((vertex, base) for vertex in orbit.tolist() if vertex != base)

    def labellings(self) -> Iterator[Indices]:
        """One for each copy, in batches. A batch may be empty, so that each comes soon."""
        return self._completions(0, np.zeros((1, self._vertices), np.int32))

    def estimate(self) -> tuple[int, int]:
        """Roughly how many words it tries, and copies it finds, from a sample at each step."""
        rng = np.random.default_rng(0)
        sample, scale, tries = np.zeros((1, self._vertices), np.int32), 1.0, 0.0
        size = max(1, _BATCH_ENTRIES // max(self._vertices, len(self._host.points)))
        for depth in range(len(self._steps)):
            rows, chosen = self._candidates(depth, sample)
            tries += scale * (len(rows) + len(sample) * len(self._host.points) / 32)
            rows, chosen = self._fitting(depth, sample, rows, chosen)
            picked = rng.permutation(len(rows))[:size]
            scale *= len(rows) / max(1, len(picked))
            sample = self._extended(depth, sample[rows[picked]], chosen[picked])
        return int(tries), int(scale * len(sample))

    def _completions(self, depth: int, partials: Indices) -> Iterator[Indices]:
        if depth == len(self._steps):
            yield partials
            return
        for batch in _batches(len(partials), len(self._host.points)):
            some = partials[batch]
            rows, chosen = self._fitting(depth, some, *self._candidates(depth, some))
            yield some[:0]
            for part in _batches(len(rows), self._vertices):
                extended = self._extended(depth, some[rows[part]], chosen[part])
                yield from self._completions(depth + 1, extended)

    def _candidates(self, depth: int, partials: Indices) -> tuple[Indices, Indices]:
        """Each row with each word that commutes with its words as the next vertex must."""
        host, vertex = self._host, self._basis[depth]
        allowed = np.tile(gf2.pack(np.ones(len(host.points), np.bool_)), (len(partials), 1))
        for earlier in self._basis[:depth]:
            if self._anticommuting[vertex, earlier]:
                allowed &= host.anticommuting[partials[:, earlier]]
            elif self._adjacent[vertex, earlier]:
                allowed &= host.may_share_a_context[partials[:, earlier]]
            else:
                allowed &= host.commuting[partials[:, earlier]]
        return np.divmod(np.flatnonzero(gf2.unpack(allowed, len(host.points))), len(host.points))

    def _fitting(
        self, depth: int, partials: Indices, rows: Indices, chosen: Indices
    ) -> tuple[Indices, Indices]:
        """The candidates that are independent, keep the order, and have their products here."""
        step, points = self._steps[depth], self._host.points
        if step.vertex in self._above:
            kept = chosen > partials[rows, self._above[step.vertex]]
            rows, chosen = rows[kept], chosen[kept]
        kept = _are_independent(points[partials[:, self._basis[:depth]]], rows, points[chosen])
        rows, chosen = rows[kept], chosen[kept]
        # The rest of the orbit will take higher candidates of the same row.
        remaining = np.cumsum(np.bincount(rows))[rows] - np.arange(len(rows))
        rows, chosen = rows[remaining >= step.orbit_size], chosen[remaining >= step.orbit_size]
        for vertex, factors in step.products:
            others = np.bitwise_xor.reduce(points[partials[:, factors]], axis=1)
            found, lower = (
                self._host.vertices_at(points[chosen] ^ others[rows]),
                self._above.get(vertex),
            )
            if lower is None:
                kept = found >= 0
            else:
                kept = found > (chosen if lower == step.vertex else partials[rows, lower])
            rows, chosen = rows[kept], chosen[kept]
        return rows, chosen

    def _extended(self, depth: int, partials: Indices, chosen: Indices) -> Indices:
        """The rows with one more word each, less those with a context that the host lacks."""
        step, host = self._steps[depth], self._host
        partials[:, step.vertex] = chosen
        for vertex, factors in step.products:
            product = np.bitwise_xor.reduce(
                host.points[partials[:, [*factors, step.vertex]]], axis=1
            )
            partials[:, vertex] = host.vertices_at(product)
        for context in step.contexts:
            if not (kept := host.has_contexts(partials[:, context])).all():
                partials = partials[kept]
        return partials


def _steps(contexts: Hypergraph, words: Words, adjacent: Bits) -> list[_Step]:
    """The next vertex is one that fixes most others, and then that meets most of the fixed ones."""
    rest = gf2.to_ints(words.vectors())  # Each word, less its factors from the basis so far.
    factors: list[set[int]] = [set() for _ in rest]
    fixed = np.zeros(len(rest), np.bool_)
    steps = []
    while not fixed.all():
        alike, meetings = Counter(rest), adjacent[fixed].sum(axis=0)
        vertex = max(np.flatnonzero(~fixed).tolist(), key=lambda v: (alike[rest[v]], meetings[v]))
        pivot, pivot_factors = rest[vertex], factors[vertex] | {vertex}
        for other, word in enumerate(rest):
            if word ^ pivot < word:
                rest[other], factors[other] = word ^ pivot, factors[other] ^ pivot_factors
        new = np.array([word == 0 for word in rest]) & ~fixed
        fixed |= new
        others = [other for other in np.flatnonzero(new).tolist() if other != vertex]
        products = [(other, sorted(factors[other] - {vertex})) for other in others]
        starts = contexts.offsets[:-1]
        is_new = np.logical_or.reduceat(new[contexts.members], starts)
        is_fixed = np.logical_and.reduceat(fixed[contexts.members], starts)
        steps.append(
            _Step(vertex, products, list(contexts.select(np.flatnonzero(is_new & is_fixed))))
        )
    return steps


def _are_independent(bases: Indices, rows: Indices, points: Indices) -> Bits:
    """Whether each point is no sum of the points in its row of `bases`."""
    while bases.shape[1]:
        # Adding the pivot makes a point smaller exactly if it has the pivot's highest bit.
        pivots, bases = bases[:, 0], bases[:, 1:]
        bases = np.minimum(bases, bases ^ pivots[:, None])
        points = np.minimum(points, points ^ pivots[rows])
    independent: Bits = points != 0
    return independent


def _batches(rows: int, width: int) -> Iterator[slice]:
    size = max(1, _BATCH_ENTRIES // width)
    return (slice(start, start + size) for start in range(0, rows, size))
