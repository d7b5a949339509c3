"""The role of each column of a table: members, signs, or row numbers, labels and other unused ones.

Rows may differ in length, so a column here is the first or the last remaining token of each row.
Columns that only a header can tell from the members are taken out before, by `header.py`.
"""

from typing import Literal, NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import tokens
from hypergrams._io.request import Request
from hypergrams._io.tables.rows import Rows
from hypergrams._io.tokens import Kind
from hypergrams._io.vocabulary import COUNTER, PARITY, REMARK, SIGN, WEIGHT, is_known

_FIRST, _LAST = 0, -1  # The two sides of a row, as indices into the header.
_MOST_COLUMNS = 16  # To remove from each side.

_BOOLEANS = {"true": 1, "false": 0}


Members = Literal["words", "numbers", "names"]


class Roles(NamedTuple):
    """What the columns hold.

    Attributes:
        members: The rest of each row, as indices into the tokens.
        signs: 0 where a row states none; None if there is no such column.
        headings: Those of the columns of members.
        may_be_numbered: Whether the first of those could also count the rows.
    """

    members: Hypergraph
    signs: Indices | None
    headings: list[str]
    may_be_numbered: bool


def roles(rows: Rows, header: list[str], members: Members, request: Request) -> Roles:
    """Give each column its role. Those that are not used are entered in the account."""
    columns = _Columns(rows, header, members, request)
    return Roles(columns.data(), columns.signs, columns.header, columns.may_be_numbered)


