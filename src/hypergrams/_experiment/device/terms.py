"""A Bell test: each circuit prepares the state, and measures every qubit on its own for one term.

The identity needs no circuit, and is a constant in the score.
"""

from fractions import Fraction
from functools import cached_property

from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._experiment.bell.group import Group
from hypergrams._experiment.bell.terms import Terms
from hypergrams._experiment.device import gates
from hypergrams._experiment.device.experiment import Draw, Experiment, Readout
from hypergrams._experiment.device.gates import Gate, Parity

_MOST_GENERATORS = 1000  # The score of a larger group could be too large for a float.


class BellTest(Experiment):
    """Setting k of a group is its element k + 1, so the group is never listed."""

    noun, cause = "term", "the other parties' settings"

    def __init__(self, subject: Group | Terms, readout: Readout | None, draw: Draw | None) -> None:
        if readout not in (None, "direct"):
            raise InputError(
                f"In a Bell test each party measures their own qubit, so {option('readout')} takes"
                " only direct."
            )
        self._subject, self.draw = subject, draw
        if isinstance(subject, Group):
            if len(subject) > _MOST_GENERATORS:
                raise InputError(f"A Bell test takes up to {_MOST_GENERATORS:,} generators.")
            self.qubits, self.count, self.weights = subject.qubits, 2 ** len(subject) - 1, None
            unit, constant = Fraction(1), 1
        else:
            self.qubits, self.count = subject.words.qubits, len(subject.measured)
            self.weights = subject.weights.tolist()
            unit, constant = subject.listed.unit, subject.constant
        self.highest, self.step = (self.total_weight + constant) * unit, 2 * unit

    def word(self, setting: int) -> str:
        """With its sign, + or -."""
        if isinstance(self._subject, Group):
            return self._subject.element(setting + 1).text(self.qubits)
        term = int(self._subject.measured[setting])
        return ("-" if self._subject.negative[term] else "+") + self._subject.words.string(term)

    @cached_property
    def preparation(self) -> list[Gate] | None:
        """Of a state in which every term is 1; None if there is none."""
        group = self._subject if isinstance(self._subject, Group) else self._subject.group
        if group is None:
            return None
        return gates.stabilizer_state([word.text(self.qubits) for word in group.generators])

    def summary(self, setting: int) -> str:
        return f"{self.word(setting)}, each qubit on its own"

    def gates(self, setting: int) -> list[Gate]:
        rotations = gates.letters_to_z(self.word(setting)[1:])
        return [*(self.preparation or ()), *rotations, *gates.measure_all(self.qubits)]

    def notes(self) -> list[str]:
        return [
            "Prepare your state first." if self.preparation is None else "All qubits start in 0.",
            "Bit k is the outcome of qubit k: 0 for +1, and 1 for -1. Those under I do not count.",
        ]

    def conditions(self, setting: int) -> list[Parity]:
        sign, *letters = list(self.word(setting))
        return [Parity(frozenset(q for q, own in enumerate(letters) if own != "I"), sign == "-")]

    def outcome_name(self, outcome: int) -> str:
        return f"{'XYZ'[outcome % 3]} on qubit {outcome // 3}"
