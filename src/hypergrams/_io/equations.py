"""Equations, one to a line: sums mod 2 as x1 + x2 + x3 = 0, or products as a * b * c = -1."""

import re
from typing import NamedTuple

from hypergrams._base.errors import InputError, shorten
from hypergrams._core import listing
from hypergrams._core.hypergram import in_order
from hypergrams._io import assemble, markup, tokens
from hypergrams._io.found import Found, Listed, Weights
from hypergrams._io.request import Request

_HEAD = 1 << 13
_EQUATION = re.compile(
    r"[-*•]? *+(?:(?P<label>[\w ]++:|\(?[0-9]++[.)]) ++)?(?P<left>[^=≡,;:]++)(?:==?|≡) *+"
    r"(?P<right>[-+]? *+[0-9]++)(?:\.0*+)?(?: *+\(? *+mod(?:ulo)? *+(?P<modulus>[0-9]++) *+\)?)?"
    r"[ ,;.]*+",
    re.I,
)
_PLUS = re.compile(r"[+⊕^]|\bxor\b", re.I)
_TIMES = re.compile(r"[*·⋅×]")
# The value of an observable, as in v(XI). The letter before the bracket is the same throughout.
_VALUE = re.compile(r"(\w++)[(\[]([-+]?[IXYZ_]{2,}+)[)\]]")
_NAME = re.compile(r"[^\W\d]\w*+'*+(?:[(\[]\w++[)\]])*+|[0-9]{1,18}")
_SUBSCRIPT = re.compile(r"_\{(\w++)\}")
_ONE_QUBIT = re.compile(r"[IXYZixyz]_?[(\[]?[0-9]*[)\]]?")
# Variables with nothing between them, as in A0B1, x1x2x3 or abc.
_INDEXED = re.compile(r"[A-Za-z]_?[0-9]+")
_JOINED = re.compile(rf"(?:{_INDEXED.pattern}){{2,}}|(?P<letters>[a-z]{{2,}})")


class _Equation(NamedTuple):
    terms: list[str]
    operation: str  # "+", "*", or " " where the terms only stand side by side.
    right: str
    modulus: str | None
    label: str | None


def detect(text: str, request: Request) -> bool:
    """Whether most of the first rows are equations."""
    head = text[: text.find("\n", _HEAD) + 1 or None]  # Whole lines, however long.
    if request.wants_bare or request.asks("hypergraph", "edges") or request.is_graph:
        return False
    if "=" not in head and "≡" not in head:
        return False
    head = markup.without_comments(head, request.trial())
    rows = [row for _, row in _rows(head) if not tokens.is_title(row) or "=" in row]
    equations = [equation for row in rows if (equation := _parse(row))]
    several_terms = any(len(equation.terms) > 1 for equation in equations)
    if 2 * len(equations) <= len(rows) or not several_terms:
        return False
    # Rows of words with a stated sign are a table, which knows all the spellings of a word.
    terms = [term for equation in equations for term in equation.terms]
    return not _are_words(terms) or any(map(_VALUE.fullmatch, terms))


def in_list(items: object, request: Request) -> str | None:
    """The text of a list of equations, one to a line; None for anything else."""
    if not isinstance(items, list) or not all(isinstance(i, str) and "=" in i for i in items):
        return None
    text = "\n".join(item.replace("\n", " ") for item in items)
    return text if detect(text, request) else None


