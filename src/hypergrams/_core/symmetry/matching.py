"""Checking that a map of vertices is an isomorphism, and carrying assignments along it."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.symplectic import relabel, transfer_signs
from hypergrams._algebra.words import Words
from hypergrams._core import rules
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.lines import LineSet


@dataclass(frozen=True, eq=False)
class Matching:
    """Vertex v of the source is vertex `image[v]` of the target, negated where `flips[v]`."""

    image: Indices
    flips: Bits

    def carry(self, minus: Bits) -> Bits:
        """Lemma 4: the assignment of the target that satisfies the same contexts."""
        carried = np.empty_like(minus)
        carried[self.image] = minus ^ self.flips
        return carried


def match(source: Configuration, target: Configuration, image: Indices) -> Matching | None:
    """The matching, if `image` keeps both H and G; for a parity system, the signs up to flips."""
    if (source._vertices, len(source.contexts)) != (target._vertices, len(target.contexts)):
        return None
    if not np.array_equal(np.sort(image), np.arange(source._vertices)):
        return None
    if source._relabelled is None or target._words is None:
        return _match_signs(source, target, image)
    assert source._words is not None
    words = target._words[image]
    if words.same(source._words):
        flips = np.zeros(len(image), np.bool_)
    # Algorithm 1's labels depend on G alone, and determine it.
    elif relabel(words)[0].same(source._relabelled[0]):
        flips = transfer_signs(source._words, words)
    else:
        return None
    return Matching(image, flips) if _same_contexts(source, target, image) else None


def match_by_name(source: Configuration, target: Configuration) -> Matching | None:
    """The matching of each observable with its namesake: one configuration in another order."""
    position = {str(name): vertex for vertex, name in enumerate(target.observables)}
    image = np.array([position.get(str(name), -1) for name in source.observables])
    return match(source, target, image)


def _same_contexts(source: Configuration, target: Configuration, image: Indices) -> bool:
    """Given that both have as many contexts, all distinct."""
    if source._implied is not None and target._implied is not None:
        ours, theirs = source._implied.words, target._implied.words[image]
        if ours.same(theirs) or relabel(ours)[1].same(relabel(theirs)[1]):
            return True
    if target._implied is not None:
        return _are_lines(source._system, target._implied, image)
    if source._implied is not None:
        return _are_lines(target._system, source._implied, np.argsort(image))
    return counterparts(source._system, target._system, image) is not None


def _are_lines(contexts: Hypergraph, lines: LineSet, image: Indices) -> bool:
    if (contexts.sizes != 3).any():
        return False
    a, b, c = lines.points[image][contexts.members].reshape(-1, 3).T
    left, right = (Words.from_points(lines.qubits, points) for points in (a, b))
    return not (a ^ b ^ c).any() and not left.anticommute(right).any()


def counterparts(source: Hypergraph, target: Hypergraph, image: Indices) -> Indices | None:
    """The context of the target that each one of the source becomes."""
    both = Hypergraph(
        target.vertices,
        np.concatenate([target.offsets, source.offsets[1:] + target.offsets[-1]]),
        np.concatenate([target.members, image[source.members]]),
    )
    found = rules.first_copies(both)[len(target) :]
    return found if (found < len(target)).all() else None


def _match_signs(source: Configuration, target: Configuration, image: Indices) -> Matching | None:
    ours, theirs = source._system, target._system
    found = counterparts(ours, theirs, image)
    if found is None:
        return None
    flips = gf2.solve(ours.rows(), (ours.negative ^ theirs.negative[found]).tolist())
    if flips is None:
        return None
    return Matching(image, gf2.bits(flips, len(image)))
