"""Checking a whole certificate: its configuration, its upper bound, and its lower bound."""

from fractions import Fraction
from typing import NamedTuple

from .arguments import Checker
from .budget import Budget
from .configuration import Configuration, read_configuration
from .errors import require, within
from .fields import Fields, as_assignment, as_integer
from .lines import violated_lines
from .pauli import Array
from .systems import Group, Lines

LARGEST_BOUND = 2**1024


class Weighting(NamedTuple):
    """lower <= the greatest tolerated error that any weights give to the source <= upper."""

    source: Configuration
    lower: Fraction
    upper: Fraction


class Proved(NamedTuple):
    """lower <= degree <= upper. `kind` is that of the argument, inside any transfers."""

    configuration: Configuration
    lower: int
    upper: int
    kind: str
    has_assignment: bool
    optima: int | None = None
    weighting: Weighting | None = None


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
        minus = as_assignment(values, "assignment: it", system.observables)
        violated = _violated(configuration, minus, budget)
    fault = f"upper: the assignment violates {violated} contexts, not {upper}"
    require(violated == upper, "B2", fault)

    require(lower <= upper, "B1", f"lower: {lower} is above the upper bound, {upper}")
    argument = certificate.get("argument", {})
    bound = Checker(budget).bound(system, argument)
    require(bound == lower, "B3", f"lower: the argument proves {bound}, not {lower}")
    while argument["kind"] == "transfer":
        argument = argument["argument"]
    proved = Proved(configuration, lower, upper, argument["kind"], values is not None)
    if "optima" in certificate:
        from .optima import count_optima

        with within("optima"), budget.releasing():
            proved = proved._replace(optima=count_optima(certificate, system, budget))
    if "weighting" in certificate:
        from .weighting import best_weights

        with within("weighting"):
            proved = proved._replace(
                weighting=best_weights(certificate["weighting"], system, lower, budget)
            )
    return proved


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
