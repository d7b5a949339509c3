"""`hypergrams info`."""

from dataclasses import asdict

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
    """Show counts, signs, the family, the magic-set conditions, and whether it is contextual."""
    from hypergrams._api.info import info
    from hypergrams._cli import text

    facts = info(options.load_source(source, complement, graph, contexts, format))
    if as_json:
        print_json(asdict(facts))
    else:
        print(text.info_report(facts))
