"""The gates that prepare a state and measure words. Gates have their names in OpenQASM."""

from collections.abc import Sequence
from typing import NamedTuple

from hypergrams._core.experiment import CREDIT

_TO_Z = {"X": ["h"], "Y": ["sdg", "h"]}  # They rotate a letter to Z.


class Gate(NamedTuple):
    """Also "measure", "reset", and a "barrier" across all qubits. Measurement k gives bit k."""

    name: str
    qubits: tuple[int, ...] = ()

    @property
    def in_stim(self) -> str:
        names = {"measure": "M", "reset": "R", "barrier": "TICK", "sdg": "S_DAG"}
        return " ".join([names.get(self.name, self.name.upper()), *map(str, self.qubits)])


class Parity(NamedTuple):
    """The sum modulo 2 of some bits of a shot, plus 1 if `flipped`."""

    bits: frozenset[int]
    flipped: bool = False

    def of(self, shot: str) -> int:
        return (sum(shot[bit] == "1" for bit in self.bits) + self.flipped) % 2

    def plus(self, other: "Parity") -> "Parity":
        return Parity(self.bits ^ other.bits, self.flipped != other.flipped)


class Circuit(NamedTuple):
    """`summary` says what it measures, and `notes` what its qubits and bits are."""

    name: str
    summary: str
    notes: list[str]
    gates: list[Gate]

    @property
    def comments(self) -> list[str]:
        return [title(self.name, self.summary), *self.notes]

    @property
    def qubits(self) -> int:
        return 1 + max(qubit for gate in self.gates for qubit in gate.qubits)

    @property
    def bits(self) -> int:
        return sum(gate.name == "measure" for gate in self.gates)


def title(name: str, summary: str) -> str:
    return f"{name}: {summary}. {CREDIT}"


def through_ancillas(words: Sequence[str], *, shared: bool = False) -> list[Gate]:
    """Measure signed words one after another, each through its own ancilla or all through one."""
    gates = []
    for bit, word in enumerate(words):
        letters = word.lstrip("-")
        ancilla = len(letters) if shared else len(letters) + bit
        if bit:
            # It keeps a compiler from merging one measurement's gates with the next's.
            gates.append(Gate("barrier"))
            if shared:
                gates.append(Gate("reset", (ancilla,)))
        gates.append(Gate("h", (ancilla,)))
        for qubit, letter in enumerate(letters):
            if letter != "I":
                gates.append(Gate("c" + letter.lower(), (ancilla, qubit)))
        gates.append(Gate("h", (ancilla,)))
        if word.startswith("-"):
            gates.append(Gate("x", (ancilla,)))
        gates.append(Gate("measure", (ancilla,)))
    return gates


def measure_all(qubits: int) -> list[Gate]:
    return [Gate("measure", (qubit,)) for qubit in range(qubits)]


def letters_to_z(word: str) -> list[Gate]:
    """Rotate each qubit on its own, so that measuring it in the Z basis measures its letter."""
    return [Gate(name, (q,)) for q, letter in enumerate(word) for name in _TO_Z.get(letter, ())]


def context_to_z(words: Sequence[str], first: int) -> tuple[list[Gate], list[Parity]]:
    """Rotate commuting signed words to the Z basis, on the qubits from `first` on.

    Returns the gates, and each word as a parity of the measured qubits. A qubit is *mixed* while
    the words have two different letters on it, besides I; only those need gates on two qubits.
    """
    import stim

    paulis, gates = list(map(stim.PauliString, words)), list[Gate]()

    def apply(more: list[Gate]) -> None:
        circuit = stim.Circuit("\n".join(gate.in_stim for gate in more))
        paulis[:] = [pauli.after(circuit) for pauli in paulis]
        gates.extend(more)

    while True:
        rows = [str(pauli)[1:].replace("_", "I") for pauli in paulis]
        letters = [set(column) - {"I"} for column in zip(*rows, strict=True)]
        mixed = [qubit for qubit, found in enumerate(letters) if len(found) > 1]
        if not mixed:
            break
        supports = [[qubit for qubit in mixed if row[qubit] != "I"] for row in rows]
        support, row = min(
            (pair for pair in zip(supports, rows, strict=True) if pair[0]),
            key=lambda pair: len(pair[0]),
        )
        # Gather this word's letters on one qubit. The others commute with it, so it is not mixed.
        apply(letters_to_z("".join(row[q] if q in support else "I" for q in range(len(row)))))
        apply([Gate("cx", (qubit, support[-1])) for qubit in support[:-1]])
    apply(letters_to_z("".join(min(found, default="I") for found in letters)))
    moved = [Gate(name, tuple(first + qubit for qubit in qubits)) for name, qubits in gates]
    return moved, [
        Parity(frozenset(first + qubit for qubit in pauli.pauli_indices()), pauli.sign == -1)
        for pauli in paulis
    ]


def bell_pairs(count: int) -> list[Gate]:
    """Qubit q is paired with qubit q + `count`."""
    return [gate for q in range(count) for gate in (Gate("h", (q,)), Gate("cx", (q, q + count)))]


def stabilizer_state(generators: Sequence[str]) -> list[Gate]:
    """From all qubits in 0 to a state in which these signed words are 1, as a graph state."""
    import stim

    paulis = list(map(stim.PauliString, generators))
    tableau = stim.Tableau.from_stabilizers(paulis, allow_underconstrained=True)
    gates = []
    for step in tableau.to_circuit("graph_state"):
        # Stim resets to the +1 state of X, which H gives from 0.
        name = "h" if step.name == "RX" else step.name.lower()
        gates += [Gate(name, tuple(t.value for t in group)) for group in step.target_groups()]
    return gates
