"""`circuits`, `save_circuits` and `score`: running an experiment, and judging its counts."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, Literal, cast

from hypergrams._api.configuration import Configuration, unwrap_configuration
from hypergrams._api.degree import result_for
from hypergrams._api.game import Chance, Game, GameQuestion, checked_chance, game_for, without_run
from hypergrams._api.result import Result, unwrap_result
from hypergrams._api.run import Settings
from hypergrams._api.source import Source, Weights, configuration_of, refuse_options
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_path
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import BitOrder
from hypergrams._experiment import signalling
from hypergrams._experiment.circuits import build_circuits, circuit_texts, circuit_titles
from hypergrams._experiment.score import Score, basis_of, evaluate, evaluate_game, with_basis
from hypergrams._experiment.two_contexts import TwoContexts
from hypergrams._io.circuit_files import check_folder, write_circuits
from hypergrams._io.counts.tally import answers_by_circuit, tally
from hypergrams._io.files import PathLike

SIGNALLING_LEVEL = signalling.LEVEL


def circuits(
    source: Result | Source,
    *,
    to: Literal["stim", "qiskit", "qasm2", "qasm3"] = "stim",
    kind: Literal["two-contexts"] | None = None,
    same_context: Chance | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> list[Any]:
    """One circuit for each context, in their order, that measures its observables in sequence.

    Qubit q is letter q of the words, from the left; an ancilla for each observable follows. Bit k
    is the outcome of observable k, minus sign included: 0 for +1, and 1 for -1. No state is
    prepared, since the test works in any.

    Args:
        source: A result, or anything that `load` takes.
        to: "stim" for `stim.Circuit`, "qiskit" for `QuantumCircuit`, or OpenQASM text.
        kind: With "two-contexts", a circuit for each question of that `game` instead. It prepares
            the Bell pairs, and its bits are Alice's answers and then Bob's.
        same_context: As for `game`.

    >>> first = circuits("square")[0]
    >>> first.num_qubits, first.num_measurements
    (5, 3)
    """
    configuration = configuration_of(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    return build_circuits(_subject(configuration, kind, same_context), to)


def save_circuits(
    source: Result | Source,
    folder: PathLike,
    *,
    to: Literal["stim", "qasm2", "qasm3"] = "stim",
    kind: Literal["two-contexts"] | None = None,
    same_context: Chance | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> list[Path]:
    """Write `circuits` to a folder, under names that sort in the order of the contexts.

    Circuits of the same names are replaced, and nothing is deleted. So it is an error if the folder
    would keep circuits or samples of another configuration, which could be taken for this one's.

    >>> [path.name for path in save_circuits("pentagram", "circuits", to="qasm3")][:2]
    ['context-1.qasm', 'context-2.qasm']
    """
    check_path("folder", folder)
    check_folder(Path(folder))
    loaded = configuration_of(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    subject = _subject(loaded, kind, same_context)
    return write_circuits(folder, circuit_texts(subject, to), to, circuit_titles(subject))


def score(
    source: Result | Game | Source,
    counts: Any,
    *,
    kind: Literal["two-contexts"] | None = None,
    same_context: Chance | None = None,
    bit_order: BitOrder | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Game | Result | PathLike | None = None,
    monitor: Monitor | None = None,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Score:
    """Evaluate the inequality on what a device or a simulator returned for `circuits`.

    Args:
        source: A result, or anything that `load` takes, whose degree is then computed; or the
            `Game` of two contexts that was played.
        kind: With "two-contexts", the counts are of that game, whose value is then computed.
        same_context: As for `game`.
        counts: A file, a folder, or a Qiskit result; or the outcomes of each context, as a list in
            their order or a mapping from contexts or circuit names. Outcomes are a dictionary of
            counts by bit string, an array of Stim's samples, or `{"+": plus, "-": minus}` for the
            counts of the two products. A shot may also be a single bit, its parity. Without counts,
            `{"mean": mean, "error": error}` gives the mean product with its standard error.
        bit_order: Of bit strings in text: "qiskit", the default, has bit 0 last, and "stim" first.
            Arrays, Qiskit's objects and Stim's `.01` files have their own order.
        time_limit: With `seed`, `threads`, `save`, `start` and `monitor`, as for `degree`.

    >>> import hypergrams
    >>> samples = [c.compile_sampler(seed=1).sample(100) for c in hypergrams.circuits("square")]
    >>> found = score("square", samples)
    >>> found.chi, found.noncontextual_bound, found.violates, round(found.sigmas, 1)
    (6.0, 4, True, 14.5)
    """
    settings = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )
    if isinstance(source, Game):
        if source.kind != "two-contexts":
            raise InputError("Only the game of two contexts has circuits, and so counts to score.")
        if (
            same_context is not None
            and _chance("two-contexts", same_context) != source.same_context
        ):
            raise InputError(f"This game has another {option('same_context')}.")
        _chance(kind, None)
        options = {"graph": graph, "contexts": contexts, "format": format, "weights": weights}
        refuse_options(options | {"complement": complement}, "A game is read already")
        kind, same_context = "two-contexts", source.same_context
    if bit_order not in (None, "qiskit", "stim"):
        raise InputError(f"{option('bit_order')} takes qiskit or stim, not '{shorten(bit_order)}'.")
    read = partial(
        configuration_of,
        source.configuration if isinstance(source, Game) else source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    if (chance := _chance(kind, same_context)) is not None:
        return _score_game(source, read, chance, counts, bit_order, settings)
    measured = []

    def read_both() -> Configuration:
        """Bad counts are refused before any degree is computed."""
        configuration = read()
        data = unwrap_configuration(configuration)
        measured.append(tally(data, counts, bit_order, lambda: circuit_titles(data)))
        return configuration

    result = result_for(_read_first(source, counts), read_both, settings)
    return with_basis(evaluate(unwrap_result(result), measured[0]), result)


def bounds_behind(found: Score) -> Result | Game:
    """The bounds that the counts were held against."""
    return cast(Result | Game, basis_of(found))


def _score_game(
    source: Any,
    read: Callable[[], Configuration],
    chance: Fraction,
    counts: Any,
    bit_order: BitOrder | None,
    settings: Settings,
) -> Score:
    measured = []

    def read_both() -> tuple[Configuration, TwoContexts]:
        configuration = read()
        rules = TwoContexts(unwrap_configuration(configuration), chance)
        widths = [rules.width(question) for question in rules.questions]
        answers = answers_by_circuit(widths, counts, bit_order, lambda: circuit_titles(rules))
        measured.append((rules, answers))
        return configuration, rules

    def ask() -> GameQuestion:
        return GameQuestion(*read_both())

    if isinstance(source, Game):
        read_both()
        played = without_run(source, settings)
    else:
        played = game_for(_read_first(source, counts), ask, chance, settings)
    rules, answers = measured[0]
    found = evaluate_game(rules, played.upper, 1 if played.quantum_value else None, answers)
    return with_basis(found, played)


def _read_first(source: Any, counts: Any) -> Any:
    """What the run is told that it reads. An iterator must be read on the caller's thread."""
    return counts if isinstance(counts, Iterator) and not isinstance(source, Result) else source


def _chance(kind: object, same_context: object) -> Fraction | None:
    if kind not in (None, "two-contexts"):
        raise InputError(f"Here {option('kind')} takes only two-contexts, not '{shorten(kind)}'.")
    return checked_chance(kind, same_context)


def _subject(
    configuration: Configuration, kind: object, same_context: object
) -> ConfigurationData | TwoContexts:
    """What the circuits are for."""
    data, chance = unwrap_configuration(configuration), _chance(kind, same_context)
    return data if chance is None else TwoContexts(data, chance)
