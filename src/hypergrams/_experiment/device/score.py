"""An inequality, evaluated on measured counts."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from hypergrams._base.errors import warn
from hypergrams._base.wording import option
from hypergrams._core.configuration import Weight
from hypergrams._core.experiment import Answers, Correlation, Tally
from hypergrams._experiment.device import signalling, significance
from hypergrams._experiment.device.experiment import Experiment
from hypergrams._experiment.device.questions import GameTest
from hypergrams._experiment.device.signalling import Marginal

_FAR_MORE_OFTEN = Fraction(1, 10)  # A difference between two chances to win.
_TOO_MANY_ERRORS = 3  # Standard errors, above the quantum bound.


@dataclass(frozen=True, kw_only=True)
class Score:
    """An experiment against the inequality chi <= contexts - 2 * degree.

    Attributes:
        chi: The sum over the contexts of the sign times the mean product of the outcomes, each
            times its weight if there are weights. In a Bell test it is the sum of the terms, and
            the two bounds are those of `bell`.
        standard_error: Of `chi`, from the sample variances. It is 0 if no shot failed, and None
            for means that came without errors.
        noncontextual_bound: contexts - 2 * lower, from the proved bound on the degree alone.
        quantum_bound: The number of contexts, or their total weight: chi without noise. It is
            None for a parity system that is not known to be satisfiable.
        violates: Whether `chi` exceeds `noncontextual_bound`; `p_value` says how surely.
        p_value: At most this is the chance of so high a chi in a noncontextual theory. It holds
            for any fixed number of independent shots; with `settings`, also against memory of
            earlier settings. It is None where means were given, and so are the next two.
        sigmas: `p_value` as standard deviations of a normal distribution, one-sided.
        shots: In all the circuits together.
        correlations: The terms of `chi`, one for each circuit, before any weights.
        win_rate: For a game, the chance of winning. `chi` is then the same, its two bounds are the
            classical and the quantum value, and `correlations` has the share won of each question.
        signalling: Whether an observable's mean depends on its context, or a player's on the
            other's question, at the level 0.01. It is None without single outcomes to compare.
        bit_order: How single outcomes were read: "qiskit", "stim" or "mixed"; None without any.
        settings: How many were drawn; None if each was run once. `chi` is then an estimate.

    >>> import hypergrams
    >>> positive, negative = {"+": 950, "-": 50}, {"+": 50, "-": 950}
    >>> found = hypergrams.score("square", [positive] * 5 + [negative])
    >>> round(found.chi, 2), found.noncontextual_bound, found.violates, found.shots
    (5.4, 4, True, 6000)
    """

    chi: float
    standard_error: float | None
    noncontextual_bound: Weight
    quantum_bound: Weight | None
    violates: bool
    p_value: float | None
    sigmas: float | None
    shots: int | None
    correlations: tuple[float, ...] = field(repr=False)
    win_rate: float | None = None
    signalling: bool | None = None
    bit_order: str | None = None
    settings: int | None = None
    _basis: object = field(default=None, repr=False, compare=False)


def with_basis(score: Score, basis: object) -> Score:
    """With the result, game or Bell sum whose bound it was held against, for the report."""
    return replace(score, _basis=basis)


def basis_of(score: Score) -> Any:
    return score._basis


def evaluate(
    experiment: Experiment, measured: Sequence[Any], classical: Weight, quantum: Weight | None
) -> Score:
    """The score of what was measured in each circuit, against a proved classical bound."""
    if isinstance(measured[0], Correlation):
        return _from_means(experiment, measured, classical, quantum)
    if not isinstance(experiment, GameTest):
        return _from_tallies(experiment, measured, classical, quantum)
    answers: list[Answers] = list(measured)
    tallies = list(map(experiment.tally, experiment.settings, answers))
    won = _score(experiment, _failing(experiment, _shares(tallies)))
    # A better reading is only mentioned: one chosen after the data would void the p-value.
    for reading, others in experiment.other_readings(answers):
        otherwise = _score(experiment, _failing(experiment, _shares(others)))
        if otherwise > won + _FAR_MORE_OFTEN:
            warn(
                f"These counts win {float(won):.4f}, and {reading} they would win"
                f" {float(otherwise):.4f}. {_order_advice(_order(tallies))}"
            )
    return _from_tallies(experiment, tallies, classical, quantum)


def _from_means(
    experiment: Experiment,
    correlations: Sequence[Correlation],
    classical: Weight,
    quantum: Weight | None,
) -> Score:
    shares = [(1 - own.mean) / 2 for own in correlations]
    variances = [(own.error / 2) ** 2 for own in correlations if own.error is not None]
    return _from_shares(experiment, shares, variances, classical, quantum)


def _from_tallies(
    experiment: Experiment, tallies: Sequence[Tally], classical: Weight, quantum: Weight | None
) -> Score:
    shares, shots = _shares(tallies), [tally.shots for tally in tallies]
    variances = [own.failed * (own.shots - own.failed) / own.shots**3 for own in tallies]
    failing, least = _failing(experiment, shares), experiment.least_failing(classical)
    if experiment.draw is None:
        log_p = significance.log_p_value(failing, least, _weights(experiment), shots)
    else:
        total = experiment.total_weight
        log_p = significance.log_p_value_with_memory(
            failing / total * len(shots), least / total, shots
        )
    order = _order(tallies)
    return replace(
        _from_shares(experiment, shares, variances, classical, quantum),
        p_value=significance.p_value(log_p),
        sigmas=significance.sigmas(log_p),
        shots=sum(shots),
        signalling=_warn_of_signalling(experiment, tallies, order),
        bit_order=order,
    )


def _from_shares(
    experiment: Experiment,
    shares: Sequence[Fraction],
    variances: Sequence[float],
    classical: Weight,
    quantum: Weight | None,
) -> Score:
    """From the share of each circuit's shots that failed, and those variances that are known."""
    chi, error = _score(experiment, _failing(experiment, shares)), None
    if experiment.draw is not None:
        # The spread of the shares holds both the luck of the draw and that of the shots.
        spread = statistics.pstdev(map(float, shares)) / math.sqrt(len(shares))
        error = spread * float(experiment.total_weight * experiment.step)
    elif len(variances) == len(shares):
        terms = zip(_weights(experiment), variances, strict=True)
        error = math.sqrt(math.fsum(w**2 * v for w, v in terms)) * float(experiment.step)
    if quantum is not None and chi - quantum > _TOO_MANY_ERRORS * (error or 0):
        warn(
            f"The score {float(chi):.4f} is above {float(quantum):.4f}, which is the most in"
            " quantum theory. Check the signs, and that these are the counts of this experiment."
        )
    return Score(
        chi=float(chi),
        standard_error=error,
        noncontextual_bound=classical,
        quantum_bound=quantum,
        violates=chi > classical,
        p_value=None,
        sigmas=None,
        shots=None,
        correlations=tuple(float(experiment.correlation(share)) for share in shares),
        win_rate=float(chi) if isinstance(experiment, GameTest) else None,
        settings=experiment.draw and experiment.draw.settings,
    )


