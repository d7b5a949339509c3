"""`hypergrams search gram`, `graphs` and `evolve`."""

import math
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from hypergrams._base.monitor import Monitor, Progress
from hypergrams._cli import options, reduce, search_show
from hypergrams._cli.console import INTERRUPTED, print_json, tell, watching

if TYPE_CHECKING:
    from hypergrams._api.finds import Findings

_LOG_SECONDS = 10.0

Store = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Keep the finds in this SQLite file, and resume from it."),
]


def register(app: typer.Typer) -> None:
    """Add `search` with its subcommands, and `reduce`."""
    search = typer.Typer(no_args_is_help=True, help="Explore the space of hypergrams.")
    for command in gram, graphs, evolve, search_show.show:
        search.command()(command)
    app.add_typer(search, name="search")
    app.command("reduce")(reduce.command)


def gram(
    source: options.Source,
    up_to_isomorphism: Annotated[
        bool, typer.Option("--up-to-isomorphism", help="Merge isomorphic finds.")
    ] = False,
    samples: Annotated[
        int | None, typer.Option(metavar="N", help="Examine at most N graphs, chosen at random.")
    ] = None,
    seed: options.Seed = 0,
    store: Store = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """List the reduced graphs of anticommutations that make a hypergraph assignable."""
    from hypergrams._api.configuration import wrap_configuration
    from hypergrams._api.hypergram import wrap_hypergram
    from hypergrams._api.search import search_gram
    from hypergrams._cli import search_text
    from hypergrams._core.hypergram import HypergramData
    from hypergrams._io.source import load, read

    rule = cast(Any, contexts)
    found = read(source, complement=complement, graph=graph, contexts=rule, format=format)
    search = partial(
        search_gram,
        wrap_hypergram(found)
        if isinstance(found, HypergramData)
        else wrap_configuration(load(found)),
        up_to_isomorphism=up_to_isomorphism,
        samples=samples,
        seed=seed,
        store=store,
        threads=threads,
        scheduler=scheduler,
    )
    _run(search, None if as_json else search_text.gram_report)


def graphs(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="Graphs in graph6, or - for standard input.")
    ],
    store: Store = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Give each reduced graph all its possible contexts, and keep the contextual ones."""
    from hypergrams._api.search import search_graphs
    from hypergrams._cli import search_text

    search = partial(search_graphs, file, store=store, threads=threads, scheduler=scheduler)
    _run(search, None if as_json else search_text.graphs_report)


def evolve(
    observables: Annotated[int, typer.Option(metavar="N", help="At most N observables.")],
    max_context: search_show.MaxContext = None,
    qubits: search_show.Qubits = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="S", help="Seconds: by default 60, none with --steps.")
    ] = None,
    steps: Annotated[
        int | None, typer.Option(metavar="N", help="Make N moves: reproducible from the seed.")
    ] = None,
    seed: options.Seed = 0,
    store: Store = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Search from nothing for configurations that tolerate much error."""
    from hypergrams._api.search import search_evolve, seconds_to_evolve
    from hypergrams._cli import search_text

    search = partial(
        search_evolve,
        observables,
        max_context=max_context,
        qubits=qubits,
        time_limit=time_limit,
        steps=steps,
        seed=seed,
        store=store,
        threads=threads,
        scheduler=scheduler,
    )
    report = partial(search_text.evolve_report, store=store)
    seconds = seconds_to_evolve(time_limit, steps)
    _run(search, None if as_json else report, seconds)


def _run(
    search: Callable[..., "Findings"],
    report: Callable[["Findings"], str] | None,
    limit: float = math.inf,
) -> None:
    """Print what was found, however the search ends: as JSON if there is no `report`."""
    from hypergrams._api.search import CutShortError
    from hypergrams._cli.search_text import findings_data

    def show(findings: "Findings") -> None:
        if report is None:
            print_json(findings_data(findings))
        else:
            print(report(findings))

    try:
        with watching(limit) as terminal:
            findings = search(monitor=_Logged(terminal))
    except CutShortError as error:
        if error.findings.examined:
            show(error.findings)
        raise
    show(findings)
    if terminal.stopped:
        raise typer.Exit(INTERRUPTED)


class _Logged(Monitor):
    """Searches run for hours in batch jobs, so progress also goes to a log, a line at a time."""

    def __init__(self, terminal: Monitor) -> None:
        self._terminal = terminal
        self._due = float("inf") if sys.stderr.isatty() else _LOG_SECONDS

    @property
    def stopped(self) -> bool:
        return self._terminal.stopped

    def progress(self, progress: Progress) -> None:
        self._terminal.progress(progress)
        if progress.elapsed >= self._due:
            self._due = progress.elapsed + _LOG_SECONDS
            tell(f"{progress.elapsed:.0f} s: {progress.text}")

    def notice(self, message: str) -> None:
        self._terminal.notice(message)
