"""`game`: the nonlocal games of a configuration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Literal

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
from hypergrams._core.weights import exact
from hypergrams._experiment.game import has_one_size, losses, with_losses
from hypergrams._experiment.two_contexts import TwoContexts
from hypergrams._io.certificate import Reader
from hypergrams._io.files import PathLike
from hypergrams._solve.options import Options
from hypergrams._solve.schedule import Schedule

Kind = Literal["context-observable", "two-contexts"]
Chance = Fraction | float | str
Strategy = tuple[Mapping[Name, int], ...]

_TWO_CONTEXTS_SECONDS = 60.0
NOT_THE_GAME = "configuration: it is not that of this game on the source."


@dataclass(frozen=True, eq=False, kw_only=True)
class Game:
    """`lower <= classical value <= upper`, and the quantum strategy that always wins.

    Alice is asked a random context. She answers 1 or -1 for each of its observables, and her
    answers must multiply to the product of the unsigned words. Bob is asked one observable of it;
    or, in the game of two contexts, a context too. They win if they agree wherever both answer.

    Attributes:
        configuration: What the game is played on.
        lower: The chance that the classical strategy of `assignment` or `strategies` wins.
        upper: No classical strategy wins more often than this; proved.
        kind: "context-observable" or "two-contexts".
        same_context: In the game of two contexts, the chance that both are asked the same one.
        strategies: In that game, Alice's and Bob's classical answers, for each context in order.
        checked: Whether the checker has confirmed the bounds of the parity system behind these.

    >>> doily = game("doily")
    >>> doily.lower, doily.exact, doily.quantum_value, doily.bell_pairs
    (Fraction(14, 15), True, 1, 2)
    """

    configuration: Configuration
    lower: Fraction
    upper: Fraction
    kind: Kind = "context-observable"
    same_context: Fraction | None = None
    strategies: tuple[Strategy, Strategy] | None = None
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

        It is None for the game of two contexts, which has `strategies`.
        """
        return self._result.assignment if self._result and self.strategies is None else None

    @property
    def quantum_value(self) -> int | None:
        """1; or None, unknown, for a parity system that no classical strategy always wins."""
        return None if self.bell_pairs is None and self.lower < 1 else 1

    @property
    def bell_pairs(self) -> int | None:
        """The quantum players share this many copies of |00> + |11>; None for a parity system."""
        return self.configuration.qubits

    @cached_property
    def alice(self) -> Mapping[Name, str] | None:
        """The word that Alice measures for each observable; None for a parity system."""
        labels = self.configuration.labels
        if labels is None:
            return None
        return ReadOnlyDict(zip(self.configuration.observables, labels, strict=True))

    @cached_property
    def bob(self) -> Mapping[Name, str] | None:
        """The transposes of `alice`, which Bob measures: each Y brings a minus sign."""
        if self.alice is None:
            return None
        return ReadOnlyDict(
            (name, f"-{word}" if word.count("Y") % 2 else word) for name, word in self.alice.items()
        )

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
        kind: Whether Bob is asked one observable of Alice's context, or a context that shares one.
        same_context: For two contexts: the chance of asking both the same one, such as "1/7".
        time_limit: By default 10 seconds, or 60 for two contexts. With `seed`, `threads`, `save`,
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
    return game_for(source, lambda: _question(read(), chance), chance, settings)


def checked_chance(kind: object, same_context: object) -> Fraction | None:
    """The chance of the same context in the game of two contexts; None for the other kind."""
    if kind not in (None, "context-observable", "two-contexts"):
        fault = f"takes context-observable or two-contexts, not '{shorten(kind)}'."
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
    return _TWO_CONTEXTS_SECONDS if kind == "two-contexts" else DEFAULT_SECONDS


def _question(configuration: Configuration, chance: Fraction | None) -> "GameQuestion":
    rules = None if chance is None else TwoContexts(unwrap_configuration(configuration), chance)
    return GameQuestion(configuration, rules)


def game_for(
    source: object, ask: Callable[[], "GameQuestion"], chance: Fraction | None, settings: Settings
) -> Game:
    """The game, which a result that is its source may settle without a run."""
    if not isinstance(source, Result) or chance is not None:
        return run(
            source, ask, settings, DEFAULT_SECONDS if chance is None else _TWO_CONTEXTS_SECONDS
        )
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
    question = _question(configuration, checked_chance(kind, same_context))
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
