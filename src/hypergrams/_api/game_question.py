"""What each kind of game asks of the run."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from hypergrams._api.configuration import (
    Configuration,
    origin_of,
    unwrap_configuration,
    wrap_configuration,
)
from hypergrams._api.degree_question import SystemQuestion
from hypergrams._api.game_value import Game, result_of
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._base.errors import InputError
from hypergrams._base.monitor import Progress
from hypergrams._base.wording import option
from hypergrams._base.workers import Workers
from hypergrams._core.result import Bounds, ResultData
from hypergrams._experiment.game import has_one_size, losses, with_losses
from hypergrams._experiment.two_contexts import TwoContexts
from hypergrams._io.certificate import Reader
from hypergrams._io.files import PathLike
from hypergrams._solve.options import Options
from hypergrams._solve.schedule import Schedule


class GameQuestion(SystemQuestion[Game]):
    """Its `system` is the one whose degree gives the classical value.

    Attributes:
        rules: Those of the game of two contexts, or None for the other kind.
        known: A result for the configuration, which bounds the other kind too.
    """

    def __init__(self, configuration: Configuration, rules: TwoContexts | None) -> None:
        data = unwrap_configuration(configuration)
        self.configuration, self.rules = configuration, rules
        self.known: Result | None = None
        if self.rules is not None:
            super().__init__(wrap_configuration(self.rules.system))
        else:
            one_size = has_one_size(data)
            super().__init__(configuration if one_size else wrap_configuration(with_losses(data)))

    def degree_in(self, path: PathLike) -> Result | None:
        """The result in a certificate of the configuration's degree, if that is not `system`'s."""
        if self.rules is not None or self.system is self.configuration:
            return None
        data = Reader(path).result_about(unwrap_configuration(self.configuration))
        return None if data is None else wrap_result(data, self.configuration, checked=True)

    def resumed(self, start: Any) -> ResultData | None:
        start = result_of(start) if isinstance(start, Game) else start
        if self.rules is None and self.system is not self.configuration:
            # Bounds on the degree are not bounds on this system, but their assignment is a start.
            known = start if start is None or isinstance(start, Result) else self.degree_in(start)
            if known is not None and known.configuration == self.configuration:
                self.known, start = known, None
        if self.known is not None:
            self.assignment = self.known.assignment
            if self.system is self.configuration and start is None:
                start = self.known
        return super().resumed(start)

    def work(self, options: Options, start: Bounds | None, workers: Workers) -> Schedule:
        if self.rules is not None and not (start and start.exact):
            from hypergrams._experiment.subgames import first_result  # It imports numba and scipy.

            first = first_result(self.rules)
            if first is not None and (start is None or first.lower > start.lower):
                proof = {"lower": first.lower, "argument": first.argument, "reason": first.reason}
                start = replace(start or first, **proof)  # type: ignore[arg-type]
        return super().work(options, start, workers)

    def log(self, options: str) -> dict[str, Any]:
        played = {"kind": "context-observable"}
        if self.rules is not None:
            played = {"kind": "two-contexts", "same_context": str(self.rules.same_context)}
        flags = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in played.items())
        source = origin_of(self.configuration) or "SOURCE"
        return {"command": f"hypergrams game {source} {flags} {options}", "game": played}

    def progress(self, elapsed: float, lower: int, upper: int) -> Progress:
        least, most = self.data.scaled(lower), self.data.scaled(upper)
        text = f"{self._value(most)} <= classical value <= {self._value(least)}"
        return Progress(elapsed=elapsed, text=text, lower=least, upper=most)

    def answer(self, bounds: Bounds, *, checked: bool) -> Game:
        return self.game(self.result(bounds, checked=checked))

    def game(self, result: Result) -> Game:
        """From a result for `system`; or, in the first kind of game, for the configuration."""
        data, strategies, checked = unwrap_result(result), None, result.checked
        if self.rules is None and result is self.known:
            least, most = losses(data)
            lower, upper = 1 - most, 1 - least
        else:
            lower, upper = self._value(result.upper), self._value(result.lower)
            if self.known is not None:
                known_upper = 1 - losses(unwrap_result(self.known))[0]
                if known_upper < upper:
                    upper, checked = known_upper, checked and self.known.checked
        if self.rules is not None:
            answers = self.rules.strategies(data.minus)
            assert self.rules.played(answers) == lower, "the strategies lose otherwise"
            contexts = self.configuration.contexts
            alice, bob = (tuple(map(ReadOnlyDict, map(zip, contexts, own))) for own in answers)
            strategies = alice, bob
        return Game(
            configuration=self.configuration,
            lower=lower,
            upper=upper,
            kind="context-observable" if self.rules is None else "two-contexts",
            same_context=None if self.rules is None else self.rules.same_context,
            strategies=strategies,
            checked=checked,
            _result=result,
        )

    def _value(self, violated: int | Fraction) -> Fraction:
        """The chance to win, with answers that violate this weight of `system`."""
        if self.rules is not None:
            return self.rules.value(violated)
        if self.system is not self.configuration:
            return 1 - Fraction(violated)
        size = Fraction(self.data.member_count, self.data.context_count)
        return 1 - violated / (size * self.configuration.total_weight)


class XorQuestion(SystemQuestion[Game]):
    """Each question is one equation, so the value is 1 less the degree over the total weight."""

    def __init__(self, configuration: Configuration) -> None:
        if configuration.labels is not None:
            raise InputError(
                "An XOR game is a parity system, with an equation for each question, and these are"
                f" Pauli words. For their own game, leave out {option('kind')}."
            )
        super().__init__(configuration)

    def resumed(self, start: Any) -> ResultData | None:
        return super().resumed(result_of(start) if isinstance(start, Game) else start)

    def log(self, options: str) -> dict[str, Any]:
        return {"command": f"hypergrams game SOURCE --kind xor {options}", "game": {"kind": "xor"}}

    def progress(self, elapsed: float, lower: int, upper: int) -> Progress:
        least, most = (1 - Fraction(lost, self.data.total_weight) for lost in (upper, lower))
        text = f"{least} <= classical value <= {most}"
        return Progress(
            elapsed=elapsed, text=text, lower=self.data.scaled(lower), upper=self.data.scaled(upper)
        )

    def answer(self, bounds: Bounds, *, checked: bool) -> Game:
        return self.game(self.result(bounds, checked=checked))

    def game(self, result: Result) -> Game:
        lower, upper = (
            1 - Fraction(lost) / self.system.total_weight for lost in (result.upper, result.lower)
        )
        return Game(
            configuration=self.system,
            lower=lower,
            upper=upper,
            kind="xor",
            checked=result.checked,
            _result=result,
        )
