"""The two embeddings of the split Cayley hexagon in W_3.

The equations are those of Holweck, de Boutray and Saniga (2022), in the coordinates v0..v2 = x and
v3..v5 = z of the parabolic quadric v6 = v0 v3 + v1 v4 + v2 v5.
"""

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.lines import LineSet
from hypergrams._families.subspaces import from_point_table

# The classical embedding has the lines on which p_ij = p_kl for each ((i, j), (k, l)) here.
_EQUAL_PLUCKER_COORDINATES = (
    ((1, 5), (0, 6)), ((0, 2), (1, 6)), ((1, 3), (2, 6)),
    ((2, 4), (3, 6)), ((3, 5), (4, 6)), ((0, 4), (5, 6)),
)  # fmt: skip
_BITS = 3, 4, 5, 0, 1, 2  # The bits of a point that hold v0 to v5.


def classical() -> ConfigurationData:
    return from_point_table(3, _classical_lines())


def skew() -> ConfigurationData:
    """The image of the classical embedding under a map that changes v0 and v1."""
    lines = _classical_lines()
    v = _coordinates(lines)
    added_to_v0 = v[5] ^ (v[3] & v[5]) ^ (v[4] & v[6])
    added_to_v1 = v[2] ^ (v[2] & v[4]) ^ (v[3] & v[6])
    return from_point_table(3, lines ^ (added_to_v0 << _BITS[0]) ^ (added_to_v1 << _BITS[1]))


def _classical_lines() -> Indices:
    """A row of three points for each line."""
    whole = LineSet.whole(3)
    lines = whole.points[whole.system.members.reshape(-1, 3)]
    a, b = _coordinates(lines[:, 0]), _coordinates(lines[:, 1])

    def plucker(i: int, j: int) -> Indices:
        return (a[i] & b[j]) ^ (a[j] & b[i])

    equations = [plucker(*left) == plucker(*right) for left, right in _EQUAL_PLUCKER_COORDINATES]
    chosen: Indices = lines[np.all(equations, axis=0)]
    return chosen


def _coordinates(points: Indices) -> list[Indices]:
    """v0 to v6 for each point."""
    v = [(points >> bit) & 1 for bit in _BITS]
    return [*v, (v[0] & v[3]) ^ (v[1] & v[4]) ^ (v[2] & v[5])]
