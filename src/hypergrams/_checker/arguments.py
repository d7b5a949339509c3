"""The table of the kinds of argument, and the function that follows any of them."""

from importlib import import_module
from typing import Any

from . import costs
from .budget import Budget
from .errors import require, within
from .fields import Fields, as_object
from .systems import Listed, System, without_weights

# The module of each kind, which has a function of the kind's name. That function takes the system,
# the fields of the argument and the `Checker`, and returns the lower bound that they prove.
KINDS = {
    "trivial": "arguments",
    "parity": "dependencies",
    "syndromes": "dependencies",
    "exhaustion": "exhaustion",
    "responses": "responses",
    "spectrum": "geometry",
    "averaging": "geometry",
    "leaving": "families",
    "planes": "families",
    "packing": "combining",
    "product": "combining",
    "branching": "combining",
    "transfer": "combining",
    "census": "census",
    "squares": "squares",
    "symmetric": "symmetric",
    "ranks": "ranks",
}
# The others ignore weights.
WEIGHTED_KINDS = ("exhaustion", "responses", "packing", "branching", "transfer", "squares")
MOST_DEPTH = 100


class Checker:
    """The state of the check of one certificate."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.best_scores: dict[bytes, int] = {}  # So that a long exhaustion is never done twice.
        self._depth = 0

    def bound(self, system: System, argument: Any) -> int:
        """The lower bound on the degree of the system that the argument proves."""
        self.budget.charge(costs.argument())
        fields = as_object(argument, "an argument")
        kind = fields.get("kind")
        require(kind in list(KINDS), "A1", f"an argument's kind must be one of {', '.join(KINDS)}")
        require(self._depth < MOST_DEPTH, "A2", "the arguments are nested too deeply")
        follow = getattr(import_module(f".{KINDS[str(kind)]}", __package__), str(kind))
        if isinstance(system, Listed) and kind not in WEIGHTED_KINDS:
            system = without_weights(system)
        self._depth += 1
        with within(str(kind)), self.budget.releasing():
            bound: int = follow(system, fields, self)
        self._depth -= 1
        return bound


def trivial(system: System, fields: Fields, checker: Checker) -> int:
    return 0
