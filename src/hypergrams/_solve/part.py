"""The work on one connected component: its search, its provers and its best bounds."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers import registry as chain
from hypergrams._solve.provers.interface import NO_BOUND, Bound, Prover, Standing
from hypergrams._solve.searches.interface import Search
from hypergrams._solve.searches.registry import choose_search


class Part:
    """Only the schedule's thread changes it; `best` and `bound` can be read from any."""

    def __init__(self, problem: Problem, start: Bits | None) -> None:
        self.problem = problem
        self._started = start is not None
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
        self.provers: Prover | None = chain.patient(problem, self.standing)

    @property
    def open(self) -> bool:
        return self.standing.lower < self.standing.upper

    def start_search(self, seed: int, pools: Sequence[dict[str, Any]]) -> Search:
        search = choose_search(self.problem, seed)
        for pool in pools:
            search.restore(pool)
        if self._started:
            search.adopt(self.standing.minus)
        self.search = search
        return search

    def offer(self, minus: Bits) -> None:
        """Keep an assignment if an exact recount shows it to be the best."""
        violated = self.problem.violated(minus)
        if violated < self.standing.upper:
            self.best = violated, minus.copy()
            self.standing.upper, self.standing.minus = self.best
            self._check()

    def accept(self, bound: Bound | None) -> None:
        if bound is None:
            return
        if bound.minus is not None:
            self.offer(bound.minus)
        if bound.value > self.standing.lower:
            self.bound = bound
            self.standing.lower = bound.value
            self._check()

    def prove_a_slice(self) -> Bound | None:
        """What it returns is for `accept`. It may run on a thread of its own."""
        try:
            return next(self.provers or iter(()))
        except StopIteration:
            self.provers = None
            return None

    def _check(self) -> None:
        if self.standing.lower > self.standing.upper:
            raise AssertionError(
                f"An assignment violates {self.standing.upper} contexts, against a lower bound of"
                f" {self.standing.lower} by {self.bound.summary}. This is a bug: please report it."
            )
