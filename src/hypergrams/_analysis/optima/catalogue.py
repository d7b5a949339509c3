"""Sorting assignments into orbits with the symmetry engine, which lists no orbit."""

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._analysis.optima.listing import Orbit
from hypergrams._base.supervisor import Heed
from hypergrams._core import rules
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.symmetry.automorphisms import Group, automorphisms
from hypergrams._core.symmetry.isomorphism import find_map
from hypergrams._core.symmetry.matching import Matching, match
from hypergrams._core.symmetry.search import GaveUpError
from hypergrams._core.symmetry.structures import Structure, maps_part, of_configuration, of_part

Known = tuple[Indices, Structure]  # The violated contexts of an orbit, and those as a structure.


class Catalogue:
    """The orbits that have been met.

    Attributes:
        group: That of the component; None if its search gave up. Each set is then its own orbit.
        symmetries: Its generators, with the negations that exchange contexts of both signs.
    """

    def __init__(self, component: ConfigurationData, work: int, heed: Heed) -> None:
        self.component, self.orbits = component, list[Orbit]()
        self._work, self._heed = work, heed
        self._whole = of_configuration(component)
        self.group: Group | None = automorphisms(self._whole, work, heed)
        self._exchanges = [] if self.group is None else _exchanges(component.system)
        generators = [] if self.group is None else self.group.generators
        matchings = (match(component, component, image) for image in generators)
        self.symmetries = [matching for matching in matchings if matching] + self._exchanges
        self._seen: set[bytes] = set()
        self._by_colours: dict[bytes, list[Known]] = {}

    def add(self, minus: Bits) -> bool:
        """Whether its orbit is new. Raises GaveUpError, and adds nothing, if that is unclear."""
        violated = self.component.system.unsatisfied(minus)
        if np.packbits(violated).tobytes() in self._seen:
            return False
        size = 1 if self.group is None else self._size_if_new(self.group, np.flatnonzero(violated))
        self._seen.add(np.packbits(violated).tobytes())
        if size is not None:
            self.orbits.append(Orbit(minus, size))
        return size is not None

    def _size_if_new(self, group: Group, chosen: Indices) -> int | None:
        structure = of_part(self.component, chosen)
        alike = self._by_colours.setdefault(np.sort(structure.colouring.initial()).tobytes(), [])
        if any(self._are_equivalent((chosen, structure), known) for known in alike):
            return None
        stabiliser = automorphisms(structure, self._work, self._heed)
        if stabiliser is None:
            raise GaveUpError("The search for the symmetries of an optimum gave up.")
        alike.append((chosen, structure))
        return group.order // stabiliser.order << len(self._exchanges)

    def _are_equivalent(self, first: Known, second: Known) -> bool:
        def accept(image: Indices) -> bool | None:
            fits = maps_part(self.component.system, first[0], second[0], image)
            return (fits and self._whole.keeps(image)) or None

        same_size = len(first[0]) == len(second[0])
        return same_size and find_map(first[1], second[1], accept, self._heed) is not None


def _exchanges(system: ParitySystem) -> list[Matching]:
    """Independent negations that change only contexts which have both signs, with equal weights."""
    first, weights = rules.first_copies(system), system.context_weights()
    seconds = np.flatnonzero((first != np.arange(len(system))) & (weights == weights[first]))
    if not len(seconds):
        return []
    others = system.select(np.flatnonzero(~np.isin(first, first[seconds])))
    idle = gf2.span(gf2.kernel(system.rows(), system.vertices))
    negations = [row for row in gf2.kernel(others.rows(), system.vertices) if idle.add(row) is None]
    return [
        Matching(np.arange(system.vertices), gf2.bits(row, system.vertices)) for row in negations
    ]
