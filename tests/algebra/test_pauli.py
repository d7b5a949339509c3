from functools import reduce

import numpy as np
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from hypergrams import InputError, Pauli
from hypergrams._algebra.transform import cubic_trace, walsh_hadamard
from hypergrams._algebra.words import Words

MATRICES = {"I": np.eye(2), "X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}


def dense(pauli):
    return pauli.phase * reduce(np.kron, (np.array(MATRICES[letter]) for letter in pauli.word))


def pairs(most):
    def two(qubits):
        word = st.text("IXYZ", min_size=qubits, max_size=qubits)
        pauli = st.tuples(st.sampled_from(["", "-", "i", "-i"]), word).map("".join).map(Pauli)
        return st.tuples(pauli, pauli)

    return st.integers(1, most).flatmap(two)


@given(pairs(3))
def test_products_and_the_form_agree_with_matrices(pair):
    a, b = pair
    assert np.allclose(dense(a * b), dense(a) @ dense(b))
    assert np.allclose(dense(a.tensor(b)), np.kron(dense(a), dense(b)))
    assert a.commutes(b) == np.allclose(dense(a) @ dense(b), dense(b) @ dense(a))


@given(pairs(300))
def test_long_words_agree_with_stim(pair):
    a, b = pair
    left, right = (stim.PauliString(p.word) * p.phase for p in pair)
    assert stim.PauliString((a * b).word) * (a * b).phase == left * right
    assert a.commutes(b) == left.commutes(right)


@given(pairs(8))
def test_the_form_is_the_papers_formula_on_psi(pair):
    x, y = (p.psi for p in pair)
    formula = sum(x[k] * y[k + 1] + x[k + 1] * y[k] for k in range(0, len(x), 2)) % 2
    assert pair[0].symplectic(pair[1]) == formula
    assert Pauli.from_psi(x).word == pair[0].word
    assert eval(repr(pair[0])) == pair[0]


def test_psi_is_the_papers():
    assert Pauli("IXYZ").psi == (0, 0, 0, 1, 1, 1, 1, 0)


def test_a_lower_case_i_is_a_phase_only_before_upper_case():
    assert (Pauli("ix").word, Pauli("ix").phase) == ("IX", 1)
    assert (Pauli("iX").word, Pauli("iX").phase) == ("X", 1j)


@pytest.mark.parametrize(
    "action",
    [
        lambda: Pauli("XA"),
        lambda: Pauli(""),
        lambda: Pauli("X") * Pauli("XX"),
        lambda: Pauli.from_psi([1]),
    ],
)
def test_bad_words_are_refused(action):
    with pytest.raises(InputError):
        action()


@pytest.mark.parametrize("qubits", [1, 2, 3, 4])
def test_the_cubic_trace_agrees_with_matrices(qubits):
    rng = np.random.default_rng(qubits)
    points = rng.permutation(np.arange(1, 4**qubits))[: 3 * 4 ** (qubits - 1)]
    values = rng.choice([-1, 1], len(points))
    words = Words.from_points(qubits, points).strings()
    matrix = sum(value * dense(Pauli(word)) for value, word in zip(values, words, strict=True))
    assert cubic_trace(qubits, points, values) == round(np.trace(matrix @ matrix @ matrix).real)


@pytest.mark.parametrize("bits", [10, 11])
def test_a_long_vector_is_transformed_as_a_column_is(bits):
    values = np.random.default_rng(0).integers(-9, 9, 2**bits)
    assert np.array_equal(walsh_hadamard(values), walsh_hadamard(values[:, None])[:, 0])


def test_the_transform_is_the_hadamard_matrix():
    assert np.array_equal(
        walsh_hadamard(np.eye(8, dtype=int)), reduce(np.kron, [[[1, 1], [1, -1]]] * 3)
    )
