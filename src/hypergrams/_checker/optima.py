"""All the optima: their orbits are listed, and an exhaustion or a census shows that to be all.

An assignment and a set of observables are arrays of booleans, as in `census.py`.
"""

from math import prod
from typing import Any

import numpy as np

from . import census, costs, cuts
from .algebra import echelon
from .budget import Budget
from .combining import require_isomorphism, require_same_sizes
from .errors import require, within
from .exhaustion import count_classes
from .fields import Fields, as_assignment, as_integer, as_list, as_object, as_permutation, as_subset
from .isomorphism import read_symmetry
from .orbits import Orbits, Symmetry
from .pauli import Array
from .systems import Listed, Recounter, System, as_bits, flatten, listed, part


def count_optima(certificate: Fields, system: System, budget: Budget) -> int:
    """How many there are. The certificate's bounds are proved already."""
    require(certificate["lower"] == certificate["upper"], "M1", "the bounds do not meet")
    whole = listed(system, budget)
    minus = as_assignment(certificate["assignment"], "the assignment", whole.observables)
    unexplained = Recounter(whole, budget).violated(minus)
    # How many contexts hold each observable, apart from those of the earlier parts.
    left = np.bincount(flatten(whole.contexts)[0], minlength=whole.observables)
    parts: list[Listed] = []
    counts: list[int] = []
    for value in as_list(as_object(certificate["optima"], "it").get("parts"), "'parts'"):
        with within(f"part {len(parts)}"):
            fields = as_object(value, "it")
            given = fields["contexts"] if "contexts" in fields else list(range(whole.size))
            numbers = as_subset(given, "'contexts'", whole.size)
            own = part(whole, numbers, budget)
            held, times = np.unique(
                flatten([whole.contexts[k] for k in numbers])[0], return_counts=True
            )
            require(
                (left[held] == times).all(), "M2", "it shares an observable with other contexts"
            )
            left[held], unexplained[numbers] = 0, False
            with budget.releasing():
                if "like" in fields:
                    counts.append(counts[_like(own, fields, parts, budget)])
                else:
                    counts.append(_count(own, minus[held], fields, budget))
            parts.append(own)
    require(not unexplained.any(), "M3", "a violated context is in no part")
    budget.charge(costs.block_sizes(len(counts)))
    return prod(counts)


def _like(own: Listed, fields: Fields, earlier: list[Listed], budget: Budget) -> int:
    number = as_integer(fields["like"], "'like'", 0, len(earlier) - 1)
    require_same_sizes(earlier[number], own)
    image = as_permutation(fields.get("vertices"), "'vertices'", earlier[number].observables)
    require_isomorphism(earlier[number], own, image, budget)
    return number


def _count(system: Listed, optimal: Array, fields: Fields, budget: Budget) -> int:
    recounter = Recounter(system, budget)
    degree = recounter.weight(optimal)
    symmetries: list[Symmetry] = []
    for value in as_list(fields.get("symmetries"), "'symmetries'"):
        with within(f"symmetry {len(symmetries)}"):
            symmetries.append(read_symmetry(system, as_object(value, "it"), budget))
    known = Orbits(np.ones(system.observables, bool), _even_sets(system, budget), budget)
    orbits, firsts = [known.keys], set()
    for number, value in enumerate(as_list(fields.get("orbits"), "'orbits'")):
        with within(f"orbit {number}"):
            orbit = as_object(value, "it")
            minus = as_assignment(orbit.get("assignment"), "'assignment'", system.observables)
            count = as_integer(orbit.get("count"), "'count'", 1)
            require(recounter.weight(minus) == degree, "M5", "its assignment is not optimal")
            known.start([minus])
            known.close(symmetries)
            require(
                len(known.keys) == count, "M6", f"it has {len(known.keys)} classes, not {count}"
            )
            first = known.keys[:1].tobytes()
            require(first not in firsts, "M7", "it is listed twice")
        firsts.add(first)
        orbits.append(known.keys)
    known.keys = np.sort(np.concatenate(orbits), kind="stable")
    argument = as_object(fields.get("argument"), "'argument'")
    kind = argument.get("kind")
    require(kind in ("exhaustion", "census"), "M8", "its argument is an exhaustion or a census")
    if kind == "census":
        _require_census(system, degree, argument, symmetries, known, budget)
    else:
        total = count_classes(system, degree, budget)
        require(total == len(known.keys), "M9", f"it lists {len(known.keys)} of {total} optima")
    return len(known.keys)


def _even_sets(system: Listed, budget: Budget) -> list[Array]:
    """A basis of the sets that meet each context evenly. Each has an observable of its own."""
    width = system.observables
    budget.charge(costs.equations(system.size, system.members, width))
    rows = sorted(echelon(map(as_bits, system.contexts), system.size, width, budget).items())
    budget.charge(costs.even_sets(width - len(rows), len(rows), width))
    even_sets = []
    for free in sorted(set(range(width)) - {last for last, _ in rows}):
        marked = 1 << free
        for last, row in rows:
            marked |= ((marked & row).bit_count() % 2) << last
        octets = np.frombuffer(marked.to_bytes(width // 8 + 1, "little"), np.uint8)
        even_sets.append(np.unpackbits(octets, count=width, bitorder="little") == 1)
    return even_sets


def _require_census(
    system: Listed,
    degree: int,
    fields: Fields,
    symmetries: list[Symmetry],
    known: Orbits,
    budget: Budget,
) -> None:
    is_plain = system.total_weight == system.size == len(set(system.contexts))
    require(is_plain, "M10", "a census takes no weights, and no context with both signs")
    triples = census.as_triples(system, budget)
    sizes = census.Sizes(cuts.MOST_SIGNS, cuts.MOST_SIGNS)
    levels = census.checked_levels(triples, fields, degree, sizes, budget)
    base = as_subset(fields.get("base"), "'base'", system.observables)
    chain = _transversals(base, [s.image for s in symmetries], system.observables, budget)
    for symmetry in (symmetry for level in levels for symmetry in level.symmetries):
        budget.charge(costs.sifting(system.observables, len(base)))
        require(
            _sifts(symmetry.image, chain), "M11", "the census has a symmetry that the part lacks"
        )
    identity = Symmetry(np.arange(system.observables), np.zeros(system.observables, bool))
    for found in census.completions(triples, levels[0], budget):
        require(known.meet_all(found, [identity]), "M12", "the list misses an orbit")


def _transversals(
    base: list[int], images: list[Array], observables: int, budget: Budget
) -> dict[int, dict[int, Array]]:
    """For each observable of the base, and each of its images, a product that takes it there."""
    chain = {}
    for point in base:
        budget.charge(costs.transversal(observables, len(images)))
        products: dict[int, Any] = {point: np.arange(observables)}
        reached = [point]
        for known in reached:  # The list grows as it is read.
            for image in images:
                if (target := int(image[known])) not in products:
                    products[target] = image[products[known]]
                    reached.append(target)
        chain[point], images = products, [image for image in images if image[point] == point]
    return chain


def _sifts(image: Array, chain: dict[int, dict[int, Array]]) -> bool:
    for point, products in chain.items():
        if int(image[point]) not in products:
            return False
        image = np.argsort(products[int(image[point])])[image]
    return bool((image == np.arange(len(image))).all())
