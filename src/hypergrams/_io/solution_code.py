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
    letters = np.packbits(bits.reshape(-1, 4), axis=1, bitorder="little") + ord("a")
    return letters.tobytes().decode()


def decode(configuration: ConfigurationData, code: str) -> Bits:
    """Which observables have the value -1."""
    words = _words(configuration)
    length = 4 ** (words.qubits - 1)
    if len(code) != length or not re.fullmatch("[a-p]*", code):
        raise InputError(
            f"A solution code for {words.qubits} qubits has {length:,} letters from a to p;"
            f" '{shorten(code)}' is not one."
        )
    letters = np.frombuffer(code.encode(), np.uint8) - ord("a")
    bits = np.unpackbits(letters[:, None], axis=1, count=4, bitorder="little").ravel()
    return bits[_numbers(words)].astype(np.bool_)


def word(number: int, qubits: int) -> str:
    """The word with this number.

    >>> word(1, 2), word(0b1011, 2)
    ('IX', 'YX')
    """
    bits = f"{number:0{2 * qubits}b}"
    z_bits, x_bits = bits[:qubits], bits[qubits:]
    return "".join("IXZY"[int(z + x, 2)] for z, x in zip(z_bits, x_bits, strict=True))


def _words(configuration: ConfigurationData) -> Words:
    if (reason := obstacle(configuration)) is not None:
        raise InputError(reason)
    assert configuration.words is not None
    return configuration.words


def _numbers(words: Words) -> Indices:
    """The number of each word: the inverse of `word`."""
    x, z = words.bits()
    numbers = np.zeros(len(words), np.int64)
    for column in (*z.T, *x.T):
        numbers = 2 * numbers + column
    return numbers
