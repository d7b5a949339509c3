"""Sharing a run between searching and proving, until the bounds meet or it must stop."""

from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import nullcontext
from contextvars import copy_context
from functools import partial

from threadpoolctl import threadpool_limits

from hypergrams._base.compilation import Stopwatch
from hypergrams._base.running import StepsInFlight
from hypergrams._base.workers import Workers
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.result import ResultData
from hypergrams._solve.component import ComponentWork
from hypergrams._solve.options import Options
from hypergrams._solve.policies import Policy, ProverMode, choose_policy
from hypergrams._solve.provers.interface import Bound
from hypergrams._solve.whole import Whole

_HALTED_STEPS_SECONDS = 0.3
_SEARCH_STATE_SECONDS = 1.0


class Schedule:
    """`run` works on one thread, while another may call `bounds`, `result` and `halt`."""

    def __init__(self, configuration: ConfigurationData, options: Options) -> None:
        self.options = options
        self.watch = Stopwatch()
        self.steps = 0
        self._whole = Whole(configuration, options)
        self._components: list[ComponentWork] = []
        self._halted = False
        self._slices: dict[Future[Bound | None], ComponentWork] = {}  # At most one at a time.
        self._search_state = None if options.start is None else options.start.search_state
        self._search_state_copied = 0.0

    def halt(self) -> None:
        self._halted = True

    def bounds(self) -> tuple[int, int]:
        return self._whole.bounds()

    def result(self) -> ResultData:
        """The best so far."""
        return self._whole.result(self._search_state)

    def run(self, workers: Workers) -> None:
        # Threads go to steps, not to BLAS. This also keeps rounding the same on any number of them.
        # Finding the libraries would take most of the time of a tiny run.
        with nullcontext() if self._whole.is_tiny else threadpool_limits(1):
            self._do_quick_work()
            if self._finished():
                return
            prover_thread = ThreadPoolExecutor(1, "hypergrams-prover")
            try:
                self._take_turns(workers, prover_thread)
            finally:
                self._halted = True
                prover_thread.shutdown(wait=False)
                self._copy_search_state()

    def _do_quick_work(self) -> None:
        for component in self._whole.split():
            self._components.append(component)
            for bound in component.quick_work:
                self._accept(component, bound)
                if self._halted or not component.open:
                    break
            if self._halted:
                return

    def _take_turns(self, workers: Workers, prover_thread: ThreadPoolExecutor) -> None:
        """In each turn one open component may get a slice of its provers, and gets new steps."""
        policy = choose_policy(self.options, workers, self.watch)
        in_flight = StepsInFlight[ComponentWork](workers)
        still_open, turn = self._components, 0
        while not self._finished():
            still_open = [component for component in still_open if component.open]
            turn += 1
            component = still_open[turn % len(still_open)]
            mode = policy.prover_mode(component)
            if mode is ProverMode.IN_TURN:
                self._accept(component, component.prove_a_slice())
            elif self._slices and mode is not ProverMode.ON_ALL_CORES:
                mode = ProverMode.ALONGSIDE
            if self._finished():
                break
            search = component.search or component.start_search()
            wanted = policy.steps_in_flight(mode, self.steps)
            while len(in_flight) < wanted:
                in_flight.submit(component, search.plan(), partial(self._should_stop, component))
            if mode in (ProverMode.ALONGSIDE, ProverMode.ON_ALL_CORES) and not self._slices:
                component.cores.count = policy.prover_cores(len(in_flight))
                proving = prover_thread.submit(copy_context().run, component.prove_a_slice)
                self._slices[proving] = component
            self._collect(in_flight, policy)
            if self.watch.elapsed > self._search_state_copied + _SEARCH_STATE_SECONDS:
                self._copy_search_state()

    def _collect(self, in_flight: StepsInFlight[ComponentWork], policy: Policy) -> None:
        """Wait for a step or a slice to end, and take in what has ended."""
        ended = False
        while not ended and not self._halted:
            ended = in_flight.wait_for_one(in_order=policy.in_order, others=self._slices)
        for future in [future for future in self._slices if future.done()]:
            self._accept(self._slices.pop(future), future.result())
        # Halted steps return their best so far at once, and it may be the best of all.
        if self._halted:
            in_flight.wait_for_all(_HALTED_STEPS_SECONDS)
        only_oldest = policy.in_order and not self._halted
        while step := in_flight.take(in_order=only_oldest):
            component, outcome = step
            with self._whole.changing(component):
                component.collect_step(outcome)
            self.steps += 1
            if only_oldest:
                break

    def _accept(self, component: ComponentWork, bound: Bound | None) -> None:
        with self._whole.changing(component):
            component.accept(bound)

    def _should_stop(self, component: ComponentWork) -> bool:
        return self._halted or not component.open

    def _finished(self) -> bool:
        lower, upper = self.bounds()
        target, steps = self.options.target, self.options.steps
        return (
            self._halted
            or lower == upper
            or (target is not None and upper <= target)
            or (steps is not None and self.steps >= steps)
        )

    def _copy_search_state(self) -> None:
        """Checkpoints are written from another thread, which must not read a running search."""
        states = (work.search.state() for work in self._components if work.search)
        self._search_state = next(filter(None, states), self._search_state)
        self._search_state_copied = self.watch.elapsed
