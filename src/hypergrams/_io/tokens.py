"""What one cell of a table holds: words, numbers, signs or other text."""

import re
import unicodedata
from collections.abc import Collection
from enum import IntEnum

from hypergrams._algebra.spelling import MINUS_SIGNS, spell_text
from hypergrams._base.errors import shorten


class Kind(IntEnum):
    WORD = 0
    LETTER = 1  # A word that is as likely to be a name: x, Z, x1.
    NUMBER = 2
    LABEL = 3  # A number with a full stop, as in a numbered list.
    SIGN = 4
    TEXT = 5


SEPARATORS = ",;\t|&:=()[]{}<>\"'`“”‘’„«»⟨⟩，；、（）→⇒│"
_SIGNS = dict.fromkeys(["+", "positive", "pos", "plus"], 1)
_SIGNS |= dict.fromkeys(["-", "negative", "neg", "minus"], -1)
_DECIMAL = re.compile(r"[+-]?[0-9]{1,18}(?:\.[0-9]{0,30})?(?:[eE][+-]?[0-9]{1,2})?")
_LETTER = re.compile(r"[IXYZixyz]|[ixyz]_?[0-9]+")
_PROSE = re.compile(r"[^\W\d_]{3}")
_TENSOR = re.compile(r" ?[⊗⨂] ?")
_TYPED_TENSOR = re.compile(r"(?: x |[.@]| @ )(?:(?<=\b[IXYZ].)|(?<=\b[IXYZ]...))(?=[IXYZ]\b)")
_PRODUCT = re.compile(r"[*·⋅×/]")
_MINUS = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-"))
_TO_COMMAS = str.maketrans(dict.fromkeys(SEPARATORS, ","))


def to_commas(text: str) -> str:
    return text.translate(_TO_COMMAS)


def normalised(text: str) -> str:
    """With plain forms for full-width letters, subscripts and typographic minus signs."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_MINUS)


def kind(token: str) -> Kind:
    if token.isdigit():
        return Kind.NUMBER if token.isascii() and len(token) < 19 else Kind.TEXT
    if sign(token):
        return Kind.SIGN
    if token[:1].isdigit() and number(token) is not None:
        return Kind.LABEL if token.endswith(".") else Kind.NUMBER
    if _LETTER.fullmatch(token):
        return Kind.LETTER
    return Kind.TEXT if spell_text(token) is None else Kind.WORD


def number(token: str) -> int | None:
    """The value of a whole number, also where a spreadsheet wrote it as 3.0 or 3.0E+00."""
    if not _DECIMAL.fullmatch(token):
        return None
    if token.isdigit():
        return int(token)
    value = float(token)
    return int(value) if value.is_integer() and abs(value) < 2**53 else None


def sign(token: str) -> int:
    """1 or -1 for what can only be a sign; otherwise 0."""
    if token[:1] in "+-" and (value := number(token)) in (1, -1):
        return value or 0
    return _SIGNS.get(token.lower(), 0) if len(token) < 9 else 0


def split(cell: str) -> list[str]:
    """The tokens of a cell. Spaces separate them, unless they lie within one word or in prose.

    >>> split("XX YY  ZZ +"), split("3. X0 Z2"), split("The magic square")
    (['XX', 'YY', 'ZZ', '+'], ['3.', 'X0 Z2'], ['The magic square'])
    """
    if cell.isascii() and cell.isalnum():
        return [cell]
    cell = normalised(cell)
    whole = _TYPED_TENSOR.sub("⊗", " ".join(cell.split()))
    if "⊗" in whole or "⨂" in whole:
        whole = _TENSOR.sub("⊗", whole)
    elif "  " in (cell := cell.strip()) and not _is_one_word(whole):
        return [token for part in cell.split("  ") for token in split(part)]
    if not whole or _is_one_word(whole):
        return [whole] if whole else []
    if whole in ("- 1", "+ 1"):
        return [whole.replace(" ", "")]
    parts = [token for part in whole.split() for token in _factors(part)]
    return _regrouped(whole, parts) if len(parts) > 1 else parts


def is_near_word(token: str) -> bool:
    """Whether it is more likely a mistyped word than a label: half its letters are Pauli's."""
    body = token.lstrip("+-").upper()
    letters = sum(map(body.count, "IXYZ⊗"))
    return len(body) > 1 and 2 * letters >= len(body) and token not in _ENGLISH


def is_prose(token: str) -> bool:
    return bool(_PROSE.search(token)) and kind(token) == Kind.TEXT and not is_near_word(token)


def is_observable(token: str) -> bool:
    """Whether it is a word that no title is likely to hold, as one may hold II."""
    return kind(token) == Kind.WORD and bool(token.strip("Ii_"))


def are_words(names: Collection[str]) -> bool:
    """Whether distinct strings are meant as Pauli words, mistyped or not, and not as names."""
    alike = sum(
        (found := kind(name)) == Kind.WORD
        or (name.isupper() and (found == Kind.LETTER or (name.isalpha() and is_near_word(name))))
        for name in names
    )
    return 3 * alike > len(names)


def not_a_word(token: object) -> str:
    return f"'{shorten(token)}' is not a Pauli word, which has letters I, X, Y and Z."


_ENGLISH = frozenset(["id", "Id", "idx", "size", "Size", "six", "Six", "in", "is", "by"])


def _is_one_word(text: str) -> bool:
    # The members of a context always share a qubit, and the factors of a word never do.
    spelling = spell_text(text, sparse=" " in text)
    if spelling is None or spelling.qubits is None:
        return spelling is not None
    return len(set(spelling.qubits)) == len(spelling.qubits)


def _factors(part: str) -> list[str]:
    """Without a closing full stop, and apart where it is written as a product of words."""
    if part.endswith(".") and spell_text(part[:-1]) is not None:
        return [part[:-1]]
    if not _PRODUCT.search(part) or spell_text(part) is not None:
        return [part]
    factors = [factor for factor in _PRODUCT.split(part) if factor]
    return factors if all(kind(factor) == Kind.WORD for factor in factors) else [part]


def _regrouped(whole: str, parts: list[str]) -> list[str]:
    kinds = list(map(kind, parts))
    if Kind.TEXT in kinds:
        prose = sum(map(is_prose, parts))
        words = sum(map(is_observable, parts))
        if words < min(2, max(prose, 1)) and kinds.count(Kind.NUMBER) <= max(prose, 1):
            return [whole]
    spots = [k for k, found in enumerate(kinds) if found <= Kind.LETTER]
    if len(spots) > 1 and _is_one_word(word := " ".join(parts[spots[0] : spots[-1] + 1])):
        return [*parts[: spots[0]], word, *parts[spots[-1] + 1 :]]
    return parts
