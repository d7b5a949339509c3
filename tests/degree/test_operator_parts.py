"""The operator engine's arithmetic, against dense matrices and listed lines."""

from functools import reduce

import numpy as np
import pytest

from hypergrams._base.running import never
from hypergrams._core.lines import LineSet
from hypergrams._solve.searches.operator import moves, states
from hypergrams._solve.searches.operator.ascent import Ascent, GradientSteps
from hypergrams._solve.searches.operator.ascent_kernel import CompiledGradientSteps
from hypergrams._solve.searches.operator.eigenspace import Eigenspace
from hypergrams._solve.searches.operator.pool import CAPACITY, Entry, Invariants, Pool
from hypergrams._solve.searches.operator.spaces import KINDS, LineSpace, polar_spaces
from hypergrams._solve.searches.operator.sweep import Sweeper
from hypergrams._solve.searches.operator.tables import negated_in_table
from hypergrams._solve.searches.operator.target import Target
from hypergrams._solve.searches.operator.workspace import Workspace

LETTERS = {
    (0, 0): np.eye(2),
    (1, 0): np.array([[0, 1], [1, 0]]),
    (1, 1): np.array([[0, -1j], [1j, 0]]),
    (0, 1): np.diag([1, -1]),
}


def dense(qubits, point):
    bits = [((point >> (qubits + q)) & 1, (point >> q) & 1) for q in reversed(range(qubits))]
    return reduce(np.kron, (LETTERS[pair] for pair in bits))


def workspace_of(space, members=None):
    members = space.members() if members is None else members
    return Workspace(space, members, np.random.default_rng(1), never)


def score_of(lines, minus):
    target = Target(lines)
    workspace = workspace_of(target.space, target.subset)
    signs = np.where(target.table(minus), -workspace.mask, workspace.mask)
    return next(Sweeper(workspace).descend(signs))[0]


def test_words_and_expectations_are_those_of_dense_matrices():
    workspace = workspace_of(LineSpace("lines", 3))
    state = states.random_state(8, workspace.rng)
    table = workspace.transform.expectations(state).ravel()
    table[negated_in_table(3, np.arange(64))] *= -1
    for point in range(64):
        image = dense(3, point) @ state
        assert states.pauli(point, state) == pytest.approx(image, abs=1e-6)
        assert table[point] == pytest.approx(np.vdot(state, image).real, abs=1e-6)


def test_the_score_counts_listed_lines_on_every_quadric():
    rng = np.random.default_rng(0)
    for lines in [LineSet.whole(3), *(LineSet.quadric(3, base) for base in range(64))]:
        minus = rng.random(len(lines.points)) < 0.5
        assert score_of(lines, minus) == lines.count - 2 * lines.system.violated(minus)
        assert (Target(lines).assignment(Target(lines).table(minus)) == minus).all()


@pytest.mark.parametrize("qubits", [2, 4, 7, 8])
def test_the_score_is_exact_on_subsets(qubits):
    rng = np.random.default_rng(qubits)
    lines = LineSet(qubits, rng.permutation(np.arange(1, 4**qubits))[: 3 * 4 ** (qubits - 1)])
    minus = rng.random(len(lines.points)) < 0.5
    assert score_of(lines, minus) == lines.count - 2 * lines.violated(minus)


def test_a_product_in_blocks_is_the_same_product(monkeypatch):
    lines, minus = LineSet.whole(5), np.random.default_rng(0).random(1023) < 0.5
    monkeypatch.setattr(
        "hypergrams._solve.searches.operator.workspace.PRODUCTS_BETWEEN_POLLS", 5 * 1024
    )
    assert score_of(lines, minus) == lines.count - 2 * lines.violated(minus)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("qubits", [4, 5, 7])
def test_the_compiled_ascent_follows_the_numpy_one(kind, qubits):
    workspace = workspace_of(LineSpace(kind, qubits))
    start = states.random_state(workspace.size, workspace.rng)
    ends = []
    for take_steps in (GradientSteps(workspace), CompiledGradientSteps(workspace.mask)):
        state = start.copy()
        ends.append((take_steps(state, np.zeros_like(state), 5.0, 2.0, 0.9, 4), state))
    assert ends[0][0] == pytest.approx(ends[1][0], rel=1e-4)
    assert ends[0][1] == pytest.approx(ends[1][1], abs=1e-4)


