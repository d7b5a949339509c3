"""Start-up, one-time compilation, Algorithm 1 and checking: `python benchmarks/core.py`."""

import compileall
import os
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from process import HYPERGRAMS, measure

import hypergrams

SEEDS = range(5)
VERTICES = 10_000
# The loops of the operator search. `sizes.py` times the compilation of the others.
COMPILING_JOBS = [["lines:8", "--steps", "60"]]
PROOFS = [
    "hyperbolic:4",
    "elliptic:3 --complement",
    "perp:XII --complement",
    "affine:3",
    "elliptic:4",
    "lines:4",
    "hyperbolic:5",
]


def first_and_later_run(arguments):
    """Seconds with an empty cache of compiled code, and then with a full one."""
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        return [measure([*HYPERGRAMS, *arguments], env=environment).seconds for _ in range(2)]


def labelling_seconds(seed):
    upper = np.triu(np.random.default_rng(seed).integers(2, size=(VERTICES,) * 2, dtype=bool), 1)
    graph = upper | upper.T
    started = time.perf_counter()
    labelling = hypergrams.label(graph)
    assert labelling.injective
    return time.perf_counter() - started


def proof_seconds(source):
    """To the exact degree, and to verify it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "proof.json"
        proved = measure([*HYPERGRAMS, "degree", *source.split(), "--save", path])
        verified = measure([*HYPERGRAMS, "verify", path])
    assert "Valid: degree =" in verified.output
    return proved.seconds, verified.seconds


def main():
    compileall.compile_dir(Path(hypergrams.__file__).parent, quiet=1)
    print("| job | seconds |\n| --- | --- |")
    for arguments in [["degree", "doily"], ["info", "lines:10"]]:
        runs = [first_and_later_run(arguments) for _ in SEEDS]
        first, later = map(median, zip(*runs, strict=True))
        print(f"| `{' '.join(arguments)}` | {later:.2f}, and {first:.2f} on the first run |")
    for job in COMPILING_JOBS:
        first, later = first_and_later_run(["degree", *job])
        print(f"| one-time compilation for `degree {job[0]}`, one run | {first - later:.1f} |")
    seconds = median(map(labelling_seconds, SEEDS))
    print(f"| labelling a random graph of {VERTICES:,} vertices, in memory | {seconds:.2f} |")
    for source in PROOFS:
        proved, verified = proof_seconds(source)
        print(f"| `{source}`, one run | {proved:.1f} to prove, {verified:.1f} to verify |")


if __name__ == "__main__":
    main()
