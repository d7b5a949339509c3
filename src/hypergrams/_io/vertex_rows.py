"""Rows of vertices, whose first column may number them, and whose last may be a parity.

Among words, the product of a context shows that a column was misread. Among vertices nothing does.
So every reading that fits is named, and a hypergraph that nobody would write is suspected.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import assemble
from hypergrams._io.choices import NUMBERED
from hypergrams._io.found import Found, Listed
from hypergrams._io.readings import Proposal, only_fit
from hypergrams._io.request import Request

FIRST, LAST = 0, -1  # The two sides of a row.
CODED_POINTS = (
    "This is a single row, whose entries may be points coded as integers. There are several such"
    " codes, so write the points as Pauli words, such as XZ."
)
_LONGEST_LONE_CONTEXT = 4
# What the last column may hold, and the sign that each of its values stands for.
_ENDINGS: dict[str, tuple[str, dict[object, int]]] = {
    "hypergraph": ("contexts of vertices", {}),
    "parities": ("contexts with a parity", {0: 1, 1: -1}),
    "signs": ("contexts with a sign", {1: 1, -1: -1}),
    "zero-ended": ("contexts that a 0 ends", {0: 0}),
}


def read(
    listed: Listed,
    request: Request,
    *,
    may_be_numbered: bool = False,
    headed: bool = False,
    nested: bool = False,
) -> Found:
    """The one reading that fits.

    With `headed`, a header says that all the columns hold vertices. With `nested`, brackets say
    that a single row is one of a list.
    """
    if request.meaning is not None or request.wants_graph:
        return _read_as(request.meaning or "hypergraph", False, listed, request)
    endings = ["hypergraph"] if headed else _endings(listed, request)
    if len(endings) == 1 and not may_be_numbered:
        found = _read_as(endings[0], False, listed, request)
        if endings == ["hypergraph"]:
            suspect(listed, found.subject, request, keyed=nested and len(listed.contexts) == 1)
        return found
    proposals = []
    for numbered in (True, False) if may_be_numbered else (False,):
        for ending in endings:
            choices, description = [ending], _ENDINGS[ending][0]
            if numbered:
                choices = [NUMBERED, ending] if len(endings) > 1 else [NUMBERED]
                description += " after row numbers"
            reader = partial(_read_choosing, choices, ending, listed)
            proposals.append(Proposal(tuple(choices), description, reader))
    return only_fit(proposals, request)


def column(listed: Listed, side: int) -> Indices:
    """The index of the first or the last member of each row."""
    offsets = listed.contexts.offsets
    return listed.contexts.members[offsets[:-1] if side == FIRST else offsets[1:] - 1]


def without_column(listed: Listed, side: int) -> Listed:
    contexts = listed.contexts
    entries = contexts.offsets[:-1] if side == FIRST else contexts.offsets[1:] - 1
    offsets = contexts.offsets - np.arange(len(contexts.offsets))
    rest, kept = Hypergraph(
        contexts.vertices, offsets, np.delete(contexts.members, entries)
    ).trimmed()
    return replace(listed, members=[listed.members[k] for k in kept.tolist()], contexts=rest)


def suspect(listed: Listed, found: object, request: Request, *, keyed: bool = False) -> None:
    """Refuse or doubt a degenerate result. With `keyed`, the file calls the rows contexts."""
    contexts = listed.contexts
    if not request.is_text or request.meaning is not None or request.rule is not None:
        return
    confirm = f"If every entry is a vertex, say {request.advice('hypergraph')}."
    is_bare = isinstance(found, HypergramData) and request.graph is None
    if is_bare and not keyed:
        _refuse_degenerate(contexts, confirm)
    if is_bare and len(contexts) == 1:
        request.warn(f"this is read as a single context. {confirm}")
    elif isinstance(found, HypergramData) and is_bare and not found.gram.any():
        request.warn(f"every two vertices share a context, so all of them commute. {confirm}")
    elif len(contexts) > 2 and (is_bare or not keyed) and (fault := _odd_column(listed, request)):
        request.warn(f"{fault}, so it may not be a vertex. {confirm}")


def _refuse_degenerate(contexts: Hypergraph, confirm: str) -> None:
    if len(contexts) == 1 and contexts.vertices > _LONGEST_LONE_CONTEXT:
        raise InputError(
            f"{CODED_POINTS} If they are contexts, put each on a line of its own. {confirm}"
        )
    pairs = int((contexts.sizes == 2).sum())
    if 2 * pairs > len(contexts):
        raise InputError(
            f"Of these {len(contexts):,} rows, {pairs:,} are pairs. If those are the edges of G,"
            f" put a line 'G:' above them, and a line 'H:' above the contexts. {confirm}"
        )


def _odd_column(listed: Listed, request: Request) -> str | None:
    """What is odd about the first or the last column, if anything is."""
    contexts = listed.contexts
    if request.graph is not None:
        return "every row ends in 0" if _values(listed, LAST) == {0} else None
    if contexts.degrees.max() == len(contexts):
        return f"{shorten(listed.members[int(np.argmax(contexts.degrees))])} is in every context"
    # Where each column has its own vertices, as with three players, none of them stands out.
    apart = [side for side in (FIRST, LAST) if _stands_apart(listed, side)]
    if listed.signs is None and len(apart) == 1:
        name = "first" if apart == [FIRST] else "last"
        return f"what the {name} column holds is in no other column"
    return None


def _stands_apart(listed: Listed, side: int) -> bool:
    """Whether the entries of this column occur nowhere else."""
    entries = np.unique(column(listed, side))
    return int(listed.contexts.degrees[entries].sum()) == len(listed.contexts)


def _values(listed: Listed, side: int) -> set[object]:
    return {listed.members[k] for k in np.unique(column(listed, side)).tolist()}


def _endings(listed: Listed, request: Request) -> list[str]:
    """What the last column may hold."""
    sizes = listed.contexts.sizes
    settled = listed.signs is not None or request.graph is not None
    if settled or len(sizes) < 2 or sizes.min() < 2 or sizes.max() == 2:
        return ["hypergraph"]
    last = _values(listed, LAST)
    if not last <= {0, 1}:
        return ["hypergraph"]
    numbers = [name for name in without_column(listed, LAST).members if isinstance(name, int)]
    if not numbers:  # Among names, a number is no vertex.
        if 0 not in last:
            request.warn_of_ambiguous_ones()
        return ["parities" if 0 in last else "signs"]
    if min(numbers) == 2 and 1 in last:  # The numbering would have a gap without this column.
        return ["hypergraph"]
    endings = ["parities", "hypergraph"]
    if last == {1}:
        endings.insert(1, "signs")
    if last == {0} and 0 not in numbers:
        endings.insert(0, "zero-ended")
    return endings


def _read_choosing(choices: list[str], ending: str, listed: Listed, request: Request) -> Found:
    return _read_as(ending, NUMBERED in choices, listed, request.choosing(*choices))


def _read_as(ending: str, numbered: bool, listed: Listed, request: Request) -> Found:
    if numbered:
        request.ignore("the row numbers")
        listed = without_column(listed, FIRST)
    sign_of = _ENDINGS[ending][1] if ending in _ENDINGS else {}
    if sign_of and listed.signs is None and len(listed.contexts) and listed.contexts.sizes.all():
        values = [listed.members[k] for k in column(listed, LAST).tolist()]
        for row, value in enumerate(values):
            if value not in sign_of:
                allowed = " or ".join(map(str, sign_of))
                raise InputError(
                    f"{listed.place(row)}: a row ends in {allowed}, not {shorten(value)}."
                )
        signs = None if ending == "zero-ended" else [sign_of[value] for value in values]
        listed = replace(without_column(listed, LAST), signs=signs)
    return assemble.vertices(listed, request)
