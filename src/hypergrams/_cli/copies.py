"""`hypergrams copies`."""

import sys
from contextlib import nullcontext
from typing import Annotated, Any

from typer import Argument, Option

from hypergrams._api.copies import Copies, copies, json_lines, scope_of, table_of
from hypergrams._base.monitor import Monitor
from hypergrams._base.supervisor import Supervisor
from hypergrams._base.wording import counted, digits, plural
from hypergrams._cli.console import print_utf8, to_json, watching_to_the_end
from hypergrams._cli.options import Json, Reading, TableFormat, check_output
from hypergrams._cli.text import (
    contexts_data,
    json_integer,
    paragraphs,
    print_table,
    reading_rows,
    size_text,
    table,
)

_PATTERN_HELP = "The source whose copies are sought. The options of reading are for it."
_INSIDE_HELP = "Take only the copies whose contexts are all contexts of this source."
_BY_HELP = "Sort them into types by some of weights,span,negative."
_NO_COPY = (
    "A copy needs a different word for each vertex. `hypergrams label` gives such words on few"
    " qubits,\nor shows the vertices that must share one."
)
_CLASSES_SHOWN = 30
_LETTERS_SHOWN = 600


def command(
    pattern: Annotated[str, Argument(metavar="PATTERN", help=_PATTERN_HELP, show_default=False)],
    *,
    qubits: Annotated[
        int | None, Option(metavar="N", help="The length of the words; by default the pattern's.")
    ] = None,
    inside: Annotated[str | None, Option(metavar="SOURCE", help=_INSIDE_HELP)] = None,
    by: Annotated[str | None, Option(metavar="KEYS", help=_BY_HELP)] = None,
    listing: Annotated[
        bool, Option("--list", help="Print each copy on a line, for `degree - --each`.")
    ] = False,
    to: TableFormat = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    check_output(to, json=as_json and not listing, list=listing)
    check_output(None, by=by is not None, list=listing)
    if listing:
        _list(pattern, qubits, inside, reading)
        return
    with watching_to_the_end() as monitor:
        keys = () if by is None else by
        found = copies(
            pattern, qubits=qubits, inside=inside, by=keys, monitor=monitor, **vars(reading)
        )
    if as_json:
        print(to_json(_data(found)))
    elif to is not None:
        print_table(table_of(found), to)
    else:
        print(_report(found))


def _list(pattern: str, qubits: int | None, inside: str | None, reading: Reading) -> None:
    given, holder = reading.load(pattern), None if inside is None else Reading().load(inside)
    # On a terminal the copies show the progress, and in a pipe the next command does.
    is_file = sys.stdout.seekable() and not sys.stdout.isatty()
    with watching_to_the_end() if is_file else nullcontext(Monitor()) as monitor:
        heed = Supervisor(monitor).heed
        print_utf8(json_lines(scope_of(given, qubits, holder, heed), heed))


def _data(found: Copies) -> dict[str, Any]:
    classes = [
        {"count": json_integer(c.count), "span": c.span, "example": contexts_data(c.example)}
        for c in found.classes
    ]
    data = {"qubits": found.qubits, "count": json_integer(found.count), "classes": classes}
    if found.types is not None:
        data["types"] = [
            {key: value for key, value in vars(row).items() if value is not None}
            | {"count": json_integer(row.count)}
            for row in found.types
        ]
    return data | {"reading": found.pattern.reading}


def _report(found: Copies) -> str:
    noun = "copy" if found.count == 1 else "copies"
    place = f"on {counted(found.qubits, 'qubit')}"
    classes = f"{len(found.classes)} Clifford {'class' if len(found.classes) == 1 else 'classes'}"
    rows = [*reading_rows(found.pattern), ("pattern", size_text(found.pattern))]
    if found.inside is not None:
        place = "inside the other source"
        rows += [*reading_rows(found.inside), ("inside", size_text(found.inside))]
    headline = f"{digits(found.count)} {noun} {place}"
    if not found.count:
        return paragraphs(headline, table(rows), _NO_COPY if found.inside is None else "")
    if found.types is not None:
        headline += f", of {len(found.types)} {plural('type', len(found.types))}"
        return paragraphs(headline, table(rows), table_of(found).to_text())
    lines = table_of(found).to_text().split("\n")
    if len(found.classes) > _CLASSES_SHOWN + 1:
        more = f"and {len(found.classes) - _CLASSES_SHOWN} more, which --to csv shows"
        lines = [*lines[: _CLASSES_SHOWN + 1], more]
    return paragraphs(f"{headline}, in {classes}", table(rows), "\n".join(lines), _examples(found))


def _examples(found: Copies) -> str:
    """The words of one copy of each class, if they are few."""
    if len(found.classes) * len(found.pattern.observables) * found.qubits > _LETTERS_SHOWN:
        return "--json gives an example of each class."
    rows = [
        (f"example {number}", " ".join(map(str, c.example.observables)))
        for number, c in enumerate(found.classes, 1)
    ]
    return table([("pattern", " ".join(map(str, found.pattern.observables))), *rows])
