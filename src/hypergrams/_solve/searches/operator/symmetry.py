"""An eigenspace of a Clifford of small order, to climb within.

The best peaks tend to be symmetric, and their basins are far wider inside such a space.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.points import anticommute
from hypergrams._solve.searches.operator import states
from hypergrams._solve.searches.operator.arena import Arena
from hypergrams._solve.searches.operator.tables import State

# Small odd orders give the best peaks, though most products have an even one.
_LARGEST_ORDER = 36
_EVEN_CHANCE = 0.1


class Eigenspace:
    """It depends on the family and the seed alone, so a later step can return to it."""

    def __init__(self, arena: Arena, seed: int) -> None:
        rng = np.random.default_rng(seed)
        words, whole, order = _choose(arena, rng)
        self._real = arena.real
        self._matrix = _power(arena, _unitary(arena, words), whole // order)
        # That power permutes the words with this order, so twice it gives a multiple of 1.
        self._period = 2 * order
        images = self._images(states.random_state(arena.size, rng), self._period + 1)
        turn = np.angle(np.vdot(images[0], images[-1])) / self._period
        times = np.arange(self._period)
        phases = np.exp(-1j * np.outer(turn + 2 * np.pi * times / self._period, times))
        present = np.linalg.norm(phases @ images[:-1], axis=1) > 0.02 * self._period
        self._phases = (rng.choice(phases[present]) / self._period).astype(np.complex64)

    def project(self, state: State) -> State:
        projected: State = self._phases @ self._images(state, self._period)
        return projected.real.astype(np.complex64) if self._real else projected

    def _images(self, state: State, count: int) -> NDArray[np.complex64]:
        images = [state]
        while len(images) < count:
            images.append(self._matrix @ images[-1])
        return np.array(images)


def _choose(arena: Arena, rng: np.random.Generator) -> tuple[list[int], int, int]:
    """Transvections, the order of their product, and the order of the power of it to use."""
    while True:
        words = [_keeping_word(arena, rng) for _ in range(2 * arena.qubits + rng.integers(1, 4))]
        moves = _moves(arena.qubits, words)
        for order in rng.permutation(np.arange(2, _LARGEST_ORDER + 1)).tolist():
            chance = 3 / order * (1 if order % 2 else _EVEN_CHANCE)
            if len(moves) % order or rng.random() > chance:
                continue
            # Most powers fix most qubits, and then give little more than a tensor product.
            if len(gf2.span(moves[len(moves) // order].tolist())) >= arena.qubits:
                return words, len(moves), order


def _keeping_word(arena: Arena, rng: np.random.Generator) -> int:
    """A transvection keeps a quadric when its word is off the quadric."""
    while True:
        word = states.random_point(arena.qubits, rng)
        if arena.family.kind == "lines" or not arena.mask.flat[word]:
            return word


def _moves(qubits: int, words: list[int]) -> list[Indices]:
    """What each distinct power of the product of these transvections adds to the basis points."""
    bits = np.arange(2 * qubits)
    images = basis = 1 << bits
    for word in words:
        images = images ^ word * anticommute(qubits, images, word)
    step = power = images >> bits[:, None] & 1
    moves = [0 * basis]
    while (move := basis @ power ^ basis).any():
        moves.append(move)
        power = power @ step & 1
    return moves


def _unitary(arena: Arena, words: list[int]) -> NDArray[np.complex64]:
    """The transpose is built, since states are rotated along their last axis."""
    matrix = np.eye(arena.size, dtype=np.complex64)
    for word in words:
        arena.poll()
        matrix = states.rotate(word, matrix)
    return np.ascontiguousarray(matrix.T)


def _power(arena: Arena, matrix: NDArray[np.complex64], exponent: int) -> NDArray[np.complex64]:
    result = matrix
    for bit in f"{exponent:b}"[1:]:
        result = arena.multiply(result, result, np.empty_like(result))
        if bit == "1":
            result = arena.multiply(result, matrix, np.empty_like(result))
    return result
