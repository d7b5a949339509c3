"""Where the program leaves a gap: decide a context, and pack again in both cases."""

import heapq
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from hypergrams._core.result import Argument
from hypergrams._solve.provers.interface import Bound, Proving, Task
from hypergrams._solve.provers.packing.pieces import Equations
from hypergrams._solve.provers.packing.program import Packing, Program
from hypergrams._solve.provers.packing.prover import improve

_MOST_CONTEXTS = 400
_MOST_VERTICES = 4_000
_DEEPEST = 60
_MOST_PIECES = 300_000  # In all the leaves, which the certificate has to hold.
_ROUNDS = 3


@dataclass(eq=False)
class _Node:
    decisions: list[tuple[int, bool]]
    packing: Packing
    context: int | None  # The one to decide next.
    cases: list["_Node"] = field(default_factory=list)

    def argument(self, needed: int) -> Argument:
        if self.packing.value >= needed:
            return self.packing.argument()
        satisfied, violated = (case.argument(needed) for case in self.cases)
        return {
            "kind": "branching",
            "context": self.context,
            "satisfied": satisfied,
            "violated": violated,
        }

    def value(self, needed: int) -> int:
        if self.packing.value >= needed:
            return self.packing.value
        return min(case.value(needed) for case in self.cases)


def prove(task: Task) -> Proving:
    """Always split the weakest leaf, so that the tree is a proof at every moment."""
    problem, standing = task.problem, task.standing
    if problem.contexts > _MOST_CONTEXTS or problem.vertices > _MOST_VERTICES:
        return
    whole, rng = Equations.of(problem.system), np.random.default_rng(0)
    program = Program(np.arange(problem.contexts))
    yield from improve(program, whole, standing, rng)
    root, order = _node([], whole, program), count()
    leaves, pieces = [(program.optimum, next(order), root)], 0
    while pieces < _MOST_PIECES:
        # The floats order the leaves, but only the exact values are reported.
        if leaves[0][2].packing.value > standing.lower:
            needed = min(leaf.packing.value for _, _, leaf in leaves)
            summary = f"packings in {len(leaves):,} case{'s' * (len(leaves) > 1)}"
            yield Bound(root.value(needed), root.argument(needed), summary)
        node = heapq.heappop(leaves)[2]
        if node.context is None or len(node.decisions) == _DEEPEST:
            return
        equations = whole
        for context, violated in node.decisions:
            equations = equations.deciding(context, violated=violated)
        for violated in (False, True):
            case = equations.deciding(node.context, violated=violated)
            program = _pack(case, node.packing, standing.upper, rng)
            node.cases.append(_node([*node.decisions, (node.context, violated)], case, program))
            heapq.heappush(leaves, (program.optimum, next(order), node.cases[-1]))
            pieces += len(program.packing.weights)
            yield None


def _pack(equations: Equations, before: Packing, enough: int, rng: np.random.Generator) -> Program:
    program = Program(np.arange(len(equations.rows)))
    found = equations.reweighed(list(before.weights))
    for _ in range(_ROUNDS):
        if program.offer(found, 2 * program.rows):
            program.solve()
        if program.packing.value >= enough:
            break
        found = equations.grown(program.prices, program.rows, rng)
        for _again in range(3):
            found = equations.circuits(program.prices, rng) | found
    return program


def _node(decisions: list[tuple[int, bool]], equations: Equations, program: Program) -> _Node:
    """The prices are a relaxed set of violated contexts, so decide the most doubtful."""
    undecided = np.flatnonzero([row != 0 for row in equations.rows])
    doubt = np.abs(program.prices[undecided] - 0.5)
    context = int(undecided[np.argmin(doubt)]) if len(undecided) else None
    return _Node(decisions, program.packing, context)
