"""Sharing the variables of a parity system among parties, so that no equation has two of one."""

import re

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._base.errors import warn
from hypergrams._base.wording import some_of
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import Hypergraph


def parties_of(configuration: ConfigurationData) -> Indices | None:
    """The party of each variable, or None if no split is found.

    They go by the letters that start the names, as in A0 and B1. Failing that, there are as many as
    the longest equation has variables: by the places in it, or by the two sides of the graph.
    """
    if (by_letter := _by_letter(configuration)) is not None:
        return by_letter
    system = configuration.system
    by_place = np.zeros(system.vertices, np.int64)
    by_place[system.members] = np.arange(len(system.members)) - system.offsets[system.owners()]
    longest = int(system.sizes.max())
    if by_place.max() + 1 == longest and _are_apart(system, by_place):
        return by_place
    return _two_sides(system) if longest == 2 else None


def warn_if_unnamed(configuration: ConfigurationData, parties: Indices) -> None:
    """Quantum figures depend on who holds what, so a split into two that is not named is shown."""
    if _by_letter(configuration) is None:
        names = np.array(list(map(str, configuration.observables)))
        first, second = (some_of(names[parties == party].tolist()) for party in (0, 1))
        warn(
            f"The quantum figures are for two parties: one with {first}; the other with {second}."
            " To choose the parties, start each name with a party's letter, as in A0 and B1."
        )


def _by_letter(configuration: ConfigurationData) -> Indices | None:
    names = list(map(str, configuration.observables))
    starts = [re.split("[0-9_']", name)[0] for name in names]
    parties = np.unique(starts, return_inverse=True)[1]
    # Bare names, such as a, b, c and d, say nothing of who holds them.
    return parties if starts != names and _are_apart(configuration.system, parties) else None


def _are_apart(system: Hypergraph, parties: Indices) -> bool:
    seats = system.owners().astype(np.int64) * system.vertices + parties[system.members]
    return len(np.unique(seats)) == len(seats)


def _two_sides(system: Hypergraph) -> Indices | None:
    holders = Hypergraph(len(system), *system.incidences())
    sides = np.full(system.vertices, -1)
    for root in range(system.vertices):
        front, side = np.array([root] if sides[root] < 0 else [], np.int64), 0
        while len(front):
            sides[front], side = side, 1 - side
            reached = np.unique(system.select(holders.select(front).members).members)
            front = reached[sides[reached] < 0]
    return sides if _are_apart(system, sides) else None
