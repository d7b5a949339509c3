"""The work on one connected component: its search, its provers and its best bounds."""

from dataclasses import replace
from itertools import chain

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._solve.options import Options
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.interface import (
    NO_BOUND,
    Bound,
    Cores,
    Proving,
    Repeats,
    Stage,
    Standing,
    Task,
)
from hypergrams._solve.provers.registry import run_provers
from hypergrams._solve.searches.interface import Search
from hypergrams._solve.searches.registry import choose_search


class ComponentWork:
    """Only the schedule's thread changes it. `best` and `bound` can be read from any thread.

    Attributes:
        best: The best assignment so far, after the number of contexts that it violates.
        bound: The best lower bound so far.
        steps: How many steps of the search have ended.
        cores: The threads that its provers may use.
        quick_work: The slices of all that runs before the search.
        slow_provers: The slices of the provers that run beside the search; None once they end.
    """

    def __init__(
        self, problem: Problem, options: Options, start: Bits | None, repeats: Repeats | None = None
    ) -> None:
        self.problem = problem
        self._options = options
        if start is None and problem.lines is not None:
            minus, upper = np.zeros(problem.vertices, np.bool_), problem.lines.negative_count
        else:
            minus = problem.flips if start is None else start ^ problem.flips
            upper = problem.violated(minus)
        self.standing = Standing(0, upper, minus)
        self.best = upper, minus
        self.bound = NO_BOUND
        self.search: Search | None = None
        self.steps = 0
        self.cores = Cores()
        task = Task(
            problem, self.standing, options.provers, cores=self.cores, repeats=repeats or Repeats()
        )
        self.quick_work = chain(run_provers(task, Stage.AT_ONCE), self._opening())
        self.slow_provers: Proving | None
        self.slow_provers = run_provers(task, Stage.BESIDE_SEARCH, Stage.UNTIL_STOPPED)

    @property
    def open(self) -> bool:
        """Whether its bounds have yet to meet."""
        return self.standing.lower < self.standing.upper

    @property
    def settled(self) -> bool:
        """Whether more search seems unlikely to lower the upper bound."""
        return self.search is not None and self.search.is_settled()

    def start_search(self) -> Search:
        search = choose_search(self.problem).start(self.problem, self._options.seed)
        for pool in self._options.pools:
            search.restore(pool)
        if self._options.start is not None:
            search.adopt(self.standing.minus)
        self.search = search
        return search

    def collect_step(self, outcome: object) -> None:
        """Take in what a step of the search returned."""
        assert self.search is not None
        self._offer(self.search.absorb(outcome))
        self.steps += 1

    def prove_a_slice(self) -> Bound | None:
        """Run the slow provers for one slice, on any thread. Pass what it returns to `accept`."""
        assert self.slow_provers is not None
        try:
            return next(self.slow_provers)
        except StopIteration:
            self.slow_provers = None
            return None

    def accept(self, bound: Bound | None) -> None:
        """Keep a bound, and any assignment that came with it, if they are the best so far."""
        if bound is None:
            return
        self._offer(bound.minus)
        if bound.value > self.standing.lower:
            self.bound = bound
            self.standing.lower = bound.value
            self._check_order()

    def _opening(self) -> Proving:
        """A quick try at a small problem. A run bounded by steps gets no search but its steps."""
        suited = self.problem.is_small and not self.problem.is_polar_space
        if suited and self._options.steps is None:
            from hypergrams._solve.searches.opening import anneal_briefly

            yield replace(NO_BOUND, minus=anneal_briefly(self.problem.system, self._options.seed))

    def _offer(self, minus: Bits | None) -> None:
        """Keep an assignment if an exact recount shows it to be the best."""
        if minus is None:
            return
        violated = self.problem.violated(minus)
        if violated < self.standing.upper:
            self.best = violated, minus.copy()
            self.standing.upper, self.standing.minus = self.best
            self._check_order()

    def _check_order(self) -> None:
        if self.standing.lower > self.standing.upper:
            raise AssertionError(
                f"An assignment violates {self.standing.upper} contexts, against a lower bound of"
                f" {self.standing.lower} by {self.bound.summary}. This is a bug: please report it."
            )
