"""What a reader finds: rows that are not checked yet, and then the one value that it returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.spelling import Spelling
from hypergrams._core import listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io.subject import Subject

Weights = list[object] | None
"""As the file writes them, one for each row; None if it has none under the name asked for."""


@dataclass(frozen=True)
class Listed:
    """Contexts as they were written."""

    members: Sequence[Any]  # The words, numbers or names that `contexts` indexes.
    contexts: Hypergraph
    place: Place  # Where each context was written.
    signs: Any = None  # A list or an array: 1 or -1 for each context, or 0 where none is stated.
    weights: Weights = None

    @property
    def member_place(self) -> Place:
        """Where each of `members` first appears."""
        return listing.token_place(self.contexts, self.place)

    def numbers(self) -> Indices:
        """The entries of all contexts in one array, if the members are integers."""
        return np.array(self.members, np.int64)[self.contexts.members]


@dataclass(frozen=True)
class Terms:
    """Words in no contexts, which may be the terms of a sum."""

    words: Sequence[Spelling]
    place: Place  # Where each word was written.
    signs: Any = None  # Those written beside the words, if any.
    weights: Weights = None
    coefficients: Sequence[object] | None = None  # In place of signs and weights.
    is_sum: bool = False  # Whether the file itself adds them up, with their coefficients.
    is_group: bool = False  # Whether the file says that they generate a group.
    not_a_sum: str | None = None  # Why they cannot be taken as one, such as unexplained numbers.


class Found(NamedTuple):
    """What a reader returns. The parts that it did not use are in its request's account.

    Attributes:
        meaning: What the data were taken to be, such as "a parity system".
        weights: One for each context, where the user asked for weights.
        format: The name of the format, or "" for a Python object.
    """

    subject: Subject | Terms
    meaning: str = "a graph"
    weights: list[Fraction] | None = None
    format: str = ""
