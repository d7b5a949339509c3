"""Whether two configurations are isomorphic, Clifford equivalent, or locally equivalent.

Each of the last two implies the one before it. Signs of words are ignored, and shorter words are
padded with I.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from hypergrams._algebra import clifford
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError, warn
from hypergrams._base.supervisor import Heed
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.colouring import Colouring
from hypergrams._core.symmetry.isomorphism import find_map, find_matching
from hypergrams._core.symmetry.matching import counterparts, match
from hypergrams._core.symmetry.search import GaveUpError, first_of_smallest_cell
from hypergrams._core.symmetry.structures import (
    Structure,
    lists_contexts,
    of_configuration,
    same_products,
)

_MOST_QUBITS = 1_000


class Comparison(NamedTuple):
    """A verdict is None if the search gave up, or if it needs words and there are none.

    Attributes:
        image: Where each vertex goes, under a map of the strongest kind that was found.
        circuit: A Stim circuit that takes each word to that of its image.
    """

    isomorphic: bool | None = None
    clifford_equivalent: bool | None = None
    locally_equivalent: bool | None = None
    image: Indices | None = None
    circuit: str | None = None


def compare(source: ConfigurationData, target: ConfigurationData, heed: Heed) -> Comparison:
    isomorphic, image = _decided("are isomorphic", partial(_isomorphism, source, target, heed))
    if source.words is None or target.words is None:
        return Comparison(isomorphic, image=image)
    if image is None:
        return Comparison(isomorphic, isomorphic, isomorphic)
    qubits = max(source.words.qubits, target.words.qubits)
    if qubits > _MOST_QUBITS:
        raise InputError(
            f"These are isomorphic, but have {qubits:,} qubits, and the limit for finding a"
            f" Clifford operator is {_MOST_QUBITS:,}."
        )
    ours, theirs = source.words.padded(qubits), target.words.padded(qubits)
    equivalent, moved = _decided(
        "are Clifford equivalent", partial(_clifford_map, source, target, image, heed)
    )
    if equivalent is False:
        return Comparison(True, False, False, image)
    local, with_letters = _decided(
        "are locally equivalent", partial(_local_map, source, target, ours, theirs, heed)
    )
    if with_letters is not None:
        moved = with_letters[: len(ours)]
        circuit = clifford.local_circuit(with_letters[len(ours) :] - len(ours))
    elif moved is not None:
        circuit = clifford.circuit_between(ours, theirs[moved])
    else:
        return Comparison(True, equivalent, local, image)
    assert clifford.conjugated(ours, circuit).same(theirs[moved]), "the circuit is wrong"
    return Comparison(True, True, local, moved, circuit)


def _decided(
    question: str, search: Callable[[], Indices | None]
) -> tuple[bool | None, Indices | None]:
    try:
        image = search()
    except GaveUpError:
        warn(f"The search gave up, so it is not known whether these {question}.")
        return None, None
    return image is not None, image


def _isomorphism(
    source: ConfigurationData, target: ConfigurationData, heed: Heed
) -> Indices | None:
    matching = find_matching(source, target, heed)
    return None if matching is None else matching.image


def _clifford_map(
    source: ConfigurationData, target: ConfigurationData, isomorphism: Indices, heed: Heed
) -> Indices | None:
    """An isomorphism that keeps the products. By Witt's theorem, a Clifford operator gives it."""
    ours, theirs = source.words, target.words
    assert ours is not None
    assert theirs is not None

    def accept(image: Indices) -> Indices | None:
        fits = same_products(ours, theirs[image]) and match(source, target, image)
        return image if fits else None

    if same_products(ours, theirs[isomorphism]):
        return isomorphism
    if _shortest_qubits(source) != _shortest_qubits(target):
        return None
    first = of_configuration(source, target, by_products=True)
    return find_map(first, of_configuration(target, source, by_products=True), accept, heed)


def _shortest_qubits(configuration: ConfigurationData) -> int:
    assert configuration.relabelling is not None
    return configuration.relabelling.faithful.qubits


def _local_map(
    source: ConfigurationData, target: ConfigurationData, ours: Words, theirs: Words, heed: Heed
) -> Indices | None:
    """An isomorphism, followed by where the letters X, Y and Z of each qubit go."""
    first, second = _spelled(ours), _spelled(theirs)

    def accept(image: Indices) -> Indices | None:
        return image if _keeps(source, target, first, second, image) else None

    with_contexts = lists_contexts(source, target)
    structures = (
        _with_letters(side, spelled, with_contexts=with_contexts)
        for side, spelled in ((source, first), (target, second))
    )
    return find_map(next(structures), next(structures), accept, heed)


def _spelled(words: Words) -> Hypergraph:
    """A vertex for each word, and then for X, Y and Z on each qubit.

    One set holds each word with its letters, and one the three letters of each qubit.
    """
    x, z = words.bits()
    letters = np.stack([x & ~z, x & z, z & ~x], axis=-1).reshape(len(words), -1)
    spellings = [[v, *(len(words) + np.flatnonzero(row))] for v, row in enumerate(letters)]
    triples = len(words) + np.arange(3 * words.qubits).reshape(-1, 3)
    return Hypergraph.from_lists(len(words) + triples.size, spellings + triples.tolist())


def _with_letters(
    side: ConfigurationData, spelled: Hypergraph, *, with_contexts: bool
) -> Structure:
    degrees = np.pad(side.degrees, (0, spelled.vertices - side.vertices))
    sets, marks = spelled, None
    if with_contexts:
        system = side.system
        offsets = np.concatenate([spelled.offsets, system.offsets[1:] + spelled.offsets[-1]])
        sets = Hypergraph(spelled.vertices, offsets, np.append(spelled.members, system.members))
        marks = np.pad(system.context_weights(), (len(spelled), 0))
    keeps = partial(_keeps, side, side, spelled, spelled)
    return Structure(Colouring(degrees, sets, None, marks=marks), keeps, first_of_smallest_cell)


def _keeps(
    source: ConfigurationData,
    target: ConfigurationData,
    source_spelled: Hypergraph,
    target_spelled: Hypergraph,
    image: Indices,
) -> bool:
    keeps_letters = counterparts(source_spelled, target_spelled, image) is not None
    return keeps_letters and match(source, target, image[: source.vertices]) is not None
