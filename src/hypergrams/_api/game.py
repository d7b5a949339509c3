"""`game`: the nonlocal games of a configuration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Literal

from hypergrams._algebra.words import transposed
from hypergrams._api.certificates import NOT_THE_SOURCE, load_certificate, save_certificate
from hypergrams._api.configuration import (
    Configuration,
    origin_of,
    unwrap_configuration,
    wrap_configuration,
)
from hypergrams._api.degree import DEFAULT_SECONDS
from hypergrams._api.degree_question import SystemQuestion
from hypergrams._api.fingerprint import fingerprint_of
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._api.run import Settings, one_path, run
from hypergrams._api.source import Source, Weights, configuration_of
from hypergrams._base.errors import CertificateError, InputError, shorten
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.wording import option
from hypergrams._base.workers import Workers
from hypergrams._core.building import Rule
from hypergrams._core.listing import Name
from hypergrams._core.result import Bounds, ResultData
from hypergrams._core.solution import solution_if_any
from hypergrams._core.weights import exact
from hypergrams._experiment.bell.quantum import Quantum, of_settings
from hypergrams._experiment.game import has_one_size, losses, with_losses
from hypergrams._experiment.parties import parties_of
from hypergrams._experiment.two_contexts import TwoContexts
from hypergrams._io.certificate import Reader
from hypergrams._io.files import PathLike
from hypergrams._solve.options import Options
from hypergrams._solve.schedule import Schedule

Kind = Literal["context-observable", "two-contexts", "xor"]
Chance = Fraction | float | str
Strategy = tuple[Mapping[Name, int], ...]

LONGER_SECONDS = 60.0
NOT_THE_GAME = "configuration: it is not that of this game on the source."


@dataclass(frozen=True, eq=False, kw_only=True)
class Game:
    """`lower <= classical value <= upper`, and the quantum strategy that always wins.

    Alice is asked a random context. She answers 1 or -1 for each of its observables, and her
    answers must multiply to the product of the unsigned words. Bob is asked one observable of it;
    or, in the game of two contexts, a context too. They win if they agree wherever both answer.

    In an XOR game each variable is one player's answer to one question. The players are asked the
    variables of a random context, and win if their answers multiply to its sign.

    Attributes:
        configuration: What the game is played on.
        lower: The chance that the classical strategy of `assignment` or `strategies` wins.
        upper: No classical strategy wins more often than this; proved.
        kind: "context-observable", "two-contexts", "xor", or "arrays" for `game_from_arrays`.
        same_context: In the game of two contexts, the chance that both are asked the same one.
        strategies: In that game, Alice's and Bob's classical answers, for each context in order.
        answers: In a game from arrays, Alice's and Bob's classical answer to each question.
        checked: Whether the checker has confirmed the bounds of the parity system behind these.

    >>> doily = game("doily")
    >>> doily.lower, doily.exact, doily.quantum_value, doily.bell_pairs
    (Fraction(14, 15), True, 1, 2)
    """

    configuration: Configuration
    lower: Fraction
    upper: Fraction
    kind: Kind | Literal["arrays"] = "context-observable"
    same_context: Fraction | None = None
    strategies: tuple[Strategy, Strategy] | None = None
    answers: tuple[tuple[int, ...], tuple[int, ...]] | None = None
    checked: bool = False
    _result: Result | None = None  # For the parity system that was solved.

    @cached_property
    def fingerprint(self) -> str | None:
        """That of the parity system, which `verify` gives for this game's certificate."""
        if self._result is None:
            return None
        return fingerprint_of(unwrap_configuration(self._result.configuration))

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    @cached_property
    def assignment(self) -> Mapping[Name, int] | None:
        """Bob's classical answers. Alice's too, but for one that she flips if the sign needs it.

        In an XOR game it has every player's answers. It is None where there are `strategies` or
        `answers`.
        """
        has_one = self.strategies is None and self.answers is None
        return self._result.assignment if self._result and has_one else None

    @property
    def quantum_value(self) -> int | float | None:
        """A chance that quantum players reach; None if none is known beyond the classical.

        It is 1 if there are Pauli words. For an XOR game of two players it is Tsirelson's value, in
        floating point.
        """
        if self.kind != "arrays" and (self.lower == 1 or self.alice is not None):
            return 1
        value = self._tsirelson.value
        return None if value is None else (1 + value / self.configuration.total_weight) / 2

    @property
    def quantum_bound(self) -> int | Fraction | None:
        """No quantum players win more often than this, exactly; None if nothing is proved."""
        if (bound := self._tsirelson.bound) is not None:
            return (1 + Fraction(bound) / self.configuration.total_weight) / 2
        return 1 if self.quantum_value == 1 else None

    @property
    def bell_pairs(self) -> int | None:
        """The quantum players share this many copies of |00> + |11>; None without `alice`."""
        return None if self.alice is None else len(next(iter(self.alice.values())).lstrip("-"))

    @cached_property
    def alice(self) -> Mapping[Name, str] | None:
        """The word that Alice measures for each observable.

        For a parity system these are the signed words of `label`, or None if it finds none. They
        are None in an XOR game, and in a game from arrays.
        """
        data = unwrap_configuration(self.configuration)
        if self.kind in ("xor", "arrays"):
            return None
        if data.labels is not None:
            return ReadOnlyDict(zip(data.observables, data.labels, strict=True))
        solution = solution_if_any(data)
        if solution is None:
            return None
        return ReadOnlyDict(zip(data.observables, solution.signed_words(), strict=True))

    @cached_property
    def bob(self) -> Mapping[Name, str] | None:
        """The transposes of `alice`, which Bob measures: each Y brings a minus sign."""
        if self.alice is None:
            return None
        return ReadOnlyDict((name, transposed(word)) for name, word in self.alice.items())

    @cached_property
    def _tsirelson(self) -> Quantum:
        data = unwrap_configuration(self.configuration)
        return of_settings(data, parties_of(data)) if self.kind == "xor" else Quantum(None, None)

    def __repr__(self) -> str:
        if self.exact:
            return f"<Game: classical value {self.lower}>"
        return f"<Game: {self.lower} <= classical value <= {self.upper}>"


