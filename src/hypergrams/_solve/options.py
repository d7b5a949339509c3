"""What a run of the solver is asked to do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hypergrams._core.result import Bounds


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of the public `degree`, once they are checked and any files are read.

    Attributes:
        provers: The names of the provers to use, or None for all.
        pools: States of earlier searches, as `Search.state` returned them.
    """

    time_limit: float = math.inf
    steps: int | None = None
    target: int | None = None
    seed: int = 0
    threads: int = 1
    provers: frozenset[str] | None = None
    start: Bounds | None = None
    pools: Sequence[dict[str, Any]] = ()
