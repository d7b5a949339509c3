"""Configurations as sets of contexts: their intersection, union and difference."""

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError
from hypergrams._core import rules
from hypergrams._core.configuration import (
    ConfigurationData,
    ListedConfiguration,
    ParityConfiguration,
)
from hypergrams._core.hypergraph import ParitySystem


def intersection(first: ConfigurationData, second: ConfigurationData) -> ConfigurationData:
    return first.part(np.flatnonzero(are_among(first, second)))[0]


def difference(first: ConfigurationData, second: ConfigurationData) -> ConfigurationData:
    return first.part(np.flatnonzero(~are_among(first, second)))[0]


def union(first: ConfigurationData, second: ConfigurationData) -> ConfigurationData:
    """The contexts of the first, and then the others of the second."""
    if first.is_weighted or second.is_weighted:
        raise InputError("Contexts with weights cannot be joined. Join them, and then weigh them.")
    _check_comparable(first, second)
    _check_words(first, second)
    rest = difference(second, first)
    system, new = _stacked(first, rest)
    names = (*first.observables, *(rest.observables[vertex] for vertex in new.tolist()))
    if first.words is None or rest.words is None:
        return ParityConfiguration(system, names)
    x, z = (
        np.vstack([first.words.x, rest.words.x[new]]),
        np.vstack([first.words.z, rest.words.z[new]]),
    )
    negated = None
    if first.negated is not None or rest.negated is not None:
        negated = np.concatenate([_negated(first), _negated(rest)])
    words = Words(first.words.qubits, x, z)
    return ListedConfiguration(system, words, None if first.names is None else names, negated)


def are_among(first: ConfigurationData, second: ConfigurationData) -> Bits:
    """Which contexts of the first the second has, in a parity system with the same sign."""
    _check_comparable(first, second)
    system = _stacked(second, first)[0]
    signed = 2 * rules.first_copies(system).astype(np.int64)
    if first.words is None:
        signed += system.negative
    return np.isin(signed[second.context_count :], signed[: second.context_count])


def _check_comparable(first: ConfigurationData, second: ConfigurationData) -> None:
    if _kind(first) != _kind(second):
        raise InputError(f"One of these has {_kind(first)}, and the other {_kind(second)}.")


def _check_words(first: ConfigurationData, second: ConfigurationData) -> None:
    """Named vertices are matched by name, but a union needs one word for each."""
    if first.labels is None or second.labels is None:
        return
    words = dict(zip(first.observables, first.labels, strict=True))
    pairs = zip(second.observables, second.labels, strict=True)
    if first.qubits != second.qubits or any(words.get(name, word) != word for name, word in pairs):
        raise InputError(
            "These two were labelled apart, and their words do not fit together. Join their"
            " contexts in one hypergram, with its G."
        )


def _kind(configuration: ConfigurationData) -> str:
    if configuration.qubits is None:
        return "variables with no words"
    if configuration.names is not None:
        return "named vertices"
    return f"words on {configuration.qubits} qubits"


def _stacked(first: ConfigurationData, second: ConfigurationData) -> tuple[ParitySystem, Indices]:
    """The contexts of both, and the vertices of the second that follow those of the first."""
    numbers = {name: vertex for vertex, name in enumerate(first.observables)}
    image = np.array(
        [numbers.setdefault(name, len(numbers)) for name in second.observables], np.int32
    )
    ours, theirs = first.system, second.system
    system = ParitySystem(
        len(numbers),
        np.concatenate([ours.offsets, theirs.offsets[1:] + ours.offsets[-1]]),
        np.concatenate([ours.members, image[theirs.members]]),
        np.concatenate([ours.negative, theirs.negative]),
    )
    return system, np.flatnonzero(image >= first.vertices)


def _negated(configuration: ConfigurationData) -> Bits:
    if configuration.negated is None:
        return np.zeros(configuration.member_count, np.bool_)
    return configuration.negated
