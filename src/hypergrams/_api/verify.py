"""`verify`: the checker's verdict on a certificate, and whether that is about a given source."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from hypergrams._api.certificates import NOT_THE_SOURCE, checked_budget
from hypergrams._api.configuration import (
    Configuration,
    reading_of,
    unwrap_configuration,
    wrap_configuration,
)
from hypergrams._api.game import NOT_THE_GAME, Chance, checked_chance
from hypergrams._api.game_value import Kind
from hypergrams._api.source import Source, Weights, load, refuse_options
from hypergrams._base.errors import CertificateError, InputError
from hypergrams._base.wording import option
from hypergrams._checker import games, report
from hypergrams._checker.certificate import Proved
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData, Weight
from hypergrams._core.result import ResultData
from hypergrams._core.symmetry.matching import match_by_name
from hypergrams._core.transfer import reorder_result
from hypergrams._experiment.bell.terms import Correlations
from hypergrams._io.certificate import Reader
from hypergrams._io.files import PathLike
from hypergrams._io.source import Reading

as_text = report.as_text


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What `verify` found. True if the certificate is valid.

    Attributes:
        valid: Whether it proves both of its bounds.
        lower: The lower bound proved; None if it is rejected.
        upper: The upper bound proved; None if it is rejected.
        reason: The kind of argument that was checked, or what failed.
        configuration: What it is about; None if it is rejected.
        about: The same in one line, as the checker read it.
        fingerprint: A short hash of the configuration, whatever its order. `info` gives it too.
        classical_lower: With the next, what it proves of the classical bound of a Bell inequality,
            which has no `configuration`; or of the classical value of `game`.
        classical_upper: Likewise.
        has_assignment: Whether an assignment reaches `upper`. That of a large group has none.
        game: The kind of game on the source that it is about, if any.
        same_context: In the game of two contexts, the chance that both are asked the same one.
        optima: How many optimal violated sets there are, if it lists them all.
        tolerated_lower: With the next, what it proves of the greatest error that any weights
            tolerate, if `inequality` wrote it.
        tolerated_upper: Likewise.
        weights_of: The configuration that those two are about, in one line.

    >>> import hypergrams
    >>> _ = hypergrams.degree("doily", certificate="doily.json")
    >>> verdict = verify("doily.json")
    >>> verdict.valid, verdict.lower, verdict.upper
    (True, 3, 3)
    """

    valid: bool
    lower: Weight | None
    upper: Weight | None
    reason: str
    configuration: Configuration | None = None
    about: str | None = None
    fingerprint: str | None = None
    classical_lower: Weight | None = None
    classical_upper: Weight | None = None
    has_assignment: bool | None = None
    game: str | None = None
    same_context: Weight | None = None
    optima: int | None = None
    tolerated_lower: Weight | None = None
    tolerated_upper: Weight | None = None
    weights_of: str | None = None

    def __bool__(self) -> bool:
        return self.valid


