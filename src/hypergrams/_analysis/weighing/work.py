"""The work of `inequality`: the program proposes weights, and the solver refutes or proves them."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
from threadpoolctl import threadpool_limits

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._analysis.weighing.program import (
    FailedError,
    Floats,
    Mixture,
    Program,
    Solution,
    rounded_weights,
)
from hypergrams._analysis.weighing.shrinking import smallest
from hypergrams._analysis.weighing.weighted import (
    Weighted,
    ceiling_of,
    merit,
    rate_of,
    with_claim,
)
from hypergrams._base.compilation import Stopwatch
from hypergrams._base.errors import warn
from hypergrams._base.supervisor import HaltedError
from hypergrams._base.workers import Workers
from hypergrams._core import json_form, rules
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.result import Bounds, ResultData
from hypergrams._core.symmetry.automorphisms import THOROUGH_WORK, automorphisms
from hypergrams._core.symmetry.structures import of_configuration
from hypergrams._solve.options import Options
from hypergrams._solve.provers.exhaustion import Basis, Scores
from hypergrams._solve.schedule import Schedule
from hypergrams._solve.sequence import Schedules

MOST_ORBITS = 2_000
# Up to this rank, an exhaustion finds good assignments sooner than a search, and many at once.
_EXHAUSTED_RANK = 26
_ASSIGNMENTS_AT_ONCE = 512
_SEARCH_STEPS = 2
# Totals of rounded weights: for finding assignments, and for a proof. The exhaustion is quickest
# below 2^30, and its check below 2^24.
_FINE_TOTAL, _COARSE_TOTAL = 2**29, 2**23
_CLEAR_GAIN = 1.05
_SHRUNK_CONTEXTS = 150  # Among this many, smaller weights are also sought without symmetry.

Proof = tuple[ResultData, Indices]  # Bounds under some weights, and the contexts that have one.


class WeighingWork:
    """`run` works on one thread, while another may call `bounds`, `result` and `halt`.

    Attributes:
        advice: Why the interval did not close, if something in particular kept it open.
    """

    def __init__(
        self, source: ConfigurationData, options: Options, start: ResultData | None
    ) -> None:
        self.options, self.advice = options, ""
        self._source, self._stated = source, json_form.encode(source)
        self._schedules, self._watch = Schedules(), Stopwatch()
        self._rng = np.random.default_rng(options.seed)
        self._program = Program(source.system, [])
        self._basis: Basis | None = None
        claim = None if start is None else start.claims.get("weighting")
        first = replace(options, steps=_SEARCH_STEPS, start=None if claim else start)
        # The proof under way, and the best that has ended; each with the weights that it is about.
        self._proving = (
            Schedule(source, first),
            Weighted.of(source, np.ones(source.context_count, int)),
        )
        self._proved: Proof = (
            self._proving[0].result(),
            self._proving[1].contexts,
        )
        self._ceiling = self._program.alone(self._proved[0].minus)
        if start is not None and claim is not None:
            self._proved = start, np.array(claim.get("contexts", range(source.context_count)))
            self._ceiling = ceiling_of(start)

    @property
    def steps(self) -> int:
        return self._schedules.steps

    def halt(self) -> None:
        self._schedules.halt()

    def bounds(self) -> tuple[int, int]:
        return self._proving[0].bounds()

    def errors(self) -> tuple[Fraction, Fraction]:
        """Bounds on the best tolerated error."""
        schedule, weighted = self._proving
        under_way = Fraction(schedule.bounds()[0], weighted.configuration.total_weight)
        return 2 * max(under_way, rate_of(self._proved[0])), 2 * self._ceiling.rate

    def result(self) -> ResultData:
        schedule, weighted = self._proving
        latest = schedule.result()
        alone = self._program.alone(self._on_source(weighted, latest.minus))
        ceiling = min(self._ceiling, alone, key=lambda mixture: mixture.rate)
        result, contexts = _better((latest, weighted.contexts), self._proved)
        is_all = np.array_equal(contexts, np.arange(self._source.context_count))
        return with_claim(result, self._stated, None if is_all else contexts, ceiling)

    def run(self, workers: Workers) -> None:
        self._workers = workers
        try:
            with suppress(HaltedError), threadpool_limits(1):
                if not self._is_closed():
                    self._weigh()
        except FailedError as error:
            warn(f"A linear program failed ({error}), so the run ends early. Its bounds hold.")

    def _is_closed(self) -> bool:
        return rate_of(self._proved[0]) == self._ceiling.rate

    def _weigh(self) -> None:
        first = self._prove(*self._proving)
        program = self._program_on_orbits()
        program.add(np.vstack([first, self._ceiling.assignments]))
        self._offer(program.alone(first))
        if len(program.sizes) > MOST_ORBITS:
            self.advice = f"The contexts fall into over {MOST_ORBITS:,} orbits, too many to weigh."
        self._basis = Basis.of(self._source.system, _EXHAUSTED_RANK)
        is_settled = self._proved[0].upper == 0 or (
            len(program.sizes) == 1 and not self._may_shrink()
        )
        if is_settled or len(program.sizes) > MOST_ORBITS:
            self._prove_weights(np.ones(self._source.context_count, np.int64), None)
            return
        tried: set[bytes] = set()
        while True:
            solution = self._converged(program)
            self._offer(program.mixture(solution, exactly=True))
            weights = self._whole_weights(program, solution)
            # Weights come again only if rounding hides what refutes them. They are then proved.
            expected = (
                int(weights @ self._cheapest(weights)[1])
                if weights.tobytes() not in tried
                else None
            )
            tried.add(weights.tobytes())
            minus = self._prove_weights(weights, expected)
            if expected is None or self._proving[0].bounds()[1] >= expected:
                break
            program.add(minus[None])
        if not self._is_closed():
            self.advice = (
                "No exact best weights were found with a total under 2^53; these are rounded."
            )

    def _program_on_orbits(self) -> Program:
        """Averaging over the symmetries makes no weights worse, so an orbit needs only one."""
        system = self._source.system
        if not rules.are_repeated(system).any():
            group = automorphisms(
                of_configuration(self._source), THOROUGH_WORK, self._schedules.heed
            )
            self._program = Program(system, [] if group is None else group.generators)
        return self._program

    def _converged(self, program: Program) -> Solution:
        """A solution that no assignment is found to refute.

        The solutions jump about, so assignments are first sought halfway to the best weights so
        far, the *centre*. If half the time passes, those are proved, to have a good lower bound.
        """
        centre, at_centre, is_proved = np.ones(len(program.sizes)), -1.0, False
        while True:
            solution = program.solve()
            self._offer(program.mixture(solution, exactly=False))
            for weights in (centre + solution.weights) / 2, solution.weights:
                found = self._good_assignments(program, weights)
                least = min((program.counts(found) @ weights).min(), (program.rows @ weights).min())
                if least > at_centre:
                    centre, at_centre = weights, least
                if program.add_those_below(found, solution):
                    break
            else:
                return solution
            if not is_proved and self._is_half_time():
                total = min(_COARSE_TOTAL, 64 * self._source.context_count)
                whole = rounded_weights(centre, program.sizes, total)
                # A brief search overrates any weights, and equal ones have the best provers.
                if self._basis is None and at_centre < _CLEAR_GAIN * program.rows.sum(axis=1).min():
                    whole = np.ones_like(whole)
                program.add(self._prove_weights(whole[program.orbits], None)[None])
                is_proved = True

    def _whole_weights(self, program: Program, solution: Solution) -> Indices:
        """One for each context: small ones that match the solution, or else rounded ones."""
        exact, programs = program.whole_weights(solution), [program]
        if exact is None:
            return rounded_weights(solution.weights, program.sizes, _COARSE_TOTAL)[program.orbits]
        if self._may_shrink() and len(exact) < len(program.orbits):
            programs.append(program.without_symmetries())

        def while_there_is_time(own: Program, weights: Floats) -> Bits | None:
            return None if self._is_half_time() else self._good_assignments(own, weights)

        return smallest(programs, solution, exact, while_there_is_time)

    def _may_shrink(self) -> bool:
        return self._basis is not None and self._source.context_count <= _SHRUNK_CONTEXTS

    def _is_half_time(self) -> bool:
        return self._watch.elapsed > self.options.time_limit / 2

    def _good_assignments(self, program: Program, weights: Floats) -> Bits:
        """Some that violate little under these weights. An exhaustion finds the best of all."""
        self._schedules.heed()
        if self._basis is not None:
            scale = _FINE_TOTAL / (weights @ program.sizes)
            scores = Scores(self._basis, np.rint(weights * scale).astype(np.int64)[program.orbits])
            best = [found.best for found in scores.slices(_ASSIGNMENTS_AT_ONCE)]
            return self._basis.assignments(np.array(best))
        # Every context keeps some weight, so that the search does not violate it for nothing.
        whole = 1 + rounded_weights(weights, program.sizes, 1000 * len(program.orbits)) * 1000
        options = replace(self.options, steps=_SEARCH_STEPS, provers=frozenset())
        schedule, weighted = self._scheduled(whole[program.orbits], options)
        return self._on_source(weighted, self._schedules.run(schedule, self._workers).minus)[None]

    def _prove_weights(self, weights: Indices, expected: int | None) -> Bits:
        """Prove their degree, unless it is found to be less than expected."""
        target = None if expected is None else expected - 1
        return self._prove(*self._scheduled(weights, replace(self.options, target=target)))

    def _prove(self, schedule: Schedule, weighted: Weighted) -> Bits:
        self._proving = schedule, weighted
        result = self._schedules.run(schedule, self._workers)
        self._proved = _better((result, weighted.contexts), self._proved)
        return self._on_source(weighted, result.minus)

    def _scheduled(self, weights: Indices, options: Options) -> tuple[Schedule, Weighted]:
        """It starts from the best known assignment, and from any proof about these weights."""
        weighted, proved = Weighted.of(self._source, weights), self._proved[0]
        minus = self._cheapest(weights)[0][weighted.vertices]
        upper = weighted.configuration.violated(minus)
        start = Bounds(lower=0, upper=upper, argument={"kind": "trivial"}, reason="", minus=minus)
        if proved.configuration.same(weighted.configuration):
            start = proved if proved.upper <= upper else replace(proved, upper=upper, minus=minus)
        own = replace(options, start=start, seed=int(self._rng.integers(2**31)))
        return Schedule(weighted.configuration, own), weighted

    def _cheapest(self, weights: Indices) -> tuple[Bits, Bits]:
        """The known assignment that violates least weight, and the contexts that it violates."""
        system, program = self._source.system, self._program
        means = np.bincount(program.orbits, weights) / program.sizes
        minus = program.assignments[np.argmin(program.rows @ means)]
        return minus, system.unsatisfied(minus)

    def _on_source(self, weighted: Weighted, minus: Bits) -> Bits:
        whole = np.zeros(self._source.vertices, np.bool_)
        whole[weighted.vertices] = minus
        return whole

    def _offer(self, mixture: Mixture) -> None:
        if mixture.rate < self._ceiling.rate:
            self._ceiling = mixture


def _better(new: Proof, old: Proof) -> Proof:
    return new if merit(new[0]) >= merit(old[0]) else old
