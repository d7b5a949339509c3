"""Closed forms for two families: the lines that leave a hyperplane, and the affine planes."""

from math import isqrt

import numpy as np

from . import costs, pauli
from .algebra import hadamard
from .arguments import Checker
from .budget import Budget
from .errors import require
from .fields import Fields, as_integer, as_subset
from .lines import MOST_QUBITS, are_distinct_points, labellings, lines_through
from .pauli import Array
from .systems import Lines, System, listed


def leaving(system: System, fields: Fields, checker: Checker) -> int:
    """The operator of the points outside a hyperplane has its eigenvalues in opposite pairs."""
    budget = checker.budget
    qubits = as_integer(fields.get("qubits"), "'qubits'", 2, MOST_QUBITS)
    outside = set(as_subset(fields.get("outside"), "'outside'", system.observables))
    lines = next((found for found in labellings(system, budget) if found.qubits == qubits), None)
    require(lines, "H1", f"the contexts are not lines among points on {qubits} qubits")
    assert lines is not None
    is_outside = np.zeros(lines.observables, bool)
    is_outside[list(outside)] = True
    fault = "no perp set or quadric holds exactly the points that are not in 'outside'"
    require(_is_cut_off(lines, is_outside, budget), "H2", fault)
    # A line that leaves the hyperplane has two points outside it.
    leaving_lines = int(lines_through(qubits, lines.points, budget)[is_outside].sum()) // 2
    contexts = listed(system, budget).contexts
    budget.charge(costs.scan(len(contexts)))
    leaving_contexts = sum(not outside.isdisjoint(context) for context in contexts)
    p, q = len(outside), lines.observables - len(outside)
    score = isqrt(p * p * q * (2**qubits - 2) // 8)
    return max(0, leaving_contexts - (leaving_lines + score) // 2)


def _is_cut_off(lines: Lines, is_outside: Array, budget: Budget) -> bool:
    """Try every centre of a perp set, and every base point of a quadric."""
    budget.charge(costs.transforms(lines.qubits))
    signs = np.zeros(4**lines.qubits, np.float32)
    odd = pauli.odd_in_y(pauli.as_words(lines.points)).astype(bool)
    for anticommuting in is_outside, is_outside ^ odd:
        signs[lines.points] = np.where(anticommuting, -1, 1)
        # An entry is the number of points only if one word anticommutes with exactly these.
        if hadamard(signs).max() == lines.observables:
            return True
    return False


def planes(system: System, fields: Fields, checker: Checker) -> int:
    """A sum of squares, of the pairs of points that have one product."""
    budget = checker.budget
    require(system.words is not None, "F1", "the observables must have words")
    assert system.words is not None
    contexts = listed(system, budget).contexts
    budget.charge(costs.scan(len(contexts)))
    require(all(len(c) == 4 for c in contexts), "F2", "each context must hold four observables")
    qubits = pauli.paired(pauli.relabel(system.words, budget))
    require(len(qubits) <= MOST_QUBITS, "F3", f"the words need more than {MOST_QUBITS} qubits")
    budget.charge(costs.points(system.observables))
    distinct = are_distinct_points(pauli.points_on(qubits, system.observables))
    require(distinct, "F4", "the minimal labels must be distinct, and not the identity")
    d = 2 ** len(qubits) // 2
    factor = (4 * d * d - 1) * (d - 1) * (d - 2)
    all_planes, score = factor * (d + 1) * (d + 2) // 12, factor * (3 * d + 2) // 12
    return max(0, len(contexts) - (all_planes + score) // 2)
