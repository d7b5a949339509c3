"""The game of two contexts on a device: each circuit prepares Bell pairs and asks one question.

Alice measures her words, and Bob the transposes of his. A player may compute their answers as they
like, so with direct readout each rotates their context to the Z basis and reads their own qubits.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, reduce

from hypergrams._algebra.words import transposed
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import option
from hypergrams._core.experiment import Answers, Tally
from hypergrams._core.weights import in_units
from hypergrams._experiment.answers import PLAYERS
from hypergrams._experiment.device import gates
from hypergrams._experiment.device.contexts import BITS_NOTE, with_words
from hypergrams._experiment.device.experiment import Draw, Experiment, Readout
from hypergrams._experiment.device.gates import Gate, Parity
from hypergrams._experiment.two_contexts import TwoContexts


class GameTest(Experiment):
    noun, cause = "question", "the other player's question"

    def __init__(self, rules: TwoContexts, readout: Readout | None, draw: Draw | None) -> None:
        if readout == "one-ancilla":
            raise InputError(
                "Players who shared an ancilla could communicate through it. A game needs none:"
                f" use {option('readout', 'direct')}."
            )
        self.rules, self.draw, self.is_direct = rules, draw, readout == "direct"
        self.count = len(rules.questions)
        self.weights, self.step = in_units([question.chance for question in rules.questions])
        self.highest = Fraction(1)
        self._rotations: dict[tuple[int, int], tuple[list[Gate], list[Parity]]] = {}

    @cached_property
    def _labels(self) -> tuple[str, ...]:
        return with_words(self.rules.configuration)[1]

    @property
    def _qubits(self) -> int:
        """Of each player."""
        return len(self._labels[0].lstrip("-"))

    def _words(self, context: int) -> list[str]:
        return [self._labels[vertex] for vertex in self.rules.contexts[context]]

    def _rotation(self, player: int, context: int) -> tuple[list[Gate], list[Parity]]:
        if (player, context) not in self._rotations:
            words = [transposed(word) if player else word for word in self._words(context)]
            self._rotations[player, context] = gates.context_to_z(words, player * self._qubits)
        return self._rotations[player, context]

    def summary(self, setting: int) -> str:
        alice, bob = (" ".join(self._words(c)) for c in self.rules.questions[setting].contexts)
        return f"Alice {alice}; Bob {bob}" + ("; direct readout" if self.is_direct else "")

    def gates(self, setting: int) -> list[Gate]:
        (first, second), qubits = self.rules.questions[setting].contexts, self._qubits
        if self.is_direct:
            rotations = self._rotation(0, first)[0] + self._rotation(1, second)[0]
            return gates.bell_pairs(qubits) + rotations + gates.measure_all(2 * qubits)
        words = [word + "I" * qubits for word in self._words(first)]
        for word in map(transposed, self._words(second)):
            words.append(word[:-qubits] + "I" * qubits + word[-qubits:])
        return gates.bell_pairs(qubits) + gates.through_ancillas(words)

    def notes(self) -> list[str]:
        return [
            f"All start in 0. Alice has the first {self._qubits} qubits, and Bob as many more.",
            "Bit k is the outcome of qubit k." if self.is_direct else BITS_NOTE,
        ]

    def width(self, setting: int) -> int:
        """The bits of a shot."""
        question = self.rules.questions[setting]
        return 2 * self._qubits if self.is_direct else self.rules.width(question)

    def _answers(self, setting: int, places: list[int] | None) -> dict[int, Parity]:
        """How to read each answer from a shot, by the number that `outcome_name` explains."""
        asked = list(enumerate(self.rules.questions[setting].contexts))
        if self.is_direct:
            parities = [parity for pair in asked for parity in self._rotation(*pair)[1]]
        else:
            parities = [Parity(frozenset([bit])) for bit in places or range(self.width(setting))]
        numbers = [self._number(p, c, v) for p, c in asked for v in self.rules.contexts[c]]
        return dict(zip(numbers, parities, strict=True))

    def _number(self, player: int, context: int, vertex: int) -> int:
        return (context * self.rules.configuration.vertices + vertex) * 2 + player

    def outcome_name(self, outcome: int) -> str:
        context, vertex = divmod(outcome // 2, self.rules.configuration.vertices)
        name = shorten(self.rules.configuration.observables[vertex])
        return f"{PLAYERS[outcome % 2]}'s answer for {name} of context {context + 1}"

    def conditions(self, setting: int, places: list[int] | None = None) -> list[Parity]:
        """Each player's answers have the right product, and the two agree where both answer."""
        question, answers = self.rules.questions[setting], self._answers(setting, places)
        found = []
        for player, context in enumerate(question.contexts):
            own = (answers[self._number(player, context, v)] for v in self.rules.contexts[context])
            sign = Parity(frozenset(), bool(self.rules.configuration.system.negative[context]))
            found.append(reduce(Parity.plus, own, sign))
        for vertex in question.shared:
            alice, bob = (
                answers[self._number(*pair, vertex)] for pair in enumerate(question.contexts)
            )
            found.append(alice.plus(bob))
        return found

    def correlation(self, failed: Fraction) -> Fraction:
        return 1 - failed

    def tally(self, setting: int, answers: Answers) -> Tally:
        conditions, shots = self.conditions(setting, answers.places), answers.shots
        lost = sum(n for shot, n in shots.items() if any(rule.of(shot) for rule in conditions))
        minus = {
            number: sum(n for shot, n in shots.items() if parity.of(shot))
            for number, parity in self._answers(setting, answers.places).items()
        }
        return Tally(shots.total(), lost, minus, answers.order)

    def other_readings(self, answers: list[Answers]) -> Iterator[tuple[str, list[Tally]]]:
        """The tallies after each mistake that the bits of a shot cannot show."""
        reversed_ = (
            own._replace(shots=Counter({bits[::-1]: n for bits, n in own.shots.items()}))
            for own in answers
        )
        yield "with their bits reversed", list(map(self.tally, self.settings, reversed_))
        other = GameTest(self.rules, "ancillas" if self.is_direct else "direct", self.draw)
        has_words = self.is_direct or self.rules.configuration.labels is not None
        if has_words and all(other.width(s) == self.width(s) for s in self.settings):
            flag = option("readout", "ancillas" if self.is_direct else "direct")
            yield f"with {flag}", list(map(other.tally, self.settings, answers))
