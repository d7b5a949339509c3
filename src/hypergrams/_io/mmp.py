"""MMP hypergraph strings, such as 123,456,789,147,258,369. with one character for each vertex.

The notation is that of McKay, Megill and Pavicic. After its 90 characters it starts again, with a
+ in front of each, and then with ++.
"""

import re

from hypergrams._base.errors import InputError, SeveralSetsError, shorten
from hypergrams._base.wording import all_sets, some_of
from hypergrams._core.hypergram import name_vertices
from hypergrams._core.listing import Name
from hypergrams._io import assemble, markup, tokens
from hypergrams._io.choices import KEY
from hypergrams._io.found import Found, Listed
from hypergrams._io.request import Request

_HEAD = 1 << 18  # How many characters are enough to judge a text.
_FULL_STOP = re.compile(r"\.(?<=\S.)[ \t]*+(?:\{|$)", re.M)
_VERTEX = re.compile(r"\+*+[!-*\-/1-~]")  # Any printable ASCII character but + , . and 0.
_EDGE = rf"(?:{_VERTEX.pattern})++"
# A name or the size may come before it, and the vertices' vectors may follow in braces.
_STRING = re.compile(
    rf"^[ \t]*+(?P<name>[^,\n]*?[ \t])??[ \t]*+(?P<edges>{_EDGE}(?:,[ \n]*+{_EDGE})++)"
    r"(?P<stop>\.)?[ \t]*+(?P<vectors>\{.*\}\.?)?[ \t]*+$",
    re.M,
)
_COMMENT = re.compile(r"^#(?: .*)?$", re.M)  # Elsewhere, # is a vertex.


def detect(text: str, request: Request) -> bool:
    """Whether some line is such a string, and ends in a full stop or is the only line."""
    head = text[:_HEAD].strip()
    if request.meaning is not None or ("\n" in head and not _FULL_STOP.search(head)):
        return False
    found = _STRING.search(head)
    if found is None or not (found["stop"] or found[0] == head):
        return False
    written = found["edges"].replace(",", " ").split()
    edges = [_VERTEX.findall(edge) for edge in written]
    if not found["stop"] and not all(edge.isalnum() and len(edge) > 2 for edge in written):
        return False
    has_repeats = 2 * sum(len(set(edge)) < len(edge) for edge in edges) > len(edges)
    return max(map(len, edges)) > 2 and not has_repeats and not tokens.are_words(written)


def is_whole(line: str, request: Request) -> bool:
    """Whether this one line is such a string, with its full stop."""
    return bool(_FULL_STOP.search(line)) and detect(line, request)


def are_several(text: str, request: Request) -> bool:
    """Whether it lists such strings, each with its full stop, even if they are all digits."""
    if not detect(text, request):
        return False
    lines = [line for line in _COMMENT.sub("", text).split("\n") if line.strip()]
    strings = [_STRING.fullmatch(line) for line in lines if not tokens.is_title(line)]
    return len(strings) > 1 and all(found and found["stop"] for found in strings)


def read(text: str, request: Request) -> Found:
    text = markup.without(_COMMENT, text, "comment", request)
    strings = list(_STRING.finditer(text))
    _skip_titles(text, strings, request)
    found = _chosen(strings, request)
    line = text.count("\n", 0, found.start()) + 1
    for part in ("name", "vectors"):
        if found[part] and found[part].strip():
            request.ignore(f"{request.line_name(line)}: '{shorten(found[part].strip(), 24)}'")

    def place(index: int) -> str:
        return f"{request.at(line)}, context {index + 1}"

    edges = (map(_name, _VERTEX.findall(edge)) for edge in found["edges"].split(","))
    listed = Listed(*name_vertices(map(list, edges), place), place)
    return assemble.vertices(listed, request, are_contexts=True)


def _skip_titles(text: str, strings: list[re.Match[str]], request: Request) -> None:
    """Enter the lines that are no strings. Only those of prose may be there."""
    rest = _STRING.sub(markup.newlines, text)
    for number, line in enumerate(map(str.strip, rest.split("\n")), 1):
        if line and not (strings and tokens.is_title(line)):
            raise request.error(
                number,
                f"'{shorten(line)}' is not an MMP string, which has a character for each vertex,"
                " commas between the contexts, and a full stop.",
            )
        if line:
            request.skip(number, line, "title")
    if not strings:
        raise InputError("There is no MMP string.")


def _chosen(strings: list[re.Match[str]], request: Request) -> re.Match[str]:
    """The only string, or the one that the user chose by its number."""
    numbers = [str(number) for number in range(1, len(strings) + 1)]
    key = "1" if request.key is None and len(strings) == 1 else request.key
    if key not in numbers:
        choices = some_of([request.without_key().advice(KEY + number) for number in numbers], 3)
        message = f"This has {len(strings):,} MMP strings. Choose one: {choices}. {all_sets()}"
        raise SeveralSetsError(message, numbers)
    if len(strings) > 1:
        request.ignore(f"all strings but number {key}")
    return strings[int(key) - 1]


def _name(vertex: str) -> Name:
    return int(vertex) if vertex.isdigit() else vertex
