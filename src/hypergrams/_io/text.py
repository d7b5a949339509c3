"""Which reader a file needs, judged from what it holds and never from its name."""

import re
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from hypergrams._algebra import graph6
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._io import graphs, latex, literal, markup, matrix, rows, table, tokens
from hypergrams._io.decoding import decode
from hypergrams._io.quoting import NAMES_MARK
from hypergrams._io.request import SHEET, Request

if TYPE_CHECKING:
    from hypergrams._io.request import Found

_LINE = re.compile(r"^[ \t]*+([^\s#].*)", re.M)
_FOR_SOLVERS = re.compile(r"p(?<![^\n]p) w?cnf [0-9]")
_DIMACS_GRAPH = re.compile(r"p(?<![^\n]p) (?:edge|col) [0-9]")
_DIMACS_NOTE = re.compile(r"^[cp](?: .*)?$", re.M)
_DASHED_EDGE = re.compile(r"^([ \t]*+\w++) *+[-–—]{1,2} *+(?=\w++[ ;,]*+$)", re.M)


def read_contents(data: bytes, request: Request) -> "Found":
    if data.startswith(b"PK"):
        from hypergrams._io import workbook

        if workbook.is_workbook(data):
            title, text = workbook.sheet(data, request)
            return read(text, replace(request, unit=f"sheet {shorten(title)}, row"))
    if any(choice.startswith(SHEET) for choice in request.formats):
        raise InputError("This is not a workbook, so it has no sheets.")
    text = decode(data, request.name or "the source")
    del data
    return read(text, request)


def read(text: str, request: Request) -> "Found":
    if not text or text.isspace():
        raise InputError("This is empty.")
    limits.require_lines(text.count("\n"))
    if text.startswith(NAMES_MARK + "\n"):
        from hypergrams._io import names

        return names.read_quoted(text, request)
    if request.asks("graph6") or _is_graph6(text):
        return _graph6(text, request)
    if _FOR_SOLVERS.search(text):
        raise InputError("This is a formula for a SAT solver, which is written but not read.")
    is_latex = latex.is_latex(text)
    if literal.is_literal(text) and not (is_latex and "\\begin{" in text and '"' not in text):
        from hypergrams._io import data

        return data.read(literal.parse(text, request), request)
    if is_latex:
        text = latex.plain(latex.without_comments(text))
    else:
        text = text.replace(markup.ROW_BREAK, "\ufffd")
    return _rows(markup.plain(markup.without_comments(text)), request)


def _rows(text: str, request: Request) -> "Found":
    undecided = not request.asks("hypergraph", "numbered", "edges")
    if request.asks("matrix", "incidence") or (undecided and matrix.is_matrix(text)):
        return matrix.read(text, request)
    if _DIMACS_GRAPH.search(text):
        text, request = _DIMACS_NOTE.sub("", text), replace(request, formats=("edges",))
    if request.wants_graph:
        text = _DASHED_EDGE.sub(r"\1,", text)
    split = rows.split(text)
    if not len(split):
        raise InputError("There are no contexts.")
    found = table.read(split, request)
    if found is not None:
        return found
    from hypergrams._io import names

    return names.read(text, request)


def _is_graph6(text: str) -> bool:
    """The first line is, and a second would be too. A word of the right length is still a word."""
    lines = [found[1].strip() for found in islice(_LINE.finditer(text), 2)]
    if not lines or lines[0].startswith(graph6.HEADER):
        return bool(lines)
    return all(map(graph6.is_graph6, lines)) and not tokens.are_words(lines)


def _graph6(text: str, request: Request) -> "Found":
    lines = list(islice(_LINE.finditer(text), 2))
    if not lines:
        raise InputError("There is no graph.")
    numbers = [text.count("\n", 0, found.start(1)) + 1 for found in lines]
    try:
        gram = graph6.parse(lines[0][1])
    except InputError as error:
        raise request.error(numbers[0], str(error)) from None
    if len(lines) > 1:
        raise request.error(
            numbers[1], "a source is one graph. For many, use `hypergrams search graphs`."
        )
    return graphs.from_matrix(gram, lambda _: request.at(numbers[0]))
