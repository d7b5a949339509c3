"""Sharing a run between searching and proving, until the bounds meet or it must stop."""

from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from hypergrams._algebra.gf2 import Indices
from hypergrams._base.compilation import Stopwatch
from hypergrams._base.workers import Workers, open_workers
from hypergrams._core.configuration import Configuration
from hypergrams._core.result import Result
from hypergrams._solve.part import Part
from hypergrams._solve.problem import Problem, components
from hypergrams._solve.provers import registry as chain
from hypergrams._solve.provers.interface import NO_BOUND, Bound

# Provers aim at the upper bound, so the search gets a head start.
_HEAD_START = 6
# A run bounded by steps keeps this many in flight whatever the threads, so they cannot change it.
_STEPS_IN_FLIGHT = 8
# The first steps are so small that threads only fight over the interpreter.
_ALONE_SECONDS = 0.25
_POLL_SECONDS = 0.05
_POOL_SECONDS = 1.0


@dataclass(frozen=True, kw_only=True)
class Options:
    time_limit: float | None
    steps: int | None
    target: int | None
    seed: int
    threads: int
    scheduler: str | None
    start: Result | None
    pools: Sequence[dict[str, Any]]


@dataclass(frozen=True)
class _Placed:
    """A part, with its contexts and vertices in the whole, and its count before any work."""

    part: Part
    contexts: Indices | None
    vertices: Indices | slice
    initial: int


