"""Writing a configuration, a hypergram or a graph as text, in pieces."""

import json
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np

from hypergrams._algebra import gf2, graph6
from hypergrams._algebra.gf2 import Bits, Indices, Packed
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._core import listing
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.graph import Graph
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import quoting, solvers

Subject = ConfigurationData | HypergramData | Graph
Pieces = Iterator[str]

_BLOCK_MEMBERS = 1 << 18
_BLOCK_ROWS = 256


def write(subject: Subject, format: str) -> Pieces:
    """Whatever can be refused is refused here, before the first piece."""
    return _WRITERS[checked(format)](subject)


def checked(format: str) -> str:
    if format.lower() not in _WRITERS:
        raise InputError(f"--to takes {', '.join(_WRITERS)}; not '{shorten(format)}'.")
    return format.lower()


def chosen(configuration: ConfigurationData, minus: Bits, *, satisfied: bool) -> ConfigurationData:
    """The contexts that an assignment satisfies, or those that it does not."""
    unsatisfied = configuration.system.unsatisfied(minus)
    return configuration.part(np.flatnonzero(unsatisfied != satisfied))[0]


def _csv(subject: Subject) -> Pieces:
    configuration = _configuration(subject)
    if configuration.words is not None:
        return _rows(*_signed_words(configuration), ",", ["\n"])
    system, names = configuration.system, configuration.observables
    head, cells = quoting.for_csv(names)
    contexts = _unlike_row_numbers(system, names)
    return chain([head], _rows(contexts, cells, ",", [",+\n", ",-\n"], system.negative))


def _latex(subject: Subject) -> Pieces:
    configuration = _configuration(subject)
    system = configuration.system
    if configuration.words is None:
        contexts = _unlike_row_numbers(system, configuration.observables)
        cells = [quoting.for_latex(name) for name in configuration.observables]
    else:
        contexts, words = _signed_words(configuration)
        cells = [f"${word}$" for word in words]
    width = int(system.sizes.max(initial=0))
    sizes, size_of = np.unique(system.sizes, return_inverse=True)
    ends = [" &" * (width - size) + f" & ${sign}$ \\\\\n" for size in sizes for sign in "+-"]
    # A name in brackets, just after a row's end, would be taken as its height.
    cells = ["{}" * cell.startswith(("[", "*")) + cell for cell in cells]
    negative = listing.as_written(system, configuration.negated)
    return chain(
        [f"\\begin{{tabular}}{{{'l' * width}c}}\n\\hline\n"],
        _rows(contexts, cells, " & ", ends, 2 * size_of + negative),
        ["\\hline\n\\end{tabular}\n"],
    )


def _json(subject: Subject) -> Pieces:
    if isinstance(subject, Graph):
        return _object(vertices=_dumped(subject.names), anticommutations=_edges(subject))
    if isinstance(subject, HypergramData):
        names = subject.names
        return _object(
            vertices=_dumped(names),
            contexts=_lists(subject.contexts, [json.dumps(name) for name in names]),
            anticommutations=_edges(Graph(names, subject.gram)),
        )
    system, names = subject.system, subject.observables
    signs = _sign_list(listing.as_written(system, subject.negated))
    if subject.names is None:
        contexts, words = _signed_words(subject)
        listed = _lists(contexts, [f'"{word}"' for word in words])
        return _object(observables=_dumped(names), contexts=listed, signs=signs)
    listed = _lists(system, [json.dumps(name) for name in names])
    if subject.labels is None:
        return _object(qubits=_dumped(None), vertices=_dumped(names), contexts=listed, signs=signs)
    labels = _dumped(dict(zip(names, subject.labels, strict=True)))
    return _object(labels=labels, contexts=listed, signs=_sign_list(system.negative))


def _hypergraph(subject: Subject) -> Pieces:
    contexts = subject.contexts if isinstance(subject, HypergramData) else None
    contexts = _configuration(subject).system if contexts is None else contexts
    numbers = range(1, contexts.vertices + 1)
    return _rows(_unlike_row_numbers(contexts, numbers), list(map(str, numbers)), ",", ["\n"])


def _gram(subject: Subject) -> Pieces:
    gram = _adjacency(subject)

    def pieces() -> Pieces:
        for start in range(0, len(gram), _BLOCK_ROWS):
            digits = gf2.unpack(gram[start : start + _BLOCK_ROWS], len(gram)).view(np.uint8) + 48
            yield np.pad(digits, ((0, 0), (0, 1)), constant_values=10).tobytes().decode()

    return pieces()


