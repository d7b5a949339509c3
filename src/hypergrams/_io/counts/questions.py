"""The counts of a question of the game of two contexts, which may be named by those two."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import DRAWN, Answers, BitOrder, Circuits, Correlation
from hypergrams._io.counts.contexts import Contexts
from hypergrams._io.counts.matching import Index
from hypergrams._io.counts.outcomes import order_of, patterns, rate

# What stands between the two contexts: a semicolon, a bar, or the gap between two brackets.
_BETWEEN = re.compile(r"[;|]|(?<=[\])])\s*,?\s*(?=[\[(])")


class Questions(Index[Answers]):
    """`pairs` has Alice's and Bob's context in each question, and `width` the bits of its shots."""

    noun, whole = "question", "game"

    def __init__(
        self,
        configuration: ConfigurationData,
        pairs: Sequence[tuple[int, int]],
        width: Callable[[int], int],
    ) -> None:
        self._contexts, self._pairs, self._width = Contexts(configuration), pairs, width

    def key(self, setting: int) -> tuple[int, int]:
        return self._pairs[setting]

    def find(self, name: object) -> tuple[tuple[int, ...], list[int]]:
        """With the bit of each answer, if the bits follow the name."""
        parts = _BETWEEN.split(name) if isinstance(name, str) else name
        if not isinstance(parts, list | tuple) or len(parts) != 2:
            raise InputError(
                f"'{shorten(name)}' is not the name of a game's circuit, nor Alice's and Bob's"
                " contexts with a semicolon between them."
            )
        pair, places = [], list[int]()
        for context, named in map(self._contexts.find, parts):
            if any(named.negated or ()):
                raise InputError("answers are for words without signs, so name them without.")
            pair.append(context)
            bits = {vertex: len(places) + k for k, vertex in enumerate(named.vertices)}
            places += [bits[vertex] for vertex in self._contexts.members[context]]
        return tuple(pair), places

    def measured(
        self, setting: int, outcomes: Any, named: list[int] | None, bit_order: BitOrder | None
    ) -> Answers | Correlation:
        if won := rate(outcomes):
            return Correlation(2 * won.value - 1, won.error and 2 * won.error)
        shots, order = patterns(outcomes, self._width(setting)), order_of(outcomes, bit_order)
        if order == "qiskit":
            shots = Counter({bits[::-1]: count for bits, count in shots.items()})
        return Answers(shots, order, named)

    def show(self, setting: int) -> str:
        return "; ".join(map(self._contexts.show, self._pairs[setting]))

    def fill(self, found: dict[int, Answers | Correlation], circuits: Circuits) -> None:
        """Papers give one rate for each pair of contexts, whoever was asked which."""
        if circuits.noun == DRAWN:
            return
        rates = {self._pairs[k]: own for k, own in found.items() if isinstance(own, Correlation)}
        is_half = all((a, b) not in rates or (b, a) not in rates for a, b in self._pairs if a != b)
        if len(rates) < len(found) or not is_half:
            return
        for question, (first, second) in enumerate(self._pairs):
            if first != second and (own := rates.get((first, second), rates.get((second, first)))):
                # The two are one measurement, so their errors add up in full.
                found[question] = own._replace(error=own.error and own.error * math.sqrt(2))
        if len(found) > len(rates) and len(found) == len(self._pairs):
            warn(
                "Each pair of contexts has one rate, which is taken for both orders of the players."
                " The classical value holds only if both orders were asked."
            )
