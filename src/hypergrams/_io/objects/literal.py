"""JSON, and lists as Python, Mathematica and GAP write them. Nothing is evaluated.

`script.py` reads more of Python, but through `ast`, which takes a kilobyte for each item.
"""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.weights import exact
from hypergrams._io import tokens
from hypergrams._io.request import Request

_HEAD = 1 << 16  # How many characters are enough to recognise a literal.
_LARGE = 1 << 20  # A longer text of JSON is read without the numbers of its lines.
_NOTE = r"(?:\#|//)[^\n]*+"
# A call that only wraps a list or a word, such as np.array or stim.PauliString.
_WRAPPER = r"(?:\w++\.)*+(?:as)?(?:array|matrix|list|tuple|set|frozenset|Pauli(?:String|List)?)"
# An opening bracket, perhaps after "name =", and then a bracket, a key or the end of the line.
_START = re.compile(
    rf"""^[ \t]*+(?:\w++[ \t]*+(?::[^=\n]*+)?=\s*+)?(?:{_WRAPPER}\(|)[\[({{][ \t]*+
    (?:[\[({{]|{_WRAPPER}\(|(?:"[^"\n]*+"|'[^'\n]*+'|[A-Za-z_]\w*+)\s*+:|(?:{_NOTE})?$)""",
    re.M | re.X,
)
_TOKEN = re.compile(
    rf"""(?P<skip>\s++|{_NOTE}|/\*.*?\*/|```[^\n]*+|^(?:import\ |from\ |print\()[^\n]*+
        |dtype=[\w.'"<]++|\"\"\".*?\"\"\"|;)
    |(?P<string>"(?:[^"\\\n]|\\[^\n])*+"|'(?:[^'\\\n]|\\[^\n])*+'|[“‘][^”’\n]*+[”’])
    |(?P<name>\w++)[ \t]*+(?::[\w\[\], .|]*+)?=
    |(?P<wrapper>{_WRAPPER}\()
    |(?P<bare>(?:[^\s,;:=()\[\]{{}}"'\#]++(?:\ *+⊗\ *+|(?<=⊗)\ ++)?)++)
    |(?P<mark>.)""",
    re.M | re.S | re.X,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_CONSTANTS = {"true": True, "false": False, "null": None, "none": None}
_ONE_VALUE = "each name or key takes one plain value; code is not run."


class Written(list[Any]):
    """A list that knows the line on which it starts."""

    __slots__ = ("line",)
    line: int


@dataclass(frozen=True)
class Computed:
    """Stands for the value of a script's variable that only running the script would give."""

    line: int
    may_be_data: bool  # Whether it is a collection, or is made from one.


class Variables(dict[Any, Any]):
    """The variables of a script. Those in `used` are parts of the value of another."""

    used: frozenset[str] = frozenset()


@dataclass
class _Open:
    """A bracket that is not closed yet."""

    closer: str
    line: int
    wrapper: bool = False  # Whether it is that of a call.
    items: Written = field(default_factory=Written)
    keys: list[Any] = field(default_factory=list)
    expects_item: bool = True


def is_literal(text: str) -> bool:
    """Whether brackets nest or span lines. Those around one row are only separators."""
    # The full stop keeps a cut in mid-line from looking like the end of a line.
    return bool(_START.search(text[:_HEAD] + "."))


def parse(text: str, request: Request) -> Any:
    """Assignments give a dictionary, and several values in a row give a list."""
    if len(text) > _LARGE:
        with suppress(json.JSONDecodeError):
            return parse_json(text, request)
    return _Parser(request).parse(text)


def parse_json(text: str, request: Request) -> Any:
    """Strict JSON. Raises JSONDecodeError for any other text."""
    try:
        data = json.loads(text, object_pairs_hook=_dictionary)
    except (json.JSONDecodeError, InputError):  # Both are kinds of ValueError.
        raise
    except (ValueError, RecursionError) as error:
        raise json.JSONDecodeError(shorten(error), text, 0) from None
    # The parser below is much slower, but keeps the line of each list.
    return data if len(text) > _LARGE else _Parser(request).parse(text)


def line_of(value: object) -> int | None:
    return value.line if isinstance(value, Written) else None


class _Parser:
    """Keeps a stack of the open brackets. The first entry stands for the whole file."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._stack = [_Open("", 1)]
        self._line = 1
        self._variables: set[str] = set()
        self._strings: dict[str, str] = {}

    def parse(self, text: str) -> Any:
        skipped = []
        for found in _TOKEN.finditer(text):
            kind = found.lastgroup
            if kind == "skip":
                if found[0].strip() not in ("", ";") and not found[0].startswith(("`", "dtype")):
                    skipped.append(self._line)
                self._line += found[0].count("\n")
            elif kind == "string":
                self._add(self._string(found[0]))
            elif kind == "bare":
                self._add(self._bare(found[0]))
            elif kind == "name":
                self._variables.add(found["name"])
                self._add(found["name"])
                self._key()
            else:
                self._mark(found[0])
        if len(self._stack) > 1:
            raise self._request.error(self._stack[-1].line, "this bracket is never closed.")
        if skipped:
            place = self._request.line_name(skipped[0])
            self._request.ignore(f"comments or code, from {place}")
        top = self._stack[0]
        return top.items[0] if len(top.items) == 1 and not top.keys else self._value(top)

    def _mark(self, mark: str) -> None:
        """Take a bracket or other punctuation."""
        top = self._stack[-1]
        if mark[-1] in _CLOSERS:
            if len(self._stack) > limits.NESTING:
                raise self._error(f"brackets nest more than {limits.NESTING} deep, the limit.")
            self._stack.append(_Open(_CLOSERS[mark[-1]], self._line, wrapper=len(mark) > 1))
        elif mark == top.closer:
            self._stack.pop()
            self._add(top.items[0] if top.wrapper and len(top.items) == 1 else self._value(top))
        elif mark == ":":
            self._key()
        elif mark == "," and not top.expects_item:
            top.expects_item = True
        elif mark in "\"'":
            raise self._error("this string is never closed.")
        else:
            raise self._error(f"'{shorten(mark)}' is out of place in a list of plain values.")

    def _add(self, value: Any) -> None:
        top = self._stack[-1]
        top.items.append(value)
        top.expects_item = False

    def _key(self) -> None:
        """Turn the item just read into a key."""
        top = self._stack[-1]
        if len(top.items) != len(top.keys) + 1 or not isinstance(top.items[-1], str | int):
            raise self._error(_ONE_VALUE)
        top.keys.append(top.items.pop())
        top.expects_item = True

    def _value(self, closed: _Open) -> Any:
        """The list or the dictionary that a pair of brackets holds. `{}` is a dictionary."""
        if not closed.keys and (closed.items or closed.closer != "}"):
            closed.items.line = closed.line
            return closed.items
        if len(closed.keys) != len(closed.items):
            raise self._error(_ONE_VALUE)
        return _dictionary(list(zip(closed.keys, closed.items, strict=True)))

    def _string(self, token: str) -> str:
        """The value of a quoted string. Equal strings share one object, to save memory."""
        if token not in self._strings:
            body = token[1:-1]
            try:
                value = json.loads(f'"{body}"', strict=False) if "\\" in body else body
            except ValueError:
                value = body.replace("\\'", "'")
            self._strings[token] = value
        return self._strings[token]

    def _bare(self, token: str) -> Any:
        """The value of a token without quotes: a number, a constant, or else its own text."""
        if (number := tokens.number(token)) is not None:
            return number
        if token.lower() in _CONSTANTS:
            return _CONSTANTS[token.lower()]
        if len(self._stack) == 1 and not self._stack[0].keys:
            raise self._error(f"'{shorten(token)}' lies outside the list. (A title starts with #.)")
        if token.removeprefix("-") in self._variables:
            raise self._error(f"{shorten(token)} is a variable, and code is not run.")
        if token.isidentifier() and token not in ("NaN", "Infinity", "nan", "inf"):
            return token
        if tokens.kind(token) != tokens.Kind.TEXT:
            return token
        if "/" in token and (fraction := exact(token)) is not None:
            return fraction
        try:
            return float(token)
        except ValueError:
            raise self._error(f"'{shorten(token)}' is not a word, a number or a string.") from None

    def _error(self, message: str) -> InputError:
        return self._request.error(self._line, message)


def _dictionary(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    data: dict[Any, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"The key '{shorten(key)}' is given twice.")
        data[key] = value
    return data
