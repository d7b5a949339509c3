"""`search_graphs`: which of a stream of graphs are the anticommutations of a proof."""

from collections import deque
from collections.abc import Sequence
from functools import partial

from hypergrams._base.errors import InputError, warn
from hypergrams._explore.classes import Classes
from hypergrams._explore.graphs.blocks import Blocks
from hypergrams._explore.graphs.scan import SURVIVORS_IN_A_STEP, scan
from hypergrams._explore.step import Exploration, NumberedText, Outcome, PlannedStep, rate


class GraphScan(Exploration):
    """Each step scans the next block of the stream, or some lines that earlier steps deferred."""

    reduced: int = 0

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        self._classes = Classes()
        self.finds = self._classes.finds
        self._next_line = 1
        self._deferred: deque[NumberedText] = deque()
        self._fault: NumberedText | None = None  # The first bad line.

    @property
    def exhausted(self) -> bool:
        return not self._deferred and (self._blocks.exhausted or self._fault is not None)

    def plan(self) -> PlannedStep | None:
        if self._deferred:
            count = min(SURVIVORS_IN_A_STEP, len(self._deferred))
            numbers, lines = zip(*(self._deferred.popleft() for _ in range(count)), strict=True)
            block = "".join(f"{line}\n" for line in lines).encode()
            absorb = partial(self._absorb_lines, numbers)
            return PlannedStep(("graphs", block), partial(scan, block), absorb)
        block = b"" if self.exhausted else self._blocks.take()
        if not block:
            return None
        return PlannedStep(("graphs", block), partial(scan, block), self._absorb_block)

    def status(self, elapsed: float) -> str:
        speed = rate(self.examined, elapsed)
        return f"{self.examined:,} graphs, {speed}, {len(self.finds):,} found"

    def conclude(self) -> None:
        if self._blocks.failure is not None and self._blocks.exhausted:
            raise self._blocks.failure
        if self._fault is not None:
            number, complaint = self._fault
            raise InputError(f"{self._blocks.name}, line {number}: {complaint}")
        if not self.examined:
            warn(f"{self._blocks.name}: there are no graphs in this.")

    def _absorb_block(self, outcome: Outcome) -> bool:
        """Take in the next block of the stream, unless it comes after a bad line."""
        if self._fault is not None:
            return False
        first = self._next_line
        self._next_line += outcome.lines
        return self._absorb_lines(range(first, self._next_line), outcome)

    def _absorb_lines(self, numbers: Sequence[int], outcome: Outcome) -> bool:
        """Take in a step whose lines have these numbers in the stream."""
        self.examined += outcome.examined
        self.reduced += outcome.reduced
        for find in outcome.finds:
            self._classes.add(find)
        self._deferred += [(numbers[index], text) for index, text in outcome.deferred]
        if outcome.fault is not None:
            index, complaint = outcome.fault
            if self._fault is None or numbers[index] < self._fault[0]:
                self._fault = numbers[index], complaint
        return True
