from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from support import brute_force_degree, cli, core

import hypergrams as hg
from hypergrams._explore.evolve.estimate_kernel import estimate
from hypergrams._explore.evolve.moves import Limits, Moves
from hypergrams._explore.evolve.population import Population
from hypergrams._explore.evolve.trial import Trial, with_all_contexts
from hypergrams._explore.find import unproved


def trial(name):
    return Trial.of(unproved(core(name)))


def evolve(*arguments):
    return cli("search", "evolve", "--json", *arguments).json


def best_error(data):
    return max(Fraction(2 * find["lower"], find["contexts"]) for find in data["found"])


def test_21_observables_in_short_contexts_pass_14_31(audit):
    data = evolve("--observables", 21, "--max-context", 4, "--steps", 150)
    assert best_error(data) >= Fraction(14, 31)
    assert all(f["observables"] <= 21 and f["longest_context"] <= 4 for f in data["found"])
    audit(data["found"][0])


def test_18_observables_pass_one_half(audit):
    data = evolve("--observables", 18, "--steps", 150)
    assert best_error(data) >= Fraction(1, 2)
    for find in data["found"]:
        audit(find)


def test_steps_give_one_answer_whatever_the_threads_or_the_store():
    hg.search_gram("doily", store="s.db")
    plain = hg.search_evolve(14, steps=20, seed=3, threads=1)
    assert plain.found
    assert hg.search_evolve(14, steps=20, seed=3, threads=3, store="s.db") == plain
    assert hg.search_evolve(14, steps=20, seed=3, store="s.db") == plain
    assert hg.search_evolve(14, steps=20, seed=4).examined != plain.examined
    assert plain.front == plain.found


def test_the_qubits_are_limited():
    found = hg.search_evolve(18, qubits=2, steps=30).found
    assert {find.qubits for find in found} == {2}


def test_the_clock_or_a_monitor_ends_a_run():
    class Content(hg.Monitor):
        def progress(self, progress):
            if not progress.text.endswith("best 0"):
                self.stop()

    stopped = hg.search_evolve(12, time_limit=float("inf"), monitor=Content())
    assert stopped.found
    assert not stopped.complete
    assert hg.search_evolve(12, time_limit=0) == hg.Findings(examined=0, found=())


@pytest.mark.parametrize(
    ("move", "parents"),
    [
        ("fresh", []),
        ("tune", ["doily"]),
        ("grow", ["pentagram"]),
        ("prune", ["doily"]),
        ("choose", ["doily"]),
        ("multiply", ["square", "square"]),
        ("overlay", ["square", "pentagram"]),
    ],
)
def test_each_move_gives_valid_configurations_and_never_underestimates(move, parents):
    moves = Moves(Limits(18, 6, 4), np.random.default_rng(0))
    made = [s for _ in range(3) for s in getattr(moves, move)(*map(trial, parents))]
    made = [s for s in made if len(s.contexts)]
    assert made
    for result in made:
        find = result.to_find()
        assert hg.Configuration(find.written_contexts).contexts
        assert estimate(result.words, result.contexts, 0) >= brute_force_degree(
            find.written_contexts
        )


def test_the_kernel_lists_the_contexts_that_the_model_does():
    quadric = trial("hyperbolic:3")
    listed = with_all_contexts(quadric.words, 3, 0b11111000).to_find().written_contexts
    expected = hg.Configuration.from_observables(unproved(core("hyperbolic:3")).labels, "all")
    assert sorted(map(len, listed)) == sorted(map(len, expected.contexts))


def test_an_estimate_is_never_reported_and_hides_nothing_once_refuted():
    def with_bounds(name, lower, upper):
        return replace(unproved(core(name)), lower=lower, upper=upper)

    population = Population()
    doily, candidate = with_bounds("doily", 3, 3), with_bounds("square", 0, 3)
    population.add([doily], [candidate])
    assert list(population.proved.finds.values()) == [doily]
    assert list(population.estimated.finds.values()) == population.candidates() == [candidate]
    square = with_bounds("square", 1, 1)
    population.add([square], [])
    assert set(population.estimated.finds.values()) == {doily, square}
    assert population.candidates() == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--observables", 8], "observables is a whole number from 9 to 63, not 8"),
        (["--observables", 64], "from 9 to 63"),
        (["--observables", 20, "--max-context", 2], "longest context"),
        (["--observables", 20, "--qubits", 1], "number of qubits"),
        (["--observables", 20, "--time-limit", "nan"], "time limit"),
        (["--observables", 20, "--steps", -1], "number of steps"),
    ],
)
def test_bad_options_are_refused(arguments, message):
    outcome = cli("search", "evolve", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
