"""Rows of Pauli words: contexts, or bare observables."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._core import listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import assemble, tokens
from hypergrams._io.found import Found, Listed
from hypergrams._io.request import Request
from hypergrams._io.subject import NOT_TERMS
from hypergrams._io.tables import header, headings
from hypergrams._io.tables.roles import counts_up, roles
from hypergrams._io.tables.rows import Rows
from hypergrams._io.tokens import Kind
from hypergrams._io.vocabulary import PARITY, SIGN, WEIGHT


def read(rows: Rows, request: Request) -> Found:
    """Read contexts of words, or bare observables if no row has two."""
    rows, names = without_headings(rows, request)
    place, is_list = request.places(rows.lines), rows.count(*tokens.WORDS).max() == 1
    if not is_list and not request.wants_bare:
        table, signs, *_ = roles(rows, names, "words", request)
    else:
        table, signs = observables(rows, names, request)
    if is_list or (request.wants_bare and request.rule is None):
        found, owners = [rows.tokens[token] for token in table.members.tolist()], table.owners()
        fault = _why_not_a_sum(rows, names) if is_list or signs is None else NOT_TERMS
        beside = {"signs": signs, "weights": rows.weights, "not_a_sum": fault}
        return assemble.from_observables(found, lambda k: place(owners[k]), request, **beside)
    table, kept = table.trimmed()
    found = [rows.tokens[token] for token in kept.tolist()]
    return assemble.words(Listed(found, table, place, signs, rows.weights), request)


def without_headings(rows: Rows, request: Request) -> tuple[Rows, list[str]]:
    """The rows without titles and headers, and the names of the columns."""
    words, texts = rows.count(*tokens.WORDS), rows.count(Kind.TEXT)
    if not words.any():
        token = next(k for k, text in enumerate(rows.tokens) if tokens.is_near_word(text))
        where = listing.token_place(rows.table, request.places(rows.lines))(token)
        raise InputError(f"{where}: {tokens.not_a_word(rows.tokens[token])}")
    bare = words.max() == 1
    # Among text, neither one word nor a few single letters make a row a context.
    data = (words > 0) & (bare | (words > 1) | (texts == 0))
    if (rows.kinds == Kind.WORD).any():
        data &= (rows.count(Kind.WORD) > 0) | (texts == 0)
    if not data.any():
        data = words > 0
    if data.all():
        return rows, []
    first = [rows.tokens[token] for token in rows.table.context(int(np.argmax(data))).tolist()]
    lengths = Counter(len(t.lstrip("+-")) for t in first if tokens.kind(t) in tokens.WORDS)
    fault = partial(headings.word_fault, qubits=lengths.most_common(1)[0][0])
    _, text = headings.skip(rows, data, fault, request, strict=bare)
    return rows.select(data), header.names(text)


def observables(
    rows: Rows, names: list[str], request: Request
) -> tuple[Hypergraph, Indices | None]:
    """The words in each row, and the signs of the rows if they have any.

    Numbers may stand anywhere among bare observables, as they do in a list of two columns.
    """
    numbers = rows.quantities[rows.table.members]
    if numbers.any():
        _enter_numbers(rows.values[rows.table.members[numbers]], names, request)
        names = _without_numbers(names, numbers[: rows.table.offsets[1]])
        rows = _without(rows, numbers)
    rows = _without_inner_columns(rows, request)
    return roles(rows, names, "words", request)[:2]


def _why_not_a_sum(rows: Rows, names: list[str]) -> str | None:
    """A sign between words, or a number with no heading, must not be left out of a sum."""
    members, offsets = rows.table.members, rows.table.offsets
    is_sign = rows.of_kind(Kind.SIGN)[members]
    if (np.add.reduceat(is_sign, offsets[:-1]) * (rows.count(*tokens.WORDS) > 1)).any():
        return "Signs stand between these words. Write one sum, such as XZ + ZX - YY."
    ends_in_sign = is_sign[offsets[1:] - 1]
    if len(rows) > 1 and ends_in_sign[:-1].all() and not ends_in_sign[-1]:
        return (
            f"These signs may join each word to the next. If so, say {option('format', 'sum')};"
            " otherwise give the last word its sign too."
        )
    numbers = members[rows.quantities[members]]
    values = rows.values[numbers]
    if not len(values):
        return None
    is_parity = any(map(SIGN.match, names)) and (values == 0).any()
    if is_parity or (any(map(PARITY.search, names)) and (values >= 0).all()):
        return "Write the sign of each word as + or -, and not as a parity."
    texts = (rows.tokens[token] for token in np.unique(numbers).tolist())
    hides_signs = any(text.startswith("-") for text in texts) and Kind.SIGN not in rows.kinds
    if hides_signs or (not names and not counts_up(values, least=2) and (values != 1).any()):
        return (
            "These words have numbers beside them. If they are weights, name their column in a"
            f" header, and say {option('weights')} with that name."
            f" If this is one sum, say {option('format', 'sum')}."
        )
    return None


def _enter_numbers(values: Indices, names: list[str], request: Request) -> None:
    """Numbers that do not just count the words could be data."""
    if request.rule is None and (values == 1).all():
        return  # These are the signs of the positive words.
    if counts_up(np.sort(values), least=1):
        request.ignore("the numbers of the words")
    else:
        name = next(filter(WEIGHT.fullmatch, names), "")
        request.leave_out_named("the numbers beside the words", name)


def _without_numbers(names: list[str], is_number: Bits) -> list[str]:
    """The headings without those above the numbers of the first row."""
    if len(names) != len(is_number):
        return names
    return [name for name, number in zip(names, is_number, strict=True) if not number]


def _without(rows: Rows, entries: Bits) -> Rows:
    offsets = np.concatenate([[0], np.cumsum(~entries)])[rows.table.offsets]
    return replace(rows, table=Hypergraph(len(rows.tokens), offsets, rows.table.members[~entries]))


def _without_inner_columns(rows: Rows, request: Request) -> Rows:
    """Without whole columns of text or signs that stand between two columns of words."""
    width = int(rows.table.sizes[0])
    if (rows.table.sizes != width).any() or width < 3:
        return rows
    table = rows.table.members.reshape(-1, width)
    is_word = rows.of_kind(*tokens.WORDS)[table]
    columns = np.flatnonzero(is_word.all(axis=0)).tolist()
    inner = [k for k in range(width) if columns and columns[0] < k < columns[-1]]
    inner = [k for k in inner if not is_word[:, k].any()]
    texts = (rows.tokens[token] for token in np.unique(table[:, inner]).tolist())
    if not inner or any(map(tokens.is_near_word, texts)):
        return rows
    request.ignore("the columns between those of words")
    if not np.isin(table[:, columns], table[:, columns[0]]).all():
        request.warn("the words in all the columns are read as observables.")
    return _without(rows, np.tile(np.isin(np.arange(width), inner), len(rows)))
