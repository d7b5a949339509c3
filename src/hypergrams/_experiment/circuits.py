"""One circuit for each context, which measures its observables one after another.

Each observable has an ancilla and an outcome of its own. Rotating a context to the Z basis and
reading the data qubits would satisfy its product under any noise, and so test nothing.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.extras import MissingExtraError
from hypergrams._core.configuration import Configuration
from hypergrams._core.result import Result
from hypergrams._io.decoding import read_bytes
from hypergrams._io.files import PathLike, replacing
from hypergrams._io.source import Source, load

MOST_CIRCUITS = 100_000
CIRCUIT_NAME = re.compile(r"context-([0-9]{1,12})(?![0-9])")
_SUFFIXES = {"stim": ".stim", "qasm2": ".qasm", "qasm3": ".qasm"}
_CREDIT = "Written by hypergrams."
_TITLE = re.compile(f"context-[0-9]+: .* {re.escape(_CREDIT)}")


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
        return f"{self.name}: {' '.join(self.words)}, with product {self.sign:+}. {_CREDIT}"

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


def circuits(
    source: Result | Source, *, to: Literal["stim", "qiskit", "qasm2", "qasm3"] = "stim"
) -> list[Any]:
    """One circuit for each context, in their order, that measures its observables in sequence.

    Qubit q is letter q of the words, from the left; an ancilla for each observable follows. Bit k
    is the outcome of observable k, minus sign included: 0 for +1, and 1 for -1. No state is
    prepared, since the test works in any.

    Args:
        source: A result, or anything that `load` takes.
        to: "stim" for `stim.Circuit`, "qiskit" for `QuantumCircuit`, or OpenQASM text.

    >>> first = circuits("square")[0]
    >>> first.num_qubits, first.num_measurements
    (5, 3)
    """
    build = _choose(to, {**_WRITERS, "stim": _stim_circuit, "qiskit": _qiskit_circuit})
    return [build(plan) for plan in _plans(configuration_of(source))]


def save_circuits(
    source: Result | Source, folder: PathLike, *, to: Literal["stim", "qasm2", "qasm3"] = "stim"
) -> list[Path]:
    """Write `circuits` to a folder, under names that sort in the order of the contexts.

    Circuits of the same names are replaced, and nothing is deleted. So it is an error if the folder
    would keep circuits or samples of another configuration, which could be taken for this one's.

    >>> [path.name for path in save_circuits("pentagram", "circuits", to="qasm3")][:2]
    ['context-1.qasm', 'context-2.qasm']
    """
    write = _choose(to, _WRITERS)
    plans = _plans(configuration_of(source))
    texts = {Path(folder, plan.name + _SUFFIXES[to]): write(plan) for plan in plans}
    try:
        if Path(folder).exists() and not Path(folder).is_dir():
            raise InputError(f"{folder} is a file, and the circuits need a folder.")
        Path(folder).mkdir(parents=True, exist_ok=True)
        _require_room(Path(folder), plans, texts.keys())
    except OSError as error:
        raise InputError(f"{folder}: cannot write the circuits ({error.strerror}).") from error
    for path, text in texts.items():
        with replacing(path) as stream:
            stream.write(text.encode())
    return list(texts)


def require_own_circuits(configuration: Configuration, folder: Path) -> None:
    """Samples go by their circuits' numbers, so circuits beside them must be of this source."""
    titles = _titles(folder)
    if any(titles.values()):
        expected = {plan.title for plan in _plans(configuration)}
        for path, title in titles.items():
            if title and title not in expected:
                raise InputError(
                    f"{path}: this circuit is of another configuration, or of one in another order."
                )


def configuration_of(source: Result | Source) -> Configuration:
    return source.configuration if isinstance(source, Result) else load(source)


def circuit_name(index: int, count: int) -> str:
    return f"context-{index + 1:0{len(str(count))}}"


def is_circuit(path: Path) -> bool:
    return path.suffix in _SUFFIXES.values()


def _choose(to: str, builders: Mapping[str, Callable[[_Plan], Any]]) -> Callable[[_Plan], Any]:
    if to not in builders:
        raise InputError(f"A circuit is written as {', '.join(builders)}; not as '{shorten(to)}'.")
    return builders[to]


def _plans(configuration: Configuration) -> list[_Plan]:
    qubits, count = configuration.qubits, len(configuration.contexts)
    if qubits is None:
        raise InputError("A parity system has no Pauli words to measure, and so no circuits.")
    if count > MOST_CIRCUITS:
        raise InputError(f"This would make {count:,} circuits, and the limit is {MOST_CIRCUITS:,}.")
    contexts = zip(configuration._written(), configuration.signs, strict=True)
    return [
        _Plan(circuit_name(index, count), qubits, words, sign)
        for index, (words, sign) in enumerate(contexts)
    ]


def _require_room(folder: Path, plans: list[_Plan], written: Collection[Path]) -> None:
    titles = _titles(folder)
    same = set(filter(None, titles.values())) == {plan.title for plan in plans}
    for path, title in titles.items():
        if path in written and title is None:
            raise InputError(f"{path} is not from hypergrams. Move it, or choose another folder.")
        if path not in written and not same:
            raise InputError(
                f"{path} would be mixed up with the new circuits. Move it, or choose another"
                " folder."
            )


def _titles(folder: Path) -> dict[Path, str | None]:
    """Every file that is named after a circuit, with its title if it is one that we wrote."""
    titles: dict[Path, str | None] = {}
    for path in sorted(path for path in folder.iterdir() if CIRCUIT_NAME.match(path.name)):
        text = read_bytes(path).decode(errors="replace") if is_circuit(path) else ""
        titles[path] = match[0] if (match := _TITLE.search(text)) else None
    return titles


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
