"""`search_gram`: every graph of anticommutations that makes a hypergraph assignable.

HG = 0 says that G is an alternating form on the vertices modulo the contexts. That contexts commute
is linear in the form too, so the graphs are a vector space.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import combinations, islice
from operator import xor

import numpy as np

from hypergrams._algebra import gf2, graph6
from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.symplectic import label_graph
from hypergrams._base.errors import InputError
from hypergrams._base.running import ShouldStop
from hypergrams._core import building
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._explore.classes import Classes
from hypergrams._explore.find import FindData, FindingsData, Members, ranked
from hypergrams._explore.proving import proved
from hypergrams._explore.step import Outcome, Search, Step, rate

WALKED = 1 << 14
SAMPLES = 1000
MOST_VERTICES = 1024
MOST_CONTEXTS = 100_000
MOST_FREE_VERTICES = 200
# Steps are sized by their members, so that large hypergraphs still report and save often.
_MEMBERS_IN_A_STEP = 4096


def graphs_of(
    subject: ConfigurationData | HypergramData, samples: int | None, seed: int, *, merge: bool
) -> Search:
    """The search over the graphs of its hypergraph. With `merge`, isomorphic finds count as one."""
    space = _Space.of(_hypergraph_of(subject))
    basis = space.basis()
    total = 1 << len(basis)
    sampled = total > (samples or WALKED)
    count = int(samples or SAMPLES) if sampled else total
    choices = _sample(len(basis), count, seed) if sampled else iter(range(total))
    forms = (reduce(xor, (basis[k] for k in gf2.ones(choice)), 0) for choice in choices)
    empty = FindingsData(examined=0, found=(), dimension=len(basis), sampled=sampled)
    return _Walk(space, forms, count, empty, merge=merge)


def _hypergraph_of(subject: ConfigurationData | HypergramData) -> Hypergraph:
    if isinstance(subject, HypergramData):
        subject = ParityConfiguration.unsigned(subject.contexts)
    if subject.vertices > MOST_VERTICES or subject.context_count > MOST_CONTEXTS:
        raise InputError(
            f"This hypergraph has {subject.vertices:,} vertices and {subject.context_count:,}"
            f" contexts, and the search for its graphs takes up to {MOST_VERTICES:,} and"
            f" {MOST_CONTEXTS:,}."
        )
    return subject.system


@dataclass(frozen=True, eq=False)
class _Space:
    """Row v of `coordinates` is vertex v modulo the contexts.

    A form is an integer, with a bit for each entry below the diagonal of its matrix.
    """

    members: Members
    coordinates: Bits

    @staticmethod
    def of(contexts: Hypergraph) -> "_Space":
        free = gf2.kernel(contexts.rows(), contexts.vertices)
        if len(free) > MOST_FREE_VERTICES:
            raise InputError(
                f"These contexts leave {len(free):,} vertices independent, and the search for their"
                f" graphs takes up to {MOST_FREE_VERTICES}."
            )
        coordinates = gf2.unpack(gf2.from_ints(free, contexts.vertices), contexts.vertices).T
        return _Space(tuple(map(tuple, contexts)), coordinates)

    def basis(self) -> list[int]:
        size = self.coordinates.shape[1]
        i, j = np.tril_indices(size, -1)
        # The last member of a context is the sum of the others, and commutes if they do.
        pairs = {pair for context in self.members for pair in combinations(context[:-1], 2)}
        ends = (self.coordinates[list(pair)] for pair in sorted(pairs))
        rows = (gf2.to_ints(gf2.pack(a[i] & b[j] ^ a[j] & b[i])[None])[0] for a, b in ends)
        return gf2.kernel(rows, len(i))

    def graph(self, form: int) -> gf2.Packed:
        size = self.coordinates.shape[1]
        entries = size * (size - 1) // 2
        matrix = np.zeros((size, size), np.float32)
        matrix[np.tri(size, k=-1, dtype=bool)] = gf2.bits(form, entries)
        coordinates = self.coordinates.astype(np.float32)
        return gf2.pack((coordinates @ (matrix + matrix.T) @ coordinates.T).astype(np.int32) & 1)


def _sample(dimension: int, count: int, seed: int) -> Iterator[int]:
    rng = random.Random(int(seed))
    seen: set[int] = set()
    while len(seen) < count:
        if (choice := rng.getrandbits(dimension)) not in seen:
            seen.add(choice)
            yield choice


def _examine(space: _Space, forms: list[int], should_stop: ShouldStop) -> Outcome:
    contexts = Hypergraph.from_lists(len(space.coordinates), space.members)
    columns = gf2.transpose(gf2.from_ints(contexts.rows(), contexts.vertices), contexts.vertices)
    flips = sorted(gf2.span(gf2.to_ints(columns)).pivots.items(), reverse=True)
    # The degree depends only on the signs up to flips of vertices, which many graphs share.
    alike: dict[int, FindData] = {}
    finds = []
    for form in forms:
        if should_stop():
            break
        graph = space.graph(form)
        if len({0, *gf2.to_ints(graph)}) <= len(graph):
            continue
        words = label_graph(graph)
        configuration = building.from_valid_contexts(contexts, words)
        signs = gf2.to_ints(gf2.pack(configuration.system.negative)[None])[0]
        for length, (flip, _) in flips:
            signs ^= flip * (signs >> length - 1 & 1)
        find = FindData(labels=tuple(words.strings()), lower=0, upper=0, members=space.members)
        if signs not in alike:
            alike[signs] = proved(find, should_stop) if signs else find
        line = "".join(graph6.write(graph)).strip()
        finds.append(replace(alike[signs], labels=find.labels, graph6=line))
    return Outcome(examined=len(forms), reduced=len(finds), finds=finds)


class _Walk(Search):
    def __init__(
        self, space: _Space, forms: Iterator[int], total: int, empty: FindingsData, *, merge: bool
    ) -> None:
        self.examined = self.reduced = 0
        classes = Classes()
        self.finds = classes.finds
        self._keep = classes.add if merge else self.finds.append
        self._space, self._forms, self._total, self._empty = space, forms, total, empty
        self._batch = max(1, _MEMBERS_IN_A_STEP // sum(map(len, space.members)))

    @property
    def exhausted(self) -> bool:
        return self.examined == self._total

    def plan(self) -> Step | None:
        if not (forms := list(islice(self._forms, self._batch))):
            return None
        identity = "gram", self._space.members, *map(hex, forms)
        return Step(identity, partial(_examine, self._space, forms), self._absorb)

    def findings(self) -> FindingsData:
        found = ranked(self.finds)
        return replace(self._empty, examined=self.examined, reduced=self.reduced, found=found)

    def _absorb(self, outcome: Outcome) -> bool:
        self.examined += outcome.examined
        self.reduced += outcome.reduced
        for find in outcome.finds:
            self._keep(find)
        return True

    def status(self, elapsed: float) -> str:
        return (
            f"{self.examined:,} of {self._total:,} graphs, {rate(self.examined, elapsed)},"
            f" {self.reduced:,} reduced"
        )
