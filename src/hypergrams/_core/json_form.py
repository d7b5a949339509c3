"""Configurations and results as the JSON data of a certificate, and configurations back from it."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.words import Words
from hypergrams._core import building, rules
from hypergrams._core.configuration import (
    ConfigurationData,
    ImpliedConfiguration,
    ListedConfiguration,
    ParityConfiguration,
)
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._core.lines import LineSet
from hypergrams._core.result import Bounds


def evidence(configuration: dict[str, Any], bounds: Bounds) -> dict[str, Any]:
    """The keys of a certificate that state these bounds and prove them."""
    return {
        "lower": bounds.lower,
        "upper": bounds.upper,
        "configuration": configuration,
        "assignment": encode_assignment(bounds.minus) or None,
        "argument": bounds.argument,
        **{key: claim for key, claim in bounds.claims.items() if bounds.exact or key != "optima"},
    }


def encode_assignment(minus: Bits) -> str:
    return np.where(minus, b"-", b"+").tobytes().decode()


def decode_assignment(text: str) -> Bits:
    minus: Bits = np.frombuffer(text.encode(), np.uint8) == ord("-")
    return minus


def encode(configuration: ConfigurationData) -> dict[str, Any]:
    """The configuration as JSON data, in the short form where that applies."""
    if (compact := _compact(configuration)) is not None:
        return compact
    data: dict[str, Any] = {}
    if configuration.names is not None:
        data["names"] = list(configuration.names)
    if configuration.labels is not None:
        data["observables"] = list(configuration.labels)
    implied = isinstance(configuration, ImpliedConfiguration)
    data["contexts"] = "lines" if implied else list(configuration.system)
    if configuration.labels is None:
        data["signs"] = list(configuration.signs)
    if configuration.negated is not None:
        data["negated"] = np.flatnonzero(configuration.negated).tolist()
    if configuration.is_weighted:
        data["weights"] = configuration.system.context_weights().tolist()
        data["unit"] = [configuration.unit.numerator, configuration.unit.denominator]
    return data


def decode(data: dict[str, Any]) -> ConfigurationData:
    """The inverse of `encode`, for data that the checker has accepted. No rule is checked here."""
    if "qubits" in data:
        return ImpliedConfiguration(_expand(data))
    names = tuple(data["names"]) if "names" in data else None
    if "signs" in data:
        assert names is not None
        contexts = Hypergraph.from_lists(len(names), data["contexts"])
        return ParityConfiguration(
            _weighted(contexts.signed(np.array(data["signs"]) < 0), data), names
        )
    words = Words.parse(data["observables"])
    if data["contexts"] == "lines":
        return building.among_words(words, "lines", names)
    contexts = Hypergraph.from_lists(len(words), data["contexts"])
    system = _weighted(contexts.signed(rules.context_signs(contexts, words)), data)
    negated = None
    if "negated" in data:
        negated = np.zeros(len(system.members), np.bool_)
        negated[data["negated"]] = True
    return ListedConfiguration(system, words, names, negated)


def _weighted(system: ParitySystem, data: dict[str, Any]) -> ParitySystem:
    if "weights" not in data:
        return system
    weights = np.array(data["weights"], np.int64) if max(data["weights"]) > 1 else None
    return replace(system, weights=weights, unit=Fraction(*data["unit"]))


def _compact(configuration: ConfigurationData) -> dict[str, Any] | None:
    """The short form, for all the lines of W_n or of a quadric in their standard order."""
    if not isinstance(configuration, ImpliedConfiguration) or not configuration.is_polar_space:
        return None
    if configuration.other_words is not None or configuration.names is not None:
        return None
    lines = configuration.lines
    data: dict[str, Any] = {"qubits": lines.qubits, "contexts": "lines"}
    if lines.base is not None:
        data["quadric"] = Words.from_points(lines.qubits, np.array([lines.base])).string(0)
    return data if np.array_equal(_expand(data).points, lines.points) else None


def _expand(data: dict[str, Any]) -> LineSet:
    """The lines that the short form stands for."""
    if "quadric" not in data:
        return LineSet.whole(data["qubits"])
    return LineSet.quadric(data["qubits"], int(Words.parse([data["quadric"]]).points()[0]))
