"""Algorithm 1 of the paper, from a matrix or from words, and the signs behind Lemma 4."""

from typing import NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Packed
from hypergrams._algebra.words import Words

# Rows updated at once: few enough that they and their update stay in the cache.
_BLOCK_WORDS = 1 << 15


def label_graph(gram: Packed) -> Words:
    """Algorithm 1: words on rank / 2 qubits whose anticommutation matrix is `gram`."""
    vertices = len(gram)
    rest = gram.copy()
    x: list[Packed] = []
    z: list[Packed] = []
    skipped = 0  # Leading words of each row, known to be zero and no longer stored.
    for i in range(vertices):
        if i // 64 - skipped > rest.shape[1] // 8:
            rest = rest[64 * (i // 64 - skipped) :, i // 64 - skipped :].copy()
            skipped = i // 64
        row = i - 64 * skipped
        j = gf2.first_one(rest[row])
        if j is not None:
            z.append(np.concatenate([np.zeros(skipped, np.uint64), rest[row]]))
            x.append(np.concatenate([np.zeros(skipped, np.uint64), rest[j]]))
            _eliminate(rest, row, j)
    shape = len(x), gram.shape[1]
    x_rows, z_rows = (np.array(rows, np.uint64).reshape(shape) for rows in (x, z))
    return Words(len(x), gf2.transpose(x_rows, vertices), gf2.transpose(z_rows, vertices))


def _eliminate(matrix: Packed, i: int, j: int) -> None:
    """B += B e_i (B e_j)^T + B e_j (B e_i)^T, reading columns as rows since B is symmetric."""
    updates = np.array([0 * matrix[i], matrix[j], matrix[i], matrix[i] ^ matrix[j]])
    in_i, in_j = gf2.unpack(matrix[[i, j]], len(matrix)).view(np.uint8)
    choice = in_i + 2 * in_j
    touched = np.flatnonzero(choice)
    if 8 * len(touched) < len(matrix):
        matrix[touched] ^= updates[choice[touched]]
        return
    step = max(1, _BLOCK_WORDS // matrix.shape[1])
    scratch = np.empty((step, matrix.shape[1]), np.uint64)
    for start in range(i, len(matrix), step):
        block = matrix[start : start + step]
        # With its bounds unchecked, `take` writes straight into the scratch rows.
        block ^= updates.take(choice[start : start + step], 0, scratch[: len(block)], "clip")


class Relabelling(NamedTuple):
    """Two labellings on few qubits, with the anticommutations of some given words.

    Attributes:
        minimal: Algorithm 1's labels, on rank(G) / 2 qubits. They depend on G alone.
        faithful: The same, with a Z-only qubit for each dimension of the radical. These keep
            exactly the products that the given words have, on the fewest qubits that can.
    """

    minimal: Words
    faithful: Words


def relabel(words: Words) -> Relabelling:
    """Algorithm 1 on the anticommutations of `words`, without forming their matrix."""
    rest = Words(words.qubits, words.x.copy(), words.z.copy())
    x: list[Bits] = []
    z: list[Bits] = []
    radical: list[Bits] = []
    while (pivot := _first_word(rest)) is not None:
        with_pivot = rest.anticommute(pivot)
        if with_pivot.any():
            partner = rest[np.flatnonzero(with_pivot)[:1]]
            z.append(with_pivot)
            x.append(rest.anticommute(partner))
            _multiply(rest, x[-1], pivot)
            _multiply(rest, z[-1], partner)
        else:
            radical.append(_sharing_a_bit(rest, pivot))
            _multiply(rest, radical[-1], pivot)
    minimal = Words.from_bits(_columns(x, len(words)), _columns(z, len(words)))
    extra = _columns(radical, len(words))
    return Relabelling(minimal, minimal.tensor(Words.from_bits(np.zeros_like(extra), extra)))


def transfer_signs(first: Words, second: Words) -> Bits:
    """Lemma 4: where to negate an assignment to carry it between labellings of one hypergram.

    The words of the tensor product commute, so a joint eigenvector gives each one a value, and
    these values satisfy every context of the product.
    """
    rest = first.tensor(second)
    power = np.zeros(len(rest), np.uint8)
    while (pivot := _first_word(rest)) is not None:
        rows = _sharing_a_bit(rest, pivot)
        power[rows] += rest[rows].times(pivot)[1]
        _multiply(rest, rows, pivot)
    return (power & 2).astype(np.bool_)


def _first_word(words: Words) -> Words | None:
    """A copy of the first word that is not the identity."""
    identity = words.is_identity()
    first = np.argmin(identity, keepdims=True)
    return None if identity[first[0]] else words[first]


def _sharing_a_bit(words: Words, pivot: Words) -> Bits:
    """Which words have the first bit that `pivot` has."""
    rows, row = (words.x, pivot.x[0]) if pivot.x.any() else (words.z, pivot.z[0])
    return gf2.column(rows, gf2.first_one(row) or 0)


def _multiply(words: Words, rows: Bits, factor: Words) -> None:
    for part, bits in ((words.x, factor.x), (words.z, factor.z)):
        for word in np.flatnonzero(bits[0]):
            part[:, word] ^= rows * bits[0, word]


def _columns(columns: list[Bits], rows: int) -> Bits:
    return np.ascontiguousarray(np.array(columns, np.bool_).reshape(len(columns), rows).T)
