"""A structure as plain text, and as the data behind `--json`."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from hypergrams._analysis.structure import Component
from hypergrams._api.structure import Structure
from hypergrams._base.errors import shorten
from hypergrams._base.wording import counted
from hypergrams._cli.text import table
from hypergrams._core.result import headline

_ROWS_SHOWN = 12
_CONTEXTS_SHOWN = 24
_DIGITS_SHOWN = 18
_JSON_DIGITS = 4000  # Python neither writes nor reads much longer integers.


def structure_data(found: Structure, *, listed: bool) -> dict[str, Any]:
    result, types, components = found.result, found.line_types, found.components
    data = {
        "lower": result.lower,
        "upper": result.upper,
        "exact": result.exact,
        "point_degrees": found.point_degrees,
        "degree_counts": found.degree_counts,
        "selected": result.upper if found.contexts is None else len(found.contexts),
        "selected_degree_counts": found.selected_degree_counts,
        "line_types": None
        if types is None
        else [{"degrees": degrees, "contexts": count} for degrees, count in types.items()],
        "components": None
        if components is None
        else [{**asdict(c), "automorphisms": _portable(c.automorphisms)} for c in components],
        "girth": found.girth,
        "automorphisms": _portable(found.automorphisms),
        "shape": found.shape,
    }
    if listed:
        data["contexts"] = None if found.contexts is None else list(found.contexts)
    return data


def structure_report(found: Structure, *, filtered: bool, listed: bool) -> str:
    result = found.result
    whose = "an optimal assignment" if result.exact else "the best assignment found"
    total = counted(len(result.configuration.contexts), "context")
    rows = [("unsatisfied", f"{result.upper} of {total}, by {whose}")]
    if result.upper:
        rows += _tally_rows("point degrees", found.degree_counts, "observable", listed)
    if filtered and found.contexts is not None:
        rows.append(("selected", f"{counted(len(found.contexts), 'context')}, by the filters"))
        counts = found.selected_degree_counts or {}
        rows += _tally_rows("degrees among them", counts, "observable", listed)
    if found.contexts:
        rows += _geometry_rows(found, listed)
    paragraphs = [headline(result.lower, result.upper), table(rows)]
    if found.contexts is None:
        paragraphs.append("There are too many contexts to list, so only point degrees are known.")
    elif found.contexts and (listed or len(found.contexts) <= _CONTEXTS_SHOWN):
        paragraphs.append(_listing(found, filtered=filtered))
    return "\n\n".join(paragraphs)


def _geometry_rows(found: Structure, listed: bool) -> list[tuple[str, str]]:
    types = {",".join(map(str, key)): count for key, count in (found.line_types or {}).items()}
    girth = "none: there is no cycle"
    if found.girth is not None:
        girth = (
            f"{found.girth} in the incidence graph: polygons of {found.girth // 2} sides or more"
        )
    return [
        *_tally_rows("line types", types, "context", listed),
        *_block("components", list(map(_component, found.components or ())), listed),
        ("girth", girth),
        ("automorphisms", _order(found.automorphisms)),
        ("shape", found.shape or "not a known one"),
    ]


def _tally_rows(
    title: str, counts: Mapping[Any, int], noun: str, listed: bool
) -> list[tuple[str, str]]:
    return _block(title, [f"{key}: {counted(n, noun)}" for key, n in counts.items()], listed)


def _block(title: str, lines: list[str], listed: bool) -> list[tuple[str, str]]:
    if not listed and len(lines) > _ROWS_SHOWN + 1:
        lines = [*lines[:_ROWS_SHOWN], f"and {len(lines) - _ROWS_SHOWN} more, which --list shows"]
    return [("" if index else title, line) for index, line in enumerate(lines)]


def _component(component: Component) -> str:
    size = (
        f"{counted(component.observables, 'observable')}, {counted(component.contexts, 'context')}"
    )
    return f"{component.copies} of {size}" + (f" ({component.shape})" if component.shape else "")


def _listing(found: Structure, *, filtered: bool) -> str:
    """Each context beside the degrees of its points, in the whole and in the selection."""
    contexts = list(found.contexts or ())
    selected = Counter(name for context in contexts for name in context)
    rows = []
    for context in contexts:
        degrees = ",".join(str(found.point_degrees[name]) for name in context)
        if filtered:
            degrees += f"  ({','.join(str(selected[name]) for name in context)})"
        rows.append((" ".join(shorten(name, 1000) for name in context), degrees))
    return table([("context", "point degrees" + " (among the selected)" * filtered), *rows])


def _order(order: int | None) -> str:
    if order is None:
        return "not counted: that would take too long"
    return str(order) if order < 10**_DIGITS_SHOWN else f"about {Decimal(order):.3e}"


def _portable(order: int | None) -> int | str | None:
    return order if order is None or order < 10**_JSON_DIGITS else str(Decimal(order))
