"""The closed forms for complements and affine planes, and the search that goes with them."""

import random

import numpy as np
import pytest
from proving import check_argument, prove
from support import core, scrambled, violations

import hypergrams as hg
from hypergrams._api.configuration import unwrap_configuration
from hypergrams._checker.errors import RejectedError
from hypergrams._core.lines import LineSet
from hypergrams._solve.hyperplanes import Hyperplane
from hypergrams._solve.searches.whole_space import best_image


def family(name):
    """The prover, and the configuration."""
    if name.startswith("affine"):
        return "planes", hg.load(name)
    return "leaving", hg.load(name, complement=True)


def bound(prover, configuration):
    """`prove` also holds that the checker finds the same."""
    return prove(prover, configuration, upper=len(configuration.contexts))[0]


# 54 and 252 are the degrees. On four qubits, the prover `squares` reaches the same bounds.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("elliptic:3", 54),
        ("hyperbolic:3", 34),
        ("perp:XII", 45),
        ("affine:3", 252),
        ("elliptic:4", 1161),
        ("hyperbolic:4", 968),
        ("perp:XIII", 1066),
    ],
)
def test_a_family_has_its_bound_under_any_labelling(name, expected):
    prover, configuration = family(name)
    relabelled = hg.Configuration(scrambled(configuration.contexts, 9))
    assert bound(prover, configuration).value == bound(prover, relabelled).value == expected


@pytest.mark.parametrize("name", ["elliptic:3", "affine:3"])
def test_without_its_violated_contexts_a_tight_family_loses_just_those(name):
    prover, configuration = family(name)
    result = hg.degree(configuration, steps=20)
    assert result.exact
    violated = [c for c in configuration.contexts if violations([c], result.assignment)]
    for count in 1, 5, result.upper:
        rest = hg.Configuration([c for c in configuration.contexts if c not in violated[:count]])
        assert bound(prover, rest).value == result.upper - count


def test_lines_within_the_hyperplane_add_nothing():
    contexts = [*family("elliptic:3")[1].contexts, *hg.load("elliptic:3").contexts[:7]]
    assert bound("leaving", hg.Configuration(contexts)).value == 54


@pytest.mark.parametrize("name", ["elliptic:3", "affine:3"])
def test_the_argument_counts_each_weight_as_one_and_needs_words(name):
    prover, configuration = family(name)
    found, contexts = bound(prover, configuration), configuration.contexts
    weighted = hg.load(configuration, weights=[7] + [1] * (len(contexts) - 1))
    assert check_argument(unwrap_configuration(weighted), found.argument) == found.value
    all_positive = hg.Configuration.from_signs(contexts, [1] * len(contexts))
    with pytest.raises(RejectedError, match=r"H1|F1"):
        check_argument(unwrap_configuration(all_positive), found.argument)


def test_no_hyperplane_proves_more_than_the_degree_of_part_of_the_doily():
    doily, rng = hg.load("doily").contexts, random.Random(0)
    for size in 15, 14, 12, 9:
        part = hg.Configuration(rng.sample(doily, size))
        data, degree = unwrap_configuration(part), hg.degree(part).upper
        points = LineSet(2, data.words.points())
        for word in range(16):
            for is_quadric in False, True:
                outside = np.flatnonzero(Hyperplane(word, is_quadric).outside(points)).tolist()
                argument = {"kind": "leaving", "qubits": 2, "outside": outside}
                assert check_argument(data, argument) <= degree


@pytest.mark.parametrize("name", ["quadric:YZI", "quadric:XYY", "perp:ZXY"])
def test_the_best_image_is_as_good_as_the_best_hyperplane_of_its_kind(name):
    whole, rng = core("lines:3").lines, np.random.default_rng(0)
    kind, word = name.split(":")
    hyperplane = Hyperplane(int(whole.points[whole.words.strings().index(word)]), kind == "quadric")
    table = whole.system.members.reshape(-1, 3)
    others = [Hyperplane(other, hyperplane.is_quadric).outside(whole) for other in range(64)]
    alike = [other for other in others if other.sum() == hyperplane.outside(whole).sum()]

    def violated(minus, outside):
        return (whole.system.unsatisfied(minus) & outside[table].any(axis=1)).sum()

    for minus in rng.random((10, 63)) < 0.5:
        image = best_image(whole, minus, hyperplane)
        assert violated(image, hyperplane.outside(whole)) == min(violated(minus, o) for o in alike)


@pytest.mark.parametrize(("name", "best"), [("perp:XIII", 1176), ("affine:4", 29820)])
def test_the_search_starts_from_the_lines_of_the_whole_space(name, best):
    assert hg.degree(family(name)[1], provers="none", steps=20).upper == best
