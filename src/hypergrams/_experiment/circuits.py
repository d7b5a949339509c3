"""One circuit for each context, which measures its observables one after another.

Each observable has an ancilla and an outcome of its own. Rotating a context to the Z basis and
reading the data qubits would satisfy its product under any noise, and so test nothing.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.extras import MissingExtraError
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import CREDIT, MOST_CIRCUITS, circuit_name


@dataclass(frozen=True)
class _Plan:
    """The circuit of one context. Ancilla k is qubit `qubits + k`, and its outcome is bit k."""

    name: str
    qubits: int
    words: list[str]
    sign: int

    @property
    def width(self) -> int:
        return self.qubits + len(self.words)

    @property
    def title(self) -> str:
        return f"{self.name}: {' '.join(self.words)}, with product {self.sign:+}. {CREDIT}"

    @property
    def comments(self) -> list[str]:
        return [
            self.title,
            f"Qubits below {self.qubits} hold any state; the others are ancillas, in state 0.",
            "Bit k is the outcome of observable k: 0 for +1, and 1 for -1.",
        ]

    def steps(self) -> Iterator[tuple[str, tuple[int, ...]]]:
        """Gates by their names in OpenQASM; "measure" takes a qubit and a bit."""
        for bit, word in enumerate(self.words):
            ancilla = self.qubits + bit
            yield "h", (ancilla,)
            for qubit, letter in enumerate(word.lstrip("-")):
                if letter != "I":
                    yield "c" + letter.lower(), (ancilla, qubit)
            yield "h", (ancilla,)
            if word.startswith("-"):
                yield "x", (ancilla,)
            yield "measure", (ancilla, bit)


def build_circuits(configuration: ConfigurationData, to: str) -> list[Any]:
    """One circuit for each context, as text or as an object of Stim or Qiskit."""
    build = _choose(to, {**_WRITERS, "stim": _stim_circuit, "qiskit": _qiskit_circuit})
    return [build(plan) for plan in _plans(configuration)]


def circuit_texts(configuration: ConfigurationData, language: str) -> dict[str, str]:
    """The text of each circuit, by its name."""
    write = _choose(language, _WRITERS)
    return {plan.name: write(plan) for plan in _plans(configuration)}


def circuit_titles(configuration: ConfigurationData) -> set[str]:
    """The first comment of each circuit, which says what it measures."""
    return {plan.title for plan in _plans(configuration)}


def _choose(to: str, builders: Mapping[str, Callable[[_Plan], Any]]) -> Callable[[_Plan], Any]:
    if to not in builders:
        raise InputError(f"A circuit is written as {', '.join(builders)}; not as '{shorten(to)}'.")
    return builders[to]


def _plans(configuration: ConfigurationData) -> list[_Plan]:
    qubits, count = configuration.qubits, configuration.context_count
    if qubits is None:
        raise InputError("A parity system has no Pauli words to measure, and so no circuits.")
    if count > MOST_CIRCUITS:
        raise InputError(f"This would make {count:,} circuits, and the limit is {MOST_CIRCUITS:,}.")
    contexts = zip(configuration.written_contexts(), configuration.signs, strict=True)
    return [
        _Plan(circuit_name(index, count), qubits, words, sign)
        for index, (words, sign) in enumerate(contexts)
    ]


def _stim_text(plan: _Plan) -> str:
    lines = [f"# {comment}" for comment in plan.comments]
    for gate, targets in plan.steps():
        if gate == "measure":
            lines += [f"M {targets[0]}", "TICK"]
        else:
            lines.append(" ".join([gate.upper(), *map(str, targets)]))
    return "\n".join(lines[:-1]) + "\n"


def _qasm2_text(plan: _Plan) -> str:
    head = ["OPENQASM 2.0;", 'include "qelib1.inc";']
    registers = [f"qreg q[{plan.width}];", f"creg c[{len(plan.words)}];"]
    return _qasm(plan, head, registers, "measure q[{0}] -> c[{1}];")


def _qasm3_text(plan: _Plan) -> str:
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    registers = [f"qubit[{plan.width}] q;", f"bit[{len(plan.words)}] c;"]
    return _qasm(plan, head, registers, "c[{1}] = measure q[{0}];")


def _qasm(plan: _Plan, head: list[str], registers: list[str], measure: str) -> str:
    lines = [*head, *(f"// {comment}" for comment in plan.comments), *registers]
    for gate, targets in plan.steps():
        if gate == "measure":
            # A barrier keeps a compiler from merging one measurement's gates with the next's.
            lines += [measure.format(*targets), "barrier q;"]
        else:
            lines.append(f"{gate} {', '.join(f'q[{qubit}]' for qubit in targets)};")
    return "\n".join(lines[:-1]) + "\n"


def _stim_circuit(plan: _Plan) -> Any:
    return import_module("stim").Circuit(_stim_text(plan))


def _qiskit_circuit(plan: _Plan) -> Any:
    try:
        qiskit = import_module("qiskit")
    except ImportError as error:
        raise MissingExtraError("This needs Qiskit. Run: pip install qiskit") from error
    circuit = qiskit.QuantumCircuit.from_qasm_str(_qasm2_text(plan))
    circuit.name = plan.name
    return circuit


_WRITERS = {"stim": _stim_text, "qasm2": _qasm2_text, "qasm3": _qasm3_text}
