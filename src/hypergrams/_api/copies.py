"""`copies`: counting, sorting and listing the copies of a configuration."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from hypergrams._algebra.words import Words
from hypergrams._analysis.copies.counting import Scope
from hypergrams._analysis.copies.host import Host
from hypergrams._analysis.copies.pattern import Pattern
from hypergrams._analysis.copies.types import Type
from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.source import Source, Weights, load
from hypergrams._api.table import Cell, Table
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_type, check_watchers, check_whole
from hypergrams._base.supervisor import Heed, supervising, unheeded
from hypergrams._base.wording import digits, option
from hypergrams._core.building import Rule, from_valid_contexts

_MOST_LETTERS = 200_000_000  # In the examples of all the classes.


@dataclass(frozen=True, kw_only=True)
class CopyClass:
    """The copies that Clifford operators take to each other.

    Attributes:
        count: How many there are.
        span: How many of the words of one are independent.
        example: One of them.
    """

    count: int
    span: int
    example: Configuration = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class CopyType:
    """A row of a table of copies. A field that `by` did not name is None.

    Attributes:
        weights: How many observables have 1, 2, ... letters other than I.
        span: How many of the words are independent.
        negative: How many contexts have the sign -1.
        count: How many copies there are of this type.
    """

    weights: tuple[int, ...] | None
    span: int | None
    negative: int | None
    count: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Copies:
    """The sets of contexts of Pauli words that have the hypergram of a pattern.

    Iterating over it yields each copy once, as a `Configuration`, in constant memory.

    Attributes:
        pattern: The source whose copies they are.
        inside: The configuration that holds them, if one was given.
        qubits: The length of their words.
        count: How many there are, exactly.
        classes: The Clifford classes, each with its `count`, its `span` and an `example`.
        types: With `by`, the types, each with `weights`, `span`, `negative` and `count`.

    >>> grids = copies("square", qubits=2)
    >>> grids.count, sorted(grid.negative_contexts for grid in grids)
    (10, [1, 1, 1, 1, 1, 1, 1, 1, 1, 3])
    """

    pattern: Configuration
    inside: Configuration | None
    qubits: int
    count: int
    classes: tuple[CopyClass, ...]
    types: tuple[CopyType, ...] | None
    _scope: Scope
    _keys: tuple[str, ...]

    def __iter__(self) -> Iterator[Configuration]:
        for words, batch in self._scope.labellings(unheeded):
            for labelling in batch:
                yield _copy(self._scope, words[labelling])

    def to_csv(self) -> str:
        """The table of the types; without `by`, that of the classes."""
        return table_of(self).to_csv()

    def to_latex(self) -> str:
        """The same table, as a LaTeX `tabular`."""
        return table_of(self).to_latex()

    def __repr__(self) -> str:
        return f"<Copies: {digits(self.count)} on {self.qubits} qubits>"


def copies(
    pattern: Source,
    *,
    qubits: int | None = None,
    inside: Source | None = None,
    by: str | Iterable[str] = (),
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Copies:
    """Count the copies of a pattern: the sets of contexts with its H and G, on distinct words.

    Signs of words are ignored. Work past a limit is refused, with an estimate.

    Args:
        pattern: Anything that `load` takes, but a parity system. The options of `load` are for it.
        qubits: The length of the words; by default, that of the pattern's.
        inside: Take only the copies whose contexts are all contexts of this source.
        by: Sort them into types by some of "weights", "span" and "negative".
        monitor: Receives progress. If it stops the work, there is no result.

    >>> doilies = copies("doily", qubits=3, by="negative")
    >>> doilies.count, [(found.span, found.count) for found in doilies.classes]
    (1344, [(4, 336), (5, 1008)])
    >>> {found.negative: found.count for found in doilies.types}
    {3: 480, 4: 324, 5: 324, 6: 108, 7: 108}
    """
    keys = _checked_keys(by)
    check_watchers(monitor)
    read = partial(
        load,
        pattern,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    with supervising(monitor) as supervisor:
        given = supervisor.read(pattern, read)
        holder = None if inside is None else supervisor.read(inside, partial(load, inside))
        scope = scope_of(given, qubits, holder, supervisor.heed)
        letters = len(scope.classes) * scope.pattern.contexts.vertices * scope.qubits
        if letters > _MOST_LETTERS:
            raise InputError(
                f"The examples of the {len(scope.classes):,} classes would have {letters:,}"
                f" letters, and the limit is {_MOST_LETTERS:,}."
            )
        classes, types = scope.counted(keys, supervisor.heed)
        examples = []
        for found in classes:
            supervisor.heed("writing an example of each Clifford class")
            example = _copy(scope, found.words.padded(scope.qubits))
            examples.append(CopyClass(count=found.count, span=found.span, example=example))
    rows = (CopyType(**found._asdict(), count=count) for found, count in sorted(types.items()))
    return Copies(
        pattern=given,
        inside=holder,
        qubits=scope.qubits,
        count=types.total(),
        classes=tuple(examples),
        types=tuple(rows) if keys else None,
        _scope=scope,
        _keys=keys,
    )


def scope_of(
    pattern: Configuration, qubits: int | None, holder: Configuration | None, heed: Heed
) -> Scope:
    """The copies of the pattern, before any is counted or listed."""
    check_whole("number of qubits", qubits, 1, limits.SPARSE_QUBITS)
    if any(
        side is not None and unwrap_configuration(side).is_weighted for side in (pattern, holder)
    ):
        warn("The weights of contexts play no part in a copy, and are left out.")
    host = None if holder is None else Host.of(unwrap_configuration(holder))
    if host is not None and qubits not in (None, host.words.qubits):
        raise InputError(
            f"The words of {option('inside')} have {host.words.qubits} qubits, so leave out"
            f" {option('qubits')}."
        )
    prepared = Pattern.of(unwrap_configuration(pattern), heed)
    length = int(qubits or (holder or pattern).qubits or 0)
    return Scope.of(prepared, length, host, heed)


def json_lines(scope: Scope, heed: Heed) -> Iterator[str]:
    """The copies, one a line, each as a JSON list of contexts. A piece has many lines."""
    contexts = scope.pattern.contexts
    rows = ("[" + ",".join(f'"{{{vertex}}}"' for vertex in context) + "]" for context in contexts)
    line = "[" + ",".join(rows) + "]\n"
    size, listed = 1 + 100_000 // len(contexts.members), 0
    total = "" if scope.host is not None else f" of {scope.count_on_qubits:,}"
    for words, batch in scope.labellings(heed):
        for start in range(0, max(1, len(batch)), size):
            heed(f"listing the copies: {listed:,}{total}")
            labellings = batch[start : start + size]
            spelled = words[labellings.ravel()].strings()
            firsts = range(0, len(spelled), contexts.vertices)
            yield "".join(line.format(*spelled[k : k + contexts.vertices]) for k in firsts)
            listed += len(labellings)


def table_of(found: Copies) -> Table:
    if found.types is None:
        rows = [(number, c.span, c.count) for number, c in enumerate(found.classes, 1)]
        return Table(("class", "span", "count"), rows)
    keys = found._keys
    headings = [f"weight {k}" for k in range(1, found.qubits + 1)] if "weights" in keys else []
    others = [*(key for key in keys if key != "weights"), "count"]
    cells: list[list[Cell]] = [
        [*(row.weights or ()), *(getattr(row, key) for key in others)] for row in found.types
    ]
    return Table([*headings, *others], cells)


def _copy(scope: Scope, words: Words) -> Configuration:
    return wrap_configuration(from_valid_contexts(scope.pattern.contexts, words))


def _checked_keys(by: str | Iterable[str] | None) -> tuple[str, ...]:
    check_type("argument by", by, Iterable | None, "a list of names")
    names = [name.strip() for name in by.split(",")] if isinstance(by, str) else list(by or ())
    for name in names:
        if name not in Type._fields:
            fault = f"takes some of {', '.join(Type._fields)}; not '{shorten(name)}'."
            raise InputError(f"{option('by')} {fault}")
    return tuple(key for key in Type._fields if key in names)
