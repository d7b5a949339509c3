"""`hypergrams degree` on many sources: a row for each, printed as soon as it is known."""

import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from typer import Exit

from hypergrams._api.batches import Outcome
from hypergrams._api.configuration import reading_of, unwrap_configuration
from hypergrams._api.degrees import named_outcomes
from hypergrams._api.result import Result
from hypergrams._api.run import Settings
from hypergrams._api.table import LATEX_END, Cell, csv_row, latex_row, latex_start
from hypergrams._base.errors import shorten
from hypergrams._base.wording import counted
from hypergrams._cli.console import tell, to_json, watching_to_the_end
from hypergrams._cli.options import Reading
from hypergrams._cli.text import LONGEST_NAME, result_data

_HEADINGS = ("source", "contexts", "observables", "qubits", "lower", "upper", "exact", "error")
_TEXT_ROW = "{:>8}  {:>11}  {:>6}  {:>14}  {}\n"
_STARTS = {
    "text": _TEXT_ROW.format("contexts", "observables", "qubits", "degree", "source"),
    "csv": csv_row(_HEADINGS),
    "latex": latex_start(_HEADINGS, "lrrrrrll"),
    "json": "",
}


def print_rows(
    sources: Sequence[str],
    style: str,
    each: bool,
    settings: Settings,
    reading: Reading,
    *options: Any,
) -> None:
    """`options` are the steps, the target and the provers."""
    rows = refused = 0
    with watching_to_the_end() as monitor:
        outcomes = named_outcomes(
            sources, each, replace(settings, monitor=monitor), vars(reading), *options
        )
        sys.stdout.write(_STARTS[style])
        with closing(outcomes):  # That ends the workers, even if the reader of a pipe has gone.
            for name, outcome in outcomes:
                if sys.stdout.isatty():
                    monitor.close()  # The row would run into the line of progress.
                shown = name if style == "json" else _qualified(name, outcome, reading)
                print(_row(shown, outcome, style), end="", flush=True)
                rows, refused = rows + 1, refused + (not isinstance(outcome, Result))
    if style == "latex":
        sys.stdout.write(LATEX_END)
    if monitor.stopped:
        tell(f"Stopped after {rows:,} rows, so the table may be incomplete.")
    monitor.exit_if_stopped()
    if refused:
        tell(f"Refused: {refused} of {counted(rows, 'source')}.")
        raise Exit(2)


def _qualified(name: str, outcome: Outcome, reading: Reading) -> str:
    """With what makes the row's degree differ from that of the source alone."""
    if not isinstance(outcome, Result):
        return name
    if reading.contexts is not None:
        name += f" --contexts {reading.contexts}"
    if reading.complement:
        name += " --complement"
    if unwrap_configuration(outcome.configuration).is_weighted:
        name += f" (total weight {outcome.configuration.total_weight})"
    return name


def _row(name: str, outcome: Outcome, style: str) -> str:
    if style == "json":
        data = result_data(outcome) if isinstance(outcome, Result) else {"error": _why(outcome)}
        return to_json({"source": name} | data) + "\n"
    if style == "text":
        return _text_row(shorten(name, LONGEST_NAME), outcome)
    cells: list[Cell] = [name, *[None] * 6, _why(outcome)]
    if isinstance(outcome, Result):
        exact = "yes" if outcome.exact else "no"
        cells = [name, *_sizes(outcome), outcome.lower, outcome.upper, exact, None]
    return csv_row(cells) if style == "csv" else latex_row(cells)


def _text_row(name: str, outcome: Outcome) -> str:
    if not isinstance(outcome, Result):
        why = _why(outcome)
        return _TEXT_ROW.format(
            "", "", "", "refused", why if why.startswith(name) else f"{name}: {why}"
        )
    reading = reading_of(outcome.configuration)
    if reading is not None and reading.ignored:
        name += f"  (read as {reading})"
    degree = str(outcome.lower) if outcome.exact else f"{outcome.lower} to {outcome.upper}"
    return _TEXT_ROW.format(*(size or "" for size in _sizes(outcome)), degree, name)


def _sizes(result: Result) -> tuple[int, int, int | None]:
    data = unwrap_configuration(result.configuration)
    return data.context_count, data.vertices, data.qubits


def _why(error: object) -> str:
    return (
        "This needs more memory than the machine has."
        if isinstance(error, MemoryError)
        else str(error)
    )
