"""A test of contextuality: each circuit measures the observables of a context one after another.

Each observable has a measurement of its own, through an ancilla. Rotating a context to the Z basis
and reading the data qubits would satisfy its product under any noise, and so test nothing.
"""

from functools import cached_property

from hypergrams._base.errors import InputError, NoWordsError, shorten
from hypergrams._base.wording import option
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import MOST_CIRCUITS
from hypergrams._core.solution import solve
from hypergrams._experiment.device.experiment import Draw, Experiment, Readout
from hypergrams._experiment.device.gates import Gate, Parity, through_ancillas

BITS_NOTE = "Bit k is the outcome of observable k: 0 for +1, and 1 for -1."
_MOST_LISTED = 1_000_000


class ContextualityTest(Experiment):
    noun, cause = "context", "its context"

    def __init__(
        self, configuration: ConfigurationData, readout: Readout | None, draw: Draw | None
    ) -> None:
        if readout == "direct":
            raise InputError(
                "A test of contextuality needs a measurement of its own for each observable."
                " Rotating a context to the Z basis and reading the qubits would satisfy its"
                f" product under any noise, and so test nothing. Use"
                f" {option('readout', 'one-ancilla')}."
            )
        self.configuration, self.draw = configuration, draw
        self._has_one_ancilla = readout == "one-ancilla"
        self.count = configuration.context_count
        if self.count > _MOST_LISTED:
            raise InputError(
                f"There are {self.count:,} contexts. For circuits the limit is {MOST_CIRCUITS:,},"
                f" and for a score or for {option('settings')} the limit is {_MOST_LISTED:,}."
            )
        self.weights = None if configuration.weights is None else configuration.weights.tolist()
        self.highest = configuration.total_weight * configuration.unit
        self.step = 2 * configuration.unit

    @cached_property
    def _labelled(self) -> ConfigurationData:
        return with_words(self.configuration)[0]

    @cached_property
    def _contexts(self) -> list[list[str]]:
        return self._labelled.written_contexts()

    def summary(self, setting: int) -> str:
        words, sign = self._contexts[setting], self._labelled.signs[setting]
        return f"{' '.join(words)}, with product {sign:+}"

    def gates(self, setting: int) -> list[Gate]:
        return through_ancillas(self._contexts[setting], shared=self._has_one_ancilla)

    def notes(self) -> list[str]:
        others = "the next is the ancilla" if self._has_one_ancilla else "the others are ancillas"
        qubits = self._labelled.qubits
        return [f"Qubits below {qubits} hold any state; {others}, in state 0.", BITS_NOTE]

    def conditions(self, setting: int) -> list[Parity]:
        bits = frozenset(range(len(self._contexts[setting])))
        return [Parity(bits, self._labelled.signs[setting] < 0)]

    def outcome_name(self, outcome: int) -> str:
        return shorten(self.configuration.observables[outcome])


def with_words(configuration: ConfigurationData) -> tuple[ConfigurationData, tuple[str, ...]]:
    """It has words, and each vertex a signed one. A parity system gets some that satisfy it."""
    if configuration.labels is not None:
        return configuration, configuration.labels
    try:
        solution = solve(configuration)
    except NoWordsError as error:
        raise InputError(f"There is nothing to measure, and so no circuits. {error}") from None
    return solution.configuration(configuration), tuple(solution.signed_words())