def read(text: str, request: Request, weights: Weights = None) -> Found:
    text = markup.without_comments(text, request)
    lines, equations = [], []
    for number, row in _rows(text):
        if equation := _parse(row):
            lines.append(number)
            equations.append(equation)
        elif "=" not in row and (row.endswith(":") or (not equations and tokens.is_title(row))):
            request.skip(number, row)
        else:
            fault = "is not an equation such as a + b + c = 0, or a * b * c = -1."
            raise request.error(number, f"'{shorten(row)}' {fault}")
    if not equations:
        raise InputError("There are no equations.")
    if any(equation.label for equation in equations):
        request.ignore("the labels of the equations")
    signs = _signs(equations, lines, request)
    place = request.places(lines)
    members, contexts = listing.intern((e.terms for e in equations), str, place)
    values = [_VALUE.fullmatch(member) for member in members]
    if len({value[1] for value in values if value}) == 1:
        members = [value[2] if value else m for value, m in zip(values, members, strict=True)]
    if _are_words(members) and not any(map(_VALUE.fullmatch, members)):
        return assemble.words(Listed(members, contexts, place, signs, weights), request)
    for message in tokens.merged_names(text):
        request.warn(message)
    names = [int(member) if member.isdigit() else member for member in members]
    return assemble.vertices(Listed(*in_order(names, contexts), place, signs, weights), request)


def _rows(text: str) -> list[tuple[int, str]]:
    """Each row that is not empty, after the number of its line."""
    text = tokens.normalised(text)
    text = _SUBSCRIPT.sub(r"_\1", text).replace("&", " ").replace("\t", " ")
    rows = markup.rows(text.replace(";", markup.ROW_BREAK))
    return [(number, row.strip()) for number, row in rows if row.strip()]


def _parse(row: str) -> _Equation | None:
    found = _EQUATION.fullmatch(row)
    if found is None or (row[0] == "-" and row[1] != " "):
        return None
    left = found["left"].strip()
    if left.startswith("(") and left.endswith(")"):
        left = left[1:-1]
    if _PLUS.search(left):
        operation, terms = "+", _PLUS.split(left)
    elif _TIMES.search(left):
        operation, terms = "*", _TIMES.split(left)
    else:
        operation, terms = " ", _side_by_side(left)
    terms = [term.strip() for term in terms]
    if not terms or not all(_NAME.fullmatch(term) or _VALUE.fullmatch(term) for term in terms):
        return None
    # In a sum or a product, a number would be a constant.
    if operation != " " and any(map(str.isdigit, terms)):
        return None
    right = found["right"].replace(" ", "")
    return _Equation(terms, operation, right, found["modulus"], found["label"])


def _side_by_side(left: str) -> list[str]:
    joined = _JOINED.fullmatch(left)
    is_word = tokens.is_observable(left) and (left.isupper() or left.isalpha())
    if joined is None or is_word:
        return left.split()
    return list(left) if joined["letters"] else _INDEXED.findall(left)


def _are_words(terms: list[str]) -> bool:
    """Letters on single qubits never multiply to the identity, so those are variables."""
    words = [value[2] if (value := _VALUE.fullmatch(term)) else term for term in set(terms)]
    return tokens.are_words(words) and not all(map(_ONE_QUBIT.fullmatch, words))


def _signs(equations: list[_Equation], lines: list[int], request: Request) -> list[int]:
    """The sign of each equation. The right side is a parity in a sum, and a sign in a product."""
    are_sums = _are_sums(equations, request)
    meaning = {"0": 1, "1": -1} if are_sums else {"1": 1, "+1": 1, "-1": -1}
    for equation, line in zip(equations, lines, strict=True):
        if equation.modulus not in (None, "2"):
            raise request.error(line, "only qubits are supported, so equations are mod 2.")
        if equation.operation == ("*" if are_sums else "+"):
            raise request.error(line, "either all the equations are sums, or all are products.")
        if equation.right not in meaning:
            rule = "a sum mod 2 is 0 or 1" if are_sums else "a product is 1 or -1"
            raise request.error(line, f"{rule}, not {shorten(equation.right)}.")
    return [meaning[equation.right] for equation in equations]


def _are_sums(equations: list[_Equation], request: Request) -> bool:
    if request.asks("parities", "signs"):
        return request.asks("parities")
    if operation := next((e.operation for e in equations if e.operation != " "), None):
        return operation == "+"
    rights = {equation.right for equation in equations}
    if "0" in rights or any(equation.modulus for equation in equations):
        return True
    if rights == {"1"}:
        request.warn_of_ambiguous_ones()
    return False
