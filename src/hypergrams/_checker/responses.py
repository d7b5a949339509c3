"""The exact degree, from every assignment of the outer observables with the best response to it.

Numbers are signed sums of weights, held exactly as in `exhaustion.py`.
"""

from collections import defaultdict
from typing import Any

import numpy as np

from . import costs
from .algebra import characters
from .arguments import Checker
from .errors import require
from .exhaustion import MOST_RANK
from .fields import Fields, as_list, as_subset
from .pauli import Array
from .systems import System, listed

_LARGEST_BLOCK = 4
_BATCH_SCORES = 2**16


def responses(system: System, fields: Fields, checker: Checker) -> int:
    budget = checker.budget
    system = listed(system, budget)
    blocks = [
        as_subset(b, "a block", system.observables)
        for b in as_list(fields.get("blocks"), "'blocks'")
    ]
    inner = {
        v: (number, 1 << k) for number, block in enumerate(blocks) for k, v in enumerate(block)
    }
    require(len(inner) == sum(map(len, blocks)), "J1", "two blocks share an observable")
    outer = [v for v in range(system.observables) if v not in inner]
    is_small = len(outer) <= MOST_RANK and all(len(block) <= _LARGEST_BLOCK for block in blocks)
    require(is_small, "J2", "a block, or the rest, has too many observables")
    budget.charge(costs.contexts(system.size, system.members))
    bit = {v: 1 << k for k, v in enumerate(outer)}
    # For each block, and for none: the outer bits, inner bits and signed weight of each context.
    terms = defaultdict(list)
    for number, context in enumerate(system.contexts):
        met = {inner[v][0] for v in context if v in inner}
        require(len(met) <= 1, "J3", f"context {number} meets two blocks")
        bits = sum(bit.get(v, 0) for v in context), sum(inner[v][1] for v in context if v in inner)
        terms[min(met, default=-1)].append(
            (*bits, system.weight(number) * (-1) ** system.negative[number])
        )
    total = system.total_weight
    precision: Any = np.float32 if total < 2**24 else np.float64
    column_bits = min(len(outer), 10)
    size, rows = 2**column_bits, 2 ** (len(outer) - column_bits)
    tables = [_Block(np.array(own), size, precision, checker) for own in terms.values()]
    best, step = -total, _BATCH_SCORES // size
    for table in tables:
        budget.charge(costs.responses(rows, step, size, *table.factors.shape))
    for start in range(0, rows, step):
        batch = np.arange(start, min(rows, start + step))
        best = max(best, int(np.max(sum(table.best(batch) for table in tables))))
    return (total - best) // 2


class _Block:
    """The contexts of one block. An assignment of the outer observables is a row and a column."""

    def __init__(self, terms: Array, size: int, precision: Any, checker: Checker) -> None:
        outer, patterns, weights = terms.T
        self._of_rows, row = np.unique(outer // size, return_inverse=True)
        of_columns, column = np.unique(outer % size, return_inverse=True)
        answers = np.arange(2 ** int(patterns.max()).bit_length())
        shape = len(answers), len(self._of_rows), len(of_columns)
        checker.budget.charge(costs.response_tables(*shape, size, len(terms)))
        self.factors = np.zeros(shape, precision)
        for answer, signs in enumerate(characters(answers, patterns).astype(precision)):
            np.add.at(self.factors[answer], (row, column), signs * weights.astype(precision))
        self._by_column = characters(of_columns, np.arange(size)).astype(precision)

    def best(self, rows: Array) -> Array:
        """The score of the best response, for these rows and every column."""
        by_row = characters(rows, self._of_rows).astype(self.factors.dtype)
        best = by_row @ self.factors[0] @ self._by_column
        for factor in self.factors[1:]:
            np.maximum(best, by_row @ factor @ self._by_column, out=best)
        return np.asarray(best)
