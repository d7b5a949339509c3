"""Whatever the product writes verifies within the default limits, for every kind of argument."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
import stim
from proving import power
from support import all_words

import hypergrams as hg
from hypergrams._checker.arguments import KINDS
from hypergrams._solve.provers import interface

slow = pytest.mark.slow


def system(variables, equations, size=3, seed=0, first=0):
    rng = np.random.default_rng(seed)
    rows = (sorted(rng.choice(variables, size, replace=False) + first) for _ in range(equations))
    return {tuple(map(int, row)): int(rng.choice([1, -1])) for row in rows}


def loaded(signs):
    return hg.Configuration.from_signs(list(signs), list(signs.values()))


def group(generators, tangled, qubits):
    """Stabilizers of which only the first few are entangled, so that it can be exhausted."""
    gates = "".join(f"CZ {q} {(q + 1) % tangled}\n" for q in range(tangled))
    start = f"H {' '.join(map(str, range(generators)))}\nI {qubits - 1}\n"
    return stim.Tableau.from_circuit(stim.Circuit(start + gates)).to_stabilizers()[:generators]


def two_players(questions):
    signs = np.random.default_rng(0).choice([1, -1], (questions, questions))
    return {(x, questions + y): int(signs[x, y]) for x, y in np.ndindex(signs.shape)}


def degree_of(make, **options):
    return lambda path: hg.degree(make(), save=path, **options)


def bell_of(make, **options):
    return lambda path: hg.bell(make(), group=True, save=path, **options)


def transferred(path):
    contexts = list(hg.load("lines:5").contexts)[::-1]
    hg.transfer(hg.degree("lines:5", steps=0), contexts, save=path)


def with_an_identity():
    return hg.load([word for word in all_words(5) if "I" in word], contexts="lines")


# Each is a large input for its prover.
RUNS = [
    ("trivial", degree_of(lambda: "lines:8", provers="none", steps=0), ()),
    ("parity", degree_of(lambda: loaded(system(2000, 6000)), provers="parity", steps=0), ()),
    ("spectrum", degree_of(lambda: "elliptic:9", provers="spectrum", steps=0), ()),
    ("exhaustion", bell_of(lambda: group(19, 7, 20)), ()),
    ("ranks", bell_of(lambda: "ring:1024"), slow),
    ("syndromes", degree_of(lambda: loaded(system(60, 100)), provers="syndromes", steps=40), slow),
    ("exhaustion", bell_of(lambda: group(20, 7, 300)), slow),
    ("exhaustion", bell_of(lambda: group(20, 12, 20), time_limit=math.inf), slow),
    ("ranks", bell_of(lambda: group(32, 32, 80), time_limit=0), slow),
    ("averaging", degree_of(lambda: "lines:10", time_limit=5), slow),
    ("census", degree_of(lambda: "elliptic:4", time_limit=100), slow),
    ("product", degree_of(lambda: power("doily", 3), provers="product,exhaustion"), slow),
    ("packing", degree_of(lambda: loaded(system(600, 4000)), provers="packing"), slow),
    ("branching", degree_of(lambda: loaded(system(70, 200)), provers="branching"), slow),
    ("squares", degree_of(lambda: loaded(system(60, 700, 2)), provers="squares", steps=30), slow),
    (
        "responses",
        degree_of(lambda: loaded(two_players(26)), provers="responses", time_limit=300),
        slow,
    ),
    ("transfer", transferred, slow),
    ("leaving", degree_of(lambda: "elliptic:5", complement=True, provers="leaving", steps=0), slow),
    ("planes", degree_of(lambda: "affine:4", provers="planes", steps=0), slow),
    ("symmetric", degree_of(with_an_identity, provers="symmetric", steps=40), slow),
]


def test_every_kind_is_tried():
    assert {kind for kind, *_ in RUNS} == set(KINDS)


@pytest.mark.parametrize(
    ("kind", "write"), [pytest.param(kind, write, id=kind, marks=m) for kind, write, m in RUNS]
)
def test_a_large_certificate_verifies(kind, write):
    write("c.json")
    argument = json.dumps(json.loads(Path("c.json").read_text())["argument"])
    assert kind in re.findall(r'"kind": "(\w+)"', argument)
    assert hg.verify("c.json")


def test_an_exhaustion_that_the_checker_cannot_repeat_is_left_out():
    with pytest.warns(hg.InputWarning, match="cannot repeat so large an exhaustion"):
        found = hg.bell("ring:18", time_limit=math.inf, save="c.json")
    assert hg.verify("c.json").classical_upper == found.classical_upper


@slow
def test_the_exhaustions_of_all_components_share_one_allowance(monkeypatch):
    asked, take = [], interface.Repeats.take

    def take_one(self, seconds):
        asked.append(self)
        return take(self, 150)

    monkeypatch.setattr(interface.Repeats, "take", take_one)
    source = loaded(system(22, 400, 5) | system(22, 400, 5, seed=1, first=22))
    found = hg.degree(source, steps=30, save="c.json")
    assert len(asked) > 1
    assert all(repeats is asked[0] for repeats in asked)
    assert Path("c.json").read_text().count('"exhaustion"') == 1
    assert "could not repeat it" in found.advice
    assert hg.degree(source, provers="exhaustion").exact
