"""Running a schedule on a thread of its own, so that no long call in it can delay a stop."""

import threading
from collections.abc import Callable

from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.running import Reporter
from hypergrams._solve.schedule import Schedule

_TICK_SECONDS = 0.1
_GRACE_SECONDS = 0.4
_FIRST_CHECKPOINT_SECONDS = 2.0
_CHECKPOINT_SECONDS = 30.0


def supervise(
    schedule: Schedule, monitor: Monitor | None, checkpoint: Callable[[], object] | None = None
) -> None:
    """Run it to its end, its time limit or a stop. Meanwhile report progress, and checkpoint."""
    reporter = Reporter(monitor)
    failures: list[BaseException] = []

    def work() -> None:
        try:
            schedule.run()
        except BaseException as error:
            failures.append(error)

    thread = threading.Thread(target=work, name="hypergrams-schedule", daemon=True)
    thread.start()
    next_checkpoint = _FIRST_CHECKPOINT_SECONDS
    try:
        while not reporter.monitor.stopped:
            thread.join(_TICK_SECONDS)
            elapsed = schedule.watch.elapsed
            if not thread.is_alive() or elapsed >= schedule.options.time_limit:
                break
            lower, upper = schedule.bounds()
            text = f"{lower} <= degree <= {upper}"
            reporter.report(Progress(elapsed=elapsed, text=text, lower=lower, upper=upper))
            if checkpoint is not None and elapsed >= next_checkpoint:
                checkpoint()
                next_checkpoint = elapsed + min(elapsed, _CHECKPOINT_SECONDS)
    finally:
        schedule.halt()
        thread.join(_GRACE_SECONDS)
    if failures:
        raise failures[0]
