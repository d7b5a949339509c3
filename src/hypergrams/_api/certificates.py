"""Saving, loading and transferring results."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from hypergrams._api.configuration import Configuration, unwrap_configuration
from hypergrams._api.degree_question import DegreeQuestion
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._api.source import Source, Weights, load, refuse_options
from hypergrams._base.errors import CertificateError, InputError, shorten
from hypergrams._base.options import check_type
from hypergrams._checker.budget import Budget
from hypergrams._core.building import Rule
from hypergrams._core.listing import Name
from hypergrams._core.transfer import reorder_result, require_matching, transfer_result
from hypergrams._io import certificate
from hypergrams._io.certificate_file import CertificateFile
from hypergrams._io.files import PathLike, check_writable

NOT_THE_SOURCE = (
    "configuration: it is not the source's. If the two label one hypergram, `transfer` gives a"
    " certificate for the source. A certificate is also a source itself."
)


def save_certificate(result: Result, path: PathLike) -> None:
    """Write a result and its evidence, atomically. A better bound already in the file is kept.

    >>> import hypergrams
    >>> save_certificate(hypergrams.degree("doily"), "doily.cert.json")
    >>> load_certificate("doily.cert.json")
    <Result: degree 3>
    """
    check_type("result", result, Result, "a Result")
    CertificateFile(path, DegreeQuestion(result.configuration)).save(unwrap_result(result))


def load_certificate(
    path: PathLike,
    source: Source | None = None,
    *,
    allowance: float | None = None,
    memory: float | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Result:
    """The result in a certificate, checked as by `verify`. Raises CertificateError if that fails.

    With `source`, it must be about that configuration, and the result follows the source's order.

    >>> import hypergrams
    >>> _ = hypergrams.degree("pentagram", certificate="pentagram.json")
    >>> result = load_certificate("pentagram.json")
    >>> result, result.checked, len(result.configuration.contexts)
    (<Result: degree 1>, True, 5)
    """
    budget = checked_budget(allowance, memory)
    configuration = subject_given(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    result = certificate.read(path, budget)
    if configuration is None:
        return wrap_result(result, checked=True)
    reordered = reorder_result(result, unwrap_configuration(configuration))
    if reordered is None:
        raise CertificateError(f"{path} is rejected. {NOT_THE_SOURCE}")
    return wrap_result(reordered, configuration, checked=True)


def subject_given(source: Source | None, **options: Any) -> Configuration | None:
    """What a certificate must be about, if that is given."""
    if source is not None:
        return load(source, **options)
    refuse_options(options, "There is no source")
    return None


def checked_budget(allowance: float | None, memory: float | None) -> Budget:
    for name, value in ("allowance", allowance), ("memory limit", memory):
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if value is not None and not (is_number and value > 0):
            raise InputError(f"The {name} must be a number above 0, not {shorten(value)}.")
    return Budget(allowance, memory)


def transfer(
    result: Result | PathLike,
    target: Source,
    *,
    save: PathLike | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Result:
    """Transfer both bounds of a result or certificate to another labelling of its hypergram.

    Observables are matched by position where that fits, and otherwise by finding an isomorphism.
    `save` is where to write the target's certificate.

    >>> import hypergrams
    >>> grid = hypergrams.Hypergram(map(list, ["abc", "def", "ghi", "adg", "beh", "cfi"]))
    >>> transferred = transfer(hypergrams.degree("square"), grid)
    >>> transferred, len(transferred.unsatisfied)
    (<Result: degree 1>, 1)
    """
    if save is not None:
        check_writable("certificate", save)
    configuration = load(
        target,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    destination = unwrap_configuration(configuration)
    if isinstance(result, Result):
        transferred = transfer_result(unwrap_result(result), destination)
    else:
        transferred = transfer_result(certificate.read(result), destination, f"{result}: ")
    # The checker has seen the certificate, but not what it became for the target.
    reason = transferred.reason.removesuffix(", checked again")
    found = wrap_result(replace(transferred, reason=reason), configuration)
    if save is not None:
        save_certificate(found, save)
    return found


def transfer_assignment(
    assignment: Mapping[Any, int],
    source: Source,
    target: Source,
    *,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> dict[Name, int]:
    """Lemma 4: the assignment of `target` that satisfies the same contexts as this one of `source`.

    The options of `load` apply to `source`. If `target` needs any, load it first.

    >>> negative, positive = [["XX", "YY", "ZZ"]], [["ZI", "IZ", "ZZ"]]
    >>> transfer_assignment({"XX": 1, "YY": 1, "ZZ": -1}, negative, positive)
    {'ZI': 1, 'IZ': -1, 'ZZ': -1}
    """
    loaded = load(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    origin, destination = unwrap_configuration(loaded), unwrap_configuration(load(target))
    minus = require_matching(origin, destination).transfer(origin.minus_of(assignment))
    return destination.assignment_of(minus)
