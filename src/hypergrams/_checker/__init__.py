"""The checker of lower bounds. docs/certificates.md gives each argument and why it holds."""

from collections.abc import Callable
from typing import Any

from hypergrams._base.errors import CertificateError, InputError
from hypergrams._checker import census, combining, counting, geometry
from hypergrams._checker.claim import Allowance, Claim, Fields
from hypergrams._core.configuration import ConfigurationData

_CHECKS: dict[str, Callable[[Claim, Fields], int]] = {
    "trivial": lambda claim, fields: 0,
    "parity": counting.parity,
    "exhaustion": counting.exhaustion,
    "syndromes": counting.syndromes,
    "spectrum": geometry.spectrum,
    "averaging": geometry.averaging,
    "packing": combining.packing,
    "product": combining.product,
    "branching": combining.branching,
    "transfer": combining.transfer,
    "census": census.census,
}


def check_argument(configuration: ConfigurationData, argument: Any) -> int:
    """The lower bound that the argument proves. Raises CertificateError, saying what failed."""
    try:
        allowance = Allowance(configuration.vertices)
        return Claim(configuration, allowance, _check_by_kind).proved_by(argument)
    except RecursionError:
        raise CertificateError("argument: it is nested too deeply.") from None


def _check_by_kind(claim: Claim, argument: Any) -> int:
    kind = argument.get("kind") if isinstance(argument, dict) else None
    if not isinstance(kind, str) or kind not in _CHECKS:
        raise CertificateError(f"argument: its kind must be one of {', '.join(_CHECKS)}.")
    try:
        return _CHECKS[kind](claim, Fields(argument))
    except (CertificateError, InputError) as error:
        raise CertificateError(f"{kind}: {error}") from None
