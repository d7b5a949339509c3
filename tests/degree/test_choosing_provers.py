"""The registry of provers, and choosing among them by name."""

import json
import random
from pathlib import Path

import pytest
from proving import dense_system, power, true_degree
from support import ROOT, cli

import hypergrams as hg
from hypergrams._checker.arguments import KINDS
from hypergrams._solve.provers.registry import NAMES


def chain(length):
    pairs = [[k, (k + 1) % length] for k in range(length)]
    return hg.Configuration.from_signs(pairs, [-1] + [1] * (length - 1))


@pytest.fixture(scope="module")
def examples():
    """With their degrees: by brute force, or as published."""
    small = [hg.load("doily"), hg.load("two-spread"), dense_system(random.Random(0), 12, 45)]
    small.append(power("doily", 2))
    known = [(chain(20), 1)]
    known += [(hg.load("hyperbolic:3"), 21), (hg.load("lines:3"), 63)]
    return [(source, true_degree(source)) for source in small] + known


def kinds_in(argument):
    if isinstance(argument, list):
        return set().union(*map(kinds_in, argument))
    if not isinstance(argument, dict):
        return set()
    return {argument.get("kind")} - {None} | kinds_in(list(argument.values()))


@pytest.mark.parametrize("name", NAMES)
def test_each_prover_alone_gives_a_bound_that_verifies(name, examples):
    # These two rest on the bounds of parts, which they cannot prove themselves.
    chosen = {name, "exhaustion"} if name in ("averaging", "product") else {name}
    if name == "leaving":
        examples = [(hg.load("elliptic:3", complement=True), 54)]
    if name in ("planes", "symmetric"):
        examples = [(hg.load("affine:3"), 252)]
    for number, (source, degree) in enumerate(examples):
        path = Path(f"{number}.json")
        result = hg.degree(source, provers=chosen, steps=30, certificate=path)
        assert hg.verify(path, source).lower == result.lower <= degree
        kinds = kinds_in(json.loads(path.read_text())["argument"])
        # The leaves of a branching, and the pieces of a packing, have arguments of their own.
        assert kinds <= {*chosen, "trivial"} or name in ("branching", "packing")
        if name in kinds or (name == "branching" and result.lower):
            return
    pytest.fail(f"{name} proved nothing on any example.")


@pytest.mark.parametrize("name", NAMES)
def test_each_prover_has_a_check_and_is_described(name):
    assert name in KINDS
    assert f"`{name}`" in (ROOT / "docs" / "lower-bounds.md").read_text()


@pytest.mark.parametrize("provers", ["none", [], ()])
def test_with_no_prover_only_the_search_runs(provers):
    result = hg.degree("doily", provers=provers, steps=10)
    assert (result.lower, result.upper, result.contextual) == (0, 3, None)
    assert "provers that you chose" in result.advice


def test_the_command_takes_names_with_commas_and_logs_them():
    arguments = "--provers", "spectrum, parity", "--steps", "3", "--certificate", "c.json"
    outcome = cli("degree", "two-spread", *arguments)
    assert "1: a parity proof" in outcome.out
    [run] = json.loads(Path("c.json").read_text())["runs"]
    assert "--provers parity,spectrum" in run["command"]


@pytest.mark.parametrize("provers", ["packng", "", "parity,", "none,parity", ["parity", 3], 3])
def test_a_wrong_choice_is_refused(provers):
    with pytest.raises(hg.InputError, match=r"Choose among exhaustion|list of names"):
        hg.degree("doily", provers=provers)


def test_a_resumed_bound_is_kept_whatever_the_choice():
    assert hg.degree("doily", start=hg.degree("doily"), provers="none").exact
