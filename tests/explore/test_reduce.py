import json
import random
from collections import Counter
from itertools import combinations
from math import prod
from pathlib import Path

import pytest
from support import all_words, brute_force_degree, cli, core, scrambled, sign, write_csv

import hypergrams as hg
from hypergrams._analysis import reduction
from hypergrams._core.parity_proof import find_proof


def is_odd_dependency(contexts, signs):
    uses = Counter(name for context in contexts for name in context)
    return prod(signs) == -1 and all(count % 2 == 0 for count in uses.values())


def is_magic(contexts, signs):
    apart = all(len(set(a) & set(b)) < 2 for a, b in combinations(contexts, 2))
    return apart and is_odd_dependency(contexts, signs)


def assert_minimal(contexts, signs):
    assert is_odd_dependency(contexts, signs)
    for k in range(len(contexts)):
        assert not brute_force_degree(contexts[:k] + contexts[k + 1 :], signs[:k] + signs[k + 1 :])


def squares_multiplied():
    square = hg.load("square").contexts
    return [[w + "II" for w in a] + ["II" + w for w in b] for a in square for b in square]


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("square", 6),
        ("pentagram", 5),
        ("two-spread", 10),
        ("doily", 6),
        ("elliptic:3", 6),
        ("affine:3", 5),
        ("affine:4", 5),
        ("elliptic:7", 6),
        ("lines:9", 6),
    ],
)
def test_a_small_magic_set_is_found(name, size):
    data = cli("reduce", name, "--json").json
    contexts = data["configuration"]
    assert (data["contextual"], data["magic"], data["contexts"]) == (True, True, size)
    assert data["signs"] == list(map(sign, contexts))
    assert is_magic(contexts, data["signs"])
    assert_minimal(contexts, data["signs"])
    assert {word for context in contexts for word in context} <= set(hg.load(name).observables)


def test_the_part_has_the_users_own_contexts():
    contexts = scrambled(hg.load("lines:3").contexts, 9)
    outcome = cli("reduce", write_csv("c.csv", contexts))
    assert all(line.split(",") in contexts for line in outcome.out.splitlines())
    assert (
        outcome.err == "A minimal contextual part: 6 contexts, 9 observables. It is a magic set.\n"
    )


def test_many_implied_lines_keep_the_users_own_words():
    words = [word + word[0].replace("Y", "Z").replace("X", "I") for word in all_words(5)]
    part = hg.reduce(hg.Configuration.from_observables(words, "lines")).part
    assert set(part.observables) <= set(words)
    assert is_magic(part.contexts, list(map(sign, part.contexts)))


@pytest.mark.parametrize("tries", [1, 200])
def test_the_verdict_is_that_of_trying_every_subset(tries, monkeypatch):
    """With one try, most of the magic sets are left to the complete search."""
    monkeypatch.setattr(reduction, "_TRIES", tries)
    rng, verdicts = random.Random(0), Counter()
    candidates = [c for size in (2, 3, 4) for c in combinations(range(7), size)]
    for _ in range(60 if tries == 1 else 10):
        contexts = rng.sample(candidates, rng.randint(6, 10))
        signs = dict(zip(contexts, rng.choices((1, -1), k=len(contexts)), strict=True))
        subsets = [s for k in range(len(contexts)) for s in combinations(contexts, k + 1)]
        found = hg.reduce(hg.Configuration.from_signs(contexts, signs.values()))
        assert found.magic == any(is_magic(s, map(signs.get, s)) for s in subsets)
        assert (found.part is not None) == bool(brute_force_degree(contexts, signs.values()))
        verdicts[found.part is not None, found.magic] += 1
        if found.part is not None:
            part = list(found.part.contexts)
            assert_minimal(part, [signs[context] for context in part])
            assert is_magic(part, found.part.signs) == found.magic
    assert verdicts[True, True]
    assert verdicts[True, False]


def test_no_magic_set_is_told_apart_from_not_knowing():
    path = write_csv("c.csv", squares_multiplied())
    settled = cli("reduce", path)
    assert (settled.status, "holds no magic set" in settled.err) == (0, True)
    contexts = [line.split(",") for line in settled.out.splitlines()]
    assert_minimal(contexts, list(map(sign, contexts)))
    assert "not settled" in cli("reduce", path, "--time-limit", 0).err
    assert cli("reduce", path, "--time-limit", 0, "--json").json["magic"] is None


def test_what_is_not_contextual_is_a_negative_verdict():
    outcome = cli("reduce", "perp:XII", "--json")
    assert (outcome.status, outcome.json) == (1, {"contextual": False, "magic": False})


@pytest.mark.parametrize(
    "source",
    [
        {"contexts": [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"]], "signs": [1, 1, -1, 1]},
        {"contexts": [[f"v{w}" for w in context] for context in hg.load("doily").contexts]},
    ],
    ids=["parity system", "hypergram"],
)
def test_named_vertices_keep_their_names_in_a_file_that_reads_back(source):
    Path("in.json").write_text(json.dumps(source))
    Path("out.json").write_text(cli("reduce", "in.json").out)
    part = hg.load("out.json")
    assert all(list(context) in source["contexts"] for context in part.contexts)
    assert len(part.contexts) < len(source["contexts"])
    assert hg.info(part).magic


def test_the_complement_of_the_skew_hexagon_has_a_proof_of_six_lines():
    proof = find_proof(core(hg.load("hexagon:skew", complement=True)))
    assert len(proof) == 6
    assert set(Counter(vertex for line in proof for vertex in line).values()) == {2}
