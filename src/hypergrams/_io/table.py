"""Rows of words or of numbers: contexts, bare observables, index lists, hypergraphs and edges."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError, warn
from hypergrams._core import listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import Place
from hypergrams._io import assemble, gaps, headings, tokens
from hypergrams._io.columns import Columns
from hypergrams._io.request import Request
from hypergrams._io.rows import Rows
from hypergrams._io.tokens import Kind

if TYPE_CHECKING:
    from hypergrams._io.request import Found

_VARIABLES = re.compile(r"[xyz]_?[0-9]++(?:[ *]++[xyz]_?[0-9]++)++")


def read(rows: Rows, request: Request) -> "Found | None":
    """None if the rows hold names, and neither words nor numbers."""
    words = rows.count(Kind.WORD)
    numeric = (words == 0) & _are_numeric(rows)
    if request.asks("hypergraph", "numbered", "edges") or request.is_graph:
        return _numbers(rows, numeric, request) if 2 * numeric.sum() >= len(rows) else None
    if not words.any() or (request.rule is None and _are_variables(rows, words)):
        if numeric.any() and 2 * numeric.sum() >= (rows.count(Kind.NUMBER) > 0).sum():
            return _numbers(rows, numeric, request)
        are_words = not words.any() and tokens.are_words(rows.tokens)
        return _words(rows, request) if are_words else None
    split = int(np.argmax(np.cumsum(words))) + 1
    if numeric[split:].any():
        before = np.arange(len(rows)) < split
        listed = rows.table.members[: rows.table.offsets[split]]
        listed = listed[rows.kinds[listed] == Kind.WORD]
        if len(np.unique(listed)) == len(listed) > 2:
            return _indexed(rows.select(before), rows.select(~before), request)
        if words.sum() < 2:
            return _numbers(rows, numeric, request)
    return _words(rows, request)


def _are_variables(rows: Rows, words: Indices) -> bool:
    """Whether each row is like x1 x2 x3, which as one sparse word would be no context."""
    spelled = (rows.tokens[token] for token in np.flatnonzero(rows.kinds == Kind.WORD))
    return words.max() == 1 and all(map(_VARIABLES.fullmatch, spelled))


def _are_numeric(rows: Rows) -> Bits:
    numbers = rows.count(Kind.NUMBER, Kind.LABEL)
    others = rows.count(Kind.TEXT, Kind.LETTER, Kind.WORD)
    numeric: Bits = (numbers > 0) & ((others == 0) | (numbers > np.maximum(1, others - 1)))
    return numeric


def _words(rows: Rows, request: Request) -> "Found":
    rows, header = _word_rows(rows, request)
    place = _place(rows, request)
    if rows.count(Kind.WORD, Kind.LETTER).max() == 1:
        found, table = _bare(rows, header, request)
        return assemble.bare(found, place, request)
    columns = Columns(
        rows if request.rule is None else _unnumbered(rows), header, request, words=True
    )
    table, kept = columns.data().trimmed()
    found = [rows.tokens[token] for token in kept.tolist()]
    return assemble.words(found, table, place, columns.signs, request)


def _word_rows(rows: Rows, request: Request) -> tuple[Rows, list[str]]:
    """Without titles and headers."""
    words, texts = rows.count(Kind.WORD, Kind.LETTER), rows.count(Kind.TEXT)
    if not words.any():
        token = next(k for k, text in enumerate(rows.tokens) if tokens.is_near_word(text))
        where = listing.token_place(rows.table, _place(rows, request))(token)
        raise InputError(f"{where}: {tokens.not_a_word(rows.tokens[token])}")
    bare = words.max() == 1
    data = (words > 0) & (bare | (words > 1) | (texts == 0))
    if (rows.kinds == Kind.WORD).any():
        data &= (rows.count(Kind.WORD) > 0) | (texts == 0)
    if not data.any():
        data = words > 0
    if data.all():
        return rows, []
    some = rows.table.context(int(np.argmax(data))).tolist()
    lengths = Counter(
        len(rows.tokens[k].lstrip("+-")) for k in some if rows.kinds[k] <= Kind.LETTER
    )
    fault = partial(headings.word_fault, qubits=lengths.most_common(1)[0][0])
    header = headings.skip(rows, data, fault, request, strict=bare)
    return rows.select(data), header


def _bare(rows: Rows, header: list[str], request: Request) -> tuple[list[str], Hypergraph]:
    """Every word, in order."""
    table = Columns(_unnumbered(rows), header, request, words=True).data()
    return [rows.tokens[token] for token in table.members.tolist()], table


def _unnumbered(rows: Rows) -> Rows:
    """Among bare observables a number may stand anywhere, as when a list has two columns."""
    numbers = np.isin(rows.kinds, (Kind.NUMBER, Kind.LABEL))[rows.table.members]
    offsets = np.concatenate([[0], np.cumsum(~numbers)])[rows.table.offsets]
    return replace(rows, table=Hypergraph(len(rows.tokens), offsets, rows.table.members[~numbers]))


def _numbers(rows: Rows, data: Bits, request: Request) -> "Found":
    rows, columns, table = _number_rows(rows, data, request)
    used = table.trimmed()[1]
    names, vertex = np.unique(rows.values[used], return_inverse=True)
    lookup = np.zeros(len(rows.tokens), np.int32)
    lookup[used] = vertex
    contexts = Hypergraph(len(names), table.offsets, lookup[table.members])
    signs = None if columns.signs is None else columns.signs.tolist()
    return assemble.vertices(names.tolist(), contexts, _place(rows, request), signs, request)


def _number_rows(rows: Rows, data: Bits, request: Request) -> tuple[Rows, Columns, Hypergraph]:
    header = headings.skip(rows, data, headings.number_fault, request, strict=False)
    rows = rows.select(data)
    if len(rows) > 2 and _is_pandas_header(rows):
        header = ["index", *rows.table.sizes[0] * ["vertex"]]
        rows = rows.select(np.arange(len(rows)) > 0)
    elif len(rows) > 2 and not request.asks("hypergraph") and _is_counts(rows):
        warn(
            f"{request.at(rows.lines[0])}: this is taken as the size of the rest, and skipped. If"
            " it is a context, say --format hypergraph."
        )
        rows = rows.select(np.arange(len(rows)) > 0)
    columns = Columns(rows, header, request, words=False)
    table = columns.data()
    lines = range(rows.lines[0], rows.lines[-1] + 1)
    gaps.refuse(rows.source.text, lines, request, signed=columns.signs is not None)
    return rows, columns, table


def _is_pandas_header(rows: Rows) -> bool:
    """Column numbers, with a gap above the row numbers."""
    first = rows.values[rows.table.context(0)].tolist()
    if first != list(range(len(first))):
        return False
    return gaps.starts_empty(rows.text(0)) and not gaps.starts_empty(rows.text(1))


def _is_counts(rows: Rows) -> bool:
    """Whether a short first row gives the number of rows, and perhaps that of the vertices."""
    first, sizes = rows.values[rows.table.context(0)].tolist(), rows.table.sizes
    if len(first) > 2 or sizes[1:].min() <= len(first) or Kind.SIGN in rows.kinds:
        return False
    used = np.bincount(rows.table.members[len(first) :], minlength=len(rows.tokens))
    vertices = int(np.count_nonzero(used[rows.kinds == Kind.NUMBER]))
    return sorted(first) in ([len(rows) - 1], [vertices], sorted([len(rows) - 1, vertices]))


def _indexed(listed: Rows, lists: Rows, request: Request) -> "Found":
    """Observables, and then contexts that give their numbers."""
    listed, header = _word_rows(listed, request)
    found, table = _bare(listed, header, request)
    owners, place = table.owners(), _place(listed, request)
    first = request.first
    numbers = listed.values[listed.table.members]
    numbers = numbers[numbers >= 0]
    if len(numbers) == len(found):
        first = int(numbers[0])
        for index in np.flatnonzero(numbers != first + np.arange(len(found)))[:1].tolist():
            line = int(listed.lines[owners[index]])
            raise request.error(
                line, f"observable {first + index} comes next, not {numbers[index]}."
            )
    lists, columns, table = _number_rows(lists, _are_numeric(lists), request)
    return assemble.indexed(
        assemble.Observables(found, lambda index: place(int(owners[index])), first),
        Hypergraph(0, table.offsets, lists.values[table.members]),
        _place(lists, request),
        columns.signs,
        request,
    )


def _place(rows: Rows, request: Request) -> Place:
    lines = rows.lines
    return lambda row: request.at(int(lines[row]))
