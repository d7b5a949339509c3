"""`search_graphs`: which of a stream of graphs are the anticommutations of a proof."""

from collections import deque
from functools import partial

from hypergrams._base.errors import InputError, warn
from hypergrams._explore.classes import Classes
from hypergrams._explore.find import FindingsData, ranked
from hypergrams._explore.graphs.blocks import Blocks
from hypergrams._explore.graphs.scan import SUSPECTS_IN_A_STEP, scan
from hypergrams._explore.step import Line, Outcome, Search, Step, rate


class Scan(Search):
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

    def findings(self) -> FindingsData:
        found = ranked(self.classes.finds)
        return FindingsData(examined=self.examined, reduced=self.reduced, found=found)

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