def _configuration(subject: Subject) -> ConfigurationData:
    if isinstance(subject, Graph):
        raise InputError("A bare graph has no contexts; choose them with --contexts lines or all.")
    return subject.to_configuration() if isinstance(subject, HypergramData) else subject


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
            " another configuration. JSON keeps the vertices apart: use --to json."
        )
    cells = words.strings()
    if negated is None:
        return system, cells
    members = system.members + len(cells) * negated
    return Hypergraph(2 * len(cells), system.offsets, members), [*cells, *("-" + w for w in cells)]


def _unlike_row_numbers(contexts: Hypergraph, names: Sequence[object]) -> Hypergraph:
    """With the first context turned round, if the first column would count 1, 2, 3."""
    firsts = [names[vertex] for vertex in contexts.members[contexts.offsets[:-1][:3]].tolist()]
    if firsts not in ([0, 1, 2], [1, 2, 3]):
        return contexts
    members = contexts.members.copy()
    members[: contexts.offsets[1]] = contexts.context(0)[::-1]
    return Hypergraph(contexts.vertices, contexts.offsets, members)


def _rows(
    contexts: Hypergraph,
    cells: Sequence[str],
    separator: str,
    ends: Sequence[str],
    end_of: Indices | Bits | None = None,
) -> Pieces:
    """Each context as its cells, and then the end that `end_of` picks for it."""
    texts = np.array([*(cell + separator for cell in cells), *cells, *ends], object)
    offsets, start = contexts.offsets, 0
    while start < len(contexts):
        stop = int(np.searchsorted(offsets, offsets[start] + _BLOCK_MEMBERS))
        stop = min(stop, len(contexts))
        members = contexts.members[offsets[start] : offsets[stop]].astype(np.int64)
        after = offsets[start + 1 : stop + 1] - offsets[start]
        members[after - 1] += len(cells)
        chosen = 2 * len(cells) + (0 if end_of is None else end_of[start:stop].astype(np.int64))
        yield "".join(texts[np.insert(members, after, chosen)].tolist())
        start = stop


def _object(**values: Pieces) -> Pieces:
    for index, (key, value) in enumerate(values.items()):
        yield ("," if index else "{") + f'\n "{key}": '
        yield from value
    yield "\n}\n"


def _dumped(value: object) -> Pieces:
    yield json.dumps(value)


def _lists(contexts: Hypergraph, cells: Sequence[str]) -> Pieces:
    if not len(contexts):
        return iter(["[]"])
    is_last = np.arange(len(contexts)) == len(contexts) - 1
    return chain(["[\n  ["], _rows(contexts, cells, ", ", ["],\n  [", "]\n ]"], is_last))


def _sign_list(negative: Bits) -> Pieces:
    yield "["
    for start in range(0, len(negative), _BLOCK_MEMBERS):
        signs = np.where(negative[start : start + _BLOCK_MEMBERS], "-1", "1").tolist()
        yield ", " * bool(start) + ", ".join(signs)
    yield "]"


def _edges(graph: Graph) -> Pieces:
    count, size = int(gf2.weights(graph.gram).sum()) // 2, len(graph.names)
    if count > limits.LISTED_CONTEXTS:
        raise InputError(
            f"This would list {count:,} anticommutations, and the limit is"
            f" {limits.LISTED_CONTEXTS:,}; --to gram and --to graph6 have room for them."
        )
    blocks = [np.zeros((0, 2), np.int32)]
    for start in range(0, size, _BLOCK_ROWS):
        upper = np.triu(gf2.unpack(graph.gram[start : start + _BLOCK_ROWS], size), start)
        blocks.append((np.argwhere(upper) + np.array([start, 0])).astype(np.int32))
    pairs = Hypergraph.from_table(size, np.concatenate(blocks))
    return _lists(pairs, [json.dumps(name) for name in graph.names])


_WRITERS: dict[str, Callable[[Subject], Pieces]] = {
    "csv": _csv,
    "json": _json,
    "hypergraph": _hypergraph,
    "gram": _gram,
    "graph6": lambda subject: graph6.write(_adjacency(subject)),
    "latex": _latex,
    "wcnf": lambda subject: solvers.wcnf(_configuration(subject)),
    "xor": lambda subject: solvers.xor_dimacs(_configuration(subject)),
}
