"""The moves: each makes the start of an ascent out of its *parents*, which are states in pools."""

from collections.abc import Callable
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from hypergrams._algebra.points import anticommute
from hypergrams._solve.searches.operator import states
from hypergrams._solve.searches.operator.spaces import LineSpace
from hypergrams._solve.searches.operator.tables import State, Transform
from hypergrams._solve.searches.operator.workspace import Workspace


class Parent(NamedTuple):
    space: LineSpace
    state: State


Source = Literal["own", "sibling", "smaller", "larger", "left", "right"]
"""The pool that a parent comes from.

A sibling is another space on as many qubits. Smaller and larger differ by one qubit. Left and right
are the factors of a tensor product, so their qubits add up to those of the new state.
"""


class Move(NamedTuple):
    """`make` takes the workspace and a state for each source. `weight` is its prior chance."""

    make: Callable[..., State]
    sources: tuple[Source, ...]
    weight: float


def starting_state(move: str, parents: tuple[Parent, ...], workspace: Workspace) -> State:
    """The state that a move makes, with a little noise to take it off any saddle point."""
    state = MOVES[move].make(workspace, *(_variant(workspace, parent) for parent in parents))
    state = states.real_part(state) if workspace.real else states.normalised(state)
    return state + 0.03 * noise(workspace)


def noise(workspace: Workspace) -> State:
    """A random state of the workspace."""
    return states.random_state(workspace.size, workspace.rng, real=workspace.real)


def _variant(workspace: Workspace, parent: Parent) -> State:
    """A random state that is as good as the parent, for the parent's own space."""
    (space, state), rng = parent, workspace.rng
    if space.kind == "elliptic":
        # Time reversal fixes every word of the quadric, so the top eigenspace is a plane.
        first, second = states.random_state(2, rng)
        state = first * state + second * states.pauli(space.base, state.conj())
    subset = LineSpace("subset", space.qubits)
    if workspace.space != subset or space == subset:
        return state
    # A subset takes a polar space's state under a random Clifford. For a quadric, the last of the
    # transvections brings it to where it covers most of the subset.
    if space.kind == "lines":
        return states.scramble(state, rng)
    bases = [space.base, *(states.random_base(space, rng) for _ in range(2 * space.qubits))]
    bases.append(states.heaviest_base(workspace.mask, space, rng))
    for base, next_base in pairwise(bases):
        state = states.move_quadric(state, base, next_base)
    return state


def _align(workspace: Workspace, state: State, *, heaviest_chance: float = 1.0) -> State:
    """If the space is a quadric, the image of the state under a Clifford that takes another to it.

    That other quadric is the one with the largest expectations, or else a random one.
    """
    space, rng = workspace.space, workspace.rng
    if space.kind not in ("elliptic", "hyperbolic"):
        return state
    if rng.random() < heaviest_chance:
        base = states.heaviest_base(np.abs(workspace.transform.expectations(state)), space, rng)
    else:
        base = states.random_base(space, rng)
    return states.move_quadric(state, base, space.base)


def _choose_word(workspace: Workspace, state: State) -> int:
    """A random point, or half the time one whose large expectation makes the state uneven."""
    qubits = states.qubits_of(state)
    if workspace.rng.random() < 0.5:
        return states.random_point(qubits, workspace.rng)
    transform = workspace.transform if qubits == workspace.qubits else Transform(qubits)
    sizes = np.abs(transform.expectations(state)).ravel()[1:]  # Without the identity.
    return 1 + int(workspace.rng.choice(np.flatnonzero(sizes >= 0.7 * sizes.max())))


def _repeat(workspace: Workspace, state: State) -> State:
    return state


def _perturb(workspace: Workspace, state: State) -> State:
    return state + workspace.rng.uniform(0.6, 1.6) * noise(workspace)


def _rotate(workspace: Workspace, state: State) -> State:
    """Rotate about a few words, by angles that no Clifford has."""
    rng = workspace.rng
    for _ in range(rng.integers(1, 4)):
        state = states.rotate(_choose_word(workspace, state), state, angle=rng.uniform(0.2, 0.6))
    return _align(workspace, state)


def _rephase(workspace: Workspace, state: State) -> State:
    """Change the phase of a quarter or an eighth of the amplitudes, in a random Clifford basis."""
    state = states.scramble(state, workspace.rng)
    changed = len(state) // 2 ** int(workspace.rng.integers(2, 4))
    state[:changed] *= 1j ** int(workspace.rng.integers(1, 4))
    return _align(workspace, state)


def _superpose(workspace: Workspace, state: State, other: State) -> State:
    return _align(workspace, state + states.random_phase(workspace.rng) * other)


def _convert(workspace: Workspace, state: State) -> State:
    return _align(workspace, state, heaviest_chance=0.5)


def _realify(workspace: Workspace, state: State) -> State:
    """The real state (Re, Im), which has one qubit more."""
    state = states.random_phase(workspace.rng) * state
    doubled = np.concatenate([state.real, state.imag]).astype(np.complex64)
    return doubled if workspace.real else _convert(workspace, doubled)


def _project(workspace: Workspace, state: State) -> State:
    """Measure a word and drop a qubit. For an imaginary word this undoes `_realify`."""
    qubits, word = workspace.qubits + 1, _choose_word(workspace, state)
    last_z = 1 << (qubits - 1)
    last_x = last_z << qubits
    # Apply transvections until the word has X or Y on the last qubit.
    while not word & last_x:
        centre = states.random_point(qubits, workspace.rng)
        if anticommute(qubits, np.asarray(word), centre):
            state, word = states.rotate(centre, state), word ^ centre
    # It then anticommutes with Z on the last qubit, so one more makes it that Z.
    outcomes = states.rotate(word ^ last_z, state).reshape(2, -1)
    return _align(workspace, outcomes[workspace.rng.integers(2)])


def _tensor(workspace: Workspace, left: State, right: State) -> State:
    return _align(workspace, np.outer(left, right).ravel())


def _entangle(workspace: Workspace, a: State, b: State, c: State, d: State) -> State:
    """The sum of two tensor products, a with b and c with d."""
    return _superpose(workspace, np.outer(a, b).ravel(), np.outer(c, d).ravel())


def _couple(workspace: Workspace, left: State, right: State) -> State:
    """A tensor product plus its own image under a word, or under conjugation and a word."""
    product = np.outer(left, right).ravel()
    image = product.conj() if workspace.rng.random() < 0.5 else product
    image = states.pauli(states.random_point(workspace.qubits, workspace.rng), image)
    return _superpose(workspace, product, image)


MOVES = {
    "noise": Move(noise, (), 1.0),
    "repeat": Move(_repeat, ("own",), 0.3),
    "perturb": Move(_perturb, ("own",), 0.7),
    "rotate": Move(_rotate, ("own",), 1.5),
    "rephase": Move(_rephase, ("own",), 1.0),
    "superpose": Move(_superpose, ("own", "own"), 0.7),
    "convert": Move(_convert, ("sibling",), 3.0),
    "realify": Move(_realify, ("smaller",), 1.0),
    "project": Move(_project, ("larger",), 1.5),
    "tensor": Move(_tensor, ("left", "right"), 1.5),
    "entangle": Move(_entangle, ("left", "right", "left", "right"), 1.5),
    "couple": Move(_couple, ("left", "right"), 1.5),
}
