"""Reading counts, and what is concluded from them."""

import json
import math
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binom, norm
from support import cli, sign

import hypergrams as hg

# The made-up outcomes here have the right products, but not the means of a physical device.
pytestmark = pytest.mark.filterwarnings("ignore:The outcome depends on its context")

SQUARE = hg.degree("square")
CONTEXTS = list(SQUARE.configuration.contexts)
WRONG = [100, 150, 50, 200, 0, 100]
PRODUCTS = [(1200 - n, n)[:: sign(c)] for c, n in zip(CONTEXTS, WRONG, strict=True)]
BITS = [{"000": plus - 10, "110": 10, "100": minus} for plus, minus in PRODUCTS]
NAMES = [" ".join(context) for context in CONTEXTS]
CHI = 5


def table(header, row, contexts=CONTEXTS):
    rows = (row.format(*c, *counts) for c, counts in zip(contexts, PRODUCTS, strict=True))
    return "\n".join([header, *rows]) + "\n"


def shots(counts):
    return [bits for bits, count in counts.items() for _ in range(count)]


WIDE = table("context,product_plus,product_minus", "{} {} {},{},{}")
LONG = "context,outcome,count\n" + "".join(
    f"{name},{bits},{count}\n"
    for name, counts in zip(NAMES, BITS, strict=True)
    for bits, count in counts.items()
)
FILES = {
    "wide": WIDE,
    "long": LONG,
    "long, with one odd space": LONG.replace(" ", "\xa0", 1),
    "rows and words in another order": "context,minus,plus\n"
    + "\n".join(table("", "{2} {0} {1},{4},{3}").split("\n")[::-1]),
    "spreadsheet": "\ufeffRun 4\r\n\r\n" + table("Context;+1;−1;shots", "{}-{}-{};{};{};1200"),
    "a column for each word": table("o1\to2\to3\t+\t-", "{}\t{}\t{}\t{}\t{}"),
    "commas in the context": table("context,plus,minus", "{},{},{},{},{}"),
    "thousands": table("context,plus,minus", '"{},{},{}","{:,}","{:,}"'),
    "by position": table("plus,minus", "{3},{4}"),
    "list": json.dumps(BITS),
    "list in a code fence": f"```json\n{json.dumps(BITS, indent=1)}\n```\n",
    "counts as text": json.dumps([{k: str(n) for k, n in counts.items()} for counts in BITS]),
    "printed": "# run 4\n" + "\n".join(map(str, BITS)),
    "named": json.dumps(dict(zip(NAMES[::-1], BITS[::-1], strict=True))),
    "by circuit": json.dumps({f"context-{k + 1}": BITS[k] for k in (3, 1, 5, 0, 2, 4)}),
    "records": json.dumps([{"context": CONTEXTS[k], "counts": BITS[k]} for k in range(6)][::-1]),
    "hexadecimal": json.dumps([{hex(int(k, 2)): n for k, n in c.items()} for c in BITS]),
}
BAD_FILES = {
    "no outcomes for context-6 (XX ZZ YY)": "\n".join(WIDE.split("\n")[:-2]),
    "line 8: context-1 (XI IX XX) is repeated": WIDE + "XX XI IX,1,1\n",
    "line 8: 'XI IY XY' is not a context": WIDE + "XI IY XY,1,1\n",
    "line 2: 'XI IX XX XX' is not a context": WIDE.replace("XI IX XX", "XI IX XX XX"),
    "line 2: the context is missing": WIDE.replace("XI IX XX", ""),
    "line 2: a quoted cell is not closed": WIDE.replace("XI IX XX", '"XI\nIX XX"'),
    "line 2: a count is missing": WIDE.replace("1100,100", "1100", 1),
    "line 2: a count is a whole number of shots, not '-100'": WIDE.replace(",100", ",-100", 1),
    "line 2: '1.100' has two readings": WIDE.replace("1100", "1.100", 1),
    "line 2: there are no shots": WIDE.replace("1100,100", "0,0", 1),
    "line 2: this row has more cells": table("plus,minus", "{3:,},{4:,}"),
    "line 3: the outcome '000' of this context is repeated": LONG.replace("110", "000", 1),
    "Probabilities do not tell": json.dumps([{"000": 0.75, "001": 0.25}] * 6),
    "has 8 bits, and its circuit gives 3": json.dumps([{"00000 000": 5}] * 6),
    "outcomes for 5 contexts, and the configuration has 6": json.dumps(BITS[:5]),
    "the counts of one circuit": json.dumps(BITS[0]),
    "there is no context-7": json.dumps({"context-7": BITS[0]}),
    "'000' is given twice": json.dumps(BITS).replace('"110"', '"000"', 1),
    "never closed": json.dumps(BITS)[:-1],
    "needs a header": WIDE.partition("\n")[2],
    "these are samples": "000\n011\n",
    "this file is empty": "\n",
}


