"""Finding the contexts among bare words.

A set of vertices is held as an integer, with bit v for vertex v, and the sum of two sets is their
XOR. The *kernel* is the space of the sets whose words multiply to a multiple of the identity. The
contexts are its non-empty members that are independent in the graph of anticommutations.
"""

import random
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import chain
from operator import or_, xor

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._core.hypergraph import Hypergraph

_SAMPLE_ABOVE = 150  # With more words than this, a sample first tests for too many contexts.
_SAMPLE_SIZE = 512  # The most vertices in one random commuting set.
_BITS_AT_ONCE = 1 << 24

_Coset = tuple[int, list[int]]
"""An offset and a basis. Its members are the offset plus each sum of vectors of the basis."""


def lines_among(words: Words) -> Hypergraph:
    """Every commuting triple with product plus or minus the identity. Words may repeat."""
    limits.require_graph(len(words))
    vectors = gf2.to_ints(words.vectors())
    vertices_of = defaultdict(list)
    for vertex, vector in enumerate(vectors):
        vertices_of[vector].append(vertex)
    # A linear hash finds the pairs whose sum may be present, without a Python step for each.
    hashes = _linear_hashes(words)
    known = np.unique(hashes)
    lines: list[tuple[int, int, int]] = []
    for first in range(len(words)):
        sums = hashes[first + 1 :] ^ hashes[first]
        present = known[np.minimum(np.searchsorted(known, sums), len(known) - 1)] == sums
        seconds = first + 1 + np.flatnonzero(present)
        for second in seconds[~words[seconds].anticommute(words[first : first + 1])].tolist():
            thirds = vertices_of.get(vectors[first] ^ vectors[second], [])
            lines += [(first, second, third) for third in thirds if third > second]
        limits.require_listable(len(lines), 3 * len(lines))
    return Hypergraph.from_lists(len(words), lines)


def all_among(words: Words) -> Hypergraph:
    """Every commuting subset with product plus or minus the identity, shortest first."""
    limits.require_graph(len(words))
    vectors = gf2.to_ints(words.vectors())
    neighbours = gf2.to_ints(words.gram())
    if len(words) > _SAMPLE_ABOVE:
        _refuse_by_sampling(vectors, neighbours)
    kernel = gf2.dependencies(vectors)
    # Words in different components of the graph commute, so any union of their contexts is one.
    kernels = [_kernel_within(component, vectors) for component in _components(neighbours)]
    factors, count = _independent_sets(kernels, neighbours)
    # Those unions are all the contexts, unless the components' kernels fail to span the kernel.
    if sum(map(len, kernels)) < len(kernel):
        factors, count = _independent_sets([kernel], neighbours)
    if count * len(words) > 8 * limits.FILE_BYTES:
        raise InputError("So many contexts among so many observables are past the memory limit.")
    unions = [0]
    for cosets in factors:
        members = chain.from_iterable(_members(*coset) for coset in cosets)
        unions = [union | member for member in members for union in unions]
    return _in_order(gf2.from_ints(filter(None, unions), len(words)), len(words))


def _require_few(count: int) -> None:
    """Refuse more contexts than the limit. The count includes the empty set."""
    if count > limits.ALL_CONTEXTS + 1:
        raise InputError(
            f"These observables have more than {limits.ALL_CONTEXTS:,} contexts, which is the"
            " limit for listing all of them; try the lines alone."
        )


def _refuse_by_sampling(vectors: list[int], neighbours: list[int]) -> None:
    """Refuse early where random commuting sets alone hold too many contexts."""
    rng = random.Random(0)
    # A context is counted by a linear hash: the XOR of a random number for each of its vertices.
    # Equal hashes only make the count smaller, so it stays a lower bound.
    salt = [rng.getrandbits(60) for _ in vectors]
    found: set[int] = set()
    work = 0  # In units of one context counted. Choosing a vertex costs about 60 of them.
    while work < 3 * limits.ALL_CONTEXTS:
        chosen, allowed = 0, (1 << len(vectors)) - 1
        while allowed and chosen.bit_count() < _SAMPLE_SIZE:
            start = rng.randrange(allowed.bit_length())
            vertex = start + gf2.lowest_bit(allowed >> start)
            chosen |= 1 << vertex
            allowed &= ~(neighbours[vertex] | chosen)
        basis = _kernel_within(chosen, vectors)
        _require_few(2 ** len(basis))
        hashes = [reduce(xor, (salt[v] for v in gf2.ones(context))) for context in basis]
        found.update(_members(0, hashes))
        _require_few(len(found))
        work += 2 ** len(basis) + 60 * chosen.bit_count()


