"""A minimal contextual part of a configuration, which is a magic set if one can be.

A part is contextual exactly when some of its contexts cover each observable evenly, with an odd
number negative: an odd dependency. So a minimal part meets the parity and oddness conditions, and
any magic set holds a minimal part, which is magic too. Only the incidence condition needs a search.
"""

import heapq
import random
from collections.abc import Iterable, Iterator
from itertools import combinations

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._base.compilation import Stopwatch
from hypergrams._base.limits import GRAPH_VERTICES
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._core import building
from hypergrams._core.among import lines_among
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.parity_proof import is_contextual

_LISTED_LINES = 20_000
_FIRST_POINTS = 100
_TRIES = 200
# Contexts looked at in all the tries, so that a large input gets fewer of them.
_WORK = 150_000
_TICK_SECONDS = 0.2


def minimal_part(
    configuration: ConfigurationData, seed: int, seconds: float, monitor: Monitor
) -> tuple[ConfigurationData | None, bool | None]:
    """The part, or None if there is none; and whether it is magic, or None if time ran out."""
    if not is_contextual(configuration):
        return None, False
    rng = random.Random(seed)
    configuration = _listable(configuration, rng)
    system = configuration.system
    growth = _Growth(system, rng)
    tries = growth.circuits(apart=False)
    best = tries[0]
    if _clash(system, best) is not None:
        best = next(iter(growth.circuits(apart=True)), [])
    magic: bool | None = True
    if not best:
        best, magic = _search_magic(system, seconds, monitor)
    return configuration.part(np.sort(best or tries[0]))[0], magic


def _listable(configuration: ConfigurationData, rng: random.Random) -> ConfigurationData:
    """For many implied lines, those of a random subspace just large enough to be contextual."""
    if not isinstance(configuration, ImpliedConfiguration):
        return configuration
    lines, words = configuration.lines, configuration.words
    if lines.count <= _LISTED_LINES:
        return configuration
    span, names = np.zeros(1, np.int64), configuration.names
    kept = span[:0]
    while len(kept) < len(lines.points):
        if (point := lines.points[rng.randrange(len(lines.points))]) in span:
            continue
        span = np.concatenate([span, span ^ point])
        kept = np.sort(lines.index[span])
        kept = kept[kept >= 0]
        if len(kept) > GRAPH_VERTICES:
            break
        if len(kept) >= _FIRST_POINTS and len(contexts := lines_among(lines.words[kept])):
            named = None if names is None else [names[vertex] for vertex in kept]
            if is_contextual(part := building.from_valid_contexts(contexts, words[kept], named)):
                return part
    return configuration


class _Growth:
    """Adding the context with the fewest new observables closes short dependencies early."""

    def __init__(self, system: ParitySystem, rng: random.Random) -> None:
        self._system, self._rng = system, rng
        starts, owners = system.incidences()
        self._through = np.split(owners, starts[1:-1])
        self._sizes = system.sizes
        self._work = 0

    def circuits(self, *, apart: bool) -> list[list[int]]:
        """Minimal odd dependencies, the smallest first; if `apart`, only magic sets."""
        found: list[list[int]] = []
        self._work = 0
        while len(found) < _TRIES and self._work < _WORK:
            found.append(_lightest_circuit(self._rows(apart)))
        return sorted(filter(None, found), key=lambda c: (len(c), self._sizes[c].sum()))

    def _rows(self, apart: bool) -> Iterator[tuple[int, int, bool]]:
        """Contexts as they are reached, with their rows, and whether they bring an observable."""
        system, rng = self._system, self._rng
        column: dict[int, int] = {}
        missing: dict[int, int] = {}
        heap: list[tuple[int, float, int]] = []
        pairs: set[tuple[int, int]] = set()
        first = rng.randrange(len(system))
        for start in range(first, first + len(system)):
            heap.append((0, 0.0, start % len(system)))
            while heap:
                context = heapq.heappop(heap)[2]
                if missing.get(context, 0) < 0:
                    continue
                missing[context] = -1
                members = system.context(context).tolist()
                if apart and not _claim(pairs, members):
                    continue
                fresh = [vertex for vertex in members if vertex not in column]
                column |= {vertex: len(column) + k + 1 for k, vertex in enumerate(fresh)}
                row = sum(1 << column[vertex] for vertex in members)
                yield context, row | int(system.negative[context]), bool(fresh)
                for other in (c for vertex in fresh for c in self._through[vertex].tolist()):
                    self._work += 1
                    if (count := missing.get(other, int(self._sizes[other]))) > 0:
                        missing[other] = count - 1
                        heapq.heappush(heap, (count - 1, rng.random(), other))


