"""Whether a map of observables keeps the contexts, and their signs up to negating observables.

Such a map is an *isomorphism*. It takes the contexts that any assignment violates to those that
some other assignment violates, and so keeps the degree.
"""

import numpy as np

from . import costs, pauli
from .algebra import echelon
from .budget import Budget
from .errors import require
from .fields import Fields, as_permutation, as_subset
from .orbits import Symmetry
from .pauli import Array
from .systems import Lines, Listed, as_bits


def counterparts(
    source: Listed, target: Listed, image: list[int], budget: Budget
) -> dict[int, int]:
    """The context of the target that each one of the source becomes. Empty if they do not pair."""
    budget.charge(costs.matching(source.size + target.size, source.members + target.members))
    moved = [tuple(sorted([image[v] for v in context])) for context in source.contexts]
    ours = sorted((context, source.weight(k), k) for k, context in enumerate(moved))
    theirs = sorted((context, target.weight(k), k) for k, context in enumerate(target.contexts))
    if [entry[0] for entry in ours] != [entry[0] for entry in theirs]:
        return {}
    return {here[2]: there[2] for here, there in zip(ours, theirs, strict=True)}


def read_symmetry(system: Listed, fields: Fields, budget: Budget) -> Symmetry:
    """A permutation and a set to negate, which together keep the score of every assignment."""
    image = as_permutation(fields.get("image"), "'image'", system.observables)
    negated = set(as_subset(fields.get("negated"), "'negated'", system.observables))
    budget.charge(costs.matching(2 * system.size, 2 * system.members))
    weights = map(system.weight, range(system.size))
    ours = list(zip(system.contexts, system.negative, weights, strict=True))
    theirs = [
        (tuple(sorted([image[v] for v in c])), (len(negated.intersection(c)) + sign) % 2 == 1, w)
        for c, sign, w in ours
    ]
    require(
        sorted(ours) == sorted(theirs), "M4", "it does not keep the contexts, signs and weights"
    )
    return Symmetry(np.array(image), np.isin(np.arange(system.observables), list(negated)))


def with_both_signs(system: Listed) -> list[bool]:
    """Which contexts have the same observables and weight as another, and the other sign."""
    keys = [(context, system.weight(k)) for k, context in enumerate(system.contexts)]
    signed = set(zip(keys, system.negative, strict=True))
    return [(key, False) in signed and (key, True) in signed for key in keys]


def keeps_signs(
    source: Listed, target: Listed, image: list[int], moved: dict[int, int], budget: Budget
) -> bool:
    """Whether negating some observables gives each context in `moved` its counterpart's sign."""
    differs = {k: source.negative[k] != target.negative[there] for k, there in moved.items()}
    if not any(differs.values()):
        return True
    if source.words is not None and target.words is not None:
        with budget.releasing():
            if _commute_alike(source.words, target.words[image], budget):
                return True  # By Lemma 1, and much sooner than by elimination.
    # Solve for the observables to negate. Bit 0 is the right side, so the row 1 says 0 = 1.
    width = source.observables + 1
    budget.charge(costs.equations(source.size, source.members, width))
    rows = (as_bits(source.contexts[k]) << 1 | side for k, side in differs.items())
    return 0 not in echelon(rows, source.size, width, budget)


def _commute_alike(first: Array, second: Array, budget: Budget) -> bool:
    ours, theirs = (pauli.paired(pauli.relabel(words, budget)) for words in (first, second))
    return [q.letters.tobytes() for q in ours] == [q.letters.tobytes() for q in theirs]


def is_linear_isomorphism(source: Lines, target: Lines, image: list[int], budget: Budget) -> bool:
    """Whether the map keeps all products and commutations of points, and so all lines, unlisted.

    Write each point beside its image. These longer words commute if the map keeps commutations,
    and need no more generators than either half if it keeps products.
    """
    ours, theirs = pauli.as_words(source.points), pauli.as_words(target.points[image])
    with budget.releasing():
        both = list(pauli.relabel(np.hstack([ours, theirs]), budget))
        halves = [pauli.relabel(words, budget) for words in (ours, theirs)]
        generators = {sum(len(qubit.generators) for qubit in half) for half in halves}
    return not pauli.paired(both) and generators == {len(both)}
