"""Tables of unsigned Pauli words, bit-packed.

A word is a pair of bit vectors (x, z), with bit q for qubit q, the q-th letter from the left. It
stands for the Hermitian matrix i^|x & z| X^x Z^z.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices, Packed

_LETTERS = bytes.maketrans(bytes(range(4)), b"IXZY")


def product_phase(
    x1: NDArray[Any], z1: NDArray[Any], x2: NDArray[Any], z2: NDArray[Any]
) -> NDArray[np.uint8]:
    """The e with P1 P2 = i^e P3, modulo 4, for each machine word of the bit vectors."""
    count = np.bitwise_count
    # Each word brings its own power of i, and moving Z^z1 past X^x2 brings the signs.
    # These bytes wrap around modulo 256, which leaves them right modulo 4.
    phase = count(x1 & z1) + count(x2 & z2) + 2 * count(z1 & x2) - count((x1 ^ x2) & (z1 ^ z2))
    result: NDArray[np.uint8] = phase & 3
    return result


def transposed(word: str) -> str:
    """Of a word that may have a minus sign. Each Y brings another.

    >>> transposed("XY"), transposed("-YZ")
    ('-XY', 'YZ')
    """
    return "-" * ((word.count("Y") + word.count("-")) % 2) + word.lstrip("-")


@dataclass(frozen=True, eq=False)
class Words:
    """Pauli words on the same qubits. Operations go row by row, and broadcast a single row."""

    qubits: int
    x: Packed
    z: Packed

    @classmethod
    def parse(cls, words: Sequence[str]) -> "Words":
        """From upper-case words of one length."""
        qubits = len(words[0])
        letters = np.frombuffer("".join(words).encode(), np.uint8).reshape(len(words), qubits)
        y = letters == ord("Y")
        return cls.from_bits(y | (letters == ord("X")), y | (letters == ord("Z")))

    @classmethod
    def from_bits(cls, x: Bits, z: Bits) -> "Words":
        """From two arrays with a row for each word and a column for each qubit."""
        return cls(x.shape[1], gf2.pack(x), gf2.pack(z))

    @classmethod
    def from_points(cls, qubits: int, points: Indices) -> "Words":
        """From the integers `(x << qubits) | z`."""
        codes = points.astype(np.uint64)[:, None]
        return cls(qubits, codes >> np.uint64(qubits), codes & np.uint64((1 << qubits) - 1))

    def points(self) -> NDArray[np.int64]:
        """The integers `(x << qubits) | z`, for up to 31 qubits."""
        return ((self.x[:, 0] << np.uint64(self.qubits)) | self.z[:, 0]).astype(np.int64)

    def bits(self) -> tuple[Bits, Bits]:
        """x and z, each with a row for each word and a column for each qubit."""
        return gf2.unpack(self.x, self.qubits), gf2.unpack(self.z, self.qubits)

    def vectors(self) -> Packed:
        """One row of bits for each word, linear in the word."""
        if self.qubits < 32:
            return self.points().view(np.uint64)[:, None]
        return np.hstack([self.x, self.z])

    def columns(self) -> list[int]:
        """For the x bit of each qubit, and then each z bit, the set of the words that have it."""
        parts = (gf2.transpose(part, self.qubits) for part in (self.x, self.z))
        return [column for part in parts for column in gf2.to_ints(part)]

    def padded(self, qubits: int) -> "Words":
        """With I on further qubits, up to this many."""
        more = (0, 0), (0, gf2.width(qubits) - self.x.shape[1])
        return Words(qubits, np.pad(self.x, more), np.pad(self.z, more))

    def strings(self) -> list[str]:
        if not self.qubits:
            return [""] * len(self)
        x, z = self.bits()
        text = (x.view(np.uint8) + 2 * z.view(np.uint8)).tobytes().translate(_LETTERS).decode()
        return [text[k : k + self.qubits] for k in range(0, len(text), self.qubits)]

    def string(self, index: int) -> str:
        return self[index : index + 1].strings()[0]

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, rows: Indices | Bits | slice) -> "Words":
        return Words(self.qubits, self.x[rows], self.z[rows])

    def same(self, other: "Words") -> bool:
        return (
            self.qubits == other.qubits
            and np.array_equal(self.x, other.x)
            and np.array_equal(self.z, other.z)
        )

    def is_identity(self) -> Bits:
        identity: Bits = ~np.any(self.x | self.z, axis=-1)
        return identity

    def are_points(self) -> bool:
        """Whether the words are distinct and none is the identity."""
        distinct = int(gf2.row_classes(self.vectors()).max()) + 1
        return distinct == len(self) and not self.is_identity().any()

    def anticommute(self, other: "Words") -> Bits:
        """Which words anticommute with those of `other`: their symplectic form."""
        overlap = np.bitwise_xor.reduce((self.x & other.z) ^ (self.z & other.x), axis=-1)
        result: Bits = (np.bitwise_count(overlap) & 1).view(np.bool_)
        return result

    def times(self, other: "Words") -> tuple["Words", NDArray[np.uint8]]:
        """The products, and the power of i in front of each, modulo 4."""
        phase = product_phase(self.x, self.z, other.x, other.z).sum(axis=-1, dtype=np.uint8)
        return Words(self.qubits, self.x ^ other.x, self.z ^ other.z), phase & 3

    def tensor(self, other: "Words") -> "Words":
        """Each word followed by that of `other`, on further qubits."""
        qubits, shift = self.qubits + other.qubits, np.uint64(self.qubits)
        if qubits < 64:
            return Words(qubits, self.x | (other.x << shift), self.z | (other.z << shift))
        (x1, z1), (x2, z2) = self.bits(), other.bits()
        return Words.from_bits(np.hstack([x1, x2]), np.hstack([z1, z2]))

    def gram(self) -> Packed:
        """The anticommutation matrix."""
        result = np.zeros((len(self), gf2.width(len(self))), np.uint64)
        # The matrix is x z^T + z x^T, summed one qubit at a time.
        for left, right in ((self.x, self.z), (self.z, self.x)):
            for qubit, row in enumerate(gf2.transpose(right, self.qubits)):
                result[gf2.column(left, qubit)] ^= row
        return result
