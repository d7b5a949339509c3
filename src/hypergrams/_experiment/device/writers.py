"""A circuit as text, or as an object of Stim, Qiskit or Cirq."""

from collections.abc import Callable, Mapping
from importlib import import_module
from itertools import count
from typing import Any, NamedTuple

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.extras import MissingExtraError
from hypergrams._experiment.device.gates import Circuit

Writer = Callable[[Circuit], Any]


class Noise(NamedTuple):
    """The chance of a random Pauli error after a gate on two qubits, and of a misread bit."""

    gate_error: float = 0.0
    readout_error: float = 0.0


def chosen(to: object, writers: Mapping[str, Writer]) -> Writer:
    if not isinstance(to, str) or to not in writers:
        raise InputError(f"A circuit is written as {', '.join(writers)}; not as '{shorten(to)}'.")
    return writers[to]


def stim_text(circuit: Circuit, noise: Noise | None = None) -> str:
    lines = [f"# {comment}" for comment in circuit.comments]
    for gate in circuit.gates:
        if noise is not None and gate.name == "measure":
            lines.append(f"M({noise.readout_error!r}) {gate.qubits[0]}")
        else:
            lines.append(gate.in_stim)
        if noise is not None and len(gate.qubits) == 2:
            lines.append(f"DEPOLARIZE2({noise.gate_error!r}) {gate.qubits[0]} {gate.qubits[1]}")
    return "\n".join(lines) + "\n"


def stim_circuit(circuit: Circuit, noise: Noise | None = None) -> Any:
    return import_module("stim").Circuit(stim_text(circuit, noise))


def _qasm2_text(circuit: Circuit) -> str:
    head = ["OPENQASM 2.0;", 'include "qelib1.inc";']
    return _qasm(circuit, head, "qreg q[{}];\ncreg c[{}];", "measure q[{qubit}] -> c[{bit}];")


def _qasm3_text(circuit: Circuit) -> str:
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    return _qasm(circuit, head, "qubit[{}] q;\nbit[{}] c;", "c[{bit}] = measure q[{qubit}];")


def _qasm(circuit: Circuit, head: list[str], registers: str, measure: str) -> str:
    """The text in either version, from its templates for the registers and for a measurement."""
    lines = [*head, *(f"// {comment}" for comment in circuit.comments)]
    lines.append(registers.format(circuit.qubits, circuit.bits))
    bits = count()
    for name, qubits in circuit.gates:
        if name == "measure":
            lines.append(measure.format(qubit=qubits[0], bit=next(bits)))
        elif name == "barrier":
            lines.append("barrier q;")
        else:
            lines.append(f"{name} {', '.join(f'q[{qubit}]' for qubit in qubits)};")
    return "\n".join(lines) + "\n"


def _qiskit_circuit(circuit: Circuit) -> Any:
    built = _library("qiskit", "qiskit").QuantumCircuit.from_qasm_str(_qasm2_text(circuit))
    built.name = circuit.name
    # The result of a `SamplerV2` keeps only this.
    built.metadata = {"name": circuit.name, "title": circuit.comments[0]}
    return built


def _cirq_circuit(circuit: Circuit) -> Any:
    """Cirq has no barrier, so what follows one starts in a new moment."""
    cirq = _library("cirq", "cirq-core")
    gates = {"sdg": cirq.S**-1, "cy": cirq.Y.controlled(), "reset": cirq.ResetChannel()}
    parts, bits = [cirq.Circuit()], count()
    for name, numbers in circuit.gates:
        qubits = list(map(cirq.LineQubit, numbers))
        if name == "barrier":
            parts.append(cirq.Circuit())
        elif name == "measure":
            parts[-1].append(cirq.measure(*qubits, key=f"{circuit.name}_{next(bits)}"))
        else:
            parts[-1].append((gates.get(name) or getattr(cirq, name.upper())).on(*qubits))
    if len(parts) == 1:
        return cirq.synchronize_terminal_measurements(parts[0])
    return cirq.Circuit(moment for part in parts for moment in part)


def _library(module: str, package: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        message = f"This needs {module.capitalize()}. Run: pip install {package}"
        raise MissingExtraError(message) from error


TEXTS: dict[str, Writer] = {"stim": stim_text, "qasm2": _qasm2_text, "qasm3": _qasm3_text}
OBJECTS = TEXTS | {"stim": stim_circuit, "qiskit": _qiskit_circuit, "cirq": _cirq_circuit}
