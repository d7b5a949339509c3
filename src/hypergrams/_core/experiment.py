"""What the files of an experiment and its analysis agree on: names of circuits, and tallies."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

MOST_CIRCUITS = 100_000
DRAWN = "drawn"  # Circuits of drawn settings are named with this in place of their noun.
CIRCUIT_NOUN = f"context|question|term|{DRAWN}"
CIRCUIT_NAME = re.compile(f"(?P<noun>{CIRCUIT_NOUN})-(?P<number>[0-9]{{1,12}})(?![0-9])")
# The title of each circuit ends with this, which tells our circuits from a user's own files.
CREDIT = "Written by hypergrams."

BitOrder = Literal["qiskit", "stim"]
"""Qiskit writes bit 0 last, and Stim first."""


class Tally(NamedTuple):
    """The shots of a circuit, and how many of them had the wrong product or were lost.

    Where the shots hold single outcomes, `minus` says how often each was -1, and `order` how their
    bits were read. An outcome is a vertex without its sign, or 3 q + k for letter k on qubit q.
    """

    shots: int
    failed: int
    minus: dict[int, int] | None = None
    order: BitOrder | None = None


class Answers(NamedTuple):
    """The shots of a question by their bits, with bit 0 first; and how those were read.

    `places` has the bit of each answer, if the question's name put them in another order.
    """

    shots: Counter[str]
    order: BitOrder
    places: list[int] | None = None


class Correlation(NamedTuple):
    """1 less twice the chance that a shot fails, with any standard error, and no shots.

    For a context or a term, that is its sign times its mean product.
    """

    mean: Fraction
    error: float | None


class Circuits(NamedTuple):
    """What counts are matched with: the setting of each circuit, their noun and their titles."""

    settings: Sequence[int]
    noun: str
    titles: Callable[[], set[str]]


def circuit_name(circuit: int, count: int, noun: str) -> str:
    """Padded, so that `count` such names sort in order."""
    return f"{noun}-{circuit + 1:0{len(str(count))}}"
