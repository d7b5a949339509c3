"""The fingerprint tells configurations apart, and ignores how one is written."""

import hashlib
import random
import struct

import pytest
from support import all_words, cli, scrambled

import hypergrams as hg
from hypergrams._api.fingerprint import fingerprint_of
from hypergrams._checker.budget import Budget
from hypergrams._checker.configuration import read_configuration
from hypergrams._checker.fingerprint import fingerprint
from hypergrams._core import json_form

GRID = [list(row) for row in ["abc", "def", "ghi", "adg", "beh", "cfi"]]


def shuffled(contexts, seed=0):
    rng = random.Random(seed)
    return [rng.sample(list(c), len(c)) for c in rng.sample(list(contexts), len(contexts))]


def of(source):
    return hg.info(hg.load(source)).fingerprint


def by_the_specification(contexts, commutations, signs):
    names = sorted({name for context in contexts for name in context})
    rows = sorted(
        [len(context), *sorted(map(names.index, context)), int(sign < 0)]
        for context, sign in zip(contexts, signs, strict=True)
    )
    parts = [
        b"".join(name.encode() + b"\xff" for name in names),
        commutations,
        b"".join(struct.pack(f">{len(row)}I", *row) for row in rows),
    ]
    hashes = b"".join(hashlib.sha256(part).digest() for part in parts)
    return hashlib.sha256(hashes).hexdigest()[:20]


@pytest.mark.parametrize("name", ["pentagram", "doily", "lines:3", "hyperbolic:4"])
def test_the_fingerprint_of_words_is_as_specified(name):
    contexts = scrambled(hg.load(name).contexts, 35)
    assert of(contexts) == by_the_specification(contexts, b"words", [1] * len(contexts))


def test_the_fingerprint_of_a_parity_system_is_as_specified():
    contexts, signs = [*GRID, ["é", "a"], ["ab"]], [1, -1, 1, 1, 1, 1, -1, 1]
    expected = by_the_specification(contexts, b"none", signs)
    assert of(hg.Configuration.from_signs(contexts, signs)) == expected


@pytest.mark.parametrize("name", ["doily", "elliptic:3", "lines:4", "elliptic:5"])
def test_implied_and_listed_lines_agree_in_any_order(name):
    configuration = hg.load(name)
    listed = shuffled(configuration.contexts)
    words = shuffled([configuration.observables])[0]
    hg.degree(listed, steps=0, provers="none", certificate="c.json")
    assert of(name) == of(listed) == of(hg.Configuration.from_observables(words, "lines"))
    assert hg.verify("c.json", name).fingerprint == of(name) != of(listed[1:])


@pytest.mark.parametrize("seed", range(5))
def test_a_hypergram_in_another_order_gets_other_words_but_the_same_fingerprint(seed):
    names = sorted({name for row in GRID for name in row})
    apart = [
        [a, b] for a in names for b in names if a < b and not any({a, b} <= {*r} for r in GRID)
    ]
    hg.degree(hg.Hypergram(GRID, apart), certificate="c.json")
    source = hg.Hypergram(shuffled(GRID, seed), apart)
    assert hg.verify("c.json", source).fingerprint == of(source) != of(hg.Hypergram(GRID, []))


def test_minus_signs_on_words_change_neither_the_verdict_nor_the_fingerprint():
    hg.degree([["-XX", "YY", "ZZ"]], certificate="c.json")
    assert hg.verify("c.json", [["XX", "YY", "ZZ"]]).fingerprint == of([["ZZ", "-YY", "XX"]])


def test_different_configurations_have_different_fingerprints():
    sources = [
        *["square", "doily", "two-spread", "lines:5", "elliptic:5", "quadric:IIIIY", "lines:8"],
        scrambled(hg.load("square").contexts, 3),
        hg.Configuration.from_observables(all_words(5)[1:], "lines"),
        hg.Configuration.from_signs(GRID, [1] * 6),
        hg.Configuration.from_signs(GRID, [1] * 5 + [-1]),
        hg.Hypergram(GRID),
    ]
    assert len(set(map(of, sources))) == len(sources)


def test_verify_says_what_the_certificate_is_about():
    hg.degree("hyperbolic:2", certificate="c.json")
    answer = cli("verify", "c.json", "--json").json
    assert answer["fingerprint"] == of("hyperbolic:2")
    assert answer["about"].startswith("6 contexts, 9 observables, 2 qubits: all the lines")
    hg.degree([["XX", "YY", "ZZ"]], certificate="listed.json")
    shown = cli("verify", "listed.json", "--show").out
    assert "observable 1: YY\nobservable 2: ZZ\ncontext 0: 0 1 2 = -1\nValid" in shown


def named_lines(words, names=None):
    names = list(range(len(words))) if names is None else names
    return {"observables": list(words), "names": names, "contexts": "lines"}


def of_form(form):
    return fingerprint(read_configuration(form, Budget()), Budget())


def lifted(seed):
    """The points of W_5 with I or Z on two more qubits, which keeps a quarter of the lines."""
    rng = random.Random(seed)
    return [word + "".join(rng.choices("IZ", k=2)) for word in all_words(5)]


def test_named_words_that_commute_alike_but_have_other_lines_have_other_fingerprints():
    perp = list(hg.load("perp:XIIII").observables)
    doubled = [word + letter for word in all_words(5) for letter in "IZ"]
    exchanged = [doubled[1], doubled[0], *doubled[2:]]
    sets = all_words(5), lifted(0), lifted(1), perp, doubled, exchanged
    assert len({of_form(named_lines(words)) for words in sets}) == len(sets)


def test_named_lines_keep_their_fingerprint_in_any_order_labelling_and_form():
    words = lifted(0)
    names = random.Random(0).sample(range(len(words)), len(words))
    relabelled = scrambled([words], 9, shuffle=False)[0]
    form = named_lines([relabelled[name] for name in names], names)
    listed = form | {"contexts": [list(line) for line in json_form.decode(form).system]}
    assert len(listed["contexts"]) > 10_000
    found = {of_form(form), of_form(listed), fingerprint_of(json_form.decode(listed))}
    assert found == {of_form(named_lines(words))}


def test_named_lines_that_the_minimal_labels_give_keep_their_published_fingerprint():
    # The parity of the number of Y adds up along every line, so this qubit keeps them all.
    not_minimal = [word + "IZ"[word.count("Y") % 2] for word in all_words(5)]
    for words in all_words(5), not_minimal:
        assert of_form(named_lines(words)) == "eae83f919080ffa15294"


def test_the_fingerprint_of_a_bell_inequality_is_as_specified():
    terms = {"bell": "sum", "words": ["-ZZ", "+XX"], "identity": 3}
    group = {"bell": "group", "words": ["-ZZ", "+XX"], "identity": 1}
    for form, text in [
        (terms | {"weights": [2, 1], "unit": [2, 4]}, b"+XX 1/2\n-ZZ 1\nidentity 3/2\n"),
        (group, b"+XX generator\n-ZZ generator\nidentity 1\n"),
    ]:
        assert of_form(form) == hashlib.sha256(text).hexdigest()[:20]
