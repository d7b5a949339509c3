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
from hypergrams._core.symmetry.colouring import Colouring

ChooseVertex = Callable[[Packed], int | None]
"""Gives the next vertex of the source to single out, or None once all colours differ."""


class GaveUpError(InputError):
    """The search has used all the refinements that it was allowed."""


class MapSearch:
    """Finds the maps from the source's vertices to the target's that the colours allow.

    Args:
        choose_vertex: Decides the source's sequence.
        target_order: The order in which the target's vertices are tried.
        refinements: How many refinements of the target are allowed in all.
    """

    def __init__(
        self,
        source: Colouring,
        target: Colouring,
        choose_vertex: ChooseVertex,
        target_order: Indices,
        refinements: int,
    ) -> None:
        self._source, self._target = source, target
        self._choose_vertex, self._target_order = choose_vertex, target_order
        self._refinements_left = refinements
        colours = source.initial()
        self._levels = [(colours, choose_vertex(colours))]

    def level(self, depth: int) -> tuple[Packed, int | None]:
        """The source's colours with `depth` vertices singled out, and the next such vertex."""
        while len(self._levels) <= depth:
            colours, vertex = self._levels[-1]
            assert vertex is not None
            colours = self._source.single_out(colours, vertex)
            self._levels.append((colours, self._choose_vertex(colours)))
        return self._levels[depth]

    def spend_refinement(self) -> None:
        self._refinements_left -= 1
        if self._refinements_left < 0:
            raise GaveUpError(
                "The search for an isomorphism gave up. If there is one, list the contexts and"
                " their observables in corresponding order."
            )

    def single_out(self, target_colours: Packed, vertex: int) -> Packed:
        self.spend_refinement()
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
        order = self._target_order
        for vertex in order[target_colours[order] == colour].tolist():
            yield self.single_out(target_colours, vertex)
