"""Words in no contexts, as the terms of a sum; and the format sum, such as XZZ + 2 ZXZ - XXX."""

import re
from dataclasses import replace
from fractions import Fraction

import numpy as np

from hypergrams._algebra.spelling import spell_text
from hypergrams._algebra.symplectic import relabel
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import command, option
from hypergrams._core import building, listing
from hypergrams._core.weights import exact
from hypergrams._io import assemble, markup, tokens, weighing
from hypergrams._io.found import Found, Listed, Terms
from hypergrams._io.request import Request
from hypergrams._io.subject import choose_contexts

_HEAD = 1 << 12
_NAME = re.compile(r"\A\s*+\w++ *+=")
_TERM = re.compile(
    r"\s*+(?P<sign>[-+])?\s*+(?:(?P<size>[0-9.]++(?:[eE][-+]?[0-9]++|/[0-9]++)?) *+\*? *+)?"
    r"(?P<word>[^-+\n,;]++)"
)
# In "XX -YY", the minus belongs to a member of a context. In a sum, it has a space on both sides
# or on neither. A plus may also end a line.
_OPERATOR = re.compile(r"\w(?: ++[-+] ++|[-+]| *+\+ *+\n\s*+)[\w.]")


def detect(text: str, request: Request) -> bool:
    """Whether it is all one sum of Pauli words, and no list of signed words."""
    has_operator = _OPERATOR.search(tokens.normalised(text[:_HEAD]))
    return request.meaning is None and bool(has_operator) and fits(text, request)


def fits(text: str, request: Request) -> bool:
    try:
        words = _terms(text, request)[1]
    except InputError:
        return False
    return len(words) > 1 and all(tokens.kind(word) == tokens.Kind.WORD for word in words)


def read(text: str, request: Request) -> Found:
    lines, words, coefficients = _terms(text, request)
    place = request.places(lines)
    return assemble.from_observables(words, place, request, coefficients=coefficients, is_sum=True)


def _terms(text: str, request: Request) -> tuple[list[int], list[str], list[object]]:
    """The line, the word and the coefficient of each term."""
    text = _NAME.sub(markup.newlines, tokens.normalised(markup.without_comments(text, request)))
    text, lines, words, coefficients = text.rstrip(), [], list[str](), list[object]()
    position, line = 0, 1
    while position < len(text):
        term = _TERM.match(text, position)
        line += 0 if term is None else term[0].count("\n")
        size = None if term is None else exact(term["size"] or 1)
        is_joined = term is not None and (term["sign"] or not words)
        if term is None or size is None or not is_joined or not spell_text(term["word"].strip()):
            rest = shorten(text[position:].strip().split("\n")[0])
            raise request.error(line, f"'{rest}' does not continue a sum such as XZ - 2 ZX.")
        lines.append(line)
        words.append(term["word"].strip())
        coefficients.append(-size if term["sign"] == "-" else size)
        position = term.end()
    return lines, words, coefficients


def as_system(terms: Terms, request: Request) -> Found:
    """The signed terms, as a parity system in which each word alone is a context."""
    if terms.not_a_sum is not None:
        raise InputError(terms.not_a_sum)
    if not terms.words:
        raise InputError("There are no words.")
    if terms.coefficients is not None:
        terms = _with_coefficients(terms, request)
    words, minus = listing.read_labels(terms.words, terms.place)
    given = request.weights if terms.weights is None else terms.weights
    sizes = list(map(exact, given)) if isinstance(given, list) and len(given) == len(words) else []
    negative = np.array([size is not None and size < 0 for size in sizes], np.bool_)
    if negative.any():  # These are coefficients, and each sign multiplies that of its word.
        written = zip(given or (), sizes, strict=True)
        terms = replace(
            terms, weights=[entry if size is None else abs(size) for entry, size in written]
        )
    if terms.signs is not None:
        if minus.any() and (np.asarray(terms.signs) < 0).any():
            raise InputError("The signs are given twice: on the words, and beside them.")
        minus = minus | (np.asarray(terms.signs) < 0)
    minus = minus ^ negative if negative.any() else minus
    names, rows = listing.intern(([word] for word in words.strings()), str, terms.place)
    listed = Listed(names, rows, terms.place, np.where(minus, -1, 1).tolist(), terms.weights)
    listed, weights = weighing.merged(listed, request)
    system = building.from_signs(
        listed.members, listed.contexts, listed.signs, listed.place, request.account
    )
    return Found(system, "signed Pauli words", weights)


def _with_coefficients(terms: Terms, request: Request) -> Terms:
    """With the sign of each coefficient, and its size as a weight."""
    values: list[Fraction] = []
    for index, number in enumerate(terms.coefficients or ()):
        is_real = isinstance(number, complex) and not number.imag
        if (value := exact(complex(number).real if is_real else number)) is None:  # type: ignore[call-overload]
            raise InputError(f"{terms.place(index)}: a coefficient is a real number, not {number}.")
        values.append(value)
    sizes: list[object] = [abs(value) for value in values]
    signs = [-1 if value < 0 else 1 for value in values]
    is_plain = set(sizes) == {1}
    if terms.is_sum and request.weights is None:
        has_repeats = len(set(terms.words)) < len(terms.words)
        return replace(terms, signs=signs, weights=None if is_plain and not has_repeats else sizes)
    if isinstance(request.weights, str):
        return replace(terms, signs=signs, weights=sizes)
    if not is_plain:
        advice = option("weights", "coefficient")
        raise InputError(f"These words have coefficients. To take those as weights, say {advice}.")
    return replace(terms, signs=signs)


def without_contexts(terms: Terms) -> InputError:
    """The error for terms where contexts are wanted, with the advice that suits them."""
    kept = [k for k, word in enumerate(terms.words) if word.letters.strip("I")]
    if not kept:
        return InputError("There are no observables.")
    # A mistyped word is reported first.
    found, _, minus = listing.read_words(
        [terms.words[k] for k in kept], lambda k: terms.place(kept[k])
    )
    bell = f"For the Bell inequality that sums them, use {command('bell')}."
    all_commute = not relabel(found).minimal.qubits
    signed = terms.signs is not None or terms.is_sum or bool(minus.any())
    if all_commute and signed:
        return InputError(f"These signed words all commute, so they are not contextual. {bell}")
    message = f"These are bare observables, with no contexts. {choose_contexts()}"
    return InputError(f"{message} {bell}" if all_commute or signed else message)
