"""Sweeps over all the points at once, each for the price of squaring A.

The *score* of an assignment is its satisfied lines minus its violated ones, tr(A^3) / (6 D). The
*field* at a point is the derivative of the score: half the point's coefficient in A^2.
"""

from collections.abc import Iterator

import numpy as np

from hypergrams._solve.searches.operator.arena import Arena
from hypergrams._solve.searches.operator.states import normalised, random_state
from hypergrams._solve.searches.operator.tables import State, Table

_PULL = 3.0
_MOMENTUM = 0.9
_DESCENT_SWEEPS = 40


class Sweeper:
    """Scores and improves tables of signs in one arena."""

    def __init__(self, arena: Arena) -> None:
        self._arena = arena
        self._matrix, self._left, self._right, self._square = (
            arena.transform.empty() for _ in range(4)
        )

    def signs(self, table: Table) -> Table:
        """The sign of each entry at a point, with near ties broken at random."""
        jitter = self._arena.rng.random(table.shape, np.float32) - 0.5
        result: Table = np.copysign(self._arena.mask, table + 1e-4 * jitter)
        return result

    def field(self, table: Table) -> Table:
        """The field times 2D, valid until the next call."""
        arena, left, right = self._arena, self._left, self._right
        matrix = arena.transform.matrix(table, self._matrix, left)
        arena.multiply(matrix, matrix.T, self._square)
        if not arena.real:
            # A^2 stands as M M^T + 2 S K: one real product and a half, where A A takes four.
            np.copyto(right, matrix.T)
            np.add(matrix, right, out=left)
            np.subtract(matrix, right, out=right)
            left *= 0.5
            self._square += arena.multiply(left, right, matrix)
        return arena.transform.table(self._square, left)

    def sweep(self, table: Table, previous: Table, softness: float) -> None:
        """Overwrite `previous` with the successor of `table`; both have entries from -1 to 1.

        Entries roll along their fields with momentum. One whose field is less than `softness`
        times the mean is drawn back towards zero, from where it can change sides.
        """
        arena, field = self._arena, self.field(table)
        mean = abs(float(np.vdot(field, table))) / arena.points
        field *= _PULL / max(mean, arena.size)
        previous *= -_MOMENTUM
        previous += field
        previous += np.multiply(table, 1 + _MOMENTUM - _PULL * softness, out=field)
        previous.clip(-1, 1, out=previous)
        previous *= arena.mask

    def anneal(self, table: Table, softness: float, sweeps: int) -> Table:
        """The signs after sweeps whose softness fades to nothing."""
        table, previous = table.copy(), table.copy()
        for done in range(sweeps):
            self.sweep(table, previous, softness * (1 - done / sweeps))
            table, previous = previous, table
        return self.signs(table)

    def descend(self, signs: Table) -> Iterator[tuple[int, Table]]:
        """Flip signs that oppose their field, some at a time, yielding each score and table."""
        for done in range(_DESCENT_SWEEPS):
            agreement = self._agreement(signs)
            yield round(float(agreement.sum(dtype=np.float64)) / 3), signs
            opposed = np.flatnonzero(agreement < 0)
            if not len(opposed):
                return
            # Flipping neighbours together can overshoot for ever, so the share dwindles.
            share = 0.7 * (1 - done / _DESCENT_SWEEPS)
            chosen = self._arena.rng.permutation(opposed)[: int(share * len(opposed)) + 1]
            signs = signs.copy()
            signs.reshape(-1)[chosen] *= -1

    def top_state(self, signs: Table) -> State:
        """Nearly the top eigenvector of A, by power iteration."""
        arena = self._arena
        matrix = arena.transform.matrix(signs, self._matrix, self._left)
        state = random_state(arena.size, arena.rng, real=arena.real)
        for _ in range(20):
            arena.poll()
            # The shift, a typical eigenvalue, keeps the lowest one from taking over.
            state = normalised(arena.transform.apply(matrix, state) + arena.points**0.5 * state)
        return state

    def _agreement(self, signs: Table) -> Table:
        """Satisfied minus violated lines through each point."""
        field = self.field(signs)
        field *= signs
        field /= 2 * self._arena.size
        return np.rint(field, out=field)
