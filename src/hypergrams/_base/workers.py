"""Where steps of work run: local threads, or a Dask cluster behind the same interface."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any

from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._base.extras import require
from hypergrams._base.options import check_whole

MOST_THREADS = 1024
_CONNECT_SECONDS = 10


class ClusterLostError(InputError):
    """The cluster failed during a run. What it had returned by then still stands."""


@dataclass(frozen=True)
class Workers:
    """An executor, how many tasks it runs at once, and whether they run in other processes."""

    executor: Executor
    count: Callable[[], int]
    remote: bool


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def checked_threads(threads: int | None) -> int:
    """How many threads to use: by default, one for each core."""
    check_whole("number of threads", threads, 1, MOST_THREADS)
    return available_cores() if threads is None else int(threads)


def open_workers(threads: int, scheduler: str | None = None) -> AbstractContextManager[Workers]:
    return _local(threads) if scheduler is None else _cluster(scheduler)


@contextmanager
def _local(threads: int) -> Iterator[Workers]:
    executor = ThreadPoolExecutor(threads, thread_name_prefix="hypergrams")
    try:
        yield Workers(executor, lambda: threads, remote=False)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    distributed = require("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {shorten(address, 80)}.") from error

    def count() -> int:
        # Asked each time, because workers join and leave while a search runs.
        return max(1, sum(client.nthreads().values()))

    named = f"The Dask scheduler at {shorten(address, 80)}"
    try:
        if not client.nthreads():
            warn(f"{named} has no workers yet, so the search waits for one.")
        yield Workers(client.get_executor(pure=False), count, remote=True)
    except distributed.KilledWorker as error:
        raise ClusterLostError(
            f"{named} gave up a step that killed several workers. They may need more memory."
        ) from error
    except Exception as error:
        lost = isinstance(error, CancelledError | distributed.comm.CommClosedError)
        # Dask can also fail with a TypeError, when a worker goes just as its result is fetched.
        if not lost and _has_workers(client):
            raise
        raise ClusterLostError(f"{named} stopped answering.") from error
    finally:
        client.close()


def _has_workers(client: Any) -> bool:
    try:
        return client.status == "running" and bool(client.nthreads())
    except OSError:
        return False
