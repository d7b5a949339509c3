"""`hypergrams symmetry`."""

from collections import Counter
from dataclasses import fields
from typing import Annotated, Any

from typer import Argument, Option

from hypergrams._api.symmetry import Equivalence, Symmetry, symmetry, table_of
from hypergrams._base.errors import InputError
from hypergrams._base.wording import counted, digits
from hypergrams._cli.console import to_json, watching_to_the_end
from hypergrams._cli.options import Json, Reading, Source, TableFormat, check_output
from hypergrams._cli.text import (
    contexts_data,
    json_integer,
    paragraphs,
    print_table,
    reading_rows,
    size_text,
    table,
)

_OTHER_HELP = "A second source, to compare with the first."
_GAVE_UP = "not known: the search gave up"
_NO_WORDS = "does not apply: a parity system has no Pauli words"
_LINES_SHOWN = 40


def command(
    source: Source,
    other: Annotated[str | None, Argument(metavar="[OTHER]", help=_OTHER_HELP)] = None,
    *,
    hyperplanes: Annotated[
        bool, Option("--hyperplanes", help="Sort the geometric hyperplanes into orbits.")
    ] = False,
    to: TableFormat = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    check_output(to, json=as_json)
    if to is not None and not hyperplanes:
        raise InputError("--to prints the table of the hyperplanes, so give --hyperplanes.")
    with watching_to_the_end() as monitor:
        found = symmetry(source, other, hyperplanes=hyperplanes, monitor=monitor, **vars(reading))
    if isinstance(found, Equivalence):
        print(to_json(_data(found)) if as_json else _comparison(found))
    elif to is not None:
        print_table(table_of(found), to)
    else:
        print(to_json(_symmetry_data(found)) if as_json else _report(found))


def _data(found: Symmetry | Equivalence) -> dict[str, Any]:
    names = (
        f.name for f in fields(found) if f.name not in ("configuration", "other", "hyperplanes")
    )
    return {name: getattr(found, name) for name in names} | {"reading": found.configuration.reading}


def _symmetry_data(found: Symmetry) -> dict[str, Any]:
    data = _data(found)
    for key in "automorphisms", "clifford_automorphisms":
        data[key] = json_integer(data[key])
    if found.hyperplanes is not None:
        data["hyperplanes"] = [
            vars(orbit) | {"example": contexts_data(orbit.example)} for orbit in found.hyperplanes
        ]
    return data


def _report(found: Symmetry) -> str:
    configuration = found.configuration
    rows = [*reading_rows(configuration), ("configuration", size_text(configuration))]
    rows += _group_rows("automorphisms", found, "")
    if configuration.qubits is not None and found.automorphisms is not None:
        if found.clifford_automorphisms == found.automorphisms:
            rows.append(("from Cliffords", "all of them"))
        else:
            rows += _group_rows("from Cliffords", found, "clifford_")
    if found.hyperplanes is None:
        return table(rows)
    total = sum(orbit.count for orbit in found.hyperplanes)
    rows.append(("hyperplanes", f"{total}, in {counted(len(found.hyperplanes), 'orbit')}"))
    return paragraphs(table(rows), table_of(found).to_text() if total else "")


def _group_rows(title: str, found: Symmetry, prefix: str) -> list[tuple[str, str]]:
    order, generators, observables, contexts = (
        getattr(found, prefix + name)
        for name in ("automorphisms", "generators", "observable_orbits", "context_orbits")
    )
    if order is None:
        return [(title, _GAVE_UP)]
    listed = f", with {counted(len(generators), 'generator')} in --json" if generators else ""
    return [
        (title, digits(order) + listed),
        ("  observable orbits", _sizes_text(observables)),
        ("  context orbits", _sizes_text(contexts)),
    ]


def _sizes_text(sizes: tuple[int, ...]) -> str:
    return ", ".join(f"{count} of size {size}" for size, count in Counter(sizes).items())


def _comparison(found: Equivalence) -> str:
    first, second = found.configuration, found.other
    verdicts = {True: "yes", False: "no", None: _GAVE_UP}
    rows = [*reading_rows(first), ("first", size_text(first))]
    rows += [*reading_rows(second), ("second", size_text(second))]
    if first.qubits is None or second.qubits is None:
        rows.append(("isomorphic", f"{verdicts[found.isomorphic]}, as parity systems"))
        return table([*rows, ("Clifford equivalent", _NO_WORDS)])
    padding = "" if first.qubits == second.qubits else ", with the shorter words padded with I"
    rows += [
        (
            "isomorphic",
            f"{verdicts[found.isomorphic]}, as hypergrams: contexts and anticommutations",
        ),
        ("Clifford equivalent", verdicts[found.clifford_equivalent] + padding),
        ("locally equivalent", verdicts[found.locally_equivalent] + padding),
    ]
    if found.clifford is None:
        return table(rows)
    if found.clifford.count("\n") >= _LINES_SHOWN:
        return paragraphs(table(rows), "--json gives a Stim circuit from the first to the second.")
    title = "This Stim circuit takes the words of the first to those of the second, up to signs:"
    return paragraphs(table(rows), title, found.clifford)
