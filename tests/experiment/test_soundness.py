"""What `score` says of classical devices, whatever the form of their counts."""

import json
import warnings
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binom
from support import cli

import hypergrams as hg

CHSH = "context,sign\na c,1\na d,1\nb c,1\nb d,-1\n"
SIGNED = [["XI", "IX", "XX"], ["IZ", "-ZI", "ZZ"], ["XZ", "ZX", "YY"]]
SIGNED += [["-XI", "IZ", "XZ"], ["IX", "ZI", "ZX"], ["XX", "-ZZ", "-YY"]]
CONSTANT = [{"000": 1000}] * 5 + [{"001": 1000}]
TRIALS = 40


def strings(table, step):
    return Counter("".join(map(str, row[::step])) for row in table.astype(int).tolist())


def as_table(tables, noun):
    rows = (
        f"{noun}-{k},{bits},{count}\n"
        for k, table in enumerate(tables, 1)
        for bits, count in strings(table, -1).items()
    )
    Path("counts.csv").write_text("circuit,outcome,count\n" + "".join(rows))
    return "counts.csv"


def as_folder(tables, noun):
    Path("run").mkdir(exist_ok=True)
    for k, table in enumerate(tables, 1):
        np.savetxt(f"run/{noun}-{k}.01", table, fmt="%d", delimiter="")
    return "run"


def as_qiskit_result(tables, _):
    counts = ({hex(int(bits, 2)): n for bits, n in strings(t, -1).items()} for t in tables)
    return {"success": True, "results": [{"success": True, "data": {"counts": c}} for c in counts]}


def as_products(tables, _):
    odd = (table.sum(axis=1) % 2 for table in tables)
    return [{"+": int((bits == 0).sum()), "-": int(bits.sum())} for bits in odd]


# How each form is written from tables of shots, and the order that the user must state.
FORMS = {
    "arrays": (lambda tables, _: tables, None),
    "Qiskit's strings": (lambda tables, _: [strings(table, -1) for table in tables], None),
    "Stim's strings": (lambda tables, _: [strings(table, 1) for table in tables], "stim"),
    "table": (as_table, None),
    "folder": (as_folder, None),
    "Qiskit's result": (as_qiskit_result, None),
}
PARITY_FORMS = {
    "products": (as_products, None),
    "parities": (lambda tables, _: [t.sum(axis=1, keepdims=True) % 2 for t in tables], None),
}


@cache
def solved(name):
    Path("chsh.csv").write_text(CHSH)
    return {
        "square": lambda: hg.degree("square"),
        "signed": lambda: hg.degree(SIGNED),
        "weighted": lambda: hg.degree("square", weights=[3, 1, 2, 2, 1, 5]),
        "parity system": lambda: hg.degree("chsh.csv"),
        "game": lambda: hg.game(SIGNED, kind="two-contexts"),
        "game with repeats": lambda: hg.game("square", kind="two-contexts", same_context="1/7"),
    }[name]()


def best_answers(subject):
    """For each player, a value for each observable of each context."""
    if isinstance(subject, hg.Game):
        return [[list(answers.values()) for answers in own] for own in subject.strategies]
    contexts = subject.configuration.contexts
    return [[[subject.assignment[name] for name in context] for context in contexts]]


def classical_shots(subject, rng):
    """Shots of a random mixture of the best strategy with others near it.

    The hidden variable of a shot does not depend on its circuit.
    """
    contexts = [list(context) for context in subject.configuration.contexts]
    best = np.array(best_answers(subject)) < 0
    others = np.stack([best] * 4)
    if isinstance(subject, hg.Game):
        others[1:] ^= rng.random(others[1:].shape) < 0.1
        pairs = [(a, b) for a in range(len(contexts)) for b in range(len(contexts))]
        pairs = [(a, b) for a, b in pairs if set(contexts[a]) & set(contexts[b])]
        circuits = [[(0, a), (1, b)] for a, b in pairs if a != b or subject.same_context]
    else:
        for other in others[1:]:
            other ^= np.array(contexts) == rng.choice(subject.configuration.observables)
        if subject is solved("signed"):
            others ^= np.char.startswith(SIGNED, "-")
        circuits = [[(0, k)] for k in range(len(contexts))]
    chances = rng.dirichlet([1, 0.1, 0.1, 0.1])
    tables = []
    for circuit in circuits:
        drawn = others[rng.choice(4, size=rng.integers(1, 12), p=chances)]
        tables.append(np.hstack([drawn[:, player, context] for player, context in circuit]))
    return tables


@pytest.mark.parametrize(
    "name", ["square", "signed", "weighted", "parity system", "game", "game with repeats"]
)
@pytest.mark.filterwarnings("ignore::hypergrams.InputWarning")
def test_classical_devices_violate_no_more_often_than_the_p_value_allows(name):
    subject, rng = solved(name), np.random.default_rng(0)
    is_game = isinstance(subject, hg.Game)
    scores = []
    for _ in range(TRIALS):
        tables = classical_shots(subject, rng)
        found = {
            form: hg.score(
                subject, write(tables, "question" if is_game else "context"), bit_order=order
            )
            for form, (write, order) in (FORMS if is_game else FORMS | PARITY_FORMS).items()
        }
        assert len({(score.chi, score.p_value) for score in found.values()}) == 1, found
        assert len({found[form].signalling for form in FORMS}) == 1
        scores.append(found["arrays"])
    assert max(score.chi for score in scores) >= scores[0].noncontextual_bound - 1e-9
    for level in 0.01, 0.1, 0.5, 0.9:
        assert sum(score.p_value <= level for score in scores) <= binom.isf(1e-4, TRIALS, level)
    assert sum(score.signalling for score in scores) <= binom.isf(1e-4, TRIALS, 0.01)


