"""Which experiment a source and its options mean, and the classical bound that it must exceed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import Any, Literal, NamedTuple, get_args

from hypergrams._api.bell import DEFAULT_SECONDS as BELL_SECONDS
from hypergrams._api.bell import Bell, Subject, classical_bound, subject_of_bell
from hypergrams._api.bell_source import is_bell_name, read_inequality
from hypergrams._api.configuration import Configuration, unwrap_configuration
from hypergrams._api.degree import result_for
from hypergrams._api.game import checked_chance, game_for, without_run
from hypergrams._api.game import default_seconds as game_seconds
from hypergrams._api.game_question import GameQuestion
from hypergrams._api.game_value import Game
from hypergrams._api.result import Result
from hypergrams._api.run import Settings
from hypergrams._api.source import Source, configuration_of, refuse_options
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.options import check_whole
from hypergrams._base.wording import option
from hypergrams._core.configuration import Weight
from hypergrams._core.experiment import MOST_CIRCUITS
from hypergrams._experiment.bell.terms import Correlations
from hypergrams._experiment.device.contexts import ContextualityTest
from hypergrams._experiment.device.experiment import Draw, Experiment, Readout
from hypergrams._experiment.device.questions import GameTest
from hypergrams._experiment.device.terms import BellTest
from hypergrams._experiment.device.writers import Noise
from hypergrams._experiment.two_contexts import TwoContexts

Kind = Literal["two-contexts", "bell"]
Tested = Result | Game | Bell | Source


class Bound(NamedTuple):
    """The classical and the quantum bound of a score, and what proves the first."""

    classical: Weight
    quantum: Weight | None
    basis: Result | Game | Bell


@dataclass(frozen=True)
class Design:
    """A source with checked options. Nothing is read before `experiment` is asked for.

    Attributes:
        chance: That of the same context, in a game; None for any other kind.
        reading: The options of `load`.
    """

    source: Any
    kind: Kind | None
    chance: Fraction | None
    group: bool
    readout: Readout | None
    draw: Draw | None
    reading: Mapping[str, Any]

    @cached_property
    def experiment(self) -> Experiment:
        if self.kind is None:
            return ContextualityTest(unwrap_configuration(self._loaded), self.readout, self.draw)
        if self.kind == "two-contexts":
            return GameTest(self._rules, self.readout, self.draw)
        if isinstance(self._terms, Correlations):
            return ContextualityTest(self._terms.local, None, self.draw)
        return BellTest(self._terms, self.readout, self.draw)

    def with_circuits(self) -> Experiment:
        """The experiment, which is refused if it has no circuits."""
        if self.kind == "bell" and isinstance(self._terms, Correlations):
            raise InputError("These terms are products of settings, with no words to measure.")
        return self.experiment

    def bound(self, settings: Settings, check: Callable[[], object], first: Any = None) -> Bound:
        """Solve, unless the source has the bound. `check` runs before, to refuse bad input.

        `first` is what the run is told that it reads, if not the source.
        """
        source = self.source if first is None or isinstance(self.source, Result) else first

        def read() -> Configuration:
            check()
            return self._loaded

        if self.kind == "bell":
            check()
            if isinstance(self.source, Bell):
                _refuse_to_solve(settings)
            found = self.source
            found = found if isinstance(found, Bell) else classical_bound(self._terms, settings)
            return Bound(found.classical_upper, found.quantum_bound, found)
        if self.kind is None:
            result = result_for(source, read, settings)
            # Pauli words satisfy every context. Without them, only an assignment shows as much.
            is_known = result.configuration.qubits is not None or not result.upper
            highest = result.configuration.total_weight if is_known else None
            return Bound(result.noncontextual_bound, highest, result)
        if isinstance(self.source, Game):
            check()
            game = without_run(self.source, settings)
        else:
            game = game_for(
                source, lambda: GameQuestion(read(), self._rules), self.chance, settings
            )
        return Bound(game.upper, 1 if game.quantum_value else None, game)

    @cached_property
    def _loaded(self) -> Configuration:
        source = self.source.configuration if isinstance(self.source, Game) else self.source
        try:
            return configuration_of(source, **self.reading)
        except InputError:
            if is_bell_name(source):
                raise InputError(
                    f"{source} is a Bell sum, so add {option('kind', 'bell')}."
                ) from None
            raise

    @cached_property
    def _rules(self) -> TwoContexts:
        assert self.chance is not None
        return TwoContexts(unwrap_configuration(self._loaded), self.chance)

    @cached_property
    def _terms(self) -> Subject:
        if isinstance(self.source, Bell):
            return subject_of_bell(self.source)
        options = dict(self.reading)
        own = options.pop("format"), options.pop("weights")
        refuse_options(options, "A Bell sum has no contexts")
        return read_inequality(self.source, self.group, *own)[0]


def design_of(
    source: Tested,
    *,
    kind: Any,
    same_context: object,
    group: bool,
    readout: Any = None,
    settings: int | None = None,
    seed: int = 0,
    **reading: Any,
) -> Design:
    if kind not in (None, *get_args(Kind)):
        fault = f"takes only two-contexts or bell, not '{shorten(kind)}'."
        raise InputError(f"Here {option('kind')} {fault}")
    if isinstance(source, Game | Bell):
        own = "bell" if isinstance(source, Bell) else source.kind
        if own not in get_args(Kind):
            raise InputError("Only the game of two contexts has circuits, and so counts to score.")
        if kind not in (None, own):
            raise InputError(f"This source is of {option('kind', own)}.")
        noun = "game" if isinstance(source, Game) else "Bell sum"
        refuse_options(reading | {"group": group}, f"A {noun} is read already")
        kind = own
    if group and kind != "bell":
        raise InputError(f"{option('group')} needs {option('kind', 'bell')}.")
    chance = checked_chance(None if kind == "bell" else kind, same_context)
    if isinstance(source, Game):
        if same_context is not None and chance != source.same_context:
            raise InputError(f"This game has another {option('same_context')}.")
        chance = source.same_context
    if readout not in (None, *get_args(Readout)):
        fault = f"takes ancillas, one-ancilla or direct, not '{shorten(readout)}'."
        raise InputError(f"{option('readout')} {fault}")
    check_whole("seed", seed, 0)
    if settings is not None:
        check_whole("number of settings", settings, 1, MOST_CIRCUITS)
    draw = None if settings is None else Draw(int(settings), int(seed))
    return Design(source, kind, chance, group, readout, draw, reading)


def default_seconds(kind: object) -> float:
    return BELL_SECONDS if kind == "bell" else game_seconds(kind)


def checked_noise(gate_error: Any, readout_error: Any) -> Noise:
    """The upper limits are those of pure noise."""
    given = {"gate_error": (gate_error, 15 / 16), "readout_error": (readout_error, 1 / 2)}
    for name, (value, most) in given.items():
        if not isinstance(value, Real) or isinstance(value, bool) or not 0 <= float(value) <= most:
            fault = f"is a chance from 0 to {most}, not '{shorten(value)}'."
            raise InputError(f"{option(name)} {fault}")
    return Noise(float(gate_error), float(readout_error))


def _refuse_to_solve(settings: Settings) -> None:
    settings.warn_if_unused()
    if settings.save is not None:
        raise InputError(f"No bound is computed here, so give {option('save')} to `bell`.")
