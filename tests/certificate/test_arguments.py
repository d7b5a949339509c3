"""Stored certificates of each kind verify, and no alteration makes one prove a falsehood."""

import json
import random
from copy import deepcopy
from pathlib import Path

import pytest
from proving import check_argument
from support import core

import hypergrams as hg
from hypergrams._checker.arguments import KINDS
from hypergrams._checker.errors import CheckError, RejectedError
from hypergrams._core import json_form

FIXTURES = {p.stem: p for p in sorted((Path(__file__).parent / "version-1").glob("*.json"))}
LATER_VERSIONS = sorted(Path(__file__).parent.glob("version-[2-9]/*.json"))
DELETE = object()


def stored(name):
    return json.loads(FIXTURES[name].read_text())


def altered(data, path, change):
    data = holder = deepcopy(data)
    *way, last = (int(key) if key.lstrip("-").isdigit() else key for key in path.split("."))
    for key in way:
        holder = holder[key]
    if change is DELETE:
        del holder[last]
    else:
        holder[last] = change(holder[last]) if callable(change) else change
    return data


def verdict(data):
    Path("altered.json").write_text(json.dumps(data))
    return hg.verify("altered.json")


@pytest.mark.parametrize("name", FIXTURES)
def test_a_version_1_certificate_still_verifies(name):
    found, data = hg.verify(FIXTURES[name]), stored(name)
    assert (found.valid, found.lower, found.upper) == (True, data["lower"], data["upper"])
    assert verdict(altered(data, "lower", lambda n: n + 1)).reason.startswith("lower: ")


def test_there_is_a_fixture_of_each_kind():
    paths = [*FIXTURES.values(), *LATER_VERSIONS]
    assert {json.loads(path.read_text())["argument"]["kind"] for path in paths} == set(KINDS)


@pytest.mark.parametrize("path", LATER_VERSIONS, ids=lambda path: path.stem)
def test_a_certificate_of_a_later_version_still_verifies(path):
    assert hg.verify(path).valid
    assert not verdict(altered(json.loads(path.read_text()), "lower", lambda n: n + 1)).valid


def test_a_search_resumes_from_a_version_1_pool():
    assert hg.degree("lines:5", start=FIXTURES["spectrum-with-pool"], steps=2).upper <= 31479


def swapped(image):
    return [image[1], image[0], *image[2:]]


def more(number):
    return number + 1


ALTERATIONS = [
    ("parity", "contexts.0", DELETE, "in an odd number of its contexts"),
    ("parity", "contexts.0.0", 9, "not a context"),
    ("parity", "contexts", lambda rows: rows * 2, "even number of its contexts are negative"),
    ("parity", "contexts", [], "even number of its contexts are negative"),
    ("parity-implied", "contexts.0", [0, 1, 2], "not a context"),
    ("parity-implied", "contexts.0", [0, 1], "not a context"),
    ("parity-implied", "kind", "exhaustion", "the rank is above 34"),
    ("parity-implied", "kind", "hearsay", "kind must be one of"),
    ("syndromes", "bound", more, "some assignment violates fewer than 4"),
    ("syndromes", "bound", 2.0, "'bound' must be an integer"),
    ("spectrum", "qubits", 2, "not lines among points on 2 qubits"),
    ("spectrum", "elliptic", False, "the argument proves 0, not 9"),
    ("spectrum", "elliptic", 1, "must be true or false"),
    ("averaging", "section", lambda marks: marks[1:], "must have 35 characters"),
    ("averaging", "section", "1" + "0" * 34, "the section has no line"),
    ("averaging", "argument", {"kind": "syndromes", "bound": 4}, "fewer than 4"),
    ("averaging", "argument", DELETE, "an argument must be an object"),
    ("packing", "denominator", lambda n: n - 1 if n > 1 else 0, "carries too much|'denominator'"),
    ("packing", "pieces.0.weight", lambda n: n * 2**10, "carries too much"),
    ("packing", "pieces.0.weight", -1, "'weight' must be from 1"),
    ("packing", "pieces.0.degree", more, "piece 0 of .*not shown to reach"),
    ("packing", "pieces.0.contexts", lambda c: c[:4], "piece 0 of .*not shown to reach"),
    ("packing", "pieces.0.contexts", lambda c: c * 2, "repeats a number"),
    ("packing", "pieces", lambda pieces: pieces * 2, "carries too much"),
    ("packing", "pieces", lambda pieces: pieces[:3], "the argument proves"),
    ("packing-symmetric", "symmetries", DELETE, "carries too much"),
    ("packing-symmetric", "symmetries.0", swapped, "symmetry 0: .*not keep the contexts"),
    ("packing-symmetric", "symmetries.0.0", DELETE, "the image of each"),
    ("packing-symmetric", "pieces.0.weight", more, "carries too much"),
    ("packing-components", "pieces.1.argument", {"kind": "trivial"}, "piece 1 of .* not shown"),
    ("product", "blocks.1", DELETE, "do not multiply to all the contexts"),
    ("product", "blocks.1.contexts", [0, 1, 2, 3, 4, 5], "not the products"),
    ("product", "blocks.0.argument", {"kind": "trivial"}, "the argument proves 7"),
    ("product", "blocks.0.opposite", {"kind": "syndromes", "bound": 2}, "block 0: .*fewer than 2"),
    ("branching", "context", more, "piece \\d+ of "),
    ("branching", "context", 1000, "'context' must be from 0"),
    ("branching", "violated", {"kind": "trivial"}, "the argument proves 0"),
    ("branching", "satisfied", DELETE, "satisfied: an argument"),
    ("branching", "satisfied", {"kind": "averaging"}, "not all the lines"),
    ("transfer", "vertices", swapped, "does not keep the contexts"),
    ("transfer", "configuration", {"qubits": 3, "contexts": "lines"}, "different numbers"),
    ("transfer", "argument", {"kind": "syndromes", "bound": 4}, "fewer than 4"),
    ("census", "bound", lambda n: n + 3, "misses an orbit|under the bound"),
    ("census", "levels.0.census.0", DELETE, "the census of level 0 misses an orbit"),
    ("census", "levels.0.census.-1", DELETE, "the census of level 0 misses an orbit"),
    ("census", "levels.1.census.3", DELETE, "the census of level 1 misses an orbit"),
    ("census", "levels.-1.census", [], "must list the empty assignment"),
    ("census", "levels.-1", DELETE, "must leave an empty section"),
    ("census", "levels.0.census.0.dual", lambda d: [0] * len(d), "positive definite"),
    ("census", "levels.0.census.0.dual.0", DELETE, "a number for each of the layer"),
    ("census", "levels.-1.census.0.minus", [0], "must lie in the next section"),
    ("census", "levels.0.outside.0", DELETE, "meet every context evenly"),
    ("census", "levels.0.copies", [[]], "misses an orbit"),
    ("census", "levels.0.copies", [], "must have copies"),
    ("census", "levels.0.copies.1", [99], "a copy must list"),
    ("census", "levels.0.symmetries.0.image", swapped, "does not keep the contexts and signs"),
    ("census", "levels.0.symmetries.0.negated.0", DELETE, "does not keep the contexts and signs"),
]


