"""A configuration as the sum of its connected components, each of which is solved alone."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.result import ResultData
from hypergrams._solve.component import ComponentWork
from hypergrams._solve.options import Options
from hypergrams._solve.problem import Problem, components
from hypergrams._solve.provers.exhaustion import is_tiny
from hypergrams._solve.provers.interface import NO_BOUND, Bound, Repeats

_CHOSEN_PROVERS = "Only the provers that you chose were tried. The others may prove more."
# Exhaustion settles a component of this many vertices in less time than relabelling it takes.
_TINY_VERTICES = 12


class _Placed(NamedTuple):
    """A component, where it lies in the whole, and how many contexts it violated at the start."""

    work: ComponentWork
    contexts: Indices | None  # None if it is the whole.
    vertices: Indices | slice
    initial_upper: int


class Whole:
    """One thread adds and changes the components, while any may call `bounds` and `result`."""

    def __init__(self, configuration: ConfigurationData, options: Options) -> None:
        self._configuration = configuration
        self._options = options
        self.is_tiny = options.provers is None and is_tiny(configuration)
        self._placed: list[_Placed] = []
        self._repeats = Repeats()
        start = options.start
        if start is None:
            self._initial_bound = NO_BOUND
            self._initial_minus = np.zeros(configuration.vertices, np.bool_)
            self._initial_upper = configuration.violated_by_all_plus()
        else:
            self._initial_bound = Bound(start.lower, start.argument, start.reason)
            self._initial_minus, self._initial_upper = start.minus, start.upper
        # Running sums, since there may be thousands of components.
        self._lower, self._upper = 0, self._initial_upper

    def bounds(self) -> tuple[int, int]:
        return max(self._lower, self._initial_bound.value), self._upper

    def split(self) -> Iterator[ComponentWork]:
        """Relabel and add each component in turn, apart from those with nothing to gain."""
        whole, minus = self._configuration, self._initial_minus
        found = components(whole)
        if found is None:
            work = self._add(whole, None, slice(None), self._initial_upper)
            with self.changing(work):
                work.accept(self._initial_bound)
            yield work
            return
        has_start = minus.any()
        settled: dict[tuple[bytes, ...], ComponentWork] = {}
        for contexts in found:
            if not (has_start or whole.system.negative[contexts].any()):
                continue
            system, vertices = whole.system.part(contexts)
            initial_upper = system.violated(minus[vertices])
            if system.vertices > _TINY_VERTICES or self._options.provers is not None:
                yield self._add(whole.part(contexts)[0], contexts, vertices, initial_upper)
            elif (key := _key_of(system)) in settled and not settled[key].open:
                self._place(_Placed(settled[key], contexts, vertices, initial_upper))
            else:
                part = ParityConfiguration.numbered(system)
                settled[key] = self._add(part, contexts, vertices, initial_upper)
                yield settled[key]

    @contextmanager
    def changing(self, work: ComponentWork) -> Iterator[None]:
        """Any change to a component's bounds is made within this, to keep the sums right."""
        lower, upper = work.standing.lower, work.standing.upper
        yield
        self._lower += work.standing.lower - lower
        self._upper += work.standing.upper - upper

    def result(self, search_state: dict[str, Any] | None) -> ResultData:
        """The best so far, on the user's own labels."""
        placed = list(self._placed)
        minus, upper = self._initial_minus.copy(), self._initial_upper
        for work, _, vertices, initial_upper in placed:
            violated, values = work.best
            minus[vertices] = values ^ work.problem.flips
            upper += violated - initial_upper
        # An assignment of the whole, on the user's own labels, has been counted exactly already.
        if any(entry.contexts is not None or entry.work.problem.flips.any() for entry in placed):
            assert self._configuration.violated(minus) == upper, "transfer changed the count"
        bound = max(_sum_of_bounds(placed), self._initial_bound, key=lambda bound: bound.value)
        advice = [entry.work.standing.advice for entry in placed if entry.work.open]
        if self._options.provers is not None and bound.value < upper:
            advice.append(_CHOSEN_PROVERS)
        return ResultData(
            configuration=self._configuration,
            lower=bound.value,
            upper=upper,
            reason=bound.summary,
            advice=next(filter(None, advice), None),
            minus=minus,
            argument=bound.argument,
            search_state=search_state,
        )

    def _add(
        self,
        part: ConfigurationData,
        contexts: Indices | None,
        vertices: Indices | slice,
        initial_upper: int,
    ) -> ComponentWork:
        start = None if self._options.start is None else self._initial_minus[vertices]
        problem = Problem.as_given(part) if self.is_tiny else Problem.of(part)
        work = ComponentWork(problem, self._options, start, self._repeats)
        self._place(_Placed(work, contexts, vertices, initial_upper))
        return work

    def _place(self, entry: _Placed) -> None:
        self._placed.append(entry)
        self._lower += entry.work.standing.lower
        self._upper += entry.work.standing.upper - entry.initial_upper


def _key_of(system: ParitySystem) -> tuple[bytes, ...]:
    """Equal for components that are the same problem, vertex by vertex."""
    arrays = system.offsets, system.members, system.negative, system.context_weights()
    return tuple(array.tobytes() for array in arrays)


def _sum_of_bounds(placed: Sequence[_Placed]) -> Bound:
    """Components share no context, so they form a packing in which each has weight 1."""
    proved = [(entry.contexts, entry.work.bound) for entry in placed]
    if len(proved) == 1 and proved[0][0] is None:
        return proved[0][1]
    proved = [(contexts, bound) for contexts, bound in proved if bound.value]
    if not proved:
        return NO_BOUND
    pieces = [
        {
            "contexts": np.asarray(contexts).tolist(),
            "weight": 1,
            "degree": bound.value,
            "argument": bound.argument,
        }
        for contexts, bound in proved
    ]
    largest = max((bound for _, bound in proved), key=lambda bound: bound.value).summary
    summary = (
        f"the sum over {len(pieces):,} contextual components, the largest by {largest}"
        if len(pieces) > 1
        else f"{largest}, in its one contextual component"
    )
    argument = {"kind": "packing", "denominator": 1, "pieces": pieces}
    return Bound(sum(bound.value for _, bound in proved), argument, summary)