def _lightest_circuit(rows: Iterable[tuple[int, int, bool]]) -> list[int]:
    """Bit 0 of a row is its sign. Stops at the first new observable after an odd dependency.

    The dependency of one row on independent rows is minimal.
    """
    space, basis = gf2.Echelon(), list[int]()
    best: list[int] = []
    for context, row, fresh in rows:
        if best and fresh:
            break
        row, tag = space.reduce(row)
        if row > 1:
            space.add(row, tag | 1 << len(basis))
            basis.append(context)
        elif row and (not best or tag.bit_count() + 1 < len(best)):
            best = [context, *(basis[k] for k in gf2.ones(tag))]
    return best


def _clash(system: ParitySystem, contexts: list[int]) -> int | None:
    """One of these contexts that shares two observables with another."""
    pairs: set[tuple[int, int]] = set()
    return next((c for c in contexts if not _claim(pairs, system.context(c).tolist())), None)


def _claim(pairs: set[tuple[int, int]], members: list[int]) -> bool:
    """Add the pairs of these members, unless one of them is already there."""
    if free := pairs.isdisjoint(combinations(sorted(members), 2)):
        pairs.update(combinations(sorted(members), 2))
    return free


def _search_magic(
    system: ParitySystem, seconds: float, monitor: Monitor
) -> tuple[list[int], bool | None]:
    """Branch on a context that clashes: either it is out, or all that clash with it are."""
    rows = [
        row << 1 | sign for row, sign in zip(system.rows(), system.negative.tolist(), strict=True)
    ]
    stack: list[tuple[list[int], list[int]]] = [
        ([], np.argsort(system.sizes, kind="stable").tolist())
    ]
    watch, ticked, branches = Stopwatch(), 0.0, 0
    while stack:
        if monitor.stopped or watch.elapsed >= seconds:
            return [], None
        if watch.elapsed > ticked + _TICK_SECONDS:
            ticked = watch.elapsed
            text = f"looking for a magic set, {branches:,} branches"
            monitor.progress(Progress(elapsed=ticked, text=text))
        branches += 1
        chosen, allowed = stack.pop()
        if (rest := _completion(rows, chosen, allowed)) is None:
            continue
        if (context := _clash(system, rest)) is None:
            return _lightest_circuit((c, rows[c], False) for c in chosen + rest), True
        stack.append((chosen, [other for other in allowed if other != context]))
        members = rows[context] & ~1
        apart = [c for c in allowed if (rows[c] & members).bit_count() < 2]
        stack.append(([*chosen, context], apart))
    return [], False


def _completion(rows: list[int], chosen: list[int], allowed: list[int]) -> list[int] | None:
    """Some of the allowed contexts that form an odd dependency with the chosen ones."""
    goal, space = 1, gf2.Echelon()
    for context in chosen:
        goal ^= rows[context]
    tag, basis = 0, list[int]()
    for context in allowed:
        if not goal:
            break
        if space.add(rows[context], 1 << len(basis)) is None:
            basis.append(context)
            goal, tag = space.reduce(goal, tag)
    return None if goal else [basis[index] for index in gf2.ones(tag)]
