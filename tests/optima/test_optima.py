"""`optima`, against trying every assignment, and against the known counts."""

import json
import random
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from support import cli, scrambled, side_by_side
from trying import random_source, violated_sets

import hypergrams as hg
from hypergrams._analysis.optima import catalogue, dimension, proofs, work

SQUARE, DOILY = (list(hg.load(name).contexts) for name in ("square", "doily"))
SEVERAL = hg.load(hg.load("elliptic:3").contexts[4:])  # Its optima are in several orbits.


def optimal_sets(configuration):
    sets = violated_sets(configuration)
    weights = sets @ np.array(configuration.weights or [1] * sets.shape[1], object)
    return sets[weights == weights.min()], weights.min()


def affine_dimension(rows):
    return np.linalg.matrix_rank(rows.astype(float) - rows[0])


def ring(length):
    """A cycle of equations with one negative. It has as many optima, and a high rank."""
    pairs = [[k, (k + 1) % length] for k in range(length)]
    return hg.Configuration.from_signs(pairs, [-1] + [1] * (length - 1))


@pytest.mark.parametrize("seed", range(60))
def test_random_inputs_have_the_optima_of_brute_force(seed):
    source = random_source(seed)
    optimal, degree = optimal_sets(source)
    found = hg.optima(source, save="c.json")
    assert (found.degree, found.count, found.complete) == (degree, len(optimal), True)
    assert all(source.violations(orbit.assignment) == degree for orbit in found.orbits)
    assert found.dimension == affine_dimension(optimal)
    assert found.polytope_dimension == affine_dimension(violated_sets(source))
    assert found.facet == (found.dimension == found.polytope_dimension - 1)
    assert (found.checked, hg.verify("c.json", source).optima) == (True, len(optimal))


@pytest.mark.parametrize("seed", range(60))
def test_the_engine_gives_the_orbits_of_the_exhaustion(seed, monkeypatch):
    source = random_source(seed)
    listed = hg.optima(source)

    def by_engine(listing, known, heed):
        system = listing.component.system
        degree = system.violated(listing.orbits[0].minus)
        rng = np.random.default_rng(0)
        for minus in rng.random((40, system.vertices)) < 0.5:
            if system.violated(minus) == degree:
                known.add(minus)
        complete = proofs.completed(listing, known, heed)
        for orbit in complete.orbits:
            known.add(orbit.minus)
        assert sorted(o.size for o in known.orbits) == sorted(o.size for o in complete.orbits)
        return complete

    monkeypatch.setattr(work, "completed", by_engine)
    assert hg.optima(source).count == listed.count


@pytest.mark.parametrize(
    ("name", "count", "span", "facet"),
    [
        ("square", 6, 5, True),
        ("pentagram", 5, 4, True),
        ("two-spread", 10, 9, True),
        ("doily", 20, 14, True),
        ("elliptic:3", 40, 24, False),
        ("hyperbolic:3", 120, 84, False),
        ("lines:3", 120, 84, False),
        ("hyperbolic:4", 240, 168, False),
        pytest.param("elliptic:4", 391680, 1036, False, marks=pytest.mark.slow),
    ],
)
def test_known_counts_under_another_labelling(name, count, span, facet):
    found = hg.optima(scrambled(hg.load(name).contexts, 5), save="c.json")
    assert (found.count, found.complete, len(found.orbits)) == (count, True, 1)
    assert (found.dimension, found.facet, hg.verify("c.json").optima) == (span, facet, count)


@pytest.mark.parametrize("name", ["doily", "elliptic:3", "hyperbolic:3"])
def test_the_census_and_the_rank_by_symmetry_agree_with_listing(name, monkeypatch):
    source = hg.load(name).contexts[1:]
    listed = hg.optima(source)
    span = listed.dimension
    monkeypatch.setattr(proofs, "MEDIUM_RANK", 0)
    monkeypatch.setattr(dimension, "_MOST_ENTRIES", 0)
    found = hg.optima(source, save="c.json")
    assert (listed.reason, found.reason) == ("Proved by exhaustion.", "Proved by census.")
    assert [orbit.count for orbit in found.orbits] == [orbit.count for orbit in listed.orbits]
    assert (found.dimension, hg.verify("c.json").optima) == (span, listed.count)


def test_components_multiply_past_the_rank_of_an_exhaustion():
    less = DOILY[1:]
    one = hg.optima(less)
    source = hg.load(scrambled(side_by_side(less, SQUARE, less, [SQUARE[0]], less, SQUARE), 12))
    found = hg.optima(source, save="c.json")
    assert (found.complete, found.count) == (True, one.count**3 * 36)
    assert found.dimension == 3 * one.dimension + 10
    assert all(source.violations(orbit.assignment) == found.degree for orbit in found.orbits)
    assert hg.verify("c.json", source).optima == found.count
    again = hg.optima(source, start="c.json", time_limit=0)
    assert [o.count for o in again.orbits] == [o.count for o in found.orbits]
    assert all(source.violations(orbit.assignment) == found.degree for orbit in again.orbits)


