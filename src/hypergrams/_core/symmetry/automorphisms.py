"""The group of all the symmetries of a structure, and its orbits."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices, Packed
from hypergrams._base.supervisor import Heed, unheeded
from hypergrams._core import rules
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._core.symmetry.matching import counterparts
from hypergrams._core.symmetry.search import Allowance, GaveUpError, MapSearch
from hypergrams._core.symmetry.structures import Structure

# In the units of `Colouring.cost`: for a figure beside a result, and for one that was asked for.
BRIEF_WORK = 250_000_000
THOROUGH_WORK = 4_000_000_000
_FEWEST_REFINEMENTS = 40


@dataclass(frozen=True)
class Group:
    """Permutations of vertices.

    Attributes:
        generators: The first ones generate the stabilisers in `chain`, from the smallest up.
        chain: Some vertices, each with its orbit under the maps that fix the earlier ones. Only
            the identity fixes them all.
    """

    order: int
    generators: list[Indices]
    chain: list[tuple[int, Indices]]


def automorphisms(
    structure: Structure, work: int = BRIEF_WORK, heed: Heed = unheeded
) -> Group | None:
    """The group, or None if finding it takes more than `work`."""
    refinements = max(_FEWEST_REFINEMENTS, work // structure.colouring.cost)
    try:
        return _group(structure, Allowance(refinements, heed))
    except GaveUpError:
        return None


def orbits_keeping(structure: Structure, allowance: Allowance, colours: Packed) -> Indices:
    """The orbits of the symmetries that keep these colours."""
    return orbits_of(len(colours), _group(structure, allowance, colours).generators)


def orbits_of(size: int, permutations: Iterable[Indices]) -> Indices:
    """The least element of the orbit of each of `size` things."""
    orbits = np.arange(size)
    for image in permutations:
        orbits = join_orbits(orbits, image)
    return orbits


def context_orbits(system: ParitySystem, generators: list[Indices]) -> Indices:
    """A number for the orbit of each context. Two with the same members differ only by weight."""
    orbits = rules.first_copies(system).astype(np.int64)
    for generator in generators:
        image = counterparts(system, system, generator)
        assert image is not None
        orbits = join_orbits(orbits, image)
    return gf2.row_classes(np.column_stack([orbits, system.context_weights()]).astype(np.uint64))


def join_orbits(orbits: Indices, image: Indices) -> Indices:
    """The orbits once the permutation `image` is added. Each is named by its least element."""
    while not np.array_equal(orbits, orbits[image]):
        least = np.arange(len(orbits))
        np.minimum.at(least, orbits, orbits[image])
        np.minimum.at(least, orbits[image], orbits)
        orbits = least[orbits]
    return orbits


def _group(structure: Structure, allowance: Allowance, start: Packed | None = None) -> Group:
    """By the orbit-stabiliser theorem, along the vertices that the search singles out.

    The order is the product of their orbits' sizes, each under the maps that fix the earlier ones.
    """
    colouring = structure.colouring
    orbits = np.arange(colouring.vertices)
    search = MapSearch(
        colouring,
        colouring,
        structure.choose_vertex,
        orbits,
        allowance,
        start=start,
        target_orbits=partial(orbits_keeping, structure, allowance),
    )
    depths = 0
    while search.level(depths)[1] is not None:
        allowance.spend()
        depths += 1
    order, generators, chain = 1, [], []
    for depth in reversed(range(depths)):
        colours, base = search.level(depth)
        assert base is not None
        cell = np.flatnonzero(colours == colours[base])
        while len(cell := cell[orbits[cell] != orbits[base]]):
            maps = search.maps(depth + 1, search.single_out(colours, cell[0]), guess_early=True)
            generator = next(filter(structure.keeps, maps), None)
            if generator is None:
                cell = cell[orbits[cell] != orbits[cell[0]]]
            else:
                generators.append(generator)
                orbits = join_orbits(orbits, generator)
        chain.append((base, np.flatnonzero(orbits == orbits[base])))
        order *= len(chain[-1][1])
    return Group(order, generators, chain[::-1])
