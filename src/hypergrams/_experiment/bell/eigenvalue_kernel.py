"""A sum of Pauli words times a vector."""

from typing import Any

from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Indices
from hypergrams._base.jit import kernel


@kernel
def apply_terms(
    flips: Indices,
    diagonals: NDArray[Any],
    x: Indices,
    z: Indices,
    factors: NDArray[Any],
    vector: NDArray[Any],
    product: NDArray[Any],
) -> None:
    """Add to `product` the terms on `vector`: X^flip times a diagonal, or factor X^x Z^z."""
    for k in range(len(flips)):
        flip, diagonal = flips[k], diagonals[k]
        for index in range(len(vector)):
            product[index ^ flip] += diagonal[index] * vector[index]
    for k in range(len(x)):
        flip, mask, factor = x[k], z[k], factors[k]
        for index in range(len(vector)):
            # Folding the shared bits in halves leaves their parity in the lowest bit.
            shared = index & mask
            for shift in (16, 8, 4, 2, 1):
                shared ^= shared >> shift
            product[index ^ flip] += (1 - 2 * (shared & 1)) * factor * vector[index]
