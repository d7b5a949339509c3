"""Quantum configurations: observables, and the contexts that hold them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.spelling import spell
from hypergrams._algebra.symplectic import relabel, transfer_signs
from hypergrams._algebra.words import Words
from hypergrams._api.contexts import Context, Contexts
from hypergrams._api.display import Displayed
from hypergrams._api.exported import Exported
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._core import among, listing, rules
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._core.labelling import separate
from hypergrams._core.lines import LineSet
from hypergrams._core.listing import Name
from hypergrams._core.rules import Place

Rule = Literal["lines", "all"]
_REPR_MEMBERS = 1000


class Configuration(Displayed, Exported):
    """Contexts of commuting Pauli observables, each with product plus or minus the identity.

    This is the paper's quantum configuration (O, C). It is immutable, and checked when it is made.

    >>> square = Configuration([
    ...     ["ZI", "IY", "ZY"], ["IX", "YI", "YX"], ["ZX", "YY", "XZ"],
    ...     ["ZI", "IX", "ZX"], ["IY", "YI", "YY"], ["ZY", "YX", "XZ"],
    ... ])
    >>> square.qubits, len(square.observables), len(square.contexts)
    (2, 9, 6)
    >>> square.signs
    (1, 1, 1, 1, 1, -1)

    A minus sign on an observable counts in `signs`. Everywhere else, and in assignments, an
    observable is its unsigned word.
    """

    # The contexts are either listed or implied, and every vertex is in one.
    _listed: ParitySystem | None = None
    _negated: Bits | None = None  # The listed members that were written with a minus sign.
    _implied: LineSet | None = None
    # The user's own words: None for a parity system, and where they are the implied points.
    _labels: Words | None = None
    _names: tuple[Name, ...] | None = None  # None where the vertices go by their words.
    _origin: str | None = None  # The name it was built from, for a certificate's log alone.

    def __init__(self, contexts: Iterable[Iterable[Any]]) -> None:
        tokens, hypergraph = listing.intern(contexts, _spelled, rules.by_number)
        self._take(listing.list_words(tokens, hypergraph, rules.by_number, None))

    @classmethod
    def from_observables(cls, observables: Iterable[Any], contexts: Rule) -> "Configuration":
        """The contexts among bare observables. One that is in none is left out, with a warning.

        Args:
            observables: Pauli words.
            contexts: "lines" for every commuting triple whose product is plus or minus the
                identity, "all" for such subsets of every size.

        >>> Configuration.from_observables(["XI", "IX", "XX", "IZ", "XZ"], "lines").contexts
        [('XI', 'IX', 'XX'), ('XI', 'IZ', 'XZ')]
        """
        return cls._from_bare(list(observables), contexts, lambda k: f"observable {k + 1}")

    @classmethod
    def from_signs(
        cls, contexts: Iterable[Iterable[Name]], signs: Iterable[int]
    ) -> "Configuration":
        """A parity system: contexts of named variables with a sign each, and no Pauli words.

        >>> Configuration.from_signs([["a", "b"], ["b", "c"], ["a", "c"]], [1, 1, -1]).observables
        ('a', 'b', 'c')
        """
        names, hypergraph = listing.intern(contexts, listing.vertex_name, rules.by_number)
        return cls._of(listing.list_signs(names, hypergraph, signs, rules.by_number), None, names)

    @property
    def qubits(self) -> int | None:
        """The length of the words; None for a parity system."""
        holder = self._labels if self._labels is not None else self._implied
        return None if holder is None else holder.qubits

    @property
    def minimal_qubits(self) -> int | None:
        """rank(G) / 2: the fewest qubits that have these anticommutations."""
        if self._implied is not None and self._implied.kind is not None:
            return self._implied.qubits
        return None if self._relabelled is None else self._relabelled[0].qubits

    @cached_property
    def observables(self) -> tuple[Name, ...]:
        """The unsigned words; or the vertex names, if it was made from a hypergram or signs."""
        if self._names is not None:
            return self._names
        assert self._words is not None
        return tuple(self._words.strings())

    @cached_property
    def labels(self) -> tuple[str, ...] | None:
        """The Pauli word of each of `observables`; None for a parity system."""
        return None if self._words is None else tuple(self._words.strings())

    @property
    def contexts(self) -> Sequence[Context]:
        """The contexts, as tuples of `observables`. `len` does not list them."""
        count = len(self._system) if self._implied is None else self._implied.count
        return Contexts(count, lambda: (self._system, self.observables))

    @cached_property
    def signs(self) -> tuple[int, ...]:
        """The sign function: the product of each context is this times the identity."""
        return tuple(np.where(listing.as_written(self._system, self._negated), -1, 1).tolist())

    @cached_property
    def negative_contexts(self) -> int:
        """How many contexts have the sign -1."""
        if self._implied is None:
            return int(listing.as_written(self._system, self._negated).sum())
        if self._labels is None:
            return self._implied.negative_count
        return self._violated(np.zeros(self._vertices, np.bool_))

    def violations(self, assignment: Mapping[Any, int]) -> int:
        """How many contexts an assignment of 1 or -1 to each observable leaves unsatisfied."""
        return self._violated(self._minus(assignment))

    def satisfied(self, assignment: Mapping[Any, int]) -> list[Context]:
        """The contexts whose sign is the product of their assigned values."""
        return self._named(~self._system.unsatisfied(self._minus(assignment)))

    def unsatisfied(self, assignment: Mapping[Any, int]) -> list[Context]:
        """The contexts whose sign is not the product of their assigned values.

        >>> line = Configuration([["XX", "YY", "ZZ"]])
        >>> line.unsatisfied({"XX": 1, "YY": 1, "ZZ": 1})
        [('XX', 'YY', 'ZZ')]
        """
        return self._named(self._system.unsatisfied(self._minus(assignment)))

    def tensor(self, other: "Configuration") -> "Configuration":
        """The tensor product of two labellings of one hypergram, matched by position.

        >>> line = Configuration([["XX", "YY", "ZZ"]])
        >>> line.tensor(Configuration([["ZI", "IZ", "ZZ"]])).contexts
        [('XXZI', 'YYIZ', 'ZZZZ')]
        """
        if self._words is None or other._words is None or not self._same_hypergram(other):
            raise InputError(
                "A tensor product takes two labellings of one hypergram, with their observables"
                " and contexts in the same order."
            )
        system = self._system.signed(self._system.negative ^ other._system.negative)
        return self._of(system, self._words.tensor(other._words), self._names)

    def __eq__(self, other: object) -> bool:
        """Whether both have the same observables, contexts and signs, in the same order."""
        if not isinstance(other, Configuration):
            return NotImplemented
        if (self.observables, self.labels) != (other.observables, other.labels):
            return False
        if self._implied is not None and other._implied is not None:
            return True
        return self._same_contexts(other) and self.signs == other.signs

    def __hash__(self) -> int:
        return hash((self._vertices, len(self.contexts), self.qubits))

    def __repr__(self) -> str:
        count = len(self.contexts)
        if count <= _REPR_MEMBERS and len(self._system.members) <= _REPR_MEMBERS:
            if self._words is None:
                return f"Configuration.from_signs({list(self.contexts)}, {list(self.signs)})"
            if self._names is None:
                return f"Configuration({self._written()})"
        qubits = "" if self.qubits is None else f" on {self.qubits} qubits"
        return f"<Configuration of {count:,} contexts, {self._vertices:,} observables{qubits}>"

    @classmethod
    def _of(
        cls,
        contexts: ParitySystem | LineSet,
        labels: Words | None = None,
        names: Iterable[Name] | None = None,
    ) -> "Configuration":
        """From parts that are already known to obey the rules."""
        self = cls.__new__(cls)
        if isinstance(contexts, LineSet):
            self._implied = contexts
            labels = None if labels is not None and labels.same(contexts.words) else labels
        else:
            self._listed = contexts
        self._labels = labels
        self._names = None if names is None else tuple(names)
        return self

    @classmethod
    def _labelled(
        cls, contexts: Hypergraph, words: Words, names: Iterable[Name] | None = None
    ) -> "Configuration":
        """From contexts that are known to obey the rules, less the vertices that are in none."""
        contexts, kept = contexts.trimmed()
        words = words[kept]
        names = None if names is None else _pick(tuple(names), kept)
        return cls._of(contexts.signed(rules.context_signs(contexts, words)), words, names)

    @classmethod
    def _from_tokens(
        cls,
        tokens: Sequence[object],
        contexts: Hypergraph,
        place: Place,
        stated: Sequence[int] | None = None,
    ) -> "Configuration":
        """What readers call; see `listing.list_words`."""
        self = cls.__new__(cls)
        self._take(listing.list_words(tokens, contexts, place, stated))
        return self

    @classmethod
    def _from_bare(cls, tokens: Sequence[object], rule: Rule, place: Place) -> "Configuration":
        """`from_observables`, where `place` takes the index of a token."""
        if not tokens:
            raise InputError("There are no observables.")
        words, word_of, minus = listing.read_words(tokens, place)
        first = np.unique(word_of, return_index=True)[1]
        for index in np.setdiff1d(np.arange(len(tokens)), first)[:1].tolist():
            warn(f"{place(index)}: {words.string(word_of[index])} is repeated, and counts once.")
        found = cls._among(words, rule, None)
        if not minus.any():
            return found
        negated = set(words[minus[first]].strings())
        signed = cls._of(found._system, found._words)
        signed._negated = np.array([w in negated for w in found.observables])[found._system.members]
        return signed

    @classmethod
    def _among(cls, words: Words, rule: Rule, names: Sequence[Name] | None) -> "Configuration":
        """The contexts among words, which may collide if the vertices have names."""
        if rule not in ("lines", "all"):
            raise InputError(f"The contexts to find are 'lines' or 'all', not '{shorten(rule)}'.")
        faithful = relabel(words)[1]
        found: LineSet | Hypergraph
        if rule == "all":
            found = among.all_among(faithful)
        elif faithful.qubits <= limits.IMPLIED_QUBITS and faithful.are_points():
            points = words if words.qubits == faithful.qubits else faithful
            found = LineSet(points.qubits, points.points())
        else:
            found = among.lines_among(faithful)
        name = words.string if names is None else names.__getitem__
        kept = listing.used_vertices(found.degrees, name)
        words, names = words[kept], None if names is None else _pick(names, kept)
        if isinstance(found, LineSet):
            return cls._of(LineSet(found.qubits, found.points[kept]), words, names)
        found = found.trimmed()[0]
        return cls._labelled(found, separate(words, found), names)

    def _take(self, parts: listing.Listing) -> None:
        self._labels, self._listed, self._negated = parts.words, parts.system, parts.negated

    @property
    def _vertices(self) -> int:
        return self._system.vertices if self._implied is None else len(self._implied.points)

    @property
    def _words(self) -> Words | None:
        if self._labels is None and self._implied is not None:
            return self._implied.words
        return self._labels

    @cached_property
    def _relabelled(self) -> tuple[Words, Words] | None:
        """Algorithm 1's labels, and the shortest that keep exactly the products of `_words`."""
        return None if self._words is None else relabel(self._words)

    @cached_property
    def _flips(self) -> Bits:
        """What carries an assignment between the user's words and the implied points."""
        if self._implied is None or self._labels is None:
            return np.zeros(self._vertices, np.bool_)
        return transfer_signs(self._labels, self._implied.words)

    @cached_property
    def _system(self) -> ParitySystem:
        """The contexts with the signs of the unsigned words. Lists them if they are implied."""
        if self._implied is None:
            assert self._listed is not None
            return self._listed
        system = self._implied.system
        return system if self._labels is None else system.flipped(self._flips)

    def _violated(self, minus: Bits) -> int:
        if self._implied is None:
            return self._system.violated(minus)
        return self._implied.violated(minus ^ self._flips)

    def _part(self, contexts: Indices) -> tuple["Configuration", Indices]:
        """These contexts alone, and the vertices that they hold."""
        system, kept = self._system.part(contexts)
        words = None if self._words is None else self._words[kept]
        part = self._of(system, words, None if self._names is None else _pick(self._names, kept))
        if self._negated is not None:
            part._negated = self._negated[self._system.entries(contexts)[1]]
        return part, kept

    def _same_contexts(self, other: "Configuration") -> bool:
        """Position by position."""
        if (self._vertices, len(self.contexts)) != (other._vertices, len(other.contexts)):
            return False
        return self._system.same(other._system)

    def _same_hypergram(self, other: "Configuration") -> bool:
        """Position by position. Algorithm 1's labels depend on G alone, and determine it."""
        if self._relabelled is None or other._relabelled is None:
            return False
        return self._relabelled[0].same(other._relabelled[0]) and self._same_contexts(other)

    def _minus(self, assignment: Mapping[Any, int]) -> Bits:
        minus = np.empty(self._vertices, np.bool_)
        for vertex, name in enumerate(self.observables):
            value = assignment.get(name, assignment.get(str(name)))
            if value not in (1, -1):
                raise InputError(f"The assignment must give {shorten(name)} the value 1 or -1.")
            minus[vertex] = value == -1
        return minus

    def _named(self, chosen: Bits) -> list[Context]:
        contexts = self._system.select(np.flatnonzero(chosen))
        return [tuple(self.observables[v] for v in context) for context in contexts]

    def _written(self) -> list[list[str]]:
        """The contexts as lists of words, with their minus signs."""
        assert self.labels is not None
        system = self._system
        words = [self.labels[vertex] for vertex in system.members.tolist()]
        if self._negated is not None:
            words = ["-" * bool(n) + word for n, word in zip(self._negated, words, strict=True)]
        return [words[system.offsets[k] : system.offsets[k + 1]] for k in range(len(system))]


def _spelled(word: object) -> Hashable:
    return word if isinstance(word, str) else spell(word)


def _pick(names: Sequence[Name], kept: Indices) -> tuple[Name, ...]:
    return tuple(names[vertex] for vertex in kept.tolist())