class Schedule:
    """`run` works on one thread, while another may call `bounds`, `result` and `halt`."""

    def __init__(self, configuration: Configuration, options: Options) -> None:
        self.watch = Stopwatch()
        self.started = datetime.now(UTC)
        self.steps = 0
        self.pool = None if options.start is None else options.start._search
        self._configuration = configuration
        self._options = options
        self._halted = False
        self._placed: list[_Placed] = []
        self._running: dict[Future[Any], Part] = {}
        self._slices: dict[Future[Bound | None], Part] = {}
        self._pool_saved = 0.0
        start = options.start
        if start is not None:
            self._floor = Bound(start.lower, start._argument, start.reason)
            self._minus, self._initial = start._minus, start.upper
        else:
            self._floor = NO_BOUND
            self._minus = np.zeros(configuration._vertices, np.bool_)
            listed = configuration._listed
            self._initial = (
                configuration.negative_contexts if listed is None else int(listed.negative.sum())
            )
        self._lower, self._upper = 0, self._initial

    def halt(self) -> None:
        self._halted = True

    def bounds(self) -> tuple[int, int]:
        return max(self._lower, self._floor.value), self._upper

    def run(self) -> None:
        # Threads go to steps, not to BLAS. This also keeps rounding the same on any number of them.
        with threadpool_limits(1):
            self._prepare()
            if not self._finished() or self._options.scheduler is not None:
                with open_workers(self._options.threads, self._options.scheduler) as workers:
                    prover = ThreadPoolExecutor(1, "hypergrams-prover")
                    try:
                        self._work(workers, prover)
                    finally:
                        self._halted = True
                        prover.shutdown(wait=False)
                        self._save_pool()

    def result(self) -> Result:
        """The best so far, on the user's own labels."""
        placed = list(self._placed)
        minus, upper = self._minus.copy(), self._initial
        for entry in placed:
            violated, values = entry.part.best
            minus[entry.vertices] = values ^ entry.part.problem.flips
            upper += violated - entry.initial
        if any(e.contexts is not None or e.part.problem.flips.any() for e in placed):
            assert self._configuration._violated(minus) == upper, "transfer changed the count"
        bound = max(_sum_of_bounds(placed), self._floor, key=lambda bound: bound.value)
        advice = (entry.part.standing.advice for entry in placed if entry.part.open)
        return Result(
            configuration=self._configuration,
            lower=bound.value,
            upper=upper,
            reason=bound.summary,
            advice=next(filter(None, advice), None),
            _minus=minus,
            _argument=bound.argument,
            _search=self.pool,
        )

    def _prepare(self) -> None:
        """Relabel each component, and try the provers that answer at once."""
        pieces: Sequence[Indices | None] | None = components(self._configuration)
        for contexts in pieces or [None]:
            if self._halted:
                return
            piece: Configuration = self._configuration
            vertices: Indices | slice = slice(None)
            if contexts is not None:
                if not piece._system.negative[contexts].any() and not self._minus.any():
                    continue
                piece, vertices = piece._part(contexts)
            start = None if self._options.start is None else self._minus[vertices]
            part = Part(Problem.of(piece), start)
            initial = self._initial if contexts is None else piece._violated(self._minus[vertices])
            if contexts is None:
                part.accept(self._floor)
            self._placed.append(_Placed(part, contexts, vertices, initial))
            for bound in chain.immediate(part.problem, part.standing):
                part.accept(bound)
                if self._halted or not part.open:
                    break
            self._lower += part.standing.lower
            self._upper += part.standing.upper - initial

    def _work(self, workers: Workers, prover: ThreadPoolExecutor) -> None:
        parts = [entry.part for entry in self._placed]
        # Otherwise slices and steps take turns: to share one core, or to be reproducible.
        side_by_side = self._options.steps is None and (self._options.threads > 1 or workers.remote)
        turn = 0
        while not self._finished() and (parts := [part for part in parts if part.open]):
            turn += 1
            part = parts[turn % len(parts)]
            ready = part.provers is not None and part.steps >= _HEAD_START
            # A family's provers and search mostly hold the interpreter, and so slow each other.
            in_turn = ready and (not side_by_side or part.problem.is_family)
            if in_turn:
                self._accept(part, part.prove_a_slice())
            elif ready and not self._slices and self.watch.elapsed > _ALONE_SECONDS:
                self._slices[prover.submit(part.prove_a_slice)] = part
            if self._finished():
                break
            self._submit(part, workers, in_turn=in_turn)
            self._collect()
            if self.watch.elapsed > self._pool_saved + _POOL_SECONDS:
                self._save_pool()

    def _submit(self, part: Part, workers: Workers, *, in_turn: bool) -> None:
        options = self._options
        if options.steps is not None:
            wanted = min(_STEPS_IN_FLIGHT, options.steps - self.steps)
        elif (in_turn or self.watch.elapsed < _ALONE_SECONDS) and not workers.remote:
            wanted = 1
        else:
            # A prover takes a local core; otherwise one step waits, so that no worker ever does.
            sharing = (self._slices or options.threads == 1) and not workers.remote
            wanted = max(1, workers.count() + (-1 if sharing else 1))
        search = part.search or part.start_search(options.seed, options.pools)
        while len(self._running) < wanted:
            stopped = bool if workers.remote else lambda: self._halted or not part.open
            self._running[workers.executor.submit(search.plan(), stopped)] = part

    def _collect(self) -> None:
        """Take in finished work: any, or strictly in turn when the run must be reproducible."""
        awaited = [*self._running, *self._slices][: None if self._options.steps is None else 1]
        while not (done := wait(awaited, _POLL_SECONDS, FIRST_COMPLETED).done):
            if self._halted:
                break
        for future in done & self._slices.keys():
            self._accept(self._slices.pop(future), future.result())
        if self._halted:
            # Halted steps return their best so far at once, and it may be the best of all.
            done = wait(self._running, 6 * _POLL_SECONDS).done
        for future in [future for future in self._running if future in done]:
            part = self._running.pop(future)
            assert part.search is not None
            before = part.standing.lower, part.standing.upper
            if (minus := part.search.absorb(future.result())) is not None:
                part.offer(minus)
            self._account(part, *before)
            part.steps += 1
            self.steps += 1

    def _accept(self, part: Part, bound: Bound | None) -> None:
        before = part.standing.lower, part.standing.upper
        part.accept(bound)
        self._account(part, *before)

    def _account(self, part: Part, lower: int, upper: int) -> None:
        self._lower += part.standing.lower - lower
        self._upper += part.standing.upper - upper

    def _finished(self) -> bool:
        lower, upper = self.bounds()
        target, steps = self._options.target, self._options.steps
        return (
            self._halted
            or lower == upper
            or (target is not None and upper <= target)
            or (steps is not None and self.steps >= steps)
        )

    def _save_pool(self) -> None:
        """Copy the pool out for checkpoints, which are written from another thread."""
        states = (entry.part.search.state() for entry in self._placed if entry.part.search)
        self.pool = next(filter(None, states), self.pool)
        self._pool_saved = self.watch.elapsed


def _sum_of_bounds(placed: list[_Placed]) -> Bound:
    proved = [(entry.contexts, entry.part.bound) for entry in placed]
    if len(proved) == 1 and proved[0][0] is None:
        return proved[0][1]
    proved = [(contexts, bound) for contexts, bound in proved if bound.value]
    if not proved:
        return NO_BOUND
    parts = [
        {
            "contexts": np.asarray(contexts).tolist(),
            "weight": 1,
            "degree": bound.value,
            "argument": bound.argument,
        }
        for contexts, bound in proved
    ]
    largest = max((bound for _, bound in proved), key=lambda bound: bound.value).summary
    summary = (
        f"the sum over {len(parts):,} contextual components, the largest by {largest}"
        if len(parts) > 1
        else f"{largest}, in its one contextual component"
    )
    argument = {"kind": "packing", "denominator": 1, "pieces": parts}
    return Bound(sum(bound.value for _, bound in proved), argument, summary)
