"""Results as plain text, and as the data behind `--json`."""

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hypergrams._api.configuration import Configuration, unwrap_configuration
from hypergrams._api.labelling import Labelling
from hypergrams._api.result import Result
from hypergrams._base.errors import shorten
from hypergrams._base.wording import counted
from hypergrams._core.result import headline

if TYPE_CHECKING:
    from hypergrams._api.certificates import Verdict
    from hypergrams._api.info import Info

_GROUPS_SHOWN = 8
_FAMILIES = {
    1: "first: every commuting pair shares a context",
    2: "second: some commuting pairs share no context",
    None: "none: a parity system has no anticommutations",
}


def table(rows: Iterable[tuple[object, object]]) -> str:
    """Two aligned columns."""
    cells = [(shorten(left, 1000), right) for left, right in rows]
    width = max(len(left) for left, _ in cells)
    return "\n".join(f"{left:<{width}}  {right}" for left, right in cells)


def result_data(result: Result) -> dict[str, Any]:
    configuration = result.configuration
    return {
        "qubits": configuration.qubits,
        "minimal_qubits": configuration.minimal_qubits,
        "observables": unwrap_configuration(configuration).vertices,
        "contexts": len(configuration.contexts),
        "negative_contexts": configuration.negative_contexts,
        "contextual": result.contextual,
        "lower": result.lower,
        "upper": result.upper,
        "exact": result.exact,
        "noncontextual_bound": result.noncontextual_bound,
        "tolerated_error": float(result.tolerated_error),
        "reason": result.reason,
        "advice": None if result.exact else result.advice,
        "assignment": result.assignment,
    }


def result_report(result: Result, certificate: Path | None) -> str:
    configuration = result.configuration
    contexts = len(configuration.contexts)
    quantum = "contexts" if configuration.qubits is None else "in quantum theory"
    error = f"{'' if result.exact else 'at least '}{_rounded_down(result)}"
    rows = [
        ("configuration", _size(configuration)),
        ("lower bound", f"{result.lower}: {result.reason}"),
        ("upper bound", f"{result.upper}: an assignment, recounted exactly"),
        (
            "noncontextual bound",
            f"{result.noncontextual_bound}, against {contexts} {quantum}",
        ),
        ("tolerated error", error),
    ]
    if certificate is not None:
        rows.append(("certificate", str(certificate)))
    paragraphs = [headline(result.lower, result.upper), table(rows)]
    if not result.exact:
        paragraphs.append(_further(result, certificate))
    return "\n\n".join(paragraphs)


def proof_data(proof: Configuration | None) -> dict[str, Any]:
    if proof is None:
        return {"parity_proof": None}
    return {"parity_proof": {"contexts": list(proof.contexts), "signs": proof.signs}}


def proof_report(proof: Configuration) -> str:
    rows = zip(list(proof.contexts), proof.signs, strict=True)
    return (
        f"A parity proof, in {counted(len(proof.signs), 'context')}:\n\n"
        + table((f"  {' '.join(map(str, context))}", f"{sign:+}") for context, sign in rows)
        + "\n\nEach observable is in an even number of these, so under any assignment the products"
        "\nof their values multiply to +1. Their signs multiply to -1, so one of them is violated."
    )


def verdict_report(verdict: "Verdict") -> str:
    if verdict.configuration is None:
        return f"Rejected. {verdict.reason}"
    claim = f"{verdict.lower} <= degree <= {verdict.upper}"
    if verdict.lower == verdict.upper:
        claim = f"degree = {verdict.lower}"
    rows = [
        ("configuration", _size(verdict.configuration)),
        ("lower bound", verdict.reason),
        ("upper bound", "its assignment, recounted exactly"),
    ]
    return f"Valid: {claim}\n\n{table(rows)}"


def info_report(facts: "Info") -> str:
    failed = [name for name, holds in asdict(facts.magic).items() if not holds]
    conditions = ", ".join(
        f"{name} {'fails' if name in failed else 'holds'}" for name in asdict(facts.magic)
    )
    return table(
        [
            ("qubits", _qubits(facts.qubits, facts.minimal_qubits)),
            ("observables", facts.observables),
            ("contexts", facts.contexts),
            ("negative contexts", facts.negative_contexts),
            ("family", _FAMILIES[facts.family]),
            ("magic set", f"{'no' if failed else 'yes'}: {conditions}"),
            ("contextual", "yes" if facts.contextual else "no"),
        ]
    )


def labelling_report(found: Labelling) -> str:
    paragraphs = [f"Assignable, on {counted(found.qubits, 'qubit')}.", table(found.labels.items())]
    if found.collisions:
        groups = ["{" + ", ".join(map(shorten, group)) + "}" for group in found.collisions]
        more = f" and {len(groups) - _GROUPS_SHOWN} more" if len(groups) > _GROUPS_SHOWN else ""
        extra = found.qubits - found.minimal_qubits
        outcome = f"They are separated by {counted(extra, 'more qubit')} with only I and Z."
        if not found.injective:
            outcome = "The contexts force some of that, so this labelling is not injective."
        paragraphs.append(
            f"The graph is not reduced. On {counted(found.minimal_qubits, 'qubit')}, Algorithm 1"
            " gives one label, or the identity, to each of: "
            f"{', '.join(groups[:_GROUPS_SHOWN])}{more}.\n{outcome}"
        )
    return "\n\n".join(paragraphs)


def _size(configuration: Configuration) -> str:
    contexts = counted(len(configuration.contexts), "context")
    return (
        f"{contexts} ({configuration.negative_contexts} negative),"
        f" {counted(unwrap_configuration(configuration).vertices, 'observable')},"
        f" {_qubits(configuration.qubits, configuration.minimal_qubits)}"
    )


def _qubits(qubits: int | None, minimal: int | None) -> str:
    if qubits is None:
        return "no Pauli words"
    return counted(qubits, "qubit") + (f" (rank(G)/2 = {minimal})" if minimal != qubits else "")


def _rounded_down(result: Result) -> str:
    """Rounding up would claim more tolerance than was proved."""
    return f"{int(result.tolerated_error * 10_000) / 10_000:g}"


def _further(result: Result, certificate: Path | None) -> str:
    if certificate is None:
        how = "raise --time-limit, and keep the work with --certificate FILE."
    else:
        how = f"run again with --start {certificate}, a longer --time-limit and another --seed."
    return "\n".join(filter(None, [result.advice, f"To go further, {how}"]))
