"""`circuits` and `save_circuits`: what a device runs."""

from functools import partial
from pathlib import Path
from typing import Any, Literal

from hypergrams._api.experiment import Design, Kind, Tested, checked_noise, design_of
from hypergrams._api.game import Chance
from hypergrams._api.source import Source, Weights
from hypergrams._base.errors import InputError, warn
from hypergrams._base.options import check_path
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._experiment.device import writers
from hypergrams._experiment.device.experiment import Experiment, Readout
from hypergrams._experiment.device.terms import BellTest
from hypergrams._io.circuit_files import check_folder, write_circuits
from hypergrams._io.files import PathLike


def circuits(
    source: Tested,
    *,
    to: Literal["stim", "qiskit", "cirq", "qasm2", "qasm3"] = "stim",
    kind: Kind | None = None,
    same_context: Chance | None = None,
    group: bool = False,
    readout: Readout | None = None,
    settings: int | None = None,
    seed: int = 0,
    gate_error: float = 0,
    readout_error: float = 0,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> list[Any]:
    """One circuit for each context, in their order, that measures its observables in sequence.

    Qubit q is letter q of the words, from the left; the ancillas follow. Bit k is the outcome of
    observable k, minus sign included: 0 for +1, and 1 for -1. No state is prepared, since the test
    works in any.

    Args:
        source: A result, or anything that `load` takes; a `Game` of two contexts; or a `Bell`.
        to: "stim", "qiskit" or "cirq" for that library's circuits, or OpenQASM text.
        kind: With "two-contexts", a circuit for each question of that `game`, which prepares the
            Bell pairs. With "bell", one for each term, which prepares the stabilizer state.
        same_context: As for `game`.
        group: As for `bell`.
        readout: By default each observable has an ancilla. On a device use "one-ancilla" for a
            test, and "direct" for a game, whose bits are then those of the qubits.
        settings: Draw so many contexts, questions or terms at random, from `seed`.
        gate_error: For Stim: the chance of a random Pauli error after each gate on two qubits.
        readout_error: For Stim: the chance that a bit is misread.

    >>> first = circuits("square")[0]
    >>> first.num_qubits, first.num_measurements
    (5, 3)
    """
    write = writers.chosen(to, writers.OBJECTS)
    if any(noise := checked_noise(gate_error, readout_error)):
        if to != "stim":
            raise InputError(f"Errors are written only with {option('to', 'stim')}.")
        write = partial(writers.stim_circuit, noise=noise)
    design = design_of(
        source,
        kind=kind,
        same_context=same_context,
        group=group,
        readout=readout,
        settings=settings,
        seed=seed,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    return list(map(write, _to_run(design).circuits()))


def save_circuits(
    source: Tested,
    folder: PathLike,
    *,
    to: Literal["stim", "qasm2", "qasm3"] = "stim",
    kind: Kind | None = None,
    same_context: Chance | None = None,
    group: bool = False,
    readout: Readout | None = None,
    settings: int | None = None,
    seed: int = 0,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> list[Path]:
    """Write `circuits` to a folder, under names that sort in their order.

    Circuits of the same names are replaced, and nothing is deleted. So it is an error if the folder
    would keep circuits or samples of another experiment, which could be taken for this one's.

    >>> [path.name for path in save_circuits("pentagram", "circuits", to="qasm3")][:2]
    ['context-1.qasm', 'context-2.qasm']
    """
    check_path("folder", folder)
    check_folder(Path(folder))
    write = writers.chosen(to, writers.TEXTS)
    design = design_of(
        source,
        kind=kind,
        same_context=same_context,
        group=group,
        readout=readout,
        settings=settings,
        seed=seed,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    experiment = _to_run(design)
    texts = {circuit.name: write(circuit) for circuit in experiment.circuits()}
    return write_circuits(folder, texts, to, experiment.titles())


def _to_run(design: Design) -> Experiment:
    experiment = design.with_circuits()
    if isinstance(experiment, BellTest) and experiment.preparation is None:
        warn(
            "No state has every term at 1, so these circuits only measure. Put your own"
            " preparation before each."
        )
    return experiment
