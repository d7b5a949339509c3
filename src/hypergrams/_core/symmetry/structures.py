"""What a map of vertices may be asked to keep: contexts, a hypergram, or the products of words."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.words import Words
from hypergrams._core import rules
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._core.symmetry.colouring import Colouring
from hypergrams._core.symmetry.matching import counterparts, match
from hypergrams._core.symmetry.search import (
    ChooseVertex,
    first_of_largest_cell,
    first_of_smallest_cell,
)

_LIST_IMPLIED_UP_TO = 200_000


@dataclass(frozen=True)
class Structure:
    """Something on vertices, as the search takes it.

    Attributes:
        colouring: It guides the search, and never rules out a symmetry.
        keeps: The exact test of whether a permutation of the vertices is a symmetry.
    """

    colouring: Colouring
    keeps: Callable[[Indices], bool]
    choose_vertex: ChooseVertex


def of_hypergraph(contexts: Hypergraph) -> Structure:
    """The contexts alone."""
    colouring = Colouring(contexts.degrees, contexts, None)
    return Structure(colouring, _ContextTest(contexts).keeps_contexts, first_of_smallest_cell)


def of_configuration(
    configuration: ConfigurationData,
    beside: ConfigurationData | None = None,
    *,
    by_products: bool = False,
) -> Structure:
    """H, G and the weights; for a parity system, the signs up to negating variables.

    Args:
        beside: A configuration to compare it with. The colours use only what both have at hand.
        by_products: Also keep which words multiply to the identity, as Cliffords do.
    """
    other = beside or configuration
    words = None if other.words is None else configuration.words
    contexts = configuration.system if lists_contexts(configuration, other) else None
    colouring = Colouring(
        configuration.degrees, contexts, words, marks=configuration.weights, by_products=by_products
    )
    quick_test = None if contexts is None else _ContextTest(contexts)

    def keeps(image: Indices) -> bool:
        if quick_test is not None and not quick_test.keeps_contexts(image):
            return False
        if by_products and words is not None and not same_products(words, words[image]):
            return False
        return match(configuration, configuration, image) is not None

    order = shuffled(configuration.vertices)
    return Structure(colouring, keeps, partial(first_of_largest_cell, order))


def of_part(configuration: ConfigurationData, chosen: Indices) -> Structure:
    """A configuration with some of its contexts marked."""
    whole, system = of_configuration(configuration), configuration.system
    if lists_contexts(configuration, configuration):
        marks = 2 * system.context_weights()
        marks[chosen] += 1
        colouring = Colouring(system.degrees, system, configuration.words, marks=marks)
    else:
        colouring = Colouring(configuration.degrees, system.select(chosen), configuration.words)
    quick_test = _ContextTest(system.select(chosen))

    def keeps(image: Indices) -> bool:
        if not quick_test.keeps_contexts(image):
            return False
        return maps_part(system, chosen, chosen, image) and whole.keeps(image)

    return replace(whole, colouring=colouring, keeps=keeps)


def maps_part(system: ParitySystem, chosen: Indices, others: Indices, image: Indices) -> bool:
    """Whether a permutation takes the chosen contexts to as many others, with their weights."""
    found = counterparts(system.select(chosen), system.select(others), image)
    weights = system.context_weights()
    return found is not None and np.array_equal(weights[chosen], weights[others[found]])


def lists_contexts(first: ConfigurationData, second: ConfigurationData) -> bool:
    """Whether the colours that compare these two should use their contexts."""
    pair = first, second
    if any(side.words is None or side.weights is not None for side in pair):
        return True
    # In a polar space, G decides the lines.
    redundant = any(side.is_polar_space for side in pair)
    implied = any(isinstance(side, ImpliedConfiguration) for side in pair)
    return not (redundant or (implied and first.context_count > _LIST_IMPLIED_UP_TO))


def shuffled(vertices: int) -> Indices:
    """A fixed order in which to try vertices.

    The first words of a list tend to be products of each other, and few words are like them.
    """
    return np.argsort(rules.mixed(np.arange(vertices, dtype=np.uint64)))


def same_products(first: Words, second: Words) -> bool:
    """Whether the same sets of rows multiply to the identity in both, up to a phase."""
    ours, theirs = first.columns(), second.columns()
    return len(gf2.span(ours)) == len(gf2.span(theirs)) == len(gf2.span(ours + theirs))


class _ContextTest:
    """Tests many maps of the vertices of one hypergraph."""

    def __init__(self, contexts: Hypergraph) -> None:
        self._contexts = contexts

    @cached_property
    def _sorted(self) -> tuple[gf2.Packed, Hypergraph]:
        hashes = rules.context_hashes(self._contexts)
        return np.sort(hashes), self._contexts.select(np.argsort(hashes))

    def keeps_contexts(self, image: Indices) -> bool:
        """Hashes reject most maps, and pair up the contexts of the rest unless two collide."""
        contexts, (own_hashes, by_hash) = self._contexts, self._sorted
        moved = Hypergraph(contexts.vertices, contexts.offsets, image[contexts.members])
        hashes = rules.context_hashes(moved)
        if not np.array_equal(np.sort(hashes), own_hashes):
            return False
        if moved.select(np.argsort(hashes)).same(by_hash):
            return True
        return counterparts(contexts, contexts, image) is not None
