"""Writing a configuration, a hypergram or a graph as text.

The text comes in pieces, so that a large one is never held whole. `formats.py` lists the writers.
"""

import json
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from hypergrams._algebra import gf2, graph6
from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base import latex, limits
from hypergrams._base.errors import InputError
from hypergrams._base.wording import exporting
from hypergrams._core import listing
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.graph import Graph
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import quoting
from hypergrams._io.subject import Subject, as_configuration

Pieces = Iterator[str]

_BLOCK_MEMBERS = 1 << 18
_BLOCK_ROWS = 256


def chosen(configuration: ConfigurationData, minus: Bits, *, satisfied: bool) -> ConfigurationData:
    """The contexts that an assignment satisfies, or those that it does not."""
    unsatisfied = configuration.system.unsatisfied(minus)
    return configuration.part(np.flatnonzero(unsatisfied != satisfied))[0]


def write_csv(subject: Subject) -> Pieces:
    """Contexts of words, or contexts of names with a column of signs. Any weights come first."""
    configuration = as_configuration(subject)
    system, header = configuration.system, quoting.WEIGHTS_HEADER * configuration.is_weighted
    if configuration.words is not None:
        contexts, cells = _after_weights(*_signed_words(configuration), configuration)
        return chain([header], _rows(contexts, cells, ",", ["\n"]))
    mark, cells = quoting.for_csv(configuration.observables)
    contexts, cells = _after_weights(system, cells, configuration)
    return chain([mark, header], _rows(contexts, cells, ",", [",+\n", ",-\n"], system.negative))


def write_latex(subject: Subject) -> Pieces:
    configuration = as_configuration(subject)
    system = configuration.system
    contexts: Hypergraph
    if configuration.words is None:
        head, contexts = quoting.LATEX_MARK, system
        latex.warn_of_lacking(map(str, configuration.observables))
        cells = [quoting.for_latex(name) for name in configuration.observables]
    else:
        head, (contexts, words) = "", _signed_words(configuration)
        cells = [f"${word}$" for word in words]
    width = int(system.sizes.max(initial=0))
    sizes, size_of = np.unique(system.sizes, return_inverse=True)
    # There is an end for each size and sign. It pads the row up to the column of signs.
    ends = [" &" * (width - size) + f" & ${sign}$ \\\\\n" for size in sizes for sign in "+-"]
    negative = listing.as_written(system, configuration.negated)
    contexts, cells = _after_weights(contexts, cells, configuration)
    columns, header = "l" * width + "c", ""
    if configuration.is_weighted:
        columns, header = "r" + columns, quoting.LATEX_WEIGHTS_HEADER
    return chain(
        [f"{head}\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}"],
        _rows(contexts, cells, " & ", ends, 2 * size_of + negative),
        ["\\hline\n\\end{tabular}\n"],
    )


def write_json(subject: Subject) -> Pieces:
    """An object with the keys that `keyed.py` reads back to the same names, order and signs."""
    if isinstance(subject, Graph):
        return _object(vertices=subject.names, anticommutations=_edges(subject))
    if isinstance(subject, HypergramData):
        names, contexts = subject.names, _lists(subject.contexts, subject.names)
        edges = _edges(Graph(names, subject.gram))
        return _object(vertices=names, contexts=contexts, anticommutations=edges)
    system, names = subject.system, subject.observables
    signs = _sign_list(listing.as_written(system, subject.negated))
    keys: dict[str, object]
    if subject.names is None:
        keys = {"observables": names, "contexts": _lists(*_signed_words(subject))}
    elif subject.labels is None:
        keys = {"qubits": None, "vertices": names, "contexts": _lists(system, names)}
    else:
        labels = dict(zip(names, subject.labels, strict=True))
        keys = {"labels": labels, "contexts": _lists(system, names)}
        signs = _sign_list(system.negative)
    keys["signs"] = signs
    if subject.is_weighted:
        weights = map(subject.scaled, system.context_weights().tolist())
        keys["weights"] = [w if isinstance(w, int) else str(w) for w in weights]
    return _object(**keys)


def write_hypergraph(subject: Subject) -> Pieces:
    if isinstance(subject, HypergramData):
        contexts = subject.contexts  # It need not be assignable.
    else:
        contexts = as_configuration(subject).system
    numbers = range(1, contexts.vertices + 1)
    return _rows(contexts, list(map(str, numbers)), ",", ["\n"])


def write_gram(subject: Subject) -> Pieces:
    gram = _adjacency(subject)

    def pieces() -> Pieces:
        for start in range(0, len(gram), _BLOCK_ROWS):
            bits = gf2.unpack(gram[start : start + _BLOCK_ROWS], len(gram)).view(np.uint8)
            lines = np.pad(bits + ord("0"), ((0, 0), (0, 1)), constant_values=ord("\n"))
            yield lines.tobytes().decode()

    return pieces()


