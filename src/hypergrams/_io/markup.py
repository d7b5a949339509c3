"""Taking comments, Markdown and other decoration out of a text, line for line."""

import re
import unicodedata
from collections.abc import Iterator

from hypergrams._algebra.spelling import MINUS_SIGNS
from hypergrams._io.request import Request

ROW_BREAK = "\x01"
"""Ends a row within a line. `text.py` replaces any that the file has of its own."""

ERROR_VALUE = r"DIV/0|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!"
"""What follows the # of a spreadsheet's error value, which starts no comment."""

# The heading of a Markdown column may be # too.
_COMMENT = re.compile(rf"#(?!{ERROR_VALUE}|(?<=\|#) *\||(?<=\| #) *\|).*|(?<!\S)(?:%|//).*")
_BLOCK_COMMENT = re.compile(r"<!--[^<>]*+-->|/\*[^*]*+\*/")
_DECORATION = re.compile(r"^[ \t]*+(?:```.*|~~~.*|sep=.|(?=.*?[-=─]{3})[-=─┼+|:*_ \t]++)$", re.M)
_EMPHASIS = re.compile(r"\*\*|</?(?:b|i|em|strong|code)>|&nbsp;")
_BULLET = re.compile(rf"^[ \t]*+([-+*•{MINUS_SIGNS}])[ \t]++(?=\S)", re.M)
# A line that starts with data, and so has no bullet.
_UNMARKED = re.compile(r"^[ \t]*+[-+(\[{]*+[IXYZixyz_0-9][IXYZixyz_0-9 ⊗]*+(?![^\W\d])", re.M)
# 3: or 3) or (3) or [3] before a row.
_ROW_NUMBER = re.compile(
    r"^[ \t]*+(?:([0-9]++) ?[:)]|[(\[]([0-9]++)[)\]](?= *+[^\s,;(\[]))(?=.)", re.M
)
_SIGMA = re.compile(r"σ_?([xyz0])")
# X(1), X_{1} or X^{(1)}.
_QUBIT_IN_BRACKETS = re.compile(r"(?<=[IXYZixyz])[_^]?[(\[{]{1,2}([0-9]++)[)\]}]{1,2}")
_CIRQ = re.compile(
    r"(?:cirq\.)?\b([IXYZ])\((?:q|(?:cirq\.)?(?:Line|Grid)Qubit)"
    r"\(([0-9]{1,9}(?:, ?[0-9]{1,9})?)\)\)"
)
_CIRQ_COEFFICIENT = re.compile(r"\((-?)1[-+]0j\)\*")
# The identity with its dimension, as in X ⊗ I_2. Where other letters have numbers, 2 is a qubit.
_SIZED_IDENTITY = re.compile(r"I(?:_\{?([248])\}?|([₂₄₈]))(?![0-9])")
_NUMBERED_LETTER = re.compile(r"[XYZ][_^]?[(\[{]*+[0-9₀-₉]")
# -(X ⊗ Z).
_SIGNED_BRACKET = re.compile(rf"(?<=[-+{MINUS_SIGNS}])\(([IXYZ] ?⊗[IXYZ⊗ ]++)\)")
# = -I after a row.
_STATED_PRODUCT = re.compile(rf"= *+([-+{MINUS_SIGNS}]?) *+(?:[I⊗ ]++|𝟙|Id)(?=[ .,;]*+$)", re.M)
# The end of one context in brackets, where another follows on the same line.
_TWO_GROUPS = re.compile(
    r"(,[^,(){}\[\]\n]*+[)\]}])[ ,;]*+(?=[(\[{][^,(){}\[\]\n]*+,[^(){}\[\]\n]*+[)\]}])"
)


def without_comments(text: str, request: Request) -> str:
    """The text without comments, code fences and ruled lines."""
    text = text.replace("\x00", " ")
    if _holds(text, "<!--", "/*"):
        text = without(_BLOCK_COMMENT, text, "comment", request)
    if _holds(text, "#", "%", "//"):
        text = without(_COMMENT, text, "comment", request)
    if _holds(text, "```", "~~~", "sep=", "---", "===", "───"):
        text = _DECORATION.sub("", text)
    return text


