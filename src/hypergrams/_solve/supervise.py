"""Running the work on a bound under a supervisor. It has a result at every moment."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from hypergrams._base.monitor import Progress
from hypergrams._base.supervisor import TICK_SECONDS, Background, Supervisor
from hypergrams._base.workers import Workers
from hypergrams._core.result import Bounds
from hypergrams._solve.options import Options

_GRACE_SECONDS = 0.4
_FIRST_CHECKPOINT_SECONDS = 2.0
_CHECKPOINT_SECONDS = 30.0


class Work(Protocol):
    """`run` works on one thread, while another may call `bounds`, `result` and `halt`."""

    options: Options

    @property
    def steps(self) -> int: ...

    def run(self, workers: Workers) -> None: ...

    def halt(self) -> None: ...

    def bounds(self) -> tuple[int, int]: ...

    def result(self) -> Bounds: ...


def supervise(
    work: Work,
    workers: Workers,
    supervisor: Supervisor,
    progress: Callable[[float], Progress] | None = None,
    checkpoint: Callable[[], object] | None = None,
) -> None:
    """Run it to its end, its time limit or a stop. Meanwhile report progress, and checkpoint."""
    running = Background(partial(work.run, workers))
    next_checkpoint = _FIRST_CHECKPOINT_SECONDS
    try:
        while not supervisor.monitor.stopped and not running.wait(TICK_SECONDS):
            if supervisor.out_of_time:
                workers.warn_if_idle()
                break
            elapsed = supervisor.watch.elapsed
            if progress is not None:
                supervisor.report(progress(elapsed))
            if checkpoint is not None and elapsed >= next_checkpoint:
                checkpoint()
                next_checkpoint = elapsed + min(elapsed, _CHECKPOINT_SECONDS)
    finally:
        work.halt()
        ended = running.wait(_GRACE_SECONDS)
    if ended:
        running.result()
