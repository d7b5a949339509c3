"""Lean circuits, Bell tests and drawn settings, from the source to a score."""

import json
import math
from collections import Counter
from pathlib import Path

import cirq
import numpy as np
import pytest
import stim
from qiskit import transpile
from qiskit_aer import AerSimulator
from scipy.stats import binom
from support import cli, scrambled

import hypergrams as hg

SQUARE = list(hg.load("square").contexts)
SIGNED = [["-" + word if word in ("XI", "YY") else word for word in c] for c in SQUARE]
GRID = "a + b + c = 1\nd + e + f = 1\ng + h + i = 1\na + d + g = 0\nb + e + h = 0\nc + f + i = 0\n"
MERMIN = ["ZZZ", "-ZXX", "-XZX", "-XXZ"]
DIRECT = {"kind": "two-contexts", "readout": "direct"}
# The source, its options, and the score without noise.
EXPERIMENTS = {
    "test": ("pentagram", {"readout": "one-ancilla"}, 5),
    "signed test": (SIGNED, {"readout": "one-ancilla"}, 6),
    "game": ("square", DIRECT, 1),
    "game on more qubits": (scrambled(SQUARE, 4), DIRECT | {"same_context": "1/3"}, 1),
    "game on a parity system": (GRID, DIRECT, 1),
    "terms": (MERMIN, {"kind": "bell"}, 4),
    "weighted terms": ("3 ZZZI - ZXXI - XZXI - XXZI + 0.5 IIIY - 2 IIII\n", {"kind": "bell"}, 4.5),
    "group": ("ring:4", {"kind": "bell"}, 16),
    "code": (["XXXY", "ZZII", "-IZZI"], {"kind": "bell", "group": True}, 8),
}
each_experiment = pytest.mark.parametrize(
    ("source", "options", "ideal"), EXPERIMENTS.values(), ids=EXPERIMENTS
)
pytestmark = pytest.mark.filterwarnings("ignore:The outcome depends")


def run(source, shots, **options):
    circuits = hg.circuits(source, **options)
    return [c.compile_sampler(seed=k).sample(shots) for k, c in enumerate(circuits)]


def counts_of(samples):
    """In Qiskit's order."""
    return dict(Counter("".join(map(str, row[::-1].astype(int))) for row in samples))


@each_experiment
@pytest.mark.parametrize("draw", [{}, {"settings": 40, "seed": 3}], ids=["each", "drawn"])
def test_no_shot_fails_without_noise_and_pure_noise_does_not_violate(source, options, ideal, draw):
    samples = run(source, 50, **options, **draw)
    assert hg.score(source, samples, **options, **draw).chi == ideal
    assert hg.score(source, list(map(counts_of, samples)), **options, **draw).chi == ideal
    noisy = run(source, 50, **options, **draw, gate_error=15 / 16, readout_error=0.5)
    assert not hg.score(source, noisy, **options, **draw).violates


@pytest.mark.parametrize("name", ["signed test", "game", "weighted terms"])
def test_cirq_and_qiskit_agree_and_their_results_go_by_name(name):
    source, options, ideal = EXPERIMENTS[name]
    results = cirq.Simulator(seed=1).run_batch(hg.circuits(source, to="cirq", **options), None, 4)
    assert hg.score(source, results[::-1], **options).chi == ideal
    device = AerSimulator(method="stabilizer")
    result = device.run(hg.circuits(source, to="qiskit", **options)[::-1], shots=20).result()
    assert hg.score(source, result, **options).chi == ideal


def test_results_of_other_circuits_are_noticed():
    circuits = hg.circuits("square", to="qiskit", settings=5, seed=1)
    result = AerSimulator().run(circuits, shots=5).result()
    with pytest.warns(hg.InputWarning, match="of another configuration"):
        hg.score("square", result, settings=5, seed=2)
    with pytest.raises(hg.InputError, match="If they were drawn"):
        hg.score("square", result.get_counts())
    qubits = cirq.LineQubit.range(3)
    keys = cirq.Circuit(
        cirq.measure(qubit, key=key) for qubit, key in zip(qubits, "abc", strict=True)
    )
    with pytest.raises(hg.InputError, match="NAME_0"):
        hg.score("square", [cirq.Simulator().run(keys)] * 6)


