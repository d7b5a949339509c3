"""A certificate as a source: the configuration or the Bell inequality that it is about."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._core import json_form
from hypergrams._io import assemble
from hypergrams._io.certificate import checked_configuration
from hypergrams._io.found import Found
from hypergrams._io.request import Request
from hypergrams._io.subject import has_graph_error


def read(data: Mapping[str, Any], request: Request) -> Found:
    stated = checked_configuration(data)
    if request.graph is not None:
        raise has_graph_error()
    if request.weights is not None:
        raise InputError(
            f"A certificate has its own weights, so {option('weights')} does not apply."
        )
    request.ignore("the certificate's bounds and their proof")
    runs = data["runs"] if isinstance(data.get("runs"), list) else []
    if "signs" in stated and any(isinstance(run, Mapping) and "game" in run for run in runs):
        request.warn(
            "a game wrote this. It holds that game's parity system, which may not be its source."
        )
    if "bell" in stated:
        return _inequality(stated, request)
    found = json_form.decode(stated)
    if request.rule is not None and found.names is None and not found.is_weighted:
        return assemble.from_observables(found.observables, "observable {}".format, request)
    if request.rule is not None and found.is_weighted:
        raise InputError(f"{option('contexts')} would replace these contexts, which have weights.")
    return Found(found, "the configuration of a certificate")


def _inequality(stated: dict[str, Any], request: Request) -> Found:
    words, place = list(stated["words"]), "word {}".format
    if stated["bell"] == "group":
        return assemble.from_observables(words, place, request, is_group=True)
    weights = list(stated.get("weights", [1] * len(words)))
    if stated["identity"]:
        words.append("I" * (len(words[0]) - 1))
        weights.append(stated["identity"])
    sizes = [weight * Fraction(*stated.get("unit", [1, 1])) for weight in weights]
    return assemble.from_observables(words, place, request, coefficients=sizes, is_sum=True)
