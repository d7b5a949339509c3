"""The orbits of optima of a whole configuration, from those of its components."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations_with_replacement, islice, product
from math import comb, factorial, prod

from hypergrams._algebra.gf2 import Bits
from hypergrams._analysis.optima.listing import Listing, Orbit


def optimum_count(listings: list[Listing]) -> int:
    return prod(listing.count ** len(listing.places) for listing in listings)


def orbit_count(listings: list[Listing]) -> int:
    """Isomorphic components may be exchanged, so an orbit is a multiset of theirs."""
    return prod(
        comb(len(kind.orbits) + len(kind.places) - 1, len(kind.places)) for kind in listings
    )


def whole_orbits(listings: list[Listing], optimal: Bits, most: int) -> Iterator[Orbit]:
    """At most this many. `optimal` gives the values of the components that are not contextual."""
    choices = (
        islice(combinations_with_replacement(range(len(kind.orbits)), len(kind.places)), most)
        for kind in listings
    )
    for chosen in islice(product(*choices), most):
        minus, size = optimal.copy(), 1
        for kind, numbers in zip(listings, chosen, strict=True):
            for place, number in zip(kind.places, numbers, strict=True):
                minus[place.vertices] = place.matching.transfer(kind.orbits[number].minus)
                size *= kind.orbits[number].size
            size *= factorial(len(numbers)) // prod(map(factorial, Counter(numbers).values()))
        yield Orbit(minus, size)
