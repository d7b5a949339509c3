"""`info` and `parity_proof`: what can be said of a source without a search."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hypergrams._analysis.incidence import MagicConditions, classify
from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.fingerprint import fingerprint_of
from hypergrams._api.source import Assignment, Source, Weights, assignment_of, load
from hypergrams._core.building import Rule
from hypergrams._core.configuration import Weight
from hypergrams._core.parity_proof import is_contextual, shortest_proof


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
        fingerprint: A short hash of the configuration, whatever its order. `verify` gives it too.
        total_weight: That of the contexts; without weights, their number.
        violated: The contexts, or the weight, that the given assignment violates; else None.
        reading: How the source was read, as in `Configuration.reading`.

    >>> doily = info("doily")
    >>> doily.observables, doily.contexts, doily.negative_contexts, doily.contextual
    (15, 15, 3, True)
    """

    qubits: int | None
    minimal_qubits: int | None
    observables: int
    contexts: int
    negative_contexts: int
    contextual: bool
    family: int | None
    magic: MagicConditions
    fingerprint: str = field(default="", compare=False)
    total_weight: Weight = 0
    violated: Weight | None = None
    reading: Mapping[str, Any] | None = field(default=None, compare=False, repr=False)


def info(
    source: Source,
    *,
    assignment: Assignment | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Info:
    """Count and classify anything that `load` takes.

    With an `assignment`, also count the contexts that it violates. It is a dictionary from
    observables to 1 or -1, a list of signs or bits in the order of `load(source).observables`, or
    a file with either.

    >>> facts = info("lines:10")
    >>> facts.contexts, facts.contextual
    (91625532075, True)
    >>> bool(info("pentagram").magic)
    True
    """
    loaded = load(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    configuration = unwrap_configuration(loaded)
    minus = None if assignment is None else assignment_of(assignment, loaded)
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
        fingerprint=fingerprint_of(configuration),
        violated=None if minus is None else configuration.scaled(configuration.violated(minus)),
        total_weight=loaded.total_weight,
        reading=loaded.reading,
    )


def parity_proof(
    source: Source,
    *,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Configuration | None:
    """A few contexts that show why no assignment satisfies them all; None if one does.

    Each observable is in an even number of them, so the values of any assignment multiply to 1 over
    all of them, while their signs multiply to -1. Words are unsigned. It is the shortest such
    proof met in some trials.

    >>> len(parity_proof("lines:10").contexts)
    6
    """
    loaded = load(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    proof = shortest_proof(unwrap_configuration(loaded))
    return None if proof is None else wrap_configuration(proof)
