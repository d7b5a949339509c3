"""The steps of the evolution that run on the workers: a move, or a long proof."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._base.running import ShouldStop
from hypergrams._explore.evolve.estimate_kernel import estimate
from hypergrams._explore.evolve.masks import Sketch
from hypergrams._explore.evolve.moves import Limits, Moves
from hypergrams._explore.find import FindData, matched
from hypergrams._explore.proving import proved
from hypergrams._explore.step import Outcome
from hypergrams._solve.provers.exhaustion import LARGE_RANK

# The proof is an exhaustion of 2^rank assignments: at once, in a step of its own, or out of reach.
MEDIUM_RANK = 24


def breed(
    move: str,
    parents: tuple[FindData, ...],
    limits: Limits,
    front: NDArray[np.float64],
    seed: tuple[int, int],
    should_stop: ShouldStop,
) -> Outcome:
    """Make a move, and keep what no profile of `front` matches."""
    rng = np.random.default_rng(seed)
    moves, outcome = Moves(limits, rng), Outcome()
    for sketch in getattr(moves, move)(*map(Sketch.of, parents)):
        if should_stop():
            break
        if not len(sketch.contexts):
            continue
        outcome.examined += 1
        if not (degree := estimate(sketch.words, sketch.contexts, int(rng.integers(2**31)))):
            continue
        hope = replace(sketch.to_find(), upper=degree)
        fits = limits.allow(hope.observables, hope.longest_context, hope.qubits)
        if not fits or matched(hope.profile_with(degree), front):
            continue
        if (size := rank(hope)) <= MEDIUM_RANK:
            outcome.finds.append(proved(hope, should_stop, MEDIUM_RANK))
        elif size <= LARGE_RANK:
            outcome.hopes.append(hope)
    outcome.examined += moves.examined
    return outcome


def prove(hope: FindData, should_stop: ShouldStop) -> Outcome:
    return Outcome(finds=[proved(hope, should_stop, LARGE_RANK)])


def rank(find: FindData) -> int:
    return len(gf2.span(find.hypergraph.rows()))