def test_a_list_that_no_proof_reaches_is_at_least(monkeypatch):
    monkeypatch.setattr(work, "_FRUITLESS_SAMPLES", 2)
    Path("ring.json").write_text(ring(40).to_json())
    outcome = cli("optima", "ring.json", "--save", "c.json")
    assert outcome.out.startswith(
        "At least 40 optimal violated sets, in at least 1 orbit  (not proved"
    )
    assert "yes: the optima span 39 of" in outcome.out
    assert hg.verify("c.json").optima is None
    assert "(of those found)" in cli("optima", "ring.json", "--to", "csv").out


def test_a_search_finds_further_orbits_and_resumes_with_them(monkeypatch):
    source = SEVERAL
    listed = hg.optima(source)
    monkeypatch.setattr(work, "completed", lambda listing, *_: listing)
    monkeypatch.setattr(work, "_FRUITLESS_SAMPLES", 15)
    found = hg.optima(source, save="c.json")
    assert (found.complete, found.dimension, found.facet) == (False, None, None)
    assert len(found.orbits) == len(listed.orbits) > 1
    monkeypatch.setattr(work, "_FRUITLESS_SAMPLES", 0)
    assert hg.optima(source, start="c.json").count == listed.count


def test_with_an_interval_no_set_is_called_optimal():
    outcome = cli("optima", "elliptic:5", "--time-limit", 0.5)
    assert outcome.out.startswith("The optima are not known.")
    data = cli("optima", "elliptic:5", "--time-limit", 0, "--json").json
    assert [data[key] for key in ("degree", "complete", "dimension", "facet")] == [
        None,
        False,
        None,
        None,
    ]


def test_too_many_orbits_are_not_called_complete(monkeypatch):
    monkeypatch.setattr(proofs, "MOST_ORBITS", 1)
    monkeypatch.setattr(work, "MOST_ORBITS", 1)
    found = hg.optima(SEVERAL)
    assert (found.complete, len(found.orbits)) == (False, 1)
    assert "too many to list" in found.reason


def test_without_a_group_each_set_is_an_orbit_with_a_warning(monkeypatch):
    monkeypatch.setattr(catalogue, "automorphisms", lambda *_: None)
    with pytest.warns(hg.InputWarning, match="gave up"):
        found = hg.optima("doily")
    assert (found.complete, found.count, len(found.orbits), found.facet) == (True, 20, 20, True)


def test_structure_and_draw_show_any_orbit():
    Path("s.csv").write_text(SEVERAL.to_csv())
    found = hg.optima("s.csv")
    for number, orbit in enumerate(found.orbits, 1):
        group = hg.symmetry("s.csv").automorphisms
        assert hg.structure(orbit.result).symmetries * orbit.count == group
        Path("a.json").write_text(cli("optima", "s.csv", "--orbit", number).out)
        shown = cli("structure", "s.csv", "--assignment", "a.json", "--json").json
        assert (shown["upper"], shown["symmetries"] * orbit.count) == (found.degree, group)
    assert cli("draw", "s.csv", "--assignment", "a.json", "-o", "a.svg").status == 0
    assert "orbits, not 99" in cli("optima", "s.csv", "--orbit", 99).err


@pytest.mark.parametrize("by_census", [False, True])
def test_a_list_with_any_orbit_left_out_is_rejected(by_census, monkeypatch):
    monkeypatch.setattr(proofs, "MEDIUM_RANK", 0 if by_census else 30)
    hg.optima(SEVERAL, save="c.json")
    data = json.loads(Path("c.json").read_text())
    orbits = data["optima"]["parts"][0]["orbits"]
    for kept in combinations(orbits, len(orbits) - 1):
        data["optima"]["parts"][0]["orbits"] = kept
        Path("less.json").write_text(json.dumps(data))
        assert hg.verify("less.json").reason.endswith("(rule M12)." if by_census else "(rule M9).")


def test_saving_a_degree_never_loses_the_list():
    hg.optima(DOILY, save="c.json")
    hg.degree(DOILY, save="c.json")
    assert hg.verify("c.json").optima == 20
    with pytest.warns(hg.InputWarning, match="it is kept as"):
        hg.degree(random.Random(0).sample(DOILY, 15), save="c.json")
    assert (hg.verify("c.json").optima, hg.verify("c.json.~1~").optima) == (None, 20)
    hg.transfer("c.json.~1~", scrambled(DOILY, 3), save="moved.json")
    assert hg.verify("moved.json")


def test_too_many_contexts_are_refused():
    assert "the limit here is 100,000" in cli("optima", "lines:6").err
