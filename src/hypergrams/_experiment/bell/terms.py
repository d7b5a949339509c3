"""A sum of signed words as a parity system, on a variable for each letter on each qubit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError
from hypergrams._core import json_form
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._experiment.bell.group import Group


def letter_names(qubits: int) -> list[str]:
    return [f"{letter}{qubit}" for qubit in range(qubits) for letter in "XYZ"]


@dataclass(frozen=True, eq=False)
class Terms:
    """`listed` has a context for each term, whose only variable is named by the term's word."""

    listed: ConfigurationData

    @cached_property
    def words(self) -> Words:
        return Words.parse(list(map(str, self.listed.observables)))[self.listed.system.members]

    @property
    def negative(self) -> Bits:
        return self.listed.system.negative

    @cached_property
    def measured(self) -> Indices:
        """The terms that are not the identity."""
        return np.flatnonzero(~self.words.is_identity())

    @cached_property
    def weights(self) -> Indices:
        """Those of the `measured` terms."""
        return self.listed.system.context_weights()[self.measured]

    @cached_property
    def constant(self) -> int:
        """The coefficient of the identity, in units."""
        weights, negative = self.listed.system.context_weights(), self.negative
        return int(np.where(negative, -weights, weights)[self.words.is_identity()].sum())

    @cached_property
    def group(self) -> Group | None:
        """What the terms generate; None if no state has them all at 1."""
        try:
            return Group.generated(self.words[self.measured], self.negative[self.measured])
        except InputError:
            return None

    def as_json(self) -> dict[str, Any]:
        """The configuration of its certificate."""
        signed = zip(self.negative[self.measured], self.words[self.measured].strings(), strict=True)
        data = {
            "bell": "sum",
            "words": [("-" if negative else "+") + word for negative, word in signed],
            "identity": self.constant,
        }
        if self.listed.is_weighted:
            data |= {
                "weights": self.weights.tolist(),
                "unit": [*self.listed.unit.as_integer_ratio()],
            }
        return data

    @cached_property
    def local(self) -> ParityConfiguration:
        """Its degree is the least weight, in units, of the terms that a local strategy makes -1."""
        x, z = self.words[self.measured].bits()
        letters = np.stack([x & ~z, x & z, z & ~x], axis=2).reshape(len(x), -1)
        offsets = np.append(0, np.cumsum(letters.sum(axis=1)))
        contexts, kept = Hypergraph(letters.shape[1], offsets, np.nonzero(letters)[1]).trimmed()
        weights = self.weights if self.weights.max() > 1 else None
        arrays = contexts.offsets, contexts.members, self.negative[self.measured], weights
        names = letter_names(self.words.qubits)
        return ParityConfiguration(ParitySystem(len(kept), *arrays), tuple(names[k] for k in kept))


@dataclass(frozen=True, eq=False)
class Correlations:
    """A sum of products of settings, with no words: `local` has a context for each."""

    local: ConfigurationData

    def as_json(self) -> dict[str, Any]:
        """The configuration of its certificate, which is that of the degree."""
        return json_form.encode(self.local)
