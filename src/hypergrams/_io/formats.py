"""The table of file formats. Detection, `--format`, `export --to` and their help come from it.

To add a format, write its module and add one row to `FORMATS`. A row gives its functions by name,
so this module imports no reader, no writer and no numpy until one is called for.
"""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._base.wording import option
from hypergrams._io.choices import KEY, MEANINGS, NUMBERED, ORIGINS, SHEET

if TYPE_CHECKING:
    from hypergrams._io.subject import Subject


class Format(NamedTuple):
    """One row of the table. A function is given as "module.function", or as "" if there is none.

    Attributes:
        help: What such a file holds.
        detect: Takes a text and a `Request`, and returns whether to propose this format.
        read: Takes a text and a `Request`, and returns a `Found`.
        write: Takes a `Subject`, and returns an iterator over the pieces of its text. It raises
            any error at once, before the first piece is asked for.
        decisive: Whether a text that `detect` accepts can be in none of the later formats.
    """

    help: str
    detect: str = ""
    read: str = ""
    write: str = ""
    decisive: bool = True


# Formats are proposed in this order. docs/formats.md gives the grammar of each.
# fmt: off
FORMATS = {
    "xlsx": Format("an Excel workbook", read="workbook.refuse_text"),
    "csv": Format("one context a line, comma-separated",
        "tables.strict_csv.detect", "tables.strict_csv.read", "writers.write_csv"),
    "mmp": Format("an MMP hypergraph string", "mmp.detect", "mmp.read", decisive=False),
    "graph6": Format("a graph, as one line of graph6",
        "graphs.is_graph6", "graphs.read_graph6", "writers.write_graph6"),
    "wcnf": Format("a weighted MaxSAT formula whose least cost is the degree",
        write="solvers.write_wcnf"),
    "xor": Format("XOR-DIMACS, satisfiable exactly at degree 0",
        "dimacs.detect", "dimacs.read", "solvers.write_xor"),
    "stim": Format("a Stim circuit with an MPP for each context",
        "stim_circuit.detect", "stim_circuit.read"),
    # `data.read_python` reports a text that is JSON, or a notebook, as that.
    "json": Format("JSON", read="objects.data.read_json", write="writers.write_json"),
    "notebook": Format("a Jupyter notebook", read="objects.data.read_notebook"),
    "python": Format("lists, in a script or alone",
        "objects.data.detect", "objects.data.read_python"),
    "sum": Format("a sum of words, such as XZZ + 2 ZXZ - XXX", "sums.detect", "sums.read"),
    "latex": Format("a LaTeX table",
        "tables.latex.detect", "tables.latex.read", "writers.write_latex"),
    "equations": Format("equations mod 2, or products of 1 and -1",
        "equations.detect", "equations.read"),
    "couplings": Format("rows i j J of an Ising energy", read="couplings.read"),
    "table": Format("rows with any separators", "tables.table.detect", "tables.table.read"),
    "hypergraph": Format("one context of vertices a line, as in Qontextium's hypergraph file",
        write="writers.write_hypergraph"),
    "gram": Format("the graph, as Qontextium's Gram file", write="writers.write_gram"),
}
# fmt: on

READABLE = [name for name, row in FORMATS.items() if row.read]
READ_CHOICES = [*READABLE, *MEANINGS, NUMBERED, *ORIGINS]
WRITE_CHOICES = {name: row.help for name, row in FORMATS.items() if row.write}


def function(name: str) -> Callable[..., Any]:
    """Import and return the function that the table calls "module.function"."""
    module, attribute = name.rsplit(".", 1)
    return getattr(import_module(f"hypergrams._io.{module}"), attribute)  # type: ignore[no-any-return]


def parse_choices(format: object) -> tuple[str, ...]:
    """The choices in the value of --format. A name comes last, since it may hold commas."""
    if format is None:
        return ()
    text = str(format)
    start = min((text.index(mark) for mark in (SHEET, KEY) if mark in text), default=len(text))
    choices = [choice.strip().lower() for choice in text[:start].split(",") if choice.strip()]
    for choice in choices:
        if choice not in READ_CHOICES:
            raise InputError(
                f"{option('format')} takes {', '.join(READ_CHOICES)}, {SHEET}NAME or {KEY}NAME,"
                f" not '{shorten(choice)}'."
            )
    for alternatives in (READABLE, MEANINGS, ORIGINS):
        if len(given := [choice for choice in choices if choice in alternatives]) > 1:
            raise InputError(f"{option('format')} cannot be {' and '.join(given)} at once.")
    return (*choices, text[start:]) if text[start:] else tuple(choices)


def writable(format: str) -> str:
    """The name in lower case, if it is that of a format with a writer."""
    if format.lower() not in WRITE_CHOICES:
        raise InputError(f"--to takes {', '.join(WRITE_CHOICES)}; not '{shorten(format)}'.")
    return format.lower()


def write(subject: "Subject", format: str) -> Iterator[str]:
    """The pieces of the text in this format. Any error is raised here, before the first piece."""
    name = writable(format)
    if name in ("hypergraph", "xor") and getattr(subject, "is_weighted", False):
        warn(f"{name} has no place for weights, so they are not written.")
    pieces: Iterator[str] = function(FORMATS[name].write)(subject)
    return pieces
