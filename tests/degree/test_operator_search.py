"""The operator search, driven as the schedule drives it."""

import copy
import json
import pickle

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from hypergrams import InputError
from hypergrams._base.running import never
from hypergrams._core.lines import LineSet
from hypergrams._solve.searches.operator.search import OperatorSearch


@pytest.fixture(autouse=True)
def one_blas_thread():
    with threadpool_limits(1):
        yield


def drive(search, lines, steps, goal=-1, transmit=lambda value: value):
    """The counts of the assignments returned, with two steps in flight."""
    counts, waiting = [], search.plan()
    for _ in range(steps):
        step, waiting = waiting, search.plan()
        if (minus := search.absorb(transmit(transmit(step)(never)))) is not None:
            counts.append(lines.violated(minus))
            if counts[-1] <= goal:
                break
    return counts


def named(kind, qubits, seed=0):
    """A polar space, with its points shuffled and, for a quadric, a random base point."""
    rng = np.random.default_rng(seed)
    lines = LineSet.whole(qubits)
    while lines.kind != kind:
        lines = LineSet.quadric(qubits, int(rng.integers(4**qubits)))
    return LineSet(qubits, rng.permutation(lines.points))


def reaches(lines, goal, seed=0, steps=2000):
    counts = drive(OperatorSearch(lines, seed), lines, steps, goal)
    assert counts == sorted(set(counts), reverse=True)
    return counts[-1] <= goal


@pytest.fixture(scope="module")
def saved():
    lines = LineSet.whole(5)
    search = OperatorSearch(lines, 0)
    assert drive(search, lines, 200, 31479)[-1] == 31479
    return json.loads(json.dumps(search.state()))


PUBLISHED = [
    ("lines", 2, 3),
    ("hyperbolic", 2, 1),
    ("lines", 3, 63),
    ("elliptic", 3, 9),
    ("hyperbolic", 3, 21),
    ("lines", 4, 1575),
    ("elliptic", 4, 315),
    ("hyperbolic", 4, 315),
    ("lines", 5, 31479),
    ("elliptic", 5, 7087),
    ("hyperbolic", 5, 6975),
    ("lines", 6, 553140),
    ("elliptic", 6, 131700),
    ("hyperbolic", 6, 132391),
    ("lines", 7, 9405663),
    ("elliptic", 7, 2294580),
    ("hyperbolic", 7, 2331191),
]


@pytest.mark.parametrize(("kind", "qubits", "goal"), PUBLISHED)
def test_published_values_are_reached(kind, qubits, goal):
    assert reaches(named(kind, qubits), goal)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "qubits", "goal"),
    [*PUBLISHED[-9:], ("lines", 8, 161_360_334), ("hyperbolic", 8, 38_088_999)],
)
def test_published_values_are_reached_on_other_seeds(kind, qubits, goal):
    for seed in range(1, 5):
        assert reaches(named(kind, qubits, seed), goal, seed)


def test_a_subset_does_as_well_as_the_space_it_was_cut_from():
    quadric = named("elliptic", 6)
    lines = LineSet(6, quadric.points[20:])
    assert lines.kind is None
    assert reaches(lines, 131700 * lines.count // quadric.count)


def test_the_words_without_an_identity_letter_reach_their_degree():
    points = np.arange(256)
    assert reaches(LineSet(4, points[((points | (points >> 4)) & 15) == 15]), 42)


@pytest.mark.parametrize("points", [[1], [1, 2, 3], [1, 4, 5]])
def test_a_subset_with_hardly_a_line_is_served(points):
    lines = LineSet(2, np.array(points))
    assert drive(OperatorSearch(lines, 0), lines, 30)[-1] == 0


def test_the_first_step_gives_an_assignment_at_any_size():
    lines = named("hyperbolic", 9)
    (count,) = drive(OperatorSearch(lines, 0), lines, 1)
    assert count < 0.47 * lines.count


def test_a_seed_fixes_the_search_even_through_pickles():
    lines = named("elliptic", 4)
    searches = [OperatorSearch(lines, seed) for seed in (3, 3, 4)]
    drive(searches[0], lines, 20)
    drive(searches[1], lines, 20, transmit=lambda value: pickle.loads(pickle.dumps(value)))
    drive(searches[2], lines, 20)
    assert searches[0].state() == searches[1].state() != searches[2].state()


def test_a_stopped_step_returns_what_it_has():
    lines = LineSet.whole(4)
    search = OperatorSearch(lines, 0)
    assert search.absorb(search.plan()(lambda: True)) is None
    polls = []
    search.adopt(np.zeros(255, np.bool_))
    step = search.plan()
    step(lambda: polls.append(None))
    polls.pop()
    minus = search.absorb(step(lambda: not polls or polls.pop()))
    assert lines.violated(minus) < lines.negative_count


def test_an_adopted_assignment_is_the_one_to_beat_and_joins_the_pool():
    lines = named("elliptic", 6)
    first, second = OperatorSearch(lines, 0), OperatorSearch(lines, 1)
    minus = first.absorb(first.plan()(never))
    assert lines.violated(minus) == 131700
    second.adopt(minus)
    assert drive(second, lines, 2) == []
    assert second.state()["pools"][0]["states"][0]["score"] == lines.count - 2 * 131700


def test_restored_pools_give_their_best_back_at_once(saved):
    lines = named("lines", 5, seed=1)
    search = OperatorSearch(lines, 1)
    search.restore(saved)
    assert drive(search, lines, 2)[-1] == 31479


def test_pools_merge_and_pass_through_a_search_of_another_size(saved):
    search = OperatorSearch(LineSet.whole(2), 0)
    search.restore(saved)
    search.restore(saved)
    assert search.state() == saved


def test_a_false_score_in_a_checkpoint_hides_no_assignment(saved):
    forged = copy.deepcopy(saved)
    for pool in forged["pools"]:
        pool["states"][0].update(score=16 ** pool["qubits"], evenness=1)
    lines = LineSet.whole(5)
    search = OperatorSearch(lines, 0)
    search.restore(forged)
    assert drive(search, lines, 200, 31479)[-1] == 31479


@pytest.mark.parametrize(
    "junk", [None, True, -(10**400), 10**400, float("nan"), "", "é", "AAAAAA==", [[]], {"a": 1}]
)
@pytest.mark.parametrize(
    "path",
    [
        ("format",),
        ("pools",),
        ("pools", 0),
        *(("pools", 0, key) for key in ("family", "qubits", "states")),
        ("pools", 0, "states", 0),
        *(("pools", 0, "states", 0, key) for key in ("score", "evenness", "amplitudes")),
    ],
    ids=str,
)
def test_a_malformed_checkpoint_is_refused_whole(saved, path, junk):
    holder = broken = copy.deepcopy(saved)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = junk
    search = OperatorSearch(LineSet.whole(2), 0)
    with pytest.raises(InputError, match="The saved search"):
        search.restore(broken)
    assert search.state()["pools"] == []
