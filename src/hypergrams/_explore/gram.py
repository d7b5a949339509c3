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
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_whole
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergram import Hypergram
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._explore.classes import Classes
from hypergrams._explore.find import Find, Findings, Members, ranked
from hypergrams._explore.proving import Stopped, proved
from hypergrams._explore.run import Settings, run
from hypergrams._explore.step import Outcome, Search, Step, rate
from hypergrams._io.files import PathLike
from hypergrams._io.source import Source, load, read

WALKED = 1 << 14
SAMPLES = 1000
MOST_VERTICES = 1024
MOST_CONTEXTS = 100_000
MOST_FREE_VERTICES = 200
# Steps are sized by their members, so that large hypergraphs still report and save often.
_MEMBERS_IN_A_STEP = 4096


def search_gram(
    source: Source,
    *,
    up_to_isomorphism: bool = False,
    samples: int | None = None,
    seed: int = 0,
    store: PathLike | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    monitor: Monitor | None = None,
) -> Findings:
    """Find every reduced graph G with HG = 0 in which the contexts H of `source` commute.

    Each is a find, contextual or not, whose `labels` follow the order of the source's vertices.

    Args:
        source: Anything that `load` takes, assignable or not. Only its hypergraph counts.
        up_to_isomorphism: Merge isomorphic finds.
        samples: Examine at most this many graphs, at random if the space has more. By default a
            space of up to 16,384 graphs is walked, and a larger one gets 1,000 samples.
        seed: Chooses the samples.
        store: A SQLite file that keeps the finds, and from which a killed run resumes.
        threads: By default, one for each core.
        scheduler: The address of a Dask scheduler, to search on its workers.
        monitor: Receives progress, and can stop the search.

    >>> findings = search_gram("two-spread", up_to_isomorphism=True)
    >>> findings.dimension, [(find.copies, find.qubits, find.lower) for find in findings.found]
    (6, [(1, 2, 1), (6, 3, 1), (10, 3, 0)])
    """
    check_whole("number of samples", samples, 1)
    check_whole("seed", seed, 0)
    settings = Settings(store=store, threads=threads, scheduler=scheduler, monitor=monitor)
    space = _Space.of(_hypergraph_of(source))
    basis = space.basis()
    total = 1 << len(basis)
    sampled = total > (samples or WALKED)
    count = int(samples or SAMPLES) if sampled else total
    choices = _sample(len(basis), count, seed) if sampled else iter(range(total))
    forms = (reduce(xor, (basis[k] for k in gf2.ones(choice)), 0) for choice in choices)
    empty = Findings(examined=0, found=(), dimension=len(basis), sampled=sampled)
    walk = _Walk(space, forms, count, empty, merge=up_to_isomorphism)
    return run(walk, settings)


def _hypergraph_of(source: Source) -> Hypergraph:
    found = read(source)
    if not isinstance(found, Hypergram):
        found = load(found)
    vertices = len(found.vertices) if isinstance(found, Hypergram) else found._vertices
    if vertices > MOST_VERTICES or len(found.contexts) > MOST_CONTEXTS:
        raise InputError(
            f"This hypergraph has {vertices:,} vertices and {len(found.contexts):,} contexts, and"
            f" the search for its graphs takes up to {MOST_VERTICES:,} and {MOST_CONTEXTS:,}."
        )
    return found._hypergraph if isinstance(found, Hypergram) else found._system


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


def _examine(space: _Space, forms: list[int], stopped: Stopped) -> Outcome:
    contexts = Hypergraph.from_lists(len(space.coordinates), space.members)
    columns = gf2.transpose(gf2.from_ints(contexts.rows(), contexts.vertices), contexts.vertices)
    flips = sorted(gf2.span(gf2.to_ints(columns)).pivots.items(), reverse=True)
    # The degree depends only on the signs up to flips of vertices, which many graphs share.
    alike: dict[int, Find] = {}
    finds = []
    for form in forms:
        if stopped():
            break
        graph = space.graph(form)
        if len({0, *gf2.to_ints(graph)}) <= len(graph):
            continue
        words = label_graph(graph)
        configuration = Configuration._labelled(contexts, words)
        signs = gf2.to_ints(gf2.pack(configuration._system.negative)[None])[0]
        for length, (flip, _) in flips:
            signs ^= flip * (signs >> length - 1 & 1)
        find = Find(labels=tuple(words.strings()), lower=0, upper=0, _members=space.members)
        if signs not in alike:
            alike[signs] = proved(find, stopped) if signs else find
        line = "".join(graph6.write(graph)).strip()
        finds.append(replace(alike[signs], labels=find.labels, graph6=line))
    return Outcome(examined=len(forms), reduced=len(finds), finds=finds)


class _Walk(Search):
    def __init__(
        self, space: _Space, forms: Iterator[int], total: int, empty: Findings, *, merge: bool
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

    def findings(self) -> Findings:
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
