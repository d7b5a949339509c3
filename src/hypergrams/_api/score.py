"""`score`: judging the counts of an experiment."""

from collections.abc import Iterator
from functools import cache
from typing import Any, cast

from hypergrams._api.bell import Bell
from hypergrams._api.experiment import Kind, Tested, design_of
from hypergrams._api.game import Chance
from hypergrams._api.game_value import Game
from hypergrams._api.result import Result
from hypergrams._api.run import Settings
from hypergrams._api.source import Source, Weights
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.monitor import Monitor
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.experiment import BitOrder
from hypergrams._experiment.device import signalling
from hypergrams._experiment.device.contexts import ContextualityTest
from hypergrams._experiment.device.experiment import Experiment, Readout
from hypergrams._experiment.device.questions import GameTest
from hypergrams._experiment.device.score import Score, basis_of, evaluate, with_basis
from hypergrams._experiment.device.terms import BellTest
from hypergrams._io.counts.contexts import Contexts
from hypergrams._io.counts.matching import Index, match
from hypergrams._io.counts.questions import Questions
from hypergrams._io.counts.terms import TermWords
from hypergrams._io.files import PathLike

SIGNALLING_LEVEL = signalling.LEVEL


def score(
    source: Tested,
    counts: Any,
    *,
    kind: Kind | None = None,
    same_context: Chance | None = None,
    group: bool = False,
    readout: Readout | None = None,
    settings: int | None = None,
    bit_order: BitOrder | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Game | Result | Bell | PathLike | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Score:
    """Evaluate the inequality on what a device or a simulator returned for `circuits`.

    Args:
        source: A `Result`, `Game` or `Bell`; or a source, whose classical bound is then computed.
        counts: A file, a folder, or Qiskit's result; or the outcomes of each circuit, as a list in
            their order or a mapping from their names. Outcomes are a dictionary of counts by bit
            string, an array of Stim's samples, a `cirq.Result`, or `{"+": plus, "-": minus}` for
            the counts of the two products. Without counts, `{"mean": mean, "error": error}` gives
            the mean product.
        kind: With `same_context`, `group`, `readout`, `settings` and `seed`, as for `circuits`.
        bit_order: Of bit strings in text: "qiskit", the default, has bit 0 last, and "stim" first.
            Arrays, Qiskit's objects and Stim's `.01` files have their own order.
        time_limit: With `threads`, `save`, `start` and `monitor`, as for `degree`.

    >>> import hypergrams
    >>> samples = [c.compile_sampler(seed=1).sample(100) for c in hypergrams.circuits("square")]
    >>> found = score("square", samples)
    >>> found.chi, found.noncontextual_bound, found.violates, round(found.sigmas, 1)
    (6.0, 4, True, 14.5)
    """
    solving = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )
    design = design_of(
        source,
        kind=kind,
        same_context=same_context,
        group=group,
        readout=readout,
        settings=settings,
        seed=seed,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    if bit_order not in (None, "qiskit", "stim"):
        raise InputError(f"{option('bit_order')} takes qiskit or stim, not '{shorten(bit_order)}'.")

    @cache
    def measured() -> list[Any]:
        return match(_index(design.experiment), design.experiment.listed, counts, bit_order)

    # An iterator must be read on the caller's thread, so the run is told of it.
    bound = design.bound(solving, measured, counts if isinstance(counts, Iterator) else None)
    found = evaluate(design.experiment, measured(), bound.classical, bound.quantum)
    return with_basis(found, bound.basis)


def bounds_behind(found: Score) -> Result | Game | Bell:
    """The bounds that the counts were held against."""
    return cast(Result | Game | Bell, basis_of(found))


def _index(experiment: Experiment) -> Index[Any]:
    if isinstance(experiment, GameTest):
        pairs = [question.contexts for question in experiment.rules.questions]
        return Questions(experiment.rules.configuration, pairs, experiment.width)
    if isinstance(experiment, BellTest):
        experiment.require_few()
        return TermWords(experiment.word)
    assert isinstance(experiment, ContextualityTest)
    return Contexts(experiment.configuration)
