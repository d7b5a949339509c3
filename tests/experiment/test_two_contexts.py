"""The game of two contexts, against brute force and a noisy simulation."""

import random
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path

import numpy as np
import pytest
import stim
from support import cli

import hypergrams as hg


def questions(configuration, same):
    contexts, count = configuration.contexts, len(configuration.contexts)
    weights = configuration.weights or [1] * count
    pairs = [(a, b) for a in range(count) for b in range(count) if a != b]
    pairs = {
        (a, b): weights[a] * weights[b] for a, b in pairs if set(contexts[a]) & set(contexts[b])
    }
    chances = {pair: (1 - same) * Fraction(w, sum(pairs.values())) for pair, w in pairs.items()}
    return chances | {(a, a): same * Fraction(weights[a], sum(weights)) for a in range(count)}


def agree(first, second):
    return all(second.get(name, value) == value for name, value in first.items())


def brute_force(configuration, same):
    """Bob's best reply to each of Alice's strategies."""
    answers = [
        [dict(zip(c, v, strict=True)) for v in product((1, -1), repeat=len(c)) if prod(v) == sign]
        for c, sign in zip(configuration.contexts, configuration.signs, strict=True)
    ]
    chances = questions(configuration, same)

    def won(alice, b, reply):
        return sum(p for (a, other), p in chances.items() if other == b and agree(alice[a], reply))

    return max(
        sum(max(won(alice, b, reply) for reply in own) for b, own in enumerate(answers))
        for alice in product(*answers)
    )


@pytest.mark.parametrize("seed", range(12))
def test_against_brute_force(seed):
    rng = random.Random(seed)
    rows = list(
        {tuple(sorted(rng.sample(range(4), rng.randint(1 + seed % 2, 3)))) for _ in range(5)}
    )
    system = hg.Configuration.from_signs(rows, [rng.choice([1, -1]) for _ in rows])
    system = hg.load(system, weights=[rng.randint(1, 1 + seed % 3) for _ in rows])
    same = Fraction(seed % 4, 3)
    found = hg.game(system, kind="two-contexts", same_context=same)
    assert found.lower == found.upper == brute_force(system, same)
    alice, bob = found.strategies
    assert tuple(prod(answers.values()) for answers in alice + bob) == 2 * system.signs
    chances = questions(system, same).items()
    assert sum(p for (a, b), p in chances if agree(alice[a], bob[b])) == found.lower


@pytest.mark.parametrize(
    ("name", "same", "value"),
    [
        ("square", "0", "8/9"),
        ("pentagram", "0", "1"),
        ("doily", "0", "8/9"),
        pytest.param("doily", "1/10", "22/25", marks=pytest.mark.slow),
        pytest.param("doily", "1/7", "31/35", marks=pytest.mark.slow),
    ],
)
def test_known_values_and_their_certificates(name, same, value):
    flags = [name, "--kind", "two-contexts", "--same-context", same, "--json"]
    found = cli("game", *flags, "--time-limit", 300, "--save", "c.json").json
    assert (found["classical_fractions"], found["quantum_value"]) == ([value, value], 1)
    assert cli("game", *flags, "--certificate", "c.json").json == found
    assert cli("game", *flags, "--same-context", "1/2", "--certificate", "c.json").status == 1


def noisy(circuit, error):
    result = stim.Circuit()
    for instruction in circuit:
        result.append(instruction)
        if instruction.name in ("CX", "CY", "CZ"):
            result.append("DEPOLARIZE2", instruction.targets_copy(), error)
    return result


def test_the_circuits_win_without_noise_and_lose_with_much():
    game = hg.game("doily", kind="two-contexts")
    circuits = hg.circuits("doily", kind="two-contexts")
    assert len(circuits) == 90

    def played(error):
        samplers = (noisy(c, error).compile_sampler(seed=k) for k, c in enumerate(circuits))
        return [sampler.sample(200) for sampler in samplers]

    assert hg.score(game, played(0)).win_rate == 1
    samples = played(0.002)
    good, bad = hg.score(game, samples), hg.score(game, played(0.03))
    assert (good.violates, bad.violates, bad.p_value) == (True, False, 1)
    assert 8 / 9 < good.win_rate < 1
    assert good.sigmas > 5
    with pytest.warns(hg.InputWarning, match="with their bits reversed they would win 0.9"):
        assert not hg.score(game, [np.fliplr(table) for table in samples]).violates


def test_the_commands_with_files_and_with_qiskit():
    from qiskit_aer import AerSimulator

    Path("two.csv").write_text("XI,IY,XY\nXY,YX,ZZ\nXI,-IZ,XZ\n")
    flags = ["--kind", "two-contexts", "--same-context", "1/3"]
    files = cli("circuits", "two.csv", "-o", "run", *flags, "--json").json["files"]
    assert Path(files[0]).name == "question-1.stim"
    for path in map(Path, files):
        sampler = stim.Circuit.from_file(path).compile_sampler(seed=1)
        sampler.sample_write(20, filepath=str(path.with_suffix(".01")), format="01")
    assert cli("score", "two.csv", "run", *flags, "--json").json["win_rate"] == 1
    assert cli("score", "two.csv", "run", "--kind", "two-contexts").status == 2
    options = {"kind": "two-contexts", "same_context": "1/3"}
    circuits = hg.circuits("two.csv", to="qiskit", **options)[::-1]
    assert hg.score("two.csv", AerSimulator().run(circuits).result(), **options).win_rate == 1


@pytest.mark.parametrize(
    "flags",
    [
        ["--kind", "three"],
        ["--same-context", "1/7"],
        ["--kind", "two-contexts", "--same-context", 2],
    ],
)
def test_bad_usage(flags):
    assert cli("game", "square", *flags).status == 2


def test_the_squares_inside_bound_a_larger_game():
    """Each question is in equally many squares, and each square loses 1/9."""
    game = hg.game("elliptic:3", kind="two-contexts", time_limit=0, certificate="c.json")
    assert game.upper == Fraction(8, 9)
    assert hg.verify("c.json").lower == Fraction(1, 9)
