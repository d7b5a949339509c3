"""The rules that listed contexts obey, checked for all contexts at once."""

from collections.abc import Callable, Iterator

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.spelling import PHASES
from hypergrams._algebra.symplectic import relabel
from hypergrams._algebra.words import Words
from hypergrams._base.account import AT_ONCE, Account
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted, plural
from hypergrams._core.hypergraph import Hypergraph

Place = Callable[[int], str]
"""Says where the context with this index was written, such as "square.csv, line 3"."""

Namer = Callable[[int], object]
"""Gives what the user calls a vertex."""

_PAIRWISE_SIZE = 64  # Past this size, elimination is faster than testing each pair in a context.
_BLOCK_WORDS = 1 << 17  # The machine words of the members of one block of contexts.


def by_number(index: int) -> str:
    return f"context {index + 1}"


def check_shape(contexts: Hypergraph, name: Namer, place: Place) -> None:
    """Require that there is a context, that none is empty, and that none holds a vertex twice."""
    if not len(contexts):
        raise InputError("There are no contexts.")
    if not contexts.sizes.all():
        raise InputError(f"{place(int(np.argmin(contexts.sizes)))}: a context cannot be empty.")
    repeats = np.zeros(len(contexts), np.bool_)
    for block, table in contexts.tables():
        repeats[block] = (np.diff(np.sort(table)) == 0).any(axis=1)
    if repeats.any():
        index = int(np.argmax(repeats))
        vertex = int(np.argmax(np.bincount(contexts.context(index))))
        raise InputError(
            f"{place(index)}: {shorten(name(vertex))} appears more than once in this context."
        )


def context_hashes(contexts: Hypergraph) -> gf2.Packed:
    """A hash of each context, whatever the order of its members."""
    salt = mixed(np.arange(1, contexts.vertices + 1, dtype=np.uint64))
    hashes = np.empty(len(contexts), np.uint64)
    for block, table in contexts.tables():
        hashes[block] = salt[table].sum(axis=1)
    return hashes


def first_copies(contexts: Hypergraph) -> Indices:
    """For each context, the first one with the same vertices."""
    hashes = context_hashes(contexts)
    ordered = np.sort(hashes)
    candidates = np.flatnonzero(np.isin(hashes, ordered[1:][ordered[1:] == ordered[:-1]]))
    first = np.arange(len(contexts), dtype=np.int32)
    if len(candidates):
        # Equal hashes only pick the candidates, whose members are then compared. This budget puts
        # all those of one size in one block.
        for block, table in contexts.select(candidates).tables(len(contexts.members)):
            classes = gf2.row_classes(np.sort(table).astype(np.uint64))
            first_of_class = candidates[block][np.unique(classes, return_index=True)[1]]
            first[candidates[block]] = first_of_class[classes]
    return first


def are_repeated(contexts: Hypergraph) -> Bits:
    """Which contexts have the vertices of another. In a parity system, the signs then differ."""
    first = first_copies(contexts)
    repeated: Bits = np.bincount(first, minlength=len(first))[first] > 1
    return repeated


def without_repeats(first: Indices, place: Place, account: Account = AT_ONCE) -> Indices | None:
    """The contexts to keep, with a warning, or None if none is repeated."""
    repeated = first != np.arange(len(first))
    if not repeated.any():
        return None
    index, others = int(np.argmax(repeated)), int(repeated.sum()) - 1
    more = f" {others:,} more repeated {plural('context', others)} likewise." if others else ""
    account.ignore(
        f"{counted(others + 1, 'repeated context')}, from {place(index)}",
        f"{place(index)}: this context repeats {place(int(first[index]))}, and counts once.{more}",
    )
    return np.flatnonzero(~repeated)


def context_signs(contexts: Hypergraph, words: Words) -> Bits:
    """Which contexts are negative, given that each one commutes and multiplies to a sign."""
    negative = np.empty(len(contexts), np.bool_)
    for block, table in _tables(contexts, words):
        negative[block] = _products(words, table)[1] == 2
    return negative


def checked_signs(contexts: Hypergraph, words: Words, place: Place) -> Bits:
    """Which contexts are negative. Refuses the first that is not a context."""
    negative = np.empty(len(contexts), np.bool_)
    broken = np.empty(len(contexts), np.bool_)
    for block, table in _tables(contexts, words):
        product, power = _products(words, table)
        negative[block] = power == 2
        is_sign = product.is_identity()
        broken[block] = ~is_sign
        broken[block[is_sign]] = _anticommuting(words, table[is_sign])
    if broken.any():
        index = int(np.argmax(broken))
        raise InputError(f"{place(index)}: {_fault(words[contexts.context(index)])}")
    return negative


def mixed(values: gf2.Packed) -> gf2.Packed:
    """A hash of each value. The factor is 2^64 over the golden ratio, and products wrap around."""
    for _ in range(3):
        values = (values ^ (values >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15)
    return values


def _tables(contexts: Hypergraph, words: Words) -> Iterator[tuple[Indices, Indices]]:
    """The contexts in blocks, which are smaller where the words are longer."""
    return contexts.tables(_BLOCK_WORDS // words.x.shape[1])


def _products(words: Words, table: Indices) -> tuple[Words, Indices]:
    """The product of each row, and its power of i, by multiplying neighbours in rounds."""
    factors = words[table.T]
    power = np.zeros(len(table), np.int64)
    while len(factors) > 1:
        paired = len(factors) - len(factors) % 2
        pairs, phase = factors[0:paired:2].times(factors[1:paired:2])
        power += phase.sum(axis=0, dtype=np.int64)
        last = factors[paired:]
        factors = Words(words.qubits, np.vstack([pairs.x, last.x]), np.vstack([pairs.z, last.z]))
    return Words(words.qubits, factors.x[0], factors.z[0]), power & 3


def _anticommuting(words: Words, table: Indices) -> Bits:
    """Which rows hold an anticommuting pair, given that their products are signs.

    The last word is then the product of the others, and commutes with them if they all do.
    """
    if table.shape[1] > _PAIRWISE_SIZE:
        return np.array([relabel(words[row]).minimal.qubits > 0 for row in table], np.bool_)
    factors = words[table.T[:-1]]
    found = np.zeros(len(table), np.bool_)
    for k in range(1, len(factors)):
        found |= factors[:k].anticommute(factors[k : k + 1]).any(axis=0)
    return found


def _fault(context: Words) -> str:
    """Why these words are not a context."""
    product, power = _products(context, np.arange(len(context))[None, :])
    # Testing many words is slow, so where the product is wrong anyway only the first are tested.
    tested = context if product.is_identity()[0] else context[:_PAIRWISE_SIZE]
    # Algorithm 1 gives the identity to exactly the words that commute with all the others.
    labels = relabel(tested).minimal
    if labels.qubits:
        first = int(np.argmin(labels.is_identity()))
        second = int(np.argmax(labels.anticommute(labels[first : first + 1])))
        pair = " and ".join(shorten(context.string(k)) for k in (first, second))
        return f"{pair} anticommute, so they cannot share a context."
    word = PHASES[power[0]] + shorten(product.string(0))
    return f"the product of this context is {word}, but must be plus or minus the identity."
