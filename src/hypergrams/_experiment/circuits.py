"""One circuit for each context, which measures its observables one after another.

Each observable has an ancilla and an outcome of its own. Rotating a context to the Z basis and
reading the data qubits would satisfy its product under any noise, and so test nothing.
"""

from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from hypergrams._algebra.words import transposed
from hypergrams._base.errors import InputError, NoWordsError, shorten
from hypergrams._base.extras import MissingExtraError
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import CREDIT, MOST_CIRCUITS, circuit_name
from hypergrams._core.solution import solve
from hypergrams._experiment.two_contexts import TwoContexts


class _Plan(NamedTuple):
    """One circuit. Ancilla k is qubit `qubits + k`, and its outcome is bit k."""

    name: str
    qubits: int
    words: list[str]
    summary: str
    pairs: int = 0  # Qubits q and q + `pairs` start as a Bell pair, for each q below this.

    @property
    def title(self) -> str:
        return f"{self.name}: {self.summary}. {CREDIT}"

    @property
    def comments(self) -> list[str]:
        state = f"Qubits below {self.qubits} hold any state; the others are ancillas, in state 0."
        if self.pairs:
            state = (
                f"All start in 0. Alice has the first {self.pairs} qubits, and Bob as many more."
            )
        return [
            self.title,
            state,
            "Bit k is the outcome of observable k: 0 for +1, and 1 for -1.",
        ]

    def gates(self) -> Iterator[tuple[str, tuple[int, ...]]]:
        """Each gate's name in OpenQASM, and its qubits; "measure" takes a qubit and a bit."""
        for qubit in range(self.pairs):
            yield "h", (qubit,)
            yield "cx", (qubit, qubit + self.pairs)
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


def build_circuits(subject: ConfigurationData | TwoContexts, to: str) -> list[Any]:
    """One circuit for each context, as text or as an object of Stim or Qiskit."""
    build = _choose(to, {**_WRITERS, "stim": _stim_circuit, "qiskit": _qiskit_circuit})
    return [build(plan) for plan in _plans(subject)]


def circuit_texts(subject: ConfigurationData | TwoContexts, language: str) -> dict[str, str]:
    """The text of each circuit, by its name."""
    write = _choose(language, _WRITERS)
    return {plan.name: write(plan) for plan in _plans(subject)}


def circuit_titles(subject: ConfigurationData | TwoContexts) -> set[str]:
    """The first comment of each circuit, which says what it measures."""
    return {plan.title for plan in _plans(subject)}


def _choose(to: str, builders: Mapping[str, Callable[[_Plan], Any]]) -> Callable[[_Plan], Any]:
    if not isinstance(to, str) or to not in builders:
        raise InputError(f"A circuit is written as {', '.join(builders)}; not as '{shorten(to)}'.")
    return builders[to]


def _plans(subject: ConfigurationData | TwoContexts) -> list[_Plan]:
    configuration = subject.configuration if isinstance(subject, TwoContexts) else subject
    labels = configuration.labels
    if labels is None:
        try:
            solution = solve(configuration)
        except NoWordsError as error:
            raise InputError(f"There is nothing to measure, and so no circuits. {error}") from None
        labels, configuration = (
            tuple(solution.signed_words()),
            solution.configuration(configuration),
        )
    qubits = configuration.qubits or 0
    count = len(subject.questions) if isinstance(subject, TwoContexts) else subject.context_count
    if count > MOST_CIRCUITS:
        raise InputError(f"This would make {count:,} circuits, and the limit is {MOST_CIRCUITS:,}.")
    if isinstance(subject, TwoContexts):
        return [_question_plan(subject, k, labels, qubits) for k in range(count)]
    contexts = zip(configuration.written_contexts(), configuration.signs, strict=True)
    return [
        _Plan(circuit_name(k, count), qubits, words, f"{' '.join(words)}, with product {sign:+}")
        for k, (words, sign) in enumerate(contexts)
    ]


def _question_plan(game: TwoContexts, index: int, labels: tuple[str, ...], qubits: int) -> _Plan:
    """Alice measures her words, and Bob the transposes of his: each Y brings a minus sign."""
    alice, bob = ([labels[v] for v in game.contexts[c]] for c in game.questions[index].contexts)
    words = [word + "I" * qubits for word in alice]
    words += [word[:-qubits] + "I" * qubits + word[-qubits:] for word in map(transposed, bob)]
    name = circuit_name(index, len(game.questions), "question")
    return _Plan(name, 2 * qubits, words, f"Alice {' '.join(alice)}; Bob {' '.join(bob)}", qubits)


def _stim_text(plan: _Plan) -> str:
    lines = [f"# {comment}" for comment in plan.comments]
    for gate, targets in plan.gates():
        if gate == "measure":
            lines += [f"M {targets[0]}", "TICK"]
        else:
            lines.append(" ".join([gate.upper(), *map(str, targets)]))
    return "\n".join(lines[:-1]) + "\n"  # Without the last TICK.


def _qasm2_text(plan: _Plan) -> str:
    head = ["OPENQASM 2.0;", 'include "qelib1.inc";']
    return _qasm(plan, head, "qreg q[{width}];\ncreg c[{bits}];", "measure q[{qubit}] -> c[{bit}];")


def _qasm3_text(plan: _Plan) -> str:
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    return _qasm(plan, head, "qubit[{width}] q;\nbit[{bits}] c;", "c[{bit}] = measure q[{qubit}];")


def _qasm(plan: _Plan, head: list[str], registers: str, measure: str) -> str:
    """The text in either version, from its templates for the registers and for a measurement."""
    lines = [*head, *(f"// {comment}" for comment in plan.comments)]
    lines.append(registers.format(width=plan.qubits + len(plan.words), bits=len(plan.words)))
    for gate, targets in plan.gates():
        if gate == "measure":
            # A barrier keeps a compiler from merging one measurement's gates with the next's.
            lines += [measure.format(qubit=targets[0], bit=targets[1]), "barrier q;"]
        else:
            lines.append(f"{gate} {', '.join(f'q[{qubit}]' for qubit in targets)};")
    return "\n".join(lines[:-1]) + "\n"  # Without the last barrier.


def _stim_circuit(plan: _Plan) -> Any:
    return import_module("stim").Circuit(_stim_text(plan))


def _qiskit_circuit(plan: _Plan) -> Any:
    try:
        qiskit = import_module("qiskit")
    except ImportError as error:
        raise MissingExtraError("This needs Qiskit. Run: pip install qiskit") from error
    circuit = qiskit.QuantumCircuit.from_qasm_str(_qasm2_text(plan))
    circuit.name = plan.name
    circuit.metadata = {"name": plan.name}  # The result of a `SamplerV2` keeps only this.
    return circuit


_WRITERS = {"stim": _stim_text, "qasm2": _qasm2_text, "qasm3": _qasm3_text}
