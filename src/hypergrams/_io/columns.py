"""The columns beside the data: row numbers, labels, remarks and signs."""

import re
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import headings, tokens
from hypergrams._io.request import Request, two_readings
from hypergrams._io.rows import Rows
from hypergrams._io.tokens import Kind

Side = Literal[0, -1]

_SIGN = re.compile(r"(?:\w+[ _])?(?:sign(?:s|e|o)?|sgn|parity|product|vorzeichen|negative)\b|±")
_REMARK = re.compile(r"remark|note|comment|descr|name|label|type|kind|group")
_NOT_A_VERTEX = re.compile(
    r"(?:#|n|no|nr|n°|num|number|id|idx|index|row|line|context|(?:hyper)?edge|size|length|count)"
    r"(?:[ _](?:id|no|number))?\.?"
)
_MOST_COLUMNS = 16


class Columns:
    """Peels columns off both sides of the rows, until only words or only numbers are left.

    Among words this is safe: a context that lost an observable has the wrong product.
    """

    def __init__(self, rows: Rows, header: list[str], request: Request, *, words: bool) -> None:
        self.signs: NDArray[np.int64] | None = None  # 0 where a row states none.
        self._rows, self._request, self._words = rows, request, words
        self._start, self._end = rows.table.offsets[:-1].copy(), rows.table.offsets[1:].copy()
        # One word of a title is not the name of a column.
        self._header = list(header) if len(header) > 1 + (not words) else []
        self._names_sign = any(map(_SIGN.match, self._header))
        self._labelled = False
        sides: tuple[Side, ...] = () if (rows.kinds == Kind.WORD).all() else (-1, 0)
        for side in sides:
            for _ in range(_MOST_COLUMNS):
                if not (self._text(side) or self._sign(side) or self._numbers(side)):
                    break

    def data(self) -> Hypergraph:
        """The rest of each row. Refuses the first token in it that does not belong."""
        table = self._rows.table
        sizes = self._end - self._start
        if int(sizes.sum()) < len(table.members):
            offsets = np.concatenate([[0], np.cumsum(sizes)])
            entries = np.repeat(self._start - offsets[:-1], sizes) + np.arange(offsets[-1])
            table = Hypergraph(table.vertices, offsets, table.members[entries])
        kinds = (Kind.WORD, Kind.LETTER) if self._words else (Kind.NUMBER, Kind.LABEL)
        stray = ~np.isin(self._rows.kinds, kinds)[table.members]
        if stray.any():
            entry = int(np.argmax(stray))
            row = int(np.searchsorted(table.offsets, entry, side="right")) - 1
            # Text that does not belong is also why the numbers and signs beside it are left.
            found = self._rows.kinds[table.context(row)] == Kind.TEXT
            entry = int(table.offsets[row] + np.argmax(found)) if found.any() else entry
            raise self._stray(row, int(table.members[entry]), entry + 1 == table.offsets[row + 1])
        return table

    def _text(self, side: Side) -> bool:
        edge, kinds = self._edge(side)
        marked = kinds == Kind.TEXT
        if side == 0 and not (self._words or marked.any()):
            # In 1. 2. 3., as numpy prints whole floats, the first is no label.
            second = self._rows.table.members[np.minimum(self._start + 1, self._end - 1)]
            marked = (kinds == Kind.LABEL) & (self._rows.kinds[second] != Kind.LABEL)
        marked &= self._end - self._start > 1
        if not marked.any():
            return False
        distinct = np.unique(edge[kinds == Kind.TEXT]).tolist()
        texts = [self._rows.tokens[token] for token in distinct]
        if any(map(tokens.is_near_word if self._words else _is_near_number, texts)):
            return False
        if self._header and _SIGN.match(self._header[side]):
            return False
        if not (self._header and _REMARK.search(self._header[side])):
            unnamed = side == 0 or (self._words and len(marked) > 1)
            if not marked.all() or not (unnamed or self._header):
                return False
        if self._request.wants_graph and not self._words and side == 0 and texts != ["e"]:
            return False
        self._labelled |= side == 0
        return self._drop(side, marked)

    def _sign(self, side: Side) -> bool:
        if self.signs is not None:
            return False
        edge, kinds = self._edge(side)
        marked = (kinds >= Kind.NUMBER) & (kinds <= Kind.SIGN) & (self._end - self._start > 1)
        if not marked.any():
            return False
        values = self._rows.values[edge]
        named = bool(self._header and _SIGN.match(self._header[side]))
        explicit = bool((kinds[marked] == Kind.SIGN).any())
        binary = bool(np.isin(values[marked], (0, 1)).all())
        mostly = 2 * np.isin(values[marked], (0, 1)).sum() > marked.sum()
        guessed = self._words and side == -1 and mostly and (self._names_sign or not self._header)
        if not (named or explicit or (guessed and not self._counts(values, least=2))):
            return False
        parities = named and bool(re.search("parity|negative", self._header[side]))
        if not explicit and binary and (parities or 0 in values[marked]):
            values = 1 - 2 * values
        wrong = (np.abs(values) != 1) & marked if self._words else (np.abs(values) != 1) | ~marked
        if wrong.any():
            row = int(np.argmax(wrong))
            raise self._not_a_sign(row, int(edge[row]))
        self.signs = np.where(marked, values, 0)
        return self._drop(side, marked)

    def _numbers(self, side: Side) -> bool:
        edge, kinds = self._edge(side)
        marked = ((kinds == Kind.NUMBER) | (kinds == Kind.LABEL)) & (self._end - self._start > 1)
        if not marked.any():
            return False
        values = self._rows.values[edge]
        if self._words:
            # Among words, a lone 11 is the identity, and a lone 2 may be a mistyped Z.
            column = marked.all() or (kinds[marked] == Kind.LABEL).all()
            known = side == 0 or self._header or self._counts(values, least=2)
            return bool(column and known) and self._drop(side, marked)
        if not marked.all() or self._request.asks("hypergraph", "edges"):
            return False
        if self._header and _NOT_A_VERTEX.fullmatch(self._header[side]):
            self._labelled |= side == 0
            return self._drop(side, marked)
        return side == 0 and not self._labelled and self._row_numbers(values, marked)

    def _row_numbers(self, values: Indices, marked: Bits) -> bool:
        sizes = self._end - self._start
        if not self._request.asks("numbered"):
            if sizes.min() < 3 or not self._counts(values, least=3):
                return False
            if len(self._header) == sizes.max():
                return False
            if len(self._header) != sizes.max() - 1:
                raise two_readings(
                    "The first column counts up, so it",
                    numbered="row numbers",
                    hypergraph="vertices",
                )
        self._labelled = True
        self._header.insert(0, "")
        return self._drop(0, marked)

    def _edge(self, side: Side) -> tuple[Indices, NDArray[np.uint8]]:
        edge = self._rows.table.members[self._end - 1 if side else self._start]
        return edge, self._rows.kinds[edge]

    def _drop(self, side: Side, marked: Bits) -> bool:
        if side:
            self._end -= marked
        else:
            self._start += marked
        if self._header:
            self._header.pop(side)
        return True

    @staticmethod
    def _counts(values: Indices, least: int) -> bool:
        return len(values) >= least and values[0] in (0, 1) and bool((np.diff(values) == 1).all())

    def _stray(self, row: int, token: int, last: bool) -> InputError:
        text, line = self._rows.tokens[token], int(self._rows.lines[row])
        has_signs = self.signs is not None or self._names_sign
        if last and has_signs and not tokens.is_near_word(text):
            return self._not_a_sign(row, token)
        if self._rows.kinds[token] == Kind.SIGN:
            return self._request.error(
                line, f"the sign '{text}' belongs on a word, or once at an end of the row."
            )
        fault = tokens.not_a_word if self._words else headings.not_a_number
        return self._request.error(line, fault(text))

    def _not_a_sign(self, row: int, token: int) -> InputError:
        return self._request.error(
            int(self._rows.lines[row]),
            f"a sign is +, -, 1 or -1, not '{shorten(self._rows.tokens[token])}'.",
        )


def _is_near_number(text: str) -> bool:
    return text.lstrip("+-")[:1].isdigit()
