"""Arguments that look at the equations alone: parity, and the two exhaustions."""

from contextlib import nullcontext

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
_HADAMARD = (1 - 2.0 * (np.bitwise_count(np.arange(32)[:, None] & np.arange(32)) & 1)).astype("f4")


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
        broken = (a ^ b != c) | anticommute(lines.qubits, a, b)
        require(not broken.any(), "it lists a set that is not a context")
        negative = negative_lines(lines.qubits, a, b)
    require(not (listed.degrees % 2).any(), "an observable is in an odd number of its contexts")
    require(negative.sum() % 2, "an even number of its contexts are negative")
    return 1


def exhaustion(claim: Claim, _: Fields) -> int:
    """Score every assignment of a basis of the variables."""
    require(claim.contexts < 1 << 24, "there are too many contexts to repeat it")
    equations = claim.equations()
    space, coordinates = gf2.Echelon(), []
    for equation in equations:
        fresh = 1 << len(space)
        dependency = space.add(equation >> 1, fresh)
        coordinates.append(fresh if dependency is None else dependency ^ fresh)
        require(len(space) <= _LARGEST_RANK, f"the rank is above {_LARGEST_RANK}")
    # One transform scores all values of the low variables. Its sums are integers below 2^24, which
    # single precision holds exactly.
    stages = min(-(-len(space) // 5), 3 if len(equations) < 1 << 12 else 4)
    size = 32**stages
    blocks = max(1, (1 << len(space)) // size)
    claim.allowance.spend(blocks * (8 * size + 20 * len(equations)))
    high, low = np.divmod(np.array(coordinates, np.int64), size)
    signs = np.array([1 - 2 * (equation & 1) for equation in equations], np.float32)
    best = -len(equations)
    # Products this small are slower on several threads.
    with threadpool_limits(1) if blocks > 1 else nullcontext():
        for block in range(blocks):
            scores = np.zeros(size, np.float32)
            np.add.at(scores, low, np.where(np.bitwise_count(high & block) & 1, -signs, signs))
            for _stage in range(stages):
                scores = scores.reshape(32, -1).T @ _HADAMARD
            best = max(best, int(scores.max()))
    return (len(equations) - best) // 2


def syndromes(claim: Claim, fields: Fields) -> int:
    return _by_syndromes(claim, fields.number("bound", 1, claim.contexts))


def small_piece(claim: Claim, degree: int) -> int:
    """A piece of a packing that comes with no argument: either exhaustion is then quick."""
    if len(gf2.span(equation >> 1 for equation in claim.equations())) <= _SMALL_RANK:
        return exhaustion(claim, Fields({}))
    return _by_syndromes(claim, degree)


def _by_syndromes(claim: Claim, bound: int) -> int:
    """The violated contexts meet each dependency as the negative ones do; no smaller set does."""
    equations = claim.equations()
    space, dependencies = gf2.Echelon(), []
    for number, equation in enumerate(equations):
        if (dependency := space.add(equation >> 1, 1 << number)) is not None:
            dependencies.append(dependency)
            require(len(dependencies) <= 64, "there are more than 64 dependencies")
    columns = gf2.transpose(gf2.from_ints(dependencies, len(equations)), len(equations))[:, 0]
    syndrome = np.bitwise_xor.reduce(columns[[bool(equation & 1) for equation in equations]])
    steps = np.union1d(columns, np.zeros(1, np.uint64))
    # Ball k holds the sums of at most k columns, and a set below the bound splits into two halves.
    balls = [steps[:1]]
    for _ in range(bound // 2):
        require(len(balls[-1]) * len(steps) <= _LARGEST_BALL, "the bound is too large to repeat")
        claim.allowance.spend(100 * len(balls[-1]) * len(steps))
        sums = np.sort(balls[-1][:, None] ^ steps, axis=None)
        balls.append(sums[np.append(True, sums[1:] != sums[:-1])])
    met = np.intersect1d(balls[-1], balls[(bound - 1) // 2] ^ syndrome, assume_unique=True)
    require(not len(met), f"some assignment violates fewer than {bound} contexts")
    return bound
