"""What the searches over hypergrams return."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from hypergrams._api.configuration import Configuration, wrap_configuration
from hypergrams._explore.find import FindData, Members, leading, unbeaten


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
        return wrap_configuration(unwrap_find(self).configuration)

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
        return unwrap_find(self).tolerated_error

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
        profiles = [unwrap_find(find).profile for find in self.found]
        best = unbeaten(profiles)
        pairs = zip(self.found, profiles, strict=True)
        return tuple(find for find, profile in pairs if profile in best)

    @property
    def fewest_qubits(self) -> int | None:
        """The fewest qubits of a contextual find; None if there is none."""
        return min((find.qubits for find in self.found if find.lower), default=None)


def leaders(findings: Findings) -> list[Find]:
    """The finds that tolerate the most error for their observables and their longest context."""
    best = set(leading([unwrap_find(find).profile for find in findings.found]))
    return [find for find in findings.found if unwrap_find(find).profile in best]


def wrap_finds(finds: Iterable[FindData]) -> tuple[Find, ...]:
    """The public faces of these finds, the best first."""
    ranked = sorted(finds, key=lambda find: (find.profile, find.graph6 or ""))
    return tuple(map(_wrap_find, ranked))


def _wrap_find(data: FindData) -> Find:
    fields = dict(vars(data))
    return Find(_members=fields.pop("members"), **fields)


def unwrap_find(find: Find) -> FindData:
    fields = dict(vars(find))
    return FindData(members=fields.pop("_members"), **fields)