class _Columns:
    """Removes columns from both sides of the rows, until only members are left.

    Among words this is safe: a context that lost an observable has the wrong product. Among
    vertices nothing would show the loss, so the rules are stricter. Each `_drop_*` method removes
    one column of its kind if there is one, and returns whether it did. None takes the only token of
    a row.
    """

    def __init__(self, rows: Rows, header: list[str], members: Members, request: Request) -> None:
        words = members == "words"
        self._names = members == "names"
        self.signs: Indices | None = None
        self.may_be_numbered = False
        self._rows, self._request, self._words = rows, request, words
        # What is left of row k is `rows.table.members[start[k]:end[k]]`.
        self._start, self._end = rows.table.offsets[:-1].copy(), rows.table.offsets[1:].copy()
        # A line with fewer names than this is a title, and does not name the columns.
        is_title = len(header) < (2 if words or any(map(SIGN.fullmatch, header)) else 3)
        self.header = [] if is_title else list(header)
        self._header_has_sign = any(map(SIGN.match, self.header))
        while words and self._ends_in_empty_column():
            self.header.pop()
        self._labelled = False  # Whether a column that labels the rows has been removed.
        if (rows.kinds == Kind.WORD).all():
            return
        if self._names:  # Any text may be a name, so only numbers and signs have other roles.
            self._drop_numbers_beside_names()
            _ = any(self._drop_signs(side) for side in (_LAST, _FIRST))
            return
        for side in (_LAST, _FIRST):
            for _ in range(_MOST_COLUMNS):
                if not (self._drop_text(side) or self._drop_signs(side) or self._drop_count(side)):
                    break

    def data(self) -> Hypergraph:
        """The rest of each row. Refuses the first token in it that does not belong."""
        table, sizes = self._rows.table, self._end - self._start
        if int(sizes.sum()) < len(table.members):
            offsets = np.concatenate([[0], np.cumsum(sizes)])
            entries = np.repeat(self._start - offsets[:-1], sizes) + np.arange(offsets[-1])
            table = Hypergraph(table.vertices, offsets, table.members[entries])
        belongs = self._rows.of_kind(*(tokens.WORDS if self._words else tokens.NUMBERS))
        stray = ~belongs[table.members]
        if stray.any() and not self._names:
            number = int(table.owners()[np.argmax(stray)])
            row = table.context(number)
            # Text that does not belong is also why the numbers and signs beside it are left.
            is_text = self._rows.kinds[row] == Kind.TEXT
            position = int(np.argmax(is_text if is_text.any() else ~belongs[row]))
            raise self._stray_error(number, int(row[position]), last=position == len(row) - 1)
        return table

    def _ends_in_empty_column(self) -> bool:
        is_longer = len(self.header) > (self._end - self._start).max()
        return is_longer and not SIGN.match(self.header[-1]) and any(map(SIGN.match, self.header))

    def _drop_text(self, side: int) -> bool:
        """Remove labels or remarks, unless one of them looks like mistyped data."""
        column, marked = self._column(side, Kind.TEXT)
        is_text = self._rows.kinds[column] == Kind.TEXT
        if side == _FIRST and not self._words and not is_text.any():
            # In 1. 2. 3., as numpy prints whole floats, the first is no label.
            second = self._rows.table.members[np.minimum(self._start + 1, self._end - 1)]
            marked = self._column(side, Kind.LABEL)[1] & (self._rows.kinds[second] != Kind.LABEL)
        if not marked.any():
            return False
        texts = [self._rows.tokens[token] for token in np.unique(column[is_text]).tolist()]
        is_mistyped = tokens.is_near_word if self._words else _is_near_number
        if any(map(is_mistyped, texts)) or SIGN.match(self._heading(side)):
            return False
        # Only a column that the header calls remarks may have gaps.
        needs_no_header = side == _FIRST or (self._words and len(marked) > 1)
        is_full_column = marked.all() and (needs_no_header or self.header)
        if not is_full_column and not REMARK.search(self._heading(side)):
            return False
        # Text that starts an edge names a vertex, but for the "e" of DIMACS.
        if self._request.wants_graph and not self._words and side == _FIRST and texts != ["e"]:
            return False
        self._labelled |= side == _FIRST
        return self._leave_out(side, marked, "text")

    def _drop_signs(self, side: int) -> bool:
        """Move a column of signs into `signs`."""
        named = SIGN.match(self._heading(side))
        if self.signs is not None or (self._header_has_sign and self._is_beyond_signs(side)):
            return False
        are_parities = PARITY.search(self._heading(side)) or self._request.asks("parities")
        if named and are_parities and self._drop_booleans(side):
            return True
        column, marked = self._column(side, *tokens.NUMBERS, Kind.SIGN)
        if not marked.any():
            return False
        values = self._rows.values[column]
        is_bit = np.isin(values[marked], (0, 1))
        explicit = (self._rows.kinds[column[marked]] == Kind.SIGN).any()
        if not (named or self._names) and (self._rows.quantities[column] & ~marked).any():
            return False  # Among decimals, a 1 or a -1 is no sign.
        if not (named or explicit or self._are_signs_anyway(side, values, marked)):
            return False
        if not explicit and is_bit.all() and (are_parities or 0 in values[marked]):
            values = 1 - 2 * values  # 0 is positive, and 1 is negative.
        elif not (explicit or self._words) and self._heading(side) == "rhs":
            self._request.warn_of_ambiguous_ones()
        # Words determine their sign, so only among them may a row leave it out.
        is_sign = np.abs(values) == 1
        wrong = marked & ~is_sign if self._words else ~(marked & is_sign)
        if wrong.any():
            row = int(np.argmax(wrong))
            text = self._rows.tokens[column[row]]
            raise self._request.error(self._rows.lines[row], tokens.not_a_sign(text))
        self.signs = np.where(marked, values, 0)
        return self._drop(side, marked)

    def _are_signs_anyway(self, side: int, values: Indices, marked: Bits) -> bool:
        """Whether a column of plain numbers with no heading holds signs or parities."""
        if self._words:
            may_be = side == _LAST and (self._header_has_sign or not self.header)
            return (
                may_be
                and bool(np.isin(values[marked], (0, 1)).any())
                and not counts_up(values, least=2)
            )
        # Where the other side has no number, a column of ones is no vertex.
        if not self._names or self._request.asks("parities") or not (marked & (values == 1)).all():
            return False
        if self._column(-1 - side, Kind.NUMBER)[1].any():
            return False
        if side == _LAST and self._request.meaning is None:
            self._request.warn_of_ambiguous_ones()
        return True

    def _drop_numbers_beside_names(self) -> None:
        """Remove a first column that counts the rows. Other columns of numbers are refused."""
        request, table = self._request, self._rows.table
        keeps_all = request.asks("hypergraph", "edges") and not request.asks("numbered")
        if keeps_all or len(table) < 2 or table.sizes.min() < 3:
            return
        column, marked = self._column(_FIRST, Kind.NUMBER)
        is_number = self._rows.of_kind(Kind.NUMBER)[table.members]
        counts = marked.all() and counts_up(self._rows.values[column], least=2)
        if counts and not is_number[self._start + 1].any():
            request.ignore("the row numbers")
            if len(self.header) < table.sizes.max():
                self.header.insert(0, "")
            self._drop(_FIRST, marked)
        is_sign = self._rows.of_kind(Kind.SIGN)[table.members]
        ends = self._start + is_sign[self._start], self._end - 1 - is_sign[self._end - 1]
        for own, other in (ends, ends[::-1]) if (ends[0] < ends[1]).all() else ():
            are_bits = np.isin(self._rows.values[table.members[own]], (0, 1)).all()
            if is_number[own].all() and not is_number[other].any() and not are_bits:
                raise InputError(
                    "These rows have names, and a column of numbers. If those are vertices too, say"
                    f" {request.advice('hypergraph')}; otherwise name the columns in a header."
                )

    def _is_beyond_signs(self, side: int) -> bool:
        """Whether every row has an entry in a column outside that of the signs."""
        if not self._words or SIGN.match(self._heading(side)):
            return False
        width = len(self.header)
        return any(map(SIGN.match, self.header)) and bool((self._end - self._start >= width).all())

    def _drop_booleans(self, side: int) -> bool:
        """Move a column that says True for each negative context into `signs`."""
        column, marked = self._column(side, Kind.TEXT)
        used, position = np.unique(column, return_inverse=True)
        bits = [_BOOLEANS.get(self._rows.tokens[token].lower()) for token in used.tolist()]
        if None in bits or not marked.all():
            return False
        self.signs = 1 - 2 * np.array(bits)[position]
        return self._drop(side, marked)

    def _drop_count(self, side: int) -> bool:
        """Remove numbers that are not data, such as row numbers or sizes."""
        column, marked = self._column(side, *tokens.NUMBERS)
        if self._words and self.header and not SIGN.match(self._heading(side)):
            is_number = (self._rows.quantities | self._rows.of_kind(Kind.SIGN))[column]
            marked = is_number & (self._end - self._start > 1)
        if not marked.any():
            return False
        values = self._rows.values[column]
        if self._words:
            # Among words, a lone 11 is the identity, and a lone 2 may be a mistyped Z.
            is_column = marked.all() or (self._rows.kinds[column[marked]] == Kind.LABEL).all()
            explained = side == _FIRST or self.header or counts_up(values, least=2)
            return self._leave_out(side, marked, "numbers") if is_column and explained else False
        keeps_all = self._request.asks("hypergraph", "edges") and not self._request.asks("numbered")
        if not marked.all() or keeps_all:
            return False
        if not COUNTER.fullmatch(self._heading(side)):
            if side == _LAST or self._labelled or not self._are_row_numbers(values):
                return False
            self.header.insert(0, "")  # The header has no name for this column.
        self._labelled |= side == _FIRST
        return self._leave_out(side, marked, "numbers")

    def _are_row_numbers(self, values: Indices) -> bool:
        """Whether a first column of numbers counts the rows. A doubt is left to the caller."""
        if self._request.asks("numbered"):
            return True
        sizes = self._end - self._start
        if sizes.min() < 3 or not counts_up(values, least=3) or len(self.header) == sizes.max():
            return False
        if len(self.header) == sizes.max() - 1:
            return True
        self.may_be_numbered = True
        return False

    def _column(self, side: int, *kinds: Kind) -> tuple[Indices, Bits]:
        """The token at this side of each row, and which are of these kinds and can be removed."""
        column = self._rows.table.members[self._start if side == _FIRST else self._end - 1]
        return column, self._rows.of_kind(*kinds)[column] & (self._end - self._start > 1)

    def _heading(self, side: int) -> str:
        return self.header[side] if self.header else ""

    def _leave_out(self, side: int, marked: Bits, contents: str) -> bool:
        """As `_drop`, for a column that is not used. One of other numbers could be data."""
        heading = self._heading(side)
        part = f"the {'first' if side == _FIRST else 'last'} column, of {contents}"
        # The words of a title are no headings.
        fits = len(self.header) == (self._end - self._start).max()
        if heading and (fits or is_known(heading)):
            part = f"the column '{shorten(heading)}'"
        column = self._column(side)[0][marked]
        first_entry = self._rows.tokens[column[0]]
        is_label = side == _FIRST and not WEIGHT.fullmatch(heading) and "." not in first_entry[:-1]
        is_harmless = is_label or COUNTER.fullmatch(heading) or REMARK.search(heading)
        if (_is_near_number(first_entry) or first_entry.lower() in _BOOLEANS) and not is_harmless:
            self._request.leave_out_named(part, heading)
        else:
            self._request.ignore(part)
        return self._drop(side, marked)

    def _drop(self, side: int, marked: Bits) -> bool:
        """Remove the token at this side of the marked rows, and its heading. Returns True."""
        if side == _FIRST:
            self._start += marked
        else:
            self._end -= marked
        if self.header:
            self.header.pop(side)
        return True

    def _stray_error(self, row: int, token: int, *, last: bool) -> InputError:
        """The error for a token among the data. With `last`, it ends its row."""
        text = self._rows.tokens[token]
        has_signs = self.signs is not None or self._header_has_sign
        if last and has_signs and not tokens.is_near_word(text):
            fault = tokens.not_a_sign(text)
        elif self._rows.kinds[token] == Kind.SIGN:
            fault = f"the sign '{text}' belongs on a word, or once at an end of the row."
        else:
            fault = tokens.not_a_word(text) if self._words else tokens.not_a_number(text)
        return self._request.error(self._rows.lines[row], fault)


def counts_up(values: Indices, least: int) -> bool:
    """Whether there are at least so many values, and they count up from 0 or 1."""
    return len(values) >= least and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _is_near_number(text: str) -> bool:
    return text.lstrip("+-")[:1].isdigit()
