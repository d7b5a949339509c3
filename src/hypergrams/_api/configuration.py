"""Quantum configurations: observables, and the contexts that hold them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._api.contexts import Context, Contexts
from hypergrams._api.exported import Exported
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._base.errors import InputError
from hypergrams._base.options import check_type
from hypergrams._core import building, combining, listing, rules
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData, Weight
from hypergrams._core.listing import Name
from hypergrams._io.source import Reading

_REPR_MEMBERS = 1000


class Configuration(Exported):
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

    _data: ConfigurationData
    _origin: str | None = None
    _reading: Reading | None = None

    def __init__(self, contexts: Iterable[Iterable[Any]]) -> None:
        self._data = building.from_contexts(contexts)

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
        check_type("list of observables", observables, Iterable, "a list")
        found = building.among_tokens(list(observables), contexts, lambda k: f"observable {k + 1}")
        return cls._of(found)

    @classmethod
    def from_signs(
        cls, contexts: Iterable[Iterable[Name]], signs: Iterable[int]
    ) -> "Configuration":
        """A parity system: contexts of named variables with a sign each, and no Pauli words.

        >>> Configuration.from_signs([["a", "b"], ["b", "c"], ["a", "c"]], [1, 1, -1]).observables
        ('a', 'b', 'c')
        """
        names, hypergraph = listing.intern(contexts, listing.vertex_name, rules.by_number)
        return cls._of(building.from_signs(names, hypergraph, signs, rules.by_number))

    @classmethod
    def from_check_matrix(cls, matrix: Any, parities: Iterable[int]) -> "Configuration":
        """The parity system `matrix @ x = parities` (mod 2), on variables numbered from 1.

        Args:
            matrix: Zeros and ones, with a row for each context and a column for each variable; as
                lists, a numpy array or a scipy sparse matrix.
            parities: 0 for each positive context, and 1 for each negative one.

        >>> chsh = Configuration.from_check_matrix([[1, 1], [1, 1]], [0, 1])
        >>> chsh.contexts, chsh.signs
        ([(1, 2), (1, 2)], (1, -1))
        """
        from hypergrams._io.objects.keyed import from_check_matrix

        return cls._of(from_check_matrix(matrix, parities))

    @property
    def fingerprint(self) -> str:
        """A short hash of the names, contexts and weights, whatever their order; `==` heeds order.

        >>> import hypergrams
        >>> square = hypergrams.load("square")
        >>> other = Configuration(list(square.contexts)[::-1])
        >>> other == square, other.fingerprint == square.fingerprint
        (False, True)
        """
        from hypergrams._api.fingerprint import fingerprint_of

        if not self:
            raise InputError("There are no contexts, and so no fingerprint.")
        return fingerprint_of(self._data)

    @property
    def reading(self) -> Mapping[str, Any] | None:
        """How `load` read it: the "format", and each part of the source that was "ignored".

        It is None for a name. The format is None for a Python object.

        >>> import hypergrams
        >>> hypergrams.load("One line\\nXX YY ZZ").reading
        {'format': 'table', 'ignored': ("line 1: the heading 'One line'",)}
        """
        if self._reading is None:
            return None
        return ReadOnlyDict(format=self._reading.format, ignored=self._reading.ignored)

    @property
    def qubits(self) -> int | None:
        """The length of the words; None for a parity system."""
        return self._data.qubits

    @property
    def minimal_qubits(self) -> int | None:
        """rank(G) / 2: the fewest qubits that have these anticommutations."""
        return self._data.minimal_qubits

    @property
    def observables(self) -> tuple[Name, ...]:
        """The unsigned words; or the vertex names, if it was made from a hypergram or signs."""
        return self._data.observables

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The Pauli word of each of `observables`; None for a parity system."""
        return self._data.labels

    @property
    def contexts(self) -> Sequence[Context]:
        """The contexts, as tuples of `observables`. `len` does not list them."""
        data = self._data
        return Contexts(data.context_count, lambda: (data.system, data.observables))

    @property
    def signs(self) -> tuple[int, ...]:
        """The sign function: the product of each context is this times the identity."""
        return self._data.signs

    @property
    def negative_contexts(self) -> int:
        """How many contexts have the sign -1."""
        return self._data.negative_contexts

    @property
    def weights(self) -> tuple[Weight, ...] | None:
        """The weight of each context, as `load` was given them; None if each is 1."""
        if not self._data.is_weighted:
            return None
        return tuple(map(self._data.scaled, self._data.system.context_weights().tolist()))

    @property
    def total_weight(self) -> Weight:
        """The sum of the weights; without weights, the number of contexts."""
        return self._data.scaled(self._data.total_weight)

    def violations(self, assignment: Mapping[Any, int]) -> Weight:
        """How many contexts, or how much weight, an assignment of 1 and -1 leaves unsatisfied."""
        return self._data.scaled(self._data.violated(self._data.minus_of(assignment)))

    def satisfied(self, assignment: Mapping[Any, int]) -> list[Context]:
        """The contexts whose sign is the product of their assigned values."""
        return named_contexts(self._data, ~self._violated_by(assignment))

    def unsatisfied(self, assignment: Mapping[Any, int]) -> list[Context]:
        """The contexts whose sign is not the product of their assigned values.

        >>> line = Configuration([["XX", "YY", "ZZ"]])
        >>> line.unsatisfied({"XX": 1, "YY": 1, "ZZ": 1})
        [('XX', 'YY', 'ZZ')]
        """
        return named_contexts(self._data, self._violated_by(assignment))

    def tensor(self, other: "Configuration") -> "Configuration":
        """The tensor product of two labellings of one hypergram, matched by position.

        >>> line = Configuration([["XX", "YY", "ZZ"]])
        >>> line.tensor(Configuration([["ZI", "IZ", "ZZ"]])).contexts
        [('XXZI', 'YYIZ', 'ZZZZ')]
        """
        check_type("other factor", other, Configuration, "a Configuration, as `load` gives")
        return self._of(building.tensor_product(self._data, other._data))

    def __and__(self, other: "Configuration") -> "Configuration":
        """The contexts that both have. `a | b` has those of either, and `a - b` those of `a` alone.

        Contexts are matched by their observables, and keep the signs and weights that they have in
        `a`. The result may have no context.

        >>> import hypergrams
        >>> doily, square = hypergrams.load("doily"), hypergrams.load("hyperbolic:2")
        >>> [len(c.contexts) for c in (doily & square, doily | square, doily - square)]
        [6, 15, 9]
        """
        return self._combined(combining.intersection, other)

    def __or__(self, other: "Configuration") -> "Configuration":
        return self._combined(combining.union, other)

    def __sub__(self, other: "Configuration") -> "Configuration":
        return self._combined(combining.difference, other)

    def __bool__(self) -> bool:
        """Whether it has a context. Only `&` and `-` can give one that has none."""
        return self._data.context_count > 0

    def __eq__(self, other: object) -> bool:
        """Whether both have the same observables, contexts and signs, in the same order."""
        if not isinstance(other, Configuration):
            return NotImplemented
        return self._data.same(other._data)

    def __hash__(self) -> int:
        return hash((self._data.vertices, self._data.context_count, self.qubits))

    def __repr__(self) -> str:
        data = self._data
        if 0 < data.member_count <= _REPR_MEMBERS and not data.is_weighted:
            if data.words is None:
                return f"Configuration.from_signs({list(self.contexts)}, {list(self.signs)})"
            if data.names is None:
                return f"Configuration({data.written_contexts()})"
        kind = "weighted contexts" if data.is_weighted else "contexts"
        sizes = f"{data.context_count:,} {kind}, {data.vertices:,} observables"
        qubits = "" if self.qubits is None else f" on {self.qubits} qubits"
        return f"<Configuration of {sizes}{qubits}>"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        from hypergrams._draw.notebook import show_configuration

        return {"text/plain": repr(self), **show_configuration(self._data)}

    @classmethod
    def _of(cls, data: ConfigurationData) -> "Configuration":
        configuration = cls.__new__(cls)
        configuration._data = data
        return configuration

    def _combined(
        self, combine: Callable[..., ConfigurationData], other: "Configuration"
    ) -> "Configuration":
        check_type("other operand", other, Configuration, "a Configuration, as `load` gives")
        return self._of(combine(self._data, other._data))

    def _violated_by(self, assignment: Mapping[Any, int]) -> Bits:
        return self._data.system.unsatisfied(self._data.minus_of(assignment))


def wrap_configuration(
    data: ConfigurationData, origin: str | None = None, reading: Reading | None = None
) -> Configuration:
    """The public face of core data. `origin` is for `origin_of`, and `reading` for `reading_of`."""
    configuration = Configuration._of(data)
    configuration._origin, configuration._reading = origin, reading
    return configuration


def unwrap_configuration(configuration: Configuration) -> ConfigurationData:
    return configuration._data


def origin_of(configuration: Configuration) -> str | None:
    """The name that it was loaded by, if any. Only a certificate's log of runs shows it."""
    return configuration._origin


def reading_of(configuration: Configuration) -> Reading | None:
    return configuration._reading


def named_contexts(data: ConfigurationData, chosen: Bits) -> list[Context]:
    """The chosen contexts, as tuples of observables."""
    names = data.observables
    contexts = data.system.select(np.flatnonzero(chosen))
    return [tuple(names[vertex] for vertex in context) for context in contexts]
