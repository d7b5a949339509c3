"""XOR games, games from arrays, and words for a parity system; against brute force and toqito."""

import json
import random
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
import stim
from proving import true_degree
from support import cli, sign
from trying import random_source

import hypergrams as hg

CHSH = "A0 + B0 = 0\nA0 + B1 = 0\nA1 + B0 = 0\nA1 + B1 = 1\n"


def xor_game(chances, parities):
    pairs = list(np.ndindex(chances.shape))
    system = hg.Configuration.from_signs(
        [[f"A{x}", f"B{y}"] for x, y in pairs], (1 - 2 * parities.ravel()).tolist()
    )
    return hg.load(system, weights=chances.ravel().tolist())


def best_payoff(chances, payoffs):
    """Every strategy of Alice, with Bob's best answers."""
    gains, questions = payoffs * chances, np.arange(len(chances))
    strategies = np.array(list(product(range(len(payoffs)), repeat=len(chances))))
    return gains[strategies, :, questions].sum(axis=1).max(axis=1).sum(axis=1).max()


def without_words(name, seed=0):
    """Renumbered, and with some variables negated."""
    rng, source = random.Random(seed), hg.load(name)
    numbers = rng.sample(range(len(source.observables)), len(source.observables))
    number = dict(zip(source.observables, numbers, strict=True))
    contexts = [[number[word] for word in context] for context in source.contexts]
    flips = [(-1) ** sum(v % 3 == 0 for v in context) for context in contexts]
    return hg.Configuration.from_signs(contexts, np.multiply(source.signs, flips).tolist())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_both_values_of_an_xor_game_are_toqitos(seed):
    from toqito.nonlocal_games.xor_game import XORGame

    rng = np.random.default_rng(seed)
    counts, parities = rng.integers(1, 9, (4, 5)), rng.integers(0, 2, (4, 5))
    theirs, ours = (
        XORGame(counts / counts.sum(), parities),
        hg.game(xor_game(counts, parities), kind="xor"),
    )
    assert float(ours.lower) == pytest.approx(theirs.classical_value())
    assert ours.quantum_value == pytest.approx(theirs.quantum_value(), abs=1e-4)
    assert 0 <= ours.quantum_bound - ours.quantum_value < 1e-8


def test_chsh_as_an_xor_game_and_the_pointer_to_it():
    Path("chsh.txt").write_text(CHSH)
    plain = cli("game", "chsh.txt", "--json")
    assert (plain.json["classical_value"], "--kind xor" in plain.err) == (7 / 8, True)
    outcome = cli("game", "chsh.txt", "--kind", "xor", "--json", "--save", "c.json")
    assert (outcome.json.keys(), outcome.err) == (plain.json.keys(), "")
    assert outcome.json["classical_value"] == 3 / 4
    assert outcome.json["quantum_value"] == pytest.approx(np.cos(np.pi / 8) ** 2)
    verdict = hg.verify("c.json", "chsh.txt")
    assert (verdict.game, verdict.classical_upper) == ("xor", Fraction(3, 4))
    assert hg.verify("c.json", "chsh.txt", kind="context-observable").classical_upper == Fraction(
        7, 8
    )
    assert cli("game", "chsh.txt", "--kind", "xor", "--certificate", "c.json").out.startswith(
        "classical value = 3/4"
    )
    assert "these are Pauli words" in cli("game", "square", "--kind", "xor").err


def test_three_players():
    ghz = hg.load("A0+B0+C0=0\nA0+B1+C1=1\nA1+B0+C1=1\nA1+B1+C0=1\n")
    found = hg.game(ghz, kind="xor")
    assert (found.lower, found.upper, found.quantum_value) == (Fraction(3, 4), Fraction(3, 4), None)


@pytest.mark.parametrize(
    "shape", [(2, 2, 3, 4), (3, 2, 4, 3), (1, 5, 2, 3), (4, 3, 6, 7), (2, 2, 11, 12)]
)
def test_games_from_arrays_have_the_value_of_brute_force(shape):
    rng = np.random.default_rng(0)
    counts, payoffs = rng.integers(0, 5, shape[2:]), rng.integers(-1, 3, shape)
    found = hg.game_from_arrays(counts / counts.sum(), payoffs, save="c.json")
    assert (
        found.lower == found.upper == Fraction(int(best_payoff(counts, payoffs)), int(counts.sum()))
    )
    alice, bob = found.answers
    gained = sum(counts[x, y] * payoffs[alice[x], bob[y], x, y] for x, y in np.ndindex(shape[2:]))
    assert (gained, found.checked, found.quantum_value) == (found.lower * counts.sum(), True, None)
    assert hg.game_from_arrays(counts / counts.sum(), payoffs, start=found, time_limit=0).exact


