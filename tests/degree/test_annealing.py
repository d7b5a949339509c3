"""Population annealing, and the walk among the Clifford images of an assignment."""

import random

import numpy as np
import pytest
from proving import dense_system, random_system, true_degree
from support import core

import hypergrams as hg
from hypergrams._algebra import gf2
from hypergrams._base.running import never
from hypergrams._solve.problem import Problem
from hypergrams._solve.searches import population_kernel as kernels
from hypergrams._solve.searches.annealing import AnnealingSearch
from hypergrams._solve.searches.clifford import CliffordWalk, Transvections
from hypergrams._solve.searches.population import Layout, PopulationAnnealing
from hypergrams._solve.searches.registry import choose_search


@pytest.mark.parametrize("contexts", [5, 60, 200, 3000])
@pytest.mark.parametrize("allowance", [0, 1, 4, 2000])
def test_a_sweep_flips_what_a_plain_loop_flips(contexts, allowance):
    system = core(dense_system(random.Random(contexts), 20, contexts)).system
    layout, rng = Layout.of(system), np.random.default_rng(0)
    population = rng.integers(2**64, size=system.vertices, dtype=np.uint64)
    expected = gf2.unpack(population[:, None], 64).T.copy()
    for minus in expected:
        for vertex in range(system.vertices):
            before = system.violated(minus)
            minus[vertex] ^= True
            minus[vertex] ^= system.violated(minus) - before > allowance
    unsatisfied, allowances = (
        layout.unsatisfied(population),
        np.full(kernels.SAMPLES, allowance, "i"),
    )
    arrays = layout.starts, layout.degrees, layout.owners, population, unsatisfied, allowances
    kernels.sweep(*arrays, 1, np.ones(1, np.uint64), np.zeros(kernels.DIGITS, np.uint64))
    assert np.array_equal(gf2.unpack(population[:, None], 64).T, expected)
    assert kernels.count_by_bit(unsatisfied).tolist() == list(map(system.violated, expected))


def test_it_finds_the_degree_of_small_systems_and_then_settles():
    for seed in range(10):
        source = random_system(random.Random(seed), 16, 60)
        system = core(source).system
        search = AnnealingSearch(system, seed)
        outcome = search.plan()(never)
        assert outcome.violated == system.violated(outcome.minus) == true_degree(source)
        assert not search.is_settled()
    for _ in range(24):
        search.absorb(search.plan()(never))
    assert search.is_settled()


def test_weights_and_crowded_vertices_are_annealed_singly():
    assert Layout.of(core(hg.load("square", weights=[1, 2, 3, 4, 5, 6])).system) is None
    assert Layout.of(core("affine:4").system) is None


@pytest.mark.parametrize("name", ["lines:4", "elliptic:4"])
def test_every_image_violates_equally_many_of_all_the_lines(name):
    problem, rng = Problem.of(core(name)), np.random.default_rng(0)
    minus = rng.random(problem.vertices) < 0.5
    images = Transvections.of(problem.geometry, rng).images(minus).T
    assert set(map(problem.violated, images)) == {problem.violated(minus)}
    assert len(np.unique(images, axis=0)) == len(images) >= 120


def test_a_walk_never_returns_to_the_same_violated_lines(monkeypatch):
    whole = Problem.of(core("lines:4"))
    half = whole.system.part(np.arange(0, 5355, 2))[0]
    minus = np.random.default_rng(0).random(255) < 0.5
    monkeypatch.setattr(PopulationAnnealing, "__call__", lambda self, _: self.start)
    polish = PopulationAnnealing(Layout.of(half), (0, 0), 1, 1.0, None)
    met = CliffordWalk(whole.geometry, minus, 30, polish)(never).T
    assert len({half.unsatisfied(image).tobytes() for image in met}) == 30


def test_nearly_equal_weights_are_annealed_as_equal_and_then_heeded():
    source, rng = random_system(random.Random(0), 16, 60), np.random.default_rng(0)
    weights = rng.integers(100, 110, len(core(source).system)).tolist()
    problem = Problem.of(core(hg.load(source, weights=weights)))
    search, kinds, counts = choose_search(problem).start(problem, 0), set(), []
    for _ in range(4):
        kinds.add(type(step := search.plan()))
        if (minus := search.absorb(step(never))) is not None:
            counts.append(problem.violated(minus))
    assert PopulationAnnealing in kinds
    assert len(kinds) == 2
    assert min(counts) == hg.degree(source, weights=weights).degree


def test_a_walk_finds_an_image_that_suits_half_of_the_lines():
    whole = Problem.of(core("lines:4"))
    best = hg.degree("lines:4", target=1575, provers="none")
    minus = np.array([best.assignment[word] < 0 for word in whole.words.strings()])
    half = whole.system.part(np.random.default_rng(0).permutation(5355)[:2677])[0]
    frozen = PopulationAnnealing(Layout.of(half), (0, 0), 1, 1e-6, minus[:, None])
    walked = CliffordWalk(whole.geometry, minus, 30, frozen)(never)
    # A random image violates 787 of them, give or take 17.
    assert walked.violated == half.violated(walked.minus) < 787 - 3 * 17
