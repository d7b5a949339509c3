"""Climbing to a state whose Pauli expectations are as even in size as possible.

With f the signs of the expectations, the top eigenvalue of A is at least the sum of their sizes,
and its cube is nearly all of tr(A^3). Rounding off the corner of |t| makes that sum smooth enough
for gradient ascent with momentum, which costs transforms only and no matrix product.
"""

import math
from collections.abc import Callable

import numpy as np

from hypergrams._solve.searches.operator.arena import Arena
from hypergrams._solve.searches.operator.states import normalised
from hypergrams._solve.searches.operator.symmetry import Eigenspace
from hypergrams._solve.searches.operator.tables import State

_ROUND = 30
_STALLED = 3e-4
_ENTRIES_BETWEEN_POLLS = 1 << 25
_COMPILED_QUBITS = 4


class Climber:
    """Steps of gradient ascent in numpy."""

    def __init__(self, arena: Arena) -> None:
        self._transform, self._mask = arena.transform, arena.mask
        self._matrix = arena.transform.empty()

    def __call__(
        self, state: State, velocity: State, gain: float, rate: float, momentum: float, steps: int
    ) -> float:
        """Move `state` and `velocity` in place.

        A word responds with `gain` times its expectation, clipped at 1. Returns the last sum of
        response times expectation.
        """
        transform, total = self._transform, 0.0
        for _ in range(steps):
            expectations = transform.expectations(state)
            response = (gain * expectations).clip(-1, 1) * self._mask
            total = float(np.vdot(response, expectations))
            if total <= 0:
                break
            pull = transform.apply(transform.matrix(response, self._matrix, expectations), state)
            velocity *= momentum
            velocity += rate * (pull / total - state)
            state += velocity
            state /= np.vdot(state, state).real ** 0.5
        return total


class Ascent:
    """Climbs in one arena. *Evenness* is the mean size of an expectation over the most possible."""

    def __init__(self, arena: Arena, *, compiled: bool) -> None:
        self._arena = arena
        self._climb: Callable[[State, State, float, float, float, int], float]
        if compiled and arena.qubits >= _COMPILED_QUBITS:
            from hypergrams._solve.searches.operator.ascent_kernel import CompiledClimber

            self._climb = CompiledClimber(arena.mask)
        else:
            self._climb = Climber(arena)
        # The squared expectations of a pure state add up to the size, identity included.
        squares = {"elliptic": arena.size / 2 - 1, "subset": 1.5 * arena.points / arena.size}
        self._typical = math.sqrt(squares.get(arena.family.kind, arena.size - 1) / arena.points)

    def explore(
        self, state: State, sharpness: float, patience: int, within: Eigenspace | None = None
    ) -> tuple[State, float]:
        """Climb a smooth landscape until `patience` rounds in a row gain nothing."""
        state, velocity = normalised(state), np.zeros(len(state), np.complex64)
        best, idle = 0.0, 0
        while idle < patience:
            height = self._run(state, velocity, sharpness, 2.0, 0.9, _ROUND)
            if within is not None:
                # The gradient keeps the symmetry, but rounding errors can grow out of it.
                state, velocity = normalised(within.project(state)), within.project(velocity)
            best, idle = (height, 0) if height > best + _STALLED else (best, idle + 1)
        return state, self.evenness(state)

    def settle(self, state: State) -> tuple[State, float]:
        """Climb to the nearest peak of the sharp landscape."""
        state, velocity = normalised(state), np.zeros(len(state), np.complex64)
        for sharpness in (2.5, 5.0, 10.0):
            self._run(state, velocity, sharpness, 1.0, 0.75, 12)
        return state, self.evenness(state)

    def evenness(self, state: State) -> float:
        return self._run(state.copy(), np.zeros_like(state), 1e4, 0.0, 0.0, 1)

    def _run(
        self,
        state: State,
        velocity: State,
        sharpness: float,
        rate: float,
        momentum: float,
        steps: int,
    ) -> float:
        arena, total = self._arena, 0.0
        stride = max(1, _ENTRIES_BETWEEN_POLLS // arena.size**2)
        for done in range(0, steps, stride):
            arena.poll()
            count = min(stride, steps - done)
            total = self._climb(state, velocity, sharpness / self._typical, rate, momentum, count)
        return total / (arena.points * self._typical)
