"""Counting copies and sorting them into types, by whichever method is within its limits."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.words import Words
from hypergrams._analysis.copies import by_qubits
from hypergrams._analysis.copies.classes import CliffordClass, clifford_classes
from hypergrams._analysis.copies.columns import MOST_DIMENSION, Columns
from hypergrams._analysis.copies.host import MOST_LISTED_QUBITS, Host
from hypergrams._analysis.copies.listing import Lister
from hypergrams._analysis.copies.pattern import Pattern
from hypergrams._analysis.copies.types import Type, types_of
from hypergrams._base.errors import InputError
from hypergrams._base.supervisor import Heed
from hypergrams._base.wording import option, roughly

# For a listing that counts: the words that it tries, and the members of the contexts of all copies.
_MOST_TRIES = 10_000_000_000
_MOST_MEMBERS = 5_000_000_000
_MOST_TYPED_QUBITS = 64


@dataclass(frozen=True, eq=False)
class Scope:
    """The copies of a pattern: all those on some qubits, or those inside a host.

    Attributes:
        classes: Those that the qubits have room for. A host may hold only some, or none.
    """

    pattern: Pattern
    qubits: int
    host: Host | None
    classes: list[CliffordClass]

    @staticmethod
    def of(pattern: Pattern, qubits: int, host: Host | None, heed: Heed) -> "Scope":
        room = qubits if host is None else host.qubits
        return Scope(pattern, qubits, host, clifford_classes(pattern, room, heed))

    @property
    def count_on_qubits(self) -> int:
        return sum(found.count for found in self.classes)

    def labellings(self, heed: Heed) -> Iterator[tuple[Words, Indices]]:
        """Batches of copies: some words, and a row of their numbers for each copy."""
        if self.classes:
            host = self._host()
            for found in self.classes:
                for batch in Lister(self.pattern.contexts, found.words, host, heed).labellings():
                    yield host.words, batch

    def counted(
        self, keys: tuple[str, ...], heed: Heed
    ) -> tuple[list[CliffordClass], Counter[Type]]:
        """The classes that have copies here, and how many copies have each type by these keys."""
        is_fine, signed = bool({"weights", "negative"} & set(keys)), "negative" in keys
        classes, types = self.classes, Counter[Type]()
        if self.host is not None:
            classes, types = self._by_listing(heed, typed=is_fine, signed=signed)
        elif is_fine and classes:
            types = self._all_types(heed, signed=signed)
        if not is_fine:
            for found in classes:
                types[Type(None, found.span, None)] += found.count
        assert types.total() == sum(found.count for found in classes), "the two counts differ"
        coarse = Counter[Type]()
        for fine, count in types.items():
            coarse[fine.only(keys)] += count
        return classes, coarse

    def _all_types(self, heed: Heed, *, signed: bool) -> Counter[Type]:
        why = "more than the limits allow"
        if self.pattern.dimension <= MOST_DIMENSION and self.qubits <= _MOST_TYPED_QUBITS:
            columns = Columns(self.pattern)
            states, operations = by_qubits.estimate(columns, self.qubits, signed=signed)
            if states <= by_qubits.MOST_STATES and operations <= by_qubits.MOST_OPERATIONS:
                return by_qubits.types_by_qubits(columns, self.qubits, heed, signed=signed)
            why = (
                f"{roughly(states)} partial labellings and {roughly(operations)} operations, and"
                f" the limits are {by_qubits.MOST_STATES:,} and {by_qubits.MOST_OPERATIONS:,}"
            )
        members = self.count_on_qubits * len(self.pattern.contexts.members)
        if self.qubits > MOST_LISTED_QUBITS or members > _MOST_MEMBERS:
            raise InputError(
                f"There are {roughly(self.count_on_qubits)} copies. Sorting them would take {why}."
                f" Try fewer qubits, or {option('by', 'span')}, which has no such limit."
            )
        return self._by_listing(heed, typed=True, signed=signed)[1]

    def _by_listing(
        self, heed: Heed, *, typed: bool, signed: bool
    ) -> tuple[list[CliffordClass], Counter[Type]]:
        contexts, host = self.pattern.contexts, self._host()
        listers = [Lister(contexts, found.words, host, heed) for found in self.classes]
        expected = self._checked_estimate(listers, heed, typed=typed)
        classes, types, total = [], Counter[Type](), 0
        for found, lister in zip(self.classes, listers, strict=True):
            count, example = 0, None
            for batch in lister.labellings():
                heed(f"listing the copies: {total + count:,} of roughly {expected:,}")
                if example is None and len(batch):
                    example = host.words[batch[0]]
                if typed:
                    types += types_of(contexts, host.words, batch, found.span, signed=signed)
                count += len(batch)
            if example is not None:
                classes.append(CliffordClass(count, found.span, example))
            total += count
        return sorted(classes, key=lambda found: (found.span, -found.count)), types

    def _checked_estimate(self, listers: list[Lister], heed: Heed, *, typed: bool) -> int:
        """About how many copies there are. Refuses a listing that would take too long."""
        tries = copies = 0
        for lister in listers:
            heed("estimating the work")
            more_tries, more_copies = lister.estimate()
            tries, copies = tries + more_tries, copies + more_copies
        members = copies * len(self.pattern.contexts.members) if typed else 0
        if tries > _MOST_TRIES or members > _MOST_MEMBERS:
            raise InputError(
                f"A sample suggests {roughly(copies)} copies, among {roughly(tries)} words to try."
                f" The limits are {_MOST_TRIES:,} words, and for a table {_MOST_MEMBERS:,} members"
                " of contexts."
            )
        return copies

    def _host(self) -> Host:
        if self.host is not None:
            return self.host
        if self.qubits > MOST_LISTED_QUBITS:
            raise InputError(
                f"There are {roughly(self.count_on_qubits)} copies on {self.qubits:,} qubits. They"
                f" can be listed on at most {MOST_LISTED_QUBITS}."
            )
        return Host.everything(self.qubits)
