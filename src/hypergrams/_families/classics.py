"""The small classics."""

from hypergrams._core.configuration import Configuration
from hypergrams._core.lines import LineSet

# The two-spread of the paper's Example 2, and its labels in Figures 1 and 3.
_TWO_SPREAD = (
    (1, 2, 3), (1, 10, 11), (2, 4, 6), (3, 13, 14), (4, 8, 12),
    (5, 8, 13), (5, 10, 15), (6, 9, 15), (7, 9, 14), (7, 11, 12),
)  # fmt: skip
_CONTEXTUAL_LABELS = "IX XI XX IZ IY XZ XY ZI ZX YI YX ZZ ZY YZ YY"
_NONCONTEXTUAL_LABELS = "IIX IXX IXI XIX IIZ XXI IZZ ZXZ ZZZ YYI YYX YXY ZXI ZII YYZ"


def square() -> Configuration:
    """The Mermin-Peres square: its rows, then its columns."""
    rows = [["XI", "IX", "XX"], ["IZ", "ZI", "ZZ"], ["XZ", "ZX", "YY"]]
    return Configuration([*rows, *zip(*rows, strict=True)])


def pentagram() -> Configuration:
    """Mermin's pentagram: four three-qubit words, each with its factors, and all four together."""
    words = ["XXX", "XZZ", "ZXZ", "ZZX"]
    factors = [["I" * q + word[q] + "I" * (2 - q) for q in range(3)] for word in words]
    return Configuration([*([*f, word] for f, word in zip(factors, words, strict=True)), words])


def doily() -> Configuration:
    return Configuration._of(LineSet.whole(2))


def two_spread() -> Configuration:
    return _label_two_spread(_CONTEXTUAL_LABELS)


def noncontextual_two_spread() -> Configuration:
    return _label_two_spread(_NONCONTEXTUAL_LABELS)


def _label_two_spread(labels: str) -> Configuration:
    words = labels.split()
    return Configuration([words[vertex - 1] for vertex in line] for line in _TWO_SPREAD)
