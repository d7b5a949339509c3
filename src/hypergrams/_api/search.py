"""The three searches over hypergrams, and reading back their store."""

import math
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext
from typing import Any, NamedTuple

from hypergrams._api.best_so_far import forget, keep
from hypergrams._api.finds import Findings, wrap_finds
from hypergrams._api.source import Source, Weights, subject_of
from hypergrams._base.errors import InputError, StoppedError, warn
from hypergrams._base.extras import MissingExtraError
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_path, check_watchers, check_whole, checked_seconds
from hypergrams._base.supervisor import Supervisor, supervising
from hypergrams._base.workers import checked_threads, open_workers
from hypergrams._core.building import Rule
from hypergrams._core.hypergram import HypergramData
from hypergrams._explore.run import run
from hypergrams._explore.step import Exploration
from hypergrams._explore.store import Store
from hypergrams._io import database
from hypergrams._io.files import PathLike
from hypergrams._io.subject import as_configuration

_EVOLVE_SECONDS = 60.0


class _Settings(NamedTuple):
    """Where a search runs, who watches it, and for how many seconds."""

    threads: int
    scheduler: str | None
    monitor: Monitor | None
    time_limit: float = math.inf


def search_gram(
    source: Source,
    *,
    up_to_isomorphism: bool = False,
    samples: int | None = None,
    seed: int = 0,
    store: PathLike | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Findings:
    """Find every reduced graph G with HG = 0 in which the contexts H of `source` commute.

    Each is a find, contextual or not, whose `labels` follow the order of the source's vertices.

    Args:
        source: Anything that `load` takes, assignable or not. Only its hypergraph counts.
        up_to_isomorphism: Merge isomorphic finds.
        samples: Examine at most this many graphs, at random if the space has more. By default a
            space of up to 16,384 graphs is walked, and a larger one gets 1,000 samples.
        seed: Chooses the samples.
        store: A SQLite file that keeps the finds, and from which a killed run resumes.
        threads: By default, one for each core.
        scheduler: The address of a Dask scheduler, to search on its workers.
        monitor: Receives progress, and can stop the search.

    >>> findings = search_gram("two-spread", up_to_isomorphism=True)
    >>> findings.dimension, [(find.copies, find.qubits, find.lower) for find in findings.found]
    (6, [(1, 2, 1), (6, 3, 1), (10, 3, 0)])
    """
    from hypergrams._explore.gram import GramWalk

    check_whole("number of samples", samples, 1)
    check_whole("seed", seed, 0)
    check_watchers(monitor, scheduler)
    settings = _Settings(checked_threads(threads), scheduler, monitor)

    def prepare() -> GramWalk:
        subject = subject_of(
            source,
            complement=complement,
            graph=graph,
            contexts=contexts,
            format=format,
            weights=weights,
        )
        if not isinstance(subject, HypergramData):
            subject = as_configuration(subject)
            if subject.is_weighted:
                warn("The search takes only the contexts, and not their weights.")
        return GramWalk(subject, samples, seed, merge=up_to_isomorphism)

    with supervising(monitor) as supervisor:
        walk = supervisor.read(source, prepare)
    return _run(walk, settings, store)


def search_graphs(
    graphs: PathLike | Iterable[Any],
    *,
    store: PathLike | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    monitor: Monitor | None = None,
) -> Findings:
    """Give each reduced graph all its possible contexts, and keep the contextual ones.

    The possible contexts are the independent sets in the kernel of the graph. Vertices in none are
    left out of a find, and isomorphic finds are merged. A bad line raises InputError, whose
    `findings` attribute holds what was found before it.

    Args:
        graphs: A graph6 file (or .gz), "-" for standard input, or graph6 lines or NetworkX graphs.
        store: A SQLite file that keeps the finds, and from which a killed run resumes.
        threads: By default, one for each core.
        scheduler: The address of a Dask scheduler, to search on its workers.
        monitor: Receives progress, and can stop the search.

    >>> import networkx
    >>> search_graphs([networkx.cycle_graph(9), networkx.petersen_graph()]).found
    (<Find: 10 observables, 5 contexts, 3 qubits, degree 1>,)
    """
    from hypergrams._explore.graphs.blocks import Blocks
    from hypergrams._explore.graphs.search import GraphScan
    from hypergrams._io.graph_stream import open_graphs

    check_watchers(monitor, scheduler)
    settings = _Settings(checked_threads(threads), scheduler, monitor)
    with closing(Blocks(*open_graphs(graphs))) as blocks:
        return _run(GraphScan(blocks), settings, store)


def search_evolve(
    observables: int,
    *,
    max_context: int | None = None,
    qubits: int | None = None,
    time_limit: float | None = None,
    steps: int | None = None,
    seed: int = 0,
    store: PathLike | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    monitor: Monitor | None = None,
) -> Findings:
    """Search from nothing for configurations that tolerate much error, and return their front.

    Args:
        observables: The most that a find may have, from 9 to 63.
        max_context: The most observables in one context.
        qubits: The most qubits.
        time_limit: Seconds, not counting one-time compilation. By default 60; none if `steps` is
            given. `math.inf` lifts it.
        steps: Bound the run by work. The same seed then gives the same finds on any number of
            threads, with the same installation on the same kind of processor.
        seed: The source of all randomness.
        store: A SQLite file that keeps the finds, and from which a killed run resumes.
        threads: By default, one for each core.
        scheduler: The address of a Dask scheduler, to search on its workers.
        monitor: Receives progress, and can stop the search.

    >>> search_evolve(15, qubits=2, steps=30).found[0]
    <Find: 15 observables, 15 contexts, 2 qubits, degree 3>
    """
    from hypergrams._explore.evolve.moves import LEAST_OBSERVABLES, Limits
    from hypergrams._explore.evolve.search import MOST_OBSERVABLES, MOST_QUBITS, Evolution

    check_whole("number of observables", observables, LEAST_OBSERVABLES, MOST_OBSERVABLES)
    check_whole("size of the longest context", max_context, 3)
    check_whole("number of qubits", qubits, 2)
    check_whole("number of steps", steps, 0)
    check_whole("seed", seed, 0)
    seconds = seconds_to_evolve(time_limit, steps)
    check_watchers(monitor, scheduler)
    settings = _Settings(checked_threads(threads), scheduler, monitor, seconds)
    # The keys of stored steps hold the `repr` of these numbers, so NumPy's become plain ones.
    longest_context = int(min(max_context or observables, observables))
    limits = Limits(int(observables), longest_context, int(min(qubits or MOST_QUBITS, MOST_QUBITS)))
    evolution = Evolution(limits, int(seed), math.inf if steps is None else int(steps), seconds)
    return _run(evolution, settings, store)


def seconds_to_evolve(time_limit: object, steps: int | None) -> float:
    """The time limit that `search_evolve` applies, which is `math.inf` if there is none."""
    return checked_seconds(time_limit, _EVOLVE_SECONDS if steps is None else math.inf)


def load_finds(store: PathLike, *, monitor: Monitor | None = None) -> Findings:
    """Every find in a store, with its `id`. `monitor` is told if the store is locked.

    A store holds no proofs, so the bounds are as stored and are not checked again.

    >>> import hypergrams
    >>> _ = hypergrams.search_gram("two-spread", store="finds.db")
    >>> load_finds("finds.db").front
    (<Find: 15 observables, 10 contexts, 2 qubits, degree 1>,)
    """
    check_watchers(monitor)
    with supervising(monitor) as supervisor, _open_store(store, supervisor, create=False) as opened:
        finds = opened.finds()
    return Findings(examined=len(finds), found=wrap_finds(finds))


@contextmanager
def _open_store(path: PathLike, supervisor: Supervisor, *, create: bool) -> Iterator[Store]:
    check_path("store", path)
    with closing(database.connect(path, create=create)) as connection:
        yield Store(connection, str(path), supervisor, create=create)


def _run(exploration: Exploration, settings: _Settings, store: PathLike | None) -> Findings:
    """The findings. Whatever ends the search early, they stay within reach."""
    forget()
    try:
        complete = _explore(exploration, settings, store)
    except StoppedError as stop:
        warn(str(stop))
        complete = False
    except BaseException as cause:
        expected = isinstance(cause, InputError | MissingExtraError)
        error: Any = InputError(cause) if expected else cause
        error.findings = _findings(exploration, complete=False)
        if error.findings.examined:
            keep(error.findings, error)
        if expected:
            raise error from None
        raise
    return _findings(exploration, complete=complete)


def _explore(exploration: Exploration, settings: _Settings, store: PathLike | None) -> bool:
    with (
        supervising(settings.monitor) as supervisor,
        open_workers(settings.threads, settings.scheduler, supervisor) as workers,
    ):
        supervisor.start_clock(settings.time_limit)
        opening = nullcontext() if store is None else _open_store(store, supervisor, create=True)
        with opening as opened:
            return run(exploration, supervisor, workers, opened)


def _findings(exploration: Exploration, *, complete: bool) -> Findings:
    return Findings(
        examined=exploration.examined,
        found=wrap_finds(exploration.finds),
        reduced=exploration.reduced,
        dimension=exploration.dimension,
        sampled=exploration.sampled,
        complete=complete,
    )
