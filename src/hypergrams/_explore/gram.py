"""`search_gram`: every graph of anticommutations that makes a hypergraph assignable."""

import random
from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from itertools import islice
from operator import xor

from hypergrams._algebra import gf2, graph6
from hypergrams._algebra.symplectic import label_graph
from hypergrams._base.errors import InputError
from hypergrams._base.running import ShouldStop
from hypergrams._core import building
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.forms import MOST_DIMENSION, FormSpace
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._explore.classes import Classes
from hypergrams._explore.find import FindData
from hypergrams._explore.proving import proved
from hypergrams._explore.step import Exploration, Outcome, PlannedStep, rate

# By default a space of more graphs than this is sampled.
_MOST_WALKED = 2**14
_DEFAULT_SAMPLES = 1000
_MOST_VERTICES = 1024
_MOST_CONTEXTS = 100_000
# Steps are sized by their members, so that large hypergraphs still report and save often.
_MEMBERS_IN_A_STEP = 4096


class GramWalk(Exploration):
    """Examines all the graphs of a hypergraph, or a sample. With `merge`, up to isomorphism."""

    reduced: int = 0

    def __init__(
        self, source: ConfigurationData | HypergramData, samples: int | None, seed: int, merge: bool
    ) -> None:
        self._space = _space_of(_hypergraph_of(source))
        self._members = tuple(map(tuple, self._space.contexts))
        basis = self._space.basis()
        self.dimension = len(basis)
        self.sampled = 2**self.dimension > (samples or _MOST_WALKED)
        self._total: int = int(samples or _DEFAULT_SAMPLES) if self.sampled else 2**self.dimension
        # The bits of a choice say which forms of the basis to add up.
        choices = _sample(len(basis), self._total, seed) if self.sampled else range(self._total)
        self._forms = (reduce(xor, (basis[k] for k in gf2.ones(choice)), 0) for choice in choices)
        self._forms_in_a_step = max(1, _MEMBERS_IN_A_STEP // sum(map(len, self._members)))
        classes = Classes()
        self.finds = classes.finds
        self._keep = classes.add if merge else classes.finds.append

    @property
    def exhausted(self) -> bool:
        return self.examined == self._total

    def plan(self) -> PlannedStep | None:
        forms = list(islice(self._forms, self._forms_in_a_step))
        if not forms:
            return None
        # Python refuses to write a very long integer in decimal.
        identity = "gram", self._members, *map(hex, forms)
        return PlannedStep(identity, partial(_examine, self._space, forms), self._absorb)

    def status(self, elapsed: float) -> str:
        speed = rate(self.examined, elapsed)
        return f"{self.examined:,} of {self._total:,} graphs, {speed}, {self.reduced:,} reduced"

    def _absorb(self, outcome: Outcome) -> bool:
        self.examined += outcome.examined
        self.reduced += outcome.reduced
        for find in outcome.finds:
            self._keep(find)
        return True


def _hypergraph_of(source: ConfigurationData | HypergramData) -> Hypergraph:
    """Its contexts, which are counted before any implied ones are listed."""
    if isinstance(source, HypergramData):
        source = ParityConfiguration.unsigned(source.contexts)
    if source.vertices > _MOST_VERTICES or source.context_count > _MOST_CONTEXTS:
        raise InputError(
            f"This hypergraph has {source.vertices:,} vertices and {source.context_count:,}"
            f" contexts, and the search for its graphs takes up to {_MOST_VERTICES:,} and"
            f" {_MOST_CONTEXTS:,}."
        )
    return source.system


def _space_of(contexts: Hypergraph) -> FormSpace:
    free = gf2.kernel(contexts.rows(), contexts.vertices)
    if len(free) > MOST_DIMENSION:
        raise InputError(
            f"These contexts leave {len(free):,} vertices independent, and the search for their"
            f" graphs takes up to {MOST_DIMENSION}."
        )
    return FormSpace(Hypergraph(contexts.vertices, contexts.offsets, contexts.members), free)


def _as_integer(bits: gf2.Bits) -> int:
    return gf2.to_ints(gf2.pack(bits)[None])[0]


def _sample(dimension: int, count: int, seed: int) -> Iterator[int]:
    """So many distinct random integers of `dimension` bits."""
    rng = random.Random(int(seed))
    seen: set[int] = set()
    while len(seen) < count:
        if (choice := rng.getrandbits(dimension)) not in seen:
            seen.add(choice)
            yield choice


def _examine(space: FormSpace, forms: list[int], should_stop: ShouldStop) -> Outcome:
    """One step: a find with proved bounds for each of these forms whose graph is reduced."""
    contexts, members = space.contexts, tuple(map(tuple, space.contexts))
    # Flipping a vertex adds its column of H to the signs of the contexts. The degree depends only
    # on the signs up to such flips, so the many graphs that share those can share a proof.
    columns = gf2.transpose(gf2.from_ints(contexts.rows(), contexts.vertices), contexts.vertices)
    flips = sorted((row for row, _ in gf2.span(gf2.to_ints(columns)).pivots.values()), reverse=True)
    proved_by_signs: dict[int, FindData] = {}
    finds = []
    for form in forms:
        if should_stop():
            break
        graph = space.graph(form)
        rows = set(gf2.to_ints(graph))
        if 0 in rows or len(rows) < len(graph):
            continue  # It is not reduced.
        words = label_graph(graph)
        signs = _as_integer(building.from_valid_contexts(contexts, words).system.negative)
        # The flips have distinct leading bits, so this gives the least signs that they can reach.
        for flip in flips:
            signs = min(signs, signs ^ flip)
        find = FindData(labels=tuple(words.strings()), lower=0, upper=0, members=members)
        if signs not in proved_by_signs:
            proved_by_signs[signs] = proved(find, should_stop) if signs else find
        line = "".join(graph6.write(graph)).strip()
        finds.append(replace(proved_by_signs[signs], labels=find.labels, graph6=line))
    return Outcome(examined=len(forms), reduced=len(finds), finds=finds)
