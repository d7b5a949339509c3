"""Finding cheap parity proofs of any shape, by propagation outwards from a seed context.

Contexts are *taken* one at a time. All but one of a context's new vertices become *unknowns*, and
the context gives the last as a sum of unknowns. A context with no new vertex is then an equation in
the unknowns, and equations that sum to zero make a dependency. Each sum has a *tag*, with a bit for
each taken context that went into it.
"""

from typing import NamedTuple

import numpy as np

from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._base.jit import helper, in_place
from hypergrams._solve.provers.packing.closures_kernel import Incidence, count_ones
from hypergrams._solve.provers.relaxation import Reals

_LONGEST = 128
_EQUATIONS = 30  # A trial ends once it has this many.
_BITS = 62  # Used in each integer, which so stays positive.
_TAG_WORDS = 8
_PLACES = _BITS * _TAG_WORDS
_DEAREST = 0.7  # A context of a higher price is in no cheap proof, and is never taken.


class _Queue(NamedTuple):
    """A binary heap from place 1 on. Numba takes seconds to compile `heapq` on a list."""

    distances: Reals
    entries: Indices


class _Trial(NamedTuple):
    """What a trial works on. Each leaves the first three as it found them."""

    missing: Indices  # How many of a context's vertices are not known.
    reached: Reals  # The sum of the distances of its known ones.
    is_known: Bits
    sums: Indices
    equations: Indices
    taken: Indices
    taken_prices: Reals


@helper
def _push(queue: _Queue, length: int, distance: float, entry: int) -> None:
    """Add to a queue that has this length afterwards."""
    distances, entries = queue
    place = length
    while place > 1 and distances[place >> 1] > distance:
        distances[place], entries[place] = distances[place >> 1], entries[place >> 1]
        place >>= 1
    distances[place], entries[place] = distance, entry


@helper
def _drop_first(queue: _Queue, length: int) -> None:
    """Shorten a queue that has this length before."""
    distances, entries = queue
    place = 1
    while 2 * place < length:
        child = 2 * place + (distances[2 * place + 1] < distances[2 * place])
        if distances[child] >= distances[length]:
            break
        distances[place], entries[place] = distances[child], entries[child]
        place = child
    distances[place], entries[place] = distances[length], entries[length]


@helper
def _price(tag: Indices, words: int, prices: Reals) -> float:
    price = 0.0
    for word in range(words):
        rest = tag[word]
        while rest:
            price += prices[_BITS * word + count_ones((rest & -rest) - 1)]
            rest &= rest - 1
    return price


@helper
def _cheapest_proof(
    equations: Indices, words: int, prices: Reals, costs: Reals, lists: Indices
) -> float:
    """Eliminate, cheapest equation first. Returns the least price of an odd dependency.

    A row holds a tag, then a sign, then the unknowns. The dependencies tried are those met and the
    sums of two. The tag of the cheapest is left in `lists[0]`. The other lists, and `costs`, are
    scratch space.
    """
    count, sign, unknowns = len(equations), _TAG_WORDS, _TAG_WORDS + 1
    best, tag, basis, dependencies = lists[0], lists[1], lists[2], lists[3]
    for k in range(count):
        costs[k] = _price(equations[k], words, prices)
    rank = found = 0
    for _ in range(count):
        k = 0
        for other in range(count):
            k = other if costs[other] < costs[k] else k
        costs[k] = np.inf
        for other in basis[:rank]:
            if equations[k, unknowns] ^ equations[other, unknowns] < equations[k, unknowns]:
                for word in range(unknowns + 1):
                    equations[k, word] ^= equations[other, word]
        if equations[k, unknowns]:
            basis[rank], rank = k, rank + 1
        else:
            dependencies[found], found = k, found + 1
    least = np.inf
    for k in dependencies[:found]:
        for other in dependencies[:found]:
            if equations[k, sign] and (other == k or not equations[other, sign]):
                for word in range(words):
                    tag[word] = equations[k, word] ^ (other != k) * equations[other, word]
                price = _price(tag, words, prices)
                if price < least:
                    least = price
                    for word in range(words):
                        best[word] = tag[word]
    return least


@helper
def _take(
    vertices: Indices, new: int, row: Indices, sums: Indices, is_known: Bits, unknowns: int
) -> None:
    """Add to a context's `row` the sums of its vertices. Of the `new` ones, the last gets `row`."""
    last = -1
    for vertex in vertices:
        if not is_known[vertex]:
            new, last = new - 1, vertex
            for word in range(len(row)):
                sums[vertex, word] = 0
            if new:
                sums[vertex, -1], unknowns = 1 << unknowns, unknowns + 1
        for word in range(len(row)):
            row[word] ^= sums[vertex, word]
    if last >= 0:
        for word in range(len(row)):
            sums[last, word] = row[word]


