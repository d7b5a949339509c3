"""Finds, and their Pareto front.

One find *beats* another if it is better in some measure of `Profile`, and worse in none.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.words import Words
from hypergrams._core import building
from hypergrams._core.configuration import ConfigurationData, ListedConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.labelling import shortest_separated

Members = tuple[tuple[int, ...], ...]
"""The vertices of each context."""
ProfileTable = NDArray[np.float64]
"""A `Profile` in each row."""


class Profile(NamedTuple):
    """The five measures of the Pareto front, each the better the smaller. Sorts the best first."""

    negated_error: float
    observables: int
    contexts: int
    longest_context: int
    qubits: int


EMPTY_TABLE: ProfileTable = np.zeros((0, len(Profile._fields)))


@dataclass(frozen=True, kw_only=True)
class FindData:
    """A configuration with bounds on its degree. The public `Find` explains the fields."""

    labels: tuple[str, ...]
    lower: int
    upper: int
    copies: int = 1
    graph6: str | None = None
    id: int | None = None
    members: Members

    @property
    def configuration(self) -> ListedConfiguration:
        return building.from_valid_contexts(self.hypergraph, Words.parse(self.labels))

    @property
    def tolerated_error(self) -> Fraction:
        return Fraction(2 * self.lower, len(self.members))

    @property
    def hypergraph(self) -> Hypergraph:
        return Hypergraph.from_lists(len(self.labels), self.members)

    @property
    def written_contexts(self) -> list[list[str]]:
        return [[self.labels[vertex] for vertex in context] for context in self.members]

    @property
    def profile(self) -> Profile:
        return self.profile_with(self.lower)

    def profile_with(self, degree: int) -> Profile:
        """The profile that it would have with this degree."""
        contexts, longest_context = len(self.members), max(map(len, self.members))
        error = 2 * degree / contexts  # Equal fractions round to equal floats.
        return Profile(-error, len(self.labels), contexts, longest_context, len(self.labels[0]))


def matched(profile: Profile, table: ProfileTable) -> bool:
    """Whether some row of the table is at least as good in every measure."""
    return bool((table <= profile).all(axis=1).any())


def unbeaten(profiles: Iterable[Profile]) -> set[Profile]:
    """The contextual profiles that no other beats."""
    best: set[Profile] = set()
    table = EMPTY_TABLE
    # Whatever beats a profile sorts before it.
    for profile in sorted(set(profiles)):
        if profile.negated_error < 0 and not matched(profile, table):
            best.add(profile)
            table = np.vstack([table, profile])
    return best


def leading(profiles: Collection[Profile]) -> list[Profile]:
    """Those that are unbeaten when contexts and qubits are not counted, the best first."""
    compared = {profile: profile._replace(contexts=0, qubits=0) for profile in profiles}
    best = unbeaten(compared.values())
    return sorted(profile for profile in profiles if compared[profile] in best)


def unproved(configuration: ConfigurationData) -> FindData:
    """A configuration of distinct words, relabelled on the fewest qubits, with trivial bounds."""
    members = tuple(map(tuple, configuration.system))
    assert configuration.relabelling is not None
    words = shortest_separated(configuration.relabelling, lambda: configuration.system)
    labels = tuple(words.strings())
    return FindData(labels=labels, lower=0, upper=len(members), members=members)
