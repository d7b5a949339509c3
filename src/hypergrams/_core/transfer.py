"""Transferring a result to another labelling of its hypergram (Lemma 4 and Theorem 5)."""

from dataclasses import replace

import numpy as np

from hypergrams._base.errors import InputError
from hypergrams._core import json_form
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.result import Argument, ResultData
from hypergrams._core.symmetry.isomorphism import find_matching
from hypergrams._core.symmetry.matching import Matching, match_by_name


def transfer_result(result: ResultData, target: ConfigurationData, place: str = "") -> ResultData:
    """Both bounds, for `target`. An error message starts with `place`."""
    if result.configuration.same(target):
        return replace(result, configuration=target)
    return transfer_along(require_matching(result.configuration, target, place), result, target)


def reorder_result(result: ResultData, target: ConfigurationData) -> ResultData | None:
    """Both bounds, if `target` is the same configuration in any order; otherwise None."""
    if result.configuration.same(target):
        return replace(result, configuration=target)
    matching = match_by_name(result.configuration, target)
    return None if matching is None else transfer_along(matching, result, target)


def require_matching(
    source: ConfigurationData, target: ConfigurationData, place: str = ""
) -> Matching:
    """An isomorphism of the two hypergrams. Raises InputError, saying why, if there is none."""
    matching = find_matching(source, target)
    if matching is not None:
        return matching
    source_size, target_size = (
        f"{side.vertices} observables in {side.context_count} contexts" for side in (source, target)
    )
    if source_size == target_size:
        why = "no map of the observables keeps the contexts, their weights and the anticommutations"
    else:
        why = f"one has {source_size}, the other {target_size}"
    raise InputError(f"{place}the two configurations do not have the same hypergram: {why}.")


def transfer_along(matching: Matching, result: ResultData, target: ConfigurationData) -> ResultData:
    minus = matching.transfer(result.minus)
    assert target.violated(minus) == result.upper, "transfer changed the count"
    argument = _argument(result, matching)
    return replace(result, configuration=target, minus=minus, argument=argument, claims={})


def _argument(result: ResultData, matching: Matching) -> Argument:
    """The old argument beside the configuration that it is about. Transfers never nest."""
    argument = result.argument
    if argument["kind"] == "trivial":
        return argument
    if argument["kind"] == "transfer":
        return {**argument, "vertices": matching.image[np.array(argument["vertices"])].tolist()}
    return {
        "kind": "transfer",
        "configuration": json_form.encode(result.configuration),
        "vertices": matching.image.tolist(),
        "argument": argument,
    }