def _components(neighbours: list[int]) -> Iterator[int]:
    """The connected components of the graph, as sets of vertices."""
    rest = (1 << len(neighbours)) - 1
    while rest:
        component, frontier = 0, 1 << gf2.lowest_bit(rest)
        while frontier:
            component |= frontier
            frontier = reduce(or_, (neighbours[v] for v in gf2.ones(frontier))) & ~component
        rest ^= component
        yield component


def _kernel_within(vertices: int, vectors: list[int]) -> list[int]:
    """A basis of the members of the kernel that are subsets of these vertices."""
    space = gf2.Echelon()
    found = (space.add(vectors[vertex], 1 << vertex) for vertex in gf2.ones(vertices))
    return [tag for tag in found if tag is not None]


def _independent_sets(
    kernels: list[list[int]], neighbours: list[int]
) -> tuple[list[list[_Coset]], int]:
    """The independent sets in each kernel, and the product of their numbers, within the limit."""
    factors, total = [], 1
    for kernel in filter(None, kernels):
        cosets, count = [], 0
        for offset, basis in _independent_cosets(kernel, neighbours):
            cosets.append((offset, basis))
            count += 1 << len(basis)
            _require_few(total * count)
        factors.append(cosets)
        total *= count
    return factors, total


def _members(offset: int, basis: list[int]) -> list[int]:
    """The members of a coset."""
    members = [offset]
    for vector in basis:
        members += [member ^ vector for member in members]
    return members


def _in_order(sets: gf2.Packed, vertices: int) -> Hypergraph:
    """The sets as contexts: by size, and then in the lexicographic order of their vertices."""
    sizes = gf2.weights(sets)
    limits.require_listable(len(sets), int(sizes.sum()))
    # Of two sets, the earlier holds the first vertex in which they differ. Mirroring each byte and
    # reading big-endian makes vertex 0 the highest bit, and the complement puts such a set first.
    mirrored = np.packbits(np.unpackbits(np.arange(256, dtype=np.uint8)), bitorder="little")
    keys = ~mirrored[sets.view(np.uint8)].view(">u8")
    order = np.lexsort([*keys.T[::-1], sizes])
    blocks = np.array_split(order, 1 + len(sets) * vertices // _BITS_AT_ONCE)
    members = [np.nonzero(gf2.unpack(sets[b], vertices))[1].astype(np.int32) for b in blocks]
    offsets = np.concatenate([[0], np.cumsum(sizes[order])])
    return Hypergraph(vertices, offsets, np.concatenate(members))


def _linear_hashes(words: Words) -> gf2.Packed:
    """64 bits for each word, such that the hash of a product is the XOR of the hashes."""
    vectors = words.vectors()
    if vectors.shape[1] == 1:
        return vectors[:, 0]
    masks = np.random.default_rng(0).integers(0, 2**64, (64, vectors.shape[1]), np.uint64)
    return gf2.pack(np.stack([gf2.weights(vectors & mask) & 1 for mask in masks], axis=1))[:, 0]


def _independent_cosets(kernel: list[int], neighbours: list[int]) -> Iterator[_Coset]:
    """Split the independent sets in the kernel into disjoint cosets, by branching on vertices."""
    stack: list[_Coset | None] = [(0, kernel)]
    steps = 0
    while stack:
        if (coset := stack.pop()) is None:
            continue
        # If no edge joins two vertices that its members use, they are all independent.
        offset, basis = coset
        used = reduce(or_, basis, offset)
        vertex = next((v for v in gf2.ones(used) if neighbours[v] & used), None)
        if vertex is None:
            yield coset
            continue
        excluded = neighbours[vertex] & used
        # Each restriction passes over the basis. The two constants stand for the fixed costs.
        steps += (len(basis) + 24) * (excluded.bit_count() + 4)
        if steps > limits.ALL_STEPS:
            raise InputError(
                f"Finding all contexts among these observables takes more than {limits.ALL_STEPS:,}"
                " steps, which is the limit; try the lines alone."
            )
        # An independent set either lacks the vertex, or holds it and none of its neighbours.
        holding = _restricted(coset, vertex, holds=True)
        for neighbour in gf2.ones(excluded):
            if holding is None:
                break
            holding = _restricted(holding, neighbour, holds=False)
        stack += [_restricted(coset, vertex, holds=False), holding]


def _restricted(coset: _Coset, vertex: int, *, holds: bool) -> _Coset | None:
    """The members of the coset that hold the vertex, or those that do not; None for no members."""
    offset, basis = coset
    bit = 1 << vertex
    pivot = next((vector for vector in basis if vector & bit), None)
    offset_fits = bool(offset & bit) == holds
    if pivot is None:
        return coset if offset_fits else None
    basis = [vector ^ pivot if vector & bit else vector for vector in basis if vector != pivot]
    return (offset if offset_fits else offset ^ pivot), basis
