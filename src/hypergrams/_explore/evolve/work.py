"""The steps of the evolution that run on the workers: a move, or the proof of a candidate."""

from dataclasses import replace

from hypergrams._algebra import gf2
from hypergrams._base.running import ShouldStop
from hypergrams._explore.evolve.estimate_kernel import estimate
from hypergrams._explore.evolve.moves import Moves
from hypergrams._explore.evolve.trial import Trial
from hypergrams._explore.find import FindData, ProfileTable, matched
from hypergrams._explore.proving import proved
from hypergrams._explore.step import Outcome
from hypergrams._solve.provers.exhaustion import LARGE_RANK

# A proof exhausts 2^rank assignments. Up to this rank the move does that itself. Up to LARGE_RANK
# the trial becomes a candidate, and above that it is dropped.
_PROVED_AT_ONCE_RANK = 24


def make_move(
    moves: Moves, move: str, parents: list[FindData], front: ProfileTable, should_stop: ShouldStop
) -> Outcome:
    """Call this method of `moves`, and keep the trials whose estimates would reach the front."""
    outcome = Outcome()
    for trial in getattr(moves, move)(*map(Trial.of, parents)):
        if should_stop():
            break
        if not len(trial.contexts):
            continue
        outcome.examined += 1
        degree = estimate(trial.words, trial.contexts, moves.kernel_seed())
        if degree == 0:
            continue
        find = replace(trial.to_find(), upper=degree)
        profile = find.profile_with(degree)
        if not moves.limits.allow(profile) or matched(profile, front):
            continue
        if (find_rank := rank(find)) <= _PROVED_AT_ONCE_RANK:
            outcome.finds.append(proved(find, should_stop, _PROVED_AT_ONCE_RANK))
        elif find_rank <= LARGE_RANK:
            outcome.candidates.append(find)
    outcome.examined += moves.examined
    return outcome


def prove_candidate(candidate: FindData, should_stop: ShouldStop) -> Outcome:
    return Outcome(finds=[proved(candidate, should_stop, LARGE_RANK)])


def rank(find: FindData) -> int:
    """The rank of its incidence matrix H over GF(2)."""
    return len(gf2.span(find.hypergraph.rows()))
