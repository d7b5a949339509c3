"""Short runs, as multiples of importing numpy: `python benchmarks/startup.py`.

Run it where hypergrams is installed without `-e`, as a user has it.
"""

import sys
from pathlib import Path
from statistics import median

from process import measure

REPEATS = 15
COMMAND = Path(sys.executable).with_name("hypergrams")
IMPORT_NUMPY = [sys.executable, "-c", "import numpy"]
# Each job, the seeds to run it with, and what it must print.
JOBS = [
    ("degree doily", range(1), "degree = 3 "),
    ("degree lines:4 --target 1575", range(10), "degree <= 1575 "),
    ("degree hexagon:skew --complement", range(10), "degree = 24 "),
]


def ratio(job, seed, expected):
    """The two alternate, so that a slow spell of the machine affects both alike."""
    ours, numpy = [], []
    for _ in range(REPEATS):
        numpy.append(measure(IMPORT_NUMPY).seconds)
        run = measure([COMMAND, *job.split(), "--seed", seed])
        assert expected in run.output, run.output
        ours.append(run.seconds)
    return median(ours) / median(numpy)


def main():
    print("| job | seeds | median seed | slowest seed |\n| --- | --: | --: | --: |")
    for job, seeds, expected in JOBS:
        ratios = [ratio(job, seed, expected) for seed in seeds]
        print(f"| `{job}` | {len(seeds)} | {median(ratios):.2f} | {max(ratios):.2f} |", flush=True)


if __name__ == "__main__":
    main()
