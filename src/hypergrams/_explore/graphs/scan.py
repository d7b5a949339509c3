"""One step of the scan: a block of graph6 lines, sifted by the kernel, and its suspects proved."""

import codecs
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hypergrams._algebra import gf2, graph6
from hypergrams._algebra.symplectic import label_graph
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.running import ShouldStop
from hypergrams._core import building
from hypergrams._core.among import all_among
from hypergrams._core.parity_proof import is_contextual
from hypergrams._explore.classes import Classes
from hypergrams._explore.find import unproved
from hypergrams._explore.graphs import kernel
from hypergrams._explore.proving import proved
from hypergrams._explore.step import Outcome

# Further suspects go back to be shared out, so a block full of finds does not hold up one worker.
SUSPECTS_IN_A_STEP = 16
_HEADER = graph6.HEADER.encode()
_OTHER_FORMATS = {
    ":": "sparse6, not graph6; `nauty-copyg -g` converts it.",
    "&": "digraph6, and anticommutations have no direction.",
}


def scan(block: bytes, should_stop: ShouldStop) -> Outcome:
    """Lines are numbered from 0 in the block."""
    tally = np.zeros(5, np.int64)
    outcome, classes = Outcome(), Classes()
    for count, (index, start, line, counted) in enumerate(_suspects(block, tally)):
        if should_stop():
            break
        try:
            # A deferred line is counted by the step that takes it.
            tally[[kernel.EXAMINED, kernel.REDUCED]] -= counted
            graph = _decode(line)
            if count >= SUSPECTS_IN_A_STEP:
                outcome.deferred.append((index, line.decode()))
                continue
            words = label_graph(graph) if len(graph) else None
            if words is not None and words.are_points():
                _collect(words, line, classes)
                tally[kernel.REDUCED] += 1
            tally[kernel.EXAMINED] += 1
        except InputError as error:
            # The kernel may have run ahead, so count again what comes before the line.
            return replace(
                scan(block[:start], should_stop), lines=index + 1, fault=(index, str(error))
            )
    outcome.finds = [proved(find, should_stop) for find in classes.finds]
    outcome.lines, outcome.examined, outcome.reduced = (
        int(tally[entry]) for entry in (kernel.LINES, kernel.EXAMINED, kernel.REDUCED)
    )
    return outcome


def _suspects(block: bytes, tally: kernel.Rows) -> Iterator[tuple[int, int, bytes, bool]]:
    """Each line that the kernel leaves: its index, start and text, and if it was counted."""
    data = np.frombuffer(block, np.uint8)
    rows = np.zeros((2 * kernel.LANES, 2), np.int64)
    while tally[kernel.POSITION] < len(block):
        before = int(tally[kernel.POSITION])
        tally[kernel.SUSPECTS] = 0
        kernel.sift(data, tally, rows)
        for index, start in rows[: tally[kernel.SUSPECTS]].tolist():
            yield index, start, block[start : block.index(b"\n", start)].strip(), True
        if tally[kernel.POSITION] == before:
            end = block.find(b"\n", before) + 1 or len(block)
            tally[kernel.POSITION] = end
            tally[kernel.LINES] += 1
            line = block[before:end].removeprefix(codecs.BOM_UTF8).strip().removeprefix(_HEADER)
            if line:
                yield int(tally[kernel.LINES]) - 1, before, line, False


def _collect(words: Words, line: bytes, classes: Classes) -> None:
    contexts = all_among(words)
    if len(contexts) and is_contextual(
        configuration := building.from_valid_contexts(contexts, words)
    ):
        classes.add(replace(unproved(configuration), graph6=line.decode()))


def _decode(line: bytes) -> gf2.Packed:
    text = line.decode(errors="replace")
    if other := _OTHER_FORMATS.get(text.removeprefix(">>sparse6<<")[:1]):
        raise InputError(f"'{shorten(text, 24)}' is {other}")
    return graph6.parse(text)
