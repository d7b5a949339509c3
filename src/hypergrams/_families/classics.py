"""The square, the pentagram and the two-spread."""

from hypergrams._core.building import from_contexts
from hypergrams._core.configuration import ConfigurationData

# The two-spread of the paper's Example 2, and its labels in Figures 1 and 3.
_TWO_SPREAD = (
    (1, 2, 3), (1, 10, 11), (2, 4, 6), (3, 13, 14), (4, 8, 12),
    (5, 8, 13), (5, 10, 15), (6, 9, 15), (7, 9, 14), (7, 11, 12),
)  # fmt: skip
_CONTEXTUAL_LABELS = "IX XI XX IZ IY XZ XY ZI ZX YI YX ZZ ZY YZ YY"
_NONCONTEXTUAL_LABELS = "IIX IXX IXI XIX IIZ XXI IZZ ZXZ ZZZ YYI YYX YXY ZXI ZII YYZ"


def square() -> ConfigurationData:
    """The Mermin-Peres square: its rows, then its columns."""
    rows = [["XI", "IX", "XX"], ["IZ", "ZI", "ZZ"], ["XZ", "ZX", "YY"]]
    return from_contexts([*rows, *zip(*rows, strict=True)])


def pentagram() -> ConfigurationData:
    """Mermin's pentagram: four three-qubit words, each with its factors, and all four together."""
    words = ["XXX", "XZZ", "ZXZ", "ZZX"]
    lines = [[f"{a}II", f"I{b}I", f"II{c}", a + b + c] for a, b, c in map(tuple, words)]
    return from_contexts([*lines, words])


def two_spread() -> ConfigurationData:
    return _label_two_spread(_CONTEXTUAL_LABELS)


def noncontextual_two_spread() -> ConfigurationData:
    return _label_two_spread(_NONCONTEXTUAL_LABELS)


def _label_two_spread(labels: str) -> ConfigurationData:
    words = labels.split()
    return from_contexts([words[vertex - 1] for vertex in line] for line in _TWO_SPREAD)