@pytest.mark.parametrize("form", FILES)
def test_files(form):
    Path("counts").write_text(FILES[form], "utf-8")
    found = hg.score(SQUARE, "counts")
    assert (found.chi, found.shots) == (CHI, 7200)
    assert found.correlations == pytest.approx([1 - n / 600 for n in WRONG])


@pytest.mark.parametrize("message", BAD_FILES)
def test_bad_files(message):
    Path("counts.txt").write_text(BAD_FILES[message])
    outcome = cli("score", "square", "counts.txt")
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.startswith("counts.txt")
    assert message in outcome.err


@pytest.mark.parametrize("name", ["context-{}.01", "shots{}.txt"])
def test_a_folder_of_samples(name):
    for number, counts in enumerate(BITS, 1):
        Path(name.format(number)).write_text("\n".join(shots(counts)))
    assert hg.score(SQUARE, ".").chi == CHI
    Path(name.format(3)).unlink()
    with pytest.raises(hg.InputError, match=r"context-3|3 is next"):
        hg.score(SQUARE, ".")


def test_python_objects():
    arrays = [np.array([list(map(int, shot)) for shot in shots(counts)], bool) for counts in BITS]
    products = {c: {"+": p, "-": m} for c, (p, m) in zip(CONTEXTS, PRODUCTS, strict=True)}
    for counts in arrays, products, list(map(shots, BITS)):
        assert hg.score(SQUARE, counts).chi == CHI
    with pytest.raises(hg.InputError, match="entry 1: samples are bits"):
        hg.score(SQUARE, [1 - 2 * array for array in arrays])


def test_a_hypergram_goes_by_names_or_by_labels():
    grid = hg.Hypergram([[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9]])
    labels = hg.label(grid).labels
    words = [tuple(labels[vertex] for vertex in context) for context in grid.contexts]
    perfect = [{"+" if sign(context) > 0 else "-": 9} for context in words]
    for names in grid.contexts, words:
        assert hg.score(grid, dict(zip(names, perfect, strict=True))).chi == 6


def test_products_must_say_which_signs_were_measured():
    signed = [["-XI", *CONTEXTS[0][1:]], *CONTEXTS[1:]]
    for first, counts in ("+XI", "1100,100"), ("-XI", "100,1100"):
        Path("counts.csv").write_text(WIDE.replace("XI IX XX,1100,100", f"{first} IX XX,{counts}"))
        assert hg.score(signed, "counts.csv").chi == CHI
    Path("counts.csv").write_text(WIDE)
    with pytest.raises(hg.InputError, match="line 2: the source has a minus sign"):
        hg.score(signed, "counts.csv")


def test_the_command():
    Path("counts.csv").write_text(WIDE)
    data = cli("score", "square", "counts.csv", "--json").json
    error = math.sqrt(sum(np.var([1] * p + [-1] * m) / 1200 for p, m in PRODUCTS))
    assert (data["chi"], data["noncontextual_bound"], data["violates"]) == (CHI, 4, True)
    assert data["standard_error"] == pytest.approx(error)
    assert norm.logsf(data["sigmas"]) == pytest.approx(math.log(data["p_value"]))
    assert cli("score", "square", "counts.csv").out.startswith("Violated: chi = 5.0000 > 4\n")


