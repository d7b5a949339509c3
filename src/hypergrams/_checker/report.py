"""What is printed about a certificate."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from . import pauli
from .budget import Budget
from .certificate import Proved
from .configuration import Configuration
from .fingerprint import fingerprint
from .games import Value
from .systems import Listed


def reason(proved: Proved) -> str:
    return f"the certificate's {proved.kind} argument, checked again"


def about(configuration: Configuration) -> str:
    system = configuration.system
    sizes = [_counted(system.size, "context"), _counted(system.observables, "observable")]
    if isinstance(system, Listed) and system.weights is not None:
        sizes.append(f"total weight {system.total_weight * configuration.unit}")
    if configuration.identity:
        sizes.append(f"the identity with weight {configuration.identity * configuration.unit}")
    if configuration.qubits is not None:
        sizes.append(_counted(configuration.qubits, "qubit"))
    return f"{', '.join(sizes)}: {configuration.description}"


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def valid(
    proved: Proved, budget: Budget, game: Value | None = None, *, as_sum: bool = False
) -> dict[str, Any]:
    """The verdict as JSON data. With `as_sum`, the contexts are the terms of a Bell inequality."""
    configuration = proved.configuration
    bounds = {"lower": proved.lower, "upper": proved.upper}
    if configuration.identity is not None or as_sum:
        system = configuration.system
        total = (configuration.identity or 0) + (
            system.total_weight if isinstance(system, Listed) else system.size
        )
        bounds["classical_lower"] = total - 2 * proved.upper
        bounds["classical_upper"] = total - 2 * proved.lower
    exact = {key: value * configuration.unit for key, value in bounds.items()}
    played = {}
    if game is not None:
        exact |= {"classical_lower": game.lower, "classical_upper": game.upper}
        played = {"game": "context-observable" if game.same_context is None else "two-contexts"}
        if game.is_xor:
            played = {"game": "xor"}
        if game.same_context is not None:
            exact["same_context"] = game.same_context
    claims: dict[str, Any] = {}
    if proved.optima is not None:
        # Python neither writes nor reads integers of much over 4000 digits.
        claims["optima"] = (
            proved.optima if proved.optima < 10**4000 else str(Decimal(proved.optima))
        )
    if proved.weighting is not None:
        source, exact["tolerated_lower"], exact["tolerated_upper"] = proved.weighting
        claims["weights_of"] = f"{about(source)}; fingerprint {fingerprint(source, budget)}"
    fractions = {key: str(value) for key, value in exact.items() if value.denominator > 1}
    return {
        "valid": True,
        **{key: float(value) if key in fractions else int(value) for key, value in exact.items()},
        **({"fractions": fractions} if fractions else {}),
        "reason": reason(proved),
        "about": about(proved.configuration),
        "fingerprint": fingerprint(proved.configuration, budget),
        "has_assignment": proved.has_assignment,
        **played,
        **claims,
    }


def rejected(fault: object) -> dict[str, Any]:
    bounds, subject = {"lower": None, "upper": None}, {"about": None, "fingerprint": None}
    return {"valid": False, **bounds, "reason": str(fault), **subject, "has_assignment": None}


def as_text(verdict: dict[str, Any]) -> str:
    if not verdict["valid"]:
        return f"Rejected. {verdict['reason']}"
    exact = verdict | verdict.get("fractions", {})
    claim = _interval(exact["lower"], "degree", exact["upper"])
    if "classical_upper" in exact:
        name = "classical value" if "game" in exact else "classical bound"
        claim = f"its parity system has {claim}" if "game" in exact else claim
        claim = (
            f"{_interval(exact['classical_lower'], name, exact['classical_upper'])}, since {claim}"
        )
    game = ""
    if "game" in exact:
        same = f", with --same-context {exact['same_context']}" if "same_context" in exact else ""
        game = f"game           {exact['game']} on the source{same}\n"
    recounted = "its assignment, recounted exactly"
    if not verdict["has_assignment"]:
        recounted = "the number of contexts, since it has no assignment"
    more, under = "", ", under those weights" if "weights_of" in exact else ""
    if "optima" in exact:
        count = f"exactly {exact['optima']}, each a different set of violated contexts"
        more += f"\noptima         {count}{under}"
    if "weights_of" in exact:
        best = _interval(exact["tolerated_lower"], "best tolerated error", exact["tolerated_upper"])
        claim = f"{best} on its source. Under the weights that it holds, {claim}"
        more += f"\nsource         {exact['weights_of']}"
    return (
        f"Valid: {claim}\n\n{game}"
        f"configuration  {verdict['about']}\n"
        f"fingerprint    {verdict['fingerprint']}\n"
        f"lower bound    {verdict['reason']}\n"
        f"upper bound    {recounted}{more}"
    )


def _interval(lower: object, name: str, upper: object) -> str:
    return f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}"


def as_parsed(configuration: Configuration) -> Iterator[str]:
    """A line for each observable, and one for each listed context with the sign found for it."""
    system, names = configuration.system, configuration.names
    yield about(configuration)
    if configuration.identity is not None:
        yield from (f"word {number}: {word}" for number, word in enumerate(names or []))
        names = None
    letters = None if system.words is None else pauli.spell(system.words, configuration.qubits or 0)
    for number in range(system.observables):
        name = "" if names is None else f" {names[number]!a}"
        word = "" if letters is None else f" {letters[number].tobytes().decode()}"
        yield f"observable {number}:{name}{word}"
    if isinstance(system, Listed):
        for number, context in enumerate(system.contexts):
            sign = "-1" if system.negative[number] else "+1"
            weight = system.weight(number) * configuration.unit
            weighted = "" if system.weights is None else f", with weight {weight}"
            yield f"context {number}: {' '.join(map(str, context))} = {sign}{weighted}"
