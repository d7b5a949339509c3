"""Finding isomorphisms and symmetries of configurations, by refining colours and branching.

A general graph library would need every context and every anticommutation as an edge. Here G is
read from the words, one row for each branching, so implied lines are never listed.
"""

from collections.abc import Iterator

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices, Packed
from hypergrams._algebra.points import anticommute
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import Configuration
from hypergrams._core.lines import LineSet
from hypergrams._core.rules import mixed
from hypergrams._core.symmetry.matching import Matching, match, match_by_name

_REFINE_BY_CONTEXTS_UP_TO = 200_000
_REFINE_BY_GRAPH_UP_TO = 1100
_WORK = 2_000_000_000
_SYMMETRY_WORK = 40_000_000
_NODE_WORK = 40_000


def find_matching(source: Configuration, target: Configuration) -> Matching | None:
    """By position where that fits, then by name, then by search. None if there is none."""
    if (source._vertices, len(source.contexts)) != (target._vertices, len(target.contexts)):
        return None
    for image in _by_position(source, target):
        if found := match(source, target, image):
            return found
    # The first words of a list tend to be products of each other, and few words are like them.
    order = np.argsort(mixed(np.arange(source._vertices, dtype=np.uint64)))
    return (
        match_by_name(source, target)
        or _by_geometry(source, target)
        or _search(source, target, (order, order), _WORK)
    )


def random_symmetry(configuration: Configuration, rng: np.random.Generator) -> Indices:
    """A map of the vertices that keeps the hypergram; the identity if a short search fails."""
    orders = rng.permutation(configuration._vertices), rng.permutation(configuration._vertices)
    try:
        found = _search(configuration, configuration, orders, _SYMMETRY_WORK)
    except InputError:
        found = None
    return np.arange(configuration._vertices) if found is None else found.image


def _search(
    source: Configuration, target: Configuration, orders: tuple[Indices, Indices], work: int
) -> Matching | None:
    images = _candidates(source, target, orders, work)
    return next(filter(None, (match(source, target, image) for image in images)), None)


def _by_geometry(source: Configuration, target: Configuration) -> Matching | None:
    """Two copies of W_n match point by point, and two quadrics of a kind by one transvection."""
    ours, theirs = _family(source), _family(target)
    if ours is None or theirs is None or (ours.kind, ours.qubits) != (theirs.kind, theirs.qubits):
        return None
    centre = (ours.base or 0) ^ (theirs.base or 0)
    moved = ours.points ^ centre * anticommute(ours.qubits, ours.points, centre)
    return match(source, target, theirs.index[moved])


def _family(configuration: Configuration) -> LineSet | None:
    words = configuration._relabelled and configuration._relabelled[0]
    if not words or not 4**words.qubits <= 3 * len(words) or not words.are_points():
        return None
    lines = LineSet(words.qubits, words.points())
    return lines if lines.kind else None


def _by_position(source: Configuration, target: Configuration) -> Iterator[Indices]:
    if source._implied is None or target._implied is None:
        ours, theirs = source._system, target._system
        if np.array_equal(ours.offsets, theirs.offsets):
            image = np.empty(ours.vertices, np.int64)
            image[ours.members] = theirs.members
            yield image
    yield np.arange(source._vertices)


class _Colouring:
    """Colours are hashes of structure alone, so an isomorphism keeps them."""

    def __init__(self, configuration: Configuration, *, contexts: bool, graph: bool) -> None:
        implied = configuration._implied
        self._degrees = configuration._system.degrees if implied is None else implied.degrees
        self._contexts = configuration._system if contexts else None
        self._words = configuration._words if graph else None
        self._gram = None
        if self._words is not None and len(self._words) <= _REFINE_BY_GRAPH_UP_TO:
            self._gram = gf2.unpack(self._words.gram(), len(self._words)).astype(np.float64)
        members = 0 if self._contexts is None else len(self._contexts.members)
        self.node_work = _NODE_WORK + 10 * len(self._degrees) + members

    def initial(self) -> Packed:
        return self._refine(self._degrees.astype(np.uint64))

    def single_out(self, colours: Packed, vertex: int) -> Packed:
        marks = np.zeros(len(colours), np.uint64)
        if self._words is not None:
            marks += self._words.anticommute(self._words[vertex : vertex + 1])
        marks[vertex] = 2
        return self._refine(mixed(colours) + marks)

    def _refine(self, colours: Packed) -> Packed:
        count = 0
        while count < (count := len(np.unique(colours))):
            hashed = mixed(colours + np.uint64(1))
            colours = mixed(hashed)
            if self._contexts is not None:
                system = self._contexts
                sums = mixed(np.add.reduceat(hashed[system.members], system.offsets[:-1]))
                np.add.at(colours, system.members, np.repeat(sums, system.sizes))
            if self._gram is not None:
                # Short hashes, so that the sums are exact in double precision.
                colours += (self._gram @ (hashed >> np.uint64(32))).astype(np.uint64)
        return colours


def _candidates(
    source: Configuration, target: Configuration, orders: tuple[Indices, Indices], work: int
) -> Iterator[Indices]:
    """Every map of vertices that the colours allow, trying those of each side in its order."""
    pair = source, target
    graph = all(side._words is not None for side in pair)
    # On a whole space or quadric, G decides the lines.
    whole = any(side._implied is not None and side._implied.kind for side in pair)
    small = len(source.contexts) <= _REFINE_BY_CONTEXTS_UP_TO
    listed = all(side._implied is None for side in pair)
    contexts = not graph or (not whole and (small or listed))
    ours, theirs = (_Colouring(side, contexts=contexts, graph=graph) for side in pair)
    first, second = orders

    def branches(left: Packed, right: Packed, colour: np.uint64) -> Iterator[tuple[Packed, Packed]]:
        chosen = ours.single_out(left, int(first[np.argmax(left[first] == colour)]))
        for vertex in second[right[second] == colour].tolist():
            yield chosen, theirs.single_out(right, vertex)

    stack = [iter([(ours.initial(), theirs.initial())])]
    for _ in range(max(32, work // min(ours.node_work, _WORK // 256))):
        while stack and (node := next(stack[-1], None)) is None:
            stack.pop()
        if not stack or node is None:
            return
        left, right = node
        if not np.array_equal(np.sort(left), np.sort(right)):
            continue
        colours, sizes = np.unique(left, return_counts=True)
        if len(colours) == len(left):
            yield np.argsort(right)[np.argsort(np.argsort(left))]
        else:
            # A small cell can be a subspace, whose words then split off one at a time.
            stack.append(branches(left, right, colours[np.argmax(sizes)]))
    raise InputError(
        "The search for an isomorphism gave up. If there is one, list the contexts and their"
        " observables in corresponding order."
    )
