"""Complete lists: by the exhaustion, which meets every optimum, or by a census."""

from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._analysis.optima.catalogue import Catalogue
from hypergrams._analysis.optima.listing import Listing, Orbit
from hypergrams._base.supervisor import Heed
from hypergrams._core import rules
from hypergrams._core.symmetry.automorphisms import join_orbits
from hypergrams._core.symmetry.isomorphism import random_symmetry
from hypergrams._core.symmetry.matching import Matching
from hypergrams._core.symmetry.search import GaveUpError
from hypergrams._solve.provers.census import chain
from hypergrams._solve.provers.census.count import list_within
from hypergrams._solve.provers.census.symmetry import Lines
from hypergrams._solve.provers.census.work import TooLargeError, Work
from hypergrams._solve.provers.exhaustion import LARGE_RANK, MEDIUM_RANK, Basis, Scores

_Value = TypeVar("_Value")

MOST_ORBITS = 10_000
_MOST_OPTIMA = 2**22
_CENSUS_COST = 20_000_000_000
_CENSUS_CONTEXTS = 2**16 - 1  # What the checker takes.


def completed(listing: Listing, catalogue: Catalogue, heed: Heed) -> Listing:
    """The complete list if a method reaches it; otherwise one with what they found."""
    basis = Basis.of(listing.component.system, LARGE_RANK)
    if basis is None or len(basis.vertices) > MEDIUM_RANK:
        with suppress(TooLargeError, GaveUpError):
            return _by_census(listing, catalogue, heed)
    if basis is None:
        return replace(listing, orbits=tuple(catalogue.orbits) or listing.orbits)
    return _by_exhaustion(listing, basis, heed)


def _by_exhaustion(listing: Listing, basis: Basis, heed: Heed) -> Listing:
    weights = basis.system.context_weights()
    best = int(weights.sum()) - 2 * basis.system.violated(listing.orbits[0].minus)
    found, total = [], 0
    for reached in Scores(basis, weights).slices(floor=best, room=_MOST_OPTIMA):
        heed("listing the optima by exhaustion")
        found.append(reached.found)
        total += reached.reaching
        if total > _MOST_OPTIMA:
            return replace(
                listing, advice=f"There are over {_MOST_OPTIMA:,} optima, too many to list."
            )
    optima = np.concatenate(found)
    orbits, numbers = np.arange(len(optima)), _vertex_numbers(basis)
    for symmetry in listing.symmetries:
        heed("sorting the optima into orbits")
        orbits = join_orbits(
            orbits, np.searchsorted(optima, _moved(optima, basis, numbers, symmetry))
        )
    firsts, sizes = np.unique(orbits, return_counts=True)
    assignments = basis.assignments(optima[firsts[:MOST_ORBITS]])
    listing = replace(listing, orbits=tuple(map(Orbit, assignments, sizes.tolist())))
    if len(firsts) > MOST_ORBITS:
        advice = f"An exhaustion met {total:,} optima in {len(firsts):,} orbits, too many to list."
        return replace(listing, advice=advice)
    return replace(listing, argument={"kind": "exhaustion"})


def _vertex_numbers(basis: Basis) -> Indices:
    """For each vertex, the vertices of the basis whose negation changes the same contexts."""
    system = basis.system
    columns = gf2.to_ints(
        gf2.transpose(gf2.from_ints(system.rows(), system.vertices), system.vertices)
    )
    space = gf2.Echelon()
    for place, vertex in enumerate(basis.vertices):
        space.add(columns[vertex], 1 << place)
    return np.array([space.reduce(column)[1] for column in columns], np.int64)


def _moved(optima: Indices, basis: Basis, numbers: Indices, symmetry: Matching) -> Indices:
    """Where a symmetry takes each assignment of the basis. The map is affine over GF(2)."""
    images = numbers[symmetry.image]
    moved = np.full(len(optima), np.bitwise_xor.reduce(images[symmetry.flips]))
    for start in range(0, len(basis.vertices), 12):
        moved ^= gf2.all_sums(images[basis.vertices[start : start + 12]])[(optima >> start) % 2**12]
    return moved


def _by_census(listing: Listing, catalogue: Catalogue, heed: Heed) -> Listing:
    """Raises TooLargeError where it does not apply."""
    component, group, optimal = listing.component, catalogue.group, listing.orbits[0].minus
    system = component.system
    applies = (
        component.has_only_triples and system.weights is None and len(system) <= _CENSUS_CONTEXTS
    )
    if group is None or not applies or rules.are_repeated(system).any():
        raise TooLargeError
    lines, rng = Lines(system), np.random.default_rng(0)
    generators = [random_symmetry(component, rng) for _ in range(chain.GENERATORS)]
    levels = _finished(chain.build_chain(lines, generators, rng, optimal), heed)
    census, found = _finished(list_within(lines, levels, system.violated(optimal)), heed)
    if len(found) > MOST_ORBITS:
        raise TooLargeError
    for minus in found:
        catalogue.add(minus)
    base = [vertex for vertex, _ in group.chain]
    argument = {"kind": "census", "base": base, "levels": census.argument()["levels"]}
    return replace(listing, orbits=tuple(catalogue.orbits), argument=argument)


def _finished(work: Work[_Value], heed: Heed) -> _Value:
    spent = 0
    try:
        while spent < _CENSUS_COST:
            heed("listing the optima by a census")
            spent += next(work)
    except StopIteration as end:
        value: _Value = end.value
        return value
    raise TooLargeError
