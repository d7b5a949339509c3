"""The output of Algorithm 1, by the names of the vertices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from hypergrams._algebra.symplectic import relabel
from hypergrams._algebra.words import Words
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._core.labelling import collisions
from hypergrams._core.listing import Name
from hypergrams._core.solution import Solution

if TYPE_CHECKING:
    from hypergrams._api.configuration import Configuration


@dataclass(frozen=True, kw_only=True)
class Labelling:
    """The output of Algorithm 1.

    Attributes:
        labels: The Pauli word of each vertex. For a parity system, some have a minus sign.
        qubits: The length of the words.
        minimal_qubits: rank(G) / 2. Any further qubits carry only I and Z, and separate vertices
            that Algorithm 1 gives one label.
        injective: Whether the words are distinct and none is the identity.
        collisions: The groups of vertices to which Algorithm 1 alone gives one label, or the
            identity. There are none exactly when the graph is reduced.
        letters: With `cheapest`, the letters other than I in all the contexts; otherwise None.
        configuration: With `cheapest`, the source with these words; otherwise None.

    >>> import hypergrams
    >>> grid = hypergrams.Hypergram(map(list, ["abc", "def", "ghi", "adg", "beh", "cfi"]))
    >>> labelling = hypergrams.label(grid)
    >>> labelling.labels["a"], labelling.qubits, labelling.injective
    ('XI', 2, True)
    """

    labels: Mapping[Name, str]
    qubits: int
    minimal_qubits: int
    injective: bool
    collisions: tuple[tuple[Name, ...], ...]
    letters: int | None = None
    configuration: "Configuration | None" = field(default=None, repr=False, compare=False)


def labelling_of(names: Sequence[Name], minimal: Words, separated: Words) -> Labelling:
    """From Algorithm 1's labels, and the same labels with qubits added to separate them."""
    return Labelling(
        labels=ReadOnlyDict(zip(names, separated.strings(), strict=True)),
        qubits=separated.qubits,
        minimal_qubits=minimal.qubits,
        injective=separated.are_points(),
        collisions=tuple(tuple(names[v] for v in group) for group in collisions(minimal)),
    )


def labelling_of_solution(names: Sequence[Name], solution: Solution) -> Labelling:
    """Signed words for a parity system, whose variables need not have different ones."""
    labelling = labelling_of(names, solution.words, solution.words)
    labels = ReadOnlyDict(zip(names, solution.signed_words(), strict=True))
    return replace(labelling, labels=labels, minimal_qubits=relabel(solution.words).minimal.qubits)
