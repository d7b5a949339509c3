"""The named Bell inequalities. Every coefficient is 1 or -1."""

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ParityConfiguration
from hypergrams._core.hypergraph import Hypergraph

INEQUALITIES = {
    "chsh": "XX + XZ + ZX - ZZ",
    "mermin:N": "the real part of the product of X + iY over N qubits",
    "svetlichny:N": "its real part plus its imaginary part; the bound is for N separate parties",
    "chained:N": "the chain of correlations A1 B1 + B1 A2 + ... - BN A1, with N settings a party",
}
_MOST = {"mermin": 20, "svetlichny": 19, "chained": 100_000}


def is_inequality_name(name: str) -> bool:
    return name.lower() == "chsh" or (":" in name and name.lower().partition(":")[0] in _MOST)


def named_inequality(name: str) -> tuple[ParityConfiguration, bool]:
    """Its terms, and whether each variable is a whole Pauli word; otherwise it is a setting."""
    if name.lower() == "chsh":
        return _of_words(["XX", "XZ", "ZX", "ZZ"], np.arange(4) == 3), True
    kind, size = name.lower().split(":", 1)
    if not (size.isdecimal() and len(size) < 9 and 2 <= int(size) <= _MOST[kind]):
        raise InputError(f"In {kind}:N, N is a whole number from 2 to {_MOST[kind]:,}.")
    count = int(size)
    if kind == "chained":
        return _chain(count), False
    is_y = gf2.unpack(np.arange(2**count, dtype=np.uint64)[:, None], count)[:, ::-1]
    if kind == "mermin":
        is_y = is_y[is_y.sum(axis=1) % 2 == 0]
    words = Words.from_bits(np.ones_like(is_y), is_y).strings()
    return _of_words(words, is_y.sum(axis=1) % 4 >= 2), True


def _of_words(words: list[str], negative: Bits) -> ParityConfiguration:
    alone = Hypergraph.from_table(len(words), np.arange(len(words))[:, None])
    return ParityConfiguration(alone.signed(negative), tuple(words))


def _chain(settings: int) -> ParityConfiguration:
    places = np.arange(2 * settings)
    pairs = np.column_stack([(places + 1) // 2 % settings, settings + places // 2])
    names = tuple(f"{party}{k}" for party in "AB" for k in range(1, settings + 1))
    return ParityConfiguration(
        Hypergraph.from_table(len(names), pairs).signed(places == places[-1]), names
    )
