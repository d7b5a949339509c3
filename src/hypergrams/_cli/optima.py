"""`hypergrams optima`."""

from functools import partial
from typing import Annotated, Any

from typer import Option

from hypergrams._api.optima import DEFAULT_SECONDS, Optima, optima, table_of
from hypergrams._base.errors import InputError
from hypergrams._base.wording import counted, digits, headline, plural
from hypergrams._cli.console import tell, to_json
from hypergrams._cli.options import Json, Reading, Source, TableFormat, check_output
from hypergrams._cli.solving import Solving
from hypergrams._cli.text import (
    checked_row,
    json_integer,
    paragraphs,
    plain_numbers,
    print_table,
    reading_rows,
    size_text,
    table,
)

_ORBIT_HELP = "Print only an assignment of orbit K, for --assignment of structure and draw."
_ORBITS_SHOWN = 30


def command(
    source: Source,
    *,
    solving: Solving,
    orbit: Annotated[int | None, Option(metavar="K", min=1, help=_ORBIT_HELP)] = None,
    to: TableFormat = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    check_output(to, json=as_json, orbit=orbit is not None)

    def show(found: Optima) -> None:
        if orbit is not None:
            if orbit > len(found.orbits):
                raise InputError(
                    f"The list has {counted(len(found.orbits), 'orbit')}, not {orbit}."
                )
            if found.degree is None:
                tell(f"Warning: {found.reason}")
            print(to_json({"assignment": found.orbits[orbit - 1].assignment}))
        elif to is not None:
            print_table(table_of(found), to)
        else:
            print(to_json(_data(found)) if as_json else _report(found, solving))

    solving.run(partial(optima, source, **vars(reading)), DEFAULT_SECONDS, show, show)


def _data(found: Optima) -> dict[str, Any]:
    orbits = [
        {
            "count": json_integer(orbit.count),
            "shape": orbit.shape,
            "degree_counts": orbit.degree_counts,
            "assignment": orbit.assignment,
        }
        for orbit in found.orbits
    ]
    data = {
        "degree": found.degree,
        "lower": found.result.lower,
        "upper": found.result.upper,
        "count": json_integer(found.count),
        "complete": found.complete,
        "reason": found.reason,
        "dimension": found.dimension,
        "polytope_dimension": found.polytope_dimension,
        "facet": found.facet,
        "orbits": orbits,
        "checked": found.checked,
        "reading": found.result.configuration.reading,
    }
    return plain_numbers(data)


def _report(found: Optima, solving: Solving) -> str:
    result, orbits = found.result, counted(len(found.orbits), "orbit")
    sets = f"{digits(found.count)} optimal violated {plural('set', found.count)}"
    title = f"{sets}, in {orbits}  (complete)"
    if found.degree is None:
        title = "The optima are not known. The best assignment that was found has this orbit."
    elif not found.complete:
        title = f"At least {sets}, in at least {orbits}  (not proved complete)"
    rows = [
        *reading_rows(result.configuration),
        ("configuration", size_text(result.configuration)),
        ("degree", headline(result.lower, result.upper)),
        ("list", found.reason),
        ("facet", _facet_text(found)),
        checked_row(found.checked, "the degree and the list" if found.complete else "both bounds"),
    ]
    if solving.save is not None:
        rows.append(("certificate", str(solving.save)))
    hidden = len(found.orbits) - _ORBITS_SHOWN
    more = f"\nand {hidden} more, which --to csv shows" if hidden > 0 else ""
    return paragraphs(title, table(rows), table_of(found, _ORBITS_SHOWN).to_text() + more)


def _facet_text(found: Optima) -> str:
    if found.facet is None:
        return "not known: " + (
            "the list is too large" if found.complete else "the list is not complete"
        )
    span = (
        f"the optima span {found.dimension} of the polytope's {found.polytope_dimension} dimensions"
    )
    return f"{'yes' if found.facet else 'no'}: {span}"
