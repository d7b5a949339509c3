"""Packing as a prover: by an exact program where that is small, and otherwise by ascent."""

from collections.abc import Iterator

import numpy as np

from hypergrams._core.result import Argument
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.branching import branch
from hypergrams._solve.provers.equations import Equations
from hypergrams._solve.provers.interface import Bound, Proving, Task
from hypergrams._solve.provers.packing.ascent import Ascent
from hypergrams._solve.provers.packing.finders import Finder
from hypergrams._solve.provers.packing.orbits import find_orbits
from hypergrams._solve.provers.packing.pieces import NO_PIECES, Packing, Pieces
from hypergrams._solve.provers.packing.program import MOST_WEIGHT, Program
from hypergrams._solve.provers.packing.sections import sections
from hypergrams._solve.provers.relaxation import Patience, climb

_MOST_CONTEXTS = 1_000_000
_MOST_MEMBERS = 4_000_000
_SYMMETRIC_CONTEXTS = 200_000
# The program has a row for each orbit of contexts. With many rows, only large orbits repay it.
_FEW_ROWS = 100
_MOST_ROWS = 2_500
_LEAST_MEAN_ORBIT = 8
_SECTION_ROWS = 16  # Sections are tried as pieces only where there is this much symmetry.
_FINDING_WORK_A_ROW = 1e-4
_FINDING_WORK_A_CONTEXT = 4e-5
_SLICE_WORK = 0.06
_FRUITLESS_ROUNDS = 4
# The gains tail off, so a round is fruitless if it closes less than this share of the gap.
_WORTHWHILE = 0.02
_ALONE, _BEFORE_CASES, _FOR_A_PART = Patience(200, 0.01), Patience(40, 0.3), Patience(40, 1.0)


def prove(task: Task) -> Proving:
    if _fits(task.problem):
        yield from climb(Ascent.of(Equations.of(task.problem.system)), task, _ALONE)


def prove_by_cases(task: Task) -> Proving:
    if _fits(task.problem):
        root = Ascent.of(Equations.of(task.problem.system))
        yield from climb(root, task, _BEFORE_CASES)
        yield from branch(root, task)


def ascend_briefly(task: Task) -> Proving:
    problem = task.problem
    if _fits(problem) and problem.original.total_weight <= MOST_WEIGHT:
        yield from climb(Ascent.of(Equations.of(problem.system)), task, _FOR_A_PART)


def prove_briefly(task: Task) -> Proving:
    """The exact program, if it is small. If not, a part gets a short ascent, its only turn."""
    problem = task.problem
    if not _fits(problem) or problem.contexts > _SYMMETRIC_CONTEXTS:
        return
    if problem.original.total_weight > MOST_WEIGHT:
        return
    orbit, symmetries = yield from find_orbits(problem, np.random.default_rng(0))
    program = Program(orbit, problem.weights)
    if program.rows > max(_FEW_ROWS, min(_MOST_ROWS, problem.contexts / _LEAST_MEAN_ORBIT)):
        if task.is_part:
            yield from ascend_briefly(task)
        return
    proofs: dict[tuple[int, ...], Argument] = {}

    def new_bound() -> Bound | None:
        if program.packing.value <= task.standing.lower:
            return None
        return _bound(program.packing, symmetries, proofs)

    for _ in _solve_in_rounds(program, task):
        yield new_bound()
    if program.rows > _SECTION_ROWS or problem.weights is not None:
        return
    for section in sections(problem, orbit):
        if section is not None:
            contexts, bound = section
            if program.offer(Pieces.from_lists([contexts.tolist()], bound.value), 1):
                proofs[tuple(contexts.tolist())] = bound.argument
                program.solve()
        yield new_bound()


def _fits(problem: Problem) -> bool:
    return problem.contexts <= _MOST_CONTEXTS and len(problem.system.members) <= _MOST_MEMBERS


def _solve_in_rounds(program: Program, task: Task) -> Iterator[None]:
    """Find pieces that are cheap at the program's prices and solve it again, while that helps."""
    system, standing = task.problem.system, task.standing
    equations, finder = Equations.of(system), Finder(system)
    work = min(_FINDING_WORK_A_CONTEXT * len(system), _SLICE_WORK)
    fruitless = 0
    while fruitless < _FRUITLESS_ROUNDS and program.packing.value < standing.upper:
        found = []
        for _ in range(1 + int(_FINDING_WORK_A_ROW * program.rows / _SLICE_WORK)):
            found.append(finder.find_by_all(equations, program.prices, work))
            yield
        before = program.optimum
        if program.offer(NO_PIECES.followed_by(*found), 20 + 2 * program.rows):
            program.solve()
        gained = program.optimum - before > _WORTHWHILE * (standing.upper - before)
        fruitless = 0 if gained else fruitless + 1
        yield


def _bound(
    packing: Packing, symmetries: list[list[int]], proofs: dict[tuple[int, ...], Argument]
) -> Bound:
    """`proofs` has the arguments of the pieces that are too large for the checker to settle."""
    argument, summary = packing.argument(), packing.summary
    for piece in argument["pieces"]:
        if tuple(piece["contexts"]) in proofs:
            piece["argument"] = proofs[tuple(piece["contexts"])]
    if symmetries:
        argument["symmetries"] = symmetries
        summary += ", spread over its symmetries"
    return Bound(packing.value, argument, summary)
