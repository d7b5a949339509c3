"""An eigenspace of a Clifford of small order, for an ascent to stay within.

The best local optima tend to be symmetric, and their basins are far wider inside such a space.
The *order* of a Clifford here is that of the permutation that it makes of the points.
"""

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.points import anticommute
from hypergrams._solve.searches.operator import states
from hypergrams._solve.searches.operator.tables import State
from hypergrams._solve.searches.operator.workspace import Workspace

# Small odd orders give the best optima, though most products of transvections have an even one.
_LARGEST_ORDER = 36
_EVEN_ORDER_CHANCE = 0.1


class Eigenspace:
    """It depends on the polar space and the seed alone, so a later trial can return to it.

    Attributes:
        clifford: The unitary matrix U. It keeps the polar space.
    """

    def __init__(self, workspace: Workspace, seed: int) -> None:
        rng = np.random.default_rng(seed)
        self._real = workspace.real
        self.clifford, order = _random_clifford(workspace, rng)
        # U^order fixes every point, so it is a Pauli word up to a phase. Its square U^period is
        # then a phase, and each eigenvalue of U is one of the `period` roots of that phase.
        self._period = period = 2 * order
        images = self._images(states.random_state(workspace.size, rng), period + 1)
        times = np.arange(period)
        angles = np.angle(np.vdot(images[0], images[-1])) / period + 2 * np.pi * times / period
        # The mean of exp(-i angle t) U^t over a period projects onto the eigenvalue exp(i angle).
        # A root is an eigenvalue if its projector leaves something of the random state.
        phases = np.exp(-1j * np.outer(angles, times))
        present = np.linalg.norm(phases @ images[:-1], axis=1) > 0.02 * period
        self._coefficients = (rng.choice(phases[present]) / period).astype(np.complex64)

    def project(self, state: State) -> State:
        """The part of a state in the eigenspace; its real part, where states are real."""
        projected: State = self._coefficients @ self._images(state, self._period)
        return projected.real.astype(np.complex64) if self._real else projected

    def _images(self, state: State, count: int) -> NDArray[np.complex64]:
        """U^t times the state in row t."""
        images = [state]
        while len(images) < count:
            images.append(self.clifford @ images[-1])
        return np.array(images)


def _random_clifford(
    workspace: Workspace, rng: np.random.Generator
) -> tuple[NDArray[np.complex64], int]:
    """The matrix and the small order of a power of a random product of transvections."""
    qubits = workspace.qubits
    while True:
        centres = [_random_centre(workspace, rng) for _ in range(2 * qubits + rng.integers(1, 4))]
        displacements = _displacements(qubits, centres)
        for order in rng.permutation(np.arange(2, _LARGEST_ORDER + 1)).tolist():
            exponent, remainder = divmod(len(displacements), order)
            chance = 3 / order * (1 if order % 2 else _EVEN_ORDER_CHANCE)
            if remainder or rng.random() > chance:
                continue
            # Most powers fix most qubits, and then give little more than a tensor product.
            if len(gf2.span(displacements[exponent].tolist())) >= qubits:
                return _power_of_product(workspace, centres, exponent), order


def _random_centre(workspace: Workspace, rng: np.random.Generator) -> int:
    """A point whose transvection keeps the space. For a quadric, it is a point off the quadric."""
    while True:
        point = states.random_point(workspace.qubits, rng)
        if workspace.space.kind == "lines" or not workspace.mask.flat[point]:
            return point


def _displacements(qubits: int, centres: list[int]) -> list[Indices]:
    """What each power of the product of these transvections adds to the 2n basis points.

    The list starts at the power 0, and its length is the order of the product.
    """
    bits = np.arange(2 * qubits)
    images = basis = 1 << bits
    for centre in centres:
        images = np.where(anticommute(qubits, images, centre), images ^ centre, images)
    # Over GF(2), column k of this matrix is the image of basis point k.
    matrix = power = (images >> bits[:, None]) & 1
    displacements = [np.zeros_like(basis)]
    while (displacement := (basis @ power) ^ basis).any():
        displacements.append(displacement)
        power = (power @ matrix) & 1
    return displacements


def _power_of_product(
    workspace: Workspace, centres: list[int], exponent: int
) -> NDArray[np.complex64]:
    """The unitary matrix of a power of the product of these transvections."""
    # States are rotated along their last axis, so this builds the transpose.
    transpose = np.eye(workspace.size, dtype=np.complex64)
    for centre in centres:
        workspace.poll()
        transpose = states.rotate(centre, transpose)
    power = product = np.ascontiguousarray(transpose.T)
    # Square and multiply, for each binary digit after the leading 1.
    for digit in f"{exponent:b}"[1:]:
        power = workspace.multiply(power, power, np.empty_like(power))
        if digit == "1":
            power = workspace.multiply(power, product, np.empty_like(power))
    return power
