"""`inequality`: the weights on the contexts that tolerate the most error."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from hypergrams._analysis.weighing.weighted import best_of_both, rate_of, upper_of
from hypergrams._analysis.weighing.work import WeighingWork
from hypergrams._api.configuration import Configuration, origin_of, unwrap_configuration
from hypergrams._api.degree_question import DegreeQuestion
from hypergrams._api.question import Question
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._api.run import Settings, run
from hypergrams._api.source import Source, Weights, load
from hypergrams._base import limits
from hypergrams._base.errors import InputError, warn
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.workers import Workers
from hypergrams._core import json_form
from hypergrams._core.building import Rule
from hypergrams._core.configuration import Weight
from hypergrams._core.result import Bounds, ResultData
from hypergrams._core.transfer import transfer_result
from hypergrams._core.weights import without_weights
from hypergrams._io.files import PathLike
from hypergrams._solve.options import Options

if TYPE_CHECKING:
    from hypergrams._io.certificate import Reader

DEFAULT_SECONDS = 60.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Inequality:
    """Bounds on the greatest error that any weights tolerate, and weights that reach the lower.

    The tolerated error of some weights is twice their degree over their total.

    Attributes:
        configuration: The source.
        weights: A whole number for each of its contexts, which may be 0.
        lower: What these weights are proved to tolerate.
        upper: No weights tolerate more.
        result: The bounds on the degree under these weights. `score` and `game` take it.
        advice: Why the interval is still open, if something in particular keeps it so.
        checked: Whether the checker has confirmed both sides.

    >>> import hypergrams
    >>> found = inequality(hypergrams.load("doily").contexts[1:])
    >>> found, sum(found.weights), found.degree, found.noncontextual_bound
    (<Inequality: tolerated error 1/3>, 6, 1, 4)
    """

    configuration: Configuration
    weights: tuple[int, ...]
    lower: Fraction
    upper: Fraction
    result: Result
    advice: str | None
    checked: bool

    @property
    def exact(self) -> bool:
        """Whether the bounds meet, so that no weights are better than these."""
        return self.lower == self.upper

    @property
    def fractions(self) -> Mapping[str, str]:
        """`lower` and `upper` as text."""
        return ReadOnlyDict(lower=str(self.lower), upper=str(self.upper))

    @property
    def weighted(self) -> Configuration:
        """The contexts whose weight is not 0, with their weights. It is a source for `circuits`."""
        return self.result.configuration

    @property
    def total_weight(self) -> int:
        """The sum of the weights: the value in quantum theory, if there are Pauli words."""
        return sum(self.weights)

    @property
    def degree(self) -> Weight | None:
        """The degree under these weights; None if `result` has only an interval."""
        return self.result.lower if self.result.exact else None

    @property
    def noncontextual_bound(self) -> Weight:
        """Under these weights. It is proved, even where the degree is not known."""
        return self.result.noncontextual_bound

    def __repr__(self) -> str:
        if self.exact:
            return f"<Inequality: tolerated error {self.lower}>"
        return f"<Inequality: {self.lower} <= tolerated error <= {self.upper}>"


def inequality(
    source: Source,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Inequality | Result | PathLike | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Inequality:
    """Find the whole weights that tolerate the most error, and prove that no others do better.

    Among the best weights it looks for a small total, but does not prove that the least.

    Args:
        source: Anything that `load` takes. Weights of its own are replaced, with a warning.
        time_limit: Seconds; by default 60. With `seed`, `threads`, `save` and `monitor`, it is as
            for `degree`. The certificate is also a source, for the weighted contexts.
        start: An earlier answer or its certificate; or a result for the degree of the source.

    >>> found = inequality("doily")
    >>> found.exact, found.lower, set(found.weights)
    (True, Fraction(2, 5), {1})
    """
    settings = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )

    def ask() -> InequalityQuestion:
        configuration = load(
            source,
            complement=complement,
            graph=graph,
            contexts=contexts,
            format=format,
            weights=weights,
        )
        limits.require_studied(len(configuration.contexts))
        if unwrap_configuration(configuration).is_weighted:
            warn("The source has weights of its own, and the best weights replace them.")
        return InequalityQuestion(configuration)

    return run(source, ask, settings, DEFAULT_SECONDS)


class InequalityQuestion(Question[Inequality]):
    """Its bounds are on the degree under the best weights so far, and claim a ceiling for all."""

    def __init__(self, configuration: Configuration) -> None:
        self._configuration = configuration
        self._source = without_weights(unwrap_configuration(configuration))

    def resumed(self, start: Any) -> ResultData | None:
        if start is None:
            return None
        if isinstance(start, Inequality | Result):
            found, place = (
                unwrap_result(start.result if isinstance(start, Inequality) else start),
                "",
            )
        else:
            from hypergrams._io import certificate  # Here, so that other runs start sooner.

            found, place = certificate.read(start), f"{start}: "
        if self._is_ours(found):
            return found
        try:
            return transfer_result(replace(found, claims={}), self._source, place)
        except InputError:
            if "weighting" not in found.claims:
                raise
            raise InputError(
                f"{place}these are the weights of another source, or of this one in another order."
            ) from None

    def work(self, options: Options, start: Bounds | None, workers: Workers) -> WeighingWork:
        self._work = WeighingWork(self._source, options, cast(ResultData | None, start))
        return self._work

    def log(self, options: str) -> dict[str, Any]:
        source = origin_of(self._configuration) or "SOURCE"
        return {"command": f"hypergrams inequality {source} {options}"}

    def progress(self, elapsed: float, lower: int, upper: int) -> Progress:
        least, most = self._work.errors()
        text = f"tolerated error from about {float(least):.4f} to {float(most):.4f}"
        return Progress(elapsed=elapsed, text=text, lower=least, upper=most)

    def answer(self, bounds: Bounds, *, checked: bool) -> Inequality:
        data, count = cast(ResultData, bounds), self._source.context_count
        weights = np.zeros(count, np.int64)
        contexts = bounds.claims["weighting"].get("contexts", range(count))
        weights[contexts] = data.configuration.system.context_weights()
        lower, upper = 2 * rate_of(data), upper_of(bounds)
        return Inequality(
            configuration=self._configuration,
            weights=tuple(weights.tolist()),
            lower=lower,
            upper=upper,
            result=wrap_result(data, checked=checked),
            advice=self._work.advice if lower < upper and self._work.advice else None,
            checked=checked,
        )

    def evidence(self, bounds: Bounds) -> dict[str, Any]:
        return json_form.evidence(json_form.encode(cast(ResultData, bounds).configuration), bounds)

    def read(self, certificate: "Reader") -> ResultData | None:
        if "weighting" not in certificate.data:
            return None
        found = certificate.result(certificate.proved())
        return found if self._is_ours(found) else None

    def best_of(self, held: Bounds, new: Bounds) -> Bounds:
        return best_of_both(cast(ResultData, held), cast(ResultData, new))

    def size(self) -> tuple[int, int]:
        numbers, letters = DegreeQuestion(self._configuration).size()
        return 2 * numbers, 2 * letters

    def _is_ours(self, found: ResultData) -> bool:
        """Whether it has whole weights on some contexts of this source, in this order."""
        claim = found.claims.get("weighting")
        if claim is None or "bell" in claim["configuration"] or found.configuration.unit != 1:
            return False
        if not json_form.decode(claim["configuration"]).same(self._source):
            return False
        part = self._source.part(np.array(claim.get("contexts", range(self._source.context_count))))
        return part[0].same(without_weights(found.configuration))
