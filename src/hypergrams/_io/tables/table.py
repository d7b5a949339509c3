"""The format table: rows of words or of vertices, with any separators, titles and other columns."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError
from hypergrams._core.graph import Graph
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import assemble, graphs, markup, matrix, mmp, notation, tokens, vertex_rows
from hypergrams._io.found import Found, Listed, Weights
from hypergrams._io.request import Request
from hypergrams._io.tables import gaps, header, headings, names, weight_column, word_rows
from hypergrams._io.tables.roles import Roles, roles
from hypergrams._io.tables.rows import Rows, from_tokens, split
from hypergrams._io.tokens import Kind

_ROWS_TO_JUDGE = 100
_TAIL = 1 << 12
_ROW_NUMBER = re.compile(r"\n *+[0-9]++\.?[,; \t]++(?=[-+]?[IXYZ]{2,}+[,; \t]++[-+]?[IXYZ]{2})")
_LARGE_ROW_NUMBER = re.compile(r"\n *+[0-9]{4}")
_STARTS_WITH_NUMBER = re.compile(r"\n *+[0-9]")
_VARIABLES = re.compile(r"[xyz]_?[0-9]++(?:[ *]++[xyz]_?[0-9]++)++")
# Looking behind the p for the start of a line is much faster than starting the pattern with ^.
_DIMACS_GRAPH = re.compile(r"p(?<![^\n]p) (?:edge|col) ++([0-9]{1,18})(?: ++([0-9]{1,18}))?")
_DIMACS_NOTE = re.compile(r"^[cp](?: .*)?$", re.M)
# In "XI -1", the dash is a sign.
_DASHED_EDGE = re.compile(r"^([ \t]*+\w++)(?! ++-1\b) *+[-–—]{1,2} *+(?=(\w++)[ ;,]*+$)", re.M)


def detect(text: str, request: Request) -> bool:
    """Any text that no other format has claimed may be a table."""
    return not mmp.are_several(text, request)


def read(text: str, request: Request) -> Found:
    """Read rows that end at a line's end or at `markup.ROW_BREAK`."""
    text = markup.without_comments(text, request)
    return notation.read_sections(text, request, _read_section) or _read_section(text, request)


def _read_section(text: str, request: Request) -> Found:
    text, weights = weight_column.take(text, request)
    text = markup.plain(text, request)
    is_open = request.meaning is None and not request.asks("numbered")
    if request.asks(*matrix.MEANINGS) or (is_open and matrix.is_matrix(text)):
        return matrix.read(text, request, weights)
    return _read_rows(text, request, weights)


def _read_rows(text: str, request: Request, weights: Weights) -> Found:
    """Read rows without markup. An edge may also be written as in DIMACS, or as a -- b."""
    if "p" in text and (stated := _DIMACS_GRAPH.search(text)):
        text = markup.without(_DIMACS_NOTE, text, "comment or header", request)
        edges = text.count("e")
        found = _read_rows(text, request.choosing("edges"), weights)
        return found._replace(subject=_as_stated(found.subject, stated, edges))
    if request.wants_graph:
        text = _DASHED_EDGE.sub(partial(_as_edge, request), text)
    rows = split(_without_row_numbers(text, request), weights)
    if not len(rows):
        raise InputError("There are no contexts.")
    return _words_or_numbers(rows, request) or names.read(text, request, weights)


def _as_edge(request: Request, dashed: re.Match[str]) -> str:
    """Beside a word of a sum, a dash is a sign and no edge."""
    may_be_sum = request.rule is None and not request.wants_vertices
    if may_be_sum and any(map(tokens.is_observable, (dashed[1].strip(), dashed[2]))):
        return dashed[0]
    return f"{dashed[1]},"


