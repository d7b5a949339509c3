"""The best weights: a lower bound from the certificate's own, and an upper from a mixture."""

from fractions import Fraction
from typing import Any

import numpy as np

from . import costs
from .budget import Budget
from .certificate import Weighting
from .combining import context_orbits
from .configuration import read_configuration
from .errors import require, within
from .fields import as_assignment, as_integer, as_list, as_object, as_subset
from .systems import Listed, Recounter, System, listed, part, without_weights


def best_weights(value: Any, system: System, lower: int, budget: Budget) -> Weighting:
    """`lower` is proved of the system already."""
    fields = as_object(value, "it")
    source = read_configuration(fields.get("configuration"), budget)
    with budget.releasing():
        whole, weighted = without_weights(listed(source.system, budget)), listed(system, budget)
        numbers = as_subset(
            fields.get("contexts", list(range(whole.size))), "'contexts'", whole.size
        )
        chosen = part(whole, numbers, budget)
        same = (chosen.contexts, chosen.negative) == (weighted.contexts, weighted.negative)
        require(same, "G1", "the certificate's configuration is not that part of the source")
        orbits = context_orbits(whole, as_list(fields.get("symmetries"), "'symmetries'"), budget)
        mixture = as_list(fields.get("mixture"), "'mixture'")
        require(mixture, "G2", "the mixture is empty")
        upper = 2 * _greatest_rate(whole, orbits, mixture, budget)
    stated = [as_integer(n, "'upper'", 0, 2**8192) for n in as_list(fields.get("upper"), "'upper'")]
    fits = stated == [upper.numerator, upper.denominator]
    require(fits, "G3", f"the mixture gives about {float(upper):.6g}, which is not 'upper'")
    return Weighting(source, Fraction(2 * lower, weighted.total_weight), upper)


def _greatest_rate(
    system: Listed, orbits: list[int], mixture: list[Any], budget: Budget
) -> Fraction:
    _, orbit, sizes = np.unique(orbits, return_inverse=True, return_counts=True)
    recounter, loads, total = Recounter(system, budget), np.zeros(len(sizes), object), 0
    for number, value in enumerate(mixture):
        with within(f"entry {number} of the mixture"):
            entry = as_object(value, "it")
            minus = as_assignment(entry.get("assignment"), "'assignment'", system.observables)
            weight = as_integer(entry.get("weight"), "'weight'", 1, 2**4096)
        total += weight
        budget.charge(costs.mixing(len(sizes), total.bit_length()))
        violated = np.bincount(orbit[recounter.violated(minus)], minlength=len(sizes))
        loads += weight * violated.astype(object)
    return max(map(Fraction, loads.tolist(), sizes.tolist())) / total
