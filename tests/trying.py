"""Small random sources, and every set of contexts that an assignment of one violates."""

import random
from fractions import Fraction

import numpy as np

import hypergrams as hg


def random_source(seed):
    """Lines on two qubits, or a parity system that may have a context with both signs."""
    rng = random.Random(seed)
    if seed % 3 == 0:
        source = hg.load(rng.sample(list(hg.load("doily").contexts), rng.randint(9, 14)))
    else:
        variables, sizes = rng.randint(3, 9), rng.choice([[2], [3], [1, 2, 3]])
        equations = {
            (tuple(sorted(rng.sample(range(variables), rng.choice(sizes)))), rng.choice([1, -1]))
            for _ in range(rng.randint(3, 16))
        }
        if seed % 3 == 1:
            equations = dict(sorted(equations)).items()
        source = hg.Configuration.from_signs(*zip(*sorted(equations), strict=True))
    if seed % 2:
        return hg.load(
            source, weights=rng.choices([1, 1, 2, Fraction(1, 2)], k=len(source.contexts))
        )
    return source


def violated_sets(configuration):
    """Each once, as a row of zeros and ones."""
    bit = {name: 1 << k for k, name in enumerate(configuration.observables)}
    masks = np.array([sum(bit[name] for name in context) for context in configuration.contexts])
    odd = np.bitwise_count(np.arange(2 ** len(bit))[:, None] & masks) % 2
    violated = odd != (np.array(configuration.signs) < 0)
    first = np.unique(violated @ 2 ** np.arange(len(masks)), return_index=True)[1]
    return violated[first].astype(int)
