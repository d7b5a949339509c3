"""Deciding contextuality: propagate values along contexts, with a new unknown whenever that stalls.

Implied lines are never listed, and the first contradiction ends the work.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import ixor, xor
from typing import Protocol

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits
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
"""Contexts that hold every vertex evenly, with an odd number of them negative."""

_Signed = tuple[list[int], bool]
_TRIALS = 200
_TRIAL_STEPS = 100_000
_GUESSES = 256


class _Contexts(Protocol):
    def visit(self, vertex: int) -> Iterator[_Signed]:
        """The contexts through this vertex that now have only one vertex not yet visited."""

    def near(self, vertex: int, rng: np.random.Generator) -> list[int]:
        """Some vertices that share a context with this one."""

    def restart(self) -> None: ...


class _Listed:
    def __init__(self, system: ParitySystem) -> None:
        self._system = system
        self._starts, self._owners = system.incidences()
        self.restart()

    def restart(self) -> None:
        self._left = self._system.sizes

    def visit(self, vertex: int) -> Iterator[_Signed]:
        through = self._owners[self._starts[vertex] : self._starts[vertex + 1]]
        self._left[through] -= 1
        sizes = self._system.offsets[through + 1] - self._system.offsets[through]
        for context in through[self._left[through] == np.minimum(sizes - 1, 1)].tolist():
            yield self._system.context(context).tolist(), bool(self._system.negative[context])

    def near(self, vertex: int, rng: np.random.Generator) -> list[int]:
        context = self._owners[rng.integers(self._starts[vertex], self._starts[vertex + 1])]
        members: list[int] = self._system.context(int(context)).tolist()
        return members


class _Implied:
    def __init__(self, lines: LineSet) -> None:
        self._lines = lines
        self._visited = np.empty_like(lines.points)
        self.restart()

    def restart(self) -> None:
        self._count = 0

    def visit(self, vertex: int) -> Iterator[_Signed]:
        lines, point = self._lines, self._lines.points[vertex : vertex + 1]
        others = self._partners(vertex, self._visited[: self._count])
        self._visited[self._count] = point[0]
        self._count += 1
        signs = negative_lines(lines.qubits, point, others).tolist()
        seconds, thirds = lines.index[others].tolist(), lines.index[others ^ point].tolist()
        for second, third, negative in zip(seconds, thirds, signs, strict=True):
            yield [vertex, second, third], negative

    def near(self, vertex: int, rng: np.random.Generator) -> list[int]:
        guesses = rng.choice(self._lines.points, _GUESSES)
        found: list[int] = self._lines.index[self._partners(vertex, guesses)[:1]].tolist()
        return found

    def _partners(self, vertex: int, others: gf2.Indices) -> gf2.Indices:
        lines, point = self._lines, int(self._lines.points[vertex])
        joined: Bits = (lines.index[others ^ point] >= 0) & ~anticommute(
            lines.qubits, others, point
        )
        return others[joined]


class _Propagation:
    """A value is an integer: bit 0 for the constant -1, and a further bit for each unknown."""

    def __init__(self, contexts: _Contexts, vertices: int, rng: np.random.Generator) -> None:
        self.steps = 0
        self._contexts, self._vertices, self._rng = contexts, vertices, rng
        self._values: dict[int, int] = {}
        self._known: list[int] = []
        self._sources: dict[int, list[int]] = {}  # The context that gave each vertex its value.
        self._constraints: list[list[int]] = []  # The independent contexts among the unknowns.
        self._space = gf2.Echelon()

    def run(self) -> Proof | Bits:
        """A proof of contextuality, or an assignment that satisfies every context."""
        for unknown, vertex in enumerate(self._unknowns(), 1):
            self._values[vertex] = 1 << unknown
            queue = deque([vertex])
            while queue:
                self._known.append(queue.popleft())
                for context, negative in self._contexts.visit(self._known[-1]):
                    self.steps += 1
                    if proof := self._take(context, negative, queue):
                        return proof
        solution = self._space.complete(1)
        values = (self._values[vertex] & solution for vertex in range(self._vertices))
        return np.array([value.bit_count() & 1 for value in values], np.bool_)

    def _unknowns(self) -> Iterator[int]:
        """Staying near the known vertices closes short cycles, and so gives short proofs."""
        start = int(self._rng.integers(self._vertices))
        for fallback in range(start, start + self._vertices):
            while fallback % self._vertices not in self._values:
                picks = self._rng.integers(len(self._known), size=4) if self._known else ()
                near = (v for k in picks for v in self._contexts.near(self._known[k], self._rng))
                yield next((v for v in near if v not in self._values), fallback % self._vertices)

    def _take(self, context: list[int], negative: bool, queue: deque[int]) -> Proof | None:
        total = reduce(xor, (self._values.get(vertex, 0) for vertex in context), int(negative))
        if missing := [vertex for vertex in context if vertex not in self._values]:
            self._values[missing[0]], self._sources[missing[0]] = total, context
            queue.append(missing[0])
            return None
        total, used = self._space.reduce(total, 1 << len(self._constraints))
        if total:
            self._constraints.append(context)
            self._space.add(total, used)
        return self._proof(used) if total == 1 else None

    def _proof(self, used: int) -> Proof:
        """The constraints that clash, and the contexts that cancel what they hold, latest first."""
        contexts = [self._constraints[number] for number in gf2.ones(used)]
        odd: set[int] = reduce(ixor, map(set, contexts))
        for vertex, source in reversed(self._sources.items()):
            if vertex in odd:
                contexts.append(source)
                odd ^= set(source)
        proof: set[tuple[int, ...]] = reduce(ixor, ({tuple(sorted(c))} for c in contexts))
        return sorted(proof)


def decide(contexts: ParitySystem | LineSet) -> Proof | Bits:
    """A proof of contextuality, or an assignment that satisfies every context."""
    rng = np.random.default_rng(0)
    if isinstance(contexts, LineSet):
        return _Propagation(_Implied(contexts), len(contexts.points), rng).run()
    return _Propagation(_Listed(contexts), contexts.vertices, rng).run()


def find_proof(configuration: ConfigurationData, trials: int = _TRIALS) -> Proof | None:
    """The shortest proof met in some trials; None if the configuration is not contextual."""
    contexts: _Contexts
    if isinstance(configuration, ImpliedConfiguration):
        contexts = _Implied(configuration.lines)
    else:
        contexts = _Listed(configuration.system)
    rng, steps = np.random.default_rng(0), 0
    proofs: list[Proof] = []
    while len(proofs) < trials and steps < _TRIAL_STEPS:
        contexts.restart()
        propagation = _Propagation(contexts, configuration.vertices, rng)
        if not isinstance(outcome := propagation.run(), list):
            return None
        proofs.append(outcome)
        steps += propagation.steps
    return min(proofs, key=len)


def shortest_proof(configuration: ConfigurationData) -> ConfigurationData | None:
    """The contexts of `find_proof`, with unsigned words."""
    proof = find_proof(configuration)
    if proof is None:
        return None
    contexts = Hypergraph.from_lists(configuration.vertices, proof)
    if isinstance(configuration, ImpliedConfiguration):
        return building.from_valid_contexts(contexts, configuration.words, configuration.names)
    numbers = counterparts(contexts, configuration.system, np.arange(contexts.vertices))
    assert numbers is not None
    part = configuration.part(np.sort(numbers))[0]
    # A word that is written with both signs would not cancel itself.
    return replace(part, negated=None) if isinstance(part, ListedConfiguration) else part


def is_contextual(configuration: ConfigurationData) -> bool:
    return find_proof(configuration, trials=1) is not None
