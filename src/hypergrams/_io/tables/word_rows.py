"""Rows of Pauli words: contexts, or bare observables."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base import account
from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._core import listing
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import assemble, tokens
from hypergrams._io.assemble import Listed
from hypergrams._io.request import WEIGHT, Request
from hypergrams._io.subject import Subject
from hypergrams._io.tables import header, headings
from hypergrams._io.tables.columns import Columns, counts_up
from hypergrams._io.tables.rows import Rows
from hypergrams._io.tokens import Kind


def read(rows: Rows, request: Request) -> Subject:
    """Read contexts of words, or bare observables if no row has two."""
    rows, names = without_headings(rows, request)
    place = request.places(rows.lines)
    if rows.count(*tokens.WORDS).max() == 1:
        table, signs = observables(rows, names, request)
        found = [rows.tokens[token] for token in table.members.tolist()]
        return assemble.bare(found, place, request, signs)
    if not request.wants_bare:
        columns = Columns(rows, names, request, words=True)
        table, signs = columns.data(), columns.signs
    else:
        table, signs = observables(rows, names, request)
    table, kept = table.trimmed()
    found = [rows.tokens[token] for token in kept.tolist()]
    return assemble.words(Listed(found, table, place, signs), request)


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
        if request.wants_terms:
            _refuse_coefficients(rows, numbers, names, request)
        _enter_numbers(rows.values[rows.table.members[numbers]], names, request)
        names = _without_numbers(names, numbers[: rows.table.offsets[1]])
        rows = _without(rows, numbers)
    rows = _without_inner_columns(rows, request)
    columns = Columns(rows, names, request, words=True)
    return columns.data(), columns.signs


def _refuse_coefficients(rows: Rows, numbers: Bits, names: list[str], request: Request) -> None:
    """In a sum, a number with no heading may be a word's coefficient, and must not be left out."""
    values = rows.values[rows.table.members[numbers]]
    is_parity = any(map(header.SIGN.match, names)) and (values == 0).any()
    if is_parity or (any(map(header.PARITY.search, names)) and (values >= 0).all()):
        raise InputError("Write the sign of each word as + or -, and not as a parity.")
    texts = (rows.tokens[token] for token in np.unique(rows.table.members[numbers]).tolist())
    hides_signs = any(text.startswith("-") for text in texts) and Kind.SIGN not in rows.kinds
    if hides_signs or (not names and not counts_up(values, least=2) and (values != 1).any()):
        raise InputError(
            "These words have numbers beside them. If they are weights, name their column in a"
            f" header, say {option('weights')} with that name, and put each sign on its word."
        )


def _enter_numbers(values: Indices, names: list[str], request: Request) -> None:
    """Numbers that do not just count the words could be data."""
    if request.wants_terms and (values == 1).all():
        return  # These are the signs of the positive words.
    if counts_up(np.sort(values), least=1):
        account.ignore("the numbers of the words")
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
    account.ignore("the columns between those of words")
    if not np.isin(table[:, columns], table[:, columns[0]]).all():
        request.doubt("the words in all the columns are read as observables.")
    return _without(rows, np.tile(np.isin(np.arange(width), inner), len(rows)))
