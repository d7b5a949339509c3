"""Saving, checking and transferring results: the public face of certificates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real
from typing import Any

from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._api.source import Source, Weights, load, refuse_options
from hypergrams._base.errors import CertificateError, InputError, shorten
from hypergrams._base.options import check_type
from hypergrams._checker import report
from hypergrams._checker.budget import Budget
from hypergrams._core.building import Rule
from hypergrams._core.configuration import Weight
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
        about: The same in one line, as the checker read it.
        fingerprint: A short hash of the configuration, whatever its order. `info` gives it too.
        classical_lower: With the next, what a certificate from `bell` proves of the classical
            bound. It has no `configuration`.
        classical_upper: Likewise.
        has_assignment: Whether an assignment reaches `upper`. That of a large group has none.

    >>> import hypergrams
    >>> _ = hypergrams.degree("doily", certificate="doily.json")
    >>> verdict = verify("doily.json")
    >>> verdict.valid, verdict.lower, verdict.upper
    (True, 3, 3)
    """

    valid: bool
    lower: Weight | None
    upper: Weight | None
    reason: str
    configuration: Configuration | None = None
    about: str | None = None
    fingerprint: str | None = None
    classical_lower: Weight | None = None
    classical_upper: Weight | None = None
    has_assignment: bool | None = None

    def __bool__(self) -> bool:
        return self.valid


def save_certificate(result: Result, path: PathLike) -> None:
    """Write a result and its evidence, atomically. A better bound already in the file is kept.

    >>> import hypergrams
    >>> save_certificate(hypergrams.degree("doily"), "doily.cert.json")
    >>> load_certificate("doily.cert.json")
    <Result: degree 3>
    """
    check_type("result", result, Result, "a Result")
    data = unwrap_result(result)
    CertificateFile(path, data.configuration).save(data)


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
    budget = _budget(allowance, memory)
    configuration = _subject(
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
    try:
        return wrap_result(_about(result, configuration), configuration, checked=True)
    except CertificateError as error:
        raise CertificateError(f"{path} is rejected. {error}") from None


def verify(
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
) -> Verdict:
    """Check a certificate, trusting nothing in it, and that it is about `source` if one is given.

    Where there is no verdict, it raises InputError: for a file that is not a certificate at all, or
    one whose check would pass a limit.

    Args:
        path: The certificate, which may be compressed with gzip.
        source: Anything that `load` takes.
        allowance: The most work, in estimated seconds; by default 300. `math.inf` lifts it.
        memory: The most memory, in estimated GB; by default 1.5, or more for a file over 10 MB.

    >>> import hypergrams
    >>> _ = hypergrams.degree("square", certificate="square.cert.json")
    >>> verify("square.cert.json").lower, verify("square.cert.json", "doily").valid
    (1, False)
    """
    budget = _budget(allowance, memory)
    configuration = _subject(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    reader = certificate.Reader(path, budget)
    try:
        proved = reader.proved()
        is_bell = proved.configuration.identity is not None and configuration is None
        result = None if is_bell else reader.result(proved)
        if result is not None and configuration is not None:
            _about(result, configuration)
    except CertificateError as error:
        return Verdict(**report.rejected(error))
    data = reader.verdict(proved)
    data |= {key: Fraction(value) for key, value in data.pop("fractions", {}).items()}
    about = None if result is None else wrap_configuration(result.configuration)
    return Verdict(**data, configuration=about)


def bare_verdict(path: PathLike, allowance: float | None, memory: float | None) -> dict[str, Any]:
    """As `verify` with no source, as JSON data. Nothing but the checker then reads the file."""
    reader = certificate.Reader(path, _budget(allowance, memory))
    try:
        return reader.verdict(reader.proved())
    except CertificateError as error:
        return report.rejected(error)


def as_parsed(path: PathLike, allowance: float | None, memory: float | None) -> Iterator[str]:
    """The configuration of a certificate as the checker reads it, one line at a time."""
    reader = certificate.Reader(path, _budget(allowance, memory))
    return report.as_parsed(reader.parsed_configuration())


def _subject(source: Source | None, **options: Any) -> Configuration | None:
    """What a certificate must be about, if that is given."""
    if source is not None:
        return load(source, **options)
    refuse_options(options, "There is no source")
    return None


def _budget(allowance: float | None, memory: float | None) -> Budget:
    for name, value in ("allowance", allowance), ("memory limit", memory):
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if value is not None and not (is_number and value > 0):
            raise InputError(f"The {name} must be a number above 0, not {shorten(value)}.")
    return Budget(allowance, memory)


def transfer(
    result: Result | PathLike,
    target: Source,
    *,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Result:
    """Transfer both bounds of a result or certificate to another labelling of its hypergram.

    Observables are matched by position where that fits, and otherwise by finding an isomorphism.

    >>> import hypergrams
    >>> grid = hypergrams.Hypergram(map(list, ["abc", "def", "ghi", "adg", "beh", "cfi"]))
    >>> transferred = transfer(hypergrams.degree("square"), grid)
    >>> transferred, len(transferred.unsatisfied)
    (<Result: degree 1>, 1)
    """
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
    return wrap_result(replace(transferred, reason=reason), configuration)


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


def _about(result: ResultData, configuration: Configuration) -> ResultData:
    """The result in the order of `configuration`, which must be the one that it is about."""
    reordered = reorder_result(result, unwrap_configuration(configuration))
    if reordered is None:
        raise CertificateError(
            "configuration: it is not the source's. If the two label one hypergram, `transfer`"
            " gives a certificate for the source."
        )
    return reordered
