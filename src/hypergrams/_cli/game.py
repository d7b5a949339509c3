"""`hypergrams game`."""

import math
from typing import Any

from hypergrams._api.game import Game, game
from hypergrams._base.wording import counted
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, Reading, Source
from hypergrams._cli.solving import Solving
from hypergrams._cli.text import paragraphs, rounded_down, table

_OBSERVABLES_SHOWN = 64
_RULES = """\
Alice is asked a random context, and Bob a random observable of it. They win if
her answers multiply to the context's sign, and agree with his."""
_STRATEGY = """\
The players share {pairs}. Alice measures the words of her context, and Bob
the transpose of his word: the word itself, negated if it has an odd number of Y."""


def command(source: Source, *, solving: Solving, as_json: Json = False, reading: Reading) -> None:
    with solving.result(reading.load(source)) as result:
        found = game(result)
        print(to_json(_data(found)) if as_json else _report(found))


def _data(found: Game) -> dict[str, Any]:
    return {
        "classical_value": float(found.lower) if found.exact else None,
        "classical_lower": float(found.lower),
        "classical_upper": float(found.upper),
        "classical_fractions": [str(found.lower), str(found.upper)],
        "exact": found.exact,
        "assignment": found.assignment,
        "quantum_value": found.quantum_value,
        "bell_pairs": found.bell_pairs,
        "alice": found.alice,
        "bob": found.bob,
    }


def _report(found: Game) -> str:
    lower, upper = found.lower, found.upper
    classical = f"classical value = {lower}  ({float(lower):.6g})"
    if not found.exact:
        # Rounded outwards, so that the decimals still hold the value.
        low, high = rounded_down(lower, 6), math.ceil(upper * 10**6) / 10**6
        classical = f"{lower} <= classical value <= {upper}  (an interval: {low} to {high})"
    quantum = "quantum value = 1"
    if found.quantum_value is None:
        quantum = "quantum value unknown: a parity system has no Pauli words to measure"
    texts = [f"{classical}\n{quantum}", _RULES]
    if found.bell_pairs is not None:
        texts.append(_STRATEGY.format(pairs=counted(found.bell_pairs, "Bell pair")))
    if len(found.assignment) <= _OBSERVABLES_SHOWN:
        texts.append(_strategies(found))
    return paragraphs(*texts)


def _strategies(found: Game) -> str:
    """A row for each observable: the classical answer, and the word that each player measures."""
    answers = ["classical", *(f"{value:+}" for value in found.assignment.values())]
    if found.alice is not None and found.bob is not None:
        alice, bob = ["Alice", *found.alice.values()], ["Bob", *found.bob.values()]
        width = max(map(len, alice))
        rows = zip(answers, alice, bob, strict=True)
        answers = [f"{answer:<{len('classical')}}  {a:<{width}}  {b}" for answer, a, b in rows]
    return table(zip(["observable", *found.assignment], answers, strict=True))
