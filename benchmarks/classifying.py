"""Copies and symmetries, whole process: `python benchmarks/classifying.py`."""

import json
import random
import statistics
import tempfile
from pathlib import Path

import stim
from process import HYPERGRAMS, measure

import hypergrams as hg

RUNS = 3
TYPES = "--by weights,span,negative --to csv"
JOBS = [
    "copies doily --qubits 100",
    f"copies doily --qubits 5 {TYPES}",
    f"copies doily --qubits 6 {TYPES}",
    f"copies pentagram --qubits 4 {TYPES}",
    "copies hexagon:skew --list",
    f"copies lines:3 --qubits 4 {TYPES}",
    "copies square --inside elliptic:5",
    "symmetry hexagon:classical --hyperplanes",
]


def relabelled(name, path, seed):
    """Under a random Clifford on two more qubits, and in a random order."""
    rng, source = random.Random(seed), hg.load(name)
    tableau = stim.Tableau(source.qubits + 2)
    for gate in rng.choices(["H", "S", "CX"], k=200):
        tableau.append(
            stim.Tableau.from_named_gate(gate), rng.sample(range(len(tableau)), len(gate))
        )
    image = {word: str(tableau(stim.PauliString(word + "II")))[1:] for word in source.observables}
    contexts = [[image[word] for word in context] for context in source.contexts]
    path.write_text(json.dumps(rng.sample(contexts, len(contexts))))
    return path


def row(name, arguments):
    runs = [measure([*HYPERGRAMS, *arguments]) for _ in range(RUNS)]
    seconds = statistics.median(run.seconds for run in runs)
    print(f"| {name} | {seconds:.1f} | {max(run.megabytes for run in runs):.0f} |", flush=True)
    return runs[0].output


def main(folder):
    print("| job | seconds | MB |\n| --- | --: | --: |")
    for job in JOBS:
        row(f"`{job.removesuffix(' --to csv')}`", job.split())
    pair = [relabelled("elliptic:5", folder / f"{seed}.json", seed) for seed in (1, 2)]
    output = row(
        "`symmetry` of two relabelled copies of `elliptic:5`", ["symmetry", *pair, "--json"]
    )
    assert json.loads(output)["clifford_equivalent"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
