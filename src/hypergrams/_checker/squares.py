"""Sums of squares: add to the score what is never negative, and bound the result term by term.

A *monomial* is a set of observables, and stands for the product of their values. The product of two
monomials holds the observables that are in exactly one of them.
"""

from itertools import chain
from typing import Any

import numpy as np

from . import costs
from .arguments import Checker
from .budget import Budget
from .combining import read_piece
from .errors import require, within
from .fields import LARGEST, Fields, as_integer, as_list, as_object, as_signed, as_subset
from .pauli import Array
from .systems import Listed, System, listed

_NONE = 2**31 - 1  # Fills the unused places of a monomial, and sorts after every observable.


class Polynomial:
    """A sum of terms, of which many may have the same monomial.

    Attributes:
        mass: At least the sum of the sizes of all coefficients, so no sum of them is larger.
    """

    def __init__(self, budget: Budget) -> None:
        self.mass = 0
        self._budget = budget
        self._monomials: list[Array] = []
        self._coefficients: list[Array] = []

    def make_room(self, mass: int) -> None:
        """Call this before terms of that mass are computed."""
        self.mass += mass
        require(self.mass <= LARGEST, "Q1", "its numbers are too large")

    def add(self, matrix: Array, left: list[list[int]], right: list[list[int]]) -> None:
        """Add matrix[i, j] times the product of left[i] and right[j], for all i and j."""
        i, j = np.nonzero(matrix)
        longest = max(map(len, left), default=0) + max(map(len, right), default=0)
        self._budget.charge(costs.products(len(i) + len(left) + len(right), longest))
        both = np.sort(np.hstack([_table(left)[i], _table(right)[j]]), axis=1)
        twice = both[:, 1:] == both[:, :-1]
        both[:, 1:][twice] = both[:, :-1][twice] = _NONE
        self._monomials.append(np.sort(both, axis=1))
        self._coefficients.append(matrix[i, j])

    def collected(self) -> tuple[Array, Array]:
        """A row for each different monomial, and its coefficient."""
        coefficients = np.concatenate(self._coefficients)
        longest = max(table.shape[1] for table in self._monomials)
        self._budget.charge(costs.products(len(coefficients), longest))
        monomials, start = np.full((len(coefficients), longest), _NONE, np.int32), 0
        for table in self._monomials:
            monomials[start : start + len(table), : table.shape[1]] = table
            start += len(table)
        order = np.lexsort(monomials.T)
        monomials = monomials[order]
        is_first = np.ones(len(order), bool)
        is_first[1:] = (monomials[1:] != monomials[:-1]).any(axis=1)
        sums = np.add.reduceat(coefficients[order], np.flatnonzero(is_first))
        return monomials[is_first], sums


def squares(system: System, fields: Fields, checker: Checker) -> int:
    system = listed(system, checker.budget)
    constant, polynomial, denominator = expand(system, fields, checker)
    monomials, sums = polynomial.collected()
    ceiling = int(np.where(monomials[:, 0] == _NONE, sums, np.abs(sums)).sum())
    highest_score = (constant + ceiling) // denominator
    return max(0, (system.total_weight - highest_score + 1) // 2)


def expand(system: Listed, fields: Fields, checker: Checker) -> tuple[int, Polynomial, int]:
    """P, as the constant of its pieces and all the rest; and the denominator."""
    budget = checker.budget
    denominator = as_integer(fields.get("denominator"), "'denominator'", 1)
    budget.charge(costs.contexts(system.size, system.members))
    # The score and the pieces: a multiple of each context's signed monomial, and a constant.
    multiples = [denominator * system.weight(k) for k in range(system.size)]
    constant = 0
    pieces = as_list(fields.get("pieces"), "'pieces'")
    for number, value in enumerate(pieces):
        with within(f"piece {number} of {len(pieces)}"):
            loads, gain = read_piece(system, value, checker)
        constant += sum(loads.values()) - 2 * gain
        for context, load in loads.items():
            multiples[context] -= load
    polynomial = Polynomial(budget)
    polynomial.make_room(sum(map(abs, multiples)))
    signed = np.array(multiples, np.int64) * np.where(system.negative, -1, 1)
    polynomial.add(signed[:, None], [list(context) for context in system.contexts], [[]])
    for number, value in enumerate(as_list(fields.get("blocks"), "'blocks'")):
        with within(f"block {number}"):
            _add_block(polynomial, as_object(value, "it"), system.observables, budget)
    return constant, polynomial, denominator


def _add_block(polynomial: Polynomial, block: Fields, observables: int, budget: Budget) -> None:
    listed_monomials = as_list(block.get("monomials"), "'monomials'")
    monomials = [as_subset(value, "a monomial", observables) for value in listed_monomials]
    rows = [as_signed(row, "a square") for row in as_list(block.get("squares"), "'squares'")]
    triangles = as_list(block.get("triangles"), "'triangles'")
    side = len(monomials)
    budget.charge(costs.gram_matrix(len(rows), side, len(triangles)))
    require(all(len(row) <= side for row in rows), "Q2", "a square has too many coefficients")
    polynomial.make_room(sum([sum(map(abs, row)) ** 2 for row in rows]))
    factor = np.zeros((len(rows), side), np.int64)
    for place, row in enumerate(rows):
        factor[place, : len(row)] = row
    gram = factor.T @ factor
    for value in triangles:
        weight, corners = _read_triangle(value, side)
        polynomial.make_room(4 * weight)
        gram[0, 0] += weight  # The square of any monomial is 1.
        for one, other in zip(corners, corners[1:] + corners[:1], strict=True):
            gram[abs(one) - 1, abs(other) - 1] += weight if one * other > 0 else -weight
    # The entries (i, j) and (j, i) have the same monomial.
    polynomial.add(np.tril(gram) + np.triu(gram, 1).T, monomials, monomials)


def _read_triangle(value: Any, side: int) -> tuple[int, list[int]]:
    """Its weight, and the signed numbers of three monomials, counted from 1."""
    numbers = as_signed(value, "a triangle")
    well_formed = len(numbers) == 4 and all(1 <= abs(corner) <= side for corner in numbers[1:])
    require(well_formed, "Q3", "a triangle must be a weight and three monomials of its block")
    return as_integer(numbers[0], "the weight of a triangle", 1), numbers[1:]


def _table(monomials: list[list[int]]) -> Array:
    """A row for each monomial, with at least one place."""
    sizes = np.fromiter(map(len, monomials), np.int64)
    table = np.full((len(sizes), sizes.max(initial=1)), _NONE, np.int32)
    table[np.arange(table.shape[1]) < sizes[:, None]] = list(chain.from_iterable(monomials))
    return table
