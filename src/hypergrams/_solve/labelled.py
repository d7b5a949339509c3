"""Solving a parity system with Pauli words that satisfy it, so that every method applies."""

from dataclasses import replace

import numpy as np

from hypergrams._base.errors import NoWordsError
from hypergrams._core import solution
from hypergrams._core.configuration import ConfigurationData, ListedConfiguration
from hypergrams._core.even_sets import even_basis
from hypergrams._core.result import Bounds, ResultData
from hypergrams._core.symmetry.matching import Matching
from hypergrams._core.transfer import transfer_along
from hypergrams._solve.options import Options
from hypergrams._solve.provers.exhaustion import MEDIUM_RANK
from hypergrams._solve.schedule import Schedule

_MOST_DIMENSION = 25  # That of the lines on 12 qubits.
# Finding the even sets is quick on this many vertices. More are tried only among very many lines.
_FEW_VERTICES, _MOST_VERTICES = 600, 17_000
_LINES_A_VERTEX, _MANY_LINES_A_VERTEX = 2, 50


def schedule_for(configuration: ConfigurationData, options: Options) -> Schedule:
    """One whose results are about this configuration."""
    is_settled = options.start is not None and options.start.exact
    found = None if is_settled or options.provers is not None else _useful_words(configuration)
    return (
        Schedule(configuration, options)
        if found is None
        else _Labelled(configuration, found, options)
    )


def _useful_words(configuration: ConfigurationData) -> solution.Solution | None:
    """The methods that need words are for many unweighted lines among distinct points."""
    vertices, count = configuration.vertices, configuration.context_count
    if configuration.words is not None or not MEDIUM_RANK < vertices <= _MOST_VERTICES:
        return None
    needed = _LINES_A_VERTEX if vertices <= _FEW_VERTICES else _MANY_LINES_A_VERTEX
    if (
        count < needed * vertices
        or configuration.weights is not None
        or not configuration.has_only_triples
    ):
        return None
    basis = even_basis(configuration.system)
    if not vertices.bit_length() <= len(basis) <= _MOST_DIMENSION:
        return None
    try:
        found = solution.solve(configuration, basis)
    except NoWordsError:
        return None
    return found if found.words.are_points() else None


class _Labelled(Schedule):
    def __init__(
        self, system: ConfigurationData, found: solution.Solution, options: Options
    ) -> None:
        self._system = system
        self._matching = Matching(np.arange(system.vertices), found.minus)
        labelled = ListedConfiguration(system.system.flipped(found.minus), found.words)
        start = self._start = options.start
        if start is not None:
            # Its argument is about the system, and is used again only if no better one is found.
            trivial = {"kind": "trivial"}
            start = Bounds(
                lower=0,
                upper=start.upper,
                argument=trivial,
                reason="",
                minus=start.minus ^ found.minus,
            )
        super().__init__(labelled, replace(options, start=start))

    def bounds(self) -> tuple[int, int]:
        lower, upper = super().bounds()
        return max(lower, 0 if self._start is None else self._start.lower), upper

    def result(self) -> ResultData:
        result, start = transfer_along(self._matching, super().result(), self._system), self._start
        if start is not None and start.lower >= result.lower:
            return replace(result, lower=start.lower, argument=start.argument, reason=start.reason)
        return replace(result, reason=f"{result.reason}, with Pauli words that satisfy the system")
