"""Deciding contextuality, and finding short parity proofs, by propagation.

A *parity proof* is a set of contexts that holds every vertex an even number of times, with an odd
number of them negative. *Propagation* gives one vertex an unknown value, and then solves each
context that has a single vertex without a value. Whenever that stalls, it brings in a new unknown.
A context whose vertices all have values is a *constraint* on the unknowns, and the first
contradiction among the constraints gives a proof. Implied lines are never listed.

Every proof found is minimal: the contexts used before the last one are linearly independent.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.points import anticommute, negative_lines
from hypergrams._core import building
from hypergrams._core.configuration import (
    ConfigurationData,
    ImpliedConfiguration,
    ListedConfiguration,
)
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._core.lines import LineSet
from hypergrams._core.symmetry.matching import counterparts

Proof = list[tuple[int, ...]]
"""The contexts of a parity proof in sorted order, each as its sorted vertices."""

_TRIALS = 200
_TRIAL_STEPS = 100_000
# A proof made of lines has an even number of them, and the points of two or four all commute.
_FEWEST_LINES = 6
# To choose a new unknown, look at neighbours of this many visited vertices.
_NEIGHBOURHOODS = 4
# To find an implied line through a point, try this many random points.
_GUESSES = 256


class _Listed:
    """Tells a propagation which listed contexts it can use."""

    def __init__(self, system: ParitySystem) -> None:
        self.vertices = system.vertices
        self._system = system
        self._starts, self._owners = system.incidences()
        # A context of a single vertex is ready at its only visit.
        self._visits_at_start = np.maximum(system.sizes - 1, 1).astype(np.int32)

    def restart(self) -> None:
        self._visits_needed = self._visits_at_start.copy()

    def visit(self, vertex: int) -> Iterator[tuple[list[int], bool]]:
        """The contexts that this visit leaves with one vertex unvisited, and which are negative."""
        through = self._owners[self._starts[vertex] : self._starts[vertex + 1]]
        needed = self._visits_needed[through] - 1
        self._visits_needed[through] = needed
        for context in through[needed == 0].tolist():
            yield self._system.context(context).tolist(), bool(self._system.negative[context])

    def near(self, vertex: int, rng: np.random.Generator) -> Indices:
        """The vertices of a random context through this one."""
        context = self._owners[rng.integers(self._starts[vertex], self._starts[vertex + 1])]
        return self._system.context(int(context))


class _Implied:
    """The same for implied lines."""

    def __init__(self, lines: LineSet) -> None:
        self.vertices = len(lines.points)
        self._lines = lines
        self._visited_points = np.empty_like(lines.points)

    def restart(self) -> None:
        self._visits = 0

    def visit(self, vertex: int) -> Iterator[tuple[list[int], bool]]:
        """The lines that join this vertex to one visited earlier, and which are negative."""
        lines, point = self._lines, self._lines.points[vertex : vertex + 1]
        others = self._collinear(vertex, self._visited_points[: self._visits])
        self._visited_points[self._visits] = point[0]
        self._visits += 1
        signs = negative_lines(lines.qubits, point, others).tolist()
        seconds, thirds = lines.index[others].tolist(), lines.index[others ^ point].tolist()
        for second, third, negative in zip(seconds, thirds, signs, strict=True):
            yield [vertex, second, third], negative

    def near(self, vertex: int, rng: np.random.Generator) -> Indices:
        """One random vertex on a line with this one, or none if the guesses miss."""
        guesses = rng.choice(self._lines.points, _GUESSES)
        return self._lines.index[self._collinear(vertex, guesses)[:1]]

    def _collinear(self, vertex: int, points: Indices) -> Indices:
        """Those of the points that share a line with this vertex."""
        lines, point = self._lines, int(self._lines.points[vertex])
        has_third: Bits = lines.index[points ^ point] >= 0
        return points[has_third & ~anticommute(lines.qubits, points, point)]


_Contexts = _Listed | _Implied


class _Propagation:
    """One trial. A value is a product, held as an integer: bit 0 for -1, and bit k for unknown k.

    With `magic`, it skips each context that shares two vertices with one that it has used.
    """

    def __init__(self, contexts: _Contexts, rng: np.random.Generator, *, magic: bool) -> None:
        contexts.restart()
        self.steps = 0
        self._contexts, self._rng, self._magic = contexts, rng, magic
        self._values: dict[int, int] = {}
        self._visited: list[int] = []
        self._sources: dict[int, list[int]] = {}  # The context that gave each vertex its value.
        self._constraints: list[list[int]] = []  # Only the independent ones.
        self._space = gf2.Echelon()

    def run(self) -> Proof | None:
        """A proof, or None if the contexts can all be satisfied."""
        pairs: set[tuple[int, int]] = set()
        for number, unknown in enumerate(self._unknowns(), 1):
            self._values[unknown] = 1 << number
            queue = [unknown]
            for vertex in queue:  # `_use` adds each vertex that it solves for.
                self._visited.append(vertex)
                for context, negative in self._contexts.visit(vertex):
                    self.steps += 1
                    if self._magic and not add_new_pairs(pairs, context):
                        continue
                    if proof := self._use(context, negative, queue):
                        return proof
        return None

    def assignment(self) -> Bits:
        """One that satisfies every context, after `run` has found no proof."""
        minus_factors = self._space.complete(1)
        values = (self._values[vertex] for vertex in range(self._contexts.vertices))
        return np.array([(value & minus_factors).bit_count() % 2 for value in values], np.bool_)

    def _unknowns(self) -> Iterator[int]:
        """The next vertex to make an unknown, until all have values."""
        vertices = self._contexts.vertices
        start = int(self._rng.integers(vertices))
        for position in range(start, start + vertices):
            fallback = position % vertices
            while fallback not in self._values:
                yield next(self._neighbours_without_value(), fallback)

    def _neighbours_without_value(self) -> Iterator[int]:
        """Staying near the visited vertices closes short cycles, and so gives short proofs."""
        if not self._visited:
            return
        for pick in self._rng.integers(len(self._visited), size=_NEIGHBOURHOODS):
            near = self._contexts.near(self._visited[pick], self._rng).tolist()
            yield from (vertex for vertex in near if vertex not in self._values)

    def _use(self, context: list[int], negative: bool, queue: list[int]) -> Proof | None:
        """Solve the context for its last vertex, or else add it to the constraints."""
        product = int(negative)
        for vertex in context:
            product ^= self._values.get(vertex, 0)
        if missing := [vertex for vertex in context if vertex not in self._values]:
            self._values[missing[0]], self._sources[missing[0]] = product, context
            queue.append(missing[0])
            return None
        product, combined = self._space.reduce(product, 1 << len(self._constraints))
        if product:
            self._constraints.append(context)
            self._space.add(product, combined)
        # With no unknown left in it, the constraint says that -1 = 1.
        return self._proof(combined) if product == 1 else None

    def _proof(self, combined: int) -> Proof:
        """The constraints marked in `combined`, and the sources that cancel their vertices."""
        contexts = [self._constraints[number] for number in gf2.ones(combined)]
        odd: set[int] = set()
        for context in contexts:
            odd ^= set(context)
        # Apart from its own vertex, a source holds only vertices that had values earlier.
        for vertex, source in reversed(self._sources.items()):
            if vertex in odd:
                contexts.append(source)
                odd ^= set(source)
        return sorted(tuple(sorted(context)) for context in contexts)


def decide(contexts: ParitySystem | LineSet) -> Proof | Bits:
    """A proof of contextuality, or an assignment that satisfies every context."""
    if isinstance(contexts, ParitySystem) and (minus := _by_own_vertices(contexts)) is not None:
        return minus
    usable = _Implied(contexts) if isinstance(contexts, LineSet) else _Listed(contexts)
    propagation = _Propagation(usable, np.random.default_rng(0), magic=False)
    proof = propagation.run()
    return propagation.assignment() if proof is None else proof


def _by_own_vertices(system: ParitySystem) -> Bits | None:
    """If each negative context has a vertex that is in no other, -1 on those satisfies them all.

    Propagation would need an unknown for each such context, as in a perp set.
    """
    is_own = np.bincount(system.members)[system.members] == 1
    contexts, first = np.unique(system.owners()[is_own], return_index=True)
    chosen = system.members[is_own][first][system.negative[contexts]]
    if len(chosen) < np.count_nonzero(system.negative):
        return None
    return np.isin(np.arange(system.vertices), chosen)


def short_proofs(
    configuration: ConfigurationData, trials: int, steps: int, seed: int, *, magic: bool = False
) -> Iterator[Proof]:
    """The proofs met in up to this many trials; none if the configuration is not contextual.

    No trial starts once the earlier ones have met `steps` contexts, so a large input gets fewer.
    With `magic` the proofs are all magic sets, and finding none proves nothing.
    """
    lines = configuration.lines if isinstance(configuration, ImpliedConfiguration) else None
    contexts = _Listed(configuration.system) if lines is None else _Implied(lines)
    has_only_lines = configuration.qubits is not None and configuration.has_only_triples
    rng = np.random.default_rng(seed)
    while trials > 0 and steps > 0:
        propagation = _Propagation(contexts, rng, magic=magic)
        if proof := propagation.run():
            yield proof
            if has_only_lines and len(proof) == _FEWEST_LINES:
                return
        elif not magic:
            return
        trials, steps = trials - 1, steps - propagation.steps


def find_proof(configuration: ConfigurationData, trials: int = _TRIALS) -> Proof | None:
    """The shortest proof met in some trials; None if the configuration is not contextual."""
    return min(short_proofs(configuration, trials, _TRIAL_STEPS, seed=0), key=len, default=None)


def shortest_proof(configuration: ConfigurationData) -> ConfigurationData | None:
    """The contexts of `find_proof`, with unsigned words."""
    proof = find_proof(configuration)
    if proof is None:
        return None
    part = proof_part(configuration, proof)
    # A word that is written with both signs would not cancel itself.
    return replace(part, negated=None) if isinstance(part, ListedConfiguration) else part


def proof_part(configuration: ConfigurationData, proof: Proof) -> ConfigurationData:
    """The configuration of the proof's contexts alone, as the user wrote them."""
    contexts = Hypergraph.from_lists(configuration.vertices, proof)
    if isinstance(configuration, ImpliedConfiguration):
        return building.from_valid_contexts(contexts, configuration.words, configuration.names)
    numbers = counterparts(contexts, configuration.system, np.arange(contexts.vertices))
    assert numbers is not None
    return configuration.part(np.sort(numbers))[0]


def is_contextual(configuration: ConfigurationData) -> bool:
    return find_proof(configuration, trials=1) is not None


def add_new_pairs(pairs: set[tuple[int, int]], context: Sequence[int]) -> bool:
    """Add the context's pairs of vertices if all of them are new, and say whether they were."""
    if all_new := pairs.isdisjoint(combinations(sorted(context), 2)):
        pairs.update(combinations(sorted(context), 2))
    return all_new
