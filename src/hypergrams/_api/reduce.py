"""`reduce`: a minimal contextual part of a configuration."""

import math
from dataclasses import dataclass
from functools import partial

from hypergrams._analysis.reduction import minimal_part
from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.source import Source, Weights, load
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_watchers, check_whole, checked_seconds
from hypergrams._base.supervisor import supervising
from hypergrams._core.building import Rule

_DEFAULT_SECONDS = 10.0


@dataclass(frozen=True, kw_only=True)
class Reduction:
    """A part of a configuration that is contextual, and is not without any one of its contexts.

    Attributes:
        part: That part, with the source's own observables; None if the source is not contextual.
        magic: True if `part` is a magic set, False if the source holds no magic set, and None if
            the search for one was stopped first. For a parity system it speaks of the three
            conditions alone, and not of a quantum solution.

    >>> reduction = reduce("doily")
    >>> len(reduction.part.contexts), reduction.magic
    (6, True)
    """

    part: Configuration | None
    magic: bool | None


def reduce(
    source: Source,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Reduction:
    """Find a minimal contextual part, and one that is a magic set if the source holds any.

    The part is the smallest of several tries, and need not be the smallest that exists.

    Args:
        source: Anything that `load` takes.
        time_limit: Seconds for reading the source, and for settling whether there is a magic set
            if the tries give none. By default the second gets 10. `math.inf` lifts it.
        seed: The source of all randomness.
        monitor: Receives progress, and can stop the search for a magic set.

    >>> reduction = reduce("lines:5")
    >>> len(reduction.part.observables), len(reduction.part.contexts), reduction.magic
    (9, 6, True)
    """
    seconds = checked_seconds(time_limit, _DEFAULT_SECONDS)
    check_whole("seed", seed, 0)
    check_watchers(monitor)
    read = partial(
        load,
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    with supervising(monitor) as supervisor:
        supervisor.start_clock(math.inf if time_limit is None else seconds)
        configuration = unwrap_configuration(supervisor.read(source, read))
        if time_limit is not None:
            seconds = max(0.0, seconds - supervisor.watch.elapsed)
        part, magic = minimal_part(configuration, int(seed), seconds, supervisor)
    return Reduction(part=None if part is None else wrap_configuration(part), magic=magic)
