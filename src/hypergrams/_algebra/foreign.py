"""The Paulis of Stim, Qiskit and Cirq, recognised without importing them, and Pauli matrices."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hypergrams._base.errors import InputError, shorten

Parts = tuple[int, str, Sequence[Any] | None]
"""A power of i, the letters, and the qubit of each letter where the length is left open."""

_TOLERANCE = 1e-6
_LETTERS = {(False, False): "I", (True, False): "X", (False, True): "Z", (True, True): "Y"}
_POWERS = {1: 0, 1j: 1, -1: 2, -1j: 3}


def library(value: object) -> str:
    """The top-level package that defines the type of a value."""
    return type(value).__module__.partition(".")[0]


def is_pauli(value: object) -> bool:
    """Whether it stands for one observable, even though it may be iterable."""
    package, name = library(value), type(value).__name__
    if (package, name) == ("qiskit", "SparsePauliOp"):
        return len(value) == 1  # type: ignore[arg-type]
    return package in ("stim", "cirq") or name == "Pauli" or _is_operator(value)


def terms_of_sum(value: Any) -> tuple[list[Any], list[Any]] | None:
    """The words and the coefficients of a SparsePauliOp or a PauliSum; None for anything else."""
    kind = library(value), type(value).__name__
    if kind == ("qiskit", "SparsePauliOp"):
        return list(value.paulis), value.coeffs.tolist()
    if kind == ("cirq", "PauliSum"):
        return [term.with_coefficient(1) for term in value], [term.coefficient for term in value]
    return None


def parts(pauli: Any) -> Parts | None:
    """Take a Pauli apart, or return None if it is neither a matrix nor from these libraries."""
    if _is_operator(pauli):
        return _matrix(pauli)
    reader = {"stim": _stim, "qiskit": _qiskit, "cirq": _cirq}.get(library(pauli))
    try:
        return None if reader is None else reader(pauli)
    except (AttributeError, TypeError):
        raise InputError(f"a {type(pauli).__name__} is not a Pauli word.") from None


def _stim(pauli: Any) -> Parts:
    # Stim pads the shorter of two strings, so its lengths are open too.
    power = _power(pauli.sign, pauli)
    letters = str(pauli).lstrip("+-i").replace("_", "I")
    return power, letters, range(len(letters))


def _qiskit(pauli: Any) -> Parts:
    power = 0
    if hasattr(pauli, "coeffs"):
        if len(pauli) != 1:
            raise InputError(f"a sum of {len(pauli)} terms is not a Pauli word.")
        power, pauli = _power(pauli.coeffs[0], pauli.paulis[0]), pauli.paulis[0]
    # Qiskit counts powers of -i, and its labels put qubit 0 on the right.
    return (power - int(pauli.phase)) % 4, pauli.to_label().lstrip("-i")[::-1], None


def _cirq(pauli: Any) -> Parts:
    """From a dense string, a bare gate, or gates on qubits."""
    if hasattr(pauli, "pauli_mask"):
        return _power(pauli.coefficient, pauli), "".join("IXYZ"[k] for k in pauli.pauli_mask), None
    if str(pauli) in ("I", "X", "Y", "Z"):
        return 0, str(pauli), (0,) if hasattr(pauli, "qubits") else None
    qubits, gates = tuple(pauli.keys()), pauli.values()
    return _power(pauli.coefficient, pauli), "".join(map(str, gates)), tuple(map(_place, qubits))


def _is_operator(value: Any) -> bool:
    """Whether it is a numpy or scipy matrix that could act on qubits."""
    if library(value) not in ("numpy", "scipy") or len(getattr(value, "shape", ())) != 2:
        return False
    rows, columns = value.shape
    return bool(rows == columns > 1 and rows.bit_count() == 1 and value.dtype.kind in "iufc")


def _matrix(matrix: Any) -> Parts:
    """The word that a matrix equals, if there is one.

    Column c of X^x Z^z has one entry, which is (-1)^|c & z| in row c ^ x. So x and z are read from
    a few columns, and then checked on all. Qubit 0 is the first factor of the Kronecker product,
    and so the highest bit of an index.
    """
    size = matrix.shape[0]
    rows, columns = (abs(matrix) > _TOLERANCE).nonzero()
    if len(rows) == size and np.array_equal(np.sort(columns), np.arange(size)):
        entries = np.empty(size, complex)
        indexable = matrix.tocsr() if hasattr(matrix, "tocsr") else matrix
        entries[columns] = np.asarray(indexable[rows, columns]).ravel()
        bits = [1 << bit for bit in reversed(range(size.bit_length() - 1))]
        x = int(rows[0] ^ columns[0])
        z = sum(bit for bit in bits if (entries[bit] / entries[0]).real < 0)
        signs = np.where(np.bitwise_count(np.arange(size) & z) & 1, -1, 1)
        if ((rows ^ columns) == x).all() and np.allclose(entries, entries[0] * signs):
            letters = "".join(_LETTERS[bool(x & bit), bool(z & bit)] for bit in bits)
            return _power(entries[0] / 1j ** letters.count("Y"), letters), letters, None
    raise InputError(f"this {size} by {size} matrix is not a Pauli word.")


def _place(qubit: Any) -> Any:
    """A LineQubit has a number; other qubits have only an order."""
    return qubit.x if type(qubit).__name__ == "LineQubit" else qubit


def _power(coefficient: Any, pauli: object) -> int:
    """The power of i that a coefficient equals."""
    value = complex(coefficient)
    for phase, power in _POWERS.items():
        if abs(value - phase) < _TOLERANCE:
            return power
    shown = f"{value:g}" if value.imag else f"{value.real:g}"
    raise InputError(f"{shorten(pauli)} has the coefficient {shown}, which must be 1 or -1.")
