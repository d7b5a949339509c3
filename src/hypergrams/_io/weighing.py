"""The weights of rows: a column's, a key's, or the user's own list."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted, option
from hypergrams._core.weights import checked_weight
from hypergrams._io.found import Listed
from hypergrams._io.request import Request


def merged(
    listed: Listed, request: Request, vertex_of: list[int] | None = None
) -> tuple[Listed, list[Fraction] | None]:
    """Each repeated context once, and the sum of its weights; or, with no weights, no change.

    `vertex_of` gives the vertex of each member, where several may spell the same one.
    """
    given = request.weights if listed.weights is None else listed.weights
    if given is None:
        return listed, None
    if isinstance(given, str):
        raise InputError(
            f"There is no column or key '{shorten(given)}' for {option('weights')} to take."
        )
    if len(given) != len(listed.contexts):
        rows = counted(len(listed.contexts), "row")
        raise InputError(f"There are {rows} but {counted(len(given), 'weight')}.")
    weights = [checked_weight(value, listed.place(row)) for row, value in enumerate(given)]
    first_rows: dict[tuple[tuple[int, ...], int], int] = {}
    sums: dict[int, Fraction] = {}
    for row, context in enumerate(listed.contexts):
        vertices = context if vertex_of is None else [vertex_of[member] for member in context]
        sign = 0 if listed.signs is None else int(listed.signs[row])
        first = first_rows.setdefault((tuple(sorted(vertices)), sign), row)
        sums[first] = sums.get(first, 0) + weights[row]
    if len(sums) == len(weights):
        return listed, weights
    repeat = next(row for row in range(len(weights)) if row not in sums)
    request.account.warn(
        f"{listed.place(repeat)}: this context is repeated, and its weights are added."
    )
    firsts = list(sums)
    contexts, kept = listed.contexts.select(np.array(firsts)).trimmed()
    return replace(
        listed,
        members=[listed.members[k] for k in kept.tolist()],
        contexts=contexts,
        place=lambda index: listed.place(firsts[index]),
        signs=None if listed.signs is None else [listed.signs[row] for row in firsts],
        weights=None,
    ), list(sums.values())
