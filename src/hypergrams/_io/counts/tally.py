"""Matching measured counts with the contexts of a configuration, each exactly once."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from hypergrams._algebra.spelling import spell_text
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import (
    CIRCUIT_NAME,
    MOST_CIRCUITS,
    Answers,
    BitOrder,
    Correlation,
    Measured,
    Tally,
    circuit_name,
)
from hypergrams._io.circuit_files import require_own_circuits
from hypergrams._io.counts import files
from hypergrams._io.counts.outcomes import (
    Entry,
    Mean,
    mean,
    order_of,
    patterns,
    products,
    unwrapped,
)

_MOST_CONTEXTS = 10 * MOST_CIRCUITS
# What may stand between the words in the name of a context.
_SEPARATORS = re.compile(r"""[\s,;|*·()\[\]{}'"]+""")
_JOINING_HYPHEN = re.compile(r"(?<=\w)-(?=\w)")


def tally(
    configuration: ConfigurationData,
    counts: Any,
    bit_order: BitOrder | None,
    circuit_titles: Callable[[], set[str]],
) -> Measured:
    """The tally of each context, in their order, from anything that `score` takes as counts.

    `circuit_titles` gives the titles of the configuration's circuits, to check those in a folder.
    """
    total = configuration.context_count
    if total > _MOST_CONTEXTS:
        raise InputError(f"This would score {total:,} contexts; the limit is {_MOST_CONTEXTS:,}.")
    origin, entries = _entries(counts, circuit_titles)
    if any(entry.name is None for entry in entries) and len(entries) != total:
        raise InputError(
            f"{origin}: there are outcomes for {len(entries)} contexts, and the configuration has"
            f" {total}."
        )
    index = _Index(configuration)
    tallies: dict[int, Tally | Correlation] = {}
    places: dict[int, str] = {}
    for position, entry in enumerate(entries):
        try:
            context, named = (position, None) if entry.name is None else index.find(entry.name)
            if context in tallies:
                raise InputError(f"{index.show(context)} is repeated, after {places[context]}.")
            tallies[context] = index.tally(context, unwrapped(entry.outcomes), named, bit_order)
            places[context] = entry.place
        except InputError as error:
            raise InputError(f"{entry.place}: {error}") from None
    if missing := [context for context in range(total) if context not in tallies]:
        more = f", and for {len(missing) - 1:,} more" if len(missing) > 1 else ""
        raise InputError(f"{origin}: there are no outcomes for {index.show(missing[0])}{more}.")
    in_order = [tallies[context] for context in range(total)]
    counted = [item for item in in_order if isinstance(item, Tally)]
    means = [item for item in in_order if isinstance(item, Correlation)]
    if counted and means:
        raise InputError(f"{origin}: either every context has counts, or every one has a mean.")
    return counted or means


def answers_by_circuit(
    widths: list[int],
    counts: Any,
    bit_order: BitOrder | None,
    circuit_titles: Callable[[], set[str]],
) -> list[Answers]:
    """The shots of circuits with so many bits each, which go by their names or their order."""
    origin, entries = _entries(counts, circuit_titles)
    if len(entries) != len(widths):
        fault = f"there are outcomes for {len(entries)} questions, and the game has {len(widths)}."
        raise InputError(f"{origin}: {fault}")
    found: dict[int, Answers] = {}
    for position, entry in enumerate(entries):
        try:
            name = None if entry.name is None else CIRCUIT_NAME.match(str(entry.name).strip())
            index = position if name is None else int(name[1]) - 1
            if (name is None and entry.name is not None) or not 0 <= index < len(widths):
                raise InputError(f"'{shorten(entry.name)}' is not the name of a game's circuit.")
            if index in found:
                raise InputError(f"question {index + 1} is repeated.")
            outcomes = unwrapped(entry.outcomes)
            shots, order = patterns(outcomes, widths[index]), order_of(outcomes, bit_order)
            if order == "qiskit":
                shots = Counter({bits[::-1]: count for bits, count in shots.items()})
            found[index] = Answers(shots, order)
        except InputError as error:
            raise InputError(f"{entry.place}: {error}") from None
    return [found[index] for index in range(len(widths))]


def _entries(counts: Any, circuit_titles: Callable[[], set[str]]) -> tuple[str, list[Entry]]:
    if not isinstance(counts, str | os.PathLike):
        return "counts", files.from_data(counts, "counts")
    if os.path.isdir(counts):  # noqa: PTH112 (Path raises on long text)
        require_own_circuits(Path(counts), circuit_titles)
    return files.read(counts)


class _Named(NamedTuple):
    """The vertices in the name of a context, and which have a minus sign; None if unsigned."""

    vertices: list[int]
    negated: list[bool] | None


class _Index:
    """Finds a context from its circuit's name, or from its observables in any order."""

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

    def find(self, name: object) -> tuple[int, _Named | None]:
        """The context, and what the name says of its members unless it is a circuit's."""
        if not isinstance(name, str):
            tokens = list(map(str, name)) if isinstance(name, Iterable) else [str(name)]
        elif match := CIRCUIT_NAME.match(name.strip()):
            if not 1 <= int(match[1]) <= len(self.members):
                raise InputError(f"there is no {match[0]}, but {len(self.members)} contexts.")
            return int(match[1]) - 1, None
        else:
            tokens = self._split(name)
        named = self._vertices(tokens)
        context = self._contexts.get(frozenset(named.vertices))
        if context is None or len(named.vertices) != len(self.members[context]):
            shown = shorten(" ".join(tokens))
            raise InputError(f"'{shown}' is not a context of the configuration.")
        return context, named

    def tally(
        self, context: int, outcomes: Any, named: _Named | None, bit_order: BitOrder | None
    ) -> Tally | Correlation:
        """The shots of a context, and those with the wrong product.

        Outcomes are of the observables as the name orders and signs them, or else as the source
        does.
        """
        vertices, negated = named or (self.members[context], None)
        seen = mean(outcomes) or products(outcomes, len(vertices))
        if negated is None:
            negated = self._negated_in_source(context, vertices)
            if named and sum(negated) % 2 and (isinstance(seen, Mean) or not seen.from_bits):
                raise InputError(
                    f"the source has a minus sign in {self.show(context)}, which changes the"
                    " product. Write the signs of the observables that were measured, with + if"
                    " there was none."
                )
        negative = (self._negative[context] + sum(negated)) % 2
        if isinstance(seen, Mean):
            return Correlation(-seen.value if negative else seen.value, seen.error)
        shots, failed = seen.plus + seen.minus, seen.plus if negative else seen.minus
        if seen.ones is None or len(seen.ones) != len(vertices):
            return Tally(shots, failed)
        order = order_of(outcomes, bit_order)
        columns = zip(vertices, negated, seen.ones[:: 1 if order == "stim" else -1], strict=True)
        return Tally(shots, failed, {v: shots - n if flip else n for v, flip, n in columns}, order)

    def show(self, context: int) -> str:
        """What messages call a context."""
        names = self._configuration.observables
        members = " ".join(str(names[vertex]) for vertex in self.members[context])
        return f"{circuit_name(context, len(self.members))} ({shorten(members)})"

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

    def _vertices(self, tokens: list[str]) -> _Named:
        """The vertices, all by name or all by word, with -1 for none."""
        if all(token in self._names for token in tokens):
            return _Named([self._names[token] for token in tokens], None)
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
        return _Named(vertices, negated if has_signs else None)
