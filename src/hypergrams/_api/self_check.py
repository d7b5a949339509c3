"""The check that a run makes of its own result, with the checker that `verify` uses."""

from dataclasses import replace

from hypergrams._api.question import Question
from hypergrams._base.errors import CertificateError
from hypergrams._checker.budget import Budget
from hypergrams._checker.certificate import check
from hypergrams._checker.costs import Cost
from hypergrams._checker.errors import RejectedError, TooCostlyError
from hypergrams._core.result import Bounds
from hypergrams._solve.options import Options

# In the checker's estimated seconds.
_HURRIED_ALLOWANCE = 0.1
_USUAL_ALLOWANCE = 1.5
_SHARE_OF_RUN = 0.25
_SHARE_OF_AN_EXACT_RUN = 0.5
_MOST_FOR_AN_INTERVAL = 5.0  # Such a run has usually reached its time limit already.
_GIGABYTES = 0.5


def allowance_after(
    elapsed: float, options: Options, *, stopped: bool, exact: bool = True
) -> float:
    """How much checking is cheap beside a run of this many seconds."""
    if stopped:
        return _HURRIED_ALLOWANCE
    usual = max(_HURRIED_ALLOWANCE, min(_USUAL_ALLOWANCE, _SHARE_OF_RUN * options.time_limit))
    # A run bounded by steps is reproducible, so no clock may decide whether it is checked.
    if options.steps is not None:
        return usual
    if exact:
        return max(usual, _SHARE_OF_AN_EXACT_RUN * elapsed)
    return max(usual, min(_SHARE_OF_RUN * elapsed, _MOST_FOR_AN_INTERVAL))


def is_confirmed(question: Question[object], bounds: Bounds, allowance: float) -> bool:
    """True once both bounds are checked, and False if that is too costly. Else CertificateError."""
    budget = Budget(allowance, _GIGABYTES)
    numbers, letters = question.size()
    try:
        # Writing the configuration as JSON data, and the checker's reading of each value in it.
        budget.charge(Cost("handing over", 500 * numbers + 5 * letters, 4 * letters, 40 * numbers))
        check(question.evidence(bounds), budget)
    except (TooCostlyError, MemoryError):
        return False
    except RejectedError as error:
        raise CertificateError(str(error)) from None
    return True


def without_argument(result: Bounds) -> Bounds:
    """The result with its assignment, and the lower bound 0."""
    return replace(
        result,
        lower=0,
        argument={"kind": "trivial"},
        reason="no bound, since the checker rejected the argument that was found",
        advice=None,
        runs=(*result.runs[:-1], {**result.runs[-1], "lower": 0}),
    )