@pytest.mark.parametrize("form", FORMS)
def test_a_local_strategy_is_never_scored_with_its_players_exchanged(form):
    """Reversed, the bits let each player see the other's question, and every shot wins."""
    game = hg.game("square", kind="two-contexts")
    samples = [
        c.compile_sampler(seed=1).sample(1) for c in hg.circuits("square", kind="two-contexts")
    ]
    write, order = FORMS[form]
    counts = write([np.fliplr(table).repeat(500, axis=0) for table in samples], "question")
    with pytest.warns(hg.InputWarning) as caught:
        found = hg.score(game, counts, bit_order=order)
    assert "with their bits reversed they would win 1.0000" in str(caught[0].message)
    assert (found.violates, found.p_value) == (False, 1)
    assert found.bit_order == ("stim" if form in ("arrays", "folder") else order or "qiskit")


def test_typed_outcomes_refuse_the_other_order():
    from qiskit.result import Counts

    arrays = [np.zeros((2, 3), bool)] * 6
    typed = {"qiskit": arrays, "stim": [Counts({"000": 2})] * 6}
    for order, counts in [*typed.items(), ("stim", as_qiskit_result(arrays, ""))]:
        with pytest.raises(hg.InputError, match=r"entry 1: .* only for bit strings in text"):
            hg.score(solved("square"), counts, bit_order=order)
    with pytest.raises(hg.InputError, match="takes qiskit or stim"):
        hg.score(solved("square"), arrays, bit_order="big")


def test_outcomes_that_depend_on_the_context_are_reported():
    Path("counts.json").write_text(json.dumps(CONSTANT))
    run = cli("score", "square", "counts.json")
    assert "the mean of XX is -1.000 in context-6, and 1.000 elsewhere" in run.err
    assert "does not rule out a classical device" in run.out
    assert "Qiskit's: bit 0 is last" in run.out
    run = cli("score", "square", "counts.json", "--bit-order", "stim", "--json")
    assert (run.json["signalling"], run.json["bit_order"]) == (True, "stim")
    assert "the mean of YY" in run.err


def test_answers_that_depend_on_the_other_question_are_reported():
    circuits = hg.circuits("square", kind="two-contexts")
    tables = [c.compile_sampler(seed=k).sample(1).repeat(99, 0) for k, c in enumerate(circuits)]
    with pytest.warns(hg.InputWarning, match="depends on the other player's question"):
        assert hg.score("square", tables, kind="two-contexts").signalling


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_quantum_device_does_not_signal_however_its_contexts_are_named(order):
    """In the state 00 some outcomes are certain, so a misplaced bit or sign would show."""
    samples = [c.compile_sampler(seed=1).sample(500) for c in hg.circuits(SIGNED)]
    counts = {
        " ".join(words[k] for k in order): strings(table[:, order], -1)
        for words, table in zip(SIGNED, samples, strict=True)
    }
    with warnings.catch_warnings(action="error"):
        found = hg.score(solved("signed"), counts)
    assert (found.chi, found.signalling) == (6, False)


def test_a_parity_system_has_a_quantum_bound_only_if_it_is_satisfiable():
    Path("chsh.csv").write_text(CHSH)
    counts = [{"+": 850, "-": 150}] * 3 + [{"+": 150, "-": 850}]
    Path("counts.json").write_text(json.dumps(counts))
    assert "quantum" not in cli("score", "chsh.csv", "counts.json").out
    assert cli("score", "chsh.csv", "counts.json", "--json").json["quantum_bound"] is None
    assert hg.score("chsh.csv", [{"mean": 0.7, "error": 0.01}] * 4).quantum_bound is None
    game = hg.game("chsh.csv", kind="two-contexts")
    assert game.upper == Fraction(3, 4)
    assert hg.score(game, [{"0000": 1}] * 8).quantum_bound is None
    Path("plain.csv").write_text(CHSH.replace("-1", "1"))
    assert hg.score("plain.csv", counts).quantum_bound == 4


def test_a_failed_job_is_refused():
    result = as_qiskit_result([np.zeros((2, 3), bool)] * 6, "")
    with pytest.raises(hg.InputError, match=r"counts: .* no success \(CANCELLED\)"):
        hg.score(solved("square"), result | {"success": False, "status": "CANCELLED"})
    result["results"][2]["success"] = False
    for counts in result, [run | run["data"] for run in result["results"]]:
        with pytest.raises(hg.InputError, match=r"entry 3: .* no success"):
            hg.score(solved("square"), counts)


def test_long_text_in_place_of_a_path_is_an_input_error():
    with pytest.raises(hg.InputError):
        hg.score(solved("square"), json.dumps(CONSTANT * 20))


@pytest.mark.parametrize(
    "other", [{"same_context": "1/2"}, {"weights": [1] * 6}, {"kind": "other"}]
)
def test_options_that_contradict_a_game_are_refused(other):
    with pytest.raises(hg.InputError):
        hg.score(solved("game"), [{"000000": 1}] * 18, **other)


def test_a_folder_may_hold_a_result_for_each_circuit_but_none_may_be_empty():
    Path("run").mkdir()
    for k in range(1, 7):
        result = as_qiskit_result([np.zeros((2, 3), bool)], "")
        Path(f"run/context-{k}.json").write_text(json.dumps(result))
    assert hg.score(solved("square"), "run").chi == 4
    result["results"] = [{"header": {"memory_slots": 3}, "data": {}}]
    Path("run/context-2.json").write_text(json.dumps(result))
    with pytest.raises(hg.InputError, match=r"context-2\.json: there are no shots"):
        hg.score(solved("square"), "run")
