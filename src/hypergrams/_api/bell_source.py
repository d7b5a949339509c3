"""What `bell` takes as its source: listed terms, or the generators of a group."""

import os
from typing import Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._api.source import Weights
from hypergrams._base.errors import InputError
from hypergrams._base.wording import counted, option
from hypergrams._core.graph import Graph
from hypergrams._experiment.bell.group import MOST_GENERATORS, Group
from hypergrams._experiment.bell.terms import Terms
from hypergrams._families import graphs
from hypergrams._io import source as sources
from hypergrams._io.source import Reading


def read_inequality(
    source: Any, as_group: bool, format: str | None, weights: Weights | None
) -> tuple[Group | Terms, Reading | None]:
    reading = None
    if isinstance(source, str) and graphs.is_graph_name(source) and not os.path.isfile(source):  # noqa: PTH113
        if format is not None or weights is not None:
            raise InputError(f"A name takes neither {option('format')} nor {option('weights')}.")
        return Group.of_graph(graphs.neighbours(source, MOST_GENERATORS)), None
    if (generators := _generators(source)) is not None:
        source, as_group = generators, True
    if as_group and weights is not None:
        raise InputError(
            f"Every element of a group counts once, so {option('weights')} is refused."
        )
    found, reading, is_group = sources.read_terms(source, format, weights)
    as_group |= is_group
    with sources.naming(sources.name_of(source)):
        if isinstance(found, Graph):
            group = Group.of_graph(gf2.to_ints(found.gram))
        else:
            if as_group and found.is_weighted:
                raise InputError(
                    "Every element of a group counts once, so these weights are refused."
                )
            if as_group:
                reading = reading._replace(
                    meaning="the generators of a group, all of which is summed"
                )
            terms = Terms(found)
            group = Group.generated(terms.words, terms.negative)
            if not as_group and len(group):
                return terms, reading
        if not 0 < len(group) <= MOST_GENERATORS:
            count = counted(len(group), "independent generator")
            raise InputError(f"There are {count}, and there must be from 1 to {MOST_GENERATORS}.")
    return group, reading


def _generators(source: Any) -> list[Any] | None:
    """Those of a tableau, or of a CSS code's two check matrices; None for any other source."""
    if hasattr(source, "to_stabilizers"):
        return list(source.to_stabilizers())
    if not isinstance(source, tuple | list) or len(source) != 2:
        return None
    try:
        matrices = [np.asarray(m.toarray() if hasattr(m, "toarray") else m) for m in source]
    except (ValueError, TypeError):
        return None
    if any(matrix.ndim != 2 or matrix.dtype.kind not in "biuf" for matrix in matrices):
        return None
    if not all(np.isin(matrix, (0, 1)).all() for matrix in matrices):
        raise InputError("An entry of a check matrix is 0 or 1.")
    pairs = zip("XZ", matrices, strict=True)
    return ["".join(np.where(row, letter, "I")) for letter, matrix in pairs for row in matrix]
