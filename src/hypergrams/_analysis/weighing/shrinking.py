"""Small weights among the best ones: those that put as much as they can on one context."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._analysis.weighing.program import FailedError, Floats, Program, Solution

GoodAssignments = Callable[[Program, Floats], Bits | None]
"""Some that violate little under these weights; None once there is no time for more."""

_ORBITS_TRIED = 3
_ROUNDS = 30


def smallest(
    programs: list[Program], solution: Solution, exact: Indices, good_assignments: GoodAssignments
) -> Indices:
    """A weight for each context, with the least total that is found to match `exact`.

    That and `solution` are of the first program. Any others have fewer symmetries.
    """
    first = programs[0]
    rate, candidates = first.rate(exact), [exact[first.orbits]]
    if first.rate(np.ones_like(exact)) == rate:
        candidates.append(np.ones(len(first.orbits), np.int64))
    for orbit in np.argsort(-solution.weights)[:_ORBITS_TRIED]:
        context = int(np.argmax(first.orbits == orbit))
        for program in programs:
            weights = _heaviest(program, program.orbits[context], rate, good_assignments)
            if weights is not None and program.rate(weights) == rate:
                candidates.append(weights[program.orbits])
    return min(candidates, key=lambda weights: (weights.sum(), np.count_nonzero(weights)))


def _heaviest(
    program: Program, orbit: int, rate: Fraction, good_assignments: GoodAssignments
) -> Indices | None:
    """Whole weights, if a few rounds reach a solution that no assignment refutes."""
    with suppress(FailedError):  # After rounding, no weights may reach the degree.
        for _ in range(_ROUNDS):
            solution = program.heaviest(orbit, float(rate * len(program.orbits)))
            if (found := good_assignments(program, solution.weights)) is None:
                break
            if not program.add_those_below(found, solution):
                return program.whole_weights(solution, rate)
    return None
