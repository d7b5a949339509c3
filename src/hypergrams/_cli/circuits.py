"""`hypergrams circuits`."""

from pathlib import Path
from typing import Annotated, Any, cast

from typer import Option

from hypergrams._api.experiment import save_circuits
from hypergrams._cli.console import to_json
from hypergrams._cli.options import GameKind, Json, Reading, SameContext, Source


def command(
    source: Source,
    *,
    output: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="The folder to write them to.")
    ],
    to: Annotated[str, Option(metavar="stim|qasm2|qasm3", help="Their language.")] = "stim",
    kind: GameKind = None,
    same_context: SameContext = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    # The casts are safe, since `save_circuits` refuses any other language or kind.
    paths = save_circuits(
        source,
        output,
        to=cast(Any, to),
        kind=cast(Any, kind),
        same_context=same_context,
        **vars(reading),
    )
    if as_json:
        print(to_json({"files": list(map(str, paths))}))
    elif len(paths) == 1:
        print(f"Wrote 1 circuit: {paths[0]}")
    else:
        print(f"Wrote {len(paths)} circuits: {paths[0]} to {paths[-1]}")
