"""`hypergrams inequality`."""

import math
from collections import Counter
from fractions import Fraction
from functools import partial
from typing import Annotated, Any

from typer import Option

from hypergrams._api.export import written
from hypergrams._api.inequality import DEFAULT_SECONDS, Inequality, inequality
from hypergrams._base.wording import counted, headline, some_of
from hypergrams._cli.console import print_utf8, tell, to_json
from hypergrams._cli.options import Json, Reading, Source, check_output
from hypergrams._cli.solving import Solving
from hypergrams._cli.text import (
    checked_row,
    paragraphs,
    reading_rows,
    rounded_down,
    size_text,
    table,
)

_TO_HELP = "Print only the weighted contexts, as `export` writes them."
_LONGEST_FRACTION = 10**4


def command(
    source: Source,
    *,
    solving: Solving,
    to: Annotated[str | None, Option("--to", metavar="csv|latex", help=_TO_HELP)] = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    check_output(to, json=as_json)

    def show(found: Inequality) -> None:
        if to is not None:
            tell(_headline(found))
            print_utf8(written(found.weighted, to))
        else:
            print(to_json(_data(found)) if as_json else _report(found, solving))

    solving.run(partial(inequality, source, **vars(reading)), DEFAULT_SECONDS, show, show)


def _data(found: Inequality) -> dict[str, Any]:
    return {
        "weights": found.weights,
        "exact": found.exact,
        "lower": float(found.lower),
        "upper": float(found.upper),
        "fractions": found.fractions,
        "degree": found.degree,
        "noncontextual_bound": found.noncontextual_bound,
        "total_weight": found.total_weight,
        "advice": found.advice,
        "checked": found.checked,
        "reading": found.configuration.reading,
    }


def _headline(found: Inequality) -> str:
    if found.exact:
        return f"best tolerated error = {found.lower}  (exact; about {float(found.lower):.4f})"
    lower = _shown(found.lower, rounded_down(found.lower, 6))
    upper = _shown(found.upper, math.ceil(found.upper * 10**6) / 10**6)
    return f"{lower} <= best tolerated error <= {upper}  (an interval, not the exact value)"


def _shown(bound: Fraction, rounded_outwards: float) -> str:
    return str(bound) if bound.denominator < _LONGEST_FRACTION else f"{rounded_outwards:.6f}"


def _report(found: Inequality, solving: Solving) -> str:
    result, tallies = found.result, sorted(Counter(found.weights).items(), reverse=True)
    weights = some_of([f"{weight} on {counted(count, 'context')}" for weight, count in tallies], 8)
    quantum = "in quantum theory"
    if found.configuration.qubits is None:
        quantum = "if some quantum strategy satisfies every context; that is not checked"
    rows = [
        *reading_rows(found.configuration),
        ("configuration", size_text(found.configuration)),
        ("weights", weights),
        ("under them", headline(result.lower, result.upper)),
        (
            "noncontextual bound",
            f"{found.noncontextual_bound}, against {found.total_weight} {quantum}",
        ),
        checked_row(found.checked, "both sides"),
    ]
    if solving.save is not None:
        uses = "" if found.configuration.qubits is None else " for `circuits` and `score`"
        rows.append(("certificate", f"{solving.save}, which is also a source{uses}"))
    advice = "--to csv writes the weighted contexts, and --json the weights in their order."
    if not found.exact:
        advice = (
            found.advice or "To go further, raise --time-limit, and keep the work with --save FILE."
        )
    return paragraphs(_headline(found), table(rows), advice)
