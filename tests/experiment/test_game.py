"""The game's values, against toqito, brute force and Stim."""

import json
import random
from fractions import Fraction
from itertools import combinations, product
from math import prod

import numpy as np
import pytest
import stim
from support import cli, scrambled, side_by_side, sign

import hypergrams as hg


def classical_value(configuration, assignment):
    """Bob follows the assignment, and Alice gives her best answer to each context."""
    total = Fraction()
    for context, value in zip(configuration.contexts, configuration.signs, strict=True):
        answers = (a for a in product((1, -1), repeat=len(context)) if prod(a) == value)
        bob = [assignment[name] for name in context]
        total += Fraction(max(int(np.equal(alice, bob).sum()) for alice in answers), len(context))
    return total / len(configuration.contexts)


def mixed_system(seed):
    rng = random.Random(seed)
    contexts = rng.sample([c for size in (1, 2, 3, 4) for c in combinations("abcde", size)], 10)
    return hg.Configuration.from_signs(contexts, [rng.choice((1, -1)) for _ in contexts])


@pytest.mark.slow
@pytest.mark.parametrize("source", ["square", mixed_system(0)], ids=["square", "mixed"])
def test_against_toqito(source):
    from toqito.nonlocal_games.nonlocal_game import NonlocalGame

    configuration = hg.load(source)
    names = configuration.observables
    bits = np.indices((2,) * len(names))
    tables = [
        (sum(bits[names.index(name)] for name in context) % 2 == (value < 0)).astype(int)
        for context, value in zip(configuration.contexts, configuration.signs, strict=True)
    ]
    found = hg.game(configuration)
    assert found.exact
    assert NonlocalGame.from_bcs_game(tables).classical_value() == pytest.approx(found.lower)


@pytest.mark.parametrize(
    ("name", "value"), [("square", "17/18"), ("pentagram", "19/20"), ("doily", "14/15")]
)
def test_the_classics(name, value):
    found = hg.game(name)
    assert found.lower == found.upper == Fraction(value)
    assert classical_value(found.configuration, found.assignment) == found.lower
    assert cli("game", name).out.startswith(f"classical value = {value} ")


@pytest.mark.parametrize("seed", range(8))
def test_contexts_of_mixed_sizes_against_brute_force(seed):
    system = mixed_system(seed)
    names = system.observables
    every = (dict(zip(names, v, strict=True)) for v in product((1, -1), repeat=len(names)))
    best = max(classical_value(system, assignment) for assignment in every)
    found = hg.game(system)
    assert found.lower == found.upper == best == classical_value(system, found.assignment)
    assert (found.quantum_value, found.alice) == (1 if best == 1 else None, None)


def test_mixed_sizes_beyond_exhaustion_give_an_interval_around_the_value():
    square, pentagram = (list(hg.load(name).contexts) for name in ("square", "pentagram"))
    found = hg.game(side_by_side(*[square] * 3, *[pentagram] * 3))
    assert found.lower == 1 - (Fraction(3, 3) + Fraction(3, 4)) / 33 <= found.upper


def test_an_interval_of_degrees_gives_an_interval_of_values():
    result = hg.degree("affine:3", provers="parity", steps=1, certificate="proof.json")
    data = cli("game", "affine:3", "--certificate", "proof.json", "--json").json
    assert (data["exact"], data["classical_value"]) == (False, None)
    ends = [1 - Fraction(bound, 4 * 945) for bound in (result.upper, result.lower)]
    assert list(map(Fraction, data["classical_fractions"])) == ends
    assert "<= classical value <=" in cli("game", "affine:3", "--certificate", "proof.json").out


@pytest.mark.parametrize("source", ["doily", scrambled(hg.load("pentagram").contexts, 4)])
def test_the_quantum_strategy_always_wins(source):
    found = hg.game(source)
    pairs = found.bell_pairs
    idle = stim.PauliString(pairs)
    for seed, context in enumerate(found.configuration.contexts):
        for asked in context:
            players = stim.TableauSimulator(seed=seed)
            for qubit in range(pairs):
                players.h(qubit)
                players.cx(qubit, pairs + qubit)
            alice = {
                name: players.measure_observable(stim.PauliString(found.alice[name]) + idle)
                for name in context
            }
            assert (-1) ** sum(alice.values()) == sign(context)
            assert (
                players.measure_observable(idle + stim.PauliString(found.bob[asked]))
                == alice[asked]
            )


def test_a_game_says_how_its_file_was_read():
    assert cli("export", "square", "-o", "square.csv").status == 0
    assert "csv: contexts of Pauli words" in cli("game", "square.csv").out
    assert json.loads(cli("game", "square.csv", "--json").out)["reading"]["format"] == "csv"
