"""Sweeps: each updates all the points at once, for the price of squaring A.

The *field* at a point is the derivative of the score by that point's value. It is half the point's
coefficient in A^2.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hypergrams._solve.searches.operator.states import normalised, random_state
from hypergrams._solve.searches.operator.tables import State, Table
from hypergrams._solve.searches.operator.workspace import Workspace

_RATE = 3.0
_MOMENTUM = 0.9
_DESCENT_SWEEPS = 40
_POWER_ITERATIONS = 20


class ScoredSigns(NamedTuple):
    score: int
    signs: Table


class Sweeper:
    """Scores and improves tables of signs in one space."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._scratch = [workspace.transform.empty() for _ in range(4)]
        # Rows whose length is a power of two share places in the cache, and are slow to transpose.
        self._padded = np.empty((workspace.size, workspace.size + 16), np.float32)[:, :-16]

    def signs(self, table: Table) -> Table:
        """The sign of each entry at a point, with near ties broken at random; 0 off the points."""
        jitter = self._workspace.rng.random(table.shape, np.float32) - 0.5
        result: Table = np.copysign(self._workspace.mask, table + 1e-4 * jitter)
        return result

    def sweep(self, table: Table, previous: Table, softness: float) -> None:
        """Overwrite `previous` with the successor of `table`; both have entries from -1 to 1.

        Entries move along their fields, with the momentum `table - previous`. One whose field is
        less than `softness` times the mean is drawn back towards zero, where it can change sign.
        """
        workspace, field = self._workspace, self._field(table)
        mean = abs(float(np.vdot(field, table))) / workspace.points
        field *= _RATE / max(mean, workspace.size)
        previous *= -_MOMENTUM
        previous += field
        previous += np.multiply(table, 1 + _MOMENTUM - _RATE * softness, out=field)
        previous.clip(-1, 1, out=previous)
        previous *= workspace.mask

    def anneal(self, table: Table, softness: float, sweeps: int) -> Table:
        """The signs after sweeps whose softness falls steadily to zero."""
        table, previous = table.copy(), table.copy()
        for done in range(sweeps):
            self.sweep(table, previous, softness * (1 - done / sweeps))
            table, previous = previous, table
        return self.signs(table)

    def descend(self, signs: Table) -> Iterator[ScoredSigns]:
        """Yield these signs, then those after each flip of some that oppose their field."""
        for done in range(_DESCENT_SWEEPS):
            # Satisfied less violated lines through each point. Each line is counted three times.
            balance = self._field(signs)
            balance *= signs
            balance /= 2 * self._workspace.size
            np.rint(balance, out=balance)
            yield ScoredSigns(round(float(balance.sum(dtype=np.float64)) / 3), signs)
            opposed = np.flatnonzero(balance < 0)
            if not len(opposed):
                return
            # Flipping neighbours together can overshoot for ever, so the share falls.
            share = 0.7 * (1 - done / _DESCENT_SWEEPS)
            chosen = self._workspace.rng.permutation(opposed)[: int(share * len(opposed)) + 1]
            signs = signs.copy()
            signs.reshape(-1)[chosen] *= -1

    def top_state(self, signs: Table) -> State:
        """Nearly the top eigenvector of A, by power iteration."""
        workspace, transform = self._workspace, self._workspace.transform
        matrix = transform.matrix(signs, out=self._scratch[0], spare=self._scratch[1])
        state = random_state(workspace.size, workspace.rng, real=workspace.real)
        for _ in range(_POWER_ITERATIONS):
            workspace.poll()
            # The shift, a typical eigenvalue, keeps the lowest one from taking over.
            state = normalised(transform.apply(matrix, state) + workspace.points**0.5 * state)
        return state

    def _field(self, table: Table) -> Table:
        """The field times 2D, in scratch space that the next call overwrites."""
        workspace = self._workspace
        matrix, left, right, square = self._scratch
        workspace.transform.matrix(table, out=matrix, spare=left)
        # The real matrix of A^2 is M M^T + 2 S K. BLAS computes only half of the symmetric M M^T,
        # so this takes one real product and a half, where the complex product A A takes four.
        workspace.multiply(matrix, matrix.T, out=square)
        if not workspace.real:
            np.copyto(self._padded, matrix)
            np.copyto(right, self._padded.T)
            np.add(matrix, right, out=left)
            left *= 0.5  # S
            np.subtract(matrix, right, out=right)  # 2 K
            square += workspace.multiply(left, right, out=matrix)
        return workspace.transform.table(square, out=left)
