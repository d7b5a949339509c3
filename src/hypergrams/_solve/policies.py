"""How a run shares its cores between steps of the search and slices of the provers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum, auto

from hypergrams._base.compilation import Stopwatch
from hypergrams._base.running import REPRODUCIBLE_STEPS_IN_FLIGHT
from hypergrams._base.workers import Workers
from hypergrams._solve.component import ComponentWork
from hypergrams._solve.options import Options

# Provers aim at the upper bound, so the search gets a head start.
_HEAD_START_STEPS = 6
# Only the search can reach a target, and it often does so before a slow prover has even loaded.
_HEAD_START_SECONDS_TO_TARGET = 1.0
# The first steps are so small that a second thread only competes for the interpreter.
_ONE_THREAD_SECONDS = 0.25


class ProverMode(Enum):
    """Where the next slice of a component's provers runs."""

    WAITING = auto()  # Nowhere yet.
    IN_TURN = auto()  # On the schedule's own thread, between two steps.
    ALONGSIDE = auto()  # On a thread of its own, while steps run.


@dataclass(frozen=True)
class Policy(ABC):
    """What the schedule asks before each turn."""

    options: Options
    workers: Workers
    watch: Stopwatch

    # Whether steps are collected in the order in which they were planned.
    in_order = False

    def prover_mode(self, component: ComponentWork) -> ProverMode:
        if component.slow_provers is None or component.steps < _HEAD_START_STEPS:
            return ProverMode.WAITING
        aims_at_target = self.options.target is not None and self.options.steps is None
        if aims_at_target and self.watch.elapsed < _HEAD_START_SECONDS_TO_TARGET:
            return ProverMode.WAITING
        return self._mode_after_head_start(component)

    @abstractmethod
    def steps_in_flight(self, mode: ProverMode, steps_done: int) -> int:
        """How many steps the workers should have, while the provers are in this mode."""

    def _mode_after_head_start(self, component: ComponentWork) -> ProverMode:
        return ProverMode.IN_TURN


class Reproducible(Policy):
    """For a run bounded by steps. Nothing depends on the clock or on the number of workers."""

    in_order = True

    def steps_in_flight(self, mode: ProverMode, steps_done: int) -> int:
        assert self.options.steps is not None
        return min(REPRODUCIBLE_STEPS_IN_FLIGHT, self.options.steps - steps_done)


class SingleCore(Policy):
    """One step, then one slice."""

    def steps_in_flight(self, mode: ProverMode, steps_done: int) -> int:
        return 1


class SharedCores(Policy):
    """The provers take one of the local cores, and the search takes the rest."""

    def steps_in_flight(self, mode: ProverMode, steps_done: int) -> int:
        if mode is ProverMode.IN_TURN or self.watch.elapsed < _ONE_THREAD_SECONDS:
            return 1
        if mode is ProverMode.ALONGSIDE:
            return self.workers.count() - 1
        return self.workers.count() + 1  # One step waits, so that no worker ever does.

    def _mode_after_head_start(self, component: ComponentWork) -> ProverMode:
        # On a polar space both mostly hold the interpreter, and would slow each other.
        if component.problem.is_polar_space:
            return ProverMode.IN_TURN
        if self.watch.elapsed < _ONE_THREAD_SECONDS:
            return ProverMode.WAITING
        return ProverMode.ALONGSIDE


class Cluster(SharedCores):
    """The provers run here, and take nothing from the remote workers."""

    def steps_in_flight(self, mode: ProverMode, steps_done: int) -> int:
        return self.workers.count() + 1


def choose_policy(options: Options, workers: Workers, watch: Stopwatch) -> Policy:
    if options.steps is not None:
        return Reproducible(options, workers, watch)
    if workers.remote:
        return Cluster(options, workers, watch)
    if options.threads == 1:
        return SingleCore(options, workers, watch)
    return SharedCores(options, workers, watch)
