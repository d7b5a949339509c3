"""`bell` on any sum, against matrices and every strategy; and the named inequalities."""

import io
import math
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import stim
from support import cli, scrambled

import hypergrams as hg


def random_sum(seed):
    rng = random.Random(seed)
    qubits = rng.choice([1, 2, 2, 3])
    words = sorted({"".join(rng.choices("IXYZ", k=qubits)) for _ in range(8)} | {"X" * qubits})
    return words, [Fraction(rng.choice([-3, -2, -1, 1, 2, 5]), 2) for _ in words]


def top_eigenvalue(words, coefficients):
    matrices = (stim.PauliString(w).to_unitary_matrix(endian="big").astype(complex) for w in words)
    return np.linalg.eigvalsh(
        sum(float(c) * m for c, m in zip(coefficients, matrices, strict=True))
    )[-1]


def local_sum(words, coefficients, strategy):
    terms = (math.prod(strategy[f"{p}{q}"] for q, p in enumerate(w) if p != "I") for w in words)
    return sum(c * term for c, term in zip(coefficients, terms, strict=True))


@pytest.mark.parametrize("seed", range(25))
def test_random_sums(seed):
    words, coefficients = random_sum(seed)
    found = hg.bell(words, weights=coefficients, save="c.json")
    names = list(found.strategy)
    strategies = (dict(zip(names, v, strict=True)) for v in product((1, -1), repeat=len(names)))
    best = max(local_sum(words, coefficients, strategy) for strategy in strategies)
    assert (found.classical_lower, found.classical_upper) == (best, best)
    assert local_sum(words, coefficients, found.strategy) == best
    assert found.quantum_value == pytest.approx(top_eigenvalue(words, coefficients))
    assert found.quantum_bound is not None or len(words[0]) > 2
    assert found.quantum_bound is None or found.quantum_bound >= max(
        best, found.quantum_value - 1e-9
    )
    assert hg.verify("c.json", words, weights=coefficients).classical_upper == best


@pytest.mark.parametrize("letters", ["XZ", "XYZ"])
def test_lanczos_agrees_with_the_whole_matrix(letters):
    rng = random.Random(0)
    words = sorted({"".join(rng.choices("II" + letters, k=9)) for _ in range(40)})
    words += ["ZZIIIIIII", "IZZIIIIII", "IIZIIIIIZ"]
    coefficients = rng.choices([-2, -1, 1, 3], k=len(words))
    found = hg.bell(words, weights=coefficients, time_limit=0)
    assert found.quantum_value == pytest.approx(top_eigenvalue(words, coefficients))


def test_long_words_are_shortened_and_others_have_no_value():
    [words] = scrambled([["XX", "XZ", "ZX", "ZZ"]], 30, shuffle=False)
    signs = [1, 1, 1, -1]
    product_sign = math.prod(map(stim.PauliString, words), start=stim.PauliString(30)).sign
    expected = 2 * math.sqrt(2) if product_sign == -1 else 2
    assert hg.bell(words, weights=signs).quantum_value == pytest.approx(expected)
    fields = [("I" * k + letter).ljust(21, "I") for k in range(21) for letter in "XZ"]
    found = hg.bell(fields)
    assert (found.classical_upper, found.quantum_value, found.quantum_bound) == (42, None, None)


