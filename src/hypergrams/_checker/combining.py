"""Arguments made of smaller ones: packing, product, branching and transfer."""

from collections import Counter
from math import prod
from typing import Any

from . import costs
from .arguments import Checker
from .budget import Budget
from .configuration import read_configuration
from .dependencies import degree_reaches, dependencies
from .errors import require, within
from .exhaustion import exhaustion
from .fields import Fields, as_integer, as_list, as_object, as_permutation, as_subset
from .isomorphism import counterparts, is_linear_isomorphism, keeps_signs, with_both_signs
from .systems import Lines, Listed, System, as_bits, listed, part, without_weights

_SMALL_RANK = 16


def packing(system: System, fields: Fields, checker: Checker) -> int:
    """Pieces of known degree, which put at most its weight on each context once they are spread."""
    budget = checker.budget
    denominator = as_integer(fields.get("denominator"), "'denominator'", 1)
    system = listed(system, budget)
    orbit = context_orbits(system, as_list(fields.get("symmetries", []), "'symmetries'"), budget)
    # The weight that each orbit can still take, in units of 1 / denominator.
    room: Counter[int] = Counter()
    for context, name in enumerate(orbit):
        room[name] += denominator * system.weight(context)
    pieces, total = as_list(fields.get("pieces"), "'pieces'"), 0
    for number, value in enumerate(pieces):
        with within(f"piece {number} of {len(pieces)}"):
            loads, gain = read_piece(system, value, checker)
            for context, load in loads.items():
                room[orbit[context]] -= load
                require(room[orbit[context]] >= 0, "P1", f"context {context} carries too much")
            total += gain
    return (total + denominator - 1) // denominator  # Rounded up.


def read_piece(system: Listed, value: Any, checker: Checker) -> tuple[dict[int, int], int]:
    """The load of a piece on each of its contexts, and a load that every assignment violates."""
    piece = as_object(value, "it")
    contexts = as_subset(piece.get("contexts"), "'contexts'", system.size)
    weight = as_integer(piece.get("weight"), "'weight'", 1)
    degree = as_integer(piece.get("degree"), "'degree'", 1)
    argument = as_object(piece["argument"], "'argument'") if "argument" in piece else None
    if argument is None and degree == 1 and _is_parity_proof(system, contexts, checker.budget):
        return dict.fromkeys(contexts, weight), weight
    with checker.budget.releasing():
        own = part(system, contexts, checker.budget)
        if argument is None:
            own = without_weights(own)
        shown = _reaches(degree, own, argument, checker)
        require(shown, "P2", f"its degree is not shown to reach {degree}")
    return {context: weight * own.weight(k) for k, context in enumerate(contexts)}, weight * degree


def _is_parity_proof(system: Listed, numbers: list[int], budget: Budget) -> bool:
    """Whether these contexts hold each observable evenly, with an odd number of them negative."""
    contexts = [system.contexts[number] for number in numbers]
    budget.charge(costs.parity_proof(len(contexts), sum(map(len, contexts))))
    held_oddly: set[int] = set()
    for context in contexts:
        held_oddly.symmetric_difference_update(context)
    return not held_oddly and sum([system.negative[number] for number in numbers]) % 2 == 1


def _reaches(degree: int, piece: Listed, argument: Any, checker: Checker) -> bool:
    """Whether the piece has at least this degree. With no argument, use the quicker search."""
    if argument is not None:
        return checker.bound(piece, argument) >= degree
    basis = dependencies(piece, checker.budget)
    rank = piece.size - len(basis)
    if degree > len(basis):
        return False  # A basis of the contexts can always be satisfied.
    if rank <= _SMALL_RANK and rank < len(basis):
        return exhaustion(piece, {}, checker) >= degree
    return degree_reaches(degree, piece, basis, checker.budget)


def context_orbits(system: Listed, symmetries: list[Any], budget: Budget) -> list[int]:
    """For each context, one context that stands for its orbit under the symmetries."""
    budget.charge(costs.contexts(system.size, 0))
    parent = list(range(system.size))

    def root(context: int) -> int:
        while parent[context] != context:
            parent[context] = parent[parent[context]]
            context = parent[context]
        return context

    for number, value in enumerate(symmetries):
        with within(f"symmetry {number}"):
            image = as_permutation(value, "it", system.observables)
            moved = _paired_contexts(system, system, image, budget)
            _require_signs(system, system, image, moved, budget)
            for context, counterpart in moved.items():
                parent[root(context)] = root(counterpart)
    return [root(context) for context in range(system.size)]


def _paired_contexts(
    source: Listed, target: Listed, image: list[int], budget: Budget
) -> dict[int, int]:
    moved = counterparts(source, target, image, budget)
    require(moved, "I1", "the map does not keep the contexts")
    kept = all(source.weight(k) == target.weight(there) for k, there in moved.items())
    require(kept, "I3", "the map does not keep the weights")
    return moved


