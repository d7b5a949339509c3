"""What the searches return: configurations with proved bounds, and their Pareto front."""

from collections.abc import Collection, Iterable, Sequence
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


class Profile(NamedTuple):
    """The five measures of the Pareto front, each the better the smaller. Sorts the best first."""

    negated_error: float
    observables: int
    contexts: int
    longest_context: int
    qubits: int

    @property
    def headline(self) -> "Profile":
        """With only the error, the observables and the longest context left to compare."""
        return self._replace(contexts=0, qubits=0)


@dataclass(frozen=True, kw_only=True)
class FindData:
    """A configuration with bounds on its degree. The public `Find` explains the fields."""

    labels: tuple[str, ...]
    members: Members
    lower: int
    upper: int
    copies: int = 1
    graph6: str | None = None
    id: int | None = None

    @property
    def configuration(self) -> ListedConfiguration:
        return building.from_valid_contexts(self.hypergraph, Words.parse(self.labels))

    @property
    def observables(self) -> int:
        return len(self.labels)

    @property
    def contexts(self) -> int:
        return len(self.members)

    @property
    def longest_context(self) -> int:
        return max(map(len, self.members))

    @property
    def qubits(self) -> int:
        return len(self.labels[0])

    @property
    def tolerated_error(self) -> Fraction:
        return Fraction(2 * self.lower, self.contexts)

    @property
    def hypergraph(self) -> Hypergraph:
        return Hypergraph.from_lists(self.observables, self.members)

    @property
    def written_contexts(self) -> list[list[str]]:
        return [[self.labels[vertex] for vertex in context] for context in self.members]

    @property
    def profile(self) -> Profile:
        return self.profile_with(self.lower)

    def profile_with(self, degree: int) -> Profile:
        # Equal fractions round to equal floats.
        sizes = self.observables, self.contexts, self.longest_context, self.qubits
        return Profile(-2 * degree / self.contexts, *sizes)


@dataclass(frozen=True, kw_only=True)
class FindingsData:
    """What a search has found so far. The public `Findings` explains the fields."""

    examined: int
    found: tuple[FindData, ...]
    reduced: int | None = None
    dimension: int | None = None
    sampled: bool = False


def ranked(finds: Iterable[FindData]) -> tuple[FindData, ...]:
    return tuple(sorted(finds, key=lambda find: (find.profile, find.graph6 or "")))


def profile_table(profiles: Iterable[Profile]) -> NDArray[np.float64]:
    return np.array(list(profiles), np.float64).reshape(-1, len(Profile._fields))


def matched(profile: Profile, table: NDArray[np.float64]) -> bool:
    """Whether some row of the table is at least as good in every measure."""
    return bool((table <= profile).all(axis=1).any())


def pareto_front(finds: Sequence[FindData]) -> list[FindData]:
    """In the order given. Finds that tie in every measure all stay."""
    profiles = [find.profile for find in finds]
    best = unbeaten(profiles)
    return [find for find, profile in zip(finds, profiles, strict=True) if profile in best]


def unbeaten(profiles: Iterable[Profile]) -> set[Profile]:
    """The contextual profiles that no other beats."""
    best: set[Profile] = set()
    table = profile_table([])
    # Whatever beats a profile sorts before it.
    for profile in sorted(set(profiles)):
        if profile.negated_error and not matched(profile, table):
            best.add(profile)
            table = np.vstack([table, profile])
    return best


def leading(profiles: Collection[Profile]) -> list[Profile]:
    """Those with the most error for so many observables and so long a context, the best first."""
    best = unbeaten(profile.headline for profile in profiles)
    return sorted(profile for profile in profiles if profile.headline in best)


def unproved(configuration: ConfigurationData) -> FindData:
    """A configuration of distinct words, relabelled on the fewest qubits, with trivial bounds."""
    members = tuple(tuple(context) for context in configuration.system)
    assert configuration.relabelling is not None
    words = shortest_separated(configuration.relabelling, lambda: configuration.system)
    labels = tuple(words.strings())
    return FindData(labels=labels, lower=0, upper=len(members), members=members)
