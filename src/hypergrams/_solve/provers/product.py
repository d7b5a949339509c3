"""Configurations whose contexts are the unions of at most one context from each of some blocks."""

from math import prod
from operator import itemgetter

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.configuration import ParityConfiguration
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._solve.provers.interface import Bound, Proving, Task
from hypergrams._solve.provers.parts import bound_part

_MOST_VERTICES = 1024
_MOST_ENTRIES = 1 << 27


def prove(task: Task) -> Proving:
    """With score = satisfied - violated, 1 + score is the product of the blocks' 1 + score.

    So it is largest when each block's score is at its highest or at its lowest. The lowest is the
    highest of the block with every sign reversed.
    """
    problem = task.problem
    blocks = find_blocks(problem.original.system)
    if len(blocks) < 2:
        return
    entries = []
    # The least and the greatest product so far, each with an assignment that may reach it.
    corners = [(1, np.zeros(problem.vertices, np.bool_))]
    for contexts in blocks:
        block, vertices = problem.original.part(contexts)
        system = block.system
        opposite = ParityConfiguration.numbered(system.with_signs(~system.negative))
        best = yield from bound_part(task, block)
        worst = yield from bound_part(task, opposite)
        entries.append(
            {"contexts": contexts.tolist(), "argument": best.argument, "opposite": worst.argument}
        )
        extremes = (
            (1 + len(system) - 2 * best.value, best.minus),
            (1 - len(system) + 2 * worst.value, worst.minus),
        )
        corners = [
            (corner * extreme, _placed(minus, vertices, values))
            for corner, minus in corners
            for extreme, values in extremes
        ]
        corners = [min(corners, key=itemgetter(0)), max(corners, key=itemgetter(0))]
    highest, minus = corners[1]
    yield Bound(
        (problem.contexts + 2 - highest) // 2,
        {"kind": "product", "blocks": entries},
        f"the product of {len(blocks)} blocks",
        minus ^ problem.flips,
    )


def _placed(minus: Bits, vertices: Indices, values: Bits | None) -> Bits:
    """A copy of `minus` with a block's values at its vertices."""
    minus = minus.copy()
    minus[vertices] = False if values is None else values
    return minus


def find_blocks(system: ParitySystem) -> list[Indices]:
    """The contexts that lie within each block, if the system is a product."""
    sizes, total = system.sizes, len(system) + 1
    too_large = system.vertices > _MOST_VERTICES or system.vertices * total > _MOST_ENTRIES
    if too_large or sizes.max() < 2 * sizes.min():
        return []
    held = np.zeros((total, system.vertices), np.bool_)  # The last row is the empty union.
    held[system.owners(), system.members] = True
    # Vertices of different blocks occur independently in a random union.
    columns = gf2.pack(held.T)
    dependent = (
        np.flatnonzero(gf2.weights(columns & column) * total != degree * system.degrees).tolist()
        for column, degree in zip(columns, system.degrees.tolist(), strict=True)
    )
    groups = Hypergraph.from_lists(system.vertices, dependent).components()
    masks = [np.isin(np.arange(system.vertices), group) for group in groups]
    # Independence in pairs can split a block. Such parts are not factors, and are joined again.
    factors = [m for m in masks if _patterns(held, m) * _patterns(held, ~m) == total]
    rest = ~np.any([np.zeros_like(masks[0]), *factors], axis=0)
    if rest.any():
        factors.append(rest)
    blocks = [np.flatnonzero(~held[:-1, ~mask].any(axis=1)) for mask in factors]
    complete = prod(len(block) + 1 for block in blocks) == total
    return blocks if complete and _signs_multiply(system, blocks) else []


def _patterns(held: Bits, vertices: Bits) -> int:
    """How many different subsets of these vertices the unions hold."""
    return int(gf2.row_classes(gf2.pack(held[:, vertices])).max()) + 1


def _signs_multiply(system: ParitySystem, blocks: list[Indices]) -> bool:
    """Whether each union has the product of its contexts' signs. Only a parity system can fail."""
    signs = dict(zip(system.rows(), system.negative.tolist(), strict=True))
    unions = {0: False}
    for block in blocks:
        rows = list(system.select(block).rows())
        unions |= {u | row: sign ^ signs[row] for u, sign in unions.items() for row in rows}
    return unions == {0: False, **signs}