def game(
    source: Result | Source,
    *,
    kind: Kind = "context-observable",
    same_context: Chance | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Game | Result | PathLike | None = None,
    monitor: Monitor | None = None,
    certificate: PathLike | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Game:
    """A nonlocal game on a result, or on anything that `load` takes.

    With contexts of k observables, the first kind has the classical value
    1 - degree / (k * contexts). Otherwise the value is the degree of a weighted parity system. A
    context is asked in proportion to its weight, and two to the product of their weights.

    Args:
        source: A result, or anything that `load` takes.
        kind: Whether Bob is asked one observable of Alice's context, or a context that shares one;
            or "xor", for the game in which each context is a question for several players.
        same_context: For two contexts: the chance of asking both the same one, such as "1/7".
        time_limit: By default 10 seconds, or 60 for the others. With `seed`, `threads`, `save`,
            `start` and `monitor`, it is as for `degree`.
        certificate: Another name for `save`.

    >>> square = game("square")
    >>> square, square.quantum_value, square.alice["YY"], square.bob["YY"]
    (<Game: classical value 17/18>, 1, 'YY', 'YY')
    >>> game("square", kind="two-contexts")
    <Game: classical value 8/9>
    """
    settings = Settings(
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        save=one_path(save, certificate),
        start=start,
        monitor=monitor,
    )
    read = partial(
        configuration_of,
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    chance = checked_chance(kind, same_context)
    if kind == "xor":
        if isinstance(source, Result) and start is None:
            return without_run(_XorQuestion(read()).game(source), settings)
        return run(source, lambda: _XorQuestion(read()), settings, LONGER_SECONDS)
    return game_for(source, lambda: _question(read(), chance), chance, settings)


def result_of(found: Game) -> Result | None:
    """The bounds on the parity system that was solved."""
    return found._result


def may_mean_xor(found: Game) -> bool:
    """Whether it is another game, on a parity system whose variables split among players."""
    data = unwrap_configuration(found.configuration)
    is_plain = found.kind == "context-observable" and data.words is None
    return is_plain and has_one_size(data) and parties_of(data) is not None


def checked_chance(kind: object, same_context: object) -> Fraction | None:
    """The chance of the same context in the game of two contexts; None for the other kind."""
    if kind not in (None, "context-observable", "two-contexts", "xor"):
        fault = f"takes context-observable, two-contexts or xor, not '{shorten(kind)}'."
        raise InputError(f"{option('kind')} {fault}")
    if kind != "two-contexts":
        if same_context is not None:
            raise InputError(f"{option('same_context')} needs {option('kind', 'two-contexts')}.")
        return None
    chance = exact(0 if same_context is None else same_context)
    if chance is None or not 0 <= chance <= 1:
        fault = f"is a chance from 0 to 1, such as 1/7; not '{shorten(same_context)}'."
        raise InputError(f"{option('same_context')} {fault}")
    return chance


def default_seconds(kind: object) -> float:
    return LONGER_SECONDS if kind in ("two-contexts", "xor") else DEFAULT_SECONDS


def _question(configuration: Configuration, chance: Fraction | None) -> "GameQuestion":
    rules = None if chance is None else TwoContexts(unwrap_configuration(configuration), chance)
    return GameQuestion(configuration, rules)


def game_for(
    source: object, ask: Callable[[], "GameQuestion"], chance: Fraction | None, settings: Settings
) -> Game:
    """The game, which a result that is its source may settle without a run."""
    if not isinstance(source, Result) or chance is not None:
        return run(source, ask, settings, DEFAULT_SECONDS if chance is None else LONGER_SECONDS)
    question = ask()
    question.known = source
    found = question.game(source)
    has_own_system = question.system is not question.configuration
    if (
        settings.save is not None
        or settings.start is not None
        or (has_own_system and not found.exact)
    ):
        return run(source, lambda: question, settings, DEFAULT_SECONDS)
    return found


def load_game(
    path: PathLike, configuration: Configuration, kind: Any, same_context: Any, **options: Any
) -> Game:
    """The game that a certificate proves. One of the degree may need a run to become the game's."""
    settings = Settings(**options)
    chance = checked_chance(kind, same_context)
    if kind == "xor":
        result = load_certificate(path, configuration)
        return without_run(_XorQuestion(configuration).game(result), settings)
    question = _question(configuration, chance)
    if (known := question.degree_in(path)) is not None:
        if settings.monitor is not None:
            settings.monitor.notice(
                f"{path} bounds the degree; the game's own search starts from it."
            )
        return game_for(known, lambda: question, None, settings)
    try:
        result = load_certificate(path, question.system)
    except CertificateError as error:
        raise CertificateError(str(error).replace(NOT_THE_SOURCE, NOT_THE_GAME)) from None
    return without_run(question.game(result), settings)


def without_run(found: Game, settings: Settings) -> Game:
    """A game whose value is known already, saved if the settings ask for that."""
    settings.warn_if_unused()
    if settings.save is not None and found._result is not None:
        save_certificate(found._result, settings.save)
    return found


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
        start = start._result if isinstance(start, Game) else start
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


class _XorQuestion(SystemQuestion[Game]):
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
