"""W_n or a quadric violates at least the fraction of its lines that a section does.

A *section* is the set of lines among the points of a hyperplane or of a quadric. Symmetries take
any line to any other, so the images of a section cover all the lines equally often.
"""

from dataclasses import replace

import numpy as np

from hypergrams._algebra import points as geometry
from hypergrams._core.configuration import ImpliedConfiguration
from hypergrams._core.lines import LineSet
from hypergrams._solve.provers.interface import Bound, Proving, Stage, Task
from hypergrams._solve.provers.parts import bound_part

# Past this many vertices, no slow prover does better on a section than its spectrum.
_SLOW_PROVERS_UP_TO = 600


def prove(task: Task) -> Proving:
    """Sections alternate: W_n has an elliptic quadric, and a hyperbolic one has W_(n-1).

    The spectrum of an elliptic quadric already beats that of its sections, so it ends the chain.
    """
    lines, words = task.problem.lines, task.problem.original.words
    if lines is None or words is None or lines.qubits < 3 or lines.kind in (None, "elliptic"):
        return
    if lines.kind == "lines":
        one_y = 1 << lines.qubits | 1  # A base point with an odd number of Y is elliptic.
        kept = geometry.on_quadric(lines.qubits, lines.points, one_y)
        name = "elliptic quadrics"
    else:
        off_quadric = int(np.flatnonzero(lines.index < 0)[1])  # The first is the identity.
        kept = ~geometry.anticommute(lines.qubits, lines.points, off_quadric)
        name = f"copies of the {lines.qubits - 1}-qubit lines"
    if task.problem.vertices > _SLOW_PROVERS_UP_TO:
        task = replace(task, stage=Stage.AT_ONCE)
    section = LineSet(lines.qubits, lines.points[kept])
    inner = yield from bound_part(task, ImpliedConfiguration.labelled(section, words[kept]))
    rounded_up = (inner.value * lines.count + section.count - 1) // section.count
    marks = np.where(kept, b"1", b"0").tobytes().decode()
    yield Bound(
        rounded_up,
        {"kind": "averaging", "section": marks, "argument": inner.argument},
        f"averaging over {name}, each with {inner.value} by {inner.summary}",
    )
