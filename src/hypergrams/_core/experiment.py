"""What the files of an experiment and its analysis agree on: names of circuits, and tallies."""

import re
from collections import Counter
from fractions import Fraction
from typing import Literal, NamedTuple

MOST_CIRCUITS = 100_000
CIRCUIT_NAME = re.compile(r"(?:context|question)-([0-9]{1,12})(?![0-9])")
# The title of each circuit ends with this, which tells our circuits from a user's own files.
CREDIT = "Written by hypergrams."

BitOrder = Literal["qiskit", "stim"]
"""Qiskit writes bit 0 last, and Stim first."""


class Tally(NamedTuple):
    """The shots of a context, and how many of them had the wrong product.

    Where the shots hold single outcomes, `minus` says how often each vertex, without any minus
    sign, was -1; and `order` how their bits were read.
    """

    shots: int
    failed: int
    minus: dict[int, int] | None = None
    order: BitOrder | None = None


class Answers(NamedTuple):
    """The shots of a question by their bits, with bit 0 first; and how those were read."""

    shots: Counter[str]
    order: BitOrder


class Correlation(NamedTuple):
    """The sign of a context times its mean product, with the standard error, and no shots."""

    mean: Fraction
    error: float


Measured = list[Tally] | list[Correlation]
"""What is known of each context, in their order."""


def circuit_name(context: int, count: int, noun: str = "context") -> str:
    """The name of a context's circuit, padded so that `count` such names sort in order."""
    return f"{noun}-{context + 1:0{len(str(count))}}"
