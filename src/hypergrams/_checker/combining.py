"""Arguments made of smaller ones: packing, products, branching and transfer."""

from math import prod

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._checker.claim import Claim, Fields, permutation, positions, require, within
from hypergrams._checker.counting import small_piece
from hypergrams._core import json_form
from hypergrams._core.configuration import ParityConfiguration
from hypergrams._core.symmetry.matching import counterparts, match

_BRANCHING_BITS = 1 << 24  # Each open case holds a copy of the equations.


def packing(claim: Claim, fields: Fields) -> int:
    """Weighted pieces, which put at most 1 on each context once spread over the symmetries."""
    denominator = fields.number("denominator", 1)
    require(claim.context_count < 2**25, "there are too many contexts to list")
    orbit = _orbits(claim, fields)
    # The weight that each orbit can still take, in units of 1 / denominator.
    room = [denominator * size for size in np.bincount(orbit).tolist()]
    total = 0
    for number, data in enumerate(fields.items("pieces")):
        with within(f"piece {number}"):
            piece = Fields(data)
            contexts = positions(piece.get("contexts"), claim.context_count, "contexts")
            weight, degree = piece.number("weight", 1), piece.number("degree", 1, len(contexts))
            for context in contexts.tolist():
                room[orbit[context]] -= weight
                require(room[orbit[context]] >= 0, f"the weights on context {context} pass 1")
            part, argument = claim.part(contexts), piece.get("argument")
            proved = small_piece(part, degree) if argument is None else part.proved_by(argument)
            require(proved >= degree, f"its degree is shown to reach {proved}, not {degree}")
            total += weight * degree
    return -(-total // denominator)  # Rounded up, since a degree is a whole number.


def _orbits(claim: Claim, fields: Fields) -> Indices:
    """For each context, the least one that the symmetries take it to."""
    symmetries = fields.items("symmetries") if fields.get("symmetries") else []
    moves = []  # For each symmetry, the image of each context.
    for number, data in enumerate(symmetries):
        whole = claim.configuration
        claim.allowance.spend(10_000 * claim.context_count)
        image = permutation(data, whole.vertices, "symmetries")
        require(match(whole, whole, image), f"symmetry {number} does not keep the hypergram")
        moves.append(counterparts(whole.system, whole.system, image))
    orbit, before = np.arange(claim.context_count), None
    while before is None or (orbit != before).any():
        claim.allowance.spend(10 * claim.context_count * len(moves))
        before = orbit
        for move in moves:
            orbit = np.minimum(orbit, orbit[move])
    return orbit


def product(claim: Claim, fields: Fields) -> int:
    """The contexts are the unions of at most one context from each block.

    The score of an assignment is its satisfied contexts less its violated ones. 1 + score is the
    product of the blocks' 1 + score, so it is largest with each factor at an end of its range.
    """
    equations = claim.equations()
    blocks = [Fields(data) for data in fields.items("blocks")]
    numbers = [positions(block.get("contexts"), len(equations), "contexts") for block in blocks]
    sizes = [len(own) for own in numbers]
    multiply = len(sizes) > 1 and prod(size + 1 for size in sizes) == len(equations) + 1
    require(multiply and 0 not in sizes, "its blocks do not multiply to all the contexts")
    # The identity needs only that the equations are the sums of at most one from each block.
    sums = [0]
    for own in numbers:
        sums += [earlier ^ equations[context] for earlier in sums for context in own.tolist()]
    require(sorted(sums[1:]) == sorted(equations), "the contexts are not the unions of its blocks'")
    least = most = 1  # The range of the product over the blocks so far.
    for number, (block, own) in enumerate(zip(blocks, numbers, strict=True)):
        with within(f"block {number}"):
            part = claim.part(own)
            system = part.configuration.system
            opposite = ParityConfiguration.numbered(system.with_signs(~system.negative))
            highest = 1 + len(own) - 2 * part.proved_by(block.get("argument"))
            lowest = 1 - len(own) + 2 * claim.about(opposite).proved_by(block.get("opposite"))
        corners = [least * lowest, least * highest, most * lowest, most * highest]
        least, most = min(corners), max(corners)
    # The score is at most `most - 1`, and (contexts - score) / 2 are violated, rounded up.
    return (len(equations) + 2 - most) // 2


def branching(claim: Claim, fields: Fields) -> int:
    """A context is satisfied or violated, and either way its equation removes a variable."""
    equations = claim.equations()
    size = len(equations) * max(64, max(equations).bit_length())
    require(size <= _BRANCHING_BITS, "the configuration is too large for this kind of argument")
    context = fields.number("context", 0, len(equations) - 1)
    require(equations[context] > 1, f"context {context} is already decided")
    variable = 1 << (equations[context].bit_length() - 1)  # The bit of its last vertex.
    bounds = []
    # A violated context satisfies its equation with the other sign.
    for case, known in ("satisfied", equations[context]), ("violated", equations[context] ^ 1):
        rest = [equation ^ known if equation & variable else equation for equation in equations]
        with within(f"context {context} {case}"):
            bounds.append(claim.about(rest).proved_by(fields.get(case)))
    return min(bounds)


def transfer(claim: Claim, fields: Fields) -> int:
    """Theorem 5: the degree depends on the hypergram alone."""
    claim.allowance.spend(2**33)
    origin = json_form.decode(fields.get("configuration"))
    image = permutation(fields.get("vertices"), origin.vertices, "vertices")
    require(match(origin, claim.configuration, image), "the map is not an isomorphism")
    return claim.about(origin).proved_by(fields.get("argument"))
