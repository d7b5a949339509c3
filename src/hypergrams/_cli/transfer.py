"""`hypergrams transfer`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from hypergrams._api.certificates import transfer
from hypergrams._api.run import one_path
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, Reading
from hypergrams._cli.solving import OldSave
from hypergrams._cli.text import result_data, result_report


def command(
    origin: Annotated[Path, Argument(metavar="CERT", help="The certificate to transfer.")],
    target: Annotated[
        str, Argument(metavar="TARGET", help="Another labelling of the same hypergram.")
    ],
    *,
    save: Annotated[
        Path | None, Option(metavar="OUT", help="Save the target's certificate here.")
    ] = None,
    certificate: OldSave = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    result = transfer(origin, target, save=one_path(save, certificate), **vars(reading))
    print(to_json(result_data(result)) if as_json else result_report(result, save or certificate))
