"""What the searches return, as plain text and as the data behind `--json`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hypergrams._api.finds import Find, Findings, leaders, unwrap_find
from hypergrams._base.errors import shorten
from hypergrams._base.wording import counted
from hypergrams._cli.text import paragraphs, rounded_down

_MEASURES = ("observables", "contexts", "longest", "qubits", "degree", "tolerated error")


def findings_data(findings: Findings) -> dict[str, Any]:
    keys = ["examined", "complete"]
    if findings.reduced is not None:
        keys.append("reduced")
    if findings.dimension is not None:
        keys += ["dimension", "sampled", "fewest_qubits"]
    data = {key: getattr(findings, key) for key in keys}
    return data | {"found": [_find_data(find) for find in findings.found]}


def _find_data(find: Find) -> dict[str, Any]:
    keys = ["observables", "contexts", "longest_context", "qubits", "lower", "upper"]
    if find.id is not None:
        keys.append("id")
    if find.graph6 is not None:
        keys += ["graph6", "copies"]
    return {key: getattr(find, key) for key in keys} | {
        "tolerated_error": float(find.tolerated_error),
        "configuration": unwrap_find(find).written_contexts,
    }


def gram_report(findings: Findings) -> str:
    space = f"The graphs form a space of dimension {findings.dimension}."
    summary = f"{space} {_examined(findings, 'graph')}, {findings.reduced} reduced."
    scope = "" if findings.complete and not findings.sampled else " among those examined"
    verdict = f"No reduced graph{scope} makes it contextual."
    if findings.fewest_qubits is not None:
        verdict = (
            f"Fewest qubits of a reduced graph{scope} that makes it contextual:"
            f" {findings.fewest_qubits}."
        )
    columns = ["qubits", "degree", "graphs", "graph6"]
    if all(find.copies == 1 for find in findings.found):
        columns.remove("graphs")
    return paragraphs(summary, _table(findings.found, columns), verdict)


def graphs_report(findings: Findings) -> str:
    copies = sum(find.copies for find in findings.found)
    summary = f"{_examined(findings, 'graph')}, {findings.reduced} reduced, {copies} contextual."
    return paragraphs(summary, _table(findings.found, [*_MEASURES, "graphs", "graph6"]))


def evolve_report(findings: Findings, store: Path | None) -> str:
    shown = leaders(findings)
    summary = f"{_examined(findings, 'configuration')}; {len(findings.found)} on the front."
    if len(shown) < len(findings.found):
        summary += (
            "\nOf those, these tolerate the most error for their observables and longest context."
        )
    hint = "--json prints every find on the front, and --store FILE keeps them."
    if store is not None:
        hint = f"`hypergrams search show --store {store}` lists the front and exports a find."
    return paragraphs(summary, _table(shown, _MEASURES), hint) if shown else summary


def store_report(findings: Findings, *, everything: bool) -> str:
    summary = f"{len(findings.found)} of {counted(findings.examined, 'find')}"
    summary += "." if everything else ": the Pareto front. --all shows the rest too."
    caveat = "The bounds are as stored. To check one, --export its find and run `degree`."
    table = _table(findings.found, ["id", *_MEASURES])
    return paragraphs(summary, table, caveat if table else "")


def _examined(findings: Findings, noun: str) -> str:
    """The start of a summary, such as "Examined 64 graphs"."""
    start = "Examined" if findings.complete else "Stopped early, after"
    sample = "a random sample of " if findings.sampled else ""
    return f"{start} {sample}{counted(findings.examined, noun)}"


def _table(finds: Sequence[Find], titles: Sequence[str]) -> str:
    """A row for each find, in the columns with these titles. Empty if there is no find."""
    if not finds:
        return ""
    cells = [_cells(find) for find in finds]
    columns = [[title, *(str(row[title]) for row in cells)] for title in titles]
    widths = [max(map(len, column)) for column in columns]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in zip(*columns, strict=True))


def _cells(find: Find) -> dict[str, object]:
    """What each column would show for a find, by the column's title."""
    exact = find.lower == find.upper
    error = f"{find.tolerated_error} ({rounded_down(find.tolerated_error, 3):.3f})"
    return {
        "id": find.id,
        "observables": find.observables,
        "contexts": find.contexts,
        "longest": find.longest_context,
        "qubits": find.qubits,
        "degree": find.lower if exact else f"{find.lower} to {find.upper}",
        "tolerated error": error if exact else f"at least {error}",
        "graphs": find.copies,
        "graph6": shorten(find.graph6, 40),
    }
