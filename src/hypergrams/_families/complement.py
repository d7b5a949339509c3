"""The lines of W_n that a configuration does not have."""

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.points import anticommute
from hypergrams._base.errors import InputError
from hypergrams._base.limits import require_listable
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.lines import LineSet
from hypergrams._families.subspaces import count_subspaces


def other_lines(configuration: ConfigurationData) -> ConfigurationData:
    """The lines of W_n that are not contexts of this configuration."""
    words = configuration.words
    if words is None or not words.are_points():
        raise InputError("A complement needs observables that are distinct Pauli words.")
    if not configuration.has_only_triples:
        raise InputError("A complement needs contexts that are all lines, of three observables.")
    if configuration.context_count == count_subspaces(words.qubits, 1):
        raise InputError(f"These are all the lines of W_{words.qubits}, so none is left over.")
    whole = _listable_space(words.qubits)
    own = whole.index[words.points()][configuration.system.members]
    is_other = np.isin(_keys(whole.system.members), _keys(own), invert=True)
    return ImpliedConfiguration(whole).part(np.flatnonzero(is_other))[0]


def lines_leaving_perp(qubits: int, centre: int) -> ConfigurationData:
    """The lines with a point that anticommutes with the centre.

    These are fewer than the `other_lines` of the lines through the centre, since a line can lie in
    the perp set without passing through its centre.
    """
    whole = _listable_space(qubits)
    outside = anticommute(qubits, whole.points, centre)
    # Such a line has two points outside the perp set, so one of its first two is.
    leaves = outside[whole.system.members[0::3]] | outside[whole.system.members[1::3]]
    return ImpliedConfiguration(whole).part(np.flatnonzero(leaves))[0]


def _listable_space(qubits: int) -> LineSet:
    """W_n. It is refused before any point is made, if it has too many lines to list."""
    count = count_subspaces(qubits, 1)
    require_listable(count, 3 * count)
    return LineSet.whole(qubits)


def _keys(members: Indices) -> Indices:
    """A number for each line, made of its least and its greatest vertex, which determine it."""
    lines = members.reshape(-1, 3)
    keys: Indices = (lines.min(axis=1).astype(np.int64) << 32) | lines.max(axis=1)
    return keys
