"""The degree of a configuration, as a question for the run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, cast

from hypergrams._api.configuration import Configuration, origin_of, unwrap_configuration
from hypergrams._api.question import Answer, Question
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._api.source import Assignment, with_assignment
from hypergrams._base.monitor import Progress
from hypergrams._base.workers import Workers
from hypergrams._core import json_form
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.result import Bounds, ResultData
from hypergrams._solve.labelled import schedule_for
from hypergrams._solve.options import Options
from hypergrams._solve.schedule import Schedule

if TYPE_CHECKING:
    from hypergrams._io.certificate import Reader


@dataclass(eq=False)
class SystemQuestion(Question[Answer]):
    """One whose certificate is that of the degree of `system`, which goes to the solver.

    Attributes:
        assignment: The user's own, to start from.
    """

    system: Configuration
    assignment: Assignment | None = None

    @property
    def data(self) -> ConfigurationData:
        return unwrap_configuration(self.system)

    def resumed(self, start: Any) -> ResultData | None:
        """The lower bound of `start`, with the better of its assignment and the user's own."""
        results = []
        if start is not None:
            from hypergrams._api.certificates import transfer  # It imports the readers.

            results.append(transfer(start, self.system))
        if self.assignment is not None:
            results.append(with_assignment(results[0] if results else self.system, self.assignment))
        return unwrap_result(min(results, key=lambda result: result.upper)) if results else None

    def work(self, options: Options, start: Bounds | None, workers: Workers) -> Schedule:
        own_pool = [start.search_state] if start and start.search_state else []
        return schedule_for(
            self.data, replace(options, start=start, pools=[*own_pool, *options.pools])
        )

    def result(self, bounds: Bounds, *, checked: bool) -> Result:
        return wrap_result(cast(ResultData, bounds), self.system, checked=checked)

    def evidence(self, bounds: Bounds) -> dict[str, Any]:
        return json_form.evidence(json_form.encode(self.data), bounds)

    def read(self, certificate: "Reader") -> ResultData | None:
        return certificate.result_about(self.data)

    def size(self) -> tuple[int, int]:
        data = self.data
        is_implied = isinstance(data, ImpliedConfiguration)
        numbers = 0 if is_implied else data.member_count + 4 * data.context_count
        return numbers, data.vertices * (data.qubits or 1)


@dataclass(eq=False, kw_only=True)
class DegreeQuestion(SystemQuestion[Result]):
    """With the options that only `degree` has."""

    steps: int | None = None
    target: Fraction | None = None
    provers: frozenset[str] | None = None
    pools: Sequence[dict[str, Any]] = ()

    def work(self, options: Options, start: Bounds | None, workers: Workers) -> Schedule:
        target = None if self.target is None else self.target // self.data.unit
        own = replace(
            options, steps=self.steps, target=target, provers=self.provers, pools=self.pools
        )
        return super().work(own, start, workers)

    def log(self, options: str) -> dict[str, Any]:
        words = [f"hypergrams degree {origin_of(self.system) or 'SOURCE'} {options}"]
        if self.steps is not None:
            words.append(f"--steps {self.steps}")
        if self.target is not None:
            words.append(f"--target {self.target}")
        if self.provers is not None:
            words.append(f"--provers {','.join(sorted(self.provers)) or 'none'}")
        if self.assignment is not None:
            words.append("--assignment FILE")
        return {"command": " ".join(words + ["--pool CERT"] * len(self.pools))}

    def progress(self, elapsed: float, lower: int, upper: int) -> Progress:
        least, most = self.data.scaled(lower), self.data.scaled(upper)
        return Progress(
            elapsed=elapsed, text=f"{least} <= degree <= {most}", lower=least, upper=most
        )

    def answer(self, bounds: Bounds, *, checked: bool) -> Result:
        return self.result(bounds, checked=checked)
