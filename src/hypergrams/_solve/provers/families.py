"""Closed forms for the lines that leave a hyperplane, and for the affine planes.

Each bounds the score, satisfied less violated, on its whole family. So it bounds how many contexts
of the family are satisfied, and an input that has more of them must violate the rest.
"""

from math import isqrt

import numpy as np

from hypergrams._families.subspaces import count_affine_planes
from hypergrams._solve.hyperplanes import most_left
from hypergrams._solve.provers.interface import Bound, Proving, Task


def prove_leaving(task: Task) -> Proving:
    problem, lines = task.problem, task.problem.geometry
    assert lines is not None
    hyperplane, contexts = most_left(lines, problem.original.degrees)
    outside = np.flatnonzero(hyperplane.outside(lines))
    family = int(lines.degrees[outside].sum()) // 2
    inside = len(lines.points) - len(outside)
    score = isqrt(len(outside) ** 2 * inside * (2**lines.qubits - 2) // 8)
    value = contexts - (family + score) // 2
    if value > 0:
        kind = "quadric" if hyperplane.is_quadric else "perp set"
        summary = f"a closed form for the lines that leave a {kind} on {lines.qubits} qubits"
        argument = {"kind": "leaving", "qubits": lines.qubits, "outside": outside.tolist()}
        yield Bound(value, argument, summary + _lacking(family - contexts))


def prove_planes(task: Task) -> Proving:
    assert task.problem.plane_points is not None
    qubits, contexts = task.problem.plane_points.qubits, task.problem.contexts
    family, size = count_affine_planes(qubits), 2**qubits
    score = family * 2 * (3 * size + 4) // ((size + 2) * (size + 4))
    value = contexts - (family + score) // 2
    if value > 0:
        summary = f"a closed form for the affine planes on {qubits} qubits"
        yield Bound(value, {"kind": "planes"}, summary + _lacking(family - contexts))


def _lacking(count: int) -> str:
    return f", less {count:,} for those that it lacks" if count else ""