def write_graph6(subject: Subject) -> Pieces:
    return graph6.write(_adjacency(subject))


def _after_weights(
    contexts: Hypergraph, cells: list[str], configuration: ConfigurationData
) -> tuple[Hypergraph, list[str]]:
    """With the weight of each context as a further cell in front of it, if there are weights."""
    if not configuration.is_weighted:
        return contexts, cells
    units, cell_of = np.unique(configuration.system.context_weights(), return_inverse=True)
    members = np.insert(contexts.members, contexts.offsets[:-1], len(cells) + cell_of)
    offsets = contexts.offsets + np.arange(len(contexts) + 1)
    cells = [*cells, *(str(configuration.scaled(unit)) for unit in units.tolist())]
    return Hypergraph(len(cells), offsets, members), cells


def _adjacency(subject: Subject) -> Packed:
    if not isinstance(subject, ConfigurationData):
        return subject.gram
    limits.require_graph(subject.vertices)
    if subject.words is None:
        raise InputError("A parity system has no anticommutations, and so no graph.")
    return subject.words.gram()


def _signed_words(configuration: ConfigurationData) -> tuple[Hypergraph, list[str]]:
    """The contexts over a list of words that has those with a minus sign too."""
    system, words, negated = configuration.system, configuration.words, configuration.negated
    assert words is not None
    if configuration.names is not None and len(words) and not words.are_points():
        raise InputError(
            "Some vertices have the same label, or the identity, so words alone would describe"
            f" another configuration. JSON keeps the vertices apart: use {exporting('json')}."
        )
    cells = words.strings()
    if negated is None:
        return system, cells
    members = np.where(negated, system.members + len(cells), system.members)
    return Hypergraph(2 * len(cells), system.offsets, members), [*cells, *("-" + w for w in cells)]


def _rows(
    contexts: Hypergraph,
    cells: Sequence[str],
    separator: str,
    ends: Sequence[str],
    end_of: Indices | Bits | None = None,
) -> Pieces:
    """Each context as its cells, and then the one of `ends` that `end_of` gives, or the first."""
    # A block is joined from indices into these: cells within a row, last cells, and ends.
    texts = np.array([*(cell + separator for cell in cells), *cells, *ends], object)
    offsets, start = contexts.offsets, 0
    while start < len(contexts):
        stop = int(np.searchsorted(offsets, offsets[start] + _BLOCK_MEMBERS))
        stop = min(stop, len(contexts))
        members = contexts.members[offsets[start] : offsets[stop]].astype(np.int64)
        after = offsets[start + 1 : stop + 1] - offsets[start]
        members[after - 1] += len(cells)
        end = 0 if end_of is None else end_of[start:stop].astype(np.int64)
        yield "".join(texts[np.insert(members, after, 2 * len(cells) + end)].tolist())
        start = stop


def _object(**values: object) -> Pieces:
    """A JSON object with a key on each line. A value that is an iterator is JSON text already."""
    for index, (key, value) in enumerate(values.items()):
        yield ("," if index else "{") + f'\n "{key}": '
        yield from value if isinstance(value, Iterator) else [json.dumps(value)]
    yield "\n}\n"


def _lists(contexts: Hypergraph, names: Sequence[object]) -> Pieces:
    """A JSON list with a context on each line."""
    if not len(contexts):
        return iter(["[]"])
    cells = list(map(json.dumps, names))
    is_last = np.arange(len(contexts)) == len(contexts) - 1
    return chain(["[\n  ["], _rows(contexts, cells, ", ", ["],\n  [", "]\n ]"], is_last))


def _sign_list(negative: Bits) -> Pieces:
    yield "["
    for start in range(0, len(negative), _BLOCK_MEMBERS):
        signs = np.where(negative[start : start + _BLOCK_MEMBERS], "-1", "1").tolist()
        yield (", " if start else "") + ", ".join(signs)
    yield "]"


def _edges(graph: Graph) -> Pieces:
    """A JSON list with each edge once."""
    count, size = int(gf2.weights(graph.gram).sum()) // 2, len(graph.names)
    if count > limits.LISTED_CONTEXTS:
        raise InputError(
            f"This would list {count:,} anticommutations, and the limit is"
            f" {limits.LISTED_CONTEXTS:,}; {exporting('gram')} and {exporting('graph6')} have room."
        )
    blocks = [np.zeros((0, 2), np.int32)]
    for start in range(0, size, _BLOCK_ROWS):
        upper = np.triu(gf2.unpack(graph.gram[start : start + _BLOCK_ROWS], size), start)
        blocks.append((np.argwhere(upper) + np.array([start, 0])).astype(np.int32))
    pairs = Hypergraph.from_table(size, np.concatenate(blocks))
    return _lists(pairs, graph.names)
