"""`info`, `parity_proof` and `label`: what can be said of a source without a search."""

from dataclasses import dataclass

from hypergrams._analysis.incidence import MagicConditions, classify
from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.labelling import Labelling, labelling_of
from hypergrams._api.source import Source, load, unwrap_source
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.labelling import shortest_separated
from hypergrams._core.parity_proof import is_contextual, shortest_proof
from hypergrams._io.source import read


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
    configuration = unwrap_configuration(load(source))
    family, magic = classify(configuration)
    return Info(
        qubits=configuration.qubits,
        minimal_qubits=configuration.minimal_qubits,
        observables=configuration.vertices,
        contexts=configuration.context_count,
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
    proof = shortest_proof(unwrap_configuration(load(source)))
    return None if proof is None else wrap_configuration(proof)


def label(source: Source) -> Labelling:
    """Algorithm 1: label a hypergram, a configuration or a bare graph on the fewest qubits.

    Raises NotAssignableError, with a witness, if no labelling exists.

    >>> label([["XIII", "IXXZ", "XXXZ"], ["XIII", "IZII", "XZII"]]).minimal_qubits
    1
    """
    found = read(unwrap_source(source))
    if not isinstance(found, ConfigurationData):
        return labelling_of(found.names, found.minimal, found.separated)
    if found.relabelling is None:
        raise InputError("A parity system has no anticommutations, so Algorithm 1 cannot label it.")
    separated = shortest_separated(found.relabelling, lambda: found.system)
    return labelling_of(found.observables, found.relabelling.minimal, separated)
