"""`degrees`: the degree of each of many sources, on all cores or on a cluster."""

from collections.abc import Generator, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from hypergrams._api.batches import FAULTS, Job, Outcome, solve_all
from hypergrams._api.configuration import Configuration
from hypergrams._api.degree import checked_target
from hypergrams._api.hypergram import Hypergram
from hypergrams._api.run import Settings
from hypergrams._api.source import Source, Weights, load
from hypergrams._base.errors import InputError
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_type, check_whole
from hypergrams._core.building import Rule
from hypergrams._core.configuration import Weight
from hypergrams._io import source as reading
from hypergrams._solve.provers import registry


def degrees(
    sources: Iterable[Source] | Source,
    *,
    each: bool = False,
    return_errors: bool = False,
    time_limit: float | None = None,
    steps: int | None = None,
    target: Weight | float | str | None = None,
    seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    provers: str | Iterable[str] | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Iterator[Any]:
    """Yield the `Result` of `degree` for each source, in their order.

    The sources are taken as they are needed, so they may be a stream. Once the work has lasted a
    second, each core takes its own sources, in a process of its own.

    Args:
        sources: A list or an iterator of them, such as what `copies` returns; or one file.
        each: Take every set of a file: each line of JSON Lines, MMP or graph6, or each of the sets
            that `format="key:NAME"` chooses among.
        return_errors: Yield the error of a source that is refused in the place of its result, and
            go on. Without this it is raised, after the results before it.
        time_limit: For each source once it is read. The other options are as for `degree`.
        scheduler: The address of a Dask scheduler, whose workers then take the sources.
        monitor: Receives progress. If it stops the work, the results end early.

    >>> [result.degree for result in degrees(["square", "doily"])]
    [1, 3]
    >>> import hypergrams
    >>> {result.degree for result in degrees(hypergrams.copies("square", qubits=2))}
    {1}
    """
    options = {
        "complement": complement,
        "graph": graph,
        "contexts": contexts,
        "format": format,
        "weights": weights,
    }
    settings = Settings(
        time_limit=time_limit, seed=seed, threads=threads, monitor=monitor, scheduler=scheduler
    )
    rows = named_outcomes(sources, each, settings, options, steps, target, provers)
    return (_result(name, outcome, return_errors) for name, outcome in rows)


def named_outcomes(
    sources: Any,
    each: bool,
    settings: Settings,
    options: dict[str, Any],
    steps: int | None,
    target: Weight | float | str | None,
    provers: str | Iterable[str] | None,
) -> Generator[tuple[str, Outcome], None, None]:
    """What to call each source, and its result or error. `options` are those of `load`."""
    if reading.is_text(sources) or isinstance(sources, Configuration | Hypergram | Mapping):
        sources = [sources]
    check_type("argument sources", sources, Iterable, "a list or an iterator of sources")
    check_whole("number of steps", steps, 0)
    names = registry.checked_names(provers)
    solving = {
        "time_limit": settings.time_limit,
        "steps": steps,
        "target": checked_target(target),
        "seed": settings.seed,
        "provers": None if names is None else sorted(names) or "none",
    }
    return solve_all(_jobs(sources, each, options), solving, settings)


def _jobs(sources: Iterable[Any], each: bool, options: dict[str, Any]) -> Iterator[Job]:
    for number, source in enumerate(sources, 1):
        name = reading.name_of(source) or f"source {number}"
        if not each or not reading.is_text(source) or reading.is_family_name(source):
            yield Job.reading(name, partial(load, source, **options))
            continue
        from hypergrams._io.entries import entries  # Here, so that other runs start sooner.

        try:
            request = reading.request_for(source, options["contexts"], options["format"], None)
            with reading.naming(request.name):
                for entry in entries(source, request):
                    yield Job.reading(entry.place or name, partial(load, entry, **options))
        except InputError as error:
            yield Job(name, error)


def _result(name: str, outcome: Outcome, return_errors: bool) -> Outcome:
    if isinstance(outcome, FAULTS) and not return_errors:
        outcome.add_note(f"This is about {name}. With return_errors=True, the others go on.")
        raise outcome
    return outcome
