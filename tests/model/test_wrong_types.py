"""An argument of the wrong type gets one of our errors, never one from deep inside."""

import inspect

import pytest

import hypergrams as hg

DOILY, WORD = hg.load("doily"), hg.Pauli("XZ")
RESULT = hg.degree("doily")
VALUES = dict(RESULT.assignment)
COUNTS = [{"+": 1, "-": 1}] * 15
WRONG = [object(), 2.5, "no such", [[object()]], {"a": object()}]
# Each call, with arguments that are right.
CALLS = {
    hg.load: ["doily"],
    hg.degree: ["doily"],
    hg.info: ["doily"],
    hg.label: ["doily"],
    hg.parity_proof: ["doily"],
    hg.structure: [RESULT],
    hg.draw: [RESULT],
    hg.game: [RESULT],
    hg.bell: ["ring:3"],
    hg.copies: ["square"],
    hg.symmetry: ["square"],
    hg.optima: ["square"],
    hg.inequality: ["square"],
    hg.game_from_arrays: [[[1]], [[[[1]]], [[[0]]]]],
    hg.reduce: ["square"],
    hg.circuits: ["doily"],
    hg.save_circuits: ["doily", "folder"],
    hg.score: [RESULT, COUNTS],
    hg.save_certificate: [RESULT, "new.json"],
    hg.load_certificate: ["doily.json"],
    hg.verify: ["doily.json"],
    hg.transfer: [RESULT, "doily"],
    hg.transfer_assignment: [VALUES, "doily", "doily"],
    hg.search_gram: ["square"],
    hg.search_graphs: [["Bg"]],
    hg.load_finds: ["missing.db"],
    hg.Pauli: ["XZ"],
    hg.Pauli.from_psi: [[0, 1]],
    WORD.commutes: [WORD],
    WORD.symplectic: [WORD],
    WORD.tensor: [WORD],
    hg.Configuration: [[["XX", "YY", "ZZ"]]],
    hg.Configuration.from_observables: [["XX", "YY", "ZZ"], "lines"],
    hg.Configuration.from_signs: [[[1, 2]], [1]],
    hg.Configuration.from_check_matrix: [[[1, 1]], [1]],
    DOILY.violations: [VALUES],
    DOILY.satisfied: [VALUES],
    DOILY.unsatisfied: [VALUES],
    DOILY.tensor: [DOILY],
    hg.Hypergram: [[[1, 2, 3]]],
    hg.Hypergram.from_sets: [[1, 2, 3], [[1, 2, 3]]],
    hg.Hypergram.from_configuration: [DOILY],
}
# These take any value as true or false; and a text is a path or an address, which may be new.
FLAGS = {
    "cheapest",
    "complement",
    "group",
    "hyperplanes",
    "legend",
    "symmetric",
    "up_to_isomorphism",
}


@pytest.mark.filterwarnings("ignore::hypergrams.InputWarning")
@pytest.mark.parametrize("function", CALLS, ids=lambda function: function.__qualname__)
def test_each_argument(function):
    hg.save_certificate(RESULT, "doily.json")
    signature = inspect.signature(function)
    right = signature.bind(*CALLS[function]).arguments
    failures = []
    for name in signature.parameters.keys() - FLAGS:
        for wrong in WRONG:
            is_new_path = name in ("path", "folder", "save", "certificate", "store", "scheduler")
            if (isinstance(wrong, str) and is_new_path) or (
                wrong == 2.5 and name in ("time_limit", "allowance", "memory")
            ):
                continue
            try:
                function(**right | {name: wrong})
            except hg.InputError:
                continue
            except Exception as error:
                failures.append(f"{name}={wrong!r}: {error!r}")
            else:
                failures.append(f"{name}={wrong!r} is accepted")
    assert not failures, "\n".join(failures)


def test_the_message_names_the_type():
    with pytest.raises(TypeError, match="number of seconds, not the str '10'"):
        hg.degree("doily", time_limit="10")
    with pytest.raises(TypeError, match="assignment is a dictionary"):
        DOILY.violations([1] * 15)


def test_every_function_that_takes_a_source_takes_the_options_that_read_it():
    functions = [getattr(hg, name) for name in hg.__all__ if name.islower()]
    takers = [f for f in functions if {"source", "target"} & {*inspect.signature(f).parameters}]
    assert len(takers) > 15
    for function in set(takers) - {hg.search_evolve, hg.bell}:
        options = {"contexts", "format", "graph", "complement", "weights"}
        assert options <= set(inspect.signature(function).parameters), function
    assert hg.degree(list(DOILY.observables), contexts="lines").degree == 3
    with pytest.raises(hg.InputError, match="contexts= does not apply"):
        hg.game(RESULT, contexts="all")


def test_an_interval_has_no_degree():
    with pytest.raises(ValueError, match="1 <= degree <= 3"):
        _ = hg.degree("doily", provers=["parity"], steps=5).degree
