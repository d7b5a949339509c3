"""The operator search on all the lines of W_n, on behalf of other contexts on the same points.

Its best assignments are also the best that we know for the affine planes, and for the lines that
leave a hyperplane once a Clifford operator has moved them to suit that hyperplane.
"""

from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.points import anticommute, count_y, transvected
from hypergrams._core.line_counts import is_elliptic
from hypergrams._core.lines import LineSet
from hypergrams._solve.hyperplanes import Hyperplane, sums_outside
from hypergrams._solve.searches.interface import Step
from hypergrams._solve.searches.operator.search import OperatorSearch
from hypergrams._solve.searches.operator.tables import Transform, negated_in_table


class WholeSpaceSearch:
    """A `Search` whose assignments are of `own`, a set of points of W_n."""

    def __init__(self, own: LineSet, hyperplane: Hyperplane | None, seed: int) -> None:
        self._whole = LineSet.whole(own.qubits)
        self._own = self._whole.index[own.points]
        self._hyperplane = hyperplane
        self._search = OperatorSearch(self._whole, seed)

    def plan(self) -> Step:
        return self._search.plan()

    def absorb(self, outcome: Any) -> Bits | None:
        minus = self._search.absorb(outcome)
        if minus is not None and self._hyperplane is not None:
            minus = best_image(self._whole, minus, self._hyperplane)
        return None if minus is None else minus[self._own]

    def adopt(self, minus: Bits) -> None:
        extended = np.zeros(len(self._whole.points), np.bool_)
        extended[self._own] = minus
        self._search.adopt(extended)

    def is_settled(self) -> bool:
        return self._search.is_settled()

    def state(self) -> dict[str, Any]:
        return self._search.state()

    def restore(self, state: dict[str, Any]) -> None:
        self._search.restore(state)


def best_image(whole: LineSet, minus: Bits, hyperplane: Hyperplane) -> Bits:
    """The Clifford image that violates the fewest of the lines that leave the hyperplane."""
    n, words = whole.qubits, np.arange(4**whole.qubits)
    scores = sums_outside(whole, _scores_through(whole, minus), quadrics=hyperplane.is_quadric)
    if hyperplane.is_quadric:
        alike = words[count_y(n, words) % 2 == is_elliptic(n, hyperplane.word)]
    else:
        alike = words[1:]
    best = int(alike[scores[alike].argmax()])
    # The transvection at the sum of two base points swaps their quadrics. That at the sum of two
    # centres swaps them only if they anticommute, so go by way of a word that does so with both.
    axes = [best ^ hyperplane.word]
    if not hyperplane.is_quadric:
        middle = int(
            (anticommute(n, words, best) & anticommute(n, words, hyperplane.word)).argmax()
        )
        axes = [best ^ middle, middle ^ hyperplane.word]
    for axis in axes:
        images, negated = transvected(n, whole.points, np.array([axis]))
        minus = minus[whole.index[images]] ^ negated
    return minus


def _scores_through(whole: LineSet, minus: Bits) -> Indices:
    """For each point, the satisfied lines through it less the violated, from the square of A."""
    transform = Transform(whole.qubits)
    table = np.zeros_like(transform.empty())
    table.reshape(-1)[whole.points] = 1 - 2 * (minus ^ negated_in_table(whole.qubits, whole.points))
    matrix = transform.matrix(table, transform.empty(), transform.empty())
    # The real matrix of (S + iK)^2 is S M + K M^T.
    square = ((matrix + matrix.T) @ matrix + (matrix - matrix.T) @ matrix.T) / 2
    scores = table * transform.table(square, transform.empty()) / (2 * transform.size)
    return np.asarray(np.rint(scores.reshape(-1)[whole.points]), np.int64)
