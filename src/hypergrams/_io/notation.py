"""The paper's notation for a hypergram: V = {1, ..., 15}, H = {{1, 2, 3}, ...} and G = {...}."""

import re
from collections.abc import Callable
from dataclasses import replace

from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.graph import Graph
from hypergrams._core.hypergram import HypergramData
from hypergrams._io import tokens
from hypergrams._io.found import Found
from hypergrams._io.request import Request
from hypergrams._io.subject import has_graph_error

_HEAD = 1 << 20
_SUBSCRIPT = re.compile(r"\b([VHGS])_\{(\w++)\}")
_RANGE = re.compile(
    r"(?<=[{(\[ :=])([01]) *+,?(?: *+[12] *+,)*+ *+(?:\.{2,3}|…|\\[lc]?dots) *+,? *+([0-9]{1,9})"
)
_COMPLEMENT = re.compile(r"(\bG\w*+ *+=) *+cplt *+\( *+H\w*+ *+\)\.?")
_TRIPLE = re.compile(r"\( *+(?:V\w*+ *+, *+)?H\w*+ *+, *+G\w*+ *+\) *+=(?=\s*+\()")
_OPENING = re.compile(rf"^[ \t]*+(?:H_\{{\w++\}} *+= *+\{{\s*+\{{|{_TRIPLE.pattern})", re.M)
_NESTED_H = re.compile(r"\bH(?:_\w++|_\{\w++\})? *+= *+\(\s*+\(")
_DEFINITION = re.compile(r"\b[VHG](?:_\w++)? *+=\s*+(?=\()")
_BRACKET = re.compile(r"[()]")
_SECTION = re.compile(
    r"^[ \t]*+(?:(?P<V>V|vertices)|(?P<H>H|contexts|hyperedges|hypergraph)"
    r"|(?P<G>G|edges|anticommutations|graph))(?:_\w++)?[ \t]*+(?:[:=]|$)",
    re.M | re.I,
)


def as_lists(text: str) -> str:
    """With what the paper writes beyond plain lists spelled out: subscripts, ranges and cplt(H)."""
    if len(text) > _HEAD:
        return text
    text = _RANGE.sub(_spelled_out, _SUBSCRIPT.sub(r"\1_\2", text))
    return _TRIPLE.sub("", _COMPLEMENT.sub(r"\1 null", text))


def is_definition(text: str) -> bool:
    """Whether a line starts with H_{2s} = {{, or with (V, H, G) = (, and none is LaTeX."""
    head = text[:_HEAD]
    return "=" in head and "\\" not in head and bool(_OPENING.search(head))


def in_prose(text: str, request: Request) -> str | None:
    """The definitions of V, H and G in a text without macros, on their lines; None if no H is."""
    if not _NESTED_H.search(text, 0, _HEAD):
        return None
    text, pieces, end = as_lists(text), [], 0
    for found in _DEFINITION.finditer(text):
        if found.start() >= end:
            pieces.append(text[end : found.start()])
            end = _closing(text, found.end())
            pieces.append(text[found.start() : end])
    pieces.append(text[end:])
    prose = " ".join(pieces[::2])
    if re.search(r"\( *[0-9]+ *, *[0-9]", prose):
        request.leave_out("the text and the sets outside the definitions of V, H and G")
    elif re.search(r"\w", prose):
        request.ignore("the text outside the definitions of V, H and G")
    pieces[::2] = (" " + "\n" * piece.count("\n") for piece in pieces[::2])
    return "".join(pieces)


def read_sections(
    text: str, request: Request, read: Callable[[str, Request], Found]
) -> Found | None:
    """The hypergram of rows under the headings H, G and perhaps V; None if there are no such."""
    if not re.search("[GgEeAa]", text[:_HEAD]):  # A quick way past plain words and numbers.
        return None
    starts = list(_SECTION.finditer(text))
    if sorted(found.lastgroup or "" for found in starts) not in (["G", "H"], ["G", "H", "V"]):
        return None
    titles = [line.strip() for line in text[: starts[0].start()].split("\n") if line.strip()]
    if not all(map(tokens.is_title, titles)):  # G and H only label two of the rows.
        return None
    for title in titles:
        request.ignore(f"the title '{shorten(title)}'")
    ends = [*(following.start() for following in starts[1:]), len(text)]
    parts = {
        found.lastgroup: "\n" * text.count("\n", 0, found.end()) + text[found.end() : end]
        for found, end in zip(starts, ends, strict=True)
    }
    if request.graph is not None:
        raise has_graph_error()
    graph = read(parts["G"], request.for_graph()).subject
    assert isinstance(graph, Graph)
    found = read(parts["H"], replace(request, graph=graph))
    if "V" in parts and isinstance(found.subject, HypergramData):
        vertices = as_lists(" " + parts["V"].strip())
        if set(tokens.parts(vertices)) != set(map(str, found.subject.names)):
            raise InputError("V does not list exactly the vertices that H holds.")
    return found


def _spelled_out(found: re.Match[str]) -> str:
    first, last = int(found[1]), int(found[2])
    limits.require_graph(last)
    return ", ".join(map(str, range(first, last + 1)))


def _closing(text: str, start: int) -> int:
    """Where the bracket at `start` ends, or the end of the text."""
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "(" else -1
        if not depth:
            return bracket.end()
    return len(text)
