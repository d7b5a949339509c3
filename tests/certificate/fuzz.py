"""Damage certificates at random, and verify each: `python tests/certificate/fuzz.py --seed 1`.

It fails if `verify` crashes, passes 2 GB or 20 s of work on a file, or accepts a false bound.
"""

import argparse
import gzip
import json
import os
import random
import resource
import signal
import tempfile
from collections import Counter
from copy import deepcopy
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

import hypergrams as hg
from hypergrams._algebra import gf2
from hypergrams._api.result import unwrap_result
from hypergrams._checker.budget import Budget
from hypergrams._checker.systems import as_bits, listed
from hypergrams._io.certificate import Reader

HERE = Path(__file__).parent
JUNK = [None, True, False, -1, 0, 1, 2, 12, 2**31, 2**62, 10**30, 0.5, float("nan")]
JUNK += ["", "1", "lines", "XY", "\ud800", [], [[]], [0], [[0]], {}, {"kind": []}]


def places(data):
    """Each holder of a value, with its key. Long lists give only a few of theirs."""
    keys = list(data) if isinstance(data, dict) else range(0, len(data), 1 + len(data) // 3)
    for key in keys:
        yield data, key
        if isinstance(data[key], dict | list) and key != "search":
            yield from places(data[key])


def nearby(value, rng):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + rng.choice([-1, 1, value, -2 * value])
    if isinstance(value, str) and value:
        k = rng.randrange(len(value))
        return value[:k] + rng.choice(sorted({*value, ""})) + value[k + 1 :]
    if isinstance(value, list) and value:
        return rng.choice([rng.sample(value, len(value)), [*value, deepcopy(value[0])], value[1:]])
    return value


def damaged(originals, rng):
    data = json.loads(rng.choice(originals))
    for _ in range(rng.choice([1, 1, 2, 3])):
        holder, key = rng.choice(list(places(data)))
        how = rng.random()
        if how < 0.1:
            del holder[key]
        elif how < 0.3:
            holder[key] = deepcopy(rng.choice(JUNK))
        elif how < 0.5:
            # A value from another certificate, under the same key if it has that.
            others = list(places(json.loads(rng.choice(originals))))
            other, its_key = rng.choice([place for place in others if place[1] == key] or others)
            holder[key] = other[its_key]
        else:
            holder[key] = nearby(holder[key], rng)
    return data


def as_damaged_bytes(data, rng):
    content = json.dumps(data).encode()
    content = bytearray(gzip.compress(content, mtime=0) if rng.random() < 0.3 else content)
    k = rng.randrange(len(content))
    content[k : k + rng.choice([0, 1, 1, 100])] = rng.randbytes(rng.choice([0, 1]))
    return bytes(content)


def require_true(result, optima):
    """Recount with the solver's code, and try every assignment where there are few."""
    result = unwrap_result(result)
    assert result.lower <= result.upper == result.configuration.violated(result.minus)
    system = result.configuration.system
    terms = system.rows(), system.negative, system.context_weights()
    violated = require_bound(result.lower, system.vertices, *terms)
    if optima is not None and violated is not None:
        idle = system.vertices - len(gf2.span(system.rows()))
        assert optima << idle == np.count_nonzero(violated == violated.min())


def require_true_of_bell(proved):
    """The library loads no Bell certificate, so the terms are the checker's."""
    system = proved.configuration.system
    if system.observables <= 18:
        system = listed(system, Budget())
        terms = (
            map(as_bits, system.contexts),
            system.negative,
            map(system.weight, range(system.size)),
        )
        require_bound(proved.lower, system.observables, *terms)


def require_bound(lower, vertices, rows, negatives, weights):
    """Returns what each assignment violates, if they are few."""
    if vertices > 18:
        return None
    assignments = np.arange(2**vertices)
    violated = np.zeros(len(assignments), np.int64)
    for row, negative, weight in zip(rows, negatives, weights, strict=True):
        violated += int(weight) * (np.bitwise_count(assignments & row) % 2 != negative)
    assert lower <= violated.min()
    return violated


def outcome(path):
    signal.setitimer(signal.ITIMER_PROF, 20)  # Its signal ends the process.
    try:
        verdict = hg.verify(path, allowance=2)
    except hg.InputError:
        return "no verdict"
    if not verdict:
        return "rejected"
    reader = Reader(path)
    if "bell" in reader.data["configuration"]:
        require_true_of_bell(reader.proved())
    else:
        require_true(hg.load_certificate(path), verdict.optima)
    return "valid"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cases", type=int, default=1000)
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
    valid, invalid = (sorted(HERE.glob(f"{name}/*.json")) for name in ("version-*", "invalid"))
    originals = [path.read_text() for path in valid * 6 + invalid]
    rng, outcomes = random.Random(options.seed), Counter()
    # The file of a failing case is left in place.
    path = Path(tempfile.mkdtemp()) / "case.json"
    print(f"Each case is written to {path}.", flush=True)
    for _ in range(options.cases):
        data = damaged(originals, rng)
        path.write_bytes(
            as_damaged_bytes(data, rng) if rng.random() < 0.15 else json.dumps(data).encode()
        )
        outcomes[outcome(path)] += 1
    path.unlink(missing_ok=True)
    path.parent.rmdir()
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main()
