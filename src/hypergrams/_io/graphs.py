"""Graphs from edges, matrices, graph6 and NetworkX, and fitting one to a hypergraph's vertices."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from hypergrams._algebra import gf2, graph6
from hypergrams._algebra.gf2 import Packed
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import command
from hypergrams._core import listing
from hypergrams._core.graph import IN_NO_CONTEXT, Graph, gram_from_edges
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.listing import Name
from hypergrams._core.rules import Place
from hypergrams._io import markup, tokens
from hypergrams._io.found import Found
from hypergrams._io.request import Request

_LINE = re.compile(r"^[ \t]*+([^\s#].*)", re.M)  # Neither blank nor a comment.
_COMMENT = re.compile(r"^[ \t]*+#.*", re.M)


def is_graph6(text: str, request: Request) -> bool:
    """Whether the first two lines are graph6. A Pauli word of the right length is still a word."""
    lines = [found[1].strip() for found in islice(_LINE.finditer(text), 2)]
    if not lines or lines[0].startswith(graph6.HEADER):
        return bool(lines)
    return all(map(graph6.is_graph6, lines)) and not tokens.are_words(lines)


def read_graph6(text: str, request: Request) -> Found:
    text = markup.without(_COMMENT, text, "comment", request)
    lines = list(islice(_LINE.finditer(text), 2))
    if not lines:
        raise InputError("There is no graph.")
    numbers = [text.count("\n", 0, found.start(1)) + 1 for found in lines]
    try:
        gram = graph6.parse(lines[0][1])
    except InputError as error:
        raise request.error(numbers[0], str(error)) from None
    if len(lines) > 1:
        fault = f"a source is one graph. For many, use {command('search graphs')}."
        raise request.error(numbers[1], fault)
    return Found(from_matrix(gram, lambda _: request.at(numbers[0])))


def from_pairs(names: Sequence[Name], edges: Hypergraph, place: Place, request: Request) -> Graph:
    """From pairs of indices into `names`. An edge may be listed twice, as for both directions."""
    if (edges.sizes != 2).any():
        index = int(np.argmax(edges.sizes != 2))
        raise InputError(f"{place(index)}: an edge has two vertices, not {edges.sizes[index]}.")
    limits.require_graph(len(names))
    listing.check_names(names)
    ends = edges.members.reshape(-1, 2).astype(np.int64)
    if len(edges) and _starts_with_counts(names, edges):
        request.ignore(
            f"{place(0)}: the numbers of vertices and edges",
            f"{place(0)}: this is taken as the numbers of vertices and edges, and skipped.",
        )
        rest, kept = edges.select(np.arange(1, len(edges))).trimmed()
        graph = from_pairs([names[k] for k in kept.tolist()], rest, lambda k: place(k + 1), request)
        return with_vertices(graph, int(names[edges.members[0]]))
    if loops := np.flatnonzero(ends[:, 0] == ends[:, 1]).tolist():
        name = shorten(names[ends[loops[0], 0]])
        raise InputError(f"{place(loops[0])}: vertex {name} cannot anticommute with itself.")
    gram = np.zeros((len(names), gf2.width(len(names))), np.uint64)
    gf2.set_bits(gram, ends, ends[:, ::-1])
    return Graph(tuple(names), gram)


def with_vertices(graph: Graph, count: int) -> Graph:
    """With the isolated vertices that a header's count shows to be missing from the edges."""
    if len(graph.names) == count:
        return graph
    limits.require_graph(count)
    first = 0 if 0 in graph.names else 1
    names = range(first, first + count)
    if strays := [name for name in graph.names if name not in names]:
        fault = f"{count:,} vertices, and {shorten(strays[0])} is not the number of one."
        raise InputError(f"The header gives {fault}")
    return Graph(tuple(names), aligned(graph, names))