@pytest.mark.slow
def test_a_game_from_arrays_has_toqitos_value():
    from toqito.nonlocal_games.nonlocal_game import NonlocalGame

    rng = np.random.default_rng(0)
    chances, payoffs = rng.dirichlet(np.ones(20)).reshape(4, 5), rng.random((3, 2, 4, 5))
    with pytest.warns(hg.InputWarning, match="are rounded"):
        found = hg.game_from_arrays(chances, payoffs)
    assert float(found.lower) == pytest.approx(NonlocalGame(chances, payoffs).classical_value())


def test_a_game_in_which_no_answer_matters():
    assert hg.game_from_arrays(np.full((2, 2), 0.25), np.full((2, 3, 2, 2), 0.3)).upper == Fraction(
        3, 10
    )


@pytest.mark.parametrize(
    ("chances", "payoffs", "message"),
    [
        (np.full((3, 3), 1 / 9), np.ones((3, 3, 2, 2)), "The axes of the payoffs"),
        (np.ones((2, 2)), np.ones((2, 2, 2, 2)), "add up to 4"),
        (np.full((2, 2), 0.25), np.full((2, 2, 2, 2), np.nan), "finite real numbers"),
    ],
)
def test_bad_arrays_are_refused(chances, payoffs, message):
    with pytest.raises(hg.InputError, match=message):
        hg.game_from_arrays(chances, payoffs)


@pytest.mark.parametrize("seed", range(30))
def test_the_best_responses_give_the_degree(seed):
    source = random_source(seed)
    found = hg.degree(source, provers=["responses"], steps=0, save="c.json")
    assert found.lower == hg.verify("c.json").lower == hg.degree(source).degree


def test_the_best_responses_with_contexts_across_the_outer_variables():
    rng = random.Random(0)
    pairs = list(combinations(range(15), 2))
    contexts = sorted({(*rng.choice(pairs), 15 + k % 4) for k in range(200)})
    source = hg.Configuration.from_signs(contexts, rng.choices([1, -1], k=len(contexts)))
    found = hg.degree(source, provers=["responses"], steps=0, save="c.json")
    assert found.lower == hg.verify("c.json").lower == true_degree(source)
    assert json.loads(Path("c.json").read_text())["version"] == 3


@pytest.mark.parametrize(
    ("name", "qubits"),
    [("square", 2), ("pentagram", 3), ("two-spread", 2), ("elliptic:3", 3), ("affine:3", 3)],
)
def test_words_satisfy_a_system_that_has_some(name, qubits):
    system = without_words(name)
    found = hg.label(system)
    assert found.qubits == qubits
    for context, stated in zip(system.contexts, system.signs, strict=True):
        words = [found.labels[v] for v in context]
        assert all(
            stim.PauliString(a).commutes(stim.PauliString(b)) for a, b in combinations(words, 2)
        )
        assert sign(words) == stated


@pytest.mark.parametrize("seed", [seed for seed in range(45) if seed % 3])
def test_a_random_system_has_words_or_a_witness(seed):
    system = random_source(seed)
    Path("s.json").write_text(hg.Configuration.from_signs(system.contexts, system.signs).to_json())
    outcome = cli("label", "s.json", "--json")
    if outcome.status == 0:
        labels = outcome.json["labels"]
        assert tuple(sign([labels[str(v)] for v in c]) for c in system.contexts) == system.signs
    else:
        witness = outcome.json["witness"]
        members = [v for context in witness["contexts"] for v in context]
        assert (outcome.status, np.prod(witness["signs"])) == (1, -1)
        assert all(members.count(v) % 2 == 0 for v in members)


@pytest.mark.parametrize("kind", [None, "two-contexts"])
def test_the_circuits_of_a_parity_system_always_succeed(kind):
    system = without_words("square")
    samples = [circuit.compile_sampler().sample(50) for circuit in hg.circuits(system, kind=kind)]
    assert hg.score(system, samples, kind=kind).chi == (1 if kind else 6)
    played = hg.game(system)
    assert (played.quantum_value, played.bell_pairs) == (1, 2)
    assert hg.game(CHSH).quantum_value is None


def test_the_degree_uses_the_words():
    system = without_words("hyperbolic:4")
    found = hg.degree(system, save="c.json")
    assert (found.degree, found.checked, hg.verify("c.json", system).lower) == (315, True, 315)
    assert "with Pauli words" in found.reason
    weak = hg.degree(system, provers=["parity"], steps=1)
    assert hg.degree(system, start=weak).degree == 315


@pytest.mark.slow
def test_a_long_exhaustion_of_one_player_comes_after_a_packing():
    signs = np.random.default_rng(0).choice([1, -1], 30 * 30).tolist()
    system = hg.Configuration.from_signs([(x, 30 + y) for x, y in np.ndindex(30, 30)], signs)
    assert hg.degree(system, steps=60).lower > 150
