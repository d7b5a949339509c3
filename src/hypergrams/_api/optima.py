"""`optima`: every optimal set of violated contexts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from hypergrams._analysis.optima import dimension as faces
from hypergrams._analysis.optima import whole
from hypergrams._analysis.optima.listing import Listing
from hypergrams._analysis.optima.proofs import MOST_ORBITS
from hypergrams._analysis.optima.work import OptimaWork, orbit_of_best
from hypergrams._analysis.structure import shape_of_part
from hypergrams._analysis.unsatisfied import point_degrees, tally
from hypergrams._api.configuration import origin_of, unwrap_configuration
from hypergrams._api.degree_question import SystemQuestion
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.result import Result, unwrap_result
from hypergrams._api.run import Settings, run
from hypergrams._api.source import Source, Weights, load
from hypergrams._api.table import Cell, Table
from hypergrams._base import limits
from hypergrams._base.errors import warn
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.wording import digits
from hypergrams._base.workers import Workers
from hypergrams._core.building import Rule
from hypergrams._core.configuration import Weight
from hypergrams._core.listing import Name
from hypergrams._core.result import Bounds, ResultData
from hypergrams._io.files import PathLike
from hypergrams._solve.options import Options

DEFAULT_SECONDS = 60.0


@dataclass(frozen=True, eq=False, kw_only=True)
class OptimumOrbit:
    """The sets of violated contexts that symmetries take to each other.

    Attributes:
        count: How many there are.
        result: The bounds, with an assignment that violates one. `structure` and `draw` take it.
    """

    count: int
    result: Result = field(repr=False)

    @property
    def assignment(self) -> Mapping[Name, int]:
        return self.result.assignment

    @cached_property
    def shape(self) -> str | None:
        """The name of the set, if it is made of known geometries."""
        data = unwrap_result(self.result)
        return shape_of_part(data.configuration, np.flatnonzero(data.unsatisfied))

    @cached_property
    def degree_counts(self) -> Mapping[int, int]:
        """How many observables are in each number of the violated contexts."""
        return ReadOnlyDict(tally(point_degrees(unwrap_result(self.result))))


@dataclass(frozen=True, eq=False, kw_only=True)
class Optima:
    """The sets of contexts that optimal assignments violate.

    Unless the list is `complete`, `count` is a lower bound. If `degree` is None too, the sets are
    those of the best assignment that was found, and are not known to be optimal.

    Attributes:
        result: The bounds on the degree.
        degree: None if those do not meet.
        count: How many sets are in `orbits`.
        complete: Whether it is proved that there are no others.
        orbits: The largest first. Each has its `count`, `shape`, `degree_counts`, an `assignment`,
            and that as a `result` for `structure` and `draw`.
        reason: Why the list is complete, or why it is not, in one line.
        checked: Whether the checker has confirmed the bounds, and a complete list.

    >>> found = optima("elliptic:3")
    >>> found.count, found.complete, [orbit.shape for orbit in found.orbits]
    (40, True, ['spread of 9 lines'])
    >>> found.dimension, found.polytope_dimension, found.facet
    (24, 45, False)
    """

    result: Result
    degree: Weight | None
    count: int
    complete: bool
    orbits: tuple[OptimumOrbit, ...]
    reason: str
    checked: bool
    _listings: list[Listing]
    _has_every_optimum: bool

    @property
    def exact(self) -> bool:
        """Whether the degree is known."""
        return self.result.exact

    @property
    def polytope_dimension(self) -> int:
        """That of the noncontextual polytope: the number of contexts with different members."""
        return faces.polytope_dimension(unwrap_configuration(self.result.configuration))

    @property
    def dimension(self) -> int | None:
        """The affine dimension of all the optima; None if that is not known, or is too large."""
        return self._spanned if self._has_every_optimum or self.facet else None

    @property
    def facet(self) -> bool | None:
        """Whether the inequality is a facet of that polytope; None if that is not known."""
        if self._spanned is None:
            return None
        # An inequality that every assignment meets with equality spans all of it, and is no facet.
        is_facet = self._spanned == self.polytope_dimension - 1
        if self._has_every_optimum:
            return is_facet
        has_both_signs = self.polytope_dimension < len(self.result.configuration.contexts)
        return True if is_facet and not has_both_signs else None

    @cached_property
    def _spanned(self) -> int | None:
        return None if self.degree is None else faces.face_dimension(self._listings)

    def to_csv(self) -> str:
        """The table of the orbits."""
        return table_of(self).to_csv()

    def to_latex(self) -> str:
        """The same table, as a LaTeX `tabular`."""
        return table_of(self).to_latex()

    def __repr__(self) -> str:
        if self.degree is None:
            return (
                f"<Optima: not known, since {self.result.lower} <= degree <= {self.result.upper}>"
            )
        count = digits(self.count) if self.complete else f"at least {digits(self.count)}"
        return f"<Optima: {count} of degree {self.degree}>"


def optima(
    source: Source,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Optima | Result | PathLike | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Optima:
    """List the optimal sets of violated contexts, up to symmetry.

    It proves the degree, and then the list, by exhaustion or by a census. Where neither reaches,
    it searches for more optima, and the list is not complete.

    Args:
        source: Anything that `load` takes.
        time_limit: Seconds; by default 60. With `seed`, `threads`, `save` and `monitor`, it is as
            for `degree`. The certificate of a complete list proves that too.
        start: An earlier answer, result or certificate, to resume from.

    >>> found = optima("doily")
    >>> found, found.facet
    (<Optima: 20 of degree 3>, True)
    """
    settings = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )

    def ask() -> OptimaQuestion:
        configuration = load(
            source,
            complement=complement,
            graph=graph,
            contexts=contexts,
            format=format,
            weights=weights,
        )
        limits.require_studied(len(configuration.contexts))
        return OptimaQuestion(configuration)

    return run(source, ask, settings, DEFAULT_SECONDS)


@dataclass(eq=False)
class OptimaQuestion(SystemQuestion[Optima]):
    def resumed(self, start: Any) -> ResultData | None:
        return super().resumed(start.result if isinstance(start, Optima) else start)

    def work(self, options: Options, start: Bounds | None, workers: Workers) -> OptimaWork:  # type: ignore[override]
        degree = super().work(options, start, workers)
        self._work = OptimaWork(self.data, replace(options, start=start), degree)
        return self._work

    def log(self, options: str) -> dict[str, Any]:
        return {"command": f"hypergrams optima {origin_of(self.system) or 'SOURCE'} {options}"}

    def progress(self, elapsed: float, lower: int, upper: int) -> Progress:
        least, most = self.data.scaled(lower), self.data.scaled(upper)
        text = f"{least} <= degree <= {most}" if lower < upper else self._work.stage
        return Progress(elapsed=elapsed, text=text, lower=least, upper=most)

    def answer(self, bounds: Bounds, *, checked: bool) -> Optima:
        data, known = cast(ResultData, bounds), self._work.listings
        listings = orbit_of_best(data) if known is None or not bounds.exact else list(known)
        if self._work.doubt is not None:
            warn(self._work.doubt)
        is_proved = bounds.exact and "optima" in bounds.claims
        result = self.result(bounds, checked=checked)
        orbits = [
            OptimumOrbit(
                count=size, result=self.result(replace(bounds, minus=minus), checked=False)
            )
            for minus, size in whole.whole_orbits(listings, bounds.minus, MOST_ORBITS)
        ]
        complete = is_proved and len(orbits) == whole.orbit_count(listings)
        return Optima(
            result=result,
            degree=result.lower if result.exact else None,
            count=sum(orbit.count for orbit in orbits),
            complete=complete,
            orbits=tuple(sorted(orbits, key=lambda orbit: -orbit.count)),
            reason=self._reason(bounds, listings, is_proved=is_proved, complete=complete),
            checked=checked,
            _listings=listings,
            _has_every_optimum=is_proved,
        )

    def _reason(
        self, bounds: Bounds, listings: list[Listing], *, is_proved: bool, complete: bool
    ) -> str:
        if not bounds.exact:
            return "The degree is not known, so these sets may not be optimal."
        if complete:
            kinds = {listing.argument["kind"] for listing in listings if listing.argument}
            return (
                f"Proved by {' and '.join(sorted(kinds))}." if kinds else "No context is violated."
            )
        if is_proved:
            total = digits(whole.optimum_count(listings))
            return f"The certificate proves {total} optima in all, in too many orbits to list."
        advice = next((listing.advice for listing in listings if listing.advice), None)
        if advice is None and not self._work.has_ended:
            advice = f"The run ended while {self._work.stage}."
        return advice or "No exhaustion or census reaches this, so these are what a search found."


def table_of(found: Optima, most: int | None = None) -> Table:
    """Its heading says so if the list is not complete."""
    rows: list[tuple[Cell, ...]] = []
    for number, orbit in enumerate(found.orbits[:most], 1):
        degrees = ", ".join(f"{count} of {degree}" for degree, count in orbit.degree_counts.items())
        violated = unwrap_result(orbit.result).unsatisfied_count
        rows.append((number, orbit.count, violated, orbit.shape or "", degrees))
    first = "orbit" if found.complete else "orbit (of those found)"
    if found.degree is None:
        first = "orbit (not known to be optimal)"
    return Table(
        (
            first,
            "sets" if found.complete else "sets (at least)",
            "contexts",
            "shape",
            "point degrees",
        ),
        rows,
    )
