"""What `bell` takes as its source: listed terms, correlations of settings, or a group."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._api.source import Weights, unwrap_source
from hypergrams._base.errors import InputError, NotAssignableError
from hypergrams._base.wording import counted, option
from hypergrams._core.configuration import ParityConfiguration
from hypergrams._core.graph import Graph
from hypergrams._experiment.bell.group import MOST_GENERATORS, Group
from hypergrams._experiment.bell.terms import Correlations, Terms
from hypergrams._families import graphs
from hypergrams._families.inequalities import is_inequality_name, named_inequality
from hypergrams._io import source as sources
from hypergrams._io.source import Reading


def read_inequality(
    source: Any, as_group: bool, format: str | None, weights: Weights | None
) -> tuple[Group | Terms | Correlations, Reading | None]:
    if _is_name(source, is_inequality_name) and format is None and weights is None and not as_group:
        listed, of_words = named_inequality(source)
        return Terms(listed) if of_words else Correlations(listed), None
    if _is_name(source, is_inequality_name):
        raise InputError("A named inequality takes no options of reading, and is no group.")
    first, second = sources.twice(source)
    try:
        return _of_words_or_graph(first, as_group, format, weights)
    except InputError:
        with suppress(InputError, NotAssignableError):
            # Rows of variables with a sign are a parity system only to the reader of contexts.
            found, reading = sources.read(unwrap_source(second), format=format, weights=weights)
            if isinstance(found, ParityConfiguration) and not as_group:
                return Correlations(found), reading
        raise


def is_bell_name(source: Any) -> bool:
    return _is_name(source, is_inequality_name) or _is_name(source, graphs.is_graph_name)


def named_settings(source: Any) -> ParityConfiguration | None:
    """The parity system of a named inequality, if its variables are settings."""
    if not _is_name(source, is_inequality_name):
        return None
    listed, of_words = named_inequality(source)
    return None if of_words else listed


def _is_name(source: Any, is_known: Callable[[str], bool]) -> bool:
    """A file of the same name comes first."""
    return isinstance(source, str) and is_known(source) and not os.path.isfile(source)  # noqa: PTH113


def _of_words_or_graph(
    source: Any, as_group: bool, format: str | None, weights: Weights | None
) -> tuple[Group | Terms | Correlations, Reading | None]:
    if _is_name(source, graphs.is_graph_name):
        if format is not None or weights is not None:
            raise InputError(f"A name takes neither {option('format')} nor {option('weights')}.")
        return Group.of_graph(graphs.neighbours(source, MOST_GENERATORS)), None
    if (generators := _generators(source)) is not None:
        source, as_group = generators, True
    if as_group and weights is not None:
        raise InputError(
            f"Every element of a group counts once, so {option('weights')} is refused."
        )
    found, reading, holds = sources.read_terms(unwrap_source(source), format, weights)
    if holds == "settings" and not isinstance(found, Graph):
        if as_group:
            raise InputError("A parity system has no words, and so generates no group.")
        return Correlations(found), reading
    as_group |= holds == "generators"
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
            if not as_group and len(terms.measured):
                return terms, reading
            group = Group.generated(terms.words, terms.negative)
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
