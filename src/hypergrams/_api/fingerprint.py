"""The fingerprint of a configuration, by the checker's own code."""

import math
from typing import Any

from hypergrams._checker import fingerprint, pauli
from hypergrams._checker.budget import Budget
from hypergrams._checker.configuration import read_configuration
from hypergrams._core import json_form
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration


def fingerprint_of(data: ConfigurationData) -> str:
    """The fingerprint that `verify` gives for any certificate about this configuration."""
    if isinstance(data, ImpliedConfiguration):
        return fingerprint_of_json(json_form.encode(data))
    # A list can be long, so its arrays go to the hash as they are.
    names = None if data.names is None else [str(name) for name in data.names]
    words = None if data.labels is None else pauli.parse(data.labels)
    system = data.system
    contexts = fingerprint.Flat(
        system.members, system.sizes, system.negative, data.weights, data.unit
    )
    return fingerprint.digest(names, words, data.qubits or 0, contexts, Budget(math.inf, math.inf))


def fingerprint_of_json(configuration: dict[str, Any]) -> str:
    budget = Budget(math.inf, math.inf)
    return fingerprint.fingerprint(read_configuration(configuration, budget), budget)
