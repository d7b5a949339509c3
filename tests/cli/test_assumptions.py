"""A report says so where a figure rests on something that was not checked."""

from pathlib import Path

import pytest
from support import cli

CHSH = "a0 + b0 = 0\na0 + b1 = 0\na1 + b0 = 0\na1 + b1 = 1\n"


@pytest.mark.parametrize(
    ("command", "caveat"),
    [
        ("degree", "if some quantum strategy satisfies every context"),
        ("info", "only if Pauli words satisfy it"),
        ("reduce", "may have no quantum solution"),
    ],
)
def test_no_quantum_solution_is_claimed_for_a_parity_system(command, caveat):
    Path("chsh.txt").write_text(CHSH)
    parities, words = cli(command, "chsh.txt"), cli(command, "square")
    assert parities.status == words.status == 0
    assert caveat in parities.out + parities.err
    assert caveat not in words.out + words.err
