"""Carrying both bounds of a result to another labelling of its hypergram (Lemma 4, Theorem 5)."""

from dataclasses import replace

import numpy as np

from hypergrams._base.errors import InputError
from hypergrams._core import json_form as subject
from hypergrams._core.configuration import Configuration
from hypergrams._core.result import Argument, Result
from hypergrams._core.symmetry.isomorphism import find_matching
from hypergrams._core.symmetry.matching import Matching
from hypergrams._io import certificate as file
from hypergrams._io.files import PathLike


def carry(origin: Result | PathLike, target: Configuration) -> Result:
    result = origin if isinstance(origin, Result) else file.read(origin)
    if result.configuration == target:
        return replace(result, configuration=target)
    place = "" if isinstance(origin, Result) else f"{origin}: "
    return along(result, target, require_matching(result.configuration, target, place))


def require_matching(source: Configuration, target: Configuration, place: str = "") -> Matching:
    matching = find_matching(source, target)
    if matching is not None:
        return matching
    ours, theirs = (
        f"{side._vertices} observables in {len(side.contexts)} contexts"
        for side in (source, target)
    )
    why = f"one has {ours}, the other {theirs}"
    if ours == theirs:
        why = "no map of the observables keeps both the contexts and the anticommutations"
    raise InputError(f"{place}the two configurations do not have the same hypergram: {why}.")


def along(result: Result, target: Configuration, matching: Matching) -> Result:
    minus = matching.carry(result._minus)
    assert target._violated(minus) == result.upper, "transfer changed the count"
    return replace(
        result, configuration=target, _minus=minus, _argument=_argument(result, matching)
    )


def _argument(result: Result, matching: Matching) -> Argument:
    """The old argument beside the configuration that it is about; transfers never nest."""
    argument = result._argument
    if argument["kind"] == "trivial":
        return argument
    if argument["kind"] == "transfer":
        return {**argument, "vertices": matching.image[np.array(argument["vertices"])].tolist()}
    return {
        "kind": "transfer",
        "configuration": subject.encode(result.configuration),
        "vertices": matching.image.tolist(),
        "argument": argument,
    }
