"""State vectors, and the Pauli and Clifford operators that act on them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._core.line_counts import is_elliptic
from hypergrams._solve.searches.operator.spaces import LineSpace
from hypergrams._solve.searches.operator.tables import State, Table, Transform, hadamard


def qubits_of(state: State) -> int:
    return len(state).bit_length() - 1


def normalised(vector: NDArray[Any]) -> State:
    """A new unit vector, or zeros from zeros."""
    return np.asarray(vector / max(float(np.linalg.norm(vector)), 1e-20), np.complex64)


def random_state(size: int, rng: np.random.Generator, *, real: bool = False) -> State:
    parts = rng.standard_normal(2 * size)
    return normalised(parts[:size] if real else parts.view(np.complex128))


def random_phase(rng: np.random.Generator) -> complex:
    return complex(np.exp(2j * np.pi * rng.random()))


def random_point(qubits: int, rng: np.random.Generator) -> int:
    return int(rng.integers(1, 4**qubits))


def real_part(state: State) -> State:
    """The normalised real part, under the global phase that makes it largest."""
    return normalised((state * np.exp(-0.5j * np.angle(state @ state))).real)


def pauli(point: int, state: State) -> State:
    """The word at a point, times a state, or times each row of an array of them."""
    x, z = divmod(point, state.shape[-1])
    # The word is i^(#Y) X^x Z^z, so amplitude r comes from c = r ^ x, with the sign (-1)^(z.c).
    source = np.arange(state.shape[-1]) ^ x
    phase = 1j ** ((x & z).bit_count() % 4)
    phases = np.array([phase, -phase], np.complex64).take(np.bitwise_count(source & z) & 1)
    result: State = state.take(source, axis=-1) * phases
    return result


def rotate(point: int, state: State, angle: float = np.pi / 4) -> State:
    """exp(i angle P) times a state, for the word P at a point.

    The default is a Clifford, the *transvection* at the point. It multiplies by P the words that
    anticommute with P, and fixes the rest.
    """
    result: State = float(np.cos(angle)) * state + 1j * float(np.sin(angle)) * pauli(point, state)
    return result


def scramble(state: State, rng: np.random.Generator) -> State:
    """The image under a random Clifford."""
    qubits = qubits_of(state)
    for _ in range(2 * qubits + 1):
        state = rotate(random_point(qubits, rng), state)
    return state


def move_quadric(state: State, base: int, new_base: int) -> State:
    """The image under a Clifford that takes one quadric to another of the same kind."""
    return rotate(base ^ new_base, state)


def heaviest_base(weights: Table, space: LineSpace, rng: np.random.Generator) -> int:
    """The base point of the quadric of this kind that holds the most weight, ties at random."""
    transform, y_signs = Transform(space.qubits), hadamard(len(weights))
    # A word v is on the quadric when #Y(v) + <base, v> is even, and `y_signs` is (-1)^#Y. So weight
    # on the quadric less weight off it, for every base point, is one transform along both axes.
    balance = transform.rows(weights * y_signs, transform.empty())
    balance = transform.rows(np.ascontiguousarray(balance.T), balance)
    # A base point with an odd number of Y gives an elliptic quadric.
    balance[(y_signs < 0) != (space.kind == "elliptic")] = -np.inf
    best = balance.max()
    return int(rng.choice(np.flatnonzero(balance >= best - 1e-3 * abs(best))))


def random_base(space: LineSpace, rng: np.random.Generator) -> int:
    """The base point of a random quadric of this kind."""
    while True:
        x, z = rng.integers(2**space.qubits, size=2).tolist()
        base: int = (x << space.qubits) | z
        if is_elliptic(space.qubits, base) == (space.kind == "elliptic"):
            return base
