"""`hypergrams game`."""

import math
from typing import TYPE_CHECKING, Any

from hypergrams._base.wording import counted
from hypergrams._cli import options, solved
from hypergrams._cli.console import print_json

if TYPE_CHECKING:
    from hypergrams._api.game import Game

_OBSERVABLES_SHOWN = 64
_RULES = """\
Alice is asked a random context, and Bob a random observable of it. They win if
her answers multiply to the context's sign, and agree with his."""
_STRATEGY = """\
The players share {pairs}. Alice measures the words of her context, and Bob
the transpose of his word: the word itself, negated if it has an odd number of Y."""


def command(
    source: options.Source,
    certificate: solved.Certificate = None,
    time_limit: solved.TimeLimit = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Give the nonlocal game's classical value, and its winning quantum strategy."""
    from hypergrams._api.game import game

    configuration = options.load_source(source, complement, graph, contexts, format)
    with solved.result(configuration, certificate, time_limit, seed) as result:
        found = game(result)
        if as_json:
            print_json(_data(found))
        else:
            print(_report(found))


def _data(found: "Game") -> dict[str, Any]:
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


def _report(found: "Game") -> str:
    classical = f"classical value = {found.lower}  ({float(found.lower):.6g})"
    if not found.exact:
        # Rounded outwards, so that the decimals still hold the value.
        low, high = math.floor(found.lower * 10**6) / 10**6, math.ceil(found.upper * 10**6) / 10**6
        classical = (
            f"{found.lower} <= classical value <= {found.upper}  (an interval: {low} to {high})"
        )
    quantum = "quantum value = 1"
    if found.quantum_value is None:
        quantum = "quantum value unknown: a parity system has no Pauli words to measure"
    paragraphs = [f"{classical}\n{quantum}", _RULES]
    if found.bell_pairs is not None:
        paragraphs.append(_STRATEGY.format(pairs=counted(found.bell_pairs, "Bell pair")))
    if len(found.assignment) <= _OBSERVABLES_SHOWN:
        paragraphs.append(_strategies(found))
    return "\n\n".join(paragraphs)


def _strategies(found: "Game") -> str:
    from hypergrams._cli.text import table

    answers = ["classical", *(f"{value:+}" for value in found.assignment.values())]
    if found.alice is not None and found.bob is not None:
        alice, bob = ["Alice", *found.alice.values()], ["Bob", *found.bob.values()]
        width = max(map(len, alice))
        rows = zip(answers, alice, bob, strict=True)
        answers = [f"{answer:<9}  {hers:<{width}}  {his}" for answer, hers, his in rows]
    return table(zip(["observable", *found.assignment], answers, strict=True))
