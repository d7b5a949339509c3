"""What one cell of a table holds: words, numbers, signs or other text.

A *cell* is the text between two separators. A *token* is one item in a cell, which has several if
spaces separate them. A *word* is always a Pauli word.
"""

import re
import unicodedata
from collections.abc import Collection, Iterator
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


WORDS = (Kind.WORD, Kind.LETTER)
NUMBERS = (Kind.NUMBER, Kind.LABEL)

SEPARATORS = ",;\t|&:=()[]{}<>\"'`“”‘’„«»⟨⟩，；、（）→⇒│"
PIECE = re.compile(r"\w+")
_SIGNS = dict.fromkeys(["+", "positive", "pos", "plus", "even"], 1)
_SIGNS |= dict.fromkeys(["-", "negative", "neg", "minus", "odd"], -1)
# Half of the letters of these are Pauli's, but they are not mistyped words.
_ENGLISH = frozenset(["id", "Id", "idx", "size", "Size", "six", "Six", "in", "is", "by"])
# A number has at most 18 digits, so that it fits in 64 bits.
_DECIMAL = re.compile(r"[+-]?[0-9]{1,18}(?:\.[0-9]{0,30})?(?:[eE][+-]?[0-9]{1,2})?")
_QUANTITY = re.compile(r"[-+]?\.?[0-9][-+0-9./eEj]*")
_LETTER = re.compile(r"[IXYZixyz]|[ixyz]_?[0-9]+")
_THREE_LETTERS = re.compile(r"[^\W\d_]{3}")
_TENSOR = re.compile(r" ?[⊗⨂] ?")
# What people type for ⊗ between two single letters: X x Z, X.Z or X @ Z.
_TYPED_TENSOR = re.compile(r"(?: x |[.@]| @ )(?:(?<=\b[IXYZ].)|(?<=\b[IXYZ]...))(?=[IXYZ]\b)")
_PRODUCT = re.compile(r"[*·⋅×/]")
_MINUS = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-"))
_TO_COMMAS = str.maketrans(dict.fromkeys(SEPARATORS, ","))


def to_commas(text: str) -> str:
    return text.translate(_TO_COMMAS)


def cells(line: str) -> list[str]:
    """The cells of a line that are not empty."""
    return [cell.strip() for cell in to_commas(line).split(",") if cell.strip()]


def parts(line: str) -> list[str]:
    """What stands between the separators and spaces of a line."""
    return to_commas(line).replace(",", " ").split()


def in_line(line: str) -> list[str]:
    """The tokens of all the cells of a line."""
    return [token for cell in cells(line) for token in split(cell)]


def normalised(text: str) -> str:
    """With plain forms for full-width letters, subscripts and typographic minus signs."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_MINUS)


def merged_names(text: str) -> Iterator[str]:
    """A message for each name that `normalised` makes the same as an earlier, different one."""
    if text.isascii():
        return
    first: dict[str, str] = {}
    for name in dict.fromkeys(re.findall(r"[^\W\d]\w*+", text)):
        plain = normalised(name)
        if first.setdefault(plain, name) != name:
            both = f"'{shorten(first[plain])}' and '{shorten(name)}'"
            yield f"both {both} are read as '{shorten(plain)}'. If they differ, rename one."


def kind(token: str) -> Kind:
    if token.isdigit():
        return Kind.NUMBER if token.isascii() and len(token) <= 18 else Kind.TEXT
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
    # From 2^53 on, a float may have lost digits.
    return int(value) if value.is_integer() and abs(value) < 2**53 else None


def sign(token: str) -> int:
    """1 or -1 for what can only be a sign; otherwise 0."""
    if token.startswith(("+", "-")) and number(token) in (1, -1):
        return -1 if token[0] == "-" else 1
    return _SIGNS.get(token.lower(), 0)


def split(cell: str) -> list[str]:
    """The tokens of a cell. Spaces separate them, unless they lie within one word or in prose.

    >>> split("XX YY  ZZ +"), split("3. X0 Z2"), split("The magic square")
    (['XX', 'YY', 'ZZ', '+'], ['3.', 'X0 Z2'], ['The magic square'])
    """
    if cell.isascii() and cell.isalnum():
        return [cell]
    cell = normalised(cell).strip()
    whole = _TYPED_TENSOR.sub("⊗", " ".join(cell.split()))
    if "⊗" in whole or "⨂" in whole:
        whole = _TENSOR.sub("⊗", whole)
    elif "  " in cell and not _is_one_word(whole):
        # Two spaces separate the columns of an aligned table.
        return [token for part in cell.split("  ") for token in split(part)]
    if whole and _is_one_word(whole):
        return [whole]
    if whole in ("- 1", "+ 1"):
        return [whole.replace(" ", "")]
    parts = [token for part in whole.split() for token in _factors(part)]
    return _regrouped(whole, parts) if len(parts) > 1 else parts


def is_near_word(token: str) -> bool:
    """Whether it is more likely a mistyped word than a label: half its letters are Pauli's."""
    body = token.lstrip("+-").upper()
    letters = sum(map(body.count, "IXYZ⊗"))
    return len(body) > 1 and 2 * letters >= len(body) and token not in _ENGLISH


