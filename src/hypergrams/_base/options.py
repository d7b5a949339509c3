"""The rules for the numbers that the searches take."""

import math
from numbers import Integral, Real

from hypergrams._base.errors import InputError, shorten


def check_whole(meaning: str, value: object, least: int, most: float = math.inf) -> None:
    """None passes, as the default of an option."""
    if value is not None and not (isinstance(value, Integral) and least <= int(value) <= most):
        span = f"from {least} up" if most == math.inf else f"from {least} to {most}"
        raise InputError(f"The {meaning} is a whole number {span}, not {shorten(value)}.")


def check_seconds(time_limit: object, default: float) -> float:
    if time_limit is None:
        return default
    if not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"The time limit is 0 seconds or more, not {shorten(time_limit)}.")
    return float(time_limit)
