"""B. W. Jonah's bound on the lines among points, from the eigenvalues of A = sum f(v) P_v."""

from math import isqrt

from hypergrams._algebra import gf2
from hypergrams._algebra.points import count_y
from hypergrams._core.lines import LineSet
from hypergrams._solve.provers.interface import Bound, Proving, Task


def prove(task: Task) -> Proving:
    """tr A^3 is six times the *score*: the satisfied lines less the violated ones."""
    lines = task.problem.geometry
    if lines is None or lines.qubits < 2:
        return
    # On an elliptic quadric, an antiunitary symmetry makes the eigenvalues come in pairs.
    elliptic = lines.kind == "elliptic" if lines.kind else _in_elliptic_quadric(lines)
    free = 2 ** (lines.qubits - 1 if elliptic else lines.qubits)
    # With the sum and the sum of squares fixed, the cubes are largest when all but one are equal.
    score = isqrt(len(lines.points) ** 3 * (free - 2) ** 2 // (36 * (free - 1)))
    # Each line that is not a context may have been one of the violated.
    deleted = lines.count - task.problem.contexts
    value = (lines.count - score + 1) // 2 - deleted
    if value > 0:
        summary = f"the spectrum of its operator on {lines.qubits} qubits"
        if deleted:
            summary += f", less {deleted:,} for the lines that it lacks"
        argument = {"kind": "spectrum", "qubits": lines.qubits, "elliptic": elliptic}
        yield Bound(value, argument, summary)


def _in_elliptic_quadric(lines: LineSet) -> bool:
    """Whether #Y(v) + p.v is even on all the points v, for some base point p with an odd #Y."""
    rows = lines.points.tolist()
    base = gf2.solve(rows, (count_y(lines.qubits, lines.points) & 1).tolist())
    if base is None:
        return False
    # The type is a quadratic function of the base point, so two moves show whether it varies.
    moves = [0, *gf2.kernel(rows, 2 * lines.qubits)]
    bases = (base ^ one ^ other for one in moves for other in moves)
    return any((point & (point >> lines.qubits)).bit_count() % 2 for point in bases)
