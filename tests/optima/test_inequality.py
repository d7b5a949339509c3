"""`inequality`, against the linear program over every assignment."""

import json
import random
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.optimize
from support import ROOT, cli, side_by_side
from trying import random_source, violated_sets

import hypergrams as hg
from hypergrams._analysis.weighing import program, work

LESS = hg.load(hg.load("doily").contexts[1:])
FRONT = ROOT / "records" / "front"


def best_error(configuration):
    sets = violated_sets(configuration)
    count = sets.shape[1]
    found = scipy.optimize.linprog(
        [0] * count + [-1],
        np.column_stack([-sets, np.ones(len(sets))]),
        np.zeros(len(sets)),
        [[1] * count + [0]],
        [1],
    )
    return 2 * found.x[-1]


def random_triples(variables, count):
    rng = random.Random(0)
    triples = sorted({tuple(sorted(rng.sample(range(variables), 3))) for _ in range(count)})
    return hg.Configuration.from_signs(triples, rng.choices([1, -1], k=len(triples)))


@pytest.mark.filterwarnings("ignore:The source has weights")
@pytest.mark.parametrize("seed", range(45))
@pytest.mark.parametrize("by_search", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_random_inputs_have_the_best_error_of_the_whole_program(seed, by_search, monkeypatch):
    monkeypatch.setattr(work, "_EXHAUSTED_RANK", 0 if by_search else 26)
    source = random_source(seed)
    found = hg.inequality(source, save="c.json")
    assert (found.exact, found.checked) == (True, True)
    assert float(found.lower) == pytest.approx(best_error(source), abs=1e-9)
    degree = (violated_sets(source) @ found.weights).min()
    assert (found.degree, found.noncontextual_bound) == (degree, sum(found.weights) - 2 * degree)
    assert found.lower == Fraction(2 * int(degree), sum(found.weights))
    verdict = hg.verify("c.json")
    assert (verdict.tolerated_lower, verdict.tolerated_upper) == (found.lower, found.upper)


@pytest.mark.parametrize(
    ("record", "error", "weights"),
    [
        ("longest-6-observables-27", "73/117", {3, 4}),
        ("longest-6-observables-32", "19/27", {0, 1, 2}),
    ],
)
def test_the_records_that_weights_beat(record, error, weights):
    data = cli("inequality", FRONT / f"{record}.json", "--json").json
    assert (data["exact"], data["fractions"]) == (True, {"lower": error, "upper": error})
    assert set(data["weights"]) == weights


def test_among_equal_parts_one_is_taken():
    square = list(hg.load("square").contexts)
    assert sorted(hg.inequality(side_by_side(square, square)).weights) == [0] * 6 + [1] * 6
    assert sorted(hg.inequality(LESS).weights) == [0] * 8 + [1] * 6


def test_the_certificate_and_the_file_are_sources_for_an_experiment():
    record = FRONT / "longest-6-observables-27.json"
    found = hg.inequality(record, save="c.json")
    Path("w.csv").write_text(cli("inequality", record, "--to", "csv").out)
    assert hg.load("c.json") == found.weighted == hg.load("w.csv", weights="weight")
    assert len(hg.circuits("c.json")) == len(found.weighted.contexts)
    counts = [{"+" if sign > 0 else "-": 100} for sign in found.weighted.signs]
    Path("counts.json").write_text(json.dumps(counts))
    scored = cli("score", "c.json", "counts.json", "--certificate", "c.json")
    assert (scored.status, "176" in scored.out, "468" in scored.out) == (0, True, True)
    assert hg.verify("c.json", record)
    assert hg.verify("c.json", found.weighted)
    assert not hg.verify("c.json", "doily")


def test_weights_too_large_to_be_whole_are_rounded_and_give_an_interval(monkeypatch):
    monkeypatch.setattr(program, "MOST_UNITS", 10)
    source = hg.load(FRONT / "longest-6-observables-27.json")
    found = hg.inequality(source)
    assert (found.exact, found.checked, found.upper) == (False, True, Fraction(73, 117))
    assert found.upper - Fraction(1, 10**4) < found.lower
    assert "rounded" in found.advice


def test_a_stopped_run_has_a_proved_interval_that_a_second_keeps():
    class Stopper(hg.Monitor):
        def progress(self, progress):
            if progress.upper < 1:
                self.stop()

    source = random_triples(60, 300)
    found = hg.inequality(source, save="c.json", monitor=Stopper())
    verdict = hg.verify("c.json", source)
    assert verdict.tolerated_lower == found.lower < found.upper == verdict.tolerated_upper
    for start in found, "c.json":
        again = hg.inequality(source, start=start, time_limit=0)
        assert found.lower <= again.lower <= again.upper <= found.upper


def test_a_file_keeps_the_better_of_each_side():
    hg.inequality(LESS, save="c.json")
    stopped = hg.Monitor()
    stopped.stop()
    assert not hg.inequality(LESS, save="c.json", monitor=stopped).exact
    verdict = hg.verify("c.json", LESS)
    assert verdict.tolerated_lower == verdict.tolerated_upper == Fraction(1, 3)


def test_it_starts_from_a_degree_but_not_from_other_weights():
    assert hg.inequality(LESS, start=hg.degree(LESS), time_limit=0).lower >= Fraction(2, 7)
    with pytest.raises(hg.InputError, match="weights of another source"):
        hg.inequality("doily", start=hg.inequality(LESS))


def test_a_failed_linear_program_is_reported(monkeypatch):
    failure = SimpleNamespace(success=False, message="no luck")
    monkeypatch.setattr(scipy.optimize, "linprog", lambda *_, **__: failure)
    with pytest.warns(hg.InputWarning, match="no luck"):
        found = hg.inequality(LESS)
    assert (found.lower, found.exact, found.checked) == (Fraction(2, 7), False, True)


def test_weights_of_the_source_are_replaced_with_a_warning():
    with pytest.warns(hg.InputWarning, match="weights of its own"):
        assert set(hg.inequality("square", weights=[1, 2, 3, 4, 5, 6]).weights) == {1}


def test_resuming_keeps_the_better_assignment_under_the_same_weights():
    source = random_triples(200, 600)
    first = hg.degree(source, steps=2, provers=["parity"])
    hg.inequality(source, start=first, time_limit=0, save="c.json")
    hg.inequality(source, start="c.json", time_limit=0, save="c.json")
    assert hg.verify("c.json").upper <= first.upper


def test_the_verdict_does_not_pass_the_weighted_degree_off_as_the_sources():
    Path("less.csv").write_text(LESS.to_csv())
    hg.inequality(LESS, save="c.json")
    hg.optima("c.json", save="c.json")
    text = cli("verify", "c.json", "less.csv").out
    assert text.startswith("Valid: best tolerated error = 1/3 on its source. Under the weights")
    assert "exactly 6, each a different set of violated contexts, under those weights" in text
