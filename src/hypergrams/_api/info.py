"""`info`, `parity_proof` and `label`: what can be said of a source without a search."""

from dataclasses import dataclass

import numpy as np

from hypergrams._analysis.incidence import MagicConditions, classify
from hypergrams._base.errors import InputError
from hypergrams._core import labelling
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.labelling import Labelling
from hypergrams._core.symmetry.matching import counterparts
from hypergrams._io.source import Source, load, read
from hypergrams._solve.provers.parity import find_proof, is_contextual


@dataclass(frozen=True, kw_only=True)
class Info:
    """The counts and properties of a configuration.

    Attributes:
        qubits: The length of its words; None for a parity system.
        minimal_qubits: rank(G) / 2; None for a parity system.
        observables: How many observables it has.
        contexts: How many contexts.
        negative_contexts: How many of them are negative.
        contextual: Whether every classical assignment violates some context.
        family: 1 if every commuting pair shares a context, otherwise 2; None for a parity system.
        magic: The three conditions of a magic set.
    """

    qubits: int | None
    minimal_qubits: int | None
    observables: int
    contexts: int
    negative_contexts: int
    contextual: bool
    family: int | None
    magic: MagicConditions


def info(source: Source) -> Info:
    """Count and classify anything that `load` takes.

    >>> facts = info("lines:10")
    >>> facts.contexts, facts.contextual
    (91625532075, True)
    >>> bool(info("pentagram").magic)
    True
    """
    configuration = load(source)
    family, magic = classify(configuration)
    return Info(
        qubits=configuration.qubits,
        minimal_qubits=configuration.minimal_qubits,
        observables=configuration._vertices,
        contexts=len(configuration.contexts),
        negative_contexts=configuration.negative_contexts,
        contextual=is_contextual(configuration),
        family=family,
        magic=magic,
    )


def parity_proof(source: Source) -> Configuration | None:
    """A few contexts that show why no assignment satisfies them all; None if one does.

    Each observable is in an even number of them, so the values of any assignment multiply to 1 over
    all of them, while their signs multiply to -1. Words are unsigned. It is the shortest such
    proof met in some trials.

    >>> len(parity_proof("lines:10").contexts)
    6
    """
    configuration = load(source)
    proof = find_proof(configuration)
    if proof is None:
        return None
    contexts = Hypergraph.from_lists(configuration._vertices, proof)
    if configuration._implied is None:
        numbers = counterparts(contexts, configuration._system, np.arange(contexts.vertices))
        assert numbers is not None
        part = configuration._part(np.sort(numbers))[0]
        # Without minus signs, since a word that has both would not cancel itself.
        return Configuration._of(part._system, part._words, part._names)
    assert configuration._words is not None
    return Configuration._labelled(contexts, configuration._words, configuration._names)


def label(source: Source) -> Labelling:
    """Algorithm 1: label a hypergram, a configuration or a bare graph on the fewest qubits.

    Raises NotAssignableError, with a witness, if no labelling exists.

    >>> label([["XIII", "IXXZ", "XXXZ"], ["XIII", "IZII", "XZII"]]).minimal_qubits
    1
    """
    found = read(source)
    if not isinstance(found, Configuration):
        return found.labelling()
    if found._relabelled is None:
        raise InputError("A parity system has no anticommutations, so Algorithm 1 cannot label it.")
    minimal, faithful = found._relabelled
    separated = minimal
    if not minimal.are_points():
        # The configuration's own labels separate too, and often with the fewest qubits.
        separated = faithful
        if not faithful.are_points() or faithful.qubits > minimal.qubits + 1:
            candidates = faithful, labelling.separate(minimal, found._system)
            separated = min(candidates, key=lambda words: (not words.are_points(), words.qubits))
    return labelling.describe(found.observables, minimal, separated)
