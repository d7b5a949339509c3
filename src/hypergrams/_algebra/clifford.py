"""Clifford operators that take given words to given words, up to signs, as Stim circuits."""

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.words import Words

# The gate for each choice of the letters that X and Z become, with X, Y, Z as 0, 1, 2.
_GATES = {(0, 2): "I", (2, 0): "H", (1, 2): "S", (0, 1): "SQRT_X", (1, 0): "C_XYZ", (2, 1): "C_ZYX"}


def local_circuit(letters: Indices) -> str:
    """Letter l of qubit q is number 3q + l, and becomes `letters[3q + l]`."""
    lines = [
        f"{_GATES[x % 3, z % 3]} {qubit}"
        for qubit, (x, _, z) in enumerate(letters.reshape(-1, 3).tolist())
    ]
    goals = (letters[::3] // 3).tolist()
    for qubit in range(len(goals)):
        while (goal := goals[qubit]) != qubit:
            lines.append(f"SWAP {qubit} {goal}")
            goals[qubit], goals[goal] = goals[goal], goal
    return "\n".join(lines)


def circuit_between(source: Words, target: Words) -> str:
    """For two lists of words with the same anticommutations and the same products.

    The square root of a word T multiplies by T the words that anticommute with it, and keeps the
    others. One or two of these take each word of a basis to its image, and keep the earlier images.
    """
    import stim

    qubits = source.qubits

    def dual(word: int) -> int:
        """With x and z exchanged, so that an odd overlap with it means anticommuting."""
        return (word >> qubits) | (word % (1 << qubits)) << qubits

    def rotated(word: int, axes: list[int]) -> int:
        for axis in axes:
            word ^= axis * ((word & dual(axis)).bit_count() % 2)
        return word

    axes: list[int] = []
    done: list[int] = []
    space = gf2.Echelon()
    for word, image in zip(_integers(source), _integers(target), strict=True):
        if space.add(word) is not None:
            continue
        word = rotated(word, axes)
        if (word & dual(image)).bit_count() % 2:
            axes.append(word ^ image)
        elif word != image:
            # Go by way of a word that anticommutes with both, and meets the earlier ones alike.
            alike = [(image & dual(earlier)).bit_count() % 2 == 1 for earlier in done]
            middle = gf2.solve(map(dual, [word, image, *done]), [True, True, *alike])
            assert middle is not None
            axes += [word ^ middle, middle ^ image]
        done.append(image)
    bits = gf2.unpack(gf2.from_ints(axes, 2 * qubits), 2 * qubits)
    roots = stim.Circuit()
    for row in bits:
        pauli = stim.PauliString.from_numpy(xs=row[:qubits], zs=row[qubits:])
        roots.append("SPP", stim.target_combined_paulis(pauli))
    # The first line shows the number of qubits, even if the last of them is idle.
    return f"I {qubits - 1}\n{roots.decomposed()}".strip()


def conjugated(words: Words, circuit: str) -> Words:
    """What Stim says that the circuit does to each word, without the signs."""
    import stim

    x_to_x, x_to_z, z_to_x, z_to_z, *_ = stim.Tableau.from_circuit(stim.Circuit(circuit)).to_numpy()
    matrix = np.block([[x_to_x, x_to_z], [z_to_x, z_to_z]]).astype(np.float32)
    # Each sum counts at most two bits for each qubit, so single precision is exact.
    images = (np.hstack(words.bits()).astype(np.float32) @ matrix) % 2 == 1
    return Words.from_bits(images[:, : words.qubits], images[:, words.qubits :])


def _integers(words: Words) -> list[int]:
    return gf2.to_ints(gf2.pack(np.hstack(words.bits())))
