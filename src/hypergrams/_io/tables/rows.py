"""A text as rows of tokens, in flat arrays.

Python looks at each distinct cell once, so a long file costs little more than splitting it.
`tokens.py` defines cells and tokens.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, compress, count

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base import limits
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._io import tokens
from hypergrams._io.found import Weights
from hypergrams._io.markup import ROW_BREAK
from hypergrams._io.tokens import Kind

_BLOCK_CHARACTERS = 1 << 18
_CACHED_CELLS = 1 << 18
# The first token numbers are kept for the end of a line, the end of a row, and an empty cell.
_MARKS = ("\n", ROW_BREAK, "")
# The shape of a text has a for a Pauli letter, 0 for a digit, - for a sign, a comma for the end of
# a cell, and ? for anything else but a space.
_SHAPES = dict.fromkeys(range(128), ord("?")) | str.maketrans(
    f"IXYZixyz_0123456789+-,\n{ROW_BREAK} ", "aaaaaaaaa0000000000--,,, "
)
# The shapes of a sparse word, of a sign apart from its word, and of a word spelled as X I Z.
_SPACE_MAY_JOIN = ("a0", "- ", "-a ", ",a ", " a ", " a,")


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows that are not empty. The members of `table` index `tokens` and `kinds`."""

    tokens: list[str]
    kinds: NDArray[np.uint8]
    table: Hypergraph
    lines: Indices  # The number of the line that each row is on.
    source: str  # The whole text, if the rows were split from one.
    weights: Weights = None  # Those of the rows of data, from a column that was taken out.

    def __len__(self) -> int:
        return len(self.lines)

    def select(self, chosen: Bits) -> "Rows":
        if chosen.all():
            return self
        table = self.table.select(np.flatnonzero(chosen))
        return replace(self, table=table, lines=self.lines[chosen])

    def of_kind(self, *kinds: Kind) -> Bits:
        """Which of `tokens` are of these kinds."""
        return np.array([kind in kinds for kind in Kind]).take(self.kinds)

    def count(self, *kinds: Kind) -> Indices:
        """How many tokens of these kinds each row has."""
        chosen = self.of_kind(*kinds)
        if chosen.all() or not chosen.any():  # A plain file needs no pass over its entries.
            return self.table.sizes if chosen.any() else np.zeros(len(self), np.int64)
        marked = chosen[self.table.members]
        counts: Indices = np.add.reduceat(marked, self.table.offsets[:-1], dtype=np.int32)
        return counts

    def texts(self, rows: Iterable[int]) -> Iterator[str]:
        """These rows as they were written. They come in increasing order, for a single pass."""
        number, start = 1, 0
        for row in rows:
            for _ in range(number, self.lines[row]):
                start = self.source.index("\n", start) + 1
            number, end = self.lines[row], self.source.find("\n", start)
            line = self.source[start:end] if end >= 0 else self.source[start:]
            if ROW_BREAK in line:  # Other rows share the line, so the tokens stand in for it.
                line = ",".join(self.tokens[token] for token in self.table.context(row).tolist())
            yield line

    @cached_property
    def quantities(self) -> Bits:
        """Which of `tokens` are numbers of any sort, apart from the signs 1 and -1."""
        found = self.of_kind(*tokens.NUMBERS)
        for token in np.flatnonzero(self.kinds == Kind.TEXT).tolist():
            found[token] = tokens.is_quantity(self.tokens[token])
        return found

    @cached_property
    def values(self) -> NDArray[np.int64]:
        """The value of each token that is a number or a sign; -2 for the others."""
        values = np.full(len(self.tokens), -2, np.int64)
        numeric = self.of_kind(*tokens.NUMBERS, Kind.SIGN)
        values[numeric] = [
            int(token) if token.isdigit() else tokens.sign(token) or tokens.number(token) or 0
            for token in compress(self.tokens, numeric.tolist())
        ]
        return values


class _Cells(dict[str, tuple[int, ...]]):
    """A cache from each cell to the numbers of its tokens, in order of first appearance."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = defaultdict(count().__next__)
        for mark in _MARKS:
            self[mark] = (self.numbers[mark],)

    def __missing__(self, cell: str) -> tuple[int, ...]:
        found = tuple(map(self.numbers.__getitem__, tokens.split(cell)))
        if len(self) < _CACHED_CELLS:
            self[cell] = found
        return found

    def stream(self, block: str) -> Indices:
        """The number of each token, and of each end of a row."""
        block = tokens.to_commas(block)
        is_plain = _is_plain(block)
        if is_plain:
            block = block.replace(" ", ",")
        cells = block.replace("\n", ",\n,").replace(ROW_BREAK, f",{ROW_BREAK},").split(",")
        if is_plain:  # Each cell is one token.
            stream = np.fromiter(map(self.numbers.__getitem__, cells), np.int32, len(cells))
        else:
            stream = np.fromiter(chain.from_iterable(map(self.__getitem__, cells)), np.int32)
        tokens_and_ends: Indices = stream[stream != _MARKS.index("")]
        return tokens_and_ends


def split(text: str, weights: Weights = None) -> Rows:
    """The rows of a text, split a block at a time to bound the memory."""
    cells = _Cells()
    members, sizes, lines = [], [], []
    line, entries = 1, 0
    for stream in map(cells.stream, _blocks(text)):
        ends = np.flatnonzero(stream < len(_MARKS))
        lengths = np.diff(ends, prepend=-1) - 1
        new_line = stream[ends] == _MARKS.index("\n")
        members.append(stream[stream >= len(_MARKS)] - len(_MARKS))
        sizes.append(lengths[lengths > 0].astype(np.int32))
        # A row's line is found from the line ends before its own end.
        lines.append((line + np.cumsum(new_line) - new_line)[lengths > 0].astype(np.int32))
        line += int(new_line.sum())
        entries += len(members[-1])
        limits.require_table(entries)
    names = list(cells.numbers)[len(_MARKS) :]
    del cells
    offsets = np.concatenate([[0], np.cumsum(np.concatenate(sizes), dtype=np.int64)])
    table = Hypergraph(len(names), offsets, np.concatenate(members))
    kinds = np.fromiter(map(tokens.kind, names), np.uint8, len(names))
    return Rows(names, kinds, table, np.concatenate(lines), text, weights)


def from_tokens(
    rows: Sequence[tuple[int, list[str]]], kind: Callable[[str], Kind], weights: Weights
) -> Rows:
    """From the tokens of each row, after the number of its line."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    entries = chain.from_iterable(row for _, row in rows)
    members = np.fromiter(map(numbers.__getitem__, entries), np.int32)
    offsets = np.cumsum([0, *(len(row) for _, row in rows)], dtype=np.int64)
    kinds = np.fromiter(map(kind, numbers), np.uint8, len(numbers))
    lines = np.array([line for line, _ in rows], np.int32)
    return Rows(
        list(numbers), kinds, Hypergraph(len(numbers), offsets, members), lines, "", weights
    )


def _blocks(text: str) -> Iterator[str]:
    """Pieces of the text that each end at the end of a line."""
    start = 0
    while (end := text.find("\n", start + _BLOCK_CHARACTERS)) >= 0:
        yield text[start : end + 1]
        start = end + 1
    yield text[start:] + "\n"


def _is_plain(block: str) -> bool:
    """Whether it has only dense words and numbers, with no space that could lie within a word."""
    shape = block.translate(_SHAPES) if block.isascii() else "?"
    if "?" in shape:
        return False
    return " " not in shape or not any(part in f",{shape}" for part in _SPACE_MAY_JOIN)
