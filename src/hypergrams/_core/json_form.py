"""The configuration in a certificate, to and from JSON data. Reading checks every rule again."""

import warnings
from typing import Any

import numpy as np

from hypergrams._algebra.words import Words
from hypergrams._base.errors import CertificateError, InputError, InputWarning
from hypergrams._base.limits import IMPLIED_QUBITS
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import (
    ConfigurationData,
    ImpliedConfiguration,
    ListedConfiguration,
)
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.lines import LineSet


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
    return data


def decode(data: Any) -> ConfigurationData:
    """The inverse of `encode`. What a reader of input would repair with a warning is refused."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", InputWarning)
            return _decode(data)
    except (InputError, InputWarning) as error:
        raise CertificateError(f"configuration: {error}") from None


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
    qubits = data["qubits"]
    if type(qubits) is not int or not 2 <= qubits <= IMPLIED_QUBITS:
        raise InputError(f"'qubits' must be from 2 to {IMPLIED_QUBITS}.")
    if "quadric" not in data:
        return LineSet.whole(qubits)
    base = _words([data["quadric"]])
    lines = LineSet.quadric(qubits, int(base.points()[0])) if base.qubits == qubits else None
    if lines is None or not lines.count:
        raise InputError("'quadric' must be the base point of a quadric with lines on 'qubits'.")
    return lines


def _decode(data: Any) -> ConfigurationData:
    """The keys tell the form: short, names with stated signs, or words with their contexts."""
    if not isinstance(data, dict):
        raise InputError("it must be an object.")
    keys = set(data)
    if keys - {"quadric"} == {"qubits", "contexts"} and data["contexts"] == "lines":
        return ImpliedConfiguration(_expand(data))
    names = _names(data["names"]) if "names" in data else None
    if names is not None and keys == {"names", "contexts", "signs"}:
        contexts = _contexts(data["contexts"], len(names))
        return building.from_signs(names, contexts, data["signs"], rules.by_number)
    if keys - {"names", "negated"} != {"observables", "contexts"}:
        raise InputError("its keys are not those of any form of configuration.")
    words = _words(data["observables"])
    if names is None and not words.are_points():
        raise InputError("observables without names must be distinct, and not the identity.")
    if names is not None and len(names) != len(words):
        raise InputError("there must be one name for each observable.")
    if data["contexts"] == "lines" and "negated" not in data:
        return building.among_words(words, "lines", names)
    return _listed(data, words, names)


def _listed(
    data: dict[str, Any], words: Words, names: tuple[listing.Name, ...] | None
) -> ConfigurationData:
    contexts = _contexts(data["contexts"], len(words))
    rules.check_shape(contexts, words.string, rules.by_number)
    # This is called for its warning, which `decode` turns into an error.
    rules.without_repeats(rules.first_copies(contexts), rules.by_number)
    system = contexts.signed(rules.checked_signs(contexts, words, rules.by_number))
    negated = None
    if "negated" in data:
        entries = _indices(data["negated"], len(system.members), "negated")
        negated = np.bincount(entries, minlength=len(system.members)) > 0
    return ListedConfiguration(system, words, names, negated)


def _names(data: Any) -> tuple[listing.Name, ...]:
    if not isinstance(data, list):
        raise InputError("'names' must be a list.")
    names = [listing.vertex_name(name) for name in data]
    listing.check_names(names)
    return tuple(names)


def _words(data: Any) -> Words:
    if not (isinstance(data, list) and data and all(isinstance(word, str) for word in data)):
        raise InputError("words must come as a list of strings.")
    if len(set(map(len, data))) > 1 or set("".join(data)) - set("IXYZ"):
        raise InputError("words must have one length, and only the letters I, X, Y and Z.")
    return Words.parse(data)


def _contexts(data: Any, vertices: int) -> Hypergraph:
    if not isinstance(data, list):
        raise InputError("'contexts' must be a list.")
    contexts = Hypergraph.from_lists(vertices, (_indices(c, vertices, "contexts") for c in data))
    if not contexts.degrees.all():
        raise InputError("every observable must be in a context.")
    return contexts


def _indices(data: Any, count: int, key: str) -> list[int]:
    """The data, once it is known to list numbers below `count`. `key` names it in the error."""
    if not (isinstance(data, list) and all(type(k) is int and 0 <= k < count for k in data)):
        raise InputError(f"'{key}' must list positions from 0 to {count - 1}.")
    return data
