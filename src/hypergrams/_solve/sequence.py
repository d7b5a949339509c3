"""Work that asks the solver several questions in turn, and can be halted at any of them."""

from hypergrams._base.supervisor import HaltedError
from hypergrams._base.workers import Workers
from hypergrams._core.result import ResultData
from hypergrams._solve.schedule import Schedule


class Schedules:
    """One thread calls `run` and `heed`, while another may call `halt`.

    Attributes:
        steps: Those of the schedules that have ended.
    """

    def __init__(self) -> None:
        self.steps = 0
        self._halted = False
        self._running: Schedule | None = None

    def halt(self) -> None:
        self._halted = True
        if (running := self._running) is not None:
            running.halt()

    def heed(self, stage: str = "") -> None:
        if self._halted:
            raise HaltedError

    def run(self, schedule: Schedule, workers: Workers) -> ResultData:
        """Its result. After a halt it raises HaltedError; the schedule keeps its best so far."""
        self._running = schedule
        if self._halted:
            schedule.halt()
        schedule.run(workers)
        self.steps += schedule.steps
        self.heed()
        return schedule.result()
