"""The counts of a term of a Bell sum, which may be named by its word."""

from collections.abc import Callable
from typing import Any

from hypergrams._algebra.spelling import spell_text
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.experiment import BitOrder, Correlation, Tally
from hypergrams._io.counts.matching import Index
from hypergrams._io.counts.outcomes import mean, order_of, products


class TermWords(Index[Tally]):
    """`word` gives each term's letters after its sign. A shot has a bit for each qubit."""

    noun, whole = "term", "inequality"

    def __init__(self, word: Callable[[int], str]) -> None:
        self._word = word

    def key(self, setting: int) -> str:
        return self._word(setting)[1:]

    def find(self, name: object) -> tuple[str, bool]:
        """With whether the name has a minus sign, which counts in a mean or a product."""
        spelling = spell_text(str(name).strip())
        if spelling is None or spelling.qubits is not None or spelling.power % 2:
            raise InputError(f"'{shorten(name)}' is not a word, with a letter for each qubit.")
        if not spelling.letters.strip("I"):
            raise InputError("the identity is a constant in the sum, and has no outcomes.")
        return spelling.letters, bool(spelling.power)

    def measured(
        self, setting: int, outcomes: Any, named: bool | None, bit_order: BitOrder | None
    ) -> Tally | Correlation:
        sign, *letters = list(self._word(setting))
        negative = sign == "-"
        if seen := mean(outcomes):
            return Correlation(-seen.value if negative != bool(named) else seen.value, seen.error)
        order = order_of(outcomes, bit_order)
        qubits = range(len(letters))[:: 1 if order == "stim" else -1]  # As the bits are written.
        unused = {k for k, qubit in enumerate(qubits) if letters[qubit] == "I"}
        plus, minus, from_bits, ones = products(outcomes, len(letters), unused)
        failed = plus if negative != (bool(named) and not from_bits) else minus
        if ones is None or len(ones) != len(letters):
            return Tally(plus + minus, failed)
        single = zip(qubits, ones, strict=True)
        by_letter = {3 * q + "XYZ".index(letters[q]): n for q, n in single if letters[q] != "I"}
        return Tally(plus + minus, failed, by_letter, order)

    def show(self, setting: int) -> str:
        return shorten(self._word(setting))
