"""The table of file formats. Detection, `--format`, `export --to` and their help come from it.

To add a format, write its module and add one row to `FORMATS`. A row gives its functions by name,
so this module imports no reader, no writer and no numpy until one is called for.
"""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from hypergrams._base.errors import InputError, shorten

if TYPE_CHECKING:
    from hypergrams._io.source import Subject

Stage = Literal["bytes", "text", "rows"]
"""The forms that a file takes in turn, until a format accepts one of them.

They are its bytes after unpacking gzip, its decoded text, and that text without comments and
Markdown, line for line.
"""


class Format(NamedTuple):
    """One row of the table. A function is given as "module.function", or as "" if there is none.

    Attributes:
        help: What such a file holds.
        detect: Takes the file's contents, and returns whether they are in this format.
        read: Takes the contents and a `Request`, and returns a `Subject`.
        write: Takes a `Subject`, and returns an iterator over the pieces of its text. It raises
            any error at once, before the first piece is asked for.
        stage: The form in which `detect` and `read` take the contents.
        rank: Within a stage, the lowest rank is tried first, and equal ranks in the table's order.
        selectable: Whether `--format` takes the name, if there is a reader.
    """

    help: str
    detect: str = ""
    read: str = ""
    write: str = ""
    stage: Stage = "text"
    rank: int = 0
    selectable: bool = True


# Messages list the names in this order. A file that no other row accepts is read as csv.
# fmt: off
FORMATS = {
    "csv": Format("one context a line",
        read="table.read", write="writers.write_csv", stage="rows", selectable=False),
    "json": Format("JSON; lists as Python, Mathematica or GAP write them are read too",
        "literal.is_source", "data.read_literal", "writers.write_json", rank=3, selectable=False),
    "hypergraph": Format("one context of vertices a line, as in Qontextium's hypergraph file",
        read="table.read", write="writers.write_hypergraph", stage="rows"),
    "numbered": Format("contexts of vertices, each after its row number",
        read="table.read", stage="rows"),
    "incidence": Format("a 0/1 matrix with a row for each context and a column for each vertex",
        read="matrix.read", stage="rows"),
    "edges": Format("a graph, one edge a line", read="table.read", stage="rows"),
    "matrix": Format("a graph, as a 0/1 matrix", "matrix.is_matrix", "matrix.read", stage="rows"),
    "gram": Format("the graph, as Qontextium's Gram file", write="writers.write_gram"),
    "graph6": Format("a graph, as one line of graph6",
        "graphs.is_graph6", "graphs.read_graph6", "writers.write_graph6", rank=1),
    "latex": Format("a LaTeX table",
        "latex.is_latex", "latex.read", "writers.write_latex", rank=4, selectable=False),
    "wcnf": Format("a weighted MaxSAT formula whose least cost is the degree",
        "solvers.is_formula", "solvers.refuse", "solvers.write_wcnf", rank=2, selectable=False),
    "xor": Format("XOR-DIMACS, satisfiable exactly at degree 0", write="solvers.write_xor"),
    "quoted": Format("strict CSV, in which any text can name a vertex",
        "quoting.is_quoted", "names.read_quoted", selectable=False),
    "xlsx": Format("an Excel workbook",
        "workbook.is_workbook", "workbook.read", stage="bytes", selectable=False),
}
# fmt: on

# `--format` also takes these, which are not formats: each settles one question within a format.
ORIGINS = {f"from{k}": f"indices, and the qubits of sparse words, count from {k}" for k in (0, 1)}
SHEET = "sheet:"  # It is followed by the name of a workbook's sheet.

# The names that `--format` and `export --to` take, each with its help text.
READ_CHOICES = {name: row.help for name, row in FORMATS.items() if row.read and row.selectable}
READ_CHOICES |= ORIGINS
WRITE_CHOICES = {name: row.help for name, row in FORMATS.items() if row.write}


def function(name: str) -> Callable[..., Any]:
    """Import and return the function that the table calls "module.function"."""
    module, attribute = name.rsplit(".", 1)
    return getattr(import_module(f"hypergrams._io.{module}"), attribute)  # type: ignore[no-any-return]


def find_reader(
    stage: Stage, contents: str | bytes, choices: tuple[str, ...]
) -> Callable[..., "Subject"] | None:
    """The reader of the first format of this stage that the user chose or that is detected."""
    for name, row in sorted(FORMATS.items(), key=lambda item: item[1].rank):
        if row.stage != stage:
            continue
        if name in choices or (row.detect and function(row.detect)(contents)):
            return function(row.read)
    return None


def parse_choices(format: object) -> tuple[str, ...]:
    """The choices in the value of --format. A sheet comes last, since its name may hold commas."""
    if format is None:
        return ()
    before, marker, sheet = str(format).partition(SHEET)
    choices = [choice.strip().lower() for choice in before.split(",") if choice.strip()]
    for choice in choices:
        if choice not in READ_CHOICES:
            raise InputError(
                f"--format takes {', '.join(READ_CHOICES)} or {SHEET}NAME, not '{shorten(choice)}'."
                " It only chooses between two readings; the kind of file is found without it."
            )
    origins = sum(choice in ORIGINS for choice in choices)
    if origins > 1 or len(choices) - origins > 1:
        raise InputError(f"--format cannot be {' and '.join(choices)} at once.")
    return (*choices, marker + sheet) if marker else tuple(choices)
