"""The exported circuits, run on Stim and on Qiskit Aer."""

import json
import random
import re
from pathlib import Path

import pytest
import stim
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.primitives import BackendSamplerV2
from qiskit.quantum_info import random_unitary
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error
from support import cli, random_clifford, scrambled

import hypergrams as hg

SQUARE = list(hg.load("square").contexts)
SIGNED = [["-" + word if word in ("XI", "YY") else word for word in c] for c in SQUARE]
SOURCES = {
    "doily": "doily",
    "pentagram": "pentagram",
    "signed": SIGNED,
    "relabelled": scrambled(SQUARE, 4),
    "hypergram": hg.Hypergram(map(list, ["abc", "def", "ghi", "adg", "beh", "cfi"])),
}


def sample(circuits, shots=64):
    return [c.compile_sampler(seed=k).sample(shots) for k, c in enumerate(circuits)]


def depolarised(circuit, chance):
    noisy = stim.Circuit()
    for step in circuit:
        noisy.append(step)
        if step.name in ("CX", "CY", "CZ"):
            noisy.append("DEPOLARIZE2", step.targets_copy(), chance)
    return noisy


def on_aer(circuits, shots=64, noise=None):
    simulator = AerSimulator(noise_model=noise, seed_simulator=1, max_parallel_threads=1)
    return simulator.run(circuits, shots=shots).result()


@pytest.mark.parametrize("name", SOURCES)
@pytest.mark.parametrize("seed", range(3))
def test_without_noise_chi_is_the_number_of_contexts_in_any_stabiliser_state(name, seed):
    result = hg.degree(SOURCES[name])
    state = random_clifford(result.configuration.qubits, random.Random(seed)).to_circuit()
    found = hg.score(result, sample([state + circuit for circuit in hg.circuits(result)]))
    assert found.chi == len(result.configuration.contexts)
    assert found.violates


@pytest.mark.parametrize("source", ["doily", SIGNED], ids=["doily", "signed"])
def test_bit_k_is_the_outcome_of_observable_k(source):
    contexts = SIGNED if source is SIGNED else hg.load(source).contexts
    for context, circuit in zip(contexts, hg.circuits(source), strict=True):
        assert circuit.num_measurements == len(context)
        for bit, word in enumerate(context):
            for sign in 1, -1:
                stabiliser = [sign * stim.PauliString(word)]
                state = stim.Tableau.from_stabilizers(stabiliser, allow_underconstrained=True)
                [shots] = sample([state.to_circuit() + circuit], 8)
                assert (shots[:, bit] == (sign < 0)).all()


def test_noise_on_stim_removes_the_violation():
    circuits = hg.circuits("doily")
    mild, strong = (sample([depolarised(c, p) for c in circuits], 2000) for p in (0.01, 0.25))
    mild = hg.score("doily", mild)
    # An observable that is measured later has met more noise, and so has a smaller mean.
    with pytest.warns(hg.InputWarning, match="depends on its context"):
        strong = hg.score("doily", strong)
    assert mild.violates
    assert 13 < mild.chi < 15
    assert not strong.violates
    assert (strong.p_value, strong.sigmas) == (1, 0)


@pytest.mark.parametrize("name", ["pentagram", "signed"])
@pytest.mark.parametrize("language", ["qasm2", "qasm3", "qiskit"])
def test_on_aer_chi_is_the_number_of_contexts_in_a_random_state(name, language):
    configuration = hg.load(SOURCES[name])
    if language == "qiskit":
        circuits = hg.circuits(configuration, to="qiskit")
    else:
        read = {"qasm2": qasm2.load, "qasm3": qasm3.load}[language]
        circuits = [read(path) for path in hg.save_circuits(configuration, "out", to=language)]
    state = QuantumCircuit(configuration.qubits)
    state.unitary(random_unitary(2**configuration.qubits, seed=3), state.qubits)
    for circuit, context in zip(circuits, configuration.contexts, strict=True):
        assert circuit.count_ops()["measure"] == circuit.num_clbits == len(context)
    run = on_aer([circuit.compose(state, front=True) for circuit in circuits])
    assert all(len(counts) > 1 for counts in run.get_counts())
    assert hg.score(configuration, run.get_counts()).chi == len(circuits)