@pytest.mark.parametrize(("name", "path", "change", "reason"), ALTERATIONS)
def test_an_altered_argument_is_rejected_with_its_fault(name, path, change, reason):
    verdict(altered(stored(name), f"argument.{path}", change))
    with pytest.raises(hg.CertificateError, match=reason):
        hg.load_certificate("altered.json")


def test_a_census_symmetry_must_fix_its_section():
    data = stored("census")
    levels = data["argument"]["levels"]
    levels[1]["symmetries"] = levels[0]["symmetries"]
    assert "moves a section" in verdict(data).reason


@pytest.mark.parametrize(
    ("name", "argument", "reason"),
    [
        ("parity-implied", {"kind": "spectrum", "qubits": 3, "elliptic": True}, "no elliptic"),
        ("parity", {"kind": "spectrum", "qubits": 3, "elliptic": False}, "not lines"),
        ("packing", {"kind": "averaging"}, "not all the lines"),
        ("parity-implied", {"kind": "syndromes", "bound": 9}, "more than 64 dependencies"),
        ("parity", {"kind": "census"}, "must hold three"),
    ],
)
def test_an_argument_is_rejected_where_its_hypothesis_fails(name, argument, reason):
    assert reason in verdict({**stored(name), "argument": argument}).reason


def paths(data, prefix):
    yield prefix
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(min(2, len(data))):
            yield from paths(data[key], f"{prefix}.{key}")


@pytest.mark.parametrize("name", [name for name in FIXTURES if "pool" not in name])
def test_any_junk_in_any_field_is_rejected_or_proves_no_more_than_is_true(name):
    data, rng = stored(name), random.Random(0)
    configuration = json_form.decode(data["configuration"])
    junk = [DELETE, None, True, -1, 0, 1, 2, 10**30, 0.5, "1", [], [[]], [0], {}, {"kind": []}]
    rejected = 0
    for path in paths(data["argument"], "argument"):
        for change in rng.sample(junk, 1 if name in ("census", "branching") else 6):
            argument = altered(data, path, change).get("argument")
            try:
                assert check_argument(configuration, argument) <= data["upper"], (path, change)
            except CheckError:
                rejected += 1
    assert rejected


def test_deep_nesting_is_refused():
    argument = {"kind": "exhaustion"}
    for _ in range(2000):
        piece = {"contexts": list(range(15)), "weight": 1, "degree": 3, "argument": argument}
        argument = {"kind": "packing", "denominator": 1, "pieces": [piece]}
    with pytest.raises(RejectedError, match="nested too deeply"):
        check_argument(core("doily"), argument)


@pytest.mark.parametrize("kind", ["branching", "product", "syndromes", "exhaustion"])
@pytest.mark.parametrize("name", ["lines:7", "lines:8"])
def test_an_argument_too_large_to_follow_is_stopped_before_any_listing(name, kind):
    with pytest.raises(CheckError, match=r"the memory to about|too many|do not multiply"):
        check_argument(core(name), {"kind": kind, "bound": 1, "blocks": []})


def test_a_malformed_log_of_runs_costs_no_result():
    assert verdict({**stored("exhaustion"), "runs": [{"started": []}, 7]})
    assert hg.degree("doily", certificate="altered.json").lower == hg.verify("altered.json").lower
