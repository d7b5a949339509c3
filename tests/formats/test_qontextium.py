"""Qontextium's flags, and the lines that its scripts parse."""

import io
import re
import sys
from itertools import islice
from pathlib import Path

import pytest
from support import cli, violations

import hypergrams as hg
from hypergrams._io import qontextium


def run(flags):
    return cli("qontextium", *flags.split(), "--no-interaction")


def numbers(outcome, start):
    return list(map(int, re.findall(rf"^{start}(\d+)$", outcome.err, re.MULTILINE)))


def assignment(code, words):
    """The definition of a solution code, followed letter by letter."""
    values = {}
    for word in words:
        bits = [letter in "ZY" for letter in word] + [letter in "XY" for letter in word]
        number = int("".join(str(int(bit)) for bit in bits), 2)
        values[word] = -1 if ord(code[number // 4]) - ord("a") >> number % 4 & 1 else 1
    return values


def test_the_lines_that_scripts_parse():
    outcome = run("--subspaces 1 2 --solver sat")
    assert (outcome.status, outcome.out) == (0, "")
    assert re.sub("code: [a-p]{4}", "code: kncf", outcome.err).splitlines() == [
        " number of qubits: 2",
        "Contextuality degree found: 3",
        "solution code: kncf",
        "number of contexts:15",
        "number of negative contexts:3",
        "best Hamming distance found: 3",
    ]


def test_an_unproved_degree_is_not_called_found():
    outcome = run("--subspaces 1 6 --time-limit 0")
    assert "Contextuality degree found" not in outcome.err
    assert numbers(outcome, "best Hamming distance found: ")[0] >= 527621


@pytest.mark.parametrize(
    ("flags", "contexts", "negative"),
    [
        ("--subspaces 2 3", 135, 54),
        ("--affine 3", 945, 324),
        ("--elliptic 3", 45, 13),
        ("--elliptic 3 --complement", 270, 77),
        ("--hyperbolic 3", 105, 27),
        ("--perpset 3", 15, 0),
        ("--perpset 3 --complement", 240, 78),
        ("--hexagon", 63, 16),
        ("--hexagon skew --complement", 252, 72),
    ],
)
def test_each_family_and_its_codes(flags, contexts, negative, monkeypatch):
    code = "kncfabponmcdhijg"
    monkeypatch.setattr(sys, "stdin", io.StringIO(code + "\n"))
    outcome = run(f"{flags} --solver retrieve --export all")
    assert numbers(outcome, "number of contexts:") == [contexts]
    assert numbers(outcome, "number of negative contexts:") == [negative]
    rows = [row.split(",") for row in outcome.out.split()]
    expected = violations(rows, assignment(code, {word for row in rows for word in row}))
    assert numbers(outcome, "best Hamming distance found: ") == [expected]


def test_a_known_code(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("kncf"))
    outcome = run("--subspaces 1 2 --solver retrieve --export invalid")
    assert numbers(outcome, "best Hamming distance found: ") == [3] == [len(outcome.out.split())]
    assert "degree found" not in outcome.err


@pytest.mark.parametrize(
    "source", ["assignment p.csv", "hypergram p.hypergraph p.gram", "gram p.gram"]
)
def test_imports_and_the_code_that_is_printed(source):
    for to in ("csv", "hypergraph", "gram"):
        Path(f"p.{to}").write_text(getattr(hg.load("pentagram"), f"to_{to}")())
    tuning = "--heuristic-iter 5000 --heuristic-threshold 0.8 --heuristic-flip-prob 0.9"
    outcome = run(f"--import {source} --solver heuristic {tuning} --export valid")
    assert numbers(outcome, "Contextuality degree found: ") == [1]
    rows = [row.split(",") for row in outcome.out.split()]
    code = re.search("solution code: (.*)", outcome.err)[1]
    assert len(rows) == 4
    assert violations(rows, assignment(code, {word for row in rows for word in row})) == 0


def test_all_takes_every_member():
    assert numbers(run("--hyperbolic 2 --all"), "Contextuality degree found: ") == [1] * 10
    assert numbers(run("--perpset 2 --all"), "number of contexts:") == [3] * 15
    copies = {
        frozenset(map(tuple, c.written_contexts())) for c in qontextium.hexagons("classical", False)
    }
    assert len(copies) == 120
    assert len(list(islice(qontextium.family("elliptic", "3", False), 99))) == 28


@pytest.mark.slow
def test_every_skew_hexagon():
    assert (
        len(
            {
                frozenset(map(tuple, c.written_contexts()))
                for c in qontextium.hexagons("skew", False)
            }
        )
        == 7560
    )


def test_words_too_long_for_a_code():
    Path("long.csv").write_text(",".join(word + "I" * 30 for word in ("XX", "YY", "ZZ")))
    outcome = run("--import assignment long.csv")
    assert numbers(outcome, "best Hamming distance found: ") == [0]
    assert "solution code:" not in outcome.err


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--subspaces 1",
        "--subspaces 1 99",
        "--elliptic x",
        "--affine 3 --hexagon",
        "--hexagon --solver magic",
        "--hexagon --heuristic-iter many",
        "--hexagon --unknown",
        "--import assignment missing.txt",
        "--import hypergram one.txt",
        "--subspaces 1 2 --solver retrieve",
    ],
)
def test_bad_usage(flags, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("knc\n"))
    outcome = run(flags)
    assert outcome.status == 2
    assert "Hamming" not in outcome.err
