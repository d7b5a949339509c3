"""Packing as a prover: disjoint pieces first, then the program with its columns generated."""

from collections.abc import Generator
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._core.result import Argument
from hypergrams._core.symmetry.isomorphism import random_symmetry
from hypergrams._core.symmetry.matching import counterparts
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.interface import Bound, Proving, Standing, Task
from hypergrams._solve.provers.packing.pieces import Equations, Piece, Pieces
from hypergrams._solve.provers.packing.program import Packing, Program
from hypergrams._solve.provers.packing.sections import sections

_MOST_CONTEXTS = 200_000
_MOST_WORDS = 1 << 24
_MOST_ROWS = 2_500
_SECTION_ROWS = 16
_ELIMINATED_CONTEXTS = 3_000
_TRIALS = 4
_SYMMETRIC_TRIALS = 2_000
_PATIENCE = 4
# Column generation tails off, so it ends when a round gains less than this share of the gap.
_WORTHWHILE = 0.02


@dataclass
class _Extras:
    """What an argument needs beside its weights."""

    symmetries: list[list[int]] = field(default_factory=list)
    proofs: dict[Piece, Argument] = field(default_factory=dict)

    def bound(self, packing: Packing) -> Bound:
        argument, count = packing.argument(self.proofs), len(packing.weights)
        low, high = min(packing.degrees.values()), max(packing.degrees.values())
        degrees = f"degree {low}" + f" to {high}" * (high > low)
        summary = f"a packing of {count:,} piece{'s' * (count > 1)} of {degrees}"
        if self.symmetries:
            argument["symmetries"] = self.symmetries
            summary += ", spread over its symmetries"
        return Bound(packing.value, argument, summary)


def prove(task: Task) -> Proving:
    problem, standing = task.problem, task.standing
    if problem.contexts > min(_MOST_CONTEXTS, _MOST_WORDS // gf2.width(problem.vertices)):
        return
    equations, rng, extras = Equations.of(problem.system), np.random.default_rng(0), _Extras()
    orbit = yield from _orbits(problem, extras.symmetries, rng)
    program = Program(orbit)
    if program.rows > _MOST_ROWS:
        for packing in _disjoint(equations, rng):
            yield _Extras().bound(packing) if packing else None
        return
    for _ in improve(program, equations, standing, rng):
        yield extras.bound(program.packing) if program.packing.value > standing.lower else None
    if program.rows <= _SECTION_ROWS:
        for found in sections(problem, orbit):
            if found is not None and program.offer({found[0]: found[1].value}, 1):
                extras.proofs[found[0]] = found[1].argument
                program.solve()
            yield extras.bound(program.packing) if program.packing.value > standing.lower else None


def improve(
    program: Program, equations: Equations, standing: Standing, rng: np.random.Generator
) -> Generator[None, None, None]:
    """Generate columns and solve again, until that stops paying."""
    stalled = 0
    trials = max(_TRIALS * program.rows, min(_TRIALS * len(equations.rows), _SYMMETRIC_TRIALS))
    while stalled < _PATIENCE and program.packing.value < standing.upper:
        found: Pieces = {}
        for _ in range(1 + program.rows // 200):
            found |= equations.grown(program.prices, trials, rng)
            yield
        if len(equations.rows) <= _ELIMINATED_CONTEXTS:
            found = equations.circuits(program.prices, rng) | found
        before = program.optimum
        if program.offer(found, 20 + 2 * program.rows):
            program.solve()
        gained = program.optimum - before > _WORTHWHILE * (standing.upper - before)
        stalled = 0 if gained else stalled + 1
        yield


def _orbits(
    problem: Problem, symmetries: list[list[int]], rng: np.random.Generator
) -> Generator[None, None, Indices]:
    """Number the orbits of the contexts, keeping the symmetries that were needed to join them."""
    count, orbit, stalled = problem.contexts, np.arange(problem.contexts), 0
    while count > 1 and stalled < _PATIENCE:
        image = random_symmetry(problem.original, rng)
        moved = orbit[counterparts(problem.system, problem.system, image)]
        links = coo_array((np.ones(len(orbit), np.bool_), (orbit, moved)), (count, count))
        fewer, joined = connected_components(links, directed=False)
        stalled = 0 if fewer < count else stalled + 1
        if fewer < count:
            symmetries.append(image.tolist())
            count, orbit = fewer, joined[orbit].astype(np.int64)
        yield None
    return orbit


def _disjoint(
    equations: Equations, rng: np.random.Generator
) -> Generator[Packing | None, None, None]:
    """With too many rows for the program, take dense pieces greedily while any are left."""
    taken, chosen = np.zeros(len(equations.rows)), Pieces()
    stalled = rounds = 0
    while stalled < _PATIENCE:
        found = equations.grown(taken + 1e-3, len(taken), rng)
        before = len(chosen)
        for piece in sorted(found, key=lambda piece: len(piece) / found[piece]):
            if not taken[list(piece)].any():
                taken[list(piece)], chosen[piece] = 1, found[piece]
        stalled, rounds = stalled + 1 if len(chosen) == before else 0, rounds + 1
        report = chosen and (rounds % _PATIENCE == 1 or stalled == _PATIENCE)
        yield Packing(dict.fromkeys(chosen, 1), dict(chosen), 1) if report else None