def test_qiskit_qubit_0_is_the_leftmost_letter():
    [circuit] = hg.circuits([["ZI", "IZ", "ZZ"]], to="qiskit")
    state = QuantumCircuit(2)
    state.x(0)
    assert on_aer([circuit.compose(state, front=True)]).get_counts() == {"101": 64}


@pytest.mark.parametrize(("chance", "violates"), [(0.01, True), (0.3, False)])
def test_noise_on_aer_removes_the_violation(chance, violates):
    noise = NoiseModel()
    noise.add_all_qubit_quantum_error(depolarizing_error(chance, 2), ["cx", "cy", "cz"])
    found = hg.score("square", on_aer(hg.circuits("square", to="qiskit"), 300, noise))
    assert found.violates == violates
    assert found.chi < 6


def test_qiskit_results_are_read_as_they_come():
    circuits = hg.circuits("square", to="qiskit")
    backwards = on_aer(circuits[::-1])
    Path("result.json").write_text(json.dumps(backwards.to_dict(), default=str))
    sampled = BackendSamplerV2(backend=AerSimulator()).run(circuits, shots=16).result()
    assert [hg.score("square", c).chi for c in (backwards, "result.json", sampled)] == [6, 6, 6]


def test_file_names_sort_in_the_order_of_the_contexts():
    outcome = cli("circuits", "lines:3", "-o", "out", "--json")
    paths = sorted(Path("out").iterdir())
    assert list(map(str, paths)) == outcome.json["files"]
    assert list(map(stim.Circuit.from_file, paths)) == hg.circuits("lines:3")
    titles = [re.search(r": (.*), with", path.read_text())[1] for path in paths]
    assert titles == [" ".join(context) for context in hg.load("lines:3").contexts]


def test_samples_beside_their_circuits_are_scored():
    for path in hg.save_circuits("doily", "run"):
        sampler = stim.Circuit.from_file(path).compile_sampler(seed=0)
        sampler.sample_write(50, filepath=str(path.with_suffix(".01")))
    assert cli("score", "doily", "run", "--json").json["chi"] == 15
    reordered = list(hg.load("doily").contexts)[::-1]
    with pytest.raises(hg.InputError, match="another configuration, or of one in another order"):
        hg.score(reordered, "run")


def test_a_folder_never_loses_a_file_or_mixes_two_configurations():
    hg.save_circuits("doily", "out")
    assert cli("circuits", "doily", "-o", "out").status == 0
    Path("mine").mkdir()
    Path("mine/context-1.stim").write_text("H 0\n")
    before = {path: path.read_text() for path in Path().glob("*/*")}
    for folder, message in ("out", "would be mixed up"), ("mine", "is not from hypergrams"):
        outcome = cli("circuits", "square", "-o", folder)
        assert (outcome.status, message in outcome.err) == (2, True)
    assert {path: path.read_text() for path in Path().glob("*/*")} == before


def test_refusals():
    Path("file").touch()
    for arguments, message in [
        (["square", "-o", "file"], "is a file"),
        (["square", "-o", "out", "--to", "quil"], "stim, qasm2, qasm3"),
        (["lines:10", "-o", "out"], "the limit is 100,000"),
    ]:
        outcome = cli("circuits", *arguments)
        assert (outcome.status, message in outcome.err) == (2, True)
    assert not Path("out").exists()
    with pytest.raises(hg.InputError, match="No Pauli words"):
        hg.circuits("A0 + B0 = 0\nA0 + B1 = 0\nA1 + B0 = 0\nA1 + B1 = 1\n")
