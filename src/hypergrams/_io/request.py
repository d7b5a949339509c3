"""What a reader is asked to do, and how it names places and options in its messages."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from hypergrams._algebra.gf2 import Indices
from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.graph import Graph
from hypergrams._core.rules import Place
from hypergrams._io.choices import KEY, MEANINGS, NUMBERED, ORIGINS, SHEET, is_format
from hypergrams._io.vocabulary import WEIGHT


@dataclass(frozen=True, kw_only=True)
class Request:
    """The user's options for one source, and the account of its reading."""

    name: str = ""  # What messages call the file. Python objects have no name.
    is_text: bool = False  # Whether the source is a file or a text, and not a Python object.
    line_name: Callable[[int], str] = "line {}".format  # What messages call a line of it.
    rule: Rule | None = None  # From --contexts.
    choices: tuple[str, ...] = ()  # From --format.
    graph: Graph | None = None  # From --graph, for a bare hypergraph.
    weights: str | list[object] | None = None  # From --weights: a name, or the user's own list.
    wants_bare: bool = False  # Rows only list observables or edges, and are no contexts.
    is_graph: bool = False  # The source is itself the argument of --graph.
    account: Account = field(default_factory=lambda: AT_ONCE)

    @property
    def format(self) -> str | None:
        """The format that the user named, if any."""
        return next(filter(is_format, self.choices), None)

    @property
    def meaning(self) -> str | None:
        """What the user said that the rows mean, if anything."""
        return self._one_of(MEANINGS)

    @property
    def wants_graph(self) -> bool:
        """Whether pairs of vertices are edges, and not contexts."""
        asked = self.asks("edges", "matrix", "gram", "graph6")
        return (asked or self.is_graph or self.wants_bare) and not self.wants_hypergraph

    @property
    def wants_hypergraph(self) -> bool:
        """Whether rows of vertices are contexts, even if they are pairs."""
        return self.graph is not None or self.asks(
            "hypergraph", NUMBERED, "incidence", "zero-ended", "mmp"
        )

    @property
    def wants_vertices(self) -> bool:
        """Whether entries are the names of vertices, even if they look like Pauli words."""
        named = self.asks("hypergraph", "edges", "parities", "signs", "zero-ended")
        return named or self.is_graph

    @property
    def origin(self) -> int | None:
        """The number from which indices and qubits count, if the user said so."""
        origin = self._one_of(ORIGINS)
        return None if origin is None else ORIGINS.index(origin)

    @property
    def sheet(self) -> str | None:
        """The sheet of a workbook that the user chose, if any."""
        return self._after(SHEET)

    @property
    def key(self) -> str | None:
        """Which of several sets the user chose, if any."""
        return self._after(KEY)

    def asks(self, *names: str) -> bool:
        """Whether --format gives any of these names."""
        return any(name in self.choices for name in names)

    def choosing(self, *names: str) -> "Request":
        """As if --format gave these names too, in place of any that they exclude."""
        formats = list(filter(is_format, (*self.choices, *names)))
        excluded = [group for group in (formats, MEANINGS, ORIGINS) if set(names) & set(group)]
        kept = [c for c in self.choices if not any(c in group for group in excluded)]
        # A sheet or a key comes last.
        choices = sorted(dict.fromkeys([*kept, *names]), key=lambda choice: ":" in choice)
        return replace(self, choices=tuple(choices))

    def without_key(self) -> "Request":
        """Without the choice of a set or of a sheet."""
        return replace(self, choices=tuple(c for c in self.choices if ":" not in c))

    def trial(self) -> "Request":
        """With an empty account, for a reading that may be dropped."""
        return replace(self, account=Account())

    def for_graph(self) -> "Request":
        """For a graph that stands beside the contexts, to which no other option applies."""
        return Request(name=self.name, is_graph=True, account=self.account)

    def advice(self, *names: str) -> str:
        """The whole option that the user must give, to add these choices to their own."""
        return option("format", ",".join(self.choosing(*names).choices))

    def at(self, line: int) -> str:
        """A line as messages name it, such as "square.csv, line 3"."""
        return self.within(self.line_name(line))

    def places(self, lines: list[int] | Indices) -> Place:
        """What messages call item k, given the line of each item."""
        return lambda index: self.at(lines[index])

    def within(self, place: str) -> str:
        """The place, after the name of the file if there is one."""
        return f"{self.name}, {place}" if self.name else place

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.at(line)}: {message}")

    def warn(self, message: str) -> None:
        """Warn of the source as a whole. The message starts in lower case."""
        self.account.warn(
            f"{self.name}: {message}" if self.name else message[0].upper() + message[1:]
        )

    def warn_of_ambiguous_ones(self) -> None:
        self.warn(
            f"every row ends in 1, which is read as a positive sign ({self.advice('signs')}). If it"
            f" is a parity, say {self.advice('parities')}."
        )

    def ignore(self, part: str, warning: str | None = None) -> None:
        """Enter a part that is not used."""
        self.account.ignore(part, warning)

    def skip(self, line: int, text: str, noun: str = "heading") -> None:
        """Enter a line of text that is not used."""
        self.ignore(f"{self.line_name(line)}: the {noun} '{shorten(text.strip())}'")

    def leave_out(self, part: str, advice: str = "") -> None:
        """Enter a part that could be data and is not used, with a warning."""
        self.ignore(part)
        self.warn(f"left out {part}. {advice}".rstrip())

    def is_weights(self, name: object) -> bool:
        """Whether this is the column or key that --weights names."""
        return isinstance(self.weights, str) and str(name).lower() == self.weights.lower()

    def exported_weights(self, column: list[object]) -> list[object] | None:
        """The column that `export` calls weight, if --weights names it. If not, it is left out."""
        if self.is_weights("weight"):
            return column
        self.leave_out_named("the column 'weight'", "weight")
        return None

    def leave_out_named(self, part: str, name: object, advice: str = "") -> None:
        """As `leave_out`. If the name is that of weights, the advice is how to use them."""
        if WEIGHT.fullmatch(str(name).lower()) and self.weights is None and self.rule is None:
            advice = f"To use these weights, say {option('weights', str(name))}."
        self.leave_out(part, advice)

    def _one_of(self, names: Iterable[str]) -> str | None:
        return next((name for name in names if name in self.choices), None)

    def _after(self, mark: str) -> str | None:
        return next((c.removeprefix(mark) for c in self.choices if c.startswith(mark)), None)
