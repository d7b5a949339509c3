"""Lower over upper bound for every name of `hypergrams list`: `python benchmarks/families.py`.

Each input gets one run with the default time limit. Arguments choose rows of the table, such as
`lines:N`. Every run is kept in families.json, from which the table in the manual is written.
"""

import json
import math
import sys
from pathlib import Path

from process import HYPERGRAMS, measure
from report import replace_table

RESULTS = Path(__file__).with_name("families.json")
GOAL = 0.85
SHOWN_QUBITS = range(4, 8)
# From the least number of qubits to 10, or to the most at which the contexts can be listed.
QUBITS = {
    "lines:N": range(2, 11),
    "elliptic:N": range(3, 11),
    "hyperbolic:N": range(2, 11),
    "quadric:WORD": range(3, 11),
    "perp:WORD": range(2, 11),
    "subspaces:N:K": range(3, 6),
    "affine:N": range(3, 6),
    "elliptic:N --complement": range(3, 8),
    "hyperbolic:N --complement": range(2, 8),
    "perp:WORD --complement": range(2, 8),
}


def rows():
    """The configurations that `list` shows, before its Bell inequalities, and the complements."""
    listing = measure([*HYPERGRAMS, "list"]).output.partition("\n\n")[0]
    names = [line.split()[0] for line in listing.splitlines()]
    return names + [row for row in QUBITS if row not in names]


def sources(row):
    """Each input of a row, after its number of qubits."""
    if row == row.lower():
        yield None, row
        return
    for n in QUBITS[row]:
        source = row.replace("N", str(n)).replace("WORD", "Y" * n)
        # With K = 1 the subspaces are the lines.
        for k in range(2, n) if "K" in row else [0]:
            yield n, source.replace("K", str(k))


def run(qubits, source):
    measured = measure([*HYPERGRAMS, "degree", *source.split(), "--json"])
    found = json.loads(measured.output.splitlines()[-1])
    kept = {"input": source, "qubits": qubits, "lower": found["lower"], "upper": found["upper"]}
    kept |= {"seconds": round(measured.seconds, 1), "megabytes": round(measured.megabytes)}
    print(*kept.values(), f"{ratio(kept):.3f}", "MISS" * (ratio(kept) < GOAL), flush=True)
    return kept


def ratio(run):
    return run["lower"] / run["upper"] if run["upper"] else 1


def least(runs):
    """The least ratio, rounded down, so that only an exact degree shows as 1."""
    return f"{math.floor(1000 * min(map(ratio, runs))) / 1000:g}" if runs else ""


def table(results):
    yield ["name", *map(str, SHOWN_QUBITS), "8-10"]
    for row, runs in results.items():
        if min(map(ratio, runs)) < 1:
            cells = [least([run for run in runs if run["qubits"] == n]) for n in SHOWN_QUBITS]
            larger = [run for run in runs if (run["qubits"] or 0) > SHOWN_QUBITS[-1]]
            yield [f"`{row}`", *cells, least(larger)]


if __name__ == "__main__":
    results = json.loads(RESULTS.read_text()) if RESULTS.exists() else {}
    for row in sys.argv[1:] or rows():
        results[row] = [run(*source) for source in sources(row)]
        RESULTS.write_text(json.dumps(results, indent=1) + "\n")
    replace_table("families", table(results))
