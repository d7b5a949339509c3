"""W_n or a quadric violates at least the fraction of its lines that a section does."""

import numpy as np

from hypergrams._algebra import points as geometry
from hypergrams._core.configuration import Configuration
from hypergrams._core.lines import LineSet
from hypergrams._solve.problem import Problem
from hypergrams._solve.provers.interface import Bound, Prover, Standing, Subprover


def prove(problem: Problem, standing: Standing, subprover: Subprover) -> Prover:
    """Sections alternate: W_n has an elliptic quadric, and a hyperbolic one has W_(n-1).

    The spectrum of an elliptic quadric already beats that of its sections, so it ends the chain.
    """
    lines, words = problem.lines, problem.original._words
    if lines is None or words is None or lines.qubits < 3 or lines.kind in (None, "elliptic"):
        return
    if lines.kind == "lines":
        one_y = 1 << lines.qubits | 1
        kept, name = geometry.on_quadric(lines.qubits, lines.points, one_y), "elliptic quadrics"
    else:
        off_quadric = int(np.flatnonzero(lines.index < 0)[1])
        kept = ~geometry.anticommute(lines.qubits, lines.points, off_quadric)
        name = f"copies of the {lines.qubits - 1}-qubit lines"
    section = LineSet(lines.qubits, lines.points[kept])
    inner = yield from subprover(Configuration._of(section, words[kept]), standing)
    marks = np.where(kept, b"1", b"0").tobytes().decode()
    yield Bound(
        -(-inner.value * lines.count // section.count),
        {"kind": "averaging", "section": marks, "argument": inner.argument},
        f"averaging over {name}, each with {inner.value} by {inner.summary}",
    )
