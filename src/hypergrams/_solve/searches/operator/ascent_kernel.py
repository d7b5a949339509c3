"""The gradient steps of `ascent.py`, compiled.

They never form a matrix. Sixteen rows of a table are handled at a time, one in each lane of a SIMD
vector, so the arrays in use stay in the cache. States are passed as `parts`: the real and imaginary
part of each amplitude in turn.
"""

from typing import Any

import numpy as np

from hypergrams._base.jit import helper, in_place
from hypergrams._solve.searches.operator.simd import LANES, broadcast, clip, load, store
from hypergrams._solve.searches.operator.tables import State, Table


def _aligned_zeros(*shape: int) -> Table:
    """Zeros that start at a multiple of a vector's size, so that none straddles two cache lines."""
    length = int(np.prod(shape))
    block = np.zeros(length + LANES, np.float32)
    start = (-block.ctypes.data // block.itemsize) % LANES
    return block[start : start + length].reshape(shape)


class CompiledGradientSteps:
    """`ascent.GradientSteps`, for four qubits or more: a table must have a row for each lane."""

    def __init__(self, mask: Table) -> None:
        size = len(mask)
        # For x a multiple of LANES, lane k of vector (x / LANES) * size + z is mask[x + k, z].
        self._mask = _aligned_zeros(size * size // LANES, LANES)
        self._mask.reshape(-1, size, LANES)[:] = mask.reshape(-1, LANES, size).transpose(0, 2, 1)
        # `_add_gradient` describes these seven arrays. Five vectors of padding keep them out of
        # each other's cache sets, which they would share if their length were a power of two.
        self._work = _aligned_zeros(7, size + 5, LANES)

    def __call__(
        self, state: State, velocity: State, gain: float, rate: float, momentum: float, steps: int
    ) -> float:
        parts, speeds = state.view(np.float32), velocity.view(np.float32)
        return _take_steps(parts, speeds, gain, rate, momentum, steps, self._mask, self._work)


@helper
def _butterfly(vectors: Any, first: int, stride: int) -> None:
    """Two stages of the transform on four vectors, which halves the loads and stores."""
    second, third, fourth = first + stride, first + 2 * stride, first + 3 * stride
    a, b = load(vectors, first), load(vectors, second)
    c, d = load(vectors, third), load(vectors, fourth)
    a, b, c, d = a + b, a - b, c + d, c - d
    store(vectors, first, a + c)
    store(vectors, second, b + d)
    store(vectors, third, a - c)
    store(vectors, fourth, b - d)


@helper
def _transform(vectors: Any, size: int) -> None:
    """The Walsh-Hadamard transform of each lane, in place."""
    stride = 1
    while 4 * stride <= size:
        for block in range(0, size, 4 * stride):
            for first in range(block, block + stride):
                _butterfly(vectors, first, stride)
        stride *= 4
    # An odd number of qubits leaves one stage. Otherwise the stride is the size, and none is left.
    for first in range(size - stride):
        a, b = load(vectors, first), load(vectors, first + stride)
        store(vectors, first, a + b)
        store(vectors, first + stride, a - b)


@helper
def _add_gradient(parts: Any, gain: float, mask: Any, work: Any) -> float:
    """Add up the terms of the gradient in `work`. Returns the sum of soft sign times expectation.

    Lane k of the pass at x handles the words with X part x + k, which is also x ^ k. They join
    amplitude r to amplitude r ^ x ^ k. With M the real matrix of the soft signs, `work` holds:

    - `rows`: scratch space for those rows of a table.
    - `real`, `imag`: amplitude r ^ k, in lane k of vector r. So one load at r ^ x fetches the
      partners of amplitude r for all the lanes.
    - `direct_re`, `direct_im`: every lane of vector r is a term of entry r of M times the state.
    - `adjoint_re`, `adjoint_im`: lane k of vector r is a term of entry r ^ k of (1 - i) M^T times
      the state.
    """
    size = len(parts) // 2
    rows, real, imag = work[0], work[1], work[2]
    direct_re, direct_im, adjoint_re, adjoint_im = work[3], work[4], work[5], work[6]
    total = 0.0
    for x in range(0, size, LANES):
        # Entry [r, r ^ x ^ k] of the real matrix of the projector onto the state.
        for r in range(size):
            a, b = parts[2 * r], parts[2 * r + 1]
            entry = load(real, r ^ x) * broadcast(a + b) + load(imag, r ^ x) * broadcast(b - a)
            store(rows, r, entry)
        # Transforming over the row index r, rather than the column, negates the words with an odd
        # number of Y. The soft sign is an odd function, so the second transform undoes that.
        _transform(rows, size)
        sums = broadcast(0.0)
        for z in range(size):
            expectation = load(rows, z)
            soft_sign = clip(expectation * broadcast(gain)) * load(mask, (x // LANES) * size + z)
            sums = sums + soft_sign * expectation
            store(rows, z, soft_sign)
        _transform(rows, size)
        # Lane k of `entry` is M[r, r ^ x ^ k], and (a + b) + i (b - a) is (1 - i)(a + i b).
        for r in range(size):
            a, b, entry, partner = parts[2 * r], parts[2 * r + 1], load(rows, r), r ^ x
            store(direct_re, r, load(direct_re, r) + entry * load(real, partner))
            store(direct_im, r, load(direct_im, r) + entry * load(imag, partner))
            store(adjoint_re, partner, load(adjoint_re, partner) + entry * broadcast(a + b))
            store(adjoint_im, partner, load(adjoint_im, partner) + entry * broadcast(b - a))
        # The lanes of a vector can be read only from memory.
        store(rows, 0, sums)
        for lane in range(LANES):
            total += rows[0, lane]
    return total


@in_place
def _take_steps(
    parts: Any,
    speeds: Any,
    gain: float,
    rate: float,
    momentum: float,
    steps: int,
    mask: Any,
    work: Any,
) -> float:
    size = len(parts) // 2
    real, imag = work[1], work[2]
    direct_re, direct_im, adjoint_re, adjoint_im = work[3], work[4], work[5], work[6]
    total = 0.0
    for _ in range(steps):
        for r in range(size):
            for lane in range(LANES):
                real[r, lane] = parts[2 * (r ^ lane)]
                imag[r, lane] = parts[2 * (r ^ lane) + 1]
            for terms in (direct_re, direct_im, adjoint_re, adjoint_im):
                store(terms, r, broadcast(0.0))
        total = _add_gradient(parts, gain, mask, work)
        if total <= 0:
            break
        squared_norm = 0.0
        for r in range(size):
            # Entry r of (1 + i) M + (1 - i) M^T times the state, which is twice the gradient.
            re = im = np.float32(0)
            for lane in range(LANES):
                re += direct_re[r, lane] - direct_im[r, lane] + adjoint_re[r ^ lane, lane]
                im += direct_re[r, lane] + direct_im[r, lane] + adjoint_im[r ^ lane, lane]
            for k, doubled in ((2 * r, re), (2 * r + 1, im)):
                speeds[k] = momentum * speeds[k] + rate * (doubled / (2 * total) - parts[k])
                parts[k] += speeds[k]
                squared_norm += parts[k] * parts[k]
        scale = 1 / np.sqrt(squared_norm)
        for k in range(2 * size):
            parts[k] *= scale
    return total
