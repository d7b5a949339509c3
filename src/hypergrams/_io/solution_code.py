"""Qontextium's solution codes: an assignment of every word on n qubits, four to a letter.

Word number `(z << n) | x` has its leftmost qubit in the highest bit. Letters run from `a` to `p`,
lowest bit first, and a set bit means -1.
"""

import re

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.configuration import ConfigurationData


def obstacle(configuration: ConfigurationData) -> str | None:
    """Why its assignments have no code; None if they have."""
    words = configuration.words
    if words is None or not words.are_points():
        return "A solution code needs a different Pauli word for each vertex."
    if words.qubits > limits.CODE_QUBITS:
        return f"A solution code has 4^n bits, and the limit is {limits.CODE_QUBITS} qubits."
    return None


def encode(configuration: ConfigurationData, minus: Bits) -> str:
    words = _words(configuration)
    bits = np.zeros(4**words.qubits, np.bool_)
    bits[_numbers(words)] = minus
    return (np.packbits(bits.reshape(-1, 4), axis=1, bitorder="little") + 97).tobytes().decode()


def decode(configuration: ConfigurationData, code: str) -> Bits:
    """Which observables have the value -1."""
    words = _words(configuration)
    length = 4 ** (words.qubits - 1)
    if len(code) != length or not re.fullmatch("[a-p]*", code):
        raise InputError(
            f"A solution code for {words.qubits} qubits has {length:,} letters from a to p;"
            f" '{shorten(code)}' is not one."
        )
    numbers = _numbers(words)
    letters = np.frombuffer(code.encode(), np.uint8) - 97
    minus: Bits = letters[numbers >> 2] >> (numbers & 3) & 1 == 1
    return minus


def word(number: int, qubits: int) -> str:
    """The word with this number.

    >>> word(1, 2), word(0b1011, 2)
    ('IX', 'YX')
    """
    bits = reversed(range(qubits))
    return "".join("IXZY"[(number >> q & 1) + 2 * (number >> qubits + q & 1)] for q in bits)


def _words(configuration: ConfigurationData) -> Words:
    if (reason := obstacle(configuration)) is not None:
        raise InputError(reason)
    assert configuration.words is not None
    return configuration.words


def _numbers(words: Words) -> Indices:
    x, z = words.bits()
    numbers = np.zeros(len(words), np.int64)
    for column in (*z.T, *x.T):
        numbers = numbers << 1 | column
    return numbers
