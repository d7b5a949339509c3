"""Oracles and builders that tests share. The oracles use Stim and plain Python, not the product."""

import contextlib
import io
import json
import random
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import stim

import hypergrams as hg
from hypergrams._api.configuration import unwrap_configuration
from hypergrams._cli.main import run

ROOT = Path(__file__).parent.parent


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def cli(*arguments):
    """Run the command in this process."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = run([str(argument) for argument in arguments])
    return Outcome(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def word(pauli):
    return str(pauli).lstrip("+-i").replace("_", "I")


def sign(context):
    """The sign of a context of words."""
    result = stim.PauliString(0)
    for observable in context:
        result *= stim.PauliString(observable)
    assert result.weight == 0
    return int(result.sign.real)


def violations(contexts, assignment):
    return sum(np.prod([assignment[w] for w in context]) != sign(context) for context in contexts)


def brute_force_degree(contexts, signs=None):
    """Try every assignment; for up to about 20 observables."""
    contexts = list(contexts)
    names = list(dict.fromkeys(name for context in contexts for name in context))
    assignments = np.arange(1 << len(names))
    violated = np.zeros(len(assignments), int)
    for context, value in zip(contexts, signs or map(sign, contexts), strict=True):
        mask = sum(1 << names.index(name) for name in context)
        violated += np.bitwise_count(assignments & mask) % 2 != (value < 0)
    return int(violated.min())


def all_words(qubits):
    return ["".join(letters) for letters in product("IXYZ", repeat=qubits)][1:]


def random_clifford(qubits, rng):
    tableau = stim.Tableau(qubits)
    for _ in range(20 * qubits):
        gate = rng.choice(["H", "S", "CX"] if qubits > 1 else ["H", "S"])
        tableau.append(stim.Tableau.from_named_gate(gate), rng.sample(range(qubits), len(gate)))
    return tableau


def scrambled(contexts, qubits, seed=0, *, shuffle=True):
    """Another labelling of the same hypergram: on more qubits, under a Clifford, and shuffled."""
    rng = random.Random(seed)
    tableau = random_clifford(qubits, rng)
    contexts = list(contexts)
    image = {
        w: word(tableau(stim.PauliString(w.ljust(qubits, "I"))))
        for w in {w for context in contexts for w in context}
    }
    result = [[image[w] for w in context] for context in contexts]
    if shuffle:
        result = [rng.sample(context, len(context)) for context in rng.sample(result, len(result))]
    return result


def side_by_side(*blocks):
    """Lists of contexts, moved onto separate qubits."""
    widths = [len(block[0][0]) for block in blocks]
    return [
        [("I" * sum(widths[:k]) + w).ljust(sum(widths), "I") for w in context]
        for k, block in enumerate(blocks)
        for context in block
    ]


def write_csv(path, contexts):
    Path(path).write_text("".join(",".join(context) + "\n" for context in contexts))
    return str(path)


def core(source):
    """The core data of a source, for tests of the layers under the public classes."""
    return unwrap_configuration(hg.load(source))
