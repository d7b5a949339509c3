"""Keeping a vertex's name plain text: never a formula, a macro or a line of its own."""

import json
import re
from collections.abc import Sequence

from hypergrams._base.errors import InputError, shorten
from hypergrams._core.listing import Name

NAMES_MARK = "# named vertices"
"""The first line of a strict CSV file, in which any text can name a vertex."""

# Read back with no mark: nothing that could be a word, a number, a sign or a title.
_PLAIN = re.compile(r"[a-hj-wA-HJ-W][0-9]*")
# Needs no quotes.
_BARE = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_SIGN_WORDS = re.compile(r"pos|neg|plus|minus", re.I)
_LATEX = str.maketrans(
    {c: "\\" + c for c in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)


def is_quoted(text: str) -> bool:
    return text.startswith(NAMES_MARK + "\n")


def for_csv(names: Sequence[Name]) -> tuple[str, list[str]]:
    """What the file starts with, and the cell of each name."""
    numbers = all(isinstance(name, int) and 0 < name < 10**17 - 1 for name in names)
    if numbers or all(isinstance(name, str) and _PLAIN.fullmatch(name) for name in names):
        return "", list(map(str, names))
    return NAMES_MARK + "\n", list(map(_csv_cell, names))


def for_latex(name: Name) -> str:
    printable = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(name))
    return printable.translate(_LATEX)


def for_comment(name: Name) -> str:
    return name if isinstance(name, str) and _BARE.fullmatch(name) else json.dumps(name)


def _csv_cell(name: Name) -> str:
    if isinstance(name, int) or (_BARE.fullmatch(name) and not _SIGN_WORDS.match(name)):
        return str(name)
    if not name.isprintable():
        raise InputError(f"The name '{shorten(name)}' cannot be a cell of text; use --to json.")
    # A spreadsheet takes a cell that starts with an apostrophe as text.
    mark = "" if _BARE.match(name) and not _SIGN_WORDS.match(name) else "'"
    return '"' + mark + name.replace('"', '""') + '"'
