"""Circuits on a model of a device: `python benchmarks/devices.py`. It needs qiskit-ibm-runtime."""

import sys
import warnings
from statistics import fmean

from process import measure
from qiskit import transpile
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime.fake_provider import FakeFez

import hypergrams as hg

GAME = {"kind": "two-contexts"}
EXPERIMENTS = [
    ("square", {}),
    ("square", {"readout": "one-ancilla"}),
    ("doily", {}),
    ("doily", {"readout": "one-ancilla"}),
    ("square", GAME),
    ("square", GAME | {"readout": "direct"}),
    ("doily", GAME | {"readout": "direct"}),
]
BELL_TEST = """
import hypergrams as hg
draw = dict(kind="bell", settings=1000, seed=1)
circuits = hg.circuits("{0}", **draw, gate_error=0.005, readout_error=0.01)
samples = [circuit.compile_sampler(seed=k).sample(1) for k, circuit in enumerate(circuits)]
print(hg.score("{0}", samples, **draw).sigmas)
"""


def on_fez():
    backend = FakeFez()
    device = AerSimulator.from_backend(backend, seed_simulator=1)
    print(
        "| source | options | qubits | CZ | score | bound |\n| --- | --- | --: | --: | --: | --: |"
    )
    for source, options in EXPERIMENTS:
        circuits = hg.circuits(source, to="qiskit", **options)
        compiled = transpile(circuits, backend, optimization_level=3, seed_transpiler=1)
        found = hg.score(source, device.run(compiled, shots=500).result(), **options)
        gates = fmean(circuit.count_ops()["cz"] for circuit in compiled)
        print(
            f"| {source} | {options} | {circuits[0].num_qubits} | {gates:.1f} | {found.chi:.3f}"
            f" +- {found.standard_error:.3f} | {found.noncontextual_bound} |",
            flush=True,
        )


def bell_tests():
    for name in "ring:12", "ring:24":
        run = measure([sys.executable, "-c", BELL_TEST.format(name)])
        print(f"{name}: {run.seconds:.1f} s, {float(run.output.split()[-1]):.1f} sigma")


def plans():
    noise = {"gate_error": 0.01, "readout_error": 0.02}
    for source, options in [
        *((name, {"readout": "one-ancilla"}) for name in ("doily", "pentagram", "lines:3")),
        ("doily", GAME | {"readout": "direct"}),
        ("ring:6", {"kind": "bell"}),
    ]:
        plan = hg.plan(source, kind=options.get("kind"), **noise)
        circuits = enumerate(hg.circuits(source, **options, **noise))
        samples = [circuit.compile_sampler(seed=k).sample(50_000) for k, circuit in circuits]
        found = hg.score(source, samples, **options)
        print(
            f"{source}: {plan.expected:.4f}, against {found.chi:.4f} +- {found.standard_error:.4f}"
        )


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "The outcome depends")
    for job in bell_tests, plans, on_fez:
        job()