@pytest.mark.parametrize("space", [LineSpace("lines", 3), LineSpace("hyperbolic", 4)])
def test_the_ascent_reaches_a_perfectly_even_state_where_there_is_one(space):
    workspace = workspace_of(space)
    ascent = Ascent(workspace, compiled=False)
    state, _ = ascent.maximise(moves.noise(workspace), sharpness=1.2, idle_rounds=3)
    assert ascent.sharpen(state)[1] == pytest.approx(1, abs=1e-3)


def test_a_descent_ends_where_no_flip_gains():
    lines = LineSet.whole(3)
    workspace = workspace_of(LineSpace("lines", 3))
    sweeper = Sweeper(workspace)
    *_, (score, signs) = sweeper.descend(sweeper.signs(0 * workspace.mask))
    minus = Target(lines).assignment(signs < 0)
    assert score == lines.count - 2 * lines.violated(minus)
    assert min(lines.violated(minus ^ flip) for flip in np.eye(63, dtype=bool)) >= lines.violated(
        minus
    )


@pytest.mark.parametrize("kind", ["elliptic", "hyperbolic"])
def test_the_heaviest_quadric_is_the_one_that_holds_the_weight(kind):
    rng, space = np.random.default_rng(0), LineSpace(kind, 4)
    for _ in range(5):
        base = states.random_base(space, rng)
        weights = np.zeros((16, 16), np.float32)
        weights.reshape(-1)[LineSet.quadric(4, base).points] = 1
        assert states.heaviest_base(weights, space, rng) == base


@pytest.mark.parametrize("name", moves.MOVES)
def test_every_move_makes_a_state_of_the_right_size(name):
    for space in polar_spaces(5)[2:]:
        workspace, n = workspace_of(space), space.qubits
        sizes = {"smaller": n - 1, "larger": n + 1, "left": 1, "right": n - 1}
        parents = tuple(
            moves.Parent(LineSpace("lines", size), states.random_state(1 << size, workspace.rng))
            for size in (sizes.get(source, n) for source in moves.MOVES[name].sources)
        )
        before = [parent.state.copy() for parent in parents]
        state = moves.starting_state(name, parents, workspace)
        assert (state.shape, state.dtype) == ((1 << n,), np.complex64)
        assert np.linalg.norm(state) == pytest.approx(1, abs=0.05)
        assert not (workspace.real and state.imag.any())
        assert all((a == b.state).all() for a, b in zip(before, parents, strict=True))


def test_a_pool_keeps_the_best_of_each_optimum_in_order():
    pool, state = Pool(), np.ones(2, np.complex64)
    for score in np.random.default_rng(0).permutation(100).tolist():
        pool.add(Entry(state, Invariants(10_000 * score, 0.9)))
    assert pool.add(Entry(state, Invariants(990_001, 0.9))) is None
    assert pool.add(Entry(state, Invariants(980_001, 0.8))) == 1
    scores = [entry.invariants.score for entry in pool.entries]
    assert scores[:4] == [990_001, 980_001, 980_000, 970_000]
    assert len(scores) == CAPACITY


@pytest.mark.parametrize("kind", ["lines", "elliptic"])
@pytest.mark.parametrize("seed", range(12))
def test_an_eigenspace_belongs_to_a_clifford_that_keeps_the_space(kind, seed):
    space, rng = LineSpace(kind, 4), np.random.default_rng(seed)
    workspace = Workspace(space, space.members(), rng, never)
    eigenspace = Eigenspace(workspace, seed)
    state = states.normalised(eigenspace.project(states.random_state(16, rng)))
    assert np.allclose(Eigenspace(workspace, seed).project(state), state, atol=1e-4)
    assert abs(np.vdot(state, eigenspace.clifford @ state)) == pytest.approx(1, abs=1e-4)
    other = states.random_state(16, rng)
    before, after = (
        np.sort(np.abs(workspace.transform.expectations(s) * workspace.mask), axis=None)
        for s in (other, eigenspace.clifford @ other)
    )
    assert np.allclose(before, after, atol=1e-4)
