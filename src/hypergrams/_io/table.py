"""Rows of words or of numbers: contexts, bare observables, index lists, hypergraphs and edges."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError, warn
from hypergrams._core import listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import assemble, gaps, headings, tokens
from hypergrams._io.assemble import Listed
from hypergrams._io.columns import Columns
from hypergrams._io.request import Request
from hypergrams._io.rows import Rows, split
from hypergrams._io.source import Subject
from hypergrams._io.tokens import Kind

_VARIABLES = re.compile(r"[xyz]_?[0-9]++(?:[ *]++[xyz]_?[0-9]++)++")
# Looking behind the p for the start of a line is much faster than starting the pattern with ^.
_DIMACS_GRAPH = re.compile(r"p(?<![^\n]p) (?:edge|col) [0-9]")
_DIMACS_NOTE = re.compile(r"^[cp](?: .*)?$", re.M)
_DASHED_EDGE = re.compile(r"^([ \t]*+\w++) *+[-–—]{1,2} *+(?=\w++[ ;,]*+$)", re.M)


def read(text: str, request: Request) -> Subject:
    """Read rows with any separators. An edge may also be written as in DIMACS, or as a -- b."""
    if _DIMACS_GRAPH.search(text):
        text, request = _DIMACS_NOTE.sub("", text), replace(request, choices=("edges",))
    if request.wants_graph:
        text = _DASHED_EDGE.sub(r"\1,", text)
    rows = split(text)
    if not len(rows):
        raise InputError("There are no contexts.")
    if (found := _words_or_numbers(rows, request)) is not None:
        return found
    from hypergrams._io import names

    return names.read(text, request)


def _words_or_numbers(rows: Rows, request: Request) -> Subject | None:
    """What the rows hold; None if that is names, and neither words nor numbers."""
    words = rows.count(Kind.WORD)
    numeric = (words == 0) & _are_numeric(rows)
    if request.asks("hypergraph", "numbered", "edges") or request.is_graph:
        return _numbers(rows, numeric, request) if 2 * numeric.sum() >= len(rows) else None
    if not words.any() or (request.rule is None and _are_variables(rows, words)):
        if numeric.any() and 2 * numeric.sum() >= (rows.count(Kind.NUMBER) > 0).sum():
            return _numbers(rows, numeric, request)
        are_words = not words.any() and tokens.are_words(rows.tokens)
        return _words(rows, request) if are_words else None
    end_of_words = int(np.flatnonzero(words)[-1]) + 1
    if numeric[end_of_words:].any():
        # Distinct words before rows of numbers are a list to index. One word is in a title.
        before = np.arange(len(rows)) < end_of_words
        listed = rows.table.members[: rows.table.offsets[end_of_words]]
        listed = listed[rows.kinds[listed] == Kind.WORD]
        if len(np.unique(listed)) == len(listed) > 2:
            return _indexed(rows.select(before), rows.select(~before), request)
        if words.sum() == 1:
            return _numbers(rows, numeric, request)
    return _words(rows, request)


def _are_variables(rows: Rows, words: Indices) -> bool:
    """Whether each row is like x1 x2 x3, which as one sparse word would be no context."""
    spelled = (rows.tokens[token] for token in np.flatnonzero(rows.kinds == Kind.WORD))
    return words.max() == 1 and all(map(_VARIABLES.fullmatch, spelled))


def _are_numeric(rows: Rows) -> Bits:
    """Which rows have numbers alone, or at least two numbers and no more other tokens."""
    numbers = rows.count(*tokens.NUMBERS)
    others = rows.count(Kind.TEXT, *tokens.WORDS)
    return np.where(others == 0, numbers > 0, numbers >= np.maximum(2, others))


def _words(rows: Rows, request: Request) -> Subject:
    """Read contexts of words, or bare observables if no row has two."""
    rows, header = _word_rows(rows, request)
    place = request.places(rows.lines)
    if rows.count(*tokens.WORDS).max() == 1:
        return assemble.bare(_bare(rows, header, request)[0], place, request)
    if request.rule is not None:
        rows = _unnumbered(rows)
    columns = Columns(rows, header, request, words=True)
    table, kept = columns.data().trimmed()
    found = [rows.tokens[token] for token in kept.tolist()]
    return assemble.words(Listed(found, table, place, columns.signs), request)


def _word_rows(rows: Rows, request: Request) -> tuple[Rows, list[str]]:
    """The rows without titles and headers, and the names of the columns."""
    words, texts = rows.count(*tokens.WORDS), rows.count(Kind.TEXT)
    if not words.any():
        token = next(k for k, text in enumerate(rows.tokens) if tokens.is_near_word(text))
        where = listing.token_place(rows.table, request.places(rows.lines))(token)
        raise InputError(f"{where}: {tokens.not_a_word(rows.tokens[token])}")
    bare = words.max() == 1
    # Among text, neither one word nor a few single letters make a row a context.
    data = (words > 0) & (bare | (words > 1) | (texts == 0))
    if (rows.kinds == Kind.WORD).any():
        data &= (rows.count(Kind.WORD) > 0) | (texts == 0)
    if not data.any():
        data = words > 0
    if data.all():
        return rows, []
    first = [rows.tokens[token] for token in rows.table.context(int(np.argmax(data))).tolist()]
    lengths = Counter(len(t.lstrip("+-")) for t in first if tokens.kind(t) in tokens.WORDS)
    fault = partial(headings.word_fault, qubits=lengths.most_common(1)[0][0])
    header = headings.skip(rows, data, fault, request, strict=bare)
    return rows.select(data), header


def _bare(rows: Rows, header: list[str], request: Request) -> tuple[list[str], Hypergraph]:
    """Every word in order, and the rows that hold them."""
    table = Columns(_unnumbered(rows), header, request, words=True).data()
    return [rows.tokens[token] for token in table.members.tolist()], table


def _unnumbered(rows: Rows) -> Rows:
    """Without numbers, which may stand anywhere among bare observables, as in two columns."""
    numbers = rows.of_kind(*tokens.NUMBERS)[rows.table.members]
    offsets = np.concatenate([[0], np.cumsum(~numbers)])[rows.table.offsets]
    return replace(rows, table=Hypergraph(len(rows.tokens), offsets, rows.table.members[~numbers]))


def _numbers(rows: Rows, data: Bits, request: Request) -> Subject:
    """Read the rows marked in `data` as numbered vertices."""
    listed = _number_rows(rows, data, request)
    # This sorts the vertices, and merges spellings of one number such as 3 and 3.0.
    names, vertex = np.unique(listed.members, return_inverse=True)
    members = vertex.astype(np.int32)[listed.contexts.members]
    contexts = Hypergraph(len(names), listed.contexts.offsets, members)
    return assemble.vertices(replace(listed, members=names.tolist(), contexts=contexts), request)


def _number_rows(rows: Rows, data: Bits, request: Request) -> Listed:
    """The numbers in the rows marked in `data`, without the header and the other columns."""
    header = headings.skip(rows, data, headings.number_fault, request, strict=False)
    rows = rows.select(data)
    if len(rows) > 2 and _is_pandas_header(rows):
        header = ["index"] + ["vertex"] * int(rows.table.sizes[0])
        rows = rows.select(np.arange(len(rows)) > 0)
    elif len(rows) > 2 and not request.asks("hypergraph") and _is_counts(rows):
        warn(
            f"{request.at(rows.lines[0])}: this is taken as the size of the rest, and skipped. If"
            " it is a context, say --format hypergraph."
        )
        rows = rows.select(np.arange(len(rows)) > 0)
    columns = Columns(rows, header, request, words=False)
    table, used = columns.data().trimmed()
    lines = range(rows.lines[0], rows.lines[-1] + 1)
    gaps.refuse(rows.source, lines, request, signed=columns.signs is not None)
    signs = None if columns.signs is None else columns.signs.tolist()
    return Listed(rows.values[used].tolist(), table, request.places(rows.lines), signs)


def _is_pandas_header(rows: Rows) -> bool:
    """Whether the first row numbers the columns, with a gap above the row numbers."""
    first = rows.values[rows.table.context(0)].tolist()
    has_gap = list(map(gaps.starts_empty, rows.texts([0, 1])))
    return first == list(range(len(first))) and has_gap == [True, False]


def _is_counts(rows: Rows) -> bool:
    """Whether a short first row gives the number of rows, and perhaps that of the vertices."""
    first, sizes = rows.values[rows.table.context(0)].tolist(), rows.table.sizes
    if len(first) > 2 or sizes[1:].min() <= len(first) or Kind.SIGN in rows.kinds:
        return False
    used = np.bincount(rows.table.members[len(first) :], minlength=len(rows.tokens))
    vertices = int(np.count_nonzero(used[rows.kinds == Kind.NUMBER]))
    return sorted(first) in ([len(rows) - 1], [vertices], sorted([len(rows) - 1, vertices]))


def _indexed(observables: Rows, contexts: Rows, request: Request) -> Subject:
    """Read a list of observables, and then contexts that give their numbers."""
    observables, header = _word_rows(observables, request)
    found, table = _bare(observables, header, request)
    lines = observables.lines[table.owners()]
    numbers = observables.values[observables.table.members]
    numbers = numbers[numbers >= 0]
    origin = request.origin
    if len(numbers) == len(found):  # Each observable is written with its number.
        origin = int(numbers[0])
        for expected, (line, number) in enumerate(zip(lines, numbers, strict=True), origin):
            if number != expected:
                raise request.error(line, f"observable {expected} comes next, not {number}.")
    listed = _number_rows(contexts, _are_numeric(contexts), request)
    return assemble.indexed(found, request.places(lines), origin, listed, request)
