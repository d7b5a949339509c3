"""Sets as the bits of 64-bit integers, and random bits, inside kernels.

Two idioms recur: `mask & -mask` is the lowest one alone, and `mask &= mask - 1` clears it.
"""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from hypergrams._base.jit import kernel

Ints = NDArray[np.int64]

# Knuth's linear congruential generator, modulo 2^64 by overflow. Only its high bits are good.
MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407


@intrinsic  # type: ignore[untyped-decorator]
def popcount(_context: Any, _value: Any) -> Any:
    """The number of ones in a 64-bit integer, in one instruction."""
    return types.int64(types.int64), lambda _c, builder, _s, arguments: builder.ctpop(arguments[0])


@kernel
def lowest(mask: int) -> int:
    """The position of the lowest one, found by counting the bits below it."""
    return int(popcount((mask & -mask) - 1))


@kernel
def random_mask(bits: int) -> int:
    """So many random bits, of which any above the 62nd are zero."""
    high, low = np.random.randint(0, 1 << 31), np.random.randint(0, 1 << 31)
    return ((high << 31) | low) & ((1 << bits) - 1)


@kernel
def next_noise(noise: int) -> int:
    """Random bits for breaking ties, far cheaper than those of `np.random`."""
    return noise * MULTIPLIER + _INCREMENT