def _shares(tallies: Sequence[Tally]) -> list[Fraction]:
    """In fractions, so that rounding never decides whether a bound is exceeded."""
    return [Fraction(tally.failed, tally.shots) for tally in tallies]


def _weights(experiment: Experiment) -> Sequence[int]:
    """Of each circuit. A draw has applied the weights already."""
    if experiment.draw is None and experiment.weights is not None:
        return experiment.weights
    return [1] * len(experiment.settings)


def _failing(experiment: Experiment, shares: Sequence[Fraction]) -> Fraction:
    """The sum over all the settings of the weight times the share that failed, or its estimate."""
    numerators: Counter[int] = Counter()  # By denominator, since adding fractions is slow.
    for weight, share in zip(_weights(experiment), shares, strict=True):
        numerators[share.denominator] += weight * share.numerator
    total = sum((Fraction(above, below) for below, above in numerators.items()), Fraction())
    return total if experiment.draw is None else total * experiment.total_weight / len(shares)


def _score(experiment: Experiment, failing: Fraction) -> Fraction:
    return experiment.highest - experiment.step * failing


def _warn_of_signalling(
    experiment: Experiment, tallies: Sequence[Tally], order: str | None
) -> bool | None:
    """Whether some outcome depends on the setting. The circuits of one setting are pooled."""
    pooled: dict[int, dict[int, Marginal]] = defaultdict(dict)
    for circuit, (setting, tally) in enumerate(zip(experiment.settings, tallies, strict=True)):
        for outcome, minus in (tally.minus or {}).items():
            first, shots, earlier = pooled[outcome].get(setting, (circuit, 0, 0))
            pooled[outcome][setting] = Marginal(first, shots + tally.shots, earlier + minus)
    found = signalling.strongest(
        (experiment.outcome_name(outcome), list(own.values())) for outcome, own in pooled.items()
    )
    if found is None:
        return None
    if signalling.is_significant(found):
        warn(
            f"The outcome depends on {experiment.cause} (signalling): the mean of {found.outcome}"
            f" is {found.mean:.3f} in {experiment.name(found.circuit)}, and {found.elsewhere:.3f}"
            f" elsewhere. A classical device that does so can exceed the bound."
            f" {_order_advice(order)}"
        )
    return signalling.is_significant(found)


def _order(tallies: Sequence[Tally]) -> str | None:
    orders = {tally.order for tally in tallies} - {None}
    return "mixed" if len(orders) > 1 else next(iter(orders), None)


def _order_advice(order: str | None) -> str:
    flag = option("bit_order")
    return (
        f"The bits were read in the order '{order}'. {flag} gives that of strings in text, and in"
        " an array column k must be bit k."
    )
