"""What a reader is asked to do, and how it names places in its messages."""

from dataclasses import dataclass

from hypergrams._algebra.gf2 import Indices
from hypergrams._base.errors import InputError
from hypergrams._core.building import Rule
from hypergrams._core.graph import Graph
from hypergrams._core.rules import Place
from hypergrams._io.formats import SHEET


@dataclass(frozen=True, kw_only=True)
class Request:
    """The user's options for one source."""

    name: str = ""  # What messages call the file. Python objects have no name.
    unit: str = "line"  # What messages call a line of it.
    rule: Rule | None = None  # From --contexts.
    choices: tuple[str, ...] = ()  # From --format.
    graph: Graph | None = None  # From --graph, for a bare hypergraph.
    is_graph: bool = False  # The source is itself the argument of --graph.

    @property
    def wants_graph(self) -> bool:
        """Whether pairs of vertices are edges, and not contexts."""
        asked = self.is_graph or self.rule is not None or self.asks("edges", "matrix", "graph6")
        return asked and not self.wants_hypergraph

    @property
    def wants_hypergraph(self) -> bool:
        """Whether rows of vertices are contexts, even if they are pairs."""
        return self.graph is not None or self.asks("hypergraph", "numbered", "incidence")

    @property
    def origin(self) -> int | None:
        """The number from which indices and qubits count, if the user said so."""
        return next((origin for origin in (0, 1) if self.asks(f"from{origin}")), None)

    @property
    def sheet(self) -> str | None:
        """The sheet of a workbook that the user chose, if any."""
        return next((c.removeprefix(SHEET) for c in self.choices if c.startswith(SHEET)), None)

    def asks(self, *names: str) -> bool:
        """Whether --format gives any of these names."""
        return any(name in self.choices for name in names)

    def at(self, line: int) -> str:
        """A line as messages name it, such as "square.csv, line 3"."""
        return self.within(f"{self.unit} {line}")

    def places(self, lines: list[int] | Indices) -> Place:
        """What messages call item k, given the line of each item."""
        return lambda index: self.at(lines[index])

    def within(self, place: str) -> str:
        """The place, after the name of the file if there is one."""
        return f"{self.name}, {place}" if self.name else place

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.at(line)}: {message}")


def two_readings(what: str, **readings: str) -> InputError:
    """The error for ambiguous input. `readings` says what each choice of --format would mean."""
    choices = ", or ".join(f"{meaning} (--format {flag})" for flag, meaning in readings.items())
    return InputError(f"{what} can be read as {choices}. Choose one.")
