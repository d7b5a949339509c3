"""Bell inequalities and games, whole process: `python benchmarks/bell_and_games.py [PYTHON]`.

PYTHON is an interpreter that has toqito, whose `classical_value` is then timed on the same games.
"""

import json
import sys
import tempfile
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path

import numpy as np
from process import HYPERGRAMS, measure

import hypergrams as hg

ARRAY_GAMES = [(2, 8), (2, 16), (2, 26), (3, 5), (3, 10), (3, 14), (4, 4), (4, 8), (4, 12)]
RANDOM_GRAPHS = [(12, 0.5), (16, 0.5), (24, 0.3), (30, 0.3)]
GAMES = [("square", "0"), ("pentagram", "0"), ("doily", "0"), ("doily", "1/10"), ("doily", "1/7")]
FROM_ARRAYS = """
import sys, numpy, hypergrams
tables = numpy.load(sys.argv[1])
game = hypergrams.game_from_arrays(tables["chances"], tables["wins"])
print(" to ".join(f"{float(value):.4g}" for value in sorted({game.lower, game.upper})))
"""
TOQITO = """
import sys, numpy
from toqito.nonlocal_games.nonlocal_game import NonlocalGame
tables = numpy.load(sys.argv[1])
print(NonlocalGame(tables["chances"], tables["wins"]).classical_value())
"""


def random_graph(folder, vertices, chance):
    upper = np.triu(np.random.default_rng(1).random((vertices, vertices)) < chance, 1)
    path = folder / "graph.txt"
    np.savetxt(path, upper | upper.T, "%d")
    return path


def bell_row(name, source):
    run = measure([*HYPERGRAMS, "bell", source, "--json"])
    found = json.loads(run.output)
    size, lower = found["quantum_bound"], found["classical_lower"]
    ratio = f"{found['classical_upper'] / size:.4g}"
    if not found["exact"]:
        ratio = f"at most {ratio}" if lower is None else f"{lower / size:.4g} to {ratio}"
    print(f"| {name} | {ratio} | {run.seconds:.1f} | {run.megabytes:.0f} |", flush=True)


def save_tables(name, same, path):
    """The game as toqito takes it: the chance of each question, and which answers win it."""
    configuration = hg.load(name)
    answers = [
        [dict(zip(c, v, strict=True)) for v in product((1, -1), repeat=len(c)) if prod(v) == sign]
        for c, sign in zip(configuration.contexts, configuration.signs, strict=True)
    ]
    count, choices = len(answers), len(answers[0])
    wins, pairs = np.zeros((choices, choices, count, count)), np.zeros((count, count))
    for a, b, x, y in np.ndindex(wins.shape):
        alice, bob = answers[x][a], answers[y][b]
        pairs[x, y] = x != y and bool(alice.keys() & bob.keys())
        wins[a, b, x, y] = all(alice[word] == bob[word] for word in alice.keys() & bob.keys())
    chances = (1 - same) * pairs / pairs.sum() + same * np.eye(count) / count
    np.savez(path, chances=chances, wins=wins)


def toqito_cell(python, path, limit):
    if python is None:
        return "not run"
    run = measure([python, "-c", TOQITO, path], limit=limit)
    if run.seconds >= limit:
        return f"not in {limit} s"
    return f"{float(run.output.split()[-1]):.4g} in {run.seconds:.1f} s"


def game_cells(name, same, *flags):
    game = ["game", name, "--kind", "two-contexts", "--same-context", same, *flags]
    run = measure([*HYPERGRAMS, *game, "--json"])
    value = " to ".join(dict.fromkeys(json.loads(run.output)["classical_fractions"]))
    return f"`{name}` | {same} | {value} | {run.seconds:.1f}"


def array_games(path, python):
    print("\n| answers | questions | `game_from_arrays` | toqito |\n| --: | --: | --- | --- |")
    for answers, questions in ARRAY_GAMES:
        wins = np.random.default_rng(1).integers(2, size=(answers, answers, questions, questions))
        chances = np.full((questions, questions), questions**-2)
        np.savez(path, chances=chances, wins=wins.astype(float))
        run = measure([sys.executable, "-c", FROM_ARRAYS, path])
        ours = f"{run.output.strip()} in {run.seconds:.1f} s"
        print(f"| {answers} | {questions} | {ours} | {toqito_cell(python, path, 60)} |", flush=True)


def parity_systems(folder):
    rng, xor, lines = np.random.default_rng(1), folder / "xor.txt", folder / "lines.txt"
    xor.write_text("".join(f"A{x} + B{y} = {rng.integers(2)}\n" for x, y in np.ndindex(24, 24)))
    named = hg.load("lines:4")
    words = sorted({word for context in named.contexts for word in context})
    names = dict(zip(rng.permutation(words), (f"v{k}" for k in range(len(words))), strict=True))
    equations = [
        f"{' + '.join(map(names.get, context))} = {int(sign < 0)}\n"
        for context, sign in zip(named.contexts, named.signs, strict=True)
    ]
    lines.write_text("".join(rng.permutation(equations)))
    print("\n| job | exact | seconds |\n| --- | --- | --: |")
    for job, *arguments in [
        ("`bell mermin:16`", "bell", "mermin:16"),
        ("a random XOR game, 24 questions each, with Tsirelson's bound", "game", xor, "--kind=xor"),
        ("`degree lines:4`", "degree", "lines:4"),
        ("the same as shuffled equations, with no words", "degree", lines),
    ]:
        run = measure([*HYPERGRAMS, *arguments, "--json"])
        exact = "yes" if json.loads(run.output)["exact"] else "no"
        print(f"| {job} | {exact} | {run.seconds:.1f} |", flush=True)


def main(folder, python):
    tables = folder / "game.npz"
    print("| `bell` on | classical over quantum bound | seconds | MB |\n| --- | --- | --: | --: |")
    for name in ("ring:12", "ring:16", "ring:100"):
        bell_row(f"`{name}`", name)
    for vertices, chance in RANDOM_GRAPHS:
        name = f"a random graph on {vertices}, edge probability {chance}"
        bell_row(name, random_graph(folder, vertices, chance))
    print("\n| game | P | classical value | seconds | toqito |\n| --- | --- | --- | --: | --- |")
    for name, same in GAMES:
        save_tables(name, float(Fraction(same)), tables)
        print(f"| {game_cells(name, same)} | {toqito_cell(python, tables, 30)} |")
    print(f"| {game_cells('elliptic:3', '0', '--time-limit', '10')} | not run |")
    array_games(tables, python)
    parity_systems(folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1] if len(sys.argv) > 1 else None)