def test_the_wrong_readout_is_named_where_the_widths_agree():
    samples = run(scrambled(SQUARE, 3), 30, **DIRECT)
    with pytest.warns(hg.InputWarning, match='with readout="direct" they would win 1.0000'):
        assert not hg.score(scrambled(SQUARE, 3), samples, kind="two-contexts").violates


def test_lean_games_have_four_qubits_few_gates_and_no_barrier():
    circuits = hg.circuits("doily", to="qiskit", **DIRECT)
    assert {circuit.num_qubits for circuit in circuits} == {4}
    assert all("barrier" not in circuit.count_ops() for circuit in circuits)
    compiled = transpile(circuits[:18], basis_gates=["cz", "rz", "sx"], optimization_level=0)
    assert max(circuit.count_ops()["cz"] for circuit in compiled) <= 4


def test_after_the_bell_pairs_no_gate_joins_the_players():
    for circuit in hg.circuits("pentagram", to="qiskit", **DIRECT):
        for gate in circuit.data[6:]:
            assert len({circuit.find_bit(qubit).index < 3 for qubit in gate.qubits}) == 1


def test_a_large_group_is_drawn_from_and_never_listed():
    circuits = hg.circuits("ring:200", kind="bell", settings=3, seed=1)
    assert [circuit.num_measurements for circuit in circuits] == [200] * 3
    with pytest.raises(hg.InputError, match="settings= draws"):
        hg.circuits("ring:200", kind="bell")


def test_a_seed_gives_the_same_draw_in_every_release():
    texts = hg.circuits("square", settings=6, seed=7, to="qasm2")
    drawn = [" ".join(SQUARE[k]) for k in (1, 3, 4, 1, 1, 0)]
    assert [text.split("\n")[2][12:20] for text in texts] == drawn


def test_settings_are_drawn_by_weight():
    texts = hg.circuits("9 ZZ + XX\n", kind="bell", settings=1000, to="qasm2")
    assert 860 < sum("+ZZ" in text for text in texts) < 940


def test_terms_that_no_state_satisfies_are_only_measured():
    with pytest.warns(hg.InputWarning, match="only measure"):
        circuits = hg.circuits(["XX", "XZ", "ZX", "-ZZ"], kind="bell")
    assert circuits[1] == stim.Circuit("H 0\nM 0 1")


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("square", {"readout": "direct"}, "and so test nothing"),
        ("square", DIRECT | {"readout": "one-ancilla"}, "could communicate"),
        ("ring:4", {"kind": "bell", "readout": "ancillas"}, "only direct"),
        ("square", {"readout": "lean"}, "takes ancillas, one-ancilla or direct"),
        ("square", {"settings": 0}, "number of settings"),
        ("square", {"group": True}, 'needs kind="bell"'),
        ("square", {"gate_error": 2}, "a chance from 0"),
        ("square", {"gate_error": 0.1, "to": "qasm2"}, 'only with to="stim"'),
        ("chained:3", {"kind": "bell"}, "no words to measure"),
    ],
)
def test_refusals(source, options, message):
    with pytest.raises(hg.InputError, match=message):
        hg.circuits(source, **options)


def test_terms_go_by_their_words_and_a_sign_in_a_name_counts_in_a_mean():
    bell = hg.bell(MERMIN)
    counts = dict(zip(MERMIN, map(counts_of, run(bell, 20)), strict=True))
    assert hg.score(bell, dict(reversed(counts.items()))).chi == 4
    Path("means.csv").write_text("term,mean\nXXZ,-0.5\n-XZX,0.6\nzxx,-0.7\n+ZZZ,0.8\n")
    found = hg.score(bell, "means.csv")
    assert (found.correlations, found.chi) == ((0.8, 0.7, 0.6, 0.5), 2.6)
    assert (found.standard_error, found.p_value) == (None, None)
    for name, message in [("XXX", "not among"), ("III", "identity"), ("+ZZZ", "repeated")]:
        with pytest.raises(hg.InputError, match=message):
            hg.score(bell, counts | {name: {"000": 1}})
    with pytest.raises(hg.InputError, match=r"no outcomes for term-1 \(\+ZZZ\)"):
        hg.score(bell, {word: counts[word] for word in MERMIN[1:]})


