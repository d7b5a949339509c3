"""The first run, and very long, very many and weighted inputs.

    python benchmarks/sizes.py FOLDER [JOB ...]

FOLDER holds the inputs of `irregular.py`.
"""

import json
import random
import sys
import tempfile
from pathlib import Path

from core import first_and_later_run
from process import HYPERGRAMS, measure

import hypergrams

LENGTHS = 100_000, 400_000
MANY = 10_000
LIMIT = 120


def long_equations(length, rng):
    """Four that contradict each other, since each variable is in two of them."""
    rows = [[], [], [], []]
    for variable in range(length):
        for row in rng.sample(rows, 2):
            row.append(f"x{variable}")
    return "".join(f"{' + '.join(row)} = {int(k == 0)}\n" for k, row in enumerate(rows))


def long_words(length, rng):
    """Mermin's four terms, with each of his three qubits repeated many times."""
    parties = [0, 1, 2] + [p for _ in range((length - 3) // 2) for p in [rng.randrange(3)] * 2]
    terms = ("+", "XXX"), ("-", "XYY"), ("-", "YXY"), ("-", "YYX")
    return "".join(f"{sign}{''.join(word[p] for p in parties)}I\n" for sign, word in terms)


def doilies(rng):
    """Different copies on four qubits, each with its contexts and their words in a random order."""
    for doily, _ in zip(hypergrams.copies("doily", qubits=4), range(MANY), strict=False):
        contexts = [rng.sample(list(context), 3) for context in doily.contexts]
        yield rng.sample(contexts, len(contexts))


def small_inputs(rng):
    """The lines among random three-qubit words, few enough that the rank is at most 16."""
    lines = [list(line) for line in hypergrams.load("lines:3").contexts]
    words, found = sorted({word for line in lines for word in line}), set()
    while len(found) < MANY:
        chosen = set(rng.sample(words, 24))
        among = [line for line in lines if chosen.issuperset(line)]
        if 10 <= len(among) <= 16 and (key := str(among)) not in found:
            found.add(key)
            yield among


def timed(arguments, expected):
    run = measure([*HYPERGRAMS, *arguments], limit=LIMIT)
    assert expected in run.output, run.output[-500:]
    return run.seconds


def first_rows(folder, _):
    first, later = first_and_later_run(["degree", folder / "points-4-80.csv"])
    yield "`points-4-80`, first and second run", f"{first:.1f} s, {later:.1f} s"


def long_rows(_, path):
    jobs = [
        ("four equations in {} variables", long_equations, "degree", "degree = 1"),
        ("`bell` on four words of {} qubits", long_words, "bell", "bound = 2"),
    ]
    for name, text, command, expected in jobs:
        times = []
        for length in LENGTHS:
            path.write_text(text(length, random.Random(0)))
            times.append(f"{timed([command, path], expected):.1f} s")
        yield name.format(" and ".join(f"{length:,}" for length in LENGTHS)), ", ".join(times)


def many_rows(_, path):
    for name, sets in ("doilies", doilies), ("inputs of rank up to 16", small_inputs):
        path.write_text("".join(json.dumps(found) + "\n" for found in sets(random.Random(0))))
        seconds = timed(["degree", path, "--each"], f"line {MANY}")
        yield f"`--each` on {MANY:,} different {name}", f"{1e3 * seconds / MANY:.1f} ms each"


def weighted_rows(folder, _):
    path, rng = folder / "lines-5-keep-4.csv", random.Random(0)
    weights = [rng.choice([1000, 1001]) for _ in hypergrams.load(path).contexts]
    plain = hypergrams.degree(path, time_limit=10).upper
    weighted = len(hypergrams.degree(path, weights=weights, time_limit=30).unsatisfied)
    name = "`lines-5-keep-4` for 10 s, and with weights of 1000 or 1001 for 30 s"
    yield name, f"{plain}, {weighted} violated"


JOBS = {"first": first_rows, "long": long_rows, "many": many_rows, "weighted": weighted_rows}


def main():
    print("| job | result |\n| --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        for job in sys.argv[2:] or JOBS:
            for name, result in JOBS[job](Path(sys.argv[1]), Path(scratch) / "input.txt"):
                print(f"| {name} | {result} |", flush=True)


if __name__ == "__main__":
    main()
