"""The *geometric hyperplanes*: the proper sets of points that meet each line in one or in three.

They are the complements of the even sets that are not empty.
"""

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError
from hypergrams._base.supervisor import Heed
from hypergrams._base.wording import roughly
from hypergrams._core import even_sets
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.symmetry.automorphisms import join_orbits

_MOST_DIMENSION = 24
_MOST_ORBITS = 100_000
_MOST_MEMBERS = 200_000_000  # In the examples of all the orbits.


def checked_basis(configuration: ConfigurationData) -> list[int]:
    """A basis of the even sets. Refuses a configuration whose hyperplanes cannot be sorted."""
    if not configuration.has_only_triples:
        raise InputError("Hyperplanes are for lines, and not every context here has three members.")
    basis = even_sets.even_basis(configuration.system)
    if len(basis) > _MOST_DIMENSION:
        raise InputError(
            f"This has {roughly(2 ** len(basis))} hyperplanes, and the limit for sorting them is"
            f" {2**_MOST_DIMENSION - 1:,}."
        )
    return basis


def hyperplane_orbits(
    configuration: ConfigurationData, basis: list[int], generators: list[Indices], heed: Heed
) -> list[tuple[Bits, int]]:
    """The points of one hyperplane in each orbit, and the orbit's size. Small ones come first."""
    orbits = np.arange(2 ** len(basis))
    for generator in generators:
        heed("sorting the hyperplanes")
        orbits = join_orbits(orbits, even_sets.action(basis, generator))
    firsts, sizes = np.unique(orbits[1:], return_counts=True)
    most = min(_MOST_ORBITS, max(2, _MOST_MEMBERS // configuration.member_count))
    if len(firsts) > most:
        raise InputError(
            f"The {len(orbits) - 1:,} hyperplanes fall into {len(firsts):,} orbits, and the limit"
            f" for showing them is {most:,}."
        )
    rows = even_sets.as_bits(basis, configuration.vertices)
    points = (
        ~np.logical_xor.reduce(rows[gf2.bits(first, len(basis))]) for first in firsts.tolist()
    )
    found = zip(points, sizes.tolist(), strict=True)
    return sorted(found, key=lambda orbit: (orbit[0].sum(), orbit[1]))


def lines_within(configuration: ConfigurationData, points: Bits) -> ConfigurationData:
    lines = configuration.system.members.reshape(-1, 3)
    return configuration.part(np.flatnonzero(points[lines].all(axis=1)))[0]