def _as_stated(graph: Any, stated: re.Match[str], rows: int) -> Any:
    """With all the vertices that the header of DIMACS counts. It may count each edge twice."""
    if not isinstance(graph, Graph):
        return graph
    ends = int(np.bitwise_count(graph.gram).sum())
    if stated[2] and int(stated[2]) not in (rows, ends // 2, ends):
        raise InputError(f"The header gives {int(stated[2]):,} edges, but there are {ends // 2:,}.")
    return graphs.with_vertices(graph, int(stated[1]))


def _without_row_numbers(text: str, request: Request) -> str:
    """A quick way past the numbers of many rows of words, each of which would be a new token."""
    if not _LARGE_ROW_NUMBER.search(text, max(0, len(text) - _TAIL)):
        return text
    rest = _ROW_NUMBER.sub("\n", "\n" + text)
    if _STARTS_WITH_NUMBER.search(rest):
        return text
    request.ignore("the row numbers")
    return rest[1:]


def _words_or_numbers(rows: Rows, request: Request) -> Found | None:
    """What the rows hold; None if that is names, and neither words nor numbers."""
    words = rows.count(Kind.WORD)
    numeric = (words == 0) & _are_numeric(rows)
    if numeric.any() and not words.any() and _has_names_under_a_header(rows, numeric):
        return None
    if request.wants_vertices or request.asks("numbered"):
        return _numbers(rows, numeric, request) if 2 * numeric.sum() >= len(rows) else None
    if not words.any() or (request.rule is None and _are_variables(rows, words)):
        if numeric.any() and 2 * numeric.sum() >= (rows.count(Kind.NUMBER) > 0).sum():
            return _numbers(rows, numeric, request)
        are_words = not words.any() and tokens.are_words(rows.tokens)
        return word_rows.read(rows, request) if are_words else None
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
    return word_rows.read(rows, request)


def _has_names_under_a_header(rows: Rows, numeric: Bits) -> bool:
    """Whether the members are names, and the numbers beside them are signs and other columns."""
    first = int(np.argmax(numeric))
    return first > 0 and header.heads_names(*rows.texts([first - 1, first]))


def _are_variables(rows: Rows, words: Indices) -> bool:
    """Whether each row is like x1 x2 x3, which as one sparse word would be no context."""
    spelled = (rows.tokens[token] for token in np.flatnonzero(rows.kinds == Kind.WORD))
    return words.max() == 1 and all(map(_VARIABLES.fullmatch, spelled))


def _are_numeric(rows: Rows) -> Bits:
    """Which rows have numbers alone, or at least two numbers and no more other tokens."""
    numbers = rows.count(*tokens.NUMBERS)
    others = rows.count(Kind.TEXT, *tokens.WORDS)
    return np.where(others == 0, numbers > 0, numbers >= np.maximum(2, others))


def _numbers(rows: Rows, data: Bits, request: Request) -> Found:
    """Read the rows marked in `data` as numbered vertices."""
    listed, columns = _number_rows(rows, data, request)
    # This sorts the vertices, and merges spellings of one number such as 3 and 3.0.
    numbers, vertex = np.unique(listed.members, return_inverse=True)
    members = vertex.astype(np.int32)[listed.contexts.members]
    contexts = Hypergraph(len(numbers), listed.contexts.offsets, members)
    fits = len(columns.headings) == contexts.sizes.max()
    return vertex_rows.read(
        replace(listed, members=numbers.tolist(), contexts=contexts),
        request,
        may_be_numbered=columns.may_be_numbered,
        headed=fits and header.names_vertices(columns.headings),
    )


def _number_rows(rows: Rows, data: Bits, request: Request) -> tuple[Listed, Roles]:
    """The numbers in the rows marked in `data`, without the header and the other columns."""
    line, text = headings.skip(rows, data, tokens.number_fault, request, strict=False)
    rows = rows.select(data)
    column_names = header.names(text)
    first_rows = list(rows.texts(range(min(len(rows), _ROWS_TO_JUDGE))))
    if header.has_other_columns(text, first_rows, request):
        lines = list(zip(rows.lines.tolist(), rows.texts(range(len(rows))), strict=True))
        if rest := header.without_other_columns((line, text), lines, request):
            column_names = rest[0]
            kept = [
                (line, [t for cell in cells for t in tokens.in_line(cell)])
                for line, cells in rest[1]
            ]
            rows = from_tokens([row for row in kept if row[1]], tokens.kind, rows.weights)
    if not len(rows):
        raise InputError("There are no contexts.")
    if len(rows) > 2 and rows.source and _is_pandas_header(rows):
        request.ignore(f"{request.line_name(rows.lines[0])}: the numbers of the columns")
        column_names = ["index"] + ["vertex"] * int(rows.table.sizes[0])
        rows = rows.select(np.arange(len(rows)) > 0)
    elif len(rows) > 2 and not request.asks("hypergraph") and _is_counts(rows):
        request.ignore(
            f"{request.line_name(rows.lines[0])}: the size of the rest",
            f"{request.at(rows.lines[0])}: this is taken as the size of the rest, and skipped. If"
            f" it is a context, say {request.advice('hypergraph')}.",
        )
        rows = rows.select(np.arange(len(rows)) > 0)
    columns = roles(rows, column_names, "numbers", request)
    table, used = columns.members.trimmed()
    signed = columns.signs is not None
    gaps.refuse(rows.source, range(rows.lines[0], rows.lines[-1] + 1), request, signed=signed)
    signs = None if columns.signs is None else columns.signs.tolist()
    return Listed(
        rows.values[used].tolist(), table, request.places(rows.lines), signs, rows.weights
    ), columns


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
    numbers = rows.values[(used > 0) & (rows.kinds == Kind.NUMBER)]
    # The largest number counts the vertices from 1, where a 0 is a parity or ends the rows.
    counts, contexts = (len(numbers), int(numbers.max(initial=0))), len(rows) - 1
    possible = [size for n in counts for size in ([n], sorted([contexts, n]))]
    return sorted(first) in [[contexts], *possible]


def _indexed(observables: Rows, contexts: Rows, request: Request) -> Found:
    """Read a list of observables, and then contexts that give their numbers."""
    observables, column_names = word_rows.without_headings(observables, request)
    table = word_rows.observables(observables, column_names, request)[0]
    found = [observables.tokens[token] for token in table.members.tolist()]
    lines = observables.lines[table.owners()]
    numbers = observables.values[observables.table.members]
    numbers = numbers[numbers >= 0]
    origin = request.origin
    if len(numbers) == len(found):  # Each observable is written with its number.
        origin = int(numbers[0])
        for expected, (line, number) in enumerate(zip(lines, numbers, strict=True), origin):
            if number != expected:
                raise request.error(line, f"observable {expected} comes next, not {number}.")
    listed, columns = _number_rows(contexts, _are_numeric(contexts), request)
    if columns.may_be_numbered:
        raise request.error(
            contexts.lines[0],
            "the first column counts up. If it numbers the rows, put a colon after each number;"
            " if not, put the rows in another order.",
        )
    return assemble.indexed(found, request.places(lines), origin, listed, request)
