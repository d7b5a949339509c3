"""`hypergrams list`."""

from hypergrams._api.names import known_names
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json
from hypergrams._cli.text import table


def command(as_json: Json = False) -> None:
    known = known_names()
    names, graphs = (
        table(known["names"].items()),
        table((known["graphs"] | known["inequalities"]).items()),
    )
    print(
        to_json(known)
        if as_json
        else f"{names}\n\nGraphs and inequalities, for `hypergrams bell`:\n{graphs}"
    )
