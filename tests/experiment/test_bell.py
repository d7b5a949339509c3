"""Bell inequalities, against Stim's products and every local strategy."""

import json
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import stim
from support import cli, random_clifford

import hypergrams as hg
from hypergrams import InputError, InputWarning
from hypergrams._algebra.words import Words
from hypergrams._checker.budget import Budget
from hypergrams._checker.certificate import check
from hypergrams._experiment.bell import ranks, strategies
from hypergrams._experiment.bell.group import Group

GHZ = ["XZZ", "ZXZ", "ZZX", "-XXX"]


def elements(generators):
    found = [stim.PauliString(len(generators[0]))]
    for generator in generators:
        found += [element * generator for element in found]
    return found


def score(terms, strategy):
    def value(term):
        letters = [f"{'IXYZ'[term[q]]}{q}" for q in range(len(term)) if term[q]]
        return int(term.sign.real) * int(np.prod([strategy[letter] for letter in letters]))

    return sum(map(value, terms))


def brute_force(terms, weights=None):
    strategies = np.arange(8 ** len(terms[0]))
    total = 0
    for term, weight in zip(terms, weights or [1] * len(terms), strict=True):
        mask = sum(1 << (3 * q + term[q] - 1) for q in range(len(term)) if term[q])
        odd = np.bitwise_count(strategies & mask).astype(int) % 2
        total = total + weight * int(term.sign.real) * (1 - 2 * odd)
    return total.max()


def random_generators(qubits, count, seed):
    rng = random.Random(seed)
    return [rng.choice([1, -1]) * g for g in random_clifford(qubits, rng).to_stabilizers()[:count]]


def group_of(generators):
    words = Words.parse([str(g)[1:].replace("_", "I") for g in generators])
    return Group.generated(words, np.array([g.sign == -1 for g in generators]))


@pytest.mark.parametrize(("qubits", "count", "seed"), list(product([3, 5], [2, 3, 5], range(3))))
def test_groups_and_sums_against_brute_force(qubits, count, seed):
    generators = random_generators(qubits, count, seed)
    terms = elements(generators)
    found = hg.bell([*generators, terms[3]], group=True)
    assert (found.exact, found.checked, found.quantum_bound) == (True, True, len(terms))
    assert found.classical_upper == brute_force(terms) == score(terms, found.strategy)
    weights = [k % 3 + 1 for k in range(len(terms))]
    summed = hg.bell(terms, weights=[Fraction(w, 4) for w in weights], certificate="c.json")
    assert (summed.exact, summed.fidelity) == (True, None)
    assert 4 * summed.classical_upper == brute_force(terms, weights)
    assert hg.verify("c.json").classical_upper == summed.classical_upper


@pytest.mark.parametrize("seed", range(5))
def test_the_signs_and_their_cubic_part_against_stim(seed):
    generators = random_generators(7, 6, seed)
    group, f = group_of(generators), [int(e.sign == -1) for e in elements(generators)]
    assert f == [sum(a & m == m for m in group.signs) % 2 for a in range(64)]
    chosen = random.Random(seed).sample(range(1, 64), 6)
    cubic = ranks.cubic_part(group, chosen)
    for (i, a), (j, b), (k, c) in product(enumerate(chosen), repeat=3):
        assert cubic[i, j, k] == sum(f[x] for x in (a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c)) % 2


@pytest.mark.parametrize("seed", range(6))
def test_without_time_to_exhaust_the_interval_holds_the_value(seed):
    generators = random_generators(10, 9, seed)
    source = nx.gnp_random_graph(10, 0.3, seed) if seed % 2 else generators
    exact, rough = (hg.bell(source, group=True, time_limit=limit) for limit in (20, 0))
    assert rough.checked
    assert "ranks" in rough.reason
    assert 0 < rough.classical_lower <= exact.classical_upper <= rough.classical_upper


def test_a_strategy_for_a_group_that_is_too_large_to_transform():
    group = group_of(random_generators(25, 25, 0))
    strategy = next(strategies.climb(group, 0))
    claim = {
        "lower": 0,
        "upper": (2**25 - strategy.score) // 2,
        "configuration": {
            "bell": "group",
            "words": [g.text(25) for g in group.generators],
            "identity": 1,
        },
        "assignment": "".join("+-"[int(bit)] for bit in group.minus_of(strategy)),
        "argument": {"kind": "trivial"},
    }
    assert check(claim, Budget()).upper < 2**24


