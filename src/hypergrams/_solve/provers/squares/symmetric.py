"""Sums of squares averaged over the symmetries, for inputs too large to have all their blocks.

The program is solved by the alternating direction method of multipliers.
"""

import numpy as np

from hypergrams._core.symmetry.isomorphism import random_symmetry
from hypergrams._core.symmetry.matching import Matching, match
from hypergrams._solve.provers.interface import Bound, Proving, Task
from hypergrams._solve.provers.squares.reduced import Reduced, reduced

_MOST_VERTICES = 1_023
_MOST_CONTEXTS = 100_000
_SYMMETRIES = 4  # The checker's time is in proportion.
_ROUNDS, _ITERATIONS = 150, 10
_PENALTY = 0.4  # In contexts for each monomial.
_RELAXATION = 1.6
_CLOSE = 0.05  # Solving ends once the two sides of the program agree to so many contexts.
_DENOMINATOR = 2**32  # With the limits on sizes, the terms of a positive bound fit in 62 bits.


def prove(task: Task) -> Proving:
    original = task.problem.original
    if original.vertices > _MOST_VERTICES or original.context_count > _MOST_CONTEXTS:
        return
    if not np.isin(original.system.sizes, (3, 4)).all():
        return
    rng, symmetries = np.random.default_rng(0), []
    for _ in range(_SYMMETRIES):
        image = random_symmetry(original, rng)
        symmetry = match(original, original, image)
        if symmetry is None or (image == np.arange(len(image))).all():
            return
        symmetries.append(symmetry)
        yield None
    if (matrix := reduced(original.system, symmetries)) is not None:
        yield from _solve(matrix, symmetries, task)


def _solve(matrix: Reduced, symmetries: list[Matching], task: Task) -> Proving:
    contexts, signed = task.problem.contexts, matrix.copies * matrix.sign
    identity = np.concatenate([np.eye(len(pairs)).ravel() for pairs in matrix.pairs])
    penalty = _PENALTY * contexts / (matrix.copies @ identity)
    counts = np.maximum(np.bincount(matrix.unknown, abs(signed)), 1)
    positive, negative = identity.copy(), np.zeros_like(identity)
    for _ in range(_ROUNDS):
        for _ in range(_ITERATIONS):
            sums = np.bincount(matrix.unknown, signed * (positive - negative))
            moments = (sums + matrix.score / penalty) / counts
            entries = identity + matrix.sign * moments[matrix.unknown]
            mixed = _RELAXATION * entries + (1 - _RELAXATION) * positive + negative
            roots = [_negative_root(block) for block in matrix.blocks(mixed)]
            negative = -np.concatenate([(root.T @ root).ravel() for root in roots])
            positive = mixed - negative
        # The squares are the rows of the roots, and their sum is `gram`.
        gram = -penalty * negative
        left = matrix.score + np.bincount(matrix.unknown, signed * gram)
        highest = (matrix.copies * gram) @ identity + abs(left).sum()
        if (contexts - highest) / 2 > task.standing.lower:
            yield _rounded(matrix, [np.sqrt(penalty) * root for root in roots], symmetries, task)
        else:
            yield None
        if abs(highest - matrix.score @ moments) < 2 * _CLOSE:
            return


def _negative_root(block: np.ndarray) -> np.ndarray:
    """The R for which -R'R is the negative part of a symmetric matrix."""
    values, vectors = np.linalg.eigh(block)
    return np.asarray((vectors[:, values < 0] * np.sqrt(-values[values < 0])).T)


def _rounded(
    matrix: Reduced, roots: list[np.ndarray], symmetries: list[Matching], task: Task
) -> Bound | None:
    """Round the squares to integers, and expand them exactly to find what they prove."""
    factors = [
        np.rint(np.sqrt(_DENOMINATOR * copies[0, 0]) * root).astype(np.int64)
        for root, copies in zip(roots, matrix.blocks(matrix.copies), strict=True)
    ]
    grams = [factor.T @ factor for factor in factors]
    terms = _DENOMINATOR * matrix.score
    np.add.at(terms, matrix.unknown, matrix.sign * np.concatenate([g.ravel() for g in grams]))
    highest = int(sum(map(np.trace, grams)) + abs(terms).sum()) // _DENOMINATOR
    value, constant = (task.problem.contexts - highest + 1) // 2, task.problem.vertices
    if value <= task.standing.lower:
        return None
    blocks = [
        {
            "monomials": [[v for v in pair if v != constant] for pair in pairs.tolist()],
            "squares": factor.tolist(),
            "triangles": [],
        }
        for pairs, factor in zip(matrix.pairs, factors, strict=True)
    ]
    argument = {
        "kind": "symmetric",
        "bound": value,
        "denominator": _DENOMINATOR,
        "pieces": [],
        "blocks": blocks,
        "symmetries": [
            {"image": each.image.tolist(), "negated": np.flatnonzero(each.flips).tolist()}
            for each in symmetries
        ],
    }
    return Bound(value, argument, "a sum of squares, averaged over its symmetries")
