import random

import pytest
from support import all_words, core, scrambled, side_by_side, violations

import hypergrams as hg
from hypergrams._base.running import never
from hypergrams._solve.problem import Problem
from hypergrams._solve.searches.annealing import AnnealingSearch


def contexts_of(name):
    return [list(context) for context in hg.load(name).contexts]


@pytest.mark.parametrize(
    ("name", "complement", "best"),
    [
        ("square", False, 1),
        ("pentagram", False, 1),
        ("two-spread-noncontextual", False, 0),
        ("perp:XII", False, 0),
        ("subspaces:3:2", False, 0),
        ("subspaces:4:3", False, 0),
        ("hexagon:skew", False, 0),
        ("hexagon:classical", True, 0),
        ("hexagon:skew", True, 24),
        ("elliptic:3", True, 54),
        ("hyperbolic:3", True, 42),
        ("lines:3", False, 63),
        ("affine:3", False, 252),
        ("lines:4", False, 1575),
    ],
)
def test_a_scrambled_copy_reaches_the_best_known_value(name, complement, best):
    contexts = scrambled(hg.load(name, complement=complement).contexts, 9)
    result = hg.degree(contexts, target=best, steps=400)
    assert result.lower <= result.upper == best == violations(contexts, result.assignment)


def test_a_list_of_all_lines_on_many_qubits_becomes_implied():
    problem = Problem.of(core(hg.Configuration(scrambled(contexts_of("elliptic:4"), 40))))
    assert (problem.lines.qubits, problem.lines.kind) == (4, "elliptic")


def test_lines_are_implied_with_the_radical_when_dropping_it_would_merge_points():
    cone = [w for w in all_words(4) if w[0] in "IZ"]
    problem = Problem.of(core(list(hg.Configuration.from_observables(cone, "lines").contexts)))
    assert (problem.original.minimal_qubits, problem.lines.qubits) == (3, 4)


@pytest.mark.parametrize("name", ["hyperbolic:3", "lines:3", "elliptic:4"])
def test_the_listed_and_implied_engines_agree(name):
    lines = hg.load(name)
    annealing = AnnealingSearch(core(lines).system, seed=0)
    found = [annealing.absorb(annealing.plan()(never)) for _ in range(4)]
    listed = min(core(lines).system.violated(minus) for minus in found if minus is not None)
    assert hg.degree(lines, target=listed, steps=400).upper == listed


def test_components_add_up():
    names = ["doily", "square", "perp:XII", "pentagram", "two-spread-noncontextual"]
    contexts = scrambled(side_by_side(*map(contexts_of, names)), 16)
    result = hg.degree(contexts, certificate="sum.json")
    assert (result.lower, result.upper, violations(contexts, result.assignment)) == (5, 5, 5)
    assert hg.verify("sum.json", contexts).lower == 5


@pytest.mark.parametrize("source", ["lines:5", "subset"])
def test_a_run_bounded_by_steps_depends_on_its_seed_alone(source):
    if source == "subset":
        source = random.Random(0).sample(contexts_of("lines:4"), 1500)
    one, two, other = (
        hg.degree(source, steps=8, seed=seed, threads=threads)
        for seed, threads in [(1, 1), (1, 3), (2, 1)]
    )
    assert (one.lower, one.assignment) == (two.lower, two.assignment)
    assert one.assignment != other.assignment


def test_a_run_with_no_time_still_returns_true_bounds():
    result = hg.degree("lines:7", time_limit=0)
    assert not result.exact
    assert result.configuration.violations(result.assignment) == result.upper
    assert result.noncontextual_bound == 22362795 - 2 * result.lower


def test_ctrl_c_in_python_saves_and_then_interrupts():
    class Interrupting(hg.Monitor):
        def progress(self, progress):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        hg.degree("lines:6", certificate="saved.json", monitor=Interrupting())
    assert hg.verify("saved.json", "lines:6")


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"seed": -1},
        {"threads": 0},
        {"steps": 1.5},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(hg.InputError):
        hg.degree("doily", **options)
