"""The counts of a context, which may be named by its observables."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from hypergrams._algebra.spelling import spell_text
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import BitOrder, Correlation, Tally
from hypergrams._io.counts.matching import Index
from hypergrams._io.counts.outcomes import Mean, mean, order_of, products

# What may stand between the words in the name of a context.
_SEPARATORS = re.compile(r"""[\s,;|*·()\[\]{}'"]+""")
_JOINING_HYPHEN = re.compile(r"(?<=\w)-(?=\w)")


class Named(NamedTuple):
    """The vertices in the name of a context, and which have a minus sign; None if unsigned."""

    vertices: list[int]
    negated: list[bool] | None


class Contexts(Index[Tally]):
    """Finds a context from its observables in any order."""

    noun, whole = "context", "configuration"

    def __init__(self, configuration: ConfigurationData) -> None:
        self._configuration = configuration
        self.members = list(configuration.system)
        self._negative = configuration.system.negative.tolist()
        self._negated = configuration.negated
        self._offsets = configuration.system.offsets
        self._contexts = {frozenset(members): k for k, members in enumerate(self.members)}
        self._names = {str(name): v for v, name in enumerate(configuration.names or ())}
        self._words: dict[str, list[int]] = {}
        for vertex, word in enumerate(configuration.labels or ()):
            self._words.setdefault(word, []).append(vertex)

    def find(self, name: object) -> tuple[int, Named]:
        if isinstance(name, str):
            tokens = self._split(name)
        else:
            tokens = list(map(str, name)) if isinstance(name, Iterable) else [str(name)]
        named = self._vertices(tokens)
        context = self._contexts.get(frozenset(named.vertices))
        if context is None or len(named.vertices) != len(self.members[context]):
            shown = shorten(" ".join(tokens))
            raise InputError(f"'{shown}' is not a context of the configuration.")
        return context, named

    def measured(
        self, setting: int, outcomes: Any, named: Named | None, bit_order: BitOrder | None
    ) -> Tally | Correlation:
        """The shots of a context, and those with the wrong product.

        Outcomes are of the observables as the name orders and signs them, or else as the source
        does.
        """
        vertices, negated = named or (self.members[setting], None)
        seen = mean(outcomes) or products(outcomes, len(vertices))
        if negated is None:
            negated = self._negated_in_source(setting, vertices)
            if named and sum(negated) % 2 and (isinstance(seen, Mean) or not seen.from_bits):
                raise InputError(
                    f"the source has a minus sign in {self.show(setting)}, which changes the"
                    " product. Write the signs of the observables that were measured, with + if"
                    " there was none."
                )
        negative = (self._negative[setting] + sum(negated)) % 2
        if isinstance(seen, Mean):
            return Correlation(-seen.value if negative else seen.value, seen.error)
        shots, failed = seen.plus + seen.minus, seen.plus if negative else seen.minus
        if seen.ones is None or len(seen.ones) != len(vertices):
            return Tally(shots, failed)
        order = order_of(outcomes, bit_order)
        columns = zip(vertices, negated, seen.ones[:: 1 if order == "stim" else -1], strict=True)
        return Tally(shots, failed, {v: shots - n if flip else n for v, flip, n in columns}, order)

    def show(self, setting: int) -> str:
        names = self._configuration.observables
        return shorten(" ".join(str(names[vertex]) for vertex in self.members[setting]))

    def _negated_in_source(self, context: int, vertices: list[int]) -> list[bool]:
        if self._negated is None:
            return [False] * len(vertices)
        entries = self._negated[self._offsets[context] : self._offsets[context + 1]].tolist()
        by_vertex = dict(zip(self.members[context], entries, strict=True))
        return [by_vertex[vertex] for vertex in vertices]

    def _split(self, name: str) -> list[str]:
        """The observables in the name of a context. Those of vertices may hold separators."""
        for parts in name.split(","), name.split(";"), name.split():
            if all(part.strip() in self._names for part in parts):
                return [part.strip() for part in parts]
        return [token for token in _SEPARATORS.split(_JOINING_HYPHEN.sub(" ", name)) if token]

    def _vertices(self, tokens: list[str]) -> Named:
        """The vertices, all by name or all by word, with -1 for none."""
        if all(token in self._names for token in tokens):
            return Named([self._names[token] for token in tokens], None)
        vertices, negated = [], []
        for token in tokens:
            spelling = spell_text(token)
            # A sparse word, or one with a factor of i, names no vertex here.
            if spelling is None or spelling.qubits is not None or spelling.power % 2:
                vertices.append(-1)
                continue
            word = spelling.letters
            found = self._words.get(word, [-1])
            if len(found) > 1:
                raise InputError(f"several vertices have the label {word}, so use their names.")
            vertices.append(found[0])
            negated.append(bool(spelling.power))
        has_signs = any(negated) or any(token.startswith("+") for token in tokens)
        return Named(vertices, negated if has_signs else None)
