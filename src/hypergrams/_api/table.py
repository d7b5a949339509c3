"""A table of results as aligned text, as CSV and as LaTeX."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from hypergrams._base.wording import digits
from hypergrams._io import quoting

Cell = int | Fraction | Decimal | str | None
LATEX_END = "\\end{tabular}\n"


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def to_text(self) -> str:
        columns = []
        for k, is_text in enumerate(self._are_text()):
            cells = [_text(row[k]) for row in (self.headings, *self.rows)]
            width = max(map(len, cells))
            columns.append([cell.ljust(width) if is_text else cell.rjust(width) for cell in cells])
        return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))

    def to_csv(self) -> str:
        return "".join(map(csv_row, (self.headings, *self.rows)))

    def to_latex(self) -> str:
        alignment = "".join("l" if is_text else "r" for is_text in self._are_text())
        return "".join(
            [latex_start(self.headings, alignment), *map(latex_row, self.rows), LATEX_END]
        )

    def _are_text(self) -> list[bool]:
        columns = range(len(self.headings))
        return [any(isinstance(row[k], str) for row in self.rows) for k in columns]


def csv_row(cells: Iterable[Cell]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(_text, cells))
    return line.getvalue()


def latex_start(headings: Sequence[str], alignment: str) -> str:
    return f"\\begin{{tabular}}{{{alignment}}}\n{latex_row(headings)}\\hline\n"


def latex_row(cells: Iterable[Cell]) -> str:
    texts = (quoting.for_latex(cell) if isinstance(cell, str) else _text(cell) for cell in cells)
    return " & ".join(texts) + " \\\\\n"


def _text(cell: Cell) -> str:
    if isinstance(cell, int) and not isinstance(cell, bool):
        return digits(cell)
    return "" if cell is None else str(cell)
