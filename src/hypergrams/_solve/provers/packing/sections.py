"""Large pieces for symmetric configurations: sections by quadrics and hyperplanes."""

from collections.abc import Iterator

import numpy as np

from hypergrams._algebra import points as geometry
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.exhaustion import MEDIUM_RANK, Basis, exhaust
from hypergrams._solve.provers.interface import Bound
from hypergrams._solve.provers.packing.pieces import Piece

_MOST_QUBITS = 5
_SAMPLES = 48
_EXHAUSTED = 8


def sections(problem: Problem, orbit: Indices) -> Iterator[tuple[Piece, Bound] | None]:
    """Cut at random until exhaustion can finish, and keep one section of each profile."""
    if problem.words is None or not 0 < problem.words.qubits <= _MOST_QUBITS:
        return
    qubits, points, system = problem.words.qubits, problem.words.points(), problem.system
    rng = np.random.default_rng(0)
    found: dict[tuple[int, ...], tuple[Indices, Basis]] = {}
    for _ in range(_SAMPLES):
        kept, basis = np.ones(len(points), np.bool_), None
        while basis is None:
            kept &= _cut(qubits, points, rng)
            contexts = np.flatnonzero(
                np.logical_and.reduceat(kept[system.members], system.offsets[:-1])
            )
            if not len(contexts):
                break
            basis = Basis.of(system.part(contexts)[0], MEDIUM_RANK)
        if basis is not None:
            found[len(basis.vertices), *np.bincount(orbit[contexts]).tolist()] = contexts, basis
        yield None
    for contexts, basis in sorted(found.values(), key=lambda pair: -len(pair[0]))[:_EXHAUSTED]:
        for bound in exhaust(basis):
            yield (tuple(contexts.tolist()), bound) if bound and bound.value else None


def _cut(qubits: int, points: Indices, rng: np.random.Generator) -> Bits:
    base = int(rng.integers(4**qubits))
    if rng.random() < 0.5:
        return geometry.on_quadric(qubits, points, base)
    return ~geometry.anticommute(qubits, points, base)