def from_matrix(gram: Packed, place: Place, names: Sequence[Name] | None = None) -> Graph:
    """From a square matrix. `place` takes the index of a row."""
    count = len(gram)
    if not count:
        raise InputError("This graph has no vertices.")
    # Entry (k, k) is bit k % 64 of the integer k // 64 in row k.
    word, bit = np.divmod(np.arange(count, dtype=np.uint64), np.uint64(64))
    diagonal = (gram[np.arange(count), word] >> bit) & np.uint64(1)
    if diagonal.any():
        fault = "the diagonal must be 0, since no vertex anticommutes with itself."
        raise InputError(f"{place(int(np.argmax(diagonal)))}: {fault}")
    uneven = gram ^ gf2.transpose(gram, count)
    if uneven.any():
        row = int(np.argmax(uneven.any(axis=1)))
        i, j = row + 1, int(np.argmax(gf2.unpack(uneven[row], count))) + 1
        raise InputError(
            f"{place(row)}: entries ({i}, {j}) and ({j}, {i}) differ, but the matrix of a graph is"
            " symmetric."
        )
    if names is None:
        return Graph(tuple(range(1, count + 1)), gram, positional=True)
    listing.check_names(names)
    return Graph(tuple(names), gram)


def from_networkx(graph: Any) -> Graph:
    """Nodes that are neither integers nor strings, such as pairs, go by their text."""
    if not len(graph):
        raise InputError("This graph has no vertices.")
    name = {node: _node_name(node) for node in graph}
    names = list(name.values())
    listing.check_names(names)
    if all(isinstance(vertex, int) for vertex in names):
        names.sort()
    edges = ((name[first], name[second]) for first, second in graph.edges())
    return Graph(tuple(names), gram_from_edges(names, edges, lambda index: f"edge {index + 1}"))


def aligned(graph: Graph, names: Sequence[Name]) -> Packed:
    """The adjacency matrix in the order of a hypergraph's vertices."""
    limits.require_graph(len(names))
    if graph.positional:
        _require_positions(len(graph.names), names)
        return graph.gram
    position = {str(name): index for index, name in enumerate(graph.names)}
    # A vertex with no edges takes an extra, empty row.
    order = np.array([position.pop(str(name), len(graph.names)) for name in names], np.int64)
    if position:
        raise InputError(f"Vertex {shorten(next(iter(position)))} of the graph {IN_NO_CONTEXT}")
    # The matrix is symmetric, so reordering its rows on both sides of a transpose reorders it all.
    columns = gf2.transpose(np.pad(graph.gram, ((0, 1), (0, 0)))[order], len(graph.names))
    return np.pad(columns, ((0, 1), (0, 0)))[order]


def _require_positions(size: int, names: Sequence[Name]) -> None:
    """Check that the `size` rows of a matrix can stand for these vertices in order."""
    numbers = [name for name in names if isinstance(name, int)]
    if len(numbers) < len(names):
        raise InputError(
            "The rows of a matrix stand for numbered vertices, and these have names. Give the graph"
            " as a list of edges."
        )
    if size == len(names):
        return
    first = min([1, *numbers])
    if size > len(names) and max(numbers) < first + size:
        missing = min(set(range(first, first + size)) - set(numbers))
        raise InputError(f"Vertex {missing} of the graph {IN_NO_CONTEXT}")
    raise InputError(
        f"The contexts have {len(names):,} vertices, up to {max(numbers)}, but the graph has"
        f" {size:,}."
    )


def _starts_with_counts(names: Sequence[Name], edges: Hypergraph) -> bool:
    """Whether the first pair is `n m`, with an m that cannot be one of n vertices."""
    first, second = edges.context(0).tolist()
    vertices, count = names[first], names[second]
    if not isinstance(vertices, int) or count != len(edges) - 1 or edges.degrees[second] != 1:
        return False
    # `names` may hold n and m besides the vertices.
    return len(names) - 2 <= vertices < len(edges) - 1


def _node_name(node: object) -> Name:
    try:
        return listing.vertex_name(node)
    except InputError:
        return str(node)