def test_questions_go_by_their_contexts_whose_order_is_that_of_the_bits():
    game = hg.game("square", kind="two-contexts")
    pairs = [(a, b) for a in SQUARE for b in SQUARE if len(set(a) & set(b)) == 1]
    tables = [counts_of(own[:, [2, 0, 1, 3, 5, 4]]) for own in run(game, 20)]
    names = [((a[2], a[0], a[1]), (b[0], b[2], b[1])) for a, b in pairs]
    assert hg.score(game, dict(zip(names, tables, strict=True))).win_rate == 1
    rows = [
        f'{" ".join(a)},{" ".join(b)},"{own}"' for (a, b), own in zip(names, tables, strict=True)
    ]
    Path("counts.csv").write_text("\n".join(["alice,bob,counts", *rows[::-1]]))
    assert hg.score(game, "counts.csv").win_rate == 1
    rates = {
        f"{' '.join(a)}; {' '.join(b)}": {"won": 0.95, "error": 0.03} for a, b in pairs if a < b
    }
    with pytest.warns(hg.InputWarning, match="both orders"):
        found = hg.score(game, rates)
    assert (found.win_rate, found.p_value) == (0.95, None)
    assert found.standard_error == pytest.approx(0.01)


def test_a_bell_test_from_the_command_line():
    options = ["--kind", "bell", "--settings", "60", "--seed", "5"]
    assert cli("bell", "ring:5", "--save", "ring.json").status == 0
    assert cli("circuits", "ring:5", *options, "-o", "run").status == 0
    for path in Path("run").glob("*.stim"):
        sampler = stim.Circuit.from_file(path).compile_sampler()
        sampler.sample_write(1, filepath=str(path.with_suffix(".01")))
    outcome = cli("score", "ring:5", "run", *options, "--certificate", "ring.json", "--json")
    found = json.loads(outcome.out)
    assert (found["chi"], found["classical_upper"], found["settings"]) == (32, 20, 60)
    # The best strategy makes 6 of the 31 measured terms -1.
    assert found["p_value"] == pytest.approx((25 / 31) ** 60)
    assert "of another configuration" in cli("score", "ring:5", "run", *options[:-1], "6").err


def classical_device(drawn, shots, random):
    """It picks a best assignment for each setting, knowing the earlier ones but not this one.

    Each best assignment of the square fails one context. It fails the one that was asked last.
    """
    negative = [sign < 0 for sign in hg.load("square").signs]
    failing = [random.integers(6), *drawn[:-1]]
    odd = [negative[asked] != (asked == bad) for asked, bad in zip(drawn, failing, strict=True)]
    return [{"-" if is_odd else "+": shots} for is_odd in odd]


@pytest.mark.parametrize("shots", [1, 1000])
def test_a_device_with_memory_violates_no_more_often_than_the_p_value_allows(shots):
    result, random, values = hg.degree("square"), np.random.default_rng(0), []
    titles = [" ".join(context) for context in SQUARE]
    for seed in range(200):
        texts = hg.circuits(result, settings=24, seed=seed, to="qasm2")
        drawn = [next(k for k in range(6) if titles[k] in text) for text in texts]
        counts = classical_device(drawn, shots, random)
        values.append(hg.score(result, counts, settings=24, seed=seed).p_value)
    assert min(values) < 0.1
    for level in 0.02, 0.1, 0.3:
        assert sum(p <= level for p in values) <= binom.isf(1e-3, len(values), level)


def test_more_shots_of_the_same_drawn_settings_add_no_significance():
    def found(shots):
        return hg.score("square", run("square", shots, settings=30), settings=30)

    assert found(1).p_value == pytest.approx((5 / 6) ** 30)
    assert found(1000).p_value == pytest.approx((5 / 6) ** 30)


