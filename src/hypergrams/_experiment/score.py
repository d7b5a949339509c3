"""The noncontextuality inequality, evaluated on measured counts."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from hypergrams._base.errors import shorten, warn
from hypergrams._base.wording import option
from hypergrams._core.configuration import Weight
from hypergrams._core.experiment import Answers, Correlation, Measured, Tally, circuit_name
from hypergrams._core.result import ResultData
from hypergrams._core.weights import in_units
from hypergrams._experiment import signalling, significance
from hypergrams._experiment.answers import PLAYERS
from hypergrams._experiment.signalling import Marginal
from hypergrams._experiment.two_contexts import TwoContexts

_FAR_MORE_OFTEN = Fraction(1, 10)  # A difference between two chances to win.


@dataclass(frozen=True, kw_only=True)
class Score:
    """An experiment against the inequality chi <= contexts - 2 * degree.

    Attributes:
        chi: The sum over the contexts of the sign times the mean product of the outcomes, each
            times its weight if there are weights.
        standard_error: Of `chi`, from the sample variances. It is 0 if no shot failed.
        noncontextual_bound: contexts - 2 * lower, from the proved bound on the degree alone.
        quantum_bound: The number of contexts, or their total weight: chi without noise. It is
            None for a parity system that is not known to be satisfiable.
        violates: Whether `chi` exceeds `noncontextual_bound`; `p_value` says how surely.
        p_value: At most this is the chance of so high a chi in a noncontextual theory. It holds
            for any fixed number of independent shots. It is None where means were given in place of
            counts, and so are the next two.
        sigmas: `p_value` as standard deviations of a normal distribution, one-sided.
        shots: In all the contexts together.
        correlations: The terms of `chi`, one for each context, before any weights.
        win_rate: For a game, the chance of winning. `chi` is then the same, its two bounds are the
            classical and the quantum value, and `correlations` has the share won of each question.
        signalling: Whether an observable's mean depends on its context, or a player's on the
            other's question, at the level 0.01. It is None without single outcomes to compare.
        bit_order: How single outcomes were read: "qiskit", "stim" or "mixed"; None without any.

    >>> import hypergrams
    >>> positive, negative = {"+": 950, "-": 50}, {"+": 50, "-": 950}
    >>> found = hypergrams.score("square", [positive] * 5 + [negative])
    >>> round(found.chi, 2), found.noncontextual_bound, found.violates, found.shots
    (5.4, 4, True, 6000)
    """

    chi: float
    standard_error: float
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
    _basis: object = field(default=None, repr=False, compare=False)


def with_basis(score: Score, basis: object) -> Score:
    """With the result or the game whose bound it was held against, for the report."""
    return replace(score, _basis=basis)


def basis_of(score: Score) -> Any:
    return score._basis


def evaluate(result: ResultData, measured: Measured) -> Score:
    """The score of what was measured in each context, against the proved bound on the degree."""
    if means := [item for item in measured if isinstance(item, Correlation)]:
        return _from_means(result, means)
    return _from_tallies(result, [item for item in measured if isinstance(item, Tally)])


def _from_means(result: ResultData, correlations: Sequence[Correlation]) -> Score:
    configuration = result.configuration
    terms = list(zip(_units(result), correlations, strict=True))
    chi = configuration.unit * sum(weight * correlation.mean for weight, correlation in terms)
    error = math.hypot(*(weight * correlation.error for weight, correlation in terms))
    return Score(
        chi=float(chi),
        standard_error=error * float(configuration.unit),
        noncontextual_bound=result.noncontextual_bound,
        quantum_bound=_quantum_bound(result),
        violates=chi > result.noncontextual_bound,
        p_value=None,
        sigmas=None,
        shots=None,
        correlations=tuple(float(correlation.mean) for correlation in correlations),
    )


def _from_tallies(result: ResultData, tallies: Sequence[Tally]) -> Score:
    configuration = result.configuration
    found = significance.Failures(tallies, _units(result))
    log_p = found.log_p_value(result.lower)
    marginals: dict[int, list[Marginal]] = defaultdict(list)
    for context, tally in enumerate(tallies):
        for vertex, minus in (tally.minus or {}).items():
            marginals[vertex].append(Marginal(context, tally.shots, minus))
    named = ((shorten(configuration.observables[v]), own) for v, own in marginals.items())
    order = _order(tallies)
    return Score(
        chi=float(configuration.unit * (configuration.total_weight - 2 * found.total)),
        standard_error=2 * found.standard_error * float(configuration.unit),
        noncontextual_bound=result.noncontextual_bound,
        quantum_bound=_quantum_bound(result),
        violates=found.total < result.lower,
        p_value=significance.p_value(log_p),
        sigmas=significance.sigmas(log_p),
        shots=sum(t.shots for t in tallies),
        correlations=tuple(1 - 2 * tally.failed / tally.shots for tally in tallies),
        signalling=_warn_of_signalling(named, len(tallies), "context", order),
        bit_order=order,
    )


def evaluate_game(
    game: TwoContexts, classical: Fraction, quantum: int | None, answers: Sequence[Answers]
) -> Score:
    """The score of each question's shots, against a proved bound on the classical value."""
    weights, unit = in_units([question.chance for question in game.questions])
    tallies, order = _lost(game, answers), _order(answers)
    lost = significance.Failures(tallies, weights)
    log_p = lost.log_p_value((1 - classical) / unit)
    won = 1 - lost.total * unit
    # Reversing the bits exchanges the players, so the better order must never be the one scored.
    reversed_won = 1 - significance.Failures(_lost(game, answers, -1), weights).total * unit
    if reversed_won > won + _FAR_MORE_OFTEN:
        warn(
            f"These counts win {float(won):.4f}, and with their bits reversed they would win"
            f" {float(reversed_won):.4f}. {_order_advice(order)}"
        )
    return Score(
        chi=float(won),
        standard_error=lost.standard_error * float(unit),
        noncontextual_bound=classical,
        quantum_bound=quantum,
        violates=won > classical,
        p_value=significance.p_value(log_p),
        sigmas=significance.sigmas(log_p),
        shots=sum(tally.shots for tally in tallies),
        correlations=tuple(1 - tally.failed / tally.shots for tally in tallies),
        win_rate=float(won),
        signalling=_warn_of_signalling(_marginals(game, answers), len(answers), "question", order),
        bit_order=order,
    )