def is_quantity(token: str) -> bool:
    """Whether it is any number, such as -0.25, 1/3 or 0.5+0j."""
    return bool(_QUANTITY.fullmatch(token))


def is_prose(token: str) -> bool:
    """Whether it is ordinary language: three letters in a row, and nothing like a word."""
    return (
        bool(_THREE_LETTERS.search(token)) and kind(token) == Kind.TEXT and not is_near_word(token)
    )


def is_title(line: str) -> bool:
    """Whether at least half of its parts are ordinary language."""
    found = parts(line)
    return 2 * sum(map(is_prose, found)) >= len(found) > 0


def is_observable(token: str) -> bool:
    """Whether it is a word that no title is likely to hold, as one may hold II."""
    return kind(token) == Kind.WORD and bool(token.strip("Ii_"))


def are_words(names: Collection[str]) -> bool:
    """Whether distinct strings are meant as Pauli words, mistyped or not, and not as names."""
    return 3 * sum(map(_is_meant_as_word, names)) > len(names)


def number_fault(line: str) -> str | None:
    """What is wrong with a line that looks like a row of numbers; None if it does not."""
    found, pieces = cells(line), PIECE.findall(line)
    numbers = sum(map(str.isdigit, pieces))
    if numbers <= sum(map(is_prose, pieces)) and not any(map(str.isdigit, found)):
        return None
    wrong = [p for cell in found for p in cell.split() if kind(p) != Kind.NUMBER]
    return not_a_number(wrong[0] if wrong else line.strip())


def not_a_word(token: object) -> str:
    return f"'{shorten(token)}' is not a Pauli word, which has letters I, X, Y and Z."


def not_a_number(token: str) -> str:
    return f"'{shorten(token)}' is not the number of a vertex, as the other entries are."


def not_a_sign(token: str) -> str:
    return f"a sign is +, -, 1 or -1, not '{shorten(token)}'."


def _is_meant_as_word(name: str) -> bool:
    found = kind(name)
    if found == Kind.WORD:
        return True
    return name.isupper() and (found == Kind.LETTER or (name.isalpha() and is_near_word(name)))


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
    """The parts of a cell, joined again where they are a title or one word with spaces in it."""
    kinds = list(map(kind, parts))
    if Kind.TEXT in kinds:
        prose = sum(map(is_prose, parts))
        words = sum(map(is_observable, parts))
        # A title may mention one word, and hold as many numbers as words of prose.
        most_words = 1 if prose > 1 else 0
        if words <= most_words and kinds.count(Kind.NUMBER) <= max(prose, 1):
            return [whole]
    spots = [k for k, found in enumerate(kinds) if found in WORDS]
    if len(spots) > 1:
        word = " ".join(parts[spots[0] : spots[-1] + 1])
        if _is_one_word(word):
            return [*parts[: spots[0]], word, *parts[spots[-1] + 1 :]]
    return parts
