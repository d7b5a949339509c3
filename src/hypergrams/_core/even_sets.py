"""The *even sets* of a hypergraph: the sets of vertices that meet every context evenly.

They form a vector space over GF(2), the kernel of H, and each is held as an integer with a bit for
each vertex. Negating an assignment on one changes no context. In any labelling, the words that have
a given x or z bit form one.
"""

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.hypergraph import Hypergraph


def even_basis(contexts: Hypergraph) -> list[int]:
    """A basis. Most of a long list of contexts are sums of a few, so only a few are eliminated."""
    vertices = contexts.vertices
    rows, odd = gf2.Echelon(), np.arange(len(contexts))
    while True:
        for row in contexts.select(odd[:: 1 + len(odd) // (4 * vertices)]).rows():
            rows.add(row)
        basis = gf2.kernel((row for row, _ in rows.pivots.values()), vertices)
        held = gf2.transpose(gf2.from_ints(basis, vertices), vertices)
        meetings = np.bitwise_xor.reduceat(held[contexts.members], contexts.offsets[:-1])
        odd = np.flatnonzero(meetings.any(axis=1))
        if not len(odd):
            return basis


def as_bits(sets: list[int], vertices: int) -> Bits:
    """A row for each set, and a column for each vertex."""
    return gf2.unpack(gf2.from_ints(sets, vertices), vertices)


def action(basis: list[int], image: Indices, modulo: list[int] | None = None) -> Indices:
    """Where a symmetry takes each sum of these sets, if sums of `modulo` count as empty.

    A sum is numbered by its terms: bit k says whether it has `basis[k]`.
    """
    space = gf2.span(modulo or [])
    for k, even_set in enumerate(basis):
        space.add(even_set, 1 << k)
    moved = gf2.to_ints(gf2.pack(as_bits(basis, len(image))[:, image]))
    return gf2.all_sums(np.array([space.reduce(even_set)[1] for even_set in moved], np.int64))
