"""Checking the certificate of a Bell inequality or a game against its source."""

import json
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path

import numpy as np
import pytest
from support import cli

import hypergrams as hg

MERMIN = ["XZZ", "ZXZ", "ZZX", "-XXX"]
MIXED = "a + b = 0\nb + c = 0\na + c = 1\na + b + c = 1\n"


def test_a_graph_is_the_source_of_its_group():
    Path("ring.txt").write_text("".join(f"{k} -- {k % 5 + 1}\n" for k in range(1, 6)))
    written = cli("bell", "ring.txt", "--save", "c.json", "--json").json
    assert written["fingerprint"] in cli("bell", "ring:5").out
    outcome = cli("verify", "c.json", "ring.txt")
    assert outcome.out.startswith("Valid: classical bound = 20,")
    assert written["fingerprint"] in outcome.out
    assert cli("verify", "c.json", "ring:5", "--json").json["classical_upper"] == 20
    for other in "path:5", "ring:6", "doily":
        assert cli("verify", "c.json", other).status == 1
    assert cli("verify", "c.json", "missing.txt").status == 2


def test_a_group_is_the_same_under_other_generators_but_not_other_signs():
    hg.bell(["XXX", "ZZI", "IZZ"], group=True, save="c.json")
    assert hg.verify("c.json", ["-XYY", "ZIZ", "XXX", "IZZ"], group=True).classical_upper == 6
    for other in ["XYY", "ZIZ", "XXX"], ["XXX", "ZZI"], ["XXX", "XXI", "IXX"]:
        assert not hg.verify("c.json", other)


def test_a_sum_is_the_same_in_any_order_but_not_with_other_weights():
    found = hg.bell([*MERMIN, "III"], weights=[1, 2, 3, 4, "1/2"], save="c.json")
    verdict = hg.verify("c.json", ["III", *MERMIN[::-1]], weights=["1/2", 4, 3, 2, 1])
    assert (verdict.classical_upper, verdict.fingerprint) == (Fraction(17, 2), found.fingerprint)
    assert "the identity with weight 1/2" in verdict.about
    assert not hg.verify("c.json", MERMIN, weights=[1, 2, 3, 4])
    assert not hg.verify("c.json", [*MERMIN, "III"], weights=[2, 1, 3, 4, "1/2"])
    hg.bell(MERMIN, save="plain.json")
    assert not hg.verify("plain.json", MERMIN, group=True)


GAMES = {
    "one size": ("doily", {}),
    "implied lines": ("lines:3", {}),
    "mixed sizes": (MIXED, {}),
    "two contexts": ("square", {"kind": "two-contexts"}),
    "two implied lines": ("lines:2", {"kind": "two-contexts", "time_limit": 0}),
    "the same context": (MIXED, {"kind": "two-contexts", "same_context": "1/7"}),
}


@pytest.mark.parametrize("name", GAMES)
def test_the_verdict_on_a_game_gives_its_value(name):
    source, options = GAMES[name]
    found = hg.game(source, save="c.json", **options)
    verdict = hg.verify("c.json", source)
    assert (verdict.classical_lower, verdict.classical_upper) == (found.lower, found.upper)
    assert (verdict.game, verdict.fingerprint) == (found.kind, found.fingerprint)
    assert hg.verify("c.json").classical_upper is None
    assert not hg.verify("c.json", "pentagram")
    assert not hg.verify("c.json", source, kind="two-contexts", same_context="1/3")
    # The log only says which game to check.
    data = json.loads(Path("c.json").read_text())
    data["runs"][0]["game"] = {"kind": "two-contexts", "same_context": "1/5"}
    Path("c.json").write_text(json.dumps(data))
    asked = {"kind": found.kind, "same_context": found.same_context}
    assert hg.verify("c.json", source, **asked).classical_upper == found.upper
    assert hg.verify("c.json", source).same_context != Fraction(1, 5)


def test_the_command_states_the_value_and_the_game():
    flags = ["--kind", "two-contexts", "--same-context", "1/7"]
    written = cli("game", "square", *flags, "--save", "c.json", "--json").json
    outcome = cli("verify", "c.json", "square")
    assert outcome.out.startswith("Valid: classical value = 19/21,")
    assert "two-contexts on the source, with --same-context 1/7" in outcome.out
    assert written["fingerprint"] in outcome.out


def best_by_trying_all(contexts, signs, weights, same):
    """The value of the game of two contexts, from its rules."""
    answers = [
        [dict(zip(c, a, strict=True)) for a in product([1, -1], repeat=len(c)) if prod(a) == sign]
        for c, sign in zip(contexts, signs, strict=True)
    ]
    numbers = range(len(contexts))
    pairs = [(a, b) for a, b in product(numbers, numbers) if {*contexts[a]} & {*contexts[b]}]
    total = sum(weights[a] * weights[b] for a, b in pairs if a != b)
    chances = {(a, b): (1 - same) * weights[a] * weights[b] / total for a, b in pairs}
    chances |= {(a, a): same * weights[a] / sum(weights) for a in numbers}

    def won(alice, b, own):
        agree = (a for a in numbers if all(own.get(v, x) == x for v, x in alice[a].items()))
        return sum(chances.get((a, b), 0) for a in agree)

    return max(
        sum(max(won(alice, b, own) for own in answers[b]) for b in numbers)
        for alice in product(*answers)
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_checkers_value_is_that_of_the_rules(seed):
    rng = np.random.default_rng(seed)
    sets = [(0, 1), (2, 1), (0, 2), (3, 0, 1), (1, 0), (2, 3, 1)]
    contexts, signs = [sets[k] for k in rng.permutation(6)[:4]], rng.choice([1, -1], 4).tolist()
    if {(0, 1), (1, 0)} <= {*contexts}:
        signs[contexts.index((0, 1))] = -signs[contexts.index((1, 0))]
    weights, same = rng.integers(1, 4, 4).tolist(), Fraction(seed % 3, 5)
    system = hg.load(hg.Configuration.from_signs(contexts, signs), weights=weights)
    hg.game(system, kind="two-contexts", same_context=same, save="c.json")
    verdict = hg.verify("c.json", system)
    expected = best_by_trying_all(contexts, signs, weights, same)
    assert verdict.classical_lower == verdict.classical_upper == expected


def test_a_certificate_with_no_assignment_says_so():
    hg.bell("ring:40", save="c.json")
    assert "it has no assignment" in cli("verify", "c.json", "ring:40").out
    assert hg.verify("c.json").has_assignment is False


def test_a_degree_does_not_pass_for_a_game_on_other_weights():
    hg.degree("square", weights=[1, 2, 3, 1, 2, 3], save="c.json")
    assert not hg.verify("c.json", "square", weights=[2, 4, 6, 2, 4, 6])


def test_the_verdict_says_when_words_are_read_as_generators():
    hg.bell(MERMIN[:3], group=True, save="c.json")
    Path("mermin.txt").write_text("\n".join(MERMIN))
    assert "the generators of a group" in cli("verify", "c.json", "mermin.txt").out
