"""What a reader is asked to do, and how it names places in its messages."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from hypergrams._base.errors import InputError, shorten

if TYPE_CHECKING:
    from hypergrams._core.building import Rule
    from hypergrams._core.configuration import ConfigurationData
    from hypergrams._core.graph import Graph
    from hypergrams._core.hypergram import HypergramData

    Found = ConfigurationData | HypergramData | Graph

GRAPH_FORMATS = ("edges", "matrix", "graph6")
FORMATS = ("hypergraph", "numbered", "incidence", *GRAPH_FORMATS, "from0", "from1")
SHEET = "sheet:"


@dataclass(frozen=True, kw_only=True)
class Request:
    """`name` is empty for Python objects, which have no file."""

    name: str = ""
    unit: str = "line"
    rule: "Rule | None" = None
    formats: tuple[str, ...] = ()
    graph: "Graph | None" = None  # From --graph, for a bare hypergraph.
    is_graph: bool = False  # This is itself the argument of --graph.

    @property
    def wants_graph(self) -> bool:
        """Whether pairs of vertices are edges, and not contexts."""
        if self.wants_hypergraph:
            return False
        return self.is_graph or self.rule is not None or self.asks(*GRAPH_FORMATS)

    @property
    def wants_hypergraph(self) -> bool:
        return self.graph is not None or self.asks("hypergraph", "numbered", "incidence")

    @property
    def first(self) -> int | None:
        """Where numbers start, if the user said so."""
        return 0 if self.asks("from0") else 1 if self.asks("from1") else None

    def asks(self, *formats: str) -> bool:
        return any(format in self.formats for format in formats)

    def at(self, line: int) -> str:
        return self.within(f"{self.unit} {line}")

    def within(self, place: str) -> str:
        return f"{self.name}, {place}" if self.name else place

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.at(line)}: {message}")


def parse_formats(format: object) -> tuple[str, ...]:
    """The choices in the value of --format. A sheet comes last, since its name may hold commas."""
    if format is None:
        return ()
    before, marker, sheet = str(format).partition(SHEET)
    choices = [choice.strip().lower() for choice in before.split(",") if choice.strip()]
    for choice in choices:
        if choice not in FORMATS:
            raise InputError(
                f"--format takes {', '.join(FORMATS)} or {SHEET}NAME, not '{shorten(choice)}'."
                " It only chooses between two readings; the kind of file is found without it."
            )
    origins = sum(choice.startswith("from") for choice in choices)
    if origins > 1 or len(choices) - origins > 1:
        raise InputError(f"--format cannot be {' and '.join(choices)} at once.")
    return (*choices, marker + sheet) if marker else tuple(choices)


def two_readings(what: str, **readings: str) -> InputError:
    choices = ", or ".join(f"{meaning} (--format {flag})" for flag, meaning in readings.items())
    return InputError(f"{what} can be read as {choices}. Choose one.")
