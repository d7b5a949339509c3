"""Saving, checking and transferring results: the public face of certificates."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._api.source import Source, load
from hypergrams._base.errors import CertificateError
from hypergrams._core.listing import Name
from hypergrams._core.result import ResultData
from hypergrams._core.transfer import reorder_result, require_matching, transfer_result
from hypergrams._io import certificate
from hypergrams._io.certificate_file import CertificateFile
from hypergrams._io.files import PathLike


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What `verify` found. True if the certificate is valid.

    Attributes:
        valid: Whether it proves both of its bounds.
        lower: The lower bound proved; None if it is rejected.
        upper: The upper bound proved; None if it is rejected.
        reason: The kind of argument that was checked, or what failed.
        configuration: What it is about; None if it is rejected.
    """

    valid: bool
    lower: int | None
    upper: int | None
    reason: str
    configuration: Configuration | None = None

    def __bool__(self) -> bool:
        return self.valid


def save_certificate(result: Result, path: PathLike) -> None:
    """Write a result and its evidence, atomically. A better bound already in the file is kept.

    >>> import hypergrams
    >>> save_certificate(hypergrams.degree("doily"), "doily.cert.json")
    >>> load_certificate("doily.cert.json")
    <Result: degree 3>
    """
    data = unwrap_result(result)
    CertificateFile(path, data.configuration).save(data)


def load_certificate(path: PathLike, source: Source | None = None) -> Result:
    """The result in a certificate, checked as by `verify`. Raises CertificateError if that fails.

    With `source`, it must be about that configuration, and the result follows the source's order.
    """
    configuration = None if source is None else load(source)
    result = certificate.read(path)
    if configuration is None:
        return wrap_result(result)
    try:
        return wrap_result(_about(result, configuration), configuration)
    except CertificateError as error:
        raise CertificateError(f"{path} is rejected. {error}") from None


def verify(path: PathLike, source: Source | None = None) -> Verdict:
    """Check a certificate, trusting nothing in it, and that it is about `source` if one is given.

    A file that is not a certificate at all raises InputError.

    >>> import hypergrams
    >>> _ = hypergrams.degree("square", certificate="square.cert.json")
    >>> verify("square.cert.json").lower, verify("square.cert.json", "doily").valid
    (1, False)
    """
    configuration = None if source is None else load(source)
    try:
        result = certificate.checked(certificate.parse(path))
        if configuration is not None:
            _about(result, configuration)
    except CertificateError as error:
        return Verdict(valid=False, lower=None, upper=None, reason=str(error))
    return Verdict(
        valid=True,
        lower=result.lower,
        upper=result.upper,
        reason=result.reason,
        configuration=wrap_configuration(result.configuration),
    )


def transfer(result: Result | PathLike, target: Source) -> Result:
    """Transfer both bounds of a result or certificate to another labelling of its hypergram.

    Observables are matched by position where that fits, and otherwise by finding an isomorphism.

    >>> import hypergrams
    >>> grid = hypergrams.Hypergram(map(list, ["abc", "def", "ghi", "adg", "beh", "cfi"]))
    >>> transferred = transfer(hypergrams.degree("square"), grid)
    >>> transferred, len(transferred.unsatisfied)
    (<Result: degree 1>, 1)
    """
    configuration = load(target)
    destination = unwrap_configuration(configuration)
    if isinstance(result, Result):
        return wrap_result(transfer_result(unwrap_result(result), destination), configuration)
    transferred = transfer_result(certificate.read(result), destination, f"{result}: ")
    return wrap_result(transferred, configuration)


def transfer_assignment(
    assignment: Mapping[Any, int], source: Source, target: Source
) -> dict[Name, int]:
    """Lemma 4: the assignment of `target` that satisfies the same contexts as this one of `source`.

    >>> negative, positive = [["XX", "YY", "ZZ"]], [["ZI", "IZ", "ZZ"]]
    >>> transfer_assignment({"XX": 1, "YY": 1, "ZZ": -1}, negative, positive)
    {'ZI': 1, 'IZ': -1, 'ZZ': -1}
    """
    origin, destination = unwrap_configuration(load(source)), unwrap_configuration(load(target))
    minus = require_matching(origin, destination).transfer(origin.minus_of(assignment))
    return destination.assignment_of(minus)


def _about(result: ResultData, configuration: Configuration) -> ResultData:
    """The result in the order of `configuration`, which must be the one that it is about."""
    reordered = reorder_result(result, unwrap_configuration(configuration))
    if reordered is None:
        raise CertificateError(
            "configuration: it is not the source's. If the two label one hypergram, `transfer`"
            " gives a certificate for the source."
        )
    return reordered