def verify(
    path: PathLike,
    source: Source | None = None,
    *,
    kind: Kind | None = None,
    same_context: Chance | None = None,
    group: bool = False,
    allowance: float | None = None,
    memory: float | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Verdict:
    """Check a certificate, trusting nothing in it, and that it is about `source` if one is given.

    Where there is no verdict, it raises InputError: for a file that is not a certificate at all, or
    one whose check would pass a limit.

    Args:
        path: The certificate, which may be compressed with gzip.
        source: Anything that `load` takes; for a Bell inequality, anything that `bell` takes.
        kind: With `same_context`, the game on the source that it must be about. By default, the
            game that wrote it, if one did.
        group: It must be about the whole group that the source's words generate.
        allowance: The most work, in estimated seconds; by default 300. `math.inf` lifts it.
        memory: The most memory, in estimated GB; by default 1.5, or more for a file over 10 MB.

    >>> import hypergrams
    >>> _ = hypergrams.degree("square", certificate="square.cert.json")
    >>> verify("square.cert.json").lower, verify("square.cert.json", "doily").valid
    (1, False)
    """
    data, _, reader, proved, about = checked(
        path,
        source,
        kind=kind,
        same_context=same_context,
        group=group,
        allowance=allowance,
        memory=memory,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    data |= {key: Fraction(value) for key, value in data.pop("fractions", {}).items()}
    if proved is not None and proved.optima is not None:
        data["optima"] = proved.optima
    if proved is not None and proved.configuration.identity is None:
        about = reader.configuration(proved.configuration) if about is None else about
        data["configuration"] = wrap_configuration(about)
    return Verdict(**data)


def checked(
    path: PathLike,
    source: Source | None,
    *,
    kind: Kind | None,
    same_context: Chance | None,
    group: bool,
    allowance: float | None,
    memory: float | None,
    **options: Any,
) -> "Checked":
    """The work of `verify`. With no source, nothing but the checker reads the file."""
    budget, chance = checked_budget(allowance, memory), checked_chance(kind, same_context)
    if source is None:
        refuse_options(options | {"kind": kind, "group": group}, "There is no source")
    reader = Reader(path, budget)
    stated = reader.data.get("configuration")
    reading = about = None
    as_sum = False
    try:
        if source is None:
            proved = reader.proved()
            return Checked(reader.verdict(proved), None, reader, proved)
        if group or (isinstance(stated, dict) and "bell" in stated):
            inequality, reading = _inequality(source, stated, group, kind, options)
            if inequality is None or not reader.is_about(inequality):
                raise CertificateError("configuration: it is not the source's Bell inequality.")
            proved, value = reader.proved(), None
        else:
            configuration = _contexts_of(source, options)
            reading, proved = reading_of(configuration), reader.proved()
            result = reader.result(proved)
            as_sum = kind is None and any("bell" in run for run in result.runs[-1:])
            about = result.configuration
            given, weighed = unwrap_configuration(configuration), reader.weighted_source(proved)
            value = None
            if (
                kind
                or weighed is None
                or not (weighed.same(given) or match_by_name(weighed, given))
            ):
                value = _game(reader, proved, result, given, kind, chance)
        return Checked(
            reader.verdict(proved, value, as_sum=as_sum and not value),
            reading,
            reader,
            proved,
            about,
        )
    except CertificateError as error:
        return Checked(report.rejected(error), reading, reader, None)


class Checked(NamedTuple):
    """The verdict as JSON data, and how any source was read."""

    data: dict[str, Any]
    reading: Reading | None
    reader: Reader
    proved: Proved | None
    about: ConfigurationData | None = None  # Its configuration, if a source had that decoded.


def _contexts_of(source: Source, options: dict[str, Any]) -> Configuration:
    """As `load`, which does not know the Bell inequalities that are named parity systems."""
    from hypergrams._api.bell_source import named_settings

    named = named_settings(source)
    return load(source if named is None else wrap_configuration(named), **options)


def _inequality(
    source: Source, stated: Any, group: bool, kind: object, options: dict[str, Any]
) -> tuple[dict[str, Any] | None, Reading | None]:
    """The source as `bell` reads it, in a certificate's form; None if it is a configuration."""
    from hypergrams._api.bell_source import read_inequality

    format, weights = options["format"], options["weights"]
    as_group = group or (stated["bell"] == "group" and weights is None)
    try:
        others = {key: options[key] for key in options.keys() - {"format", "weights"}}
        refuse_options(others | {"kind": kind}, "This is about a Bell inequality")
        subject, reading = read_inequality(source, as_group, format, weights)
    except InputError:
        with suppress(InputError):
            return None, reading_of(load(source, **options))
        raise
    return None if isinstance(subject, Correlations) else subject.as_json(), reading


def _game(
    reader: Reader,
    proved: Proved,
    result: ResultData,
    source: ConfigurationData,
    kind: Kind | None,
    chance: Fraction | None,
) -> games.Value | None:
    """The value of the game on the source that it proves; None if it is about the degree.

    With no `kind`, the games in its log are tried first. The log only says which to check.
    """
    is_the_source = reorder_result(result, source) is not None
    last_played = [run["game"] for run in result.runs if "game" in run][-1:]
    if is_the_source and (kind == "xor" or (kind is None and last_played == [{"kind": "xor"}])):
        return games.value_of_xor(proved)
    if kind == "xor":
        raise CertificateError(NOT_THE_GAME)
    chances = [chance] if kind is not None else list(_logged_games(result.runs))
    if kind is None and not is_the_source:
        chances += [None, Fraction()]
    for tried in chances:
        if tried is None and is_the_source:
            value = games.value_from_degree(proved)
        else:
            value = reader.game_value(proved, source, tried)
        if value is not None:
            return value
    if str(result.configuration.observables[0]).startswith("Alice ") and not is_the_source:
        raise CertificateError(
            "configuration: it is of a game of two contexts, but not of this one. The source must"
            f" have the same order, and {option('same_context')} the same value."
        )
    if kind is not None:
        raise CertificateError(NOT_THE_GAME)
    if not is_the_source:
        raise CertificateError(NOT_THE_SOURCE)
    return None


def _logged_games(runs: tuple[dict[str, Any], ...]) -> Iterator[Fraction | None]:
    """The chance of the same context in each, as `checked_chance` gives it."""
    for played in (run["game"] for run in reversed(runs) if isinstance(run.get("game"), dict)):
        with suppress(InputError):
            if played.get("kind") != "xor":
                yield checked_chance(played.get("kind"), played.get("same_context"))


def as_parsed(path: PathLike, allowance: float | None, memory: float | None) -> Iterator[str]:
    """The configuration of a certificate as the checker reads it, one line at a time."""
    reader = Reader(path, checked_budget(allowance, memory))
    return report.as_parsed(reader.parsed_configuration())
