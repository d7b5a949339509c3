"""Finding the contexts among bare words."""

import random
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import chain
from math import prod
from operator import or_, xor

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._core.hypergraph import Hypergraph

_SAMPLE_FROM = 150
_SAMPLE_SIZE = 512
_BLOCK_BITS = 1 << 24

_Coset = tuple[int, list[int]]
"""Sets of vertices: the first one, plus any sum of the others."""


def lines_among(words: Words) -> Hypergraph:
    """Every commuting triple with product plus or minus the identity. Words may repeat."""
    limits.require_graph(len(words))
    vectors = gf2.to_ints(words.vectors())
    vertices_of = defaultdict(list)
    for vertex, vector in enumerate(vectors):
        vertices_of[vector].append(vertex)
    # A linear digest finds the pairs whose sum may be present, without a Python step for each.
    digests = _linear_digests(words)
    known = np.unique(digests)
    lines: list[tuple[int, int, int]] = []
    for first in range(len(words)):
        sums = digests[first + 1 :] ^ digests[first]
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
    if len(words) > _SAMPLE_FROM:
        _sample(vectors, neighbours)
    kernel = gf2.dependencies(vectors)
    # Parts of the graph commute with each other, so their contexts multiply.
    kernels = [_kernel_within(part, vectors) for part in _parts(neighbours)]
    factors = _factors(kernels, neighbours)
    if sum(map(len, kernels)) < len(kernel):
        factors = _factors([kernel], neighbours)
    if prod(_size(cosets) for cosets in factors) * len(words) > 8 * limits.FILE_BYTES:
        raise InputError("So many contexts among so many observables are past the memory limit.")
    found = [0]
    for cosets in factors:
        found = [a | b for b in chain.from_iterable(map(_members, cosets)) for a in found]
    return _in_order(gf2.from_ints(filter(None, found), len(words)), len(words))


def _require_few(count: int) -> None:
    """The count includes the empty set."""
    if count > limits.ALL_CONTEXTS + 1:
        raise InputError(
            f"These observables have more than {limits.ALL_CONTEXTS:,} contexts, which is the"
            " limit for listing all of them; try the lines alone."
        )


def _sample(vectors: list[int], neighbours: list[int]) -> None:
    """Refuse early where random commuting sets alone hold too many contexts."""
    rng = random.Random(0)
    salt = [rng.getrandbits(60) for _ in vectors]
    found: set[int] = set()
    work = 0
    while work < 3 * limits.ALL_CONTEXTS:
        chosen, rest = 0, (1 << len(vectors)) - 1
        while rest and chosen.bit_count() < _SAMPLE_SIZE:
            start = rng.randrange(rest.bit_length())
            vertex = start + gf2.lowest_bit(rest >> start)
            chosen |= 1 << vertex
            rest &= ~(neighbours[vertex] | chosen)
        basis = _kernel_within(chosen, vectors)
        _require_few(1 << len(basis))
        # Equal digests only make the count smaller, so it stays a lower bound.
        found.update(
            _members(
                (0, [reduce(xor, map(salt.__getitem__, gf2.ones(vector))) for vector in basis])
            )
        )
        _require_few(len(found))
        work += (1 << len(basis)) + 60 * chosen.bit_count()


def _parts(neighbours: list[int]) -> Iterator[int]:
    """The connected components of the graph, as sets of vertices."""
    rest = (1 << len(neighbours)) - 1
    while rest:
        part = new = rest & -rest
        while new := reduce(or_, (neighbours[v] for v in gf2.ones(new)), 0) & ~part:
            part |= new
        rest ^= part
        yield part


def _kernel_within(part: int, vectors: list[int]) -> list[int]:
    space = gf2.Echelon()
    found = (space.add(vectors[vertex], 1 << vertex) for vertex in gf2.ones(part))
    return [tag for tag in found if tag is not None]


def _factors(kernels: list[list[int]], neighbours: list[int]) -> list[list[_Coset]]:
    """The independent sets in each kernel, unless their product is past the limit."""
    factors, total = [], 1
    for kernel in filter(None, kernels):
        cosets, count = [], 0
        for coset in _commuting_cosets(kernel, neighbours):
            cosets.append(coset)
            count += 1 << len(coset[1])
            _require_few(total * count)
        factors.append(cosets)
        total *= count
    return factors


def _size(cosets: list[_Coset]) -> int:
    return sum(1 << len(basis) for _, basis in cosets)


def _members(coset: _Coset) -> list[int]:
    members = [coset[0]]
    for vector in coset[1]:
        members += [member ^ vector for member in members]
    return members


def _in_order(sets: gf2.Packed, vertices: int) -> Hypergraph:
    """By size, and then as words in a dictionary: the set with the first lone vertex leads."""
    sizes = gf2.weights(sets)
    limits.require_listable(len(sets), int(sizes.sum()))
    mirrored = np.packbits(np.unpackbits(np.arange(256, dtype=np.uint8)), bitorder="little")
    keys = ~mirrored[sets.view(np.uint8)].view(">u8")
    order = np.lexsort([*keys.T[::-1], sizes])
    blocks = np.array_split(order, 1 + len(sets) * vertices // _BLOCK_BITS)
    members = [np.nonzero(gf2.unpack(sets[b], vertices))[1].astype(np.int32) for b in blocks]
    offsets = np.concatenate([[0], np.cumsum(sizes[order])])
    return Hypergraph(vertices, offsets, np.concatenate(members))


def _linear_digests(words: Words) -> gf2.Packed:
    vectors = words.vectors()
    if vectors.shape[1] == 1:
        return vectors[:, 0]
    masks = np.random.default_rng(0).integers(0, 2**64, (64, vectors.shape[1]), np.uint64)
    return gf2.pack(np.stack([gf2.weights(vectors & mask) & 1 for mask in masks], axis=1))[:, 0]


def _commuting_cosets(kernel: list[int], neighbours: list[int]) -> Iterator[_Coset]:
    """Split the independent sets in the kernel into disjoint cosets, by branching on vertices."""
    stack: list[_Coset | None] = [(0, kernel)]
    steps = 0
    while stack:
        if (coset := stack.pop()) is None:
            continue
        support = reduce(or_, coset[1], coset[0])
        vertex = next((v for v in gf2.ones(support) if neighbours[v] & support), None)
        if vertex is None:
            yield coset
            continue
        steps += (len(coset[1]) + 24) * (4 + (neighbours[vertex] & support).bit_count())
        if steps > limits.ALL_STEPS:
            raise InputError(
                f"Finding all contexts among these observables takes more than {limits.ALL_STEPS:,}"
                " steps, which is the limit; try the lines alone."
            )
        stack.append(_fix(coset, vertex, 0))
        coset = _fix(coset, vertex, 1)
        for neighbour in gf2.ones(neighbours[vertex] & support):
            coset = coset and _fix(coset, neighbour, 0)
        stack.append(coset)


def _fix(coset: _Coset, vertex: int, value: int) -> _Coset | None:
    """The members of the coset that hold the vertex, or those that do not."""
    offset, basis = coset
    bit = 1 << vertex
    pivot = next((vector for vector in basis if vector & bit), 0)
    if offset >> vertex & 1 != value:
        if not pivot:
            return None
        offset ^= pivot
    if pivot:
        basis = [v ^ pivot if v & bit else v for v in basis if v != pivot]
    return offset, basis
