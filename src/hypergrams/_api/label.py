"""`label`: Pauli words for a source, on the fewest qubits or with few letters."""

from dataclasses import replace

from hypergrams._algebra.fewest_letters import fewest_letters
from hypergrams._api.configuration import unwrap_configuration, wrap_configuration
from hypergrams._api.labelling import Labelling, labelling_of, labelling_of_solution
from hypergrams._api.source import Source, Weights, load, subject_of
from hypergrams._base.errors import InputError
from hypergrams._base.options import check_whole
from hypergrams._base.wording import option
from hypergrams._core import rules
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData, ListedConfiguration
from hypergrams._core.graph import Graph
from hypergrams._core.labelling import shortest_separated
from hypergrams._core.solution import Solution, solve

_MOST_QUBITS = 300


def label(
    source: Source,
    *,
    cheapest: bool = False,
    seed: int = 0,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Labelling:
    """Algorithm 1: label a hypergram, a configuration or a bare graph on the fewest qubits.

    For a parity system, it gives signed words on few qubits that satisfy every equation. Raises
    NotAssignableError, with a witness, if no labelling exists.

    Args:
        source: Anything that `load` takes, or a bare graph.
        cheapest: Search instead for the labelling with the fewest letters other than I in all its
            contexts, each of which costs a gate on two qubits. The result is not proved the least.
        seed: For that search.

    >>> label([["XIII", "IXXZ", "XXXZ"], ["XIII", "IZII", "XZII"]]).minimal_qubits
    1
    """
    check_whole("seed", seed, 0)
    found = subject_of(
        source,
        complement=complement,
        graph=graph,
        contexts=contexts,
        format=format,
        weights=weights,
    )
    if cheapest:
        if isinstance(found, Graph):
            raise InputError(f"A bare graph has no letters to count. Add {option('contexts')}.")
        return _cheapest(unwrap_configuration(load(found)), seed)  # type: ignore[arg-type]
    if not isinstance(found, ConfigurationData):
        return labelling_of(found.names, found.minimal, found.separated)
    if found.relabelling is None:
        return labelling_of_solution(found.observables, solve(found))
    separated = shortest_separated(found.relabelling, lambda: found.system)
    return labelling_of(found.observables, found.relabelling.minimal, separated)


def _cheapest(data: ConfigurationData, seed: int) -> Labelling:
    if data.relabelling is None or data.words is None:
        solution = solve(data)
        found = fewest_letters(solution.words, data.degrees, seed)
        solution = Solution(found.words, solution.minus ^ found.minus)
        labelling = labelling_of_solution(data.observables, solution)
        relabelled = solution.configuration(data)
    else:
        if data.words.qubits > _MOST_QUBITS:
            raise InputError(f"{option('cheapest')} takes up to {_MOST_QUBITS} qubits.")
        # More qubits can need fewer letters, so the source's own words are a start too.
        starts = data.words, shortest_separated(data.relabelling, lambda: data.system)
        found = min(
            (fewest_letters(words, data.degrees, seed) for words in starts),
            key=lambda own: (not own.words.are_points(), own.letters, own.words.qubits),
        )
        labelling = labelling_of(data.observables, data.relabelling.minimal, found.words)
        system = replace(data.system, negative=rules.context_signs(data.system, found.words))
        relabelled = ListedConfiguration(system, found.words, data.names)
    return replace(labelling, letters=found.letters, configuration=wrap_configuration(relabelled))
