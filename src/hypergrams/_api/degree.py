"""`degree`, and the result that other functions describe."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from numbers import Number
from typing import Any

from hypergrams._api.configuration import Configuration, unwrap_configuration
from hypergrams._api.degree_question import DegreeQuestion
from hypergrams._api.result import Result
from hypergrams._api.run import Settings, one_path, run
from hypergrams._api.source import Assignment, Source, Weights, load, with_assignment
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_type, check_whole, checked_seconds
from hypergrams._base.supervisor import IS_INSTANT
from hypergrams._base.wording import ON_COMMAND_LINE
from hypergrams._core.building import Rule
from hypergrams._core.configuration import Weight
from hypergrams._core.weights import exact
from hypergrams._io.files import PathLike
from hypergrams._solve.provers import registry

PROVERS = registry.NAMES
DEFAULT_SECONDS = 10.0
_TARGET_SECONDS = 600.0


def degree(
    source: Source,
    *,
    time_limit: float | None = None,
    steps: int | None = None,
    target: Weight | float | str | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    certificate: PathLike | None = None,
    start: Result | PathLike | None = None,
    pools: Iterable[PathLike] = (),
    scheduler: str | None = None,
    provers: str | Iterable[str] | None = None,
    monitor: Monitor | None = None,
    assignment: Assignment | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Result:
    """Bound the contextuality degree: the fewest contexts that a classical assignment violates.

    The run ends when the bounds meet, or at the first of `time_limit`, `steps` and `target`. The
    checker then confirms both bounds, where that is cheap beside the run; see `Result.checked`.
    After Ctrl-C, or a failure, `best_so_far` returns what the run had found.

    Args:
        source: Anything that `load` takes.
        time_limit: Seconds, which include reading the source, but not loading or compiling the
            inner loops. `math.inf` lifts it. By default the search gets 10 once the source is
            read; no limit if `steps` is given; 600 if `target` is.
        steps: Bound the run by work. The same seed then gives the same result, on any number of
            threads, with the same installation on the same kind of processor.
        target: Stop once the upper bound is at most this; a whole number, unless there are weights.
        seed: The source of all randomness.
        threads: By default, one for each core.
        save: Where to save a certificate: at intervals, at the end and on Ctrl-C.
        certificate: Another name for `save`.
        start: A result or certificate for the same hypergram, to resume from.
        pools: Certificates of other lines or quadrics, whose pools of states may help this search.
        scheduler: The address of a Dask scheduler, to search on its workers.
        provers: The names of the provers of lower bounds to use, such as `["packing"]`; by default
            all. With "none", only the search runs. `docs/lower-bounds.md` describes each.
        monitor: Receives progress, and can stop the run.
        assignment: One of your own to start from, as `info` takes it.

    >>> degree("doily")
    <Result: degree 3>
    >>> degree("lines:5", target=31479).upper
    31479
    >>> degree("doily", provers=["parity"], steps=5)
    <Result: 1 <= degree <= 3>
    """
    seconds = seconds_allowed(time_limit, steps, target)
    check_whole("number of steps", steps, 0)
    wanted = checked_target(target)
    chosen = registry.checked_names(provers)
    settings = Settings(
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        save=one_path(save, certificate),
        start=start,
        monitor=monitor,
        scheduler=scheduler,
    )

    def ask() -> DegreeQuestion:
        configuration = load(
            source,
            complement=complement,
            graph=graph,
            contexts=contexts,
            format=format,
            weights=weights,
        )
        data = unwrap_configuration(configuration)
        if ON_COMMAND_LINE.get() and not IS_INSTANT.get():
            _ = data.minimal_qubits  # The report shows it, and must not wait for it after the run.
        if wanted is not None and wanted.denominator > 1 and not data.is_weighted:
            fault = f"the target is a whole number, not {float(wanted):g}."
            raise InputError(f"Without weights {fault}")
        return DegreeQuestion(
            configuration,
            assignment,
            steps=steps,
            target=wanted,
            provers=chosen,
            pools=_read_pools(pools),
        )

    return run(source, ask, settings, seconds)


def result_for(
    source: Result | Source,
    read: Callable[[], Configuration],
    settings: Settings,
    assignment: Assignment | None = None,
) -> Result:
    """The result that a function describes: the source itself, or else one that is computed.

    `read` gives the source's configuration, and refuses what would make the run useless. With the
    user's own `assignment`, nothing is computed.
    """
    if assignment is None and not isinstance(source, Result):
        return run(source, lambda: DegreeQuestion(read()), settings, DEFAULT_SECONDS)
    configuration = read()
    settings.warn_if_unused()
    if isinstance(source, Result):
        result = source if assignment is None else with_assignment(source, assignment)
    else:
        assert assignment is not None
        result = with_assignment(configuration, assignment)
    if settings.save is not None:
        from hypergrams._api.certificates import save_certificate

        save_certificate(result, settings.save)
    return result


def seconds_allowed(time_limit: float | None, steps: int | None, target: object) -> float:
    """The time limit that `degree` applies, which is `math.inf` if there is none."""
    if steps is not None:
        return checked_seconds(time_limit, math.inf)
    return checked_seconds(time_limit, DEFAULT_SECONDS if target is None else _TARGET_SECONDS)


def checked_target(target: object) -> Fraction | None:
    if target is None:
        return None
    check_type("target", target, Number | str, "a number")
    wanted = exact(target)
    if wanted is None or wanted < 0:
        raise InputError(f"The target is a number from 0 up, not {shorten(target)}.")
    return wanted


def _read_pools(paths: Iterable[PathLike]) -> list[dict[str, Any]]:
    check_type("argument pools", paths, Iterable, "a list of paths")
    paths = [paths] if isinstance(paths, str) else list(paths)
    if not paths:
        return []
    from hypergrams._io.certificate import read_pool  # Here, so that other runs start sooner.

    return [read_pool(path) for path in paths]
