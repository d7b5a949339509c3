"""One step of the scan: a block of lines goes through the sieve, and its finds are proved."""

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
from hypergrams._explore.bits_kernel import Ints
from hypergrams._explore.classes import Classes
from hypergrams._explore.find import unproved
from hypergrams._explore.graphs import kernel
from hypergrams._explore.proving import proved
from hypergrams._explore.step import Outcome

# Further survivors are deferred to other steps, so that a block full of finds is shared out.
SURVIVORS_IN_A_STEP = 16
_HEADER = graph6.HEADER.encode()
_OTHER_FORMATS = {
    ":": "sparse6, not graph6; `nauty-copyg -g` converts it.",
    "&": "digraph6, and anticommutations have no direction.",
}


def scan(block: bytes, should_stop: ShouldStop) -> Outcome:
    """Examine the lines of a block, up to any bad one. The outcome numbers them from 0."""
    tally = np.zeros(kernel.TALLY_ENTRIES, np.int64)
    outcome, classes = Outcome(), Classes()
    for count, (index, start, line) in enumerate(_survivors(block, tally)):
        if should_stop():
            break
        try:
            graph = _decode(line)
            if count >= SURVIVORS_IN_A_STEP:
                outcome.deferred.append((index, line.decode()))
                continue
            outcome.examined += 1
            words = label_graph(graph) if len(graph) else None
            if words is not None and words.are_points():
                outcome.reduced += 1
                _add_if_contextual(words, line, classes)
        except InputError as error:
            # The sieve may have counted later lines, so scan again what comes before this one.
            before = scan(block[:start], should_stop)
            return replace(before, lines=index + 1, fault=(index, str(error)))
    outcome.finds = [proved(find, should_stop) for find in classes.finds]
    outcome.lines = int(tally[kernel.LINES])
    outcome.examined += int(tally[kernel.EXAMINED])
    outcome.reduced += int(tally[kernel.REDUCED])
    return outcome


def _survivors(block: bytes, tally: Ints) -> Iterator[tuple[int, int, bytes]]:
    """Each line that the sieve does not rule out: its index, where it starts, and its text."""
    data = np.frombuffer(block, np.uint8)
    survivors = np.zeros((2 * kernel.LANES, 2), np.int64)
    while tally[kernel.POSITION] < len(block):
        position = int(tally[kernel.POSITION])
        count = kernel.sieve(data, tally, survivors)
        for index, start in survivors[:count].tolist():
            yield index, start, block[start : block.index(b"\n", start)].strip()
        if tally[kernel.POSITION] == position:
            # The sieve cannot read this line: it is blank or bad, or has a header or a large graph.
            newline = block.find(b"\n", position)
            end = len(block) if newline < 0 else newline + 1
            tally[kernel.POSITION] = end
            tally[kernel.LINES] += 1
            line = block[position:end].removeprefix(codecs.BOM_UTF8).strip().removeprefix(_HEADER)
            if line:
                yield int(tally[kernel.LINES]) - 1, position, line


def _add_if_contextual(words: Words, line: bytes, classes: Classes) -> None:
    """Add the configuration of all the contexts among the words, if that is contextual."""
    contexts = all_among(words)
    if len(contexts):
        configuration = building.from_valid_contexts(contexts, words)
        if is_contextual(configuration):
            classes.add(replace(unproved(configuration), graph6=line.decode()))


def _decode(line: bytes) -> gf2.Packed:
    """The adjacency matrix. The error for one of nauty's other formats names that format."""
    text = line.decode(errors="replace")
    if other := _OTHER_FORMATS.get(text.removeprefix(">>sparse6<<")[:1]):
        raise InputError(f"'{shorten(text, 24)}' is {other}")
    return graph6.parse(text)
