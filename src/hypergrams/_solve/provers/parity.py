"""A parity proof shows that the degree is at least 1. Where there is none, the degree is 0."""

from dataclasses import replace

from hypergrams._core.parity_proof import decide
from hypergrams._solve.provers.interface import NO_BOUND, Bound, Proving, Task


def prove(task: Task) -> Proving:
    lines = task.problem.lines
    outcome = decide(task.problem.system if lines is None else lines)
    if isinstance(outcome, list):
        argument = {"kind": "parity", "contexts": [list(context) for context in outcome]}
        yield Bound(1, argument, f"a parity proof of {len(outcome):,} contexts")
    else:
        yield replace(NO_BOUND, minus=outcome)
