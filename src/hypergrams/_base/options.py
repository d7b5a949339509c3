"""The rules for the numbers that options take. None passes each check, as an option's default."""

import math
from numbers import Integral, Real

from hypergrams._base.errors import InputError, shorten


def check_whole(meaning: str, value: object, least: int, most: float = math.inf) -> None:
    """Refuse all but a whole number in this range. `meaning` names the option in the message."""
    if value is None or (isinstance(value, Integral) and least <= int(value) <= most):
        return
    span = f"from {least} up" if most == math.inf else f"from {least} to {most}"
    raise InputError(f"The {meaning} is a whole number {span}, not {shorten(value)}.")


def checked_seconds(time_limit: object, default: float) -> float:
    """The time limit as a float. It is `math.inf` where there is no limit."""
    if time_limit is None:
        return default
    if not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"The time limit is 0 seconds or more, not {shorten(time_limit)}.")
    return float(time_limit)