def _require_signs(
    source: Listed, target: Listed, image: list[int], moved: dict[int, int], budget: Budget
) -> None:
    kept = keeps_signs(source, target, image, moved, budget)
    require(kept, "I2", "the map does not keep the signs")


def transfer(system: System, fields: Fields, checker: Checker) -> int:
    """An isomorphic system has the same degree."""
    budget = checker.budget
    origin = read_configuration(fields.get("configuration"), budget).system
    require_same_sizes(origin, system)
    image = as_permutation(fields.get("vertices"), "'vertices'", origin.observables)
    if not (
        isinstance(origin, Lines)
        and isinstance(system, Lines)
        and is_linear_isomorphism(origin, system, image, budget)
    ):
        with budget.releasing():
            require_isomorphism(listed(origin, budget), listed(system, budget), image, budget)
    return checker.bound(origin, fields.get("argument"))


def require_same_sizes(origin: System, system: System) -> None:
    same_sizes = (origin.observables, origin.size) == (system.observables, system.size)
    require(same_sizes, "R1", "the two have different numbers of observables or of contexts")


def require_isomorphism(origin: Listed, system: Listed, image: list[int], budget: Budget) -> None:
    moved = _paired_contexts(origin, system, image, budget)
    if origin.words is None:
        # Of two contexts that differ in sign alone, one is always violated, whatever is negated.
        ours, theirs = with_both_signs(origin), with_both_signs(system)
        moved = {k: there for k, there in moved.items() if not (ours[k] and theirs[there])}
    _require_signs(origin, system, image, moved, budget)


def product(system: System, fields: Fields, checker: Checker) -> int:
    """The contexts are the products of at most one context from each block.

    So 1 + score is the product of the blocks' 1 + score, where the score is the satisfied contexts
    less the violated. It is largest with each factor at one end of its range.
    """
    budget = checker.budget
    blocks = [as_object(block, "a block") for block in as_list(fields.get("blocks"), "'blocks'")]
    numbers = [as_subset(block.get("contexts"), "'contexts'", system.size) for block in blocks]
    budget.charge(costs.block_sizes(len(blocks)))
    multiply = prod(len(own) + 1 for own in numbers) == system.size + 1
    require(multiply, "U1", "the sizes of its blocks do not multiply to all the contexts")
    system = listed(system, budget)
    fault = "the contexts are not the products of those of its blocks"
    require(_is_product(system, numbers, budget), "U2", fault)
    least = most = 1  # The range of the product over the blocks so far.
    for number, block in enumerate(blocks):
        with within(f"block {number}"), budget.releasing():
            own = part(system, numbers[number], budget)
            opposite = Listed(own.observables, own.contexts, [not sign for sign in own.negative])
            highest = 1 + own.size - 2 * checker.bound(own, block.get("argument"))
            lowest = 1 - own.size + 2 * checker.bound(opposite, block.get("opposite"))
        corners = [least * lowest, least * highest, most * lowest, most * highest]
        least, most = min(corners), max(corners)
    best_score = most - 1
    return (system.size - best_score + 1) // 2


def _is_product(system: Listed, blocks: list[list[int]], budget: Budget) -> bool:
    budget.charge(costs.equations(system.size, system.members, system.observables, copies=2))
    # With the sign as bit 0, the product of two contexts is their XOR.
    rows = [as_bits(context) << 1 | system.negative[k] for k, context in enumerate(system.contexts)]
    products = [0]
    for block in filter(None, blocks):
        products += [earlier ^ rows[context] for earlier in products for context in block]
    return sorted(products[1:]) == sorted(rows)


def branching(system: System, fields: Fields, checker: Checker) -> int:
    """A context is satisfied or violated. Either way, it fixes the value of its last observable."""
    system = listed(system, checker.budget)
    number = as_integer(fields.get("context"), "'context'", 0, system.size - 1)
    decided = set(system.contexts[number])
    require(decided, "D1", f"context {number} has no observable left")
    last = max(decided)
    holding = [k for k, context in enumerate(system.contexts) if last in context]
    checker.budget.charge(costs.contexts(system.size, system.members + len(holding) * len(decided)))
    contexts = list(system.contexts)
    for k in holding:
        contexts[k] = tuple(sorted(decided.symmetric_difference(contexts[k])))
    bounds = []
    for case in "satisfied", "violated":
        product_is_minus = system.negative[number] != (case == "violated")
        negative = list(system.negative)
        for k in holding:
            negative[k] ^= product_is_minus
        with within(f"context {number} {case}"):
            rest = Listed(system.observables, contexts, negative, None, system.weights)
            bounds.append(checker.bound(rest, fields.get(case)))
    return min(bounds)
