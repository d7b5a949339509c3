"""The largest eigenvalue of a sum of Pauli words: what they reach in the best state."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra import gf2
from hypergrams._algebra.symplectic import relabel, transfer_signs
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._algebra.words import Words
from hypergrams._base.errors import warn

MOST_QUBITS = 20
_DENSE_QUBITS = 8
_MOST_ENTRIES = 2**28  # For one product with a vector.
_MOST_STORED = 2**24
_MOST_RESTARTS = 60


def largest_eigenvalue(words: Words, coefficients: NDArray[np.float64]) -> float | None:
    """In floating point; None if the words need too many qubits, or are too many."""
    if words.qubits > _DENSE_QUBITS and (short := relabel(words).faithful).qubits < words.qubits:
        words, coefficients = (
            short,
            np.where(transfer_signs(words, short), -coefficients, coefficients),
        )
    if words.qubits > MOST_QUBITS:
        return None
    size, x, z = 2**words.qubits, words.x[:, 0].astype(np.int64), words.z[:, 0].astype(np.int64)
    # A word is X^x Z^z, times i for each Y. The terms with one x are X^x times a diagonal matrix.
    factors: NDArray[Any] = (
        coefficients * np.array([1, 1j, -1, -1j])[gf2.weights(words.x & words.z) % 4]
    )
    factors = factors if factors.imag.any() else factors.real.copy()
    flips, counts = np.unique(x, return_counts=True)
    stored = flips if words.qubits <= _DENSE_QUBITS else flips[counts > 2][: _MOST_STORED // size]
    alone = ~np.isin(x, stored)
    if (len(stored) + int(alone.sum())) * size > _MOST_ENTRIES:
        return None
    diagonals = np.zeros((size, len(stored)), factors.dtype)
    np.add.at(diagonals, (z[~alone], np.searchsorted(stored, x[~alone])), factors[~alone])
    diagonals = (
        np.ascontiguousarray(walsh_hadamard(diagonals).T) if len(stored) else diagonals.T.copy()
    )
    if words.qubits <= _DENSE_QUBITS:
        matrix, columns = np.zeros((size, size), factors.dtype), np.arange(size)
        matrix[stored[:, None] ^ columns, columns] = diagonals
        return float(np.linalg.eigvalsh(matrix)[-1])
    return _by_lanczos(stored, diagonals, x[alone], z[alone], factors[alone])


def _by_lanczos(
    flips: NDArray[Any],
    diagonals: NDArray[Any],
    x: NDArray[Any],
    z: NDArray[Any],
    factors: NDArray[Any],
) -> float | None:
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    from hypergrams._experiment.bell.eigenvalue_kernel import apply_terms

    size, kind = diagonals.shape[1], diagonals.dtype
    # With this shift the operator is positive, so it is never zero and its top is not near zero.
    shift = 1 + float(np.abs(diagonals).max(axis=1, initial=0).sum() + np.abs(factors).sum())

    def times(vector: NDArray[Any]) -> NDArray[Any]:
        vector = np.ascontiguousarray(vector, kind).ravel()
        product: NDArray[Any] = shift * vector
        apply_terms(flips, diagonals, x, z, factors, vector, product)
        return product

    start = np.random.default_rng(0).standard_normal((size,)).astype(kind)
    operator = LinearOperator((size, size), times, dtype=kind)
    try:
        values = eigsh(
            operator,
            1,
            which="LA",
            v0=start,
            tol=1e-9,
            maxiter=_MOST_RESTARTS,
            return_eigenvectors=False,
        )
    except ArpackError as error:
        warn(f"The largest eigenvalue was not found ({error}).")
        return None
    return float(values[0]) - shift
