"""The moves that make a starting state out of states in the pools."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from hypergrams._solve.searches.operator import states
from hypergrams._solve.searches.operator.arena import Arena
from hypergrams._solve.searches.operator.family import Family
from hypergrams._solve.searches.operator.tables import State, Transform


class Parent(NamedTuple):
    family: Family
    state: State


Source = Literal["own", "sibling", "smaller", "larger", "left", "right"]
"""The pool that a parent comes from. The sizes of left and right add up to the child's."""


class Move(NamedTuple):
    make: Callable[..., State]
    sources: tuple[Source, ...]
    weight: float


def start(name: str, parents: tuple[Parent, ...], arena: Arena) -> State:
    """The state that a move makes, with a little noise to take it off any saddle."""
    state = MOVES[name].make(arena, *(_draw(parent, arena) for parent in parents))
    state = states.real_part(state) if arena.real else states.normalised(state)
    return state + 0.03 * _fresh(arena)


def _draw(parent: Parent, arena: Arena) -> State:
    """A random state with the same expectations on the parent's own points."""
    family, state = parent
    if family.kind == "elliptic":
        # Time reversal fixes every word of the quadric, so the top eigenspace is a plane.
        first, second = states.random_state(2, arena.rng)
        state = first * state + second * states.pauli(family.base, state.conj())
    if arena.family.kind == "subset" and family.kind != "subset" and family.qubits == arena.qubits:
        return _aim(family, state, arena)
    return state


def _aim(family: Family, state: State, arena: Arena) -> State:
    """Turn a whole family's state at random, with its quadric over most of the subset."""
    if family.kind == "lines":
        return states.scramble(state, arena.rng)
    base = family.base
    route = [states.random_base(family, arena.rng) for _ in range(2 * family.qubits)]
    for next_base in [*route, states.heaviest_base(arena.mask, family, arena.rng)]:
        state, base = states.move_quadric(state, base, next_base), next_base
    return state


def _restrict(arena: Arena, state: State, *, best: float = 1.0) -> State:
    """Bring a quadric to the standard one: with chance `best` the heaviest, else a random one."""
    family = arena.family
    if family.kind not in ("elliptic", "hyperbolic"):
        return state
    if arena.rng.random() < best:
        sizes = np.abs(arena.transform.expectations(state))
        base = states.heaviest_base(sizes, family, arena.rng)
    else:
        base = states.random_base(family, arena.rng)
    return states.move_quadric(state, base, family.base)


def _some_word(arena: Arena, state: State) -> int:
    """A random point, or half the time one whose expectation stands out: a flaw of the state."""
    qubits = states.qubits_of(state)
    if arena.rng.random() < 0.5:
        return states.random_point(qubits, arena.rng)
    transform = arena.transform if qubits == arena.qubits else Transform(qubits)
    sizes = np.abs(transform.expectations(state)).ravel()[1:]
    return 1 + int(arena.rng.choice(np.flatnonzero(sizes >= 0.7 * sizes.max())))


def _fresh(arena: Arena) -> State:
    return states.random_state(arena.size, arena.rng, real=arena.real)


def _again(arena: Arena, state: State) -> State:
    return state


def _kick(arena: Arena, state: State) -> State:
    return state + arena.rng.uniform(0.6, 1.6) * _fresh(arena)


def _twist(arena: Arena, state: State) -> State:
    """Rotate about a few words, by angles that no Clifford has."""
    for _ in range(arena.rng.integers(1, 4)):
        state = states.rotate(_some_word(arena, state), state, arena.rng.uniform(0.2, 0.6))
    return _restrict(arena, state)


def _reflect(arena: Arena, state: State) -> State:
    """Change the phase of a quarter or an eighth of the amplitudes, in a random Clifford basis."""
    state = states.scramble(state, arena.rng)
    state[: len(state) >> int(arena.rng.integers(2, 4))] *= 1j ** int(arena.rng.integers(1, 4))
    return _restrict(arena, state)


def _blend(arena: Arena, state: State, other: State) -> State:
    return _restrict(arena, state + states.random_phase(arena.rng) * other)


def _convert(arena: Arena, state: State) -> State:
    return _restrict(arena, state, best=0.5)


def _realify(arena: Arena, state: State) -> State:
    state = states.random_phase(arena.rng) * state
    doubled = np.concatenate([state.real, state.imag]).astype(np.complex64)
    return doubled if arena.real else _convert(arena, doubled)


def _project(arena: Arena, state: State) -> State:
    """Measure a word and drop a qubit. For an imaginary word this undoes `_realify`."""
    qubits = arena.qubits + 1
    word, last_z = _some_word(arena, state), arena.size
    while not word >> qubits & last_z:
        turn = states.random_point(qubits, arena.rng)
        if (word & (turn >> qubits | turn % len(state) << qubits)).bit_count() % 2:
            state, word = states.rotate(turn, state), word ^ turn
    # The word now anticommutes with Z on the last qubit, so one transvection makes it that Z.
    halves = states.rotate(word ^ last_z, state).reshape(2, -1)
    return _restrict(arena, halves[arena.rng.integers(2)])


def _tensor(arena: Arena, left: State, right: State) -> State:
    return _restrict(arena, np.outer(left, right).ravel())


def _entangle(arena: Arena, left: State, right: State, left_2: State, right_2: State) -> State:
    """The sum of two tensor products."""
    second = states.random_phase(arena.rng) * np.outer(left_2, right_2)
    return _restrict(arena, (np.outer(left, right) + second).ravel())


def _couple(arena: Arena, left: State, right: State) -> State:
    """A tensor product plus its own image under a word, or under conjugation and a word."""
    product = np.outer(left, right).ravel()
    image = product.conj() if arena.rng.random() < 0.5 else product
    image = states.pauli(states.random_point(arena.qubits, arena.rng), image)
    return _restrict(arena, product + states.random_phase(arena.rng) * image)


MOVES = {
    "fresh": Move(_fresh, (), 1.0),
    "again": Move(_again, ("own",), 0.3),
    "kick": Move(_kick, ("own",), 0.7),
    "twist": Move(_twist, ("own",), 1.5),
    "reflect": Move(_reflect, ("own",), 1.0),
    "blend": Move(_blend, ("own", "own"), 0.7),
    "convert": Move(_convert, ("sibling",), 3.0),
    "realify": Move(_realify, ("smaller",), 1.0),
    "project": Move(_project, ("larger",), 1.5),
    "tensor": Move(_tensor, ("left", "right"), 1.5),
    "entangle": Move(_entangle, ("left", "right", "left", "right"), 1.5),
    "couple": Move(_couple, ("left", "right"), 1.5),
}
