"""What quantum theory gives for a sum: a value that is reached, and a ceiling that is proved."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._core.configuration import ConfigurationData, Weight, whole_if_possible
from hypergrams._experiment.bell.eigenvalue import largest_eigenvalue
from hypergrams._experiment.bell.terms import Terms
from hypergrams._experiment.bell.tsirelson import MOST_SETTINGS, rounded_up, tsirelson
from hypergrams._experiment.parties import warn_if_unnamed


class Quantum(NamedTuple):
    """Either is None where it is not known. Only a `value` that is a float is inexact."""

    value: Weight | float | None
    bound: Weight | None


def of_terms(terms: Terms) -> Quantum:
    words, negative = terms.words[terms.measured], terms.negative[terms.measured]
    unit, constant = terms.listed.unit, terms.constant
    if terms.group is not None:
        highest = whole_if_possible((int(terms.weights.sum()) + constant) * unit)
        return Quantum(highest, highest)
    value = largest_eigenvalue(
        words, np.where(negative, -terms.weights, terms.weights).astype(float)
    )
    bound = None
    if len(set(qubits := [int(str(name)[1:]) for name in terms.local.observables])) <= 2:
        ceiling = tsirelson(terms.local.system, np.unique(qubits, return_inverse=True)[1]).ceiling
        bound = whole_if_possible(rounded_up(ceiling * unit) + constant * unit)
    return Quantum(None if value is None else (value + constant) * float(unit), bound)


def of_settings(configuration: ConfigurationData, parties: Indices | None) -> Quantum:
    """For a parity system whose variables are settings. Only two parties have a ceiling."""
    if parties is None or parties.max() != 1 or configuration.vertices > MOST_SETTINGS:
        return Quantum(None, None)
    warn_if_unnamed(configuration, parties)
    ceiling, reached = tsirelson(configuration.system, parties)
    unit: Fraction = configuration.unit
    bound = min(rounded_up(ceiling * unit), configuration.total_weight * unit)
    return Quantum(None if reached is None else reached * float(unit), whole_if_possible(bound))
