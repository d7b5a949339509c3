"""Matching measured counts with the contexts of a configuration, each exactly once."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from hypergrams._algebra.spelling import spell_text
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import CIRCUIT_NAME, MOST_CIRCUITS, Tally, circuit_name
from hypergrams._io.circuit_files import require_own_circuits
from hypergrams._io.counts import files
from hypergrams._io.counts.outcomes import Entry, Products, products

_MOST_CONTEXTS = 10 * MOST_CIRCUITS
_SEPARATORS = re.compile(r"""[\s,;|*·()\[\]{}'"]+""")
_JOINING_HYPHEN = re.compile(r"(?<=\w)-(?=\w)")


def tally(
    configuration: ConfigurationData, counts: Any, circuit_titles: Callable[[], set[str]]
) -> list[Tally]:
    """One for each context, in their order. `circuit_titles` gives those of its own circuits."""
    total = configuration.context_count
    if total > _MOST_CONTEXTS:
        raise InputError(f"This would score {total:,} contexts; the limit is {_MOST_CONTEXTS:,}.")
    origin, entries = _entries(counts)
    if isinstance(counts, str | os.PathLike) and Path(counts).is_dir():
        require_own_circuits(Path(counts), circuit_titles)
    if any(entry.name is None for entry in entries) and len(entries) != total:
        raise InputError(
            f"{origin}: there are outcomes for {len(entries)} contexts, and the configuration has"
            f" {total}."
        )
    index = _Index(configuration)
    found: dict[int, tuple[Tally, str]] = {}
    for position, entry in enumerate(entries):
        try:
            context, negated = (position, None) if entry.name is None else index.find(entry.name)
            if context in found:
                raise InputError(f"{index.show(context)} is repeated, after {found[context][1]}.")
            seen = products(entry.outcomes, len(index.members[context]))
            found[context] = index.tally(context, seen, negated, entry.name), entry.place
        except InputError as error:
            raise InputError(f"{entry.place}: {error}") from None
    if missing := [context for context in range(total) if context not in found]:
        more = f", and for {len(missing) - 1:,} more" * (len(missing) > 1)
        raise InputError(f"{origin}: there are no outcomes for {index.show(missing[0])}{more}.")
    return [found[context][0] for context in range(total)]


def _entries(counts: Any) -> tuple[str, list[Entry]]:
    if isinstance(counts, str | os.PathLike):
        return files.read(counts)
    if hasattr(counts, "get_counts") and hasattr(counts, "to_dict"):
        counts = counts.to_dict()
    return "counts", files.from_data(counts, "counts")


class _Index:
    """Finds a context from its circuit's name, or from its observables in any order."""

    def __init__(self, configuration: ConfigurationData) -> None:
        self._configuration = configuration
        system = configuration.system
        self.members = list(system)
        self._negative = system.negative.tolist()
        self._contexts = {frozenset(members): k for k, members in enumerate(self.members)}
        self._names = {str(name): v for v, name in enumerate(configuration.names or ())}
        self._words: dict[str, list[int]] = {}
        for vertex, word in enumerate(configuration.labels or ()):
            self._words.setdefault(word, []).append(vertex)

    def find(self, name: object) -> tuple[int, bool | None]:
        """The context; and whether its minus signs are odd in number, if any sign is written."""
        if isinstance(name, str) and (match := CIRCUIT_NAME.match(name.strip())):
            if not 1 <= int(match[1]) <= len(self.members):
                raise InputError(f"there is no {match[0]}, but {len(self.members)} contexts.")
            return int(match[1]) - 1, None
        if isinstance(name, str):
            tokens = self._split(name)
        else:
            tokens = list(map(str, name)) if isinstance(name, Iterable) else [str(name)]
        vertices, signs = self._vertices(tokens)
        context = self._contexts.get(frozenset(vertices))
        if context is None or len(vertices) != len(self.members[context]):
            shown = shorten(" ".join(tokens))
            raise InputError(f"'{shown}' is not a context of the configuration.")
        return context, signs.count("-") % 2 == 1 if signs else None

    def tally(self, context: int, seen: Products, negated: bool | None, name: object) -> Tally:
        """Outcomes are of the observables as the name signs them, or else as the source does."""
        unsigned, written = self._negative[context], self._configuration.signs[context] < 0
        negative = written if negated is None else unsigned ^ negated
        by_words = name is not None and not CIRCUIT_NAME.match(str(name).strip())
        if negated is None and written != unsigned and seen.reduced and by_words:
            raise InputError(
                f"the source has a minus sign in {self.show(context)}, which changes the product."
                " Write the signs of the observables that were measured, with + if there was none."
            )
        return Tally(seen.plus + seen.minus, seen.plus if negative else seen.minus)

    def show(self, context: int) -> str:
        names = self._configuration.observables
        members = " ".join(str(names[vertex]) for vertex in self.members[context])
        return f"{circuit_name(context, len(self.members))} ({shorten(members)})"

    def _split(self, name: str) -> list[str]:
        """Vertex names may hold the characters that usually separate."""
        for parts in name.split(","), name.split(";"), name.split():
            if all(part.strip() in self._names for part in parts):
                return [part.strip() for part in parts]
        return [token for token in _SEPARATORS.split(_JOINING_HYPHEN.sub(" ", name)) if token]

    def _vertices(self, tokens: list[str]) -> tuple[list[int], str]:
        """All by name, or all by word; and the signs on the words. -1 is no vertex."""
        if all(token in self._names for token in tokens):
            return [self._names[token] for token in tokens], ""
        vertices, signs = [], ""
        for token in tokens:
            spelling = spell_text(token)
            dense = spelling is not None and spelling.qubits is None and spelling.power % 2 == 0
            word = spelling.letters if spelling and dense else ""
            found = self._words.get(word, [-1])
            if len(found) > 1:
                raise InputError(f"several vertices have the label {word}, so use their names.")
            vertices.append(found[0])
            signs += "-" if spelling and spelling.power else "+" * token.startswith("+")
        return vertices, signs
