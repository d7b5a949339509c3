"""The lines of W_n that a configuration does not have."""

import numpy as np

from hypergrams._algebra import points as geometry
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.errors import InputError
from hypergrams._base.limits import require_listable
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.lines import LineSet
from hypergrams._families.subspaces import count_subspaces


def other_lines(configuration: ConfigurationData) -> ConfigurationData:
    words = configuration.words
    if words is None or not words.are_points():
        raise InputError("A complement needs observables that are distinct Pauli words.")
    if not configuration.has_only_triples:
        raise InputError("A complement needs contexts that are all lines, of three observables.")
    if configuration.context_count == count_subspaces(words.qubits, 1):
        raise InputError(f"These are all the lines of W_{words.qubits}, so none is left over.")
    whole = _whole(words.qubits)
    own = whole.index[words.points()][configuration.system.members]
    return _without(whole, np.isin(_keys(whole.system.members), _keys(own)))


def lines_leaving_perp(qubits: int, centre: int) -> ConfigurationData:
    whole = _whole(qubits)
    outside = geometry.anticommute(qubits, whole.points, centre)
    # A line that leaves the perp set has two points outside it.
    first, second = whole.system.members[0::3], whole.system.members[1::3]
    return _without(whole, ~(outside[first] | outside[second]))


def _whole(qubits: int) -> LineSet:
    count = count_subspaces(qubits, 1)
    require_listable(count, 3 * count)
    return LineSet.whole(qubits)


def _keys(members: Indices) -> Indices:
    """The least and the greatest point of a line determine it."""
    lines = members.reshape(-1, 3)
    keys: Indices = lines.min(axis=1).astype(np.int64) << 32 | lines.max(axis=1)
    return keys


def _without(whole: LineSet, dropped: Bits) -> ConfigurationData:
    return ImpliedConfiguration(whole).part(np.flatnonzero(~dropped))[0]
