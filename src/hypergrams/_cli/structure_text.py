"""A structure as plain text, and as the data behind `--json`.

Long lists are cut short or left out, unless `in_full` is true.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from hypergrams._api.result import unwrap_result
from hypergrams._api.structure import Structure
from hypergrams._base.errors import shorten
from hypergrams._base.wording import assignment_text, counted, headline, roughly
from hypergrams._cli.text import LONGEST_NAME, json_integer, paragraphs, plain_numbers, table

_ROWS_SHOWN = 12
_CONTEXTS_SHOWN = 24
_DIGITS_SHOWN = 18
_WITHIN = "of the whole configuration, that keep this set of contexts"
_ALONE = "of these contexts alone, signs and anticommutations aside"


def structure_data(found: Structure, *, in_full: bool) -> dict[str, Any]:
    line_types = components = None
    if found.line_types is not None:
        line_types = [{"degrees": key, "contexts": n} for key, n in found.line_types.items()]
    if found.components is not None:
        components = [_component_data(component) for component in found.components]
    data: dict[str, Any] = {
        "lower": found.result.lower,
        "upper": found.result.upper,
        "exact": found.result.exact,
        "point_degrees": found.point_degrees,
        "degree_counts": found.degree_counts,
        "selected": found.result.upper if found.contexts is None else len(found.contexts),
        "selected_degree_counts": found.selected_degree_counts,
        "line_types": line_types,
        "components": components,
        "girth": found.girth,
        "automorphisms": json_integer(found.automorphisms),
        "symmetries": json_integer(found.symmetries),
        "shape": found.shape,
    }
    if in_full:
        data["contexts"] = None if found.contexts is None else list(found.contexts)
    return plain_numbers(data)


def _component_data(component: Any) -> dict[str, Any]:
    return asdict(component) | {"automorphisms": json_integer(component.automorphisms)}


def structure_report(found: Structure, *, filtered: bool, own: bool, in_full: bool) -> str:
    result = found.result
    assignment = assignment_text(exact=result.exact, own=own)
    total = counted(len(result.configuration.contexts), "context")
    # Each title has a list of lines, and is left out if that list is empty.
    sections = {
        "unsatisfied": [f"{unwrap_result(result).unsatisfied_count} of {total}, by {assignment}"]
    }
    if result.upper > 0:
        sections["point degrees"] = _count_lines(found.degree_counts, "observable")
    if filtered and found.contexts is not None:
        sections["selected"] = [f"{counted(len(found.contexts), 'context')}, by the filters"]
        counts = found.selected_degree_counts or {}
        sections["degrees among them"] = _count_lines(counts, "observable")
    if found.contexts:
        sections |= _geometry_sections(found)
    listing = ""
    if found.contexts is None:
        listing = "There are too many contexts to list, so only point degrees are known."
    elif found.contexts and (in_full or len(found.contexts) <= _CONTEXTS_SHOWN):
        listing = _listing(found, filtered=filtered)
    summary = _sections_table(sections, in_full=in_full)
    return paragraphs(headline(result.lower, result.upper), summary, listing)


def _geometry_sections(found: Structure) -> dict[str, list[str]]:
    types = {",".join(map(str, key)): count for key, count in (found.line_types or {}).items()}
    girth = "none: there is no cycle"
    if found.girth is not None:
        sides = found.girth // 2
        girth = f"{found.girth} in the incidence graph: polygons of {sides} sides or more"
    return {
        "line types": _count_lines(types, "context"),
        "components": [_component_text(component) for component in found.components or ()],
        "girth": [girth],
        "symmetries": [_order_text(found.symmetries, _WITHIN)],
        "automorphisms": [_order_text(found.automorphisms, _ALONE)],
        "shape": [found.shape or "not a known one"],
    }


def _count_lines(counts: Mapping[Any, int], noun: str) -> list[str]:
    return [f"{key}: {counted(count, noun)}" for key, count in counts.items()]


def _sections_table(sections: dict[str, list[str]], *, in_full: bool) -> str:
    """A table with each title beside the first of its lines."""
    rows = []
    for title, lines in sections.items():
        hidden = len(lines) - _ROWS_SHOWN
        if not in_full and hidden > 1:  # Hiding a single line would save no room.
            lines = [*lines[:_ROWS_SHOWN], f"and {hidden} more, which --list shows"]
        rows += [(title if index == 0 else "", line) for index, line in enumerate(lines)]
    return table(rows)


def _component_text(component: Any) -> str:
    observables = counted(component.observables, "observable")
    text = f"{component.copies} of {observables}, {counted(component.contexts, 'context')}"
    return f"{text} ({component.shape})" if component.shape else text


def _order_text(order: int | None, meaning: str) -> str:
    if order is None:
        return "not counted: that would take too long"
    return f"{order if order < 10**_DIGITS_SHOWN else roughly(order)}, {meaning}"


def _listing(found: Structure, *, filtered: bool) -> str:
    """Each context beside the degrees of its points, in the whole and in the selection."""
    contexts = list(found.contexts or ())
    selected = Counter(name for context in contexts for name in context)
    rows = [("context", "point degrees (among the selected)" if filtered else "point degrees")]
    for context in contexts:
        degrees = ",".join(str(found.point_degrees[name]) for name in context)
        if filtered:
            degrees += f"  ({','.join(str(selected[name]) for name in context)})"
        rows.append((" ".join(shorten(name, LONGEST_NAME) for name in context), degrees))
    return table(rows)