def test_a_few_perfect_shots_are_not_significant():
    Path("counts.json").write_text(json.dumps([{"000": 1}] * 5 + [{"001": 1}]))
    assert cli("score", "square", "counts.json").out.startswith("Exceeded, not significantly")


def test_a_classical_assignment_meets_the_bound_and_does_not_violate_it():
    value = SQUARE.assignment
    found = hg.score(SQUARE, [{"".join("01"[value[w] < 0] for w in c): 99} for c in CONTEXTS])
    assert (found.chi, found.violates, found.p_value) == (4, False, 1)


def test_an_interval_is_tested_at_its_proved_end():
    result = hg.degree("affine:3", provers="parity", steps=1)
    assert not result.exact
    counts = [{"+" if value > 0 else "-": 1} for value in result.configuration.signs]
    assert hg.score(result, counts).noncontextual_bound == 945 - 2 * result.lower


@pytest.mark.parametrize("shots", [(3, 3, 3), (2, 4, 7)])
@pytest.mark.parametrize("chances", [(1 / 3, 1 / 3, 1 / 3), (0.6, 0.3, 0.1), (0.05, 0.05, 0.9)])
def test_no_noncontextual_theory_beats_the_p_value(shots, chances):
    """Every outcome of a theory that fails one context of three on average."""
    result = hg.degree(hg.Configuration.from_signs(map(list, ["ab", "bc", "ac"]), [-1, -1, -1]))
    outcomes = []
    for failed in product(*(range(n + 1) for n in shots)):
        counts = [{"+": k, "-": n - k} for k, n in zip(failed, shots, strict=True)]
        outcomes.append((hg.score(result, counts), binom.pmf(failed, shots, chances).prod()))
    assert min(found.p_value for found, _ in outcomes) < 0.12
    for found, _ in outcomes:
        as_high = sum(chance for other, chance in outcomes if other.chi >= found.chi)
        assert as_high <= found.p_value + 1e-12


def test_one_parity_bit_for_each_shot():
    counts = [{"0": 900, "1": 100}] * 5 + [{"0": 100, "1": 900}]
    assert hg.score("square", counts).chi == pytest.approx(4.8)
    samples = [[[0]] * 10] * 5 + [[[1]] * 9 + [[0]]]
    assert hg.score("square", samples).chi == pytest.approx(5.8)
    with pytest.raises(hg.InputError, match="'0' has 1 bit"):
        hg.score("square", [{"0": 1, "011": 1}, *counts[1:]])


def test_means_give_an_error_and_no_p_value():
    contexts = [" ".join(context) for context in hg.load("square").contexts]
    means = dict(zip(contexts, [0.9, 0.9, 0.9, 0.9, 0.9, -0.8], strict=True))
    rows = "".join(f"{context},{mean},0.01\n" for context, mean in reversed(means.items()))
    Path("means.csv").write_text("context,mean,error\n" + rows)
    found = hg.score("square", "means.csv")
    assert found == hg.score("square", [{"mean": mean, "error": 0.01} for mean in means.values()])
    assert (found.chi, found.violates, found.p_value, found.shots) == (5.3, True, None, None)
    assert found.standard_error == pytest.approx(0.01 * 6**0.5)
    assert "p-value needs the counts" in cli("score", "square", "means.csv").out
    with pytest.raises(hg.InputError, match="from -1 to 1, not '94'"):
        hg.score("square", [{"mean": 94, "error": 1}] * 6)
    with pytest.raises(hg.InputError, match="either every context has counts"):
        hg.score("square", [{"mean": 1, "error": 0}] * 5 + [{"+": 1}])


