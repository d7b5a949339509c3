"""`hypergrams game`."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from hypergrams._api.game import default_seconds, game, load_game, may_mean_xor
from hypergrams._api.game_value import Game, Strategy
from hypergrams._base.wording import counted
from hypergrams._cli.console import tell, to_json
from hypergrams._cli.options import GameKind, Json, Reading, SameContext, Source
from hypergrams._cli.solving import Saved, Solving
from hypergrams._cli.text import checked_row, paragraphs, reading_rows, rounded_down, table

_OBSERVABLES_SHOWN = 64
_NO_WORDS = "no Pauli words were found for this parity system; `hypergrams label` says why"
_RULES = """\
Alice is asked a random context, and Bob a random observable of it. They win if
her answers multiply to the context's sign, and agree with his."""
_TWO_CONTEXTS = """\
Alice and Bob are asked two random contexts that share an observable. They win if the
answers of each multiply to the context's sign, and agree on all shared observables."""
_XOR = """\
Each variable is one player's answer to one question. The players are asked the
variables of a random equation, and win if their answers satisfy it."""
_MAY_MEAN_XOR = (
    "These variables split among players. If each is one player's answer to one question, that is"
    " another game: say --kind xor."
)
_STRATEGY = """\
The players share {pairs}. Alice measures the words of her context, and Bob
the transposes of his: each word itself, negated if it has an odd number of Y."""


def command(
    source: Source,
    *,
    kind: GameKind = None,
    same_context: SameContext = None,
    solving: Solving,
    certificate: Saved = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    def show(found: Game) -> None:
        print(to_json(_data(found)) if as_json else _report(found))
        if may_mean_xor(found):
            tell(_MAY_MEAN_XOR)

    played: dict[str, Any] = {"kind": kind or "context-observable", "same_context": same_context}
    if certificate is None:
        playing = partial(game, source, **played, **vars(reading))
    else:
        playing = partial(load_game, certificate, reading.load(source), **played)
    solving.run(playing, default_seconds(kind), show, show)


def _data(found: Game) -> dict[str, Any]:
    return {
        "classical_value": float(found.lower) if found.exact else None,
        "classical_lower": float(found.lower),
        "classical_upper": float(found.upper),
        "classical_fractions": [str(found.lower), str(found.upper)],
        "exact": found.exact,
        "assignment": found.assignment,
        "quantum_value": found.quantum_value,
        "quantum_bound": None if found.quantum_bound is None else float(found.quantum_bound),
        "bell_pairs": found.bell_pairs,
        "alice": found.alice,
        "bob": found.bob,
        "kind": found.kind,
        "fingerprint": found.fingerprint,
        "checked": found.checked,
        "reading": found.configuration.reading,
        "same_context": None if found.same_context is None else str(found.same_context),
        "strategies": found.strategies
        and dict(zip(("alice", "bob"), found.strategies, strict=True)),
    }


def _report(found: Game) -> str:
    lower, upper = found.lower, found.upper
    classical = f"classical value = {lower}  ({float(lower):.6g})"
    if not found.exact:
        # Rounded outwards, so that the decimals still hold the value.
        low, high = rounded_down(lower, 6), math.ceil(upper * 10**6) / 10**6
        classical = f"{lower} <= classical value <= {upper}  (an interval: {low} to {high})"
    rules = _RULES if found.strategies is None else _two_contexts(found)
    facts = ("fingerprint", found.fingerprint), checked_row(found.checked)
    texts = [
        f"{classical}\n{_quantum(found)}",
        table([*reading_rows(found.configuration), *facts]),
        _XOR if found.kind == "xor" else rules,
    ]
    if found.bell_pairs is not None:
        texts.append(_STRATEGY.format(pairs=counted(found.bell_pairs, "Bell pair")))
    if found.assignment is not None and len(found.assignment) <= _OBSERVABLES_SHOWN:
        texts.append(_strategies(found, found.assignment))
    if found.strategies is not None and len(found.strategies[0]) <= _OBSERVABLES_SHOWN:
        texts.append(_answers(*found.strategies))
    return paragraphs(*texts)


def _quantum(found: Game) -> str:
    value, bound = found.quantum_value, found.quantum_bound
    if value == 1 and isinstance(value, int):
        return "quantum value = 1"
    if bound is None:
        why = "it is computed only for two players, with up to 1,000 questions in all"
        return f"quantum value unknown: {why if found.kind == 'xor' else _NO_WORDS}"
    ceiling = f"at most {math.ceil(bound * 10**9) / 10**9}, by Tsirelson's bound, proved"
    reached = "" if value is None else f"{value:.9g} is reached, in floating point; "
    return f"quantum value: {reached}{ceiling}"


def _two_contexts(found: Game) -> str:
    same = f"\nWith chance {found.same_context}, both are asked the same one instead."
    return _TWO_CONTEXTS + (same if found.same_context else "")


def _answers(alice: Strategy, bob: Strategy) -> str:
    """A row for each context, with the classical answers of both players."""
    rows = [("context", "classical answers: Alice | Bob")]
    for answers in zip(alice, bob, strict=True):
        texts = (" ".join(f"{value:+}" for value in own.values()) for own in answers)
        rows.append((" ".join(map(str, answers[0])), " | ".join(texts)))
    return table(rows)


def _strategies(found: Game, assignment: Mapping[Any, int]) -> str:
    """A row for each observable: the classical answer, and the word that each player measures."""
    answers = ["classical", *(f"{value:+}" for value in assignment.values())]
    if found.alice is not None and found.bob is not None:
        alice, bob = ["Alice", *found.alice.values()], ["Bob", *found.bob.values()]
        width = max(map(len, alice))
        rows = zip(answers, alice, bob, strict=True)
        answers = [f"{answer:<{len('classical')}}  {a:<{width}}  {b}" for answer, a, b in rows]
    return table(zip(["observable", *assignment], answers, strict=True))
