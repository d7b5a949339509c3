"""Taking comments, Markdown and other decoration out of a text, line for line."""

import re

from hypergrams._algebra.spelling import MINUS_SIGNS

ROW_BREAK = "\x01"
"""Ends a row within a line. `text.py` replaces any that the file has of its own."""

# A spreadsheet's error value starts with # too, and so does the heading of a Markdown column.
_COMMENT = re.compile(
    r"#(?!DIV/0|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|(?<=\|#) *\||(?<=\| #) *\|).*|(?<!\S)(?:%|//).*"
)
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
# -(X ⊗ Z).
_SIGNED_BRACKET = re.compile(rf"(?<=[-+{MINUS_SIGNS}])\(([IXYZ] ?⊗[IXYZ⊗ ]++)\)")
# = -I after a row.
_STATED_PRODUCT = re.compile(rf"= *+([-+{MINUS_SIGNS}]?) *+(?:[I⊗ ]++|𝟙|Id)(?=[ .,;]*+$)", re.M)
# The end of one context in brackets, where another follows on the same line.
_TWO_GROUPS = re.compile(
    r"(,[^,(){}\[\]\n]*+[)\]}])[ ,;]*+(?=[(\[{][^,(){}\[\]\n]*+,[^(){}\[\]\n]*+[)\]}])"
)


def without_comments(text: str) -> str:
    """The text without comments, code fences and ruled lines."""
    text = text.replace("\x00", " ")
    if _holds(text, "<!--", "/*"):
        text = _BLOCK_COMMENT.sub(newlines, text)
    if _holds(text, "#", "%", "//"):
        text = _COMMENT.sub("", text)
    if _holds(text, "```", "~~~", "sep=", "---", "===", "───"):
        text = _DECORATION.sub("", text)
    return text


def plain(text: str) -> str:
    """With each notation that spans separators rewritten, so that cells can be split blindly."""
    if _holds(text, "**", "<", "&nbsp;"):
        text = _EMPHASIS.sub("", text)
    if "σ" in text:
        text = _SIGMA.sub(lambda found: found[1].upper().replace("0", "I"), text)
    if _holds(text, "->", "=>"):
        text = text.replace("->", "=").replace("=>", "=")
    if _holds(text, *(mark + space for mark in "-+*•" + MINUS_SIGNS for space in " \t")):
        text = _without_bullets(text)
    if "=" in text:
        text = _STATED_PRODUCT.sub(lambda found: f",{found[1] or '+'},", text)
    if _holds(text, *":)]"):
        text = _ROW_NUMBER.sub(lambda found: f"{found[1] or found[2]}.,", text)
    if _holds(text, *"([{"):
        text = _SIGNED_BRACKET.sub(r"\1", _QUBIT_IN_BRACKETS.sub(r"_\1", text))
        text = _TWO_GROUPS.sub(rf"\1{ROW_BREAK}", text)
    return text


def newlines(found: re.Match[str]) -> str:
    """What replaces a match so that later lines keep their numbers."""
    return "\n" * found[0].count("\n")


def _without_bullets(text: str) -> str:
    """A mark before every row is a bullet, or a column of signs; before some, a word's sign."""
    marks = set(_BULLET.findall(text))
    if not marks or (_UNMARKED.search(text) and not marks <= set("*•")):
        return text
    return _BULLET.sub("" if len(marks) == 1 and marks != {"+"} else r"\1,", text)


def _holds(text: str, *marks: str) -> bool:
    """Whether the text has any of these, so that a large plain file skips every slow pattern."""
    # Searching for one character is faster still than for several.
    return any(mark[0] in text and mark in text for mark in marks)
