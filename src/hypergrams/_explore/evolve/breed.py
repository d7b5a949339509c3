"""The steps of the evolution that run on the workers: a move, or a long proof."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._explore.evolve.estimate_kernel import estimate
from hypergrams._explore.evolve.masks import Sketch
from hypergrams._explore.evolve.moves import Limits, Moves
from hypergrams._explore.find import Find, matched
from hypergrams._explore.proving import Stopped, proved
from hypergrams._explore.step import Outcome
from hypergrams._solve.provers.exhaustion import LARGEST_RANK

# The proof is an exhaustion of 2^rank assignments: at once, in a step of its own, or out of reach.
QUICK_RANK = 24


def breed(
    move: str,
    parents: tuple[Find, ...],
    limits: Limits,
    front: NDArray[np.float64],
    seed: tuple[int, int],
    stopped: Stopped,
) -> Outcome:
    """Make a move, and keep what no profile of `front` matches."""
    rng = np.random.default_rng(seed)
    moves, outcome = Moves(limits, rng), Outcome()
    for sketch in getattr(moves, move)(*map(Sketch.of, parents)):
        if stopped():
            break
        if not len(sketch.contexts):
            continue
        outcome.examined += 1
        if not (degree := estimate(sketch.words, sketch.contexts, int(rng.integers(2**31)))):
            continue
        hope = replace(sketch.to_find(), upper=degree)
        fits = limits.allow(hope.observables, hope.longest_context, hope.qubits)
        if not fits or matched(hope._profile_with(degree), front):
            continue
        if (size := rank(hope)) <= QUICK_RANK:
            outcome.finds.append(proved(hope, stopped, QUICK_RANK))
        elif size <= LARGEST_RANK:
            outcome.hopes.append(hope)
    outcome.examined += moves.examined
    return outcome


def prove(hope: Find, stopped: Stopped) -> Outcome:
    return Outcome(finds=[proved(hope, stopped, LARGEST_RANK)])


def rank(find: Find) -> int:
    return len(gf2.span(find._hypergraph.rows()))
