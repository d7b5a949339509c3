"""The one search for maps of vertices: single out a vertex, refine the colours, and backtrack.

On the source, one fixed sequence of vertices is singled out, until all colours differ. On the
target, every sequence that gives the same colours is tried. Pairing equal colours then gives a map,
which the caller must still check.

A general graph library would need every context and every anticommutation as an edge. Here G is
read from the words, so implied lines are never listed.
"""

from collections.abc import Callable, Iterator

import numpy as np

from hypergrams._algebra.gf2 import Indices, Packed
from hypergrams._base.errors import InputError
from hypergrams._base.supervisor import Heed, unheeded
from hypergrams._core.symmetry.colouring import Colouring

# After a branch has failed at this cost, the symmetries of the target are sought, to skip its like.
_COSTLY_REFINEMENTS = 32

ChooseVertex = Callable[[Packed], int | None]
"""Gives the next vertex of the source to single out, or None once all colours differ."""


class GaveUpError(InputError):
    """The search has used all the refinements that it was allowed."""


class Allowance:
    """How many refinements are left to one or more searches."""

    def __init__(self, refinements: int, heed: Heed = unheeded) -> None:
        self.left, self._heed = refinements, heed

    def spend(self) -> None:
        self._heed("searching for symmetries")
        self.left -= 1
        if self.left < 0:
            raise GaveUpError(
                "The search for an isomorphism gave up. If there is one, list the contexts and"
                " their observables in corresponding order."
            )


class MapSearch:
    """Finds the maps from the source's vertices to the target's that the colours allow.

    Args:
        choose_vertex: Decides the source's sequence.
        target_order: The order in which the target's vertices are tried.
        start: The source's first colours, if some vertices are singled out already.
        target_orbits: Gives the orbits of the target's symmetries that keep some colours. With it,
            maps that differ from a rejected one by such a symmetry may be skipped.
    """

    def __init__(
        self,
        source: Colouring,
        target: Colouring,
        choose_vertex: ChooseVertex,
        target_order: Indices,
        allowance: Allowance,
        *,
        start: Packed | None = None,
        target_orbits: Callable[[Packed], Indices] | None = None,
    ) -> None:
        self._source, self._target = source, target
        self._choose_vertex, self._target_order = choose_vertex, target_order
        self._allowance, self._target_orbits = allowance, target_orbits
        colours = source.initial() if start is None else start
        self._levels = [(colours, choose_vertex(colours))]

    def level(self, depth: int) -> tuple[Packed, int | None]:
        """The source's colours with `depth` vertices singled out, and the next such vertex."""
        while len(self._levels) <= depth:
            colours, vertex = self._levels[-1]
            assert vertex is not None
            colours = self._source.single_out(colours, vertex)
            self._levels.append((colours, self._choose_vertex(colours)))
        return self._levels[depth]

    def single_out(self, target_colours: Packed, vertex: int) -> Packed:
        self._allowance.spend()
        return self._target.single_out(target_colours, vertex)

    def maps(self, depth: int, start: Packed, *, guess_early: bool = False) -> Iterator[Indices]:
        """Each map that takes the source's colours at `depth` to the target's colours `start`.

        With `guess_early`, a map is also offered while some cells are still large, by pairing the
        vertices of each cell in order. That often ends a search for automorphisms at once.
        """
        branches = [iter([start])]
        while branches:
            target_colours = next(branches[-1], None)
            if target_colours is None:
                branches.pop()
                continue
            colours, vertex = self.level(depth + len(branches) - 1)
            if not np.array_equal(np.sort(colours), np.sort(target_colours)):
                continue
            if vertex is None or guess_early:
                image = np.empty(len(colours), np.int64)
                image[colours.argsort(kind="stable")] = target_colours.argsort(kind="stable")
                yield image
            if vertex is not None:
                branches.append(self._choices(target_colours, colours[vertex]))

    def _choices(self, target_colours: Packed, colour: np.uint64) -> Iterator[Packed]:
        """The target's colours after singling out each vertex of this colour in turn."""
        order, orbits = self._target_order, None
        tried: list[int] = []
        for vertex in order[target_colours[order] == colour].tolist():
            if orbits is not None and orbits[vertex] in orbits[tried]:
                continue
            tried.append(vertex)
            before = self._allowance.left
            yield self.single_out(target_colours, vertex)
            was_costly = before - self._allowance.left > _COSTLY_REFINEMENTS
            if was_costly and orbits is None and self._target_orbits is not None:
                orbits = self._target_orbits(target_colours)


def first_of_smallest_cell(colours: Packed) -> int | None:
    """The first vertex of the smallest cell that has several, or None if all colours differ."""
    values, sizes = np.unique(colours, return_counts=True)
    if len(values) == len(colours):
        return None
    shared = sizes > 1
    return int(np.argmax(colours == values[shared][np.argmin(sizes[shared])]))


def first_of_largest_cell(order: Indices, colours: Packed) -> int | None:
    """For words: a small cell can be a subspace, whose words would split off one at a time."""
    values, sizes = np.unique(colours, return_counts=True)
    if len(values) == len(colours):
        return None
    return int(order[np.argmax(colours[order] == values[np.argmax(sizes)])])


def first_not_alone(order: Indices, colours: Packed) -> int | None:
    """The first vertex in this order that shares its colour."""
    _, cells, sizes = np.unique(colours, return_inverse=True, return_counts=True)
    shared = order[sizes[cells[order]] > 1]
    return int(shared[0]) if len(shared) else None
