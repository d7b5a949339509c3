"""A Clifford that leaves some words with few letters other than I, found by annealing.

A move is a quarter turn about a word h on two qubits, which takes each w that anticommutes with h
to i h w. With gates on one qubit, which change no count, these moves give every Clifford.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.words import Words, product_phase

_STEPS_FOR_EACH_PAIR = 1000
_MOST_STEPS = 40_000
_MOST_WORK = 10**8  # Steps times words.
_ROUNDS = 4
_HOT, _COLD = 0.6, 0.1  # Temperatures, in units of the size of a typical change.

# The letters of two qubits are a number from 0 to 15: x + 2 z of the first, and 4 times the second.
_ALL = np.arange(16)
_LETTERS = (_ALL % 4 > 0).astype(int) + (_ALL // 4 > 0)
_AXES = np.append(0, _ALL[_LETTERS == 2])[:, None]  # The first move is to stay.
_PHASES = product_phase(_AXES & 5, _AXES >> 1 & 5, _ALL & 5, _ALL >> 1 & 5)
_AFTER = np.where(_PHASES % 2, _ALL ^ _AXES, _ALL)
_CHANGE = _LETTERS[_AFTER] - _LETTERS


class Shortened(NamedTuple):
    """The Clifford takes the given words to `words`, with a minus sign where `minus` says."""

    letters: int
    words: Words
    minus: Bits


def fewest_letters(words: Words, uses: Indices, seed: int) -> Shortened:
    """The best found, where each word counts `uses` times. It is no worse than the start."""
    x, z = words.bits()
    columns, minus = (x + 2 * z.astype(np.int64)).T.copy(), np.zeros(len(words), np.bool_)
    letters = int((columns > 0).sum(axis=0) @ uses)
    best = letters, columns.copy(), minus.copy()
    pairs, random = list(combinations(range(words.qubits), 2)), np.random.default_rng(seed)
    steps = min(_STEPS_FOR_EACH_PAIR * len(pairs), _MOST_STEPS, _MOST_WORK // len(words))
    cooling = np.geomspace(_HOT, _COLD, steps // _ROUNDS) * np.linalg.norm(uses) / 2
    for temperature in np.tile(cooling, _ROUNDS):
        first, second = pairs[random.integers(len(pairs))]
        both = columns[first] + 4 * columns[second]
        changes = _CHANGE @ np.bincount(both, uses, minlength=16)
        # With Gumbel's noise, the least is drawn with Boltzmann's chances.
        move = np.argmin(changes - temperature * random.gumbel(size=len(changes)))
        if move:
            columns[second], columns[first] = np.divmod(_AFTER[move, both], 4)
            minus ^= _PHASES[move, both] == 1
            letters += int(changes[move])
            if letters < best[0]:
                best = letters, columns.copy(), minus.copy()
    letters, columns, minus = best
    return Shortened(letters, Words.from_bits(columns.T % 2 == 1, columns.T > 1), minus)