def test_qiskit_results_are_matched_by_name_and_checked_for_width():
    from qiskit_aer import AerSimulator
    from qiskit_aer.primitives import SamplerV2

    circuits = hg.circuits("square", to="qiskit")[::-1]
    assert hg.score("square", SamplerV2(seed=1).run(circuits, shots=20).result()).chi == 6
    for circuit in circuits:
        circuit.measure_all()  # Adds bits, which are often 0 and so hidden in a hexadecimal key.
    result = AerSimulator().run(circuits, shots=1).result().to_dict()
    for run in result["results"]:
        run["data"]["counts"] = {"0x1": 1}
    with pytest.raises(hg.InputError, match="each outcome has 8 bits, and its circuit gives 3"):
        hg.score("square", result)


def with_totals(stated):
    """Ten shots of each context of the square, in each form that can state a total."""
    names = [" ".join(context) for context in hg.load("square").contexts]

    def rows(header, *patterns):
        return "\n".join([header, *(p.format(n, stated) for n in names for p in patterns)])

    def records(**fields):
        return json.dumps([{"context": name, **fields} for name in names])

    return {
        "products": rows("context,plus,minus,shots", "{},9,1,{}"),
        "outcomes": rows("context,outcome,count,total", "{},000,9,10", "{},001,1,{}"),
        "dictionaries": rows("context,counts,shots", "{},{{'000': 10}},{}"),
        "JSON counts": records(counts={"000": 10}, shots=stated),
        "JSON samples": records(samples=[[0, 0, 0]] * 10, total=stated),
        "JSON products": records(plus=9, minus=1, shots=stated),
        "Qiskit": json.dumps({"results": [{"shots": stated, "data": {"counts": {"0x0": 10}}}] * 6}),
    }


@pytest.mark.parametrize("form", with_totals(10))
def test_a_stated_total_is_compared_with_the_counts(form):
    Path("counts").write_text(with_totals(10)[form])
    assert hg.score("square", "counts").shots == 60
    Path("counts").write_text(with_totals(1000)[form])
    with pytest.warns(hg.InputWarning, match="given as '1000', but the counts add up to 10"):
        assert hg.score("square", "counts").shots == 60


def test_a_total_is_compared_in_a_folder_too():
    Path("run").mkdir()
    for k in range(1, 7):
        Path(f"run/context-{k}.json").write_text('{"counts": {"000": 10}, "shots": 11}')
    with pytest.warns(hg.InputWarning, match=r"context-1\.json: the number of shots is given"):
        hg.score("square", "run")


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        ({"counts": {"000": 10}, "lost": 990}, "lost"),
        ({"mean": 0.9, "error": 0.1, "shots": 10}, "shots"),
    ],
)
def test_a_key_that_is_left_out_is_named(entry, key):
    with pytest.warns(hg.InputWarning, match=f"left out the key '{key}'"):
        hg.score("square", [entry] * 6)


def test_shots_beside_means_are_named_as_left_out():
    rows = [f"{' '.join(context)},0.8,0.6,1000" for context in hg.load("square").contexts]
    Path("means.csv").write_text("\n".join(["context,mean,std,shots", *rows]))
    with pytest.warns(hg.InputWarning, match="left out the column 'shots'"):
        hg.score("square", "means.csv")


def test_a_named_record_keeps_its_count_of_the_product_1():
    records = [{"name": f"context-{k}", "1": 9, "-1": 1} for k in range(1, 7)]
    assert hg.score("square", records).shots == 60


def test_a_lone_1_among_longer_outcomes_is_a_bit_with_a_warning():
    with pytest.warns(hg.InputWarning, match="entry 6: read the outcome '1' as a bit"):
        hg.score("square", [{"000": 9}] * 5 + [{"1": 9}])


def test_a_key_beside_the_whole_list_is_named_as_left_out():
    with pytest.warns(hg.InputWarning, match="left out the key 'shots'"):
        hg.score("square", {"counts": [{"000": 10}] * 6, "shots": 1000})
