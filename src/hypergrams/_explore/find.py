"""What the searches return: configurations with proved bounds, and their Pareto front."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.words import Words
from hypergrams._api.info import label
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergraph import Hypergraph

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


@dataclass(frozen=True, kw_only=True, repr=False)
class Find:
    """A configuration that a search met, with `lower <= degree <= upper` proved.

    Attributes:
        labels: The Pauli word of each vertex.
        lower: A proved lower bound on the degree.
        upper: How many contexts the best assignment found violates.
        copies: How many of the graphs examined gave this find; 1 for a find of an evolution or
            from a store.
        graph6: The graph that gave it, with any vertices that are in no context; None for a find
            of an evolution or from a store.
        id: Its number, if it was loaded from a store.

    >>> import hypergrams
    >>> find = hypergrams.search_gram("doily").found[0]
    >>> find
    <Find: 15 observables, 15 contexts, 2 qubits, degree 3>
    >>> find.tolerated_error, hypergrams.info(find.configuration).contextual
    (Fraction(2, 5), True)
    """

    labels: tuple[str, ...]
    lower: int
    upper: int
    copies: int = 1
    graph6: str | None = None
    id: int | None = None
    _members: Members

    @property
    def configuration(self) -> Configuration:
        """The find as input for the other functions."""
        return Configuration._labelled(self._hypergraph, Words.parse(self.labels))

    @property
    def observables(self) -> int:
        """How many observables it has."""
        return len(self.labels)

    @property
    def contexts(self) -> int:
        """How many contexts it has."""
        return len(self._members)

    @property
    def longest_context(self) -> int:
        """The most observables in one context."""
        return max(map(len, self._members))

    @property
    def qubits(self) -> int:
        """The length of the labels."""
        return len(self.labels[0])

    @property
    def tolerated_error(self) -> Fraction:
        """2 * lower / contexts, which is proved."""
        return Fraction(2 * self.lower, self.contexts)

    @property
    def _hypergraph(self) -> Hypergraph:
        return Hypergraph.from_lists(self.observables, self._members)

    @property
    def _written(self) -> list[list[str]]:
        return [[self.labels[vertex] for vertex in context] for context in self._members]

    @property
    def _profile(self) -> Profile:
        return self._profile_with(self.lower)

    def _profile_with(self, degree: int) -> Profile:
        # Equal fractions round to equal floats.
        sizes = self.observables, self.contexts, self.longest_context, self.qubits
        return Profile(-2 * degree / self.contexts, *sizes)

    def __repr__(self) -> str:
        bounds = f"{self.lower} <= degree <= {self.upper}"
        if self.lower == self.upper:
            bounds = f"degree {self.lower}"
        return (
            f"<Find: {self.observables} observables, {self.contexts} contexts,"
            f" {self.qubits} qubits, {bounds}>"
        )


@dataclass(frozen=True, kw_only=True)
class Findings:
    """The outcome of a search.

    Attributes:
        examined: How many graphs it looked at; for an evolution, configurations; for a store, rows.
        found: The finds, highest tolerated error first.
        reduced: How many of the graphs were reduced; None where no graphs were examined.
        dimension: For `search_gram`, that of the vector space of graphs.
        sampled: Whether `search_gram` examined a sample of the space and not all of it.
        complete: False if the search was stopped, or met an error, before its end.

    >>> import hypergrams
    >>> findings = hypergrams.search_gram("two-spread")
    >>> findings.examined, len(findings.found), findings.fewest_qubits, len(findings.front)
    (64, 17, 2, 1)
    """

    examined: int
    found: tuple[Find, ...]
    reduced: int | None = None
    dimension: int | None = None
    sampled: bool = False
    complete: bool = True

    @property
    def front(self) -> tuple[Find, ...]:
        """The contextual finds that no other beats, which is the Pareto front.

        One find beats another if it is better in one of these and worse in none: higher tolerated
        error, fewer observables, fewer contexts, a shorter longest context, fewer qubits.
        """
        return tuple(pareto_front(self.found))

    @property
    def fewest_qubits(self) -> int | None:
        """The fewest qubits of a contextual find; None if there is none."""
        return min((find.qubits for find in self.found if find.lower), default=None)


def ranked(finds: Iterable[Find]) -> tuple[Find, ...]:
    return tuple(sorted(finds, key=lambda find: (find._profile, find.graph6 or "")))


def profile_table(profiles: Iterable[Profile]) -> NDArray[np.float64]:
    return np.array(list(profiles), np.float64).reshape(-1, len(Profile._fields))


def matched(profile: Profile, table: NDArray[np.float64]) -> bool:
    """Whether some row of the table is at least as good in every measure."""
    return bool((table <= profile).all(axis=1).any())


def pareto_front(finds: Sequence[Find]) -> list[Find]:
    """In the order given. Finds that tie in every measure all stay."""
    profiles = [find._profile for find in finds]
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


def unproved(configuration: Configuration) -> Find:
    """A configuration of distinct words, relabelled on the fewest qubits, with trivial bounds."""
    members = tuple(tuple(context) for context in configuration._system)
    labels = tuple(label(configuration).labels.values())
    return Find(labels=labels, lower=0, upper=len(members), _members=members)
