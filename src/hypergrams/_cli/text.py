"""The text that several commands print: tables, sizes and results."""

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hypergrams._api.configuration import Configuration, reading_of, unwrap_configuration
from hypergrams._api.result import Result
from hypergrams._base.errors import shorten
from hypergrams._base.wording import counted, digits, headline
from hypergrams._cli.console import print_utf8

if TYPE_CHECKING:
    from hypergrams._api.table import Table

LONGEST_NAME = 1000  # Names come from the user's file, so they may be of any length.
_JSON_DIGITS = 4000  # Python neither writes nor reads much longer integers.
_NOT_CHECKED = "not yet: `hypergrams verify` checks a certificate of this result"


def table(rows: Iterable[tuple[object, object]]) -> str:
    """Two aligned columns."""
    cells = [(shorten(left, LONGEST_NAME), right) for left, right in rows]
    width = max(len(left) for left, _ in cells)
    return "\n".join(f"{left:<{width}}  {right}" for left, right in cells)


def paragraphs(*texts: str) -> str:
    """The texts that are not empty, with blank lines between them."""
    return "\n\n".join(text for text in texts if text)


def rounded_down(value: float | Fraction, decimals: int) -> float:
    """Round a figure that is not negative. Rounding it up would claim more than was proved."""
    scale: int = 10**decimals
    return int(value * scale) / scale


def qubits_text(qubits: int | None, minimal: int | None) -> str:
    if qubits is None:
        return "no Pauli words"
    text = counted(qubits, "qubit")
    return text if minimal == qubits else f"{text} (rank(G)/2 = {minimal})"


def size_text(configuration: Configuration) -> str:
    contexts = counted(len(configuration.contexts), "context")
    observables = counted(unwrap_configuration(configuration).vertices, "observable")
    qubits = qubits_text(configuration.qubits, configuration.minimal_qubits)
    text = f"{contexts} ({configuration.negative_contexts} negative), {observables}, {qubits}"
    is_weighted = unwrap_configuration(configuration).is_weighted
    return f"{text}, total weight {configuration.total_weight}" if is_weighted else text


def reading_rows(configuration: Configuration) -> list[tuple[str, str]]:
    """A row for `table` that says how a file was read and what was left out; none for a name."""
    reading = reading_of(configuration)
    return [] if reading is None else [("read as", str(reading))]


def checked_row(checked: bool, what: str = "both bounds") -> tuple[str, str]:
    return "checked", f"{what}, by the independent checker" if checked else _NOT_CHECKED


def plain_numbers(data: dict[str, Any]) -> dict[str, Any]:
    """With floats for JSON in place of fractions, whose exact values go under "fractions"."""
    exact = {key: value for key, value in data.items() if isinstance(value, Fraction)}
    if not exact:
        return data
    floats = {key: float(value) for key, value in exact.items()}
    return data | floats | {"fractions": {key: str(value) for key, value in exact.items()}}


def contexts_data(configuration: Configuration) -> list[list[Any]]:
    """The contexts, for JSON."""
    return [list(context) for context in configuration.contexts]


def print_table(rows: "Table", table_format: str) -> None:
    print_utf8([rows.to_csv() if table_format == "csv" else rows.to_latex()])


def json_integer(number: int | None) -> int | str | None:
    """The number, or its digits as a string if it is too long for a JSON number."""
    return number if number is None or number < 10**_JSON_DIGITS else digits(number)


def result_data(result: Result) -> dict[str, Any]:
    """What `--json` prints for a result."""
    configuration = result.configuration
    data = {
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
        "checked": result.checked,
        "reading": configuration.reading,
        "total_weight": configuration.total_weight,
    }
    return plain_numbers(data)


def result_report(result: Result, certificate: Path | None) -> str:
    """The bounds, and how to narrow them if they differ. `certificate` is where it was saved."""
    configuration = result.configuration
    contexts = configuration.total_weight
    quantum = "in quantum theory"
    error = f"{rounded_down(result.tolerated_error, 4):g}"
    if configuration.qubits is None:
        quantum = "in all" if unwrap_configuration(configuration).is_weighted else "contexts"
        if result.lower:
            error += ", if some quantum strategy satisfies every context; that is not checked"
    rows = [
        *reading_rows(configuration),
        ("configuration", size_text(configuration)),
        ("lower bound", f"{result.lower}: {result.reason}"),
        ("upper bound", f"{result.upper}: an assignment, recounted exactly"),
        ("noncontextual bound", f"{result.noncontextual_bound}, against {contexts} {quantum}"),
        ("tolerated error", error if result.exact else f"at least {error}"),
    ]
    rows.append(checked_row(result.checked))
    if certificate is not None:
        rows.append(("certificate", str(certificate)))
    advice = "" if result.exact else _advice(result, certificate)
    return paragraphs(headline(result.lower, result.upper), table(rows), advice)


def _advice(result: Result, certificate: Path | None) -> str:
    how = "raise --time-limit, and keep the work with --save FILE."
    if certificate is not None:
        how = f"run again with --start {certificate}, a longer --time-limit and another --seed."
    further = f"To go further, {how}"
    return f"{result.advice}\n{further}" if result.advice else further
