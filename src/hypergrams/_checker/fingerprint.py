"""A short hash of a configuration, whatever the order of its observables and contexts."""

from collections.abc import Iterator
from fractions import Fraction
from hashlib import sha256
from itertools import islice
from typing import NamedTuple

import numpy as np

from . import costs, lines, pauli
from .bell import terms
from .budget import Budget
from .configuration import Configuration
from .pauli import Array
from .systems import Lines, by_size, flatten, listed

DIGITS = 20
ALWAYS_LISTED = 10_000  # Up to this many lines are hashed one by one, like any other contexts.


class Flat(NamedTuple):
    """Contexts as arrays: all their members, the size of each, and which are negative."""

    members: Array
    sizes: Array
    negative: Array
    weights: Array | None = None
    unit: Fraction = Fraction(1)


def fingerprint(configuration: Configuration, budget: Budget) -> str:
    system, contexts = configuration.system, None
    if configuration.identity is not None:
        return sha256("".join(terms(configuration)).encode()).hexdigest()[:DIGITS]
    if not (isinstance(system, Lines) and system.size > ALWAYS_LISTED):
        system = listed(system, budget)
        weights = None if system.weights is None else np.array(system.weights)
        arrays = *flatten(system.contexts), np.array(system.negative), weights
        contexts = Flat(*arrays, configuration.unit)
    return digest(configuration.names, system.words, configuration.qubits or 0, contexts, budget)


def digest(
    names: list[str] | None, words: Array | None, qubits: int, contexts: Flat | None, budget: Budget
) -> str:
    """The fingerprint from its ingredients. No `contexts` stands for all the lines."""
    count = len(names or []) if words is None else len(words)
    budget.charge(costs.fingerprint(count, qubits, len(contexts.members) if contexts else 0))
    order, name_bytes = _sorted_names(names, words, qubits)
    labels = None  # Only where the names are not the words.
    if words is None:
        commutations = b"none"
    elif names is None or name_bytes == _spelled(words[order], qubits):
        commutations = b"words"
    else:
        labels = list(pauli.relabel(words[order], budget))
        commutations = b"".join(qubit.letters.tobytes() for qubit in pauli.paired(labels))
    if contexts is None or _are_many_lines(words, contexts, budget):
        context_bytes = b"lines"
        if labels is not None and not _minimal_labels_give_the_lines(labels, count, budget):
            context_bytes += b"".join(_factors(pauli.points_on(labels, count), budget))
    else:
        context_bytes = b"".join(_sorted_contexts(contexts, order, signed=words is None))
    if contexts is not None and contexts.unit != 1:
        context_bytes += str(contexts.unit).encode()
    hashes = b"".join(sha256(part).digest() for part in (name_bytes, commutations, context_bytes))
    return sha256(hashes).hexdigest()[:DIGITS]


def _sorted_names(names: list[str] | None, words: Array | None, qubits: int) -> tuple[Array, bytes]:
    """The order of the observables by name, and the names in it, each ended by the byte 255."""
    if names is not None:
        order = sorted(range(len(names)), key=names.__getitem__)
        return np.array(order), b"".join(names[v].encode() + b"\xff" for v in order)
    assert words is not None
    alphabetical = np.lexsort(words.T[::-1])
    return alphabetical, _spelled(words[alphabetical], qubits)


def _spelled(words: Array, qubits: int) -> bytes:
    letters = np.full((len(words), qubits + 1), 255, np.uint8)
    letters[:, :qubits] = pauli.spell(words, qubits)
    return letters.tobytes()


def _are_many_lines(words: Array | None, contexts: Flat, budget: Budget) -> bool:
    """Whether these listed contexts could have been implied, and are too many to hash."""
    if words is None or len(contexts.sizes) <= ALWAYS_LISTED or (contexts.sizes != 3).any():
        return False
    if _has_weights(contexts):
        return False
    qubits = list(islice(pauli.relabel(words, budget), lines.MOST_QUBITS + 1))
    points = pauli.points_on(qubits, len(words))
    if len(qubits) > lines.MOST_QUBITS or not lines.are_distinct_points(points):
        return False
    return lines.among_points(len(qubits), points, words, budget).size == len(contexts.sizes)


def _minimal_labels_give_the_lines(labels: list[pauli.Qubit], count: int, budget: Budget) -> bool:
    """Whether the minimal labels are distinct points, with no line that the faithful ones lack."""
    minimal = pauli.paired(labels)
    if len(minimal) == len(labels):
        return True
    sizes = []
    for qubits in minimal, labels:
        points = pauli.points_on(qubits, count)
        if not lines.are_distinct_points(points):
            return False
        sizes.append(lines.among_points(len(qubits), points, pauli.as_words(points), budget).size)
    return sizes[0] == sizes[1]


def _factors(points: Array, budget: Budget) -> Iterator[bytes]:
    """For each point that is no product of earlier ones, which points have it as a factor."""
    # Change coordinates until each such point is a single bit. `taken` holds those bits.
    taken, bits = 0, []
    while len(independent := np.flatnonzero(points & ~taken)):
        budget.charge(costs.relabelling(len(points), 1))
        point = int(points[independent[0]])
        bit = 1 << (point & ~taken).bit_length() - 1
        points = np.where(points & bit, points ^ point ^ bit, points)
        taken |= bit
        bits.append(bit)
    return ((points & bit > 0).tobytes() for bit in bits)


def _has_weights(contexts: Flat) -> bool:
    return contexts.weights is not None and bool(contexts.weights.max() > 1)


def _sorted_contexts(contexts: Flat, order: Array, *, signed: bool) -> Iterator[bytes]:
    """A row for each context: its size, its renumbered observables, and 1 if stated negative."""
    renumbered = np.argsort(order).astype(np.uint32)[contexts.members]
    for numbers, table in by_size(renumbered, contexts.sizes):
        rows = np.empty((len(table), table.shape[1] + 2), ">u4")
        rows[:, 0], rows[:, 1:-1] = table.shape[1], np.sort(table)
        rows[:, -1] = contexts.negative[numbers] & signed
        if contexts.weights is not None and _has_weights(contexts):
            halves = np.column_stack(np.divmod(contexts.weights[numbers], 2**32))
            rows = np.hstack([rows, halves]).astype(">u4")
        # The most significant byte comes first, so rows sort as their bytes do.
        yield np.sort(rows.view(f"S{rows[0].nbytes}"), axis=None).tobytes()
