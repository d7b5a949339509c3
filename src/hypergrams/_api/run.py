"""The one run behind every bound.

A command turns its input into a `Question`, and gets back an answer in its own terms. All between
is here: limits, threads, progress, Ctrl-C, checkpoints, resuming, the self-check and Dask.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from hypergrams._api.best_so_far import forget
from hypergrams._api.finishing import Finisher
from hypergrams._api.question import Answer, Question
from hypergrams._base.errors import ClusterLostError, InputError, warn
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_watchers, check_whole, checked_seconds
from hypergrams._base.supervisor import supervising
from hypergrams._base.wording import option
from hypergrams._base.workers import checked_threads, open_workers
from hypergrams._io.files import PathLike, check_writable
from hypergrams._solve.options import Options
from hypergrams._solve.supervise import supervise


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The checked options of every function that solves. `degree` describes them."""

    time_limit: float | None = None
    seed: int = 0
    threads: int | None = None
    save: PathLike | None = None
    start: Any = None
    monitor: Monitor | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        checked_seconds(self.time_limit, 0)
        check_whole("seed", self.seed, 0)
        checked_threads(self.threads)
        check_watchers(self.monitor, self.scheduler)
        if self.save is not None:
            check_writable("certificate", self.save)

    def warn_if_unused(self) -> None:
        """For a function that has its bounds already."""
        if self.start is not None:
            raise InputError(f"No degree is computed here, so {option('start')} does not apply.")
        for name in "time_limit", "threads":
            if getattr(self, name) is not None:
                warn(f"No degree is computed here, so {option(name)} has no effect.")


def one_path(save: PathLike | None, certificate: PathLike | None) -> PathLike | None:
    """Where to save, for a function in which `certificate` is another name for `save`."""
    if save is not None and certificate is not None:
        raise InputError(f"Here {option('certificate')} means {option('save')}; give only one.")
    return certificate if save is None else save


def run(
    source: object, ask: Callable[[], Question[Answer]], settings: Settings, default_seconds: float
) -> Answer:
    """The answer to the question that `ask` makes from `source`."""
    forget()
    seconds = checked_seconds(settings.time_limit, default_seconds)
    options = Options(
        time_limit=seconds, seed=settings.seed, threads=checked_threads(settings.threads)
    )

    def prepare() -> Finisher[Answer]:
        return Finisher(ask(), options, settings.save, settings.start)

    finisher = None
    with supervising(settings.monitor) as supervisor:
        supervisor.bounds = 0, math.inf
        try:
            with open_workers(options.threads, settings.scheduler, supervisor) as workers:
                # A limit that the user did not set must not refuse a large source.
                supervisor.start_clock(math.inf if settings.time_limit is None else seconds)
                prepared = supervisor.read(source, prepare)
                supervisor.time_limit = math.inf  # Even a run with no time gets its first bounds.
                supervisor.complete("proving a first bound", partial(prepared.begin, workers))
                finisher, supervisor.time_limit = prepared, seconds
                if settings.time_limit is None:
                    supervisor.start_clock(seconds)
                supervise(
                    finisher.work, workers, supervisor, finisher.progress, finisher.checkpoint
                )
        except BaseException as error:
            # A failed assertion means that the bounds cannot be trusted.
            if finisher is None or isinstance(error, AssertionError):
                raise
            if not isinstance(error, ClusterLostError):
                finisher.finish_after(error)
                raise
            warn(f"{error} The run ends early, with its best so far.")
        return finisher.finish(stopped=supervisor.monitor.stopped)
