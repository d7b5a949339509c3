"""What the files of an experiment and its analysis agree on: names of circuits, and tallies."""

import re
from typing import NamedTuple

MOST_CIRCUITS = 100_000
CIRCUIT_NAME = re.compile(r"context-([0-9]{1,12})(?![0-9])")
# The title of each circuit ends with this, which tells our circuits from a user's own files.
CREDIT = "Written by hypergrams."


class Tally(NamedTuple):
    """The shots of a context, and how many of them had the wrong product."""

    shots: int
    failed: int


def circuit_name(context: int, count: int) -> str:
    """The name of a context's circuit, padded so that `count` such names sort in order."""
    return f"context-{context + 1:0{len(str(count))}}"
