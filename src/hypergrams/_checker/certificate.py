"""Checking a whole certificate: its configuration, its upper bound, and its lower bound."""

from typing import NamedTuple

import numpy as np

from .arguments import Checker
from .budget import Budget
from .configuration import Configuration, read_configuration
from .errors import require
from .fields import Fields, as_integer, as_text
from .lines import violated_lines
from .pauli import Array
from .systems import Group, Lines

LARGEST_BOUND = 2**1024


class Proved(NamedTuple):
    """lower <= degree <= upper. `kind` is that of the argument, inside any transfers."""

    configuration: Configuration
    lower: int
    upper: int
    kind: str
    has_assignment: bool


def check(certificate: Fields, budget: Budget) -> Proved:
    """What the certificate proves. Raises RejectedError unless that is just what it claims."""
    lower = as_integer(certificate.get("lower"), "lower: it", 0, LARGEST_BOUND)
    upper = as_integer(certificate.get("upper"), "upper: it", 0, LARGEST_BOUND)
    configuration = read_configuration(certificate.get("configuration"), budget)
    system = configuration.system

    values = certificate.get("assignment", ())  # Null is allowed below, but a missing key is not.
    if isinstance(system, Group) and values is None:
        violated = system.size  # No assignment violates more than all the contexts.
    else:
        values = as_text(values, "assignment: it", "+-", system.observables)
        minus = np.frombuffer(values.encode(), np.uint8) == ord("-")
        violated = _violated(configuration, minus, budget)
    fault = f"upper: the assignment violates {violated} contexts, not {upper}"
    require(violated == upper, "B2", fault)

    require(lower <= upper, "B1", f"lower: {lower} is above the upper bound, {upper}")
    argument = certificate.get("argument", {})
    bound = Checker(budget).bound(system, argument)
    require(bound == lower, "B3", f"lower: the argument proves {bound}, not {lower}")
    while argument["kind"] == "transfer":
        argument = argument["argument"]
    return Proved(configuration, lower, upper, argument["kind"], values is not None)


def _violated(configuration: Configuration, minus: Array, budget: Budget) -> int:
    """The weight that is violated when the observables marked in `minus` have the value -1."""
    system = configuration.system
    if isinstance(system, Lines):
        return violated_lines(system, minus ^ configuration.negated_points, budget)
    if isinstance(system, Group):
        from .bell import violated_elements

        return violated_elements(system, minus, budget)
    is_minus, violated = minus.tolist(), 0
    for number, context in enumerate(system.contexts):
        product_is_minus = sum([is_minus[observable] for observable in context]) % 2 == 1
        if product_is_minus != system.negative[number]:
            violated += system.weight(number)
    return violated
