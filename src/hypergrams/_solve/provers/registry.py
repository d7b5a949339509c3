"""The order in which the provers are tried."""

from collections.abc import Generator
from dataclasses import replace
from itertools import chain

import numpy as np

from hypergrams._core.configuration import Configuration
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers import averaging, exhaustion, parity, product, spectrum, syndromes
from hypergrams._solve.provers.interface import NO_BOUND, Bound, Prover, Standing

# Averaging has to relabel a section, which is at once only up to the first of these sizes. Past the
# second, no prover does better on a section than its spectrum.
_AVERAGED_AT_ONCE = 300
_AVERAGED_IN_DEPTH = 600
_ANNEALING_STEPS = 4


def immediate(problem: Problem, standing: Standing, *, hurried: bool = True) -> Prover:
    """The provers that answer at once, before any search and with numpy alone."""
    yield from exhaustion.prove(problem, exhaustion.INSTANT_RANK)
    yield from spectrum.prove(problem)
    if not standing.lower:
        yield from parity.prove(problem)
    if problem.vertices <= _AVERAGED_AT_ONCE or not hurried:
        yield from averaging.prove(problem, standing, _at_once)
    yield from product.prove(problem, standing, _at_once)


def patient(problem: Problem, standing: Standing) -> Prover:
    """The provers that take turns with the search. The last has no end of its own."""
    yield from _finite(problem, standing)
    if not problem.is_family:
        from hypergrams._solve.provers.packing import branching

        yield from branching.prove(problem, standing)


def _finite(problem: Problem, standing: Standing) -> Prover:
    from hypergrams._solve.provers import census

    if problem.is_family:
        # Here averaging is the packing, and needs no list of the lines.
        deep = problem.vertices <= _AVERAGED_IN_DEPTH
        yield from averaging.prove(problem, standing, _in_turn if deep else _at_once)
        yield from census.prove(problem, standing)
        return
    yield from product.prove(problem, standing, _in_turn)
    yield from exhaustion.prove(problem, exhaustion.QUICK_RANK, above=exhaustion.INSTANT_RANK)
    yield from syndromes.prove(problem)
    from hypergrams._solve.provers.packing import prover as packing

    yield from packing.prove(problem, standing)
    yield from exhaustion.prove(problem, exhaustion.LARGEST_RANK, above=exhaustion.QUICK_RANK)
    yield from census.prove(problem, standing)


def _at_once(part: Configuration, whole: Standing) -> Generator[None, None, Bound]:
    problem = Problem.of(part)
    standing = Standing(0, problem.contexts, np.zeros(problem.vertices, np.bool_))
    return _best(problem, standing, whole, immediate(problem, standing, hurried=False))


def _in_turn(part: Configuration, whole: Standing) -> Generator[None, None, Bound]:
    problem = Problem.of(part)
    standing = Standing(0, problem.contexts, np.zeros(problem.vertices, np.bool_))
    provers = immediate(problem, standing), _anneal(problem), _finite(problem, standing)
    return _best(problem, standing, whole, chain(*provers))


def _anneal(problem: Problem) -> Prover:
    """A part needs an upper bound of its own, for its provers to aim at."""
    from hypergrams._solve.searches.annealing import AnnealingSearch

    search = AnnealingSearch(problem.system, seed=0)
    for _ in range(_ANNEALING_STEPS):
        yield replace(NO_BOUND, minus=search.absorb(search.plan()(bool)))


def _best(
    problem: Problem, standing: Standing, whole: Standing, provers: Prover
) -> Generator[None, None, Bound]:
    best = NO_BOUND
    for bound in provers:
        if bound is not None and bound.value > best.value:
            best, standing.lower = bound, bound.value
        minus = None if bound is None else bound.minus
        if minus is not None and (violated := problem.violated(minus)) < standing.upper:
            standing.upper, standing.minus = violated, minus
        if standing.lower == standing.upper:
            break
        whole.advice = standing.advice
        yield None
    whole.advice = None
    return replace(best, minus=standing.minus ^ problem.flips)
