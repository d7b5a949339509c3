"""A sum of squares averaged over symmetries, so that the terms of one orbit can cancel.

The *code* of a signed monomial has 15 bits for each of four places, and a last bit for the sign -1.
"""

import numpy as np

from . import costs
from .algebra import among, sorted_set
from .arguments import Checker
from .budget import Budget
from .errors import require, within
from .fields import Fields, as_integer, as_list, as_object
from .isomorphism import read_symmetry
from .pauli import Array
from .squares import expand
from .systems import System, listed

_UNUSED = 2**15 - 1  # Fills the places of a monomial of under four observables.
_SHIFTS = 46, 31, 16, 1


def symmetric(system: System, fields: Fields, checker: Checker) -> int:
    budget = checker.budget
    bound = as_integer(fields.get("bound"), "'bound'", 1)
    system = listed(system, budget)
    constant, polynomial, denominator = expand(system, fields, checker)
    monomials, coefficients = polynomial.collected()
    fits = system.observables <= _UNUSED and (monomials[:, 4:] >= system.observables).all()
    require(fits, "L1", "there are too many observables, in all or in a monomial")
    tables = []
    for number, value in enumerate(as_list(fields.get("symmetries"), "'symmetries'")):
        with within(f"symmetry {number}"):
            image, negated = read_symmetry(system, as_object(value, "it"), budget)
        budget.charge(costs.points(_UNUSED))
        # Twice the image of each observable, plus 1 if it is negated.
        tables.append(np.full(_UNUSED + 1, 2 * _UNUSED, np.int32))
        tables[-1][: system.observables] = 2 * image + negated
    places = np.full((4, len(monomials)), _UNUSED)
    places[: monomials.shape[1]] = np.minimum(monomials[:, :4].T, _UNUSED)
    ceiling = _ceiling(_codes(list(places)), coefficients, tables, budget)
    proved = (system.total_weight - (constant + ceiling) // denominator + 1) // 2
    require(bound <= proved, "L2", f"it proves only {proved}")
    return bound


def _ceiling(codes: Array, coefficients: Array, tables: list[Array], budget: Budget) -> int:
    """The constant term, plus the size of the signed sum of the terms of each other orbit."""
    is_open = codes >> _SHIFTS[0] != _UNUSED
    ceiling = int(coefficients[~is_open].sum())
    while is_open.any():
        budget.charge(costs.monomial_orbit(len(codes)))
        orbit = _orbit(int(codes[is_open.argmax()]), tables, budget)
        # If the orbit holds both signs of its monomials, these two sums cancel.
        plus, minus = among(codes, orbit), among(codes + 1, orbit)
        ceiling += abs(int(coefficients[plus].sum()) - int(coefficients[minus].sum()))
        is_open &= ~(plus | minus)
    return ceiling


def _orbit(code: int, tables: list[Array], budget: Budget) -> Array:
    """The sorted codes of all the images of a signed monomial."""
    known = new = np.array([code])
    while len(new) and tables:
        budget.charge(costs.monomial_images(len(new), len(tables), len(known)))
        places = [new >> shift & _UNUSED for shift in _SHIFTS]
        images = []
        for table in tables:
            a, b, c, d = (table[place] for place in places)
            images.append(_codes([a >> 1, b >> 1, c >> 1, d >> 1]) | (new ^ a ^ b ^ c ^ d) & 1)
        new = sorted_set(np.concatenate(images))
        new = new[~among(new, known)]
        known = np.sort(np.append(known, new), kind="stable")
    return known


def _codes(places: list[Array]) -> Array:
    """Sort the four places, by five exchanges, and pack them with the sign 1."""
    for i, j in (0, 1), (2, 3), (0, 2), (1, 3), (1, 2):
        places[i], places[j] = np.minimum(places[i], places[j]), np.maximum(places[i], places[j])
    return np.asarray(sum(p.astype(np.int64) << s for p, s in zip(places, _SHIFTS, strict=True)))
