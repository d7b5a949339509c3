"""What the searches and `reduce` return, as plain text and as the data behind `--json`."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hypergrams._api.configuration import unwrap_configuration
from hypergrams._api.finds import Find, Findings, unwrap_find
from hypergrams._api.reduce import Reduction
from hypergrams._base.errors import shorten
from hypergrams._base.wording import counted
from hypergrams._explore.find import leading

_COLUMNS: dict[str, Callable[[Find], object]] = {
    "id": lambda find: find.id,
    "observables": lambda find: find.observables,
    "contexts": lambda find: find.contexts,
    "longest": lambda find: find.longest_context,
    "qubits": lambda find: find.qubits,
    "degree": lambda find: _degree(find),
    "tolerated error": lambda find: _error(find),
    "graphs": lambda find: find.copies,
    "graph6": lambda find: shorten(find.graph6, 40),
}
_MEASURES = tuple(_COLUMNS)[1:-2]
_VERDICTS = {
    True: "It is a magic set.",
    False: "The source holds no magic set.",
    None: "Whether the source holds a magic set is not settled; raise --time-limit.",
}


def findings_data(findings: Findings) -> dict[str, Any]:
    data: dict[str, Any] = {"examined": findings.examined, "complete": findings.complete}
    if findings.reduced is not None:
        data["reduced"] = findings.reduced
    if findings.dimension is not None:
        data |= {key: getattr(findings, key) for key in ("dimension", "sampled", "fewest_qubits")}
    return data | {"found": list(map(_find_data, findings.found))}


def gram_report(findings: Findings) -> str:
    how = "a random sample of " if findings.sampled else ""
    summary = (
        f"The graphs form a space of dimension {findings.dimension}."
        f" {_examined(findings, how)}, {findings.reduced} reduced."
    )
    scope = "" if findings.complete and not findings.sampled else " among those examined"
    verdict = f"No reduced graph{scope} makes it contextual."
    if findings.fewest_qubits is not None:
        verdict = f"Fewest qubits on which it is contextual{scope}: {findings.fewest_qubits}."
    columns = ["qubits", "degree", "graphs", "graph6"]
    if all(find.copies == 1 for find in findings.found):
        columns.remove("graphs")
    return _paragraphs(summary, _table(findings.found, columns), verdict)


def graphs_report(findings: Findings) -> str:
    contextual = sum(find.copies for find in findings.found)
    summary = f"{_examined(findings)}, {findings.reduced} reduced, {contextual} contextual."
    return _paragraphs(summary, _table(findings.found, [*_MEASURES, "graphs", "graph6"]))


def evolve_report(findings: Findings, store: Path | None) -> str:
    leaders = set(leading([unwrap_find(find).profile for find in findings.found]))
    shown = [find for find in findings.found if unwrap_find(find).profile in leaders]
    summary = f"{_examined(findings, noun='configuration')}; {len(findings.found)} on the front."
    if len(shown) < len(findings.found):
        summary += "\nThese tolerate the most error for their observables and longest context."
    hint = "--json prints every find on the front, and --store FILE keeps them."
    if store is not None:
        hint = f"`hypergrams search show --store {store}` lists the front and exports a find."
    return _paragraphs(summary, _table(shown, _MEASURES), hint if shown else "")


def store_report(findings: Findings, *, everything: bool) -> str:
    summary = f"{len(findings.found)} of {counted(findings.examined, 'find')}"
    summary += "." if everything else ": the Pareto front. --all shows the rest too."
    return _paragraphs(summary, _table(findings.found, ["id", *_MEASURES]))


def reduction_data(reduction: Reduction) -> dict[str, Any]:
    part = reduction.part
    data = {"contextual": part is not None, "magic": reduction.magic}
    if part is None:
        return data
    core = unwrap_configuration(part)
    return data | {
        "observables": len(part.observables),
        "contexts": len(part.contexts),
        "configuration": core.written_contexts() if core.names is None else list(part.contexts),
        "signs": part.signs,
    }


def reduction_summary(reduction: Reduction) -> str:
    if (part := reduction.part) is None:
        return "Not contextual, so it has no contextual part."
    return (
        f"A minimal contextual part: {counted(len(part.contexts), 'context')},"
        f" {counted(len(part.observables), 'observable')}. {_VERDICTS[reduction.magic]}"
    )


def _find_data(find: Find) -> dict[str, Any]:
    keys = ["observables", "contexts", "longest_context", "qubits", "lower", "upper"]
    keys += ["id"] * (find.id is not None) + ["graph6", "copies"] * (find.graph6 is not None)
    return {key: getattr(find, key) for key in keys} | {
        "tolerated_error": float(find.tolerated_error),
        "configuration": unwrap_find(find).written_contexts,
    }


def _examined(findings: Findings, how: str = "", noun: str = "graph") -> str:
    start = "Examined" if findings.complete else "Stopped early, after"
    return f"{start} {how}{counted(findings.examined, noun)}"


def _degree(find: Find) -> str:
    return str(find.lower) if find.lower == find.upper else f"{find.lower} to {find.upper}"


def _error(find: Find) -> str:
    # Rounding up would claim more tolerance than was proved.
    decimal = f"{int(find.tolerated_error * 1000) / 1000:.3f}"
    return f"{'' if find.lower == find.upper else 'at least '}{find.tolerated_error} ({decimal})"


def _table(finds: Sequence[Find], names: Sequence[str]) -> str:
    if not finds:
        return ""
    columns = [[name, *(str(_COLUMNS[name](find)) for find in finds)] for name in names]
    widths = [max(map(len, column)) for column in columns]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in zip(*columns, strict=True))


def _paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))
