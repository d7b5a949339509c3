"""`hypergrams structure`."""

from functools import partial
from typing import Annotated

from typer import Option

from hypergrams._api.degree import DEFAULT_SECONDS
from hypergrams._api.structure import Structure, structure
from hypergrams._cli.console import to_json
from hypergrams._cli.filters import Filtering
from hypergrams._cli.options import Json, OwnAssignment, Reading, Source
from hypergrams._cli.solving import Saved, Solving, source_or_result
from hypergrams._cli.structure_text import structure_data, structure_report


def command(
    source: Source,
    *,
    solving: Solving,
    certificate: Saved = None,
    assignment: OwnAssignment = None,
    in_full: Annotated[
        bool, Option("--list", help="Show every row, and the contexts even in JSON or past 24.")
    ] = False,
    as_json: Json = False,
    filtering: Filtering,
    reading: Reading,
) -> None:
    filters = filtering.parse()

    def show(found: Structure) -> None:
        if as_json:
            print(to_json(structure_data(found, in_full=in_full)))
        else:
            own, filtered = assignment is not None, filtering != Filtering()
            print(structure_report(found, filtered=filtered, own=own, in_full=in_full))

    subject = source_or_result(source, certificate, reading)
    solving.run(
        partial(structure, **subject, assignment=assignment, **filters), DEFAULT_SECONDS, show
    )
