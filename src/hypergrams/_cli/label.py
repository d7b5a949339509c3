"""`hypergrams label`."""

from dataclasses import asdict
from typing import Any, cast

from hypergrams._cli import options
from hypergrams._cli.console import print_json


def command(
    source: options.Source,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Label the vertices with Pauli words on the fewest qubits, or say why none can."""
    from hypergrams._api.info import label_data
    from hypergrams._cli import text
    from hypergrams._io.source import read

    rule = cast(Any, contexts)
    found = label_data(
        read(source, complement=complement, graph=graph, contexts=rule, format=format)
    )
    if as_json:
        print_json({"assignable": True, **asdict(found)})
    else:
        print(text.labelling_report(found))
