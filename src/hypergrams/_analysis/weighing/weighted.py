"""A configuration under whole weights, and the key `weighting` of its certificate."""

from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple, cast

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._analysis.weighing.program import Mixture
from hypergrams._core import json_form
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.result import Bounds, ResultData, best_of, runs_of_both
from hypergrams._core.weights import with_weights

_OF_THE_MIXTURE = ("symmetries", "mixture", "upper")


class Weighted(NamedTuple):
    """The contexts of a source that have a weight above 0, and the vertices that they hold."""

    configuration: ConfigurationData
    contexts: Indices
    vertices: Indices

    @staticmethod
    def of(source: ConfigurationData, weights: Indices) -> "Weighted":
        contexts = np.flatnonzero(weights)
        if (weights == 1).all():
            return Weighted(source, contexts, np.arange(source.vertices))
        configuration = with_weights(source, list(map(Fraction, weights.tolist())))
        return Weighted(configuration, contexts, source.system.part(contexts)[1])


def rate_of(bounds: ResultData) -> Fraction:
    """What is proved of the rate of its weights."""
    return Fraction(bounds.lower, bounds.configuration.total_weight)


def merit(bounds: ResultData) -> tuple[Fraction, bool, int, int]:
    """Better weights have a higher proved rate; then a known degree; then a smaller total."""
    return rate_of(bounds), bounds.exact, -bounds.configuration.total_weight, -bounds.upper


def upper_of(bounds: Bounds) -> Fraction:
    """The upper bound that it claims on the tolerated error of any weights."""
    return Fraction(*bounds.claims["weighting"]["upper"])


def with_claim(
    result: ResultData, source: dict[str, Any], contexts: Indices | None, ceiling: Mixture
) -> ResultData:
    """`source` is as a certificate states it. `contexts` is None for all of them."""
    assignments, weights, rate, symmetries = ceiling
    claim = {
        "configuration": source,
        **({} if contexts is None else {"contexts": contexts.tolist()}),
        "symmetries": [image.tolist() for image in symmetries],
        "mixture": [
            {"assignment": json_form.encode_assignment(minus), "weight": weight}
            for minus, weight in zip(assignments, weights, strict=True)
        ],
        "upper": list((2 * rate).as_integer_ratio()),
    }
    return replace(result, claims={"weighting": claim})


def ceiling_of(bounds: Bounds) -> Mixture:
    """From a claim that the checker has accepted."""
    claim = bounds.claims["weighting"]
    assignments = [json_form.decode_assignment(entry["assignment"]) for entry in claim["mixture"]]
    weights = [entry["weight"] for entry in claim["mixture"]]
    symmetries = [np.array(image) for image in claim["symmetries"]]
    return Mixture(np.array(assignments), weights, upper_of(bounds) / 2, symmetries)


def best_of_both(held: ResultData, new: ResultData) -> ResultData:
    """The better weights and the better mixture, of two results about one source."""
    best = max(new, held, key=merit)
    if held.configuration.same(new.configuration):
        best = cast(ResultData, best_of(held, new))
    mixed = min(new, held, key=upper_of).claims["weighting"]
    claim = best.claims["weighting"] | {key: mixed[key] for key in _OF_THE_MIXTURE}
    return replace(best, claims=best.claims | {"weighting": claim}, runs=runs_of_both(held, new))
