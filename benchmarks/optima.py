"""All the optima and the best weights, whole process: `python benchmarks/optima.py [front]`.

With `front`, it runs `inequality` on each record in records/front, and writes records/weights.
"""

import json
import random
import sys
import tempfile
from pathlib import Path

from classifying import relabelled
from process import HYPERGRAMS, measure

import hypergrams as hg

RECORDS = Path(__file__).parent.parent / "records"
NAMES = ["lines:3", "hyperbolic:4", "elliptic:4", "lines:4", "hyperbolic:5"]


def timed(*arguments):
    run = measure([*HYPERGRAMS, *arguments, "--json"])
    return json.loads(run.output.splitlines()[-1]), f"{run.seconds:.1f} | {run.megabytes:.0f}"


def random_system(folder, variables, equations):
    """Equations on three variables each, with random signs."""
    rng, triples = random.Random(0), set()
    while len(triples) < equations:
        triples.add(tuple(sorted(rng.sample(range(variables), 3))))
    system = hg.Configuration.from_signs(sorted(triples), rng.choices([1, -1], k=equations))
    path = folder / "random.json"
    path.write_text(system.to_json())
    return path


def optima(folder):
    print("| `optima` on | sets | complete | seconds | MB |\n| --- | --: | --- | --: | --: |")
    for name in NAMES:
        found, cost = timed("optima", relabelled(name, folder / "source.json", 1))
        print(f"| `{name}`, relabelled | {found['count']:,} | {found['complete']} | {cost} |")
    source = random_system(folder, 32, 400)
    found, cost = timed("optima", source)
    print(f"| 400 equations in 32 variables | {found['count']} | {found['complete']} | {cost} |")
    found, cost = timed("degree", source, "--time-limit", "60")
    print(f"| the same, by `degree` | | {found['exact']} | {cost} |")


def weights(folder):
    print("\n| random equations in 22 variables | best tolerated error | seconds | MB |")
    print("| --: | --- | --: | --: |")
    for equations in 40, 60, 80, 100, 200:
        found, cost = timed("inequality", random_system(folder, 22, equations))
        value = f"{found['lower']:.7f} to {found['upper']:.7f}"
        print(
            f"| {equations} | {found['fractions']['lower'] if found['exact'] else value} | {cost} |"
        )


def front():
    for path in sorted((RECORDS / "front").glob("*.json")):
        saved = RECORDS / "weights" / path.name
        saved.unlink(missing_ok=True)
        found, cost = timed("inequality", path, "--save", saved)
        print(path.stem, found["fractions"], found["total_weight"], cost, flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["front"]:
        front()
    else:
        with tempfile.TemporaryDirectory() as scratch:
            optima(Path(scratch))
            weights(Path(scratch))
