"""Matching measured counts with the circuits of an experiment, each exactly once."""

import os
from abc import ABC, abstractmethod
from collections import defaultdict, deque
from collections.abc import Hashable
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._base.wording import counted, option
from hypergrams._core.experiment import (
    CIRCUIT_NAME,
    DRAWN,
    BitOrder,
    Circuits,
    Correlation,
    circuit_name,
)
from hypergrams._io.circuit_files import of_another_experiment, require_own_circuits
from hypergrams._io.counts import files, unread
from hypergrams._io.counts.outcomes import Entry, unwrapped, with_lone_ones_settled

Shots = TypeVar("Shots")


class Index(ABC, Generic[Shots]):
    """Knows one kind of setting: how users name it, and how to read its outcomes."""

    noun: ClassVar[str]
    whole: ClassVar[str]  # What has the settings.

    def key(self, setting: int) -> Hashable:
        """What `find` gives for the names of a setting."""
        return setting

    @abstractmethod
    def find(self, name: object) -> tuple[Hashable, Any]:
        """The key, and whatever else the name says of the outcomes."""

    @abstractmethod
    def measured(
        self, setting: int, outcomes: Any, named: Any, bit_order: BitOrder | None
    ) -> Shots | Correlation:
        """`named` is from `find`; or None, if the outcomes are as the circuit gives them."""

    @abstractmethod
    def show(self, setting: int) -> str:
        """What messages say that it measures."""

    def fill(self, found: dict[int, Shots | Correlation], circuits: Circuits) -> None:
        """Add the circuits that others stand for."""


def match(
    index: Index[Shots], circuits: Circuits, counts: Any, bit_order: BitOrder | None
) -> list[Shots] | list[Correlation]:
    """What was measured in each circuit, in their order, from anything that `score` takes."""
    origin, entries = _entries(counts, circuits, index.noun)
    matcher, total = _Matcher(index, circuits), len(circuits.settings)
    if any(entry.name is None for entry in entries) and len(entries) != total:
        wanted = f"the {index.whole} has {total}. {_drawn_advice()}"
        if circuits.noun == DRAWN:
            wanted = f"{total} were drawn."
        given = counted(len(entries), index.noun)
        raise InputError(f"{origin}: there are outcomes for {given}, and {wanted}")
    found: dict[int, Shots | Correlation] = {}
    for position, entry in enumerate(entries):
        try:
            circuit, named = matcher.take(entry, position)
            outcomes = unwrapped(entry.outcomes)
            found[circuit] = index.measured(circuits.settings[circuit], outcomes, named, bit_order)
        except InputError as error:
            raise InputError(f"{entry.place}: {error}") from None
    index.fill(found, circuits)
    if missing := [circuit for circuit in range(total) if circuit not in found]:
        more = f", and for {len(missing) - 1:,} more" if len(missing) > 1 else ""
        raise InputError(f"{origin}: there are no outcomes for {matcher.show(missing[0])}{more}.")
    in_order = [found[circuit] for circuit in range(total)]
    shots = [item for item in in_order if not isinstance(item, Correlation)]
    means = [item for item in in_order if isinstance(item, Correlation)]
    if shots and means:
        raise InputError(
            f"{origin}: either every {index.noun} has counts, or every one has a mean."
        )
    return shots or means


def _entries(counts: Any, circuits: Circuits, noun: str) -> tuple[str, list[Entry]]:
    if isinstance(counts, str | os.PathLike):
        if os.path.isdir(counts):  # noqa: PTH112 (Path raises on long text)
            require_own_circuits(Path(counts), circuits.titles)
        origin, entries = files.read(counts, noun)
    else:
        origin, entries = "counts", files.from_data(counts, "counts")
    if titled := [entry for entry in entries if entry.title is not None]:
        titles = circuits.titles()
        if foreign := [entry for entry in titled if entry.title not in titles]:
            warn(f"{foreign[0].place}: this result is of a circuit {of_another_experiment()}")
    unread.warn_of_keys(entries, origin)
    unread.warn_of_totals(entries)
    return origin, with_lone_ones_settled(entries)


def _drawn_advice() -> str:
    return f"If they were drawn, give their {option('settings')} and {option('seed')}."


class _Matcher:
    """Gives each entry a circuit. Entries that name one setting take its circuits in turn."""

    def __init__(self, index: Index[Any], circuits: Circuits) -> None:
        self._index, self._circuits = index, circuits
        self._places: dict[int, str] = {}
        self._waiting: dict[Hashable, deque[int]] = defaultdict(deque)

    def take(self, entry: Entry, position: int) -> tuple[int, Any]:
        circuit, named = (position, None) if entry.name is None else self._find(entry.name)
        if circuit in self._places:
            raise InputError(f"{self.show(circuit)} is repeated, after {self._places[circuit]}.")
        self._places[circuit] = entry.place
        return circuit, named

    def show(self, circuit: int) -> str:
        settings, noun, _ = self._circuits
        name = circuit_name(circuit, len(settings), noun)
        return f"{name} ({self._index.show(settings[circuit])})"

    def _find(self, name: object) -> tuple[int, Any]:
        settings, noun, _ = self._circuits
        if isinstance(name, str) and (own := CIRCUIT_NAME.match(name.strip())):
            # Released programs may call a question's circuit a context, and the reverse.
            if own["noun"] != noun and {own["noun"], noun} != {"context", "question"}:
                advice = _drawn_advice() if own["noun"] == DRAWN else f"Check {option('kind')}."
                raise InputError(f"{own[0]} is not among the circuits {noun}-N. {advice}")
            if not 1 <= int(own["number"]) <= len(settings):
                held = counted(len(settings), self._index.noun)
                raise InputError(f"there is no {own[0]}, but {held}.")
            return int(own["number"]) - 1, None
        if not self._waiting:
            for circuit, setting in enumerate(settings):
                self._waiting[self._index.key(setting)].append(circuit)
        key, named = self._index.find(name)
        if not (waiting := self._waiting.get(key)):
            among = "those that were drawn" if noun == DRAWN else f"the {self._index.whole}'s"
            raise InputError(f"the {self._index.noun} '{shorten(name)}' is not among {among}.")
        return waiting.popleft() if len(waiting) > 1 else waiting[0], named
