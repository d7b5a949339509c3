"""`degree`: run the schedule, and meanwhile keep the clock, report progress and checkpoint."""

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._base.monitor import COMPILING, Monitor, Progress
from hypergrams._base.workers import ClusterLostError, available_cores
from hypergrams._core.configuration import Configuration
from hypergrams._core.result import Result
from hypergrams._io.files import PathLike
from hypergrams._io.source import Source, load
from hypergrams._solve.schedule import Options, Schedule

DEFAULT_SECONDS = 10.0
TARGET_SECONDS = 600.0
MOST_THREADS = 1024
_TICK_SECONDS = 0.1
_GRACE_SECONDS = 0.4
_FIRST_CHECKPOINT_SECONDS = 2.0
_CHECKPOINT_SECONDS = 30.0


def degree(
    source: Source,
    *,
    time_limit: float | None = None,
    steps: int | None = None,
    target: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    certificate: PathLike | None = None,
    start: Result | PathLike | None = None,
    pools: Iterable[PathLike] = (),
    scheduler: str | None = None,
    monitor: Monitor | None = None,
) -> Result:
    """Bound the contextuality degree: the fewest contexts that a classical assignment violates.

    The run ends when the bounds meet, or at the first of `time_limit`, `steps` and `target`.

    Args:
        source: Anything that `load` takes.
        time_limit: Seconds, not counting one-time compilation. By default 10; none if `steps` is
            given; 600 if `target` is. `math.inf` lifts it.
        steps: Bound the run by work. The same seed then gives the same result, on any number of
            threads, with the same installation on the same kind of processor.
        target: Stop once the upper bound is at most this.
        seed: The source of all randomness.
        threads: By default, one for each core.
        certificate: Where to save the result: at intervals, at the end and on Ctrl-C.
        start: A result or certificate for the same hypergram, to go on from.
        pools: Certificates of other lines or quadrics, whose pools of states may help this search.
        scheduler: The address of a Dask scheduler, to search on its workers.
        monitor: Receives progress, and can stop the run.

    >>> degree("doily")
    <Result: degree 3>
    >>> degree("lines:5", target=31479).upper
    31479
    """
    _check_numbers(time_limit, steps, target, seed, threads)
    configuration = load(source)
    save = _saver(certificate, configuration)
    begun, states = _resume(configuration, start, pools)
    options = Options(
        time_limit=seconds_allowed(time_limit, steps, target),
        steps=steps,
        target=target,
        seed=seed,
        threads=threads or available_cores(),
        scheduler=scheduler,
        start=begun,
        pools=states,
    )
    schedule = Schedule(configuration, options)

    def snapshot() -> Result:
        result = schedule.result()
        run = _describe_run(configuration._origin, options, schedule, result)
        return replace(result, _runs=[*(begun._runs if begun else []), run])

    checkpoint = None if certificate is None else lambda: save(snapshot())
    try:
        _supervise(schedule, options.time_limit, monitor or Monitor(), checkpoint)
    except ClusterLostError as error:
        warn(f"{error} The run ends early, with its best so far.")
    except (KeyboardInterrupt, MemoryError):
        save(snapshot())
        raise
    result = snapshot()
    save(result)
    return result


def seconds_allowed(
    time_limit: float | None, steps: int | None, target: int | None
) -> float | None:
    if time_limit is None and steps is None:
        return DEFAULT_SECONDS if target is None else TARGET_SECONDS
    return None if time_limit == math.inf else time_limit


def _supervise(
    schedule: Schedule,
    time_limit: float | None,
    monitor: Monitor,
    checkpoint: Callable[[], None] | None,
) -> None:
    """The work has its own thread, so that no long call in it can delay a stop."""
    failures: list[BaseException] = []

    def work() -> None:
        try:
            schedule.run()
        except BaseException as error:
            failures.append(error)

    thread = threading.Thread(target=work, name="hypergrams-schedule", daemon=True)
    thread.start()
    next_checkpoint, announced = _FIRST_CHECKPOINT_SECONDS, False
    try:
        while not monitor.stopped:
            thread.join(_TICK_SECONDS)
            elapsed = schedule.watch.elapsed
            if not thread.is_alive() or (time_limit is not None and elapsed >= time_limit):
                break
            if schedule.watch.compiling and not announced:
                monitor.notice(COMPILING)
                announced = True
            lower, upper = schedule.bounds()
            text = f"{lower} <= degree <= {upper}"
            monitor.progress(Progress(elapsed=elapsed, text=text, lower=lower, upper=upper))
            if checkpoint is not None and elapsed >= next_checkpoint:
                checkpoint()
                next_checkpoint = elapsed + min(elapsed, _CHECKPOINT_SECONDS)
    finally:
        schedule.halt()
        thread.join(_GRACE_SECONDS)
    if failures:
        raise failures[0]


def _saver(path: PathLike | None, configuration: Configuration) -> Callable[[Result], None]:
    if path is None:
        return lambda _: None
    from hypergrams._io.certificate_file import CertificateFile

    return CertificateFile(path, configuration).save


def _resume(
    configuration: Configuration, start: Result | PathLike | None, pools: Iterable[PathLike]
) -> tuple[Result | None, list[dict[str, Any]]]:
    pools = list(pools)
    if start is None and not pools:
        return None, []
    from hypergrams._core.transfer import carry
    from hypergrams._io.certificate import read_pool

    begun = None if start is None else carry(start, configuration)
    states = [None if begun is None else begun._search, *map(read_pool, pools)]
    return begun, [state for state in states if state]


def _describe_run(
    name: str | None, options: Options, schedule: Schedule, result: Result
) -> dict[str, Any]:
    """What a certificate says of how it was found. It is not evidence."""
    flags = {"--seed": options.seed, "--threads": options.threads, "--steps": options.steps}
    words = [f"{flag} {value}" for flag, value in flags.items() if value is not None]
    if options.time_limit is not None:
        words.append(f"--time-limit {options.time_limit:g}")
    if options.target is not None:
        words.append(f"--target {options.target}")
    words += ["--start CERT"] * (options.start is not None)
    borrowed = len(options.pools) - bool(options.start and options.start._search)
    words += ["--pool CERT"] * borrowed
    return {
        "command": " ".join(["hypergrams degree", name or "SOURCE", *words]),
        "seed": options.seed,
        "started": schedule.started.isoformat(timespec="microseconds"),
        "seconds": round(schedule.watch.elapsed, 1),
        "steps": schedule.steps,
        "lower": result.lower,
        "upper": result.upper,
    }


def _check_numbers(
    time_limit: object, steps: object, target: object, seed: object, threads: object
) -> None:
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"The time limit is 0 seconds or more, not {shorten(time_limit)}.")
    wholes = {"number of steps": steps, "target": target, "seed": seed}
    for meaning, value in wholes.items():
        if value is not None and not (isinstance(value, Integral) and int(value) >= 0):
            raise InputError(f"The {meaning} is a whole number from 0 up, not {shorten(value)}.")
    if threads is not None and threads not in range(1, MOST_THREADS + 1):
        raise InputError(f"The threads number from 1 to {MOST_THREADS}, not {shorten(threads)}.")
