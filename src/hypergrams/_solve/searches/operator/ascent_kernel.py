"""The ascent, compiled. It takes sixteen rows of a table at a time, and never forms a matrix."""

from typing import Any

import numpy as np

from hypergrams._base.jit import kernel
from hypergrams._solve.searches.operator.lanes import WIDTH, clip, load, spread, store
from hypergrams._solve.searches.operator.tables import State, Table


def _aligned(*shape: int) -> Table:
    """Zeros whose rows of lanes do not straddle cache lines."""
    length = int(np.prod(shape))
    block = np.zeros(length + WIDTH, np.float32)
    start = -block.ctypes.data % (4 * WIDTH) // 4
    return block[start : start + length].reshape(shape)


class CompiledClimber:
    """`ascent.Climber`, for four qubits or more."""

    def __init__(self, mask: Table) -> None:
        size = len(mask)
        self._mask = _aligned(size * size // WIDTH, WIDTH)
        self._mask.reshape(-1, size, WIDTH)[:] = mask.reshape(-1, WIDTH, size).transpose(0, 2, 1)
        # The padding keeps the seven arrays out of each other's cache sets.
        self._work = _aligned(7, size + 5, WIDTH)

    def __call__(
        self, state: State, velocity: State, gain: float, rate: float, momentum: float, steps: int
    ) -> float:
        parts, speeds = state.view(np.float32), velocity.view(np.float32)
        return _climb(parts, speeds, gain, rate, momentum, steps, self._mask, self._work)


@kernel
def _butterfly(rows: Any, first: int, stride: int) -> None:
    second, third, fourth = first + stride, first + 2 * stride, first + 3 * stride
    a, b, c, d = load(rows, first), load(rows, second), load(rows, third), load(rows, fourth)
    a, b, c, d = a + b, a - b, c + d, c - d
    store(rows, first, a + c)
    store(rows, second, b + d)
    store(rows, third, a - c)
    store(rows, fourth, b - d)


@kernel
def _transform(rows: Any, size: int) -> None:
    """The Walsh-Hadamard transform of each lane."""
    stride = 1
    while 4 * stride <= size:
        for block in range(0, size, 4 * stride):
            for row in range(block, block + stride):
                _butterfly(rows, row, stride)
        stride *= 4
    for row in range(size - stride):
        a, b = load(rows, row), load(rows, row + stride)
        store(rows, row, a + b)
        store(rows, row + stride, a - b)


@kernel
def _accumulate(parts: Any, gain: float, mask: Any, work: Any) -> float:
    """Sum the pull of every word into work[3:], and return the sum of response times expectation.

    Lane k of the pass at x handles the words with X part x + k.
    """
    size = len(parts) // 2
    rows, real, imag = work[0], work[1], work[2]
    near_real, near_imag, far_real, far_imag = work[3], work[4], work[5], work[6]
    total = 0.0
    for x in range(0, size, WIDTH):
        for r in range(size):
            a, b = parts[2 * r], parts[2 * r + 1]
            store(rows, r, load(real, r ^ x) * spread(a + b) + load(imag, r ^ x) * spread(b - a))
        _transform(rows, size)
        sums = spread(0.0)
        for z in range(size):
            expectation = load(rows, z)
            response = clip(expectation * spread(gain)) * load(mask, x // WIDTH * size + z)
            sums = sums + response * expectation
            store(rows, z, response)
        _transform(rows, size)
        for r in range(size):
            a, b, entry, far = parts[2 * r], parts[2 * r + 1], load(rows, r), r ^ x
            store(near_real, r, load(near_real, r) + entry * load(real, far))
            store(near_imag, r, load(near_imag, r) + entry * load(imag, far))
            store(far_real, far, load(far_real, far) + entry * spread(a + b))
            store(far_imag, far, load(far_imag, far) + entry * spread(b - a))
        store(rows, 0, sums)
        for lane in range(WIDTH):
            total += rows[0, lane]
    return total


@kernel
def _climb(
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
    total = 0.0
    for _ in range(steps):
        for r in range(size):
            for lane in range(WIDTH):
                work[1, r, lane] = parts[2 * (r ^ lane)]
                work[2, r, lane] = parts[2 * (r ^ lane) + 1]
            for array in range(3, 7):
                store(work[array], r, spread(0.0))
        total = _accumulate(parts, gain, mask, work)
        if total <= 0:
            break
        norm = 0.0
        for r in range(size):
            real = imag = np.float32(0)
            for lane in range(WIDTH):
                real += work[3, r, lane] - work[4, r, lane] + work[5, r ^ lane, lane]
                imag += work[3, r, lane] + work[4, r, lane] + work[6, r ^ lane, lane]
            for k, pull in ((2 * r, real), (2 * r + 1, imag)):
                speeds[k] = momentum * speeds[k] + rate * (pull / (2 * total) - parts[k])
                parts[k] += speeds[k]
                norm += parts[k] * parts[k]
        scale = 1 / np.sqrt(norm)
        for k in range(2 * size):
            parts[k] *= scale
    return total