@helper
def _write_proof(tag: Indices, taken: Indices, proof: Indices) -> None:
    """List the taken contexts that the tag holds, unless they are too many."""
    size = 0
    for place in range(len(taken)):
        if (tag[place // _BITS] >> place % _BITS) & 1:
            proof[size % _LONGEST], size = taken[place], size + 1
    if size > _LONGEST:
        for place in range(_LONGEST):
            proof[place] = -1


def cheap_proofs(
    incidence: Incidence, negative: Bits, prices: Reals, seeds: Indices, penalties: Reals
) -> Indices:
    """For each seed, a parity proof that costs less than 1, as a row of contexts padded with -1.

    The next context is the one of least *distance*: its price, plus half the mean distance of its
    known vertices, plus the seed's penalty for each unknown that it brings.
    """
    contexts, vertices, entries = (
        len(negative),
        len(incidence.starts) - 1,
        len(incidence.owners) + 2,
    )
    state = _Trial(
        missing=np.diff(incidence.offsets),
        reached=np.zeros(contexts),
        is_known=np.zeros(vertices, np.bool_),
        sums=np.empty((vertices, _TAG_WORDS + 2), np.int64),
        equations=np.empty((_EQUATIONS, _TAG_WORDS + 2), np.int64),
        taken=np.empty(_PLACES, np.int64),
        taken_prices=np.empty(_PLACES),
    )
    queue = _Queue(np.empty(entries), np.empty(entries, np.int64))
    scratch = np.empty(_EQUATIONS), np.empty((4, _EQUATIONS), np.int64)
    proofs = np.full((len(seeds), _LONGEST), -1, np.int32)
    _propagate(incidence, negative, prices, seeds, penalties, state, queue, scratch, proofs)
    return proofs


@in_place
def _propagate(
    incidence: Incidence,
    negative: Bits,
    prices: Reals,
    seeds: Indices,
    penalties: Reals,
    state: _Trial,
    queue: _Queue,
    scratch: tuple[Reals, Indices],
    proofs: Indices,
) -> None:
    offsets, members, starts, owners = incidence
    missing, reached, is_known, sums, equations, taken, taken_prices = state
    costs, lists = scratch
    for trial in range(len(seeds)):
        # An entry has a context in its low half, and in the other how many vertices it then lacked.
        queue.distances[1], queue.entries[1] = 0, missing[seeds[trial]] << 32 | seeds[trial]
        waiting, places, unknowns, count = 1, 0, 0, 0
        while waiting and places < _PLACES and count < _EQUATIONS:
            distance, entry = queue.distances[1], queue.entries[1]
            _drop_first(queue, waiting)
            waiting, context, new = waiting - 1, entry & 0xFFFFFFFF, entry >> 32
            if new != missing[context] or unknowns + new - 1 > _BITS:
                continue
            row, vertices = equations[count], members[offsets[context] : offsets[context + 1]]
            for word in range(len(row)):
                row[word] = 0
            row[places // _BITS], row[_TAG_WORDS] = 1 << places % _BITS, negative[context]
            _take(vertices, new, row, sums, is_known, unknowns)
            taken[places], taken_prices[places] = context, prices[context]
            places, count, unknowns = places + 1, count + (new == 0), unknowns + max(0, new - 1)
            for vertex in vertices:
                if is_known[vertex]:
                    continue
                is_known[vertex] = True
                for other in owners[starts[vertex] : starts[vertex + 1]]:
                    missing[other] -= 1
                    reached[other] += distance
                    if other != context and prices[other] < _DEAREST:
                        penalty = penalties[trial] * max(0, missing[other] - 1)
                        known = offsets[other + 1] - offsets[other] - missing[other]
                        further = prices[other] + penalty + reached[other] / known / 2
                        waiting += 1
                        _push(queue, waiting, further, missing[other] << 32 | other)
        words = 1 + (places - 1) // _BITS
        if _cheapest_proof(equations[:count], words, taken_prices, costs, lists) < 1:
            _write_proof(lists[0], taken[:places], proofs[trial])
        _forget(incidence, taken[:places], is_known, missing, reached)


@helper
def _forget(
    incidence: Incidence, taken: Indices, is_known: Bits, missing: Indices, reached: Reals
) -> None:
    """Reset only what a trial met, so that its cost does not grow with the whole system."""
    offsets, members, starts, owners = incidence
    for context in taken:
        for vertex in members[offsets[context] : offsets[context + 1]]:
            if is_known[vertex]:
                is_known[vertex] = False
                for other in owners[starts[vertex] : starts[vertex + 1]]:
                    missing[other], reached[other] = offsets[other + 1] - offsets[other], 0.0