@pytest.mark.parametrize(
    ("name", "classical", "quantum", "has_bound"),
    [
        ("chsh", 2, 2 * math.sqrt(2), True),
        ("svetlichny:3", 4, 4 * math.sqrt(2), False),
        ("svetlichny:9", 32, 256 * math.sqrt(2), False),
        *((f"mermin:{n}", 2 ** (n // 2), 2 ** (n - 1), True) for n in (3, 4, 9)),
        *(
            (f"chained:{n}", 2 * n - 2, 2 * n * math.cos(math.pi / (2 * n)), True)
            for n in (2, 3, 15)
        ),
    ],
)
def test_named_inequalities(name, classical, quantum, has_bound):
    data = cli("bell", name, "--json", "--save", "c.json").json
    assert (data["classical_upper"], data["exact"]) == (classical, True)
    assert data["quantum_value"] == pytest.approx(quantum)
    assert data["quantum_bound"] == (pytest.approx(quantum, rel=1e-8) if has_bound else None)
    assert not has_bound or data["quantum_bound"] >= quantum
    assert hg.verify("c.json", name).classical_upper == classical
    assert cli("bell", name, "--start", "c.json", "--time-limit", 0).status == 0


def test_the_sums_of_qiskit_and_cirq():
    import cirq
    from qiskit.quantum_info import SparsePauliOp

    a, b = cirq.LineQubit.range(2)
    expected = hg.bell(["XZ", "ZI", "YY", "II"], weights=[2, -0.5, 1, 3])
    theirs = SparsePauliOp(["ZX", "IZ", "YY", "II"], [2, -0.5, 1, 3])
    summed = 2 * cirq.X(a) * cirq.Z(b) - 0.5 * cirq.Z(a) + cirq.Y(a) * cirq.Y(b) + 3
    assert {hg.bell(source).fingerprint for source in (theirs, summed)} == {expected.fingerprint}
    with pytest.raises(hg.InputError, match="a coefficient is a real number"):
        hg.bell(SparsePauliOp(["XX", "ZZ"], [1j, 1]))


def test_coefficients_under_a_key_of_a_script():
    Path("s.py").write_text(
        "first = ['zzz', 'zxx', 'xzx', 'xxz']\nof_first = [1.0, -1.0, -1.0, -1.0]\n"
        "second = ['zz', 'zx', 'xz', 'xx']\nof_second = [1, 1, 1, -1]\n"
    )
    for key in "first", "second":
        bell = "bell", "s.py", "--weights", f"of_{key}", "--json", "--format"
        assert f"python,key:{key}" in cli(*bell, f"key:{key}").err
        assert cli(*bell, f"python,key:{key}").json["classical_upper"] == 2


@pytest.mark.parametrize(
    "text",
    [
        "A0 + B0 = 0\nA0 + B1 = 0\nA1 + B0 = 0\nA1 + B1 = 1\n",
        "A0 B0 0\nA0 B1 0\nA1 B0 0\nA1 B1 1\n",
    ],
)
def test_a_parity_system_is_a_sum_of_settings(text):
    for source in text, io.StringIO(text), hg.load(text):
        found = hg.bell(source)
        assert (found.parties, found.classical_upper, set(found.strategy)) == (
            2,
            2,
            {"A0", "A1", "B0", "B1"},
        )
        assert found.quantum_bound**2 > 8 > (found.quantum_bound - Fraction(1, 10**8)) ** 2


def test_an_odd_cycle_has_no_two_parties_and_so_no_quantum_figure():
    found = hg.bell(hg.Configuration.from_signs([["a", "b"], ["b", "c"], ["c", "a"]], [-1] * 3))
    assert (found.classical_upper, found.parties, found.quantum_value, found.quantum_bound) == (
        1,
        None,
        None,
        None,
    )


@pytest.mark.parametrize("name", ["mermin:1", "mermin:99", "chained:x"])
def test_a_wrong_name_is_refused(name):
    assert "N is a whole number from 2" in cli("bell", name).err


@pytest.mark.parametrize(
    ("text", "parties"),
    [
        ("A0 + B0 = 0\nA0 + C0 = 0\nA1 + B0 = 0\nA1 + C0 = 1\n", 3),
        ("A0 + B0 = 0\nB0 + C0 = 0\nC0 + D0 = 0\nD0 + A0 = 1\n", 4),
    ],
)
def test_parties_with_letters_of_their_own_are_never_merged(text, parties):
    found = hg.bell(text)
    assert (found.parties, found.quantum_value) == (parties, None)
    assert hg.game(text, kind="xor").quantum_value is None


def test_a_split_that_the_names_do_not_give_is_shown():
    with pytest.warns(hg.InputWarning, match="one with a, c; the other with b, d"):
        found = hg.bell("a + b = 0\nb + c = 0\nc + d = 0\nd + a = 1\n")
    assert found.quantum_value == pytest.approx(2 * math.sqrt(2))


def test_the_name_of_an_inequality_is_sent_to_bell():
    assert "names a Bell inequality" in cli("degree", "chsh").err
