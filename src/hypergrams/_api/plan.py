"""`plan`: what an experiment is expected to give on a noisy device."""

import os
from dataclasses import dataclass
from numbers import Real

from hypergrams._api.bell import Bell
from hypergrams._api.experiment import Kind, Tested, checked_noise, design_of
from hypergrams._api.game import Chance
from hypergrams._api.game_value import Game
from hypergrams._api.result import Result
from hypergrams._api.run import Settings
from hypergrams._api.source import Source, Weights
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.monitor import Monitor
from hypergrams._base.supervisor import supervising
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.configuration import Weight
from hypergrams._core.experiment import MOST_CIRCUITS
from hypergrams._experiment.device.expectation import expect, shots_needed
from hypergrams._experiment.device.terms import BellTest
from hypergrams._io.files import PathLike

_MOST_SIGMAS = 37  # `score` gives no p-value below 1e-300.


@dataclass(frozen=True, kw_only=True)
class Plan:
    """An experiment with the lean circuits, under a simple model of noise.

    Attributes:
        source: Its name or file; None for an object.
        expected: The mean of the score: chi, the chance to win, or the Bell sum.
        bound: The proved classical bound on that.
        two_qubit_gates: The mean number in a circuit, with every two qubits connected.
        shots: In all the circuits, the number with which the expected score has the significance
            that was asked for; None if it does not exceed the bound. Half of all runs fall short.

    >>> square = plan("square", gate_error=0.01, readout_error=0.02)
    >>> round(square.expected, 2), square.bound, square.shots
    (5.05, 4, 462)
    """

    source: str | None
    expected: float
    bound: Weight
    two_qubit_gates: float
    shots: int | None


def plan(
    source: Tested,
    *,
    gate_error: float,
    readout_error: float,
    sigmas: float = 5,
    kind: Kind | None = None,
    same_context: Chance | None = None,
    group: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Game | Result | Bell | PathLike | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Plan:
    """The expected score of a source on a noisy device, and the shots that it needs.

    Args:
        source: With `kind`, `same_context` and `group`, as for `circuits`.
        gate_error: The chance of a random Pauli error after each gate on two qubits.
        readout_error: The chance that a bit is misread.
        sigmas: The significance that `score` should report.
        time_limit: With `seed`, `threads`, `save`, `start` and `monitor`, as for `degree`. It is
            for the classical bound.

    >>> plan("square", kind="two-contexts", gate_error=0.05, readout_error=0.05).shots is None
    True
    """
    solving = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )
    noise = checked_noise(gate_error, readout_error)
    check_sigmas(sigmas)
    is_test = kind is None and not isinstance(source, Game | Bell)
    design = design_of(
        source,
        kind=kind,
        same_context=same_context,
        group=group,
        readout="one-ancilla" if is_test else "direct",
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )

    def check() -> None:
        experiment = design.with_circuits()
        if experiment.count > MOST_CIRCUITS:
            raise InputError(f"A plan is for up to {MOST_CIRCUITS:,} {experiment.noun}s.")
        if isinstance(experiment, BellTest) and experiment.preparation is None:
            raise InputError("No state has every term at 1, so there is no circuit to prepare one.")
        experiment.gates(0)  # A parity system may have no words.

    bound, experiment = design.bound(solving, check).classical, design.experiment
    with supervising(monitor) as supervisor:
        failing, gates = expect(experiment, noise, supervisor.heed)
    return Plan(
        source=os.fspath(source) if isinstance(source, str | os.PathLike) else None,
        expected=float(experiment.highest) - float(experiment.step) * failing,
        bound=bound,
        two_qubit_gates=gates,
        shots=shots_needed(experiment, failing, experiment.least_failing(bound), sigmas),
    )


def check_sigmas(sigmas: object) -> None:
    if not isinstance(sigmas, Real) or not 0 < float(sigmas) <= _MOST_SIGMAS:
        fault = f"is above 0 and at most {_MOST_SIGMAS}, not '{shorten(sigmas)}'."
        raise InputError(f"{option('sigmas')} {fault}")
