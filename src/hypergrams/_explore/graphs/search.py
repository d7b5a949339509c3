"""`search_graphs`: which of a stream of graphs are the anticommutations of a proof."""

from collections import deque
from collections.abc import Iterable
from functools import partial
from typing import Any

from hypergrams._base.errors import InputError, warn
from hypergrams._base.monitor import Monitor
from hypergrams._explore.classes import Classes
from hypergrams._explore.find import Findings, ranked
from hypergrams._explore.graphs.blocks import Blocks
from hypergrams._explore.graphs.scan import SUSPECTS_IN_A_STEP, scan
from hypergrams._explore.run import Settings, run
from hypergrams._explore.step import Line, Outcome, Search, Step, rate
from hypergrams._io.files import PathLike


def search_graphs(
    graphs: PathLike | Iterable[Any],
    *,
    store: PathLike | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    monitor: Monitor | None = None,
) -> Findings:
    """Give each reduced graph all its possible contexts, and keep the contextual ones.

    The possible contexts are the independent sets in the kernel of the graph. Vertices in none are
    left out of a find, and isomorphic finds are merged. A bad line raises InputError, whose
    `findings` attribute holds what was found before it.

    Args:
        graphs: A graph6 file (or .gz), "-" for standard input, or graph6 lines or NetworkX graphs.
        store: A SQLite file that keeps the finds, and from which a killed run resumes.
        threads: By default, one for each core.
        scheduler: The address of a Dask scheduler, to search on its workers.
        monitor: Receives progress, and can stop the search.

    >>> import networkx
    >>> search_graphs([networkx.cycle_graph(9), networkx.petersen_graph()]).found
    (<Find: 10 observables, 5 contexts, 3 qubits, degree 1>,)
    """
    settings = Settings(store=store, threads=threads, scheduler=scheduler, monitor=monitor)
    blocks = Blocks(graphs)
    try:
        return run(_Scan(blocks), settings)
    finally:
        blocks.close()


class _Scan(Search):
    def __init__(self, blocks: Blocks) -> None:
        self.examined = self.reduced = 0
        self.classes = Classes()
        self.fault: Line | None = None
        self._blocks = blocks
        self._next_line = 1
        self._deferred: deque[Line] = deque()

    @property
    def exhausted(self) -> bool:
        return not self._deferred and (self._blocks.exhausted or self.fault is not None)

    def plan(self) -> Step | None:
        numbers = None
        if self._deferred:
            count = min(SUSPECTS_IN_A_STEP, len(self._deferred))
            lines = [self._deferred.popleft() for _ in range(count)]
            numbers = [number for number, _ in lines]
            block = "".join(f"{text}\n" for _, text in lines).encode()
        elif self.exhausted or not (block := self._blocks.take()):
            return None
        return Step(("graphs", block), partial(scan, block), partial(self._absorb, numbers))

    def findings(self) -> Findings:
        found = ranked(self.classes.finds)
        return Findings(examined=self.examined, reduced=self.reduced, found=found)

    def conclude(self) -> None:
        if self._blocks.failure is not None and self._blocks.exhausted:
            raise self._blocks.failure
        if self.fault is not None:
            raise InputError(f"{self._blocks.name}, line {self.fault[0]}: {self.fault[1]}")
        if not self.examined:
            warn(f"{self._blocks.name}: there are no graphs in this.")

    def _absorb(self, listed: list[int] | None, outcome: Outcome) -> bool:
        """`listed` numbers deferred lines; it is None for the next block of the stream."""
        if listed is None and self.fault is not None:
            return False
        numbers = listed or range(self._next_line, self._next_line + outcome.lines)
        if listed is None:
            self._next_line += outcome.lines
        self.examined += outcome.examined
        self.reduced += outcome.reduced
        for find in outcome.finds:
            self.classes.add(find)
        self._deferred += [(numbers[index], text) for index, text in outcome.deferred]
        if outcome.fault is not None:
            fault = numbers[outcome.fault[0]], outcome.fault[1]
            self.fault = min(self.fault or fault, fault)
        return True

    def status(self, elapsed: float) -> str:
        return (
            f"{self.examined:,} graphs, {rate(self.examined, elapsed)},"
            f" {len(self.classes.finds):,} found"
        )
