"""Where steps of work run: local threads, or a Dask cluster behind the same interface."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass

from hypergrams._base.errors import InputError
from hypergrams._base.options import check_whole
from hypergrams._base.supervisor import Supervisor
from hypergrams._base.wording import option

MOST_THREADS = 1024
_PARENT_SECONDS = 0.5


def _nothing() -> None:
    pass


@dataclass(frozen=True)
class Workers:
    """An executor for steps.

    Attributes:
        count: How many steps it runs at once.
        remote: Whether they run in other processes.
        check: Called while waiting for steps. It raises if they will never come back.
        warn_if_idle: Called when time runs out. It warns if no step ever came back.
    """

    executor: Executor
    count: Callable[[], int]
    remote: bool
    check: Callable[[], None] = _nothing
    warn_if_idle: Callable[[], None] = _nothing


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def checked_threads(threads: int | None) -> int:
    """How many threads to use: by default, one for each core."""
    check_whole("number of threads", threads, 1, MOST_THREADS)
    return available_cores() if threads is None else int(threads)


@contextmanager
def local_workers(threads: int) -> Iterator[Workers]:
    executor = ThreadPoolExecutor(threads, thread_name_prefix="hypergrams")
    try:
        yield Workers(executor, lambda: threads, remote=False)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


@contextmanager
def process_workers(count: int) -> Iterator[Workers]:
    """For steps that spend their time in Python code, where two threads would not run at once."""
    # Unlike those of the standard library, loky's processes do not run the user's script again.
    import loky

    executor = loky.ProcessPoolExecutor(
        count, initializer=_start_worker, initargs=(os.getpid(),), env={"OPENBLAS_NUM_THREADS": "1"}
    )
    try:
        yield Workers(executor, lambda: count, remote=True)
    except BrokenExecutor:
        raise InputError(
            f"A worker process was killed. If memory ran out, lower {option('threads')}."
        ) from None
    finally:
        executor.shutdown(kill_workers=True)


def _start_worker(parent: int) -> None:
    # Ctrl-C reaches every process of the command, and the parent ends the others.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.getppid() == parent:  # On Windows, a launcher may stand between them.
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end its workers."""
    while os.getppid() == parent:
        time.sleep(_PARENT_SECONDS)
    os._exit(1)


def open_workers(
    threads: int,
    scheduler: str | None,
    supervisor: Supervisor,
    local: Callable[[int], AbstractContextManager[Workers]] = local_workers,
) -> AbstractContextManager[Workers]:
    """The cluster at `scheduler`, if there is one, and otherwise the `local` workers."""
    if scheduler is None:
        return local(threads)
    from hypergrams._base.cluster import cluster_workers

    return cluster_workers(scheduler, supervisor)