@pytest.mark.parametrize(
    ("name", "values"), [("ring", [6, 12, 20, 28, 56, 96, 168, 304]), ("ghz", [6, 12, 20, 40, 72])]
)
def test_known_values(name, values):
    assert [hg.bell(f"{name}:{n + 3}").classical_upper for n in range(len(values))] == values
    assert hg.bell("ring:10", time_limit=0).ratio == pytest.approx(0.29994, abs=2 / 1024)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "ratio"), [("ring:16", 9216 / 2**16), ("ring:24", 0.05278)])
def test_larger_known_values(name, ratio):
    assert hg.bell(name, certificate="c.json").ratio == pytest.approx(ratio, abs=1e-5)
    assert hg.verify("c.json")


def test_a_large_group_gets_a_proved_bound_and_says_so():
    outcome = cli("bell", "ring:60", "--certificate", "c.json")
    assert "not the exact value" in outcome.out
    assert "recounted only for up to 32" in outcome.out
    verdict = cli("verify", "c.json", "--json").json
    assert 0 < verdict["classical_upper"] < 2**60 / 100
    assert cli("verify", "c.json", "doily").status == 1
    with pytest.warns(InputWarning, match="kept as"):
        hg.bell("ring:4", certificate="c.json")
    assert json.loads(Path("c.json.~1~").read_text())["assignment"] is None


@pytest.mark.filterwarnings("ignore::hypergrams.InputWarning")
@pytest.mark.parametrize(
    "text",
    [
        "\n".join(GHZ),
        ", ".join(GHZ),
        json.dumps(GHZ),
        "XZZ 1\nZXZ 1\nZZX 1\nXXX -1\n",
        "X1 Z2 Z3 = +1\nZ1 X2 Z3 = +1\nZ1 Z2 X3 = +1\nX1 X2 X3 = -1\n",
        "|word|measured|ideal|\n|-|-|---|\n|XZZ|.8|+1|\n|ZXZ|.8|+1|\n|ZZX|.8|+1|\n|XXX|-.8|-1|\n",
        json.dumps({"XZZ": 1, "ZXZ": 1, "ZZX": 1, "XXX": -1}),
        json.dumps({"terms": ["XZZ", "ZXZ", "ZZX", "XXX"], "signs": [1, 1, 1, -1]}),
    ],
    ids=range(8),
)
def test_signed_words_in_files(text):
    Path("terms.txt").write_text(text)
    found = cli("bell", "terms.txt", "--json").json
    keys = "parties", "quantum_bound", "classical_lower", "classical_upper", "exact", "game_value"
    assert [found[key] for key in keys] == [3, 4, 2, 2, True, 0.75]
    assert cli("bell", "terms.txt", "--group", "--json").json["fidelity"] == 0.75


def test_other_sources():
    ring = nx.cycle_graph(6)
    for graph in (ring, nx.to_numpy_array(ring), nx.to_graph6_bytes(ring), list(ring.edges)):
        assert hg.bell(graph).classical_upper == 28
    tableau = stim.Circuit("H 0\nCX 0 1 0 2 0 3").to_tableau()
    assert hg.bell(tableau).classical_upper == 12
    hamming = np.array([[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]])
    steane = hg.bell((hamming, hamming))
    words = [stim.PauliString((row * letter).tolist()) for letter in (1, 3) for row in hamming]
    assert (steane.quantum_bound, steane.classical_upper) == (64, brute_force(elements(words)))
    weighted = hg.bell("word,w\nXZZ,2\nZXZ,2\nZZX,2\n-XXX,0.5\n", weights="w")
    assert (weighted.classical_upper, weighted.quantum_bound) == (5.5, 6.5)


def test_generators_must_have_a_common_state():
    with pytest.raises(InputError, match=r"\+XI and \+ZI anticommute"):
        hg.bell(["XI", "IX", "ZI"], group=True)
    with pytest.raises(InputError, match=r"product of \+YY, \+XX, \+ZZ is -I"):
        hg.bell(["XX", "ZZ", "YY"], group=True)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (["II"], "0 independent generators"),
        ("ring:2", "from 3 to 1024"),
        ("doily", "these are contexts"),
        (b"1 2 3\n3 4 5\n", "these are contexts"),
        (b"0.5 XZZ\n-0.5 XXX\n", "numbers beside them"),
        (b"word,coefficient\nXZZ,0.5\nXXX,-0.5\n", "numbers beside them"),
        ({"XZZ": 0.5, "XXX": -0.5}, 'weights="coefficient"'),
    ],
)
def test_refusals(source, message):
    for group in (False, True):
        with pytest.raises(InputError, match=message):
            hg.bell(source, group=group)
