"""Gradient ascent to a state whose Pauli expectations are as even in size as possible.

With f the signs of the expectations t, the top eigenvalue of A is at least the sum of |t|, and its
cube is nearly all of tr(A^3). The derivative of |t| is the sign of t. Putting in its place the
*soft sign*, gain * t clipped to [-1, 1], makes the sum smooth enough for gradient ascent with
momentum, which costs transforms only and no matrix product.

The *evenness* of a state is the mean of |t| over the points, divided by the root mean square. It is
1 if all have one size. The *sharpness* of an ascent is its gain times that root mean square.
"""

import math
from collections.abc import Callable

import numpy as np

from hypergrams._solve.searches.operator.eigenspace import Eigenspace
from hypergrams._solve.searches.operator.states import normalised
from hypergrams._solve.searches.operator.tables import State
from hypergrams._solve.searches.operator.workspace import Workspace

COMPILED_FROM_QUBITS = 4
_LEAST_PROGRESS = 3e-4
_ENTRIES_BETWEEN_POLLS = 2**25


class GradientSteps:
    """Steps of gradient ascent in numpy."""

    def __init__(self, workspace: Workspace) -> None:
        self._transform, self._mask = workspace.transform, workspace.mask
        self._matrix = workspace.transform.empty()

    def __call__(
        self, state: State, velocity: State, gain: float, rate: float, momentum: float, steps: int
    ) -> float:
        """Move `state` and `velocity` in place.

        Returns the sum of soft sign times expectation, as it was before the last step.
        """
        transform, total = self._transform, 0.0
        for _ in range(steps):
            expectations = transform.expectations(state)
            soft_signs = (gain * expectations).clip(-1, 1) * self._mask
            total = float(np.vdot(soft_signs, expectations))
            if total <= 0:
                break
            matrix = transform.matrix(soft_signs, self._matrix, spare=expectations)
            velocity *= momentum
            # The gradient is the matrix times the state. Its part along the state is dropped.
            velocity += rate * (transform.apply(matrix, state) / total - state)
            state += velocity
            state /= np.vdot(state, state).real ** 0.5
        return total


class Ascent:
    """Improves the states of one space."""

    def __init__(self, workspace: Workspace, *, compiled: bool) -> None:
        self._workspace = workspace
        self._take_steps: Callable[[State, State, float, float, float, int], float]
        if compiled and workspace.qubits >= COMPILED_FROM_QUBITS:
            from hypergrams._solve.searches.operator.ascent_kernel import CompiledGradientSteps

            self._take_steps = CompiledGradientSteps(workspace.mask)
        else:
            self._take_steps = GradientSteps(workspace)
        # The squared expectations of a pure state add up to the size, with 1 from the identity. An
        # elliptic quadric holds half of that, and a real state has it all on the hyperbolic one.
        # For a subset the sum is an estimate.
        size, points = workspace.size, workspace.points
        squares = {"elliptic": size / 2 - 1, "subset": 1.5 * points / size}
        self._root_mean_square = math.sqrt(squares.get(workspace.space.kind, size - 1) / points)

    def maximise(
        self, state: State, sharpness: float, idle_rounds: int, within: Eigenspace | None = None
    ) -> tuple[State, float]:
        """Ascend until `idle_rounds` rounds in a row gain nothing. Returns state and evenness."""
        state, velocity = normalised(state), np.zeros(len(state), np.complex64)
        best, idle = 0.0, 0
        while idle < idle_rounds:
            value = self._run(state, velocity, sharpness, rate=2.0, momentum=0.9, steps=30)
            if within is not None:
                # The gradient keeps the symmetry, but rounding errors can grow out of it.
                state, velocity = normalised(within.project(state)), within.project(velocity)
            idle += 1
            if value > best + _LEAST_PROGRESS:
                best, idle = value, 0
        return state, self.evenness(state)

    def sharpen(self, state: State) -> tuple[State, float]:
        """Follow a maximum as the soft signs near the true ones. Returns state and evenness."""
        state, velocity = normalised(state), np.zeros(len(state), np.complex64)
        for sharpness in (2.5, 5.0, 10.0):
            self._run(state, velocity, sharpness, rate=1.0, momentum=0.75, steps=12)
        return state, self.evenness(state)

    def evenness(self, state: State) -> float:
        """Measured by one step that does not move, and is so sharp that it uses the true signs."""
        return self._run(state.copy(), np.zeros_like(state), 1e4, rate=0.0, momentum=0.0, steps=1)

    def _run(
        self,
        state: State,
        velocity: State,
        sharpness: float,
        rate: float,
        momentum: float,
        steps: int,
    ) -> float:
        """Take the steps in place, polling between them. Returns the evenness with soft signs."""
        workspace, gain, total = self._workspace, sharpness / self._root_mean_square, 0.0
        at_once = max(1, _ENTRIES_BETWEEN_POLLS // workspace.size**2)
        for done in range(0, steps, at_once):
            workspace.poll()
            count = min(at_once, steps - done)
            total = self._take_steps(state, velocity, gain, rate, momentum, count)
        return total / (workspace.points * self._root_mean_square)
