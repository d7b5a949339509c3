"""Arguments that look at the equations alone: parity, and the two exhaustions."""

from contextlib import nullcontext
from math import ceil

import numpy as np
from threadpoolctl import threadpool_limits

from hypergrams._algebra import gf2
from hypergrams._algebra.points import anticommute, negative_lines
from hypergrams._checker.claim import Claim, Fields, positions, require
from hypergrams._core.configuration import ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.symmetry.matching import counterparts

_LARGEST_RANK = 34
_LARGEST_BALL = 1 << 25
_SMALL_RANK = 16
# The Walsh-Hadamard transform of 5 variables, as a matrix of 1 and -1.
_SHARED_BITS = np.bitwise_count(np.arange(32)[:, None] & np.arange(32))
_HADAMARD = np.where(_SHARED_BITS % 2, -1, 1).astype(np.float32)


def parity(claim: Claim, fields: Fields) -> int:
    """Contexts that hold each observable evenly, with an odd number of them negative."""
    configuration = claim.configuration
    vertices = configuration.vertices
    rows = [positions(row, vertices, "contexts").tolist() for row in fields.items("contexts")]
    require(rows and all(rows), "it must list contexts")
    listed = Hypergraph.from_lists(vertices, rows)
    if not isinstance(configuration, ImpliedConfiguration):
        found = counterparts(listed, configuration.system, np.arange(vertices))
        require(found is not None, "it lists a set that is not a context")
        negative = configuration.system.negative[found]
    else:
        lines = configuration.lines
        require((listed.sizes == 3).all(), "it lists a set that is not a context")
        a, b, c = lines.points[listed.members].reshape(-1, 3).T
        broken = ((a ^ b) != c) | anticommute(lines.qubits, a, b)
        require(not broken.any(), "it lists a set that is not a context")
        negative = negative_lines(lines.qubits, a, b)
    require(not (listed.degrees % 2).any(), "an observable is in an odd number of its contexts")
    require(negative.sum() % 2 == 1, "an even number of its contexts are negative")
    return 1


def exhaustion(claim: Claim, fields: Fields) -> int:
    """Score every assignment: its satisfied contexts less its violated ones.

    An assignment counts only through its products on a basis of the equations, which are the
    variables here. The coordinates of an equation say which of the basis it is the sum of.
    """
    require(claim.context_count < 2**24, "there are too many contexts to repeat it")
    equations = claim.equations()
    space, coordinates = gf2.Echelon(), []
    for equation in equations:
        fresh = 1 << len(space)
        dependency = space.add(equation >> 1, fresh)
        coordinates.append(fresh if dependency is None else dependency ^ fresh)
        require(len(space) <= _LARGEST_RANK, f"the rank is above {_LARGEST_RANK}")
    # A block fixes the high variables, and one transform scores all values of the low ones, five
    # to a stage. Its sums are integers below 2^24, which single precision holds exactly. Filling a
    # block takes a pass over the equations, so many equations call for larger blocks.
    most_stages = 3 if len(equations) < 2**12 else 4
    stages = min(ceil(len(space) / 5), most_stages)
    size = 32**stages
    blocks = max(1, 2 ** len(space) // size)
    claim.allowance.spend(blocks * (8 * size + 20 * len(equations)))
    high, low = np.divmod(np.array(coordinates, np.int64), size)
    signs = np.array([-1 if equation & 1 else 1 for equation in equations], np.float32)
    best = -len(equations)
    # Products this small are slower on several threads.
    with threadpool_limits(1) if blocks > 1 else nullcontext():
        for block in range(blocks):
            scores = np.zeros(size, np.float32)
            np.add.at(scores, low, np.where(np.bitwise_count(high & block) % 2, -signs, signs))
            for _ in range(stages):
                scores = scores.reshape(32, -1).T @ _HADAMARD
            best = max(best, int(scores.max()))
    return (len(equations) - best) // 2


def syndromes(claim: Claim, fields: Fields) -> int:
    return _by_syndromes(claim, fields.number("bound", 1, claim.context_count))


def small_piece(claim: Claim, degree: int) -> int:
    """A piece of a packing that comes with no argument: either exhaustion is then quick."""
    if len(gf2.span(equation >> 1 for equation in claim.equations())) <= _SMALL_RANK:
        return exhaustion(claim, Fields({}))
    return _by_syndromes(claim, degree)


def _by_syndromes(claim: Claim, bound: int) -> int:
    """Show that no set of fewer than `bound` contexts can be the violated one.

    A dependency is a set of contexts that holds each observable evenly. The syndrome of a set says
    which dependencies it meets oddly, and the violated contexts have that of the negative ones.
    """
    equations = claim.equations()
    space, dependencies = gf2.Echelon(), []
    for number, equation in enumerate(equations):
        if (dependency := space.add(equation >> 1, 1 << number)) is not None:
            dependencies.append(dependency)
            require(len(dependencies) <= 64, "there are more than 64 dependencies")
    # Column k is the syndrome of context k alone, as one 64-bit integer.
    columns = gf2.transpose(gf2.from_ints(dependencies, len(equations)), len(equations))[:, 0]
    syndrome = np.bitwise_xor.reduce(columns[[bool(equation & 1) for equation in equations]])
    steps = np.union1d(columns, np.zeros(1, np.uint64))
    # Ball k holds the sums of at most k columns, and a set below the bound splits into two halves.
    balls = [steps[:1]]
    for _ in range(bound // 2):
        require(len(balls[-1]) * len(steps) <= _LARGEST_BALL, "the bound is too large to repeat")
        claim.allowance.spend(100 * len(balls[-1]) * len(steps))
        sums = np.sort(balls[-1][:, None] ^ steps, axis=None)
        balls.append(sums[np.append(True, sums[1:] != sums[:-1])])  # Without the repeats.
    met = np.intersect1d(balls[-1], balls[(bound - 1) // 2] ^ syndrome, assume_unique=True)
    require(len(met) == 0, f"some assignment violates fewer than {bound} contexts")
    return bound
