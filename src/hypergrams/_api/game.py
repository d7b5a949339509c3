"""`game`: the nonlocal games of a configuration."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from hypergrams._api.certificates import NOT_THE_SOURCE, load_certificate, save_certificate
from hypergrams._api.configuration import (
    Configuration,
    unwrap_configuration,
)
from hypergrams._api.degree import DEFAULT_SECONDS
from hypergrams._api.game_question import GameQuestion, XorQuestion
from hypergrams._api.game_value import Game, Kind, result_of
from hypergrams._api.result import Result
from hypergrams._api.run import Settings, one_path, run
from hypergrams._api.source import Source, Weights, configuration_of
from hypergrams._base.errors import CertificateError, InputError, shorten
from hypergrams._base.monitor import Monitor
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.weights import exact
from hypergrams._experiment.game import has_one_size
from hypergrams._experiment.parties import parties_of
from hypergrams._experiment.two_contexts import TwoContexts
from hypergrams._io.files import PathLike

Chance = Fraction | float | str

LONGER_SECONDS = 60.0
NOT_THE_GAME = "configuration: it is not that of this game on the source."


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
            return without_run(XorQuestion(read()).game(source), settings)
        return run(source, lambda: XorQuestion(read()), settings, LONGER_SECONDS)
    return game_for(source, lambda: _question(read(), chance), chance, settings)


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


def _question(configuration: Configuration, chance: Fraction | None) -> GameQuestion:
    rules = None if chance is None else TwoContexts(unwrap_configuration(configuration), chance)
    return GameQuestion(configuration, rules)


def game_for(
    source: object, ask: Callable[[], GameQuestion], chance: Fraction | None, settings: Settings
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
        return without_run(XorQuestion(configuration).game(result), settings)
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
    if settings.save is not None and (result := result_of(found)) is not None:
        save_certificate(result, settings.save)
    return found
