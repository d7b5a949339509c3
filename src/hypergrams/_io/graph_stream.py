"""A stream of graphs, as the bytes of graph6 lines, from a file, a pipe or Python objects."""

import codecs
import gzip
import os
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from pathlib import Path
from typing import Any

from hypergrams._base.errors import InputError, shorten

_PIECE_BYTES = 1 << 21


def open_graphs(source: Any) -> tuple[str, Iterator[bytes]]:
    """What messages call the source, and its bytes in pieces. A failed read raises InputError."""
    name, pieces = _open(source)
    return name, _explaining_failures(name, _recoded(pieces))


def _explaining_failures(name: str, pieces: Iterator[bytes]) -> Iterator[bytes]:
    try:
        yield from pieces
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{name}: this gzip file is damaged or cut short.") from None
    except OSError as error:
        raise InputError(f"{name}: cannot read this ({error.strerror}).") from None


def _open(source: Any) -> tuple[str, Iterator[bytes]]:
    """What to call the source in messages, and its bytes."""
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("Standard input is closed.")
        if not hasattr(sys.stdin, "buffer"):
            return "standard input", _lines(sys.stdin)
        # Python aborts at exit if a thread is still waiting inside a buffered read.
        stream = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
        return "standard input", _pieces(nullcontext(stream))
    if isinstance(source, str | os.PathLike):
        try:
            if Path(source).suffix == ".gz":
                return str(source), _pieces(gzip.GzipFile(source))
            return str(source), _pieces(Path(source).open("rb", buffering=0))
        except OSError as error:
            raise InputError(f"{source}: cannot read this file ({error.strerror}).") from None
    if isinstance(source, bytes):
        return "the graphs", iter([source])
    if _is_graph(source):
        return "the graphs", _lines([source])
    if not isinstance(source, Iterable):
        raise InputError(f"Graphs come as a path or an iterable, not as '{shorten(source)}'.")
    return "the graphs", _lines(source)


def _pieces(opened: AbstractContextManager[Any]) -> Iterator[bytes]:
    with opened as stream:
        while piece := stream.read(_PIECE_BYTES):
            yield piece


def _lines(items: Iterable[Any]) -> Iterator[bytes]:
    """A line for each item, which is graph6 or a NetworkX graph."""
    for number, item in enumerate(items, 1):
        if _is_graph(item):
            item = _graph6(item, number)
        if not isinstance(item, str | bytes):
            raise InputError(
                f"graph {number}: this is neither graph6 nor a NetworkX graph: {shorten(item)}."
            )
        line = item.encode(errors="replace") if isinstance(item, str) else item
        yield line.removesuffix(b"\n") + b"\n"


def _is_graph(item: object) -> bool:
    # NetworkX is slow to import, and whoever holds one of its graphs has imported it.
    return "networkx" in sys.modules and isinstance(item, sys.modules["networkx"].Graph)


def _graph6(graph: Any, number: int) -> bytes:
    import networkx

    if graph.is_directed() or graph.is_multigraph() or networkx.number_of_selfloops(graph):
        raise InputError(f"graph {number}: anticommutations form a simple undirected graph.")
    return bytes(networkx.to_graph6_bytes(graph, header=False))


def _recoded(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Undo the UTF-16 that PowerShell's redirection writes, and line ends that are a bare CR."""
    first = next(pieces, b"")
    pieces = chain([first], pieces)
    if first[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        pieces = (text.encode() for text in codecs.iterdecode(pieces, "utf-16", "replace"))
    # A CR at the very end of a piece may be the first half of a CR LF.
    if b"\r" in first[:-1] and b"\n" not in first:
        pieces = (piece.replace(b"\r", b"\n") for piece in pieces)
    yield from pieces
