"""B. W. Jonah's bound on the lines among points, from the eigenvalues of A = sum f(v) P_v."""

from math import isqrt

from hypergrams._algebra import gf2
from hypergrams._algebra.points import count_y
from hypergrams._core.lines import LineSet
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.interface import Bound, Prover


def prove(problem: Problem) -> Prover:
    lines = problem.geometry
    if lines is None or lines.qubits < 2:
        return
    # On an elliptic quadric, an antiunitary symmetry makes the eigenvalues come in pairs.
    elliptic = lines.kind == "elliptic" if lines.kind else _in_elliptic_quadric(lines)
    free = 2**lines.qubits // (2 if elliptic else 1)
    # With the sum and the sum of squares fixed, the cubes are largest when all but one are equal.
    score = isqrt(len(lines.points) ** 3 * (free - 2) ** 2 // (36 * (free - 1)))
    deleted = lines.count - problem.contexts
    value = -((score - lines.count) // 2) - deleted
    if value > 0:
        summary = f"the spectrum of its operator on {lines.qubits} qubits"
        summary += f", less {deleted:,} for the lines that it lacks" * (deleted > 0)
        argument = {"kind": "spectrum", "qubits": lines.qubits, "elliptic": elliptic}
        yield Bound(value, argument, summary)


def _in_elliptic_quadric(lines: LineSet) -> bool:
    rows = lines.points.tolist()
    base = gf2.solve(rows, (count_y(lines.qubits, lines.points) & 1).tolist())
    if base is None:
        return False
    # The type is a quadratic function of the base point, so two moves show whether it varies.
    moves = [0, *gf2.kernel(rows, 2 * lines.qubits)]
    bases = (base ^ one ^ other for one in moves for other in moves)
    return any((point & point >> lines.qubits).bit_count() & 1 for point in bases)