def _lost(game: TwoContexts, answers: Sequence[Answers], step: int = 1) -> list[Tally]:
    tallies = []
    for question, (counts, _) in zip(game.questions, answers, strict=True):
        values = {bits: [1 - 2 * int(bit) for bit in bits[::step]] for bits in counts}
        lost = sum(counts[bits] for bits in counts if not game.wins(question, values[bits]))
        tallies.append(Tally(counts.total(), lost))
    return tallies


def _marginals(game: TwoContexts, answers: Sequence[Answers]) -> list[tuple[str, list[Marginal]]]:
    """For each answer of a player to a context, its counts under each question of the other."""
    found: dict[tuple[int, int, int], list[Marginal]] = defaultdict(list)
    for index, (question, (counts, _)) in enumerate(zip(game.questions, answers, strict=True)):
        asked = [(p, c, v) for p, c in enumerate(question.contexts) for v in game.contexts[c]]
        for bit, answer in enumerate(asked):
            minus = sum(count for bits, count in counts.items() if bits[bit] == "1")
            found[answer].append(Marginal(index, counts.total(), minus))
    names = game.configuration.observables
    return [
        (f"{PLAYERS[p]}'s answer for {shorten(names[v])} of context {c + 1}", marginals)
        for (p, c, v), marginals in found.items()
    ]


def _warn_of_signalling(
    outcomes: Iterable[tuple[str, list[Marginal]]], circuits: int, noun: str, order: str | None
) -> bool | None:
    """Whether some outcome depends on its circuit, which is of a "context" or a "question"."""
    found = signalling.strongest(outcomes)
    if found is None:
        return None
    if signalling.is_significant(found):
        cause = "its context" if noun == "context" else "the other player's question"
        warn(
            f"The outcome depends on {cause} (signalling): the mean of {found.outcome} is"
            f" {found.mean:.3f} in {circuit_name(found.circuit, circuits, noun)}, and"
            f" {found.elsewhere:.3f} elsewhere. A classical device that does so can exceed the"
            f" bound. {_order_advice(order)}"
        )
    return signalling.is_significant(found)


def _order(circuits: Sequence[Tally | Answers]) -> str | None:
    orders = {circuit.order for circuit in circuits} - {None}
    return "mixed" if len(orders) > 1 else next(iter(orders), None)


def _order_advice(order: str | None) -> str:
    flag = option("bit_order")
    return (
        f"The bits were read in the order '{order}'. {flag} gives that of strings in text, and in"
        " an array column k must be bit k."
    )


def _quantum_bound(result: ResultData) -> Weight | None:
    """Pauli words satisfy every context. Without them, only an assignment can show as much."""
    configuration = result.configuration
    if configuration.qubits is None and result.upper:
        return None
    return configuration.scaled(configuration.total_weight)


def _units(result: ResultData) -> list[int]:
    weights = result.configuration.weights
    return [1] * result.configuration.context_count if weights is None else weights.tolist()
