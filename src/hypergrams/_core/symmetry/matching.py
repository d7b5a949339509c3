"""Checking that a map of vertices is an isomorphism, and transferring assignments along it."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._algebra.symplectic import relabel, transfer_signs
from hypergrams._algebra.words import Words
from hypergrams._core import rules
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.hypergraph import Hypergraph, ParitySystem
from hypergrams._core.lines import LineSet


@dataclass(frozen=True, eq=False)
class Matching:
    """Vertex v of the source is vertex `image[v]` of the target, negated where `flips[v]`."""

    image: Indices
    flips: Bits

    def transfer(self, minus: Bits) -> Bits:
        """Lemma 4: the assignment of the target that satisfies the same contexts."""
        transferred = np.empty_like(minus)
        transferred[self.image] = minus ^ self.flips
        return transferred

    def moved_contexts(self, system: ParitySystem) -> Indices:
        """For a symmetry of the system: where each context goes, with its sign."""
        found = counterparts(system, system, self.image)
        assert found is not None
        # Of a context that has both signs, the copy with the right one is taken.
        first, other = rules.first_copies(system), np.arange(len(system))
        seconds = np.flatnonzero(first != other)
        other[seconds], other[first[seconds]] = first[seconds], seconds
        return np.where(
            system.negative[found] == system.unsatisfied(self.flips), found, other[found]
        )


def match(source: ConfigurationData, target: ConfigurationData, image: Indices) -> Matching | None:
    """The matching, if `image` keeps H, G and the weights; otherwise None.

    A parity system has no G. There, some flips of vertices must turn one's signs into the other's.
    """
    if (source.vertices, source.context_count) != (target.vertices, target.context_count):
        return None
    if source.unit != target.unit:
        return None
    if not np.array_equal(np.sort(image), np.arange(source.vertices)):
        return None
    if source.words is None or target.words is None:
        return _match_signs(source.system, target.system, image)
    assert source.relabelling is not None
    words = target.words[image]
    if words.same(source.words):
        flips = np.zeros(len(image), np.bool_)
    # Algorithm 1's labels depend on G alone, and determine it.
    elif relabel(words).minimal.same(source.relabelling.minimal):
        flips = transfer_signs(source.words, words)
    else:
        return None
    return Matching(image, flips) if _keeps_contexts(source, target, image) else None


def match_by_name(source: ConfigurationData, target: ConfigurationData) -> Matching | None:
    """The matching of each observable with its namesake: one configuration in another order."""
    position = {str(name): vertex for vertex, name in enumerate(target.observables)}
    image = np.array([position.get(str(name), -1) for name in source.observables])
    return match(source, target, image)


def counterparts(source: Hypergraph, target: Hypergraph, image: Indices) -> Indices | None:
    """The context of the target that each one of the source becomes; None if one has none."""
    both = Hypergraph(
        target.vertices,
        np.concatenate([target.offsets, source.offsets[1:] + target.offsets[-1]]),
        np.concatenate([target.members, image[source.members]]),
    )
    first = rules.first_copies(both)
    found = first[len(target) :]
    if not (found < len(target)).all():
        return None
    seconds = np.flatnonzero(first[: len(target)] != np.arange(len(target)))
    if len(seconds):
        # A parity system may have a context twice, once with each sign. Both go to both.
        other_copy = np.arange(len(target))
        other_copy[first[seconds]] = seconds
        is_second = np.ones(len(found), np.bool_)
        is_second[np.unique(found, return_index=True)[1]] = False
        found = np.where(is_second, other_copy[found], found)
    return found


def _keeps_contexts(source: ConfigurationData, target: ConfigurationData, image: Indices) -> bool:
    """Given that both have as many contexts, all distinct."""
    if isinstance(source, ImpliedConfiguration) and isinstance(target, ImpliedConfiguration):
        ours, theirs = source.lines.words, target.lines.words[image]
        if ours.same(theirs) or relabel(ours).faithful.same(relabel(theirs).faithful):
            return True
    if isinstance(target, ImpliedConfiguration):
        return _are_lines(source.system, target.lines, image)
    if isinstance(source, ImpliedConfiguration):
        return _are_lines(target.system, source.lines, np.argsort(image))
    return _counterparts_of_equal_weight(source.system, target.system, image) is not None


def _are_lines(system: ParitySystem, lines: LineSet, image: Indices) -> bool:
    """Whether `image` takes every context to an implied line, whose weight is always 1."""
    if system.weights is not None or (system.sizes != 3).any():
        return False
    a, b, c = lines.points[image][system.members].reshape(-1, 3).T
    left, right = (Words.from_points(lines.qubits, points) for points in (a, b))
    return not (a ^ b ^ c).any() and not left.anticommute(right).any()


def _counterparts_of_equal_weight(
    source: ParitySystem, target: ParitySystem, image: Indices
) -> Indices | None:
    found = counterparts(source, target, image)
    if found is None or (source.weights is None and target.weights is None):
        return found
    kept = np.array_equal(source.context_weights(), target.context_weights()[found])
    return found if kept else None


def _match_signs(source: ParitySystem, target: ParitySystem, image: Indices) -> Matching | None:
    found = counterparts(source, target, image)
    if found is None:
        return None
    ours, theirs = source.context_weights(), target.context_weights()
    first = rules.first_copies(source)
    seconds = np.flatnonzero(first != np.arange(len(source)))
    firsts = first[seconds]
    # Of a context with both signs, each copy must go to one of its own weight.
    crossed = ours[firsts] != theirs[found[firsts]]
    one, other = firsts[crossed], seconds[crossed]
    found[one], found[other] = found[other], found[one]
    if len(np.unique(found)) < len(found) or not np.array_equal(ours, theirs[found]):
        return None
    # If both have the same weight, one of them is violated whatever is flipped.
    matters = np.ones(len(source), np.bool_)
    tied = ours[firsts] == ours[seconds]
    matters[firsts[tied]] = matters[seconds[tied]] = False
    differing = (source.negative ^ target.negative[found])[matters]
    flips = gf2.solve(source.select(np.flatnonzero(matters)).rows(), differing.tolist())
    return None if flips is None else Matching(image, gf2.bits(flips, len(image)))
