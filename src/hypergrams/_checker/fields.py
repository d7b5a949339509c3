"""Reading untrusted JSON values. Each is given out only once it has the right type and range."""

from typing import Any

import numpy as np

from .errors import require
from .pauli import Array

Fields = dict[str, Any]

LARGEST = 2**62


def as_object(value: Any, name: str) -> Fields:
    require(isinstance(value, dict), "T1", f"{name} must be an object")
    return dict(value)


def as_list(value: Any, name: str) -> list[Any]:
    require(isinstance(value, list), "T2", f"{name} must be a list")
    return list(value)


def as_integer(value: Any, name: str, least: int = 0, most: int = LARGEST) -> int:
    # In Python True is an instance of int, so the type itself is compared.
    require(type(value) is int, "T3", f"{name} must be an integer")
    require(least <= value <= most, "T4", f"{name} must be from {least} to {most}")
    return int(value)


def as_signed(value: Any, name: str) -> list[int]:
    """A list of any integers."""
    numbers = as_list(value, name)
    require(set(map(type, numbers)) <= {int}, "T5", f"{name} must list integers")
    return numbers


def as_numbers(value: Any, name: str, count: int) -> list[int]:
    """A list of integers from 0 to count - 1."""
    numbers = as_signed(value, name)
    in_range = not numbers or 0 <= min(numbers) <= max(numbers) < count
    require(in_range, "T6", f"{name} must list numbers from 0 to {count - 1}")
    return numbers


def as_subset(value: Any, name: str, count: int) -> list[int]:
    """The same, with no number repeated."""
    numbers = as_numbers(value, name, count)
    require(len(set(numbers)) == len(numbers), "T7", f"{name} repeats a number")
    return numbers


def as_permutation(value: Any, name: str, count: int) -> list[int]:
    """The same, with no number missing."""
    numbers = as_subset(value, name, count)
    require(len(numbers) == count, "T8", f"{name} must give the image of each of {count}")
    return numbers


def as_assignment(value: Any, name: str, count: int) -> Array:
    """A string of + and -, as an array that is True for -."""
    return np.asarray(
        np.frombuffer(as_text(value, name, "+-", count).encode(), np.uint8) == ord("-")
    )


def as_text(value: Any, name: str, letters: str, length: int | None = None) -> str:
    """A string of these letters, of this length if one is given."""
    require(isinstance(value, str), "T9", f"{name} must be a string")
    others = value.translate(str.maketrans("", "", letters))
    require(not others, "T10", f"{name} must have only the characters {letters}")
    require(length in (None, len(value)), "T11", f"{name} must have {length} characters")
    return str(value)