def without(pattern: re.Pattern[str], text: str, noun: str, request: Request) -> str:
    """The text without the matches, which are entered in the account under this noun."""
    starts = [found.start() for found in pattern.finditer(text)]
    if not starts:
        return text
    place, count = request.line_name(text.count("\n", 0, starts[0]) + 1), len(starts)
    request.ignore(f"{place}: a {noun}" if count == 1 else f"{count:,} {noun}s, from {place}")
    return pattern.sub(newlines, text)


def with_numbered_qubits(text: str) -> str:
    """With operators as Cirq prints them, such as X(q(0)), written as X_0."""
    if not _holds(text, "(q(", "Qubit("):
        return text
    qubits = {found[2] for found in _CIRQ.finditer(text)}
    numbers = {qubit: int(qubit) for qubit in qubits if qubit.isdigit()}
    if len(numbers) < len(qubits):  # Qubits on a grid are sorted, as Cirq sorts them.
        in_order = sorted(qubits, key=lambda qubit: tuple(map(int, qubit.split(","))))
        numbers = {qubit: number for number, qubit in enumerate(in_order)}
    text = _CIRQ.sub(lambda found: f"{found[1]}_{numbers[found[2]]}", text)
    return _CIRQ_COEFFICIENT.sub(r"\1", text)


def plain(text: str, request: Request) -> str:
    """With each notation that spans separators rewritten, so that cells can be split blindly."""
    if _holds(text, "**", "<", "&nbsp;"):
        text = _EMPHASIS.sub("", text)
    if "σ" in text:
        text = _SIGMA.sub(lambda found: found[1].upper().replace("0", "I"), text)
    text = with_numbered_qubits(text)
    if "⊗" in text and not _NUMBERED_LETTER.search(text):
        text = _SIZED_IDENTITY.sub(_identity, text)
    if _holds(text, "->", "=>"):
        text = text.replace("->", "=").replace("=>", "=")
    if _holds(text, *(mark + space for mark in "-+*•" + MINUS_SIGNS for space in " \t")):
        text = _without_bullets(text, request)
    if "=" in text:
        text = _STATED_PRODUCT.sub(lambda found: f",{found[1] or '+'},", text)
    if _holds(text, *":)]"):
        text = _ROW_NUMBER.sub(lambda found: f"{found[1] or found[2]}.,", text)
    if _holds(text, *"([{"):
        text = _SIGNED_BRACKET.sub(r"\1", _QUBIT_IN_BRACKETS.sub(r"_\1", text))
        text = _TWO_GROUPS.sub(rf"\1{ROW_BREAK}", text)
    return text


def rows(text: str) -> Iterator[tuple[int, str]]:
    """Each row, after the number of its line."""
    for number, line in enumerate(text.split("\n"), 1):
        for row in line.split(ROW_BREAK):
            yield number, row


def newlines(found: re.Match[str]) -> str:
    """What replaces a match so that later lines keep their numbers."""
    return "\n" * found[0].count("\n")


def _identity(found: re.Match[str]) -> str:
    dimension = unicodedata.digit(found[1] or found[2])
    return "⊗".join("I" * (dimension.bit_length() - 1))


def _without_bullets(text: str, request: Request) -> str:
    """A mark before every row is a bullet, or a column of signs; before some, a word's sign."""
    marks = set(_BULLET.findall(text))
    if not marks or (_UNMARKED.search(text) and not marks <= set("*•")):
        return text
    if len(marks) > 1 or marks == {"+"}:
        return _BULLET.sub(r"\1,", text)
    request.ignore(f"the bullet '{marks.pop()}' before each row")
    return _BULLET.sub("", text)


def _holds(text: str, *marks: str) -> bool:
    """Whether the text has any of these, so that a large plain file skips every slow pattern."""
    # Searching for one character is faster still than for several.
    return any(mark[0] in text and mark in text for mark in marks)