@each_experiment
def test_a_plan_agrees_with_a_simulation(source, options, ideal):
    noise = {"gate_error": 0.02, "readout_error": 0.03}
    planned = {key: value for key, value in options.items() if key != "readout"}
    plan = hg.plan(source, **planned, **noise)
    found = hg.score(source, run(source, 20_000, **options, **noise), **options)
    assert abs(plan.expected - found.chi) < 4 * found.standard_error
    assert plan.bound == found.noncontextual_bound
    assert (plan.shots is None) == (not found.violates)
    assert hg.plan(source, **planned, gate_error=0, readout_error=0).expected == ideal


def test_a_plan_by_hand():
    # Three readouts, each wrong with chance 1/20, leave the mean product at 0.9^3.
    plan = hg.plan("square", gate_error=0, readout_error=0.05)
    assert plan.expected == pytest.approx(6 * 0.9**3)
    assert plan.two_qubit_gates == pytest.approx(28 / 6)
    each = plan.shots // 6
    failed = math.floor(each * (1 - 0.9**3) / 2)
    counts = [{"+": each - failed, "-": failed}] * 5 + [{"+": failed, "-": each - failed}]
    assert 5 <= hg.score("square", counts).sigmas < 5.2


def test_plan_goes_on_after_a_refused_source():
    errors = "--gate-error", "0.2", "--readout-error", "0"
    outcome = cli("plan", "square", "missing", "doily", *errors, "--json")
    rows = list(map(json.loads, outcome.out.splitlines()))
    assert (outcome.status, [row["source"] for row in rows]) == (2, ["square", "missing", "doily"])
    assert (rows[0]["shots"], "no such file" in rows[1]["error"]) == (None, True)
    assert "will not violate" in cli("plan", "square", *errors).out


@pytest.mark.parametrize(
    "source",
    [scrambled(SQUARE, 5), SIGNED, GRID, hg.Hypergram.from_configuration(hg.load("square"))],
)
def test_the_cheapest_square_has_28_letters_and_the_same_degree(source):
    found = hg.label(source, cheapest=True)
    relabelled = found.configuration
    gates = sum(c.num_nonlocal_gates() for c in hg.circuits(relabelled, to="qiskit"))
    assert (found.letters, gates, found.qubits) == (28, 28, 2)
    assert hg.score(relabelled, run(relabelled, 20)).chi == 6
    assert hg.degree(relabelled).lower == 1


def test_the_cheapest_labelling_is_written_with_its_weights():
    rows = [f"{' '.join(context)},{k + 1}" for k, context in enumerate(scrambled(SQUARE, 3))]
    Path("in.csv").write_text("\n".join(["context,w", *rows]))
    outcome = cli("label", "in.csv", "--weights", "w", "--cheapest", "-o", "out.json", "--json")
    assert json.loads(outcome.out)["letters"] == 28
    assert hg.load("out.json", weights="weights").weights == (1, 2, 3, 4, 5, 6)


def test_a_lone_outcome_1_follows_the_convention_of_its_file():
    assert hg.score("square", [{"1": 995, "-1": 5}] * 5 + [{"1": 1000}]).chi == 3.95
    assert hg.score("square", [{"0": 995, "1": 5}] * 5 + [{"1": 1000}]).chi == 5.95
    for others in [{"1": 9}] * 5, [{"0": 9}] * 4 + [{"-1": 9}]:
        with pytest.raises(hg.InputError, match="may be the product"):
            hg.score("square", [*others, {"1": 9}])


def test_a_score_above_the_quantum_bound_is_doubted():
    with pytest.warns(hg.InputWarning, match="the most in quantum theory"):
        hg.score("chsh", [{"+": 950, "-": 50}] * 3 + [{"+": 50, "-": 950}], kind="bell")


@pytest.mark.parametrize("name", ["ring:5", "mermin:3"])
def test_the_name_of_a_bell_sum_asks_for_its_kind(name):
    assert "add --kind bell" in cli("circuits", name, "-o", "run").err
