"""What an experiment is expected to give under noise, computed and not sampled."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hypergrams._base.errors import InputError
from hypergrams._base.supervisor import Heed
from hypergrams._experiment.device import significance
from hypergrams._experiment.device.experiment import Experiment
from hypergrams._experiment.device.gates import Circuit, Parity
from hypergrams._experiment.device.writers import Noise, stim_circuit

_MOST_CONDITIONS = 16


class Expectation(NamedTuple):
    """`failing` is the sum of each weight times its chance to fail; the gates are a mean."""

    failing: float
    two_qubit_gates: float


def expect(experiment: Experiment, noise: Noise, heed: Heed) -> Expectation:
    chances, gates = [], 0
    for setting, circuit in enumerate(experiment.circuits()):
        chances.append(_chance_to_fail(circuit, experiment.conditions(setting), noise))
        gates += sum(len(gate.qubits) == 2 for gate in circuit.gates)
        heed(f"circuit {setting + 1:,} of {experiment.count:,}")
    failing = math.fsum(np.multiply(chances, experiment.weights or 1))
    return Expectation(failing, gates / experiment.count)


def shots_needed(
    experiment: Experiment, failing: float, least: Fraction, sigmas: float
) -> int | None:
    """In all, the same number for each circuit, if the score comes out as expected."""
    from scipy.special import log_ndtr

    weights = experiment.weights or [1] * experiment.count
    # With equal numbers of shots, the log of the p-value is in proportion to that number.
    each = significance.log_p_value(Fraction(failing), least, weights, [1] * len(weights))
    return math.ceil(log_ndtr(-sigmas) / each) * len(weights) if each else None


def _chance_to_fail(circuit: Circuit, conditions: Sequence[Parity], noise: Noise) -> float:
    """Stim lists independent errors, and which conditions each of them breaks."""
    import stim

    conditions = [condition for condition in conditions if condition.bits]
    if len(conditions) > _MOST_CONDITIONS:
        raise InputError(f"A plan takes questions that share up to {_MOST_CONDITIONS} observables.")
    noisy, bits = stim_circuit(circuit, noise), circuit.bits
    for condition in conditions:
        noisy.append("DETECTOR", [stim.target_rec(bit - bits) for bit in condition.bits])
    # All conditions hold with the mean, over their subsets, of the expected product of a subset.
    subsets = np.arange(2 ** len(conditions))
    products = np.ones(len(subsets))
    for error in noisy.detector_error_model():
        if error.type == "error":
            broken = sum(1 << target.val for target in error.targets_copy())
            products[np.bitwise_count(subsets & broken) % 2 == 1] *= 1 - 2 * error.args_copy()[0]
    return 1 - float(products.mean())
