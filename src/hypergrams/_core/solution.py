"""Signed Pauli words that satisfy a parity system, or a proof that there are none.

Up to negating variables, the signs of a labelling are a linear function of its graph, and the
graphs are a vector space. So this is one linear system over GF(2).
"""

from dataclasses import dataclass
from functools import reduce
from operator import xor

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.symplectic import label_graph
from hypergrams._algebra.words import Words
from hypergrams._base import limits
from hypergrams._base.errors import InputError, NoWordsError
from hypergrams._core import rules
from hypergrams._core.configuration import ConfigurationData, ListedConfiguration
from hypergrams._core.even_sets import even_basis
from hypergrams._core.forms import MOST_DIMENSION, FormSpace
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.parity_proof import is_contextual

_MOST_SIGNS = 30_000_000  # The graphs in a basis, times the contexts.
_MOST_GRAPHS = 20_000
_SHORTENING_TRIES = 2_000


@dataclass(frozen=True, eq=False)
class Solution:
    """With a minus sign where `minus` says, the words of each context multiply to its sign."""

    words: Words
    minus: Bits

    def signed_words(self) -> list[str]:
        return [
            "-" * minus + word
            for minus, word in zip(self.minus.tolist(), self.words.strings(), strict=True)
        ]

    def configuration(self, system: ConfigurationData) -> ListedConfiguration:
        """The parity system with these words. Its contexts are written with the same signs."""
        unsigned = system.system.flipped(self.minus)
        return ListedConfiguration(unsigned, self.words, system.names, self.minus[unsigned.members])


def solve(configuration: ConfigurationData, basis: list[int] | None = None) -> Solution:
    """On few qubits. Raises NoWordsError if there are none. `basis` is one of the even sets."""
    system, space, forms = configuration.system, None, []
    if is_contextual(configuration):
        space = _checked_space(system, basis)
        forms = space.basis()
    if len(forms) > _MOST_GRAPHS or len(forms) * len(system) > _MOST_SIGNS:
        raise InputError(
            f"Its graphs have {len(forms):,} dimensions, too many to look for words among."
        )
    # The unknowns are the choice of each form, and then the negation of each variable.
    signs = [rules.context_signs(system, _words(space, form)) for form in forms if space]
    choices = gf2.to_ints(gf2.pack(np.array(signs, np.bool_).reshape(len(forms), len(system)).T))
    rows = [row << len(forms) | choice for row, choice in zip(system.rows(), choices, strict=True)]
    found = gf2.solve(rows, system.negative.tolist())
    if found is None:
        raise _no_words(configuration, rows)
    words = Words.parse(["I"] * system.vertices)
    if space is not None:
        others = [_form(forms, row) for row in gf2.kernel(rows, system.vertices + len(forms))]
        words = _words(
            space, _shortest(space, _form(forms, found), [form for form in others if form])
        )
    differing = rules.checked_signs(system, words, rules.by_number) ^ system.negative
    minus = gf2.solve(system.rows(), differing.tolist())
    assert minus is not None, "the signs are linear in the graph"
    return Solution(words, gf2.bits(minus, system.vertices))


def solution_if_any(configuration: ConfigurationData) -> Solution | None:
    """None if there are no words, or if the system is too large to tell."""
    try:
        return solve(configuration)
    except (NoWordsError, InputError):
        return None


def _checked_space(system: Hypergraph, basis: list[int] | None) -> FormSpace:
    limits.require_graph(system.vertices)
    basis = even_basis(system) if basis is None else basis
    if len(basis) > MOST_DIMENSION:
        raise InputError(
            f"These equations leave {len(basis):,} variables independent, and the search for their"
            f" words takes up to {MOST_DIMENSION}."
        )
    return FormSpace(system, basis)


def _form(forms: list[int], choice: int) -> int:
    return reduce(xor, (forms[k] for k in gf2.ones(choice % 2 ** len(forms))), 0)


def _words(space: FormSpace, form: int) -> Words:
    """Algorithm 1 labels the coordinates, and each vertex is a sum of those."""
    labels = label_graph(gf2.pack(space.matrix(form)))
    coordinates = space.coordinates.astype(np.float32)
    x, z = ((coordinates @ part.astype(np.float32)) % 2 == 1 for part in labels.bits())
    return Words.from_bits(x, z)


def _shortest(space: FormSpace, form: int, others: list[int]) -> int:
    """Add other forms at random, which change no sign, wherever that does not raise the rank."""

    def rank(candidate: int) -> int:
        return len(gf2.span(gf2.to_ints(gf2.pack(space.matrix(candidate)))))

    rng, least = np.random.default_rng(0), rank(form)
    for _ in range(min(_SHORTENING_TRIES, 4 ** len(others) - 1)):
        if least <= 4:  # A contextual system needs two qubits.
            break
        picked = rng.integers(len(others), size=rng.integers(1, 4))
        candidate = reduce(xor, (others[k] for k in picked), form)
        if (found := rank(candidate)) <= least:
            form, least = candidate, found
    return form


def _no_words(configuration: ConfigurationData, rows: list[int]) -> NoWordsError:
    """The first set of rows that adds up to 0 = 1."""
    system, space, kept = configuration.system, gf2.Echelon(), list[int]()
    for number, (row, negative) in enumerate(zip(rows, system.negative.tolist(), strict=True)):
        # Bit 0 of a tag is the sign. Only the rows that are kept need a bit of their own.
        tag = space.add(row, 2 << len(kept) | negative)
        if tag is None:
            kept.append(number)
        elif tag % 2:
            numbers = [[*kept, number][k] for k in gf2.ones(tag >> 1)]
            break
    names = configuration.observables
    contexts = [tuple(names[v] for v in system.context(k).tolist()) for k in numbers]
    return NoWordsError(tuple(contexts), tuple(configuration.signs[k] for k in numbers))
