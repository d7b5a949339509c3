"""`circuits`, `save_circuits` and `score`: running an experiment, and judging its counts."""

from pathlib import Path
from typing import Any, Literal, cast

from hypergrams._api.configuration import Configuration, unwrap_configuration
from hypergrams._api.degree import degree
from hypergrams._api.game import Chance, Game, game, two_contexts_of
from hypergrams._api.result import Result, unwrap_result
from hypergrams._api.source import Source, Weights, configuration_of
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.options import check_path
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.experiment import Answers, BitOrder, Measured
from hypergrams._experiment.circuits import build_circuits, circuit_texts, circuit_titles
from hypergrams._experiment.score import Score, evaluate, evaluate_game
from hypergrams._experiment.two_contexts import TwoContexts
from hypergrams._io.circuit_files import write_circuits
from hypergrams._io.counts.tally import answers_by_circuit, tally
from hypergrams._io.files import PathLike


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

    >>> import hypergrams
    >>> samples = [c.compile_sampler(seed=1).sample(100) for c in hypergrams.circuits("square")]
    >>> found = score("square", samples)
    >>> found.chi, found.noncontextual_bound, found.violates, round(found.sigmas, 1)
    (6.0, 4, True, 14.5)
    """
    played = source if isinstance(source, Game) else None
    if isinstance(source, Game):
        if source.kind != "two-contexts":
            raise InputError("Only the game of two contexts has circuits, and so counts to score.")
        kind, same_context = "two-contexts", source.same_context
        source = source.configuration
    configuration = configuration_of(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    if isinstance(rules := _subject(configuration, kind, same_context), TwoContexts):
        shots = read_game_counts(rules, counts, bit_order)
        played = played or game(configuration, kind="two-contexts", same_context=same_context)
        return evaluate_game(rules, played.upper, played.quantum_value, shots)
    tallies = read_counts(configuration, counts, bit_order)
    return score_tallies(source if isinstance(source, Result) else degree(configuration), tallies)


def read_counts(configuration: Configuration, counts: Any, bit_order: object) -> Measured:
    """The first half of `score`, which refuses bad counts before any degree is computed."""
    data = unwrap_configuration(configuration)
    return tally(data, counts, _checked_order(bit_order), lambda: circuit_titles(data))


def read_game_counts(rules: TwoContexts, counts: Any, bit_order: object) -> list[Answers]:
    """Likewise, for the game of two contexts."""
    widths = [rules.width(question) for question in rules.questions]
    order = _checked_order(bit_order)
    return answers_by_circuit(widths, counts, order, lambda: circuit_titles(rules))


def _checked_order(bit_order: Any) -> BitOrder | None:
    if bit_order not in (None, "qiskit", "stim"):
        raise InputError(f"{option('bit_order')} takes qiskit or stim, not '{shorten(bit_order)}'.")
    return cast(BitOrder | None, bit_order)


def _subject(
    configuration: Configuration, kind: object, same_context: object
) -> ConfigurationData | TwoContexts:
    """What the circuits are for."""
    if kind not in (None, "two-contexts"):
        raise InputError(f"Here {option('kind')} takes only two-contexts, not '{shorten(kind)}'.")
    return two_contexts_of(configuration, kind, same_context) or unwrap_configuration(configuration)


def score_tallies(result: Result, tallies: Measured) -> Score:
    """The second half of `score`."""
    return evaluate(unwrap_result(result), tallies)
